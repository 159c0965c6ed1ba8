"""A class's own members. Java's `Library` has the same records."""

import ast
import inspect
import sys
from enum import Flag
from functools import cached_property
from types import GetSetDescriptorType, MemberDescriptorType
from typing import Any, NamedTuple

from _pyconvert.client.binding import signature_of
from _pyconvert.client.hints.model import read
from _pyconvert.client.hints.records import annotations_of, is_typed_dict, spelling
from _pyconvert.generator import fields
from _pyconvert.generator.functions import Function, Functions, Parameter, doc_of, unbound
from _pyconvert.generator.mutation import changes_itself
from _pyconvert.generator.sources import Definition, Sources, as_function
from _pyconvert.model.names import find
from _pyconvert.runtime.classes import name_of

SCALARS = (bool, int, float, str, bytes)

_NO_HINT = inspect.Parameter.empty
_OF_CONTAINERS = ("__getitem__", "__setitem__", "__delitem__", "__contains__", "__len__", "__iter__")
_SPECIAL = (
    *_OF_CONTAINERS,
    *(f"__{name}__" for name in ("call", "enter", "aenter", "lt", "add", "sub", "mul", "truediv", "floordiv", "mod")),
    *(f"__{name}__" for name in ("pow", "matmul", "and", "or", "xor", "lshift", "rshift", "neg", "invert")),
)
# A Java enum's initialiser has room for about 2,500.
_MOST_CONSTANTS = 2000


class Attribute(NamedTuple):
    name: str
    hint: int
    settable: bool
    of_class: bool
    doc: str


class Class(NamedTuple):
    name: str
    kind: str
    importable: bool
    doc: str
    ancestors: list[str]
    fields: list[fields.Field]
    constants: list[str]
    functions: list[Function]
    attributes: list[Attribute]
    constructor: Function | None


def is_standard(cls: type) -> bool:
    return str(cls.__module__).partition(".")[0] in sys.stdlib_module_names


class Classes:
    def __init__(self, sources: Sources, functions: Functions) -> None:
        self._sources = sources
        self._functions = functions

    def is_importable(self, cls: type) -> bool:
        return find(name_of(cls)) is cls and not self._sources.is_lent(cls.__module__, cls.__qualname__)

    def kind(self, cls: Any) -> str:
        """`record`, `enum`, `flag`, `protocol`, `object`, or nothing for a class that Java cannot stand for."""
        self._sources.read(cls.__module__)
        if is_typed_dict(cls):
            return "record" if fields.is_data(cls) else ""
        if vars(cls).get("_is_protocol"):
            return "protocol"
        if not self.is_importable(cls) or issubclass(cls, (BaseException, type)):
            return ""
        if read(cls).form == "enum":
            return (
                "" if not 0 < len(cls.__members__) <= _MOST_CONSTANTS else "flag" if issubclass(cls, Flag) else "enum"
            )
        return "record" if fields.is_data(cls) and not changes_itself(cls, self._sources) else "object"

    def describe(self, cls: Any, kind: str) -> Class:
        """With the kind `base`, it only lends its members to the classes that extend it."""
        for base in cls.__mro__:
            self._sources.read(base.__module__)
        is_data = kind in ("record", "enum", "flag")
        members = getattr(cls, "__members__", {}) if kind in ("enum", "flag") else {}
        return Class(
            name_of(cls),
            kind,
            self.is_importable(cls),
            doc_of(cls),
            [name_of(base) for base in cls.__mro__[1:-1]],
            self._fields(cls) if kind == "record" else [],
            [name for name, member in members.items() if member.name == name],
            self._of_data(cls) if is_data else self._methods(cls),
            [] if is_data or is_standard(cls) else self._attributes(cls),
            self._constructor(cls) if kind == "object" else None,
        )

    def _fields(self, cls: Any) -> list[fields.Field]:
        hints: dict[str, tuple[Any, type]] = {}
        for base in reversed(cls.__mro__):
            hints |= {name: (hint, base) for name, hint in self._annotations(base).items()}
        return [
            fields.Field(name, self._functions.hint(*hints.get(name, (_NO_HINT, cls))), *fields.default(cls, name))
            for name in fields.names(cls)
        ]

    def _annotations(self, cls: type) -> dict[str, Any]:
        return annotations_of(cls) | self._sources.annotations(cls.__module__, cls.__qualname__)

    def _methods(self, cls: type) -> list[Function]:
        found = []
        seen = set()
        for name, member in vars(cls).items():
            wanted = name in _OF_CONTAINERS if is_standard(cls) else name[0] != "_" or name in _SPECIAL
            # A second spelling of one method, such as `getText`, would want the same name in Java.
            if wanted and _is_method(member) and (id(member), spelling(name)) not in seen:
                seen.add((id(member), spelling(name)))
                found.append(self._method(cls, name, member))
        return found

    def _method(self, cls: type, name: str, member: Any) -> Function:
        of_class = isinstance(member, (staticmethod, classmethod)) or type(member).__name__ == "classmethod_descriptor"
        inner = getattr(member, "__func__", member)
        called = getattr(cls, name) if of_class else unbound(inner)
        place = (cls.__module__, cls.__qualname__, name)
        bound = 0 if isinstance(member, staticmethod) else 1
        doc = "" if is_standard(cls) else doc_of(inner)
        return Function(name, doc, of_class, self._functions.signatures(called, inner, [place], bound))

    def _of_data(self, cls: Any) -> list[Function]:
        """Java has a copy of such an object, so its methods and properties become functions that take one."""
        found: dict[str, Function] = {}
        own = Parameter("self", "positional", self._functions.hint(cls, cls), False, False)
        package = cls.__module__.partition(".")[0]
        for base in (each for each in cls.__mro__ if each.__module__.partition(".")[0] == package):
            for name, member in vars(base).items():
                if (
                    name[0] == "_"
                    or name in found
                    or is_typed_dict(cls)
                    or inspect.getattr_static(cls, name) is not member
                ):
                    continue
                if isinstance(member, property) and inspect.isfunction(member.fget):
                    function = self._method(base, name, member.fget)._replace(name=f"{name}.fget")
                elif _is_method(member):
                    function = self._method(base, name, member)
                else:
                    continue
                given = [] if function.of_class else [own]
                signatures = [each._replace(parameters=given + each.parameters) for each in function.signatures]
                found[name] = function._replace(of_class=True, signatures=signatures)
        return list(found.values())

    def _attributes(self, cls: type) -> list[Attribute]:
        own = vars(cls)
        annotations = self._annotations(cls)
        frozen = getattr(getattr(cls, "__dataclass_params__", None), "frozen", False)
        found = []
        assigned = self._assigned(cls)
        for name in dict.fromkeys((*own, *annotations, *assigned)):
            member = own.get(name)
            if name[0] == "_" or _is_method(member) or isinstance(member, type):
                continue
            if isinstance(member, (property, cached_property)):
                found.append(self._property(cls, name, member))
            elif name.isupper() and name in own and name not in assigned:
                if type(member) in SCALARS:
                    found.append(Attribute(name, self._functions.hint(type(member), cls), False, True, ""))
            elif (
                name in annotations
                or name in assigned
                or isinstance(member, (GetSetDescriptorType, MemberDescriptorType))
            ):
                hint, owner = (annotations[name], cls) if name in annotations else assigned.get(name, (_NO_HINT, cls))
                fixed = frozen or any(word in str(hint) for word in ("Final", "ClassVar"))
                found.append(Attribute(name, self._functions.hint(_unqualified(hint), owner), not fixed, False, ""))
        return found

    def _property(self, cls: type, name: str, member: Any) -> Attribute:
        getter = member.fget if isinstance(member, property) else member.func
        stubbed = self._sources.annotations(cls.__module__, cls.__qualname__).get(name)
        place = (cls.__module__, cls.__qualname__, name)
        hint = (
            self._functions.hint(stubbed, cls)
            if stubbed
            else self._functions.signatures(unbound(getter), getter, [place], 1)[0].result
        )
        return Attribute(name, hint, getattr(member, "fset", None) is not None, False, doc_of(member))

    def _assigned(self, cls: type) -> dict[str, tuple[Any, Any]]:
        """What `__init__` sets on `self`, with its own hint or that of the parameter which it is set to."""
        found: dict[str, tuple[Any, Any]] = {}
        for definition in self._sources.definitions(cls.__module__, cls.__qualname__, "__init__", False)[-1:]:
            parameters = signature_of(as_function(definition, cls.__module__)).parameters
            for name, hint in _set_on_self(definition, parameters):
                if found.get(name, (_NO_HINT,))[0] is _NO_HINT:
                    found[name] = hint, cls
        return found

    def _constructor(self, cls: Any) -> Function | None:
        makers = [(base, name) for base in cls.__mro__[:-1] for name in ("__init__", "__new__") if name in vars(base)]
        has_members = any(not name.isupper() and _is_of_instances(member) for name, member in _public(cls))
        if inspect.isabstract(cls) or not (makers or has_members):
            return None
        base, name = makers[0] if makers else (cls, "__init__")
        inner = getattr(base, name)
        signatures = self._functions.signatures(cls, inner, [(base.__module__, base.__qualname__, name)], 1)
        result = self._functions.hint(cls, cls)
        doc = (doc_of(inner) if inspect.isfunction(inner) else "") or doc_of(cls)
        return Function("", doc, True, [each._replace(result=result, gives="value") for each in signatures])


def _public(cls: type) -> list[tuple[str, Any]]:
    return [
        (name, member)
        for base in cls.__mro__[:-1]
        for name, member in vars(base).items()
        if name[0] != "_" or name in _SPECIAL
    ]


def _is_of_instances(member: Any) -> bool:
    return not isinstance(member, (staticmethod, classmethod, *SCALARS))


def _is_method(member: Any) -> bool:
    if isinstance(member, (staticmethod, classmethod)):
        return callable(member.__func__)
    return callable(member) and not isinstance(member, type) and hasattr(type(member), "__get__")


def _unqualified(hint: Any) -> Any:
    """These cannot be evaluated as text outside a class."""
    if isinstance(hint, str) and hint.rstrip().endswith("]") and hint.partition("[")[0].endswith(("ClassVar", "Final")):
        return hint.partition("[")[2].rstrip()[:-1]
    return hint


def _set_on_self(definition: Definition, parameters: Any) -> list[tuple[str, Any]]:
    own = next(iter(parameters), "")
    changed = {
        each.id for each in ast.walk(definition) if isinstance(each, ast.Name) and isinstance(each.ctx, ast.Store)
    }
    annotated, copied = [], []
    for each in ast.walk(definition):
        for target in (
            each.targets if isinstance(each, ast.Assign) else [each.target] if isinstance(each, ast.AnnAssign) else []
        ):
            if not (
                isinstance(target, ast.Attribute) and isinstance(target.value, ast.Name) and target.value.id == own
            ):
                continue
            if isinstance(each, ast.AnnAssign):
                annotated.append((target.attr, ast.unparse(each.annotation)))
            elif isinstance(each, ast.Assign):
                source = parameters.get(each.value.id) if isinstance(each.value, ast.Name) else None
                same = (
                    source is not None
                    and source.name not in changed
                    and source.kind not in (source.VAR_POSITIONAL, source.VAR_KEYWORD)
                )
                copied.append((target.attr, source.annotation if same and source else _NO_HINT))
    return annotated + copied
