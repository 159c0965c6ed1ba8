"""A function's signatures, from its stub, its overloads or itself. Java's `Library` has the same records."""

import contextlib
import inspect
import re
import typing
from inspect import Parameter as Given
from typing import Any, NamedTuple

from _pyconvert.client.binding import signature_of
from _pyconvert.client.hints.graph import Graph
from _pyconvert.client.hints.text import Unknown, resolve
from _pyconvert.generator.sources import Sources, as_function, decorators

NO_HINT = Unknown("no hint", (), {})

_KINDS = {
    Given.POSITIONAL_ONLY: "positional",
    Given.POSITIONAL_OR_KEYWORD: "positional",
    Given.VAR_POSITIONAL: "rest",
    Given.KEYWORD_ONLY: "keyword",
    Given.VAR_KEYWORD: "keywords",
}
_ANYTHING = inspect.Signature([Given("args", Given.VAR_POSITIONAL), Given("kwargs", Given.VAR_KEYWORD)])

# What these forms mean for the value that a caller sees.
_SPECIAL = {"TypeGuard": bool, "TypeIs": bool, "NoReturn": None, "Never": None, "LiteralString": str}

# What differs from run to run.
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


class Parameter(NamedTuple):
    name: str
    kind: str
    hint: int
    optional: bool
    none_by_default: bool


class Signature(NamedTuple):
    text: str
    parameters: list[Parameter]
    result: int
    gives: str
    """A `value`, a `future` of one, the `items` of a generator, or the `manager` that contextlib makes of that."""


class Function(NamedTuple):
    name: str
    doc: str
    of_class: bool
    signatures: list[Signature]


def doc_of(value: Any) -> str:
    doc = getattr(value, "__doc__", None)
    if not isinstance(doc, str) or (isinstance(value, type) and doc.startswith(f"{value.__name__}(")):
        return ""  # dataclasses write their signature there
    return _ADDRESS.sub("", inspect.cleandoc(doc)).encode(errors="replace").decode()


class Functions:
    def __init__(self, sources: Sources, graph: Graph) -> None:
        self._sources = sources
        self._graph = graph

    def hint(self, annotation: Any, owner: Any) -> int:
        """The position of an annotation that was written in a function, in a class, or in something of a module."""
        self._sources.read(str(getattr(owner, "__module__", "")))
        hint = NO_HINT if annotation is Given.empty else resolve(annotation, owner)
        special = getattr(typing.get_origin(hint) or hint, "_name", None)
        return self._graph.add(_SPECIAL.get(special, hint) if isinstance(special, str) else hint)

    def signatures(self, called: Any, inner: Any, places: list[tuple[str, str, str]], bound: int) -> list[Signature]:
        """`called` is what Java will call, without `self`, and `inner` the function that has its code.

        `places` says where it may be declared, each as a module, a class and a name. The first `bound` parameters
        of a declaration are not the caller's to give.
        """
        actual = _signature(called)
        declared = [(each, _without(signature_of(each), bound)) for each in self._declared(places)]
        # A stub may promise more than the code takes.
        usable = [(each, signature) for each, signature in declared if actual is None or _fits(signature, actual)]
        code = inspect.unwrap(inner)
        return [
            self._described(signature, each, inner, code) for each, signature in usable or [(code, actual or _ANYTHING)]
        ]

    def _declared(self, places: list[tuple[str, str, str]]) -> list[Any]:
        for stub in (True, False):
            for module, cls, name in places:
                found = self._sources.definitions(module, cls, name, stub)
                found = [each for each in found if "overload" in decorators(each)] or (found[:1] if stub else [])
                if found:
                    return [as_function(each, module) for each in found]
        return []

    def _described(self, signature: inspect.Signature, owner: Any, inner: Any, code: Any) -> Signature:
        if getattr(getattr(inner, "__code__", None), "co_filename", None) == contextlib.__file__ and code is not inner:
            gives = "manager"
        elif inspect.isgeneratorfunction(code) or inspect.isasyncgenfunction(code):
            gives = "items"
        else:
            gives = "future" if any(map(inspect.iscoroutinefunction, (owner, inner, code))) else "value"
        parameters = [
            Parameter(
                each.name,
                _KINDS[each.kind],
                self.hint(each.annotation, owner),
                each.default is not each.empty,
                each.default is None,
            )
            for each in signature.parameters.values()
        ]
        return Signature(_text(signature), parameters, self.hint(signature.return_annotation, owner), gives)


def _signature(called: Any) -> inspect.Signature | None:
    try:
        return called if isinstance(called, inspect.Signature) else signature_of(called)
    except (TypeError, ValueError):
        return None


def unbound(function: Any) -> inspect.Signature | None:
    """That of a method, as an instance has it."""
    signature = _signature(function)
    return _without(signature, 1) if signature is not None else None


def _without(signature: inspect.Signature, count: int) -> inspect.Signature:
    parameters = list(signature.parameters.values())
    kept = parameters[count:] if parameters and _KINDS[parameters[0].kind] == "positional" else parameters
    return signature.replace(parameters=kept)


def _fits(declared: inspect.Signature, actual: inspect.Signature) -> bool:
    """Whether the shortest and the longest call that it declares can be made."""
    every = list(declared.parameters.values())
    try:
        for given in (every, [each for each in every if each.default is each.empty]):
            keywords = {each.name: None for each in given if _KINDS[each.kind] == "keyword"}
            actual.bind(*(None for each in given if _KINDS[each.kind] == "positional"), **keywords)
    except TypeError:
        return False
    return True


class _Shown(str):
    __slots__ = ()

    def __repr__(self) -> str:
        return str.__str__(self)


def _text(signature: inspect.Signature) -> str:
    def hint(annotation: Any) -> Any:
        return _Shown(annotation) if isinstance(annotation, str) else annotation

    def default(value: Any) -> Any:
        return value if value is Given.empty or type(value) in (type(None), bool, int, float, str) else _Shown("...")

    parameters = [
        each.replace(annotation=hint(each.annotation), default=default(each.default))
        for each in signature.parameters.values()
    ]
    shown = signature.replace(parameters=parameters, return_annotation=hint(signature.return_annotation))
    return _ADDRESS.sub("", str(shown))
