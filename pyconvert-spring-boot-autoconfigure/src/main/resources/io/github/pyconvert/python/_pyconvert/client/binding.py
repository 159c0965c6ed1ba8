"""The Python side of interfaces: those of `@PythonModule`, and those that stand for an object."""

import inspect
import sys
from collections.abc import Callable
from operator import attrgetter
from threading import get_ident
from typing import Any, NamedTuple

from _pyconvert.client import hints
from _pyconvert.runtime.handles import at, table
from _pyconvert.runtime.pool import imports

_MISSING = object()


class _Wanted(NamedTuple):
    """What a Java method passes, in this order. Each keyword has its spellings, best first."""

    name: str
    attribute: bool
    positional: int
    keywords: list[list[str]]
    more_keywords: bool
    spread: bool


def member(owner: Any, name: str) -> Any:
    if name == "__call__" and callable(owner):
        return owner  # its own signature has the hints, and that of a function's `__call__` has none
    for part in name.split("."):
        owner = getattr(owner, part, _MISSING)
    return owner


def _has(owner: Any, name: str, function: bool) -> bool:
    if function:
        return callable(member(owner, name))
    # A property is not run just to see that it is there.
    return inspect.getattr_static(owner, name, _MISSING) is not _MISSING or member(owner, name) is not _MISSING


def _match(function: Any, wanted: _Wanted) -> tuple[list[str], list[Any], dict[str, Any]]:
    """The keywords as the function spells them, the hint for each argument, and that for each parameter by name."""
    size = wanted.positional + len(wanted.keywords)
    try:
        signature = signature_of(function)
    except (ValueError, TypeError):
        return [spellings[0] for spellings in wanted.keywords], [Any] * size, {}
    parameters = signature.parameters
    keywords = [next((name for name in names if name in parameters), names[0]) for names in wanted.keywords]
    bind = signature.bind_partial if wanted.spread or wanted.more_keywords else signature.bind
    bound = bind(*range(wanted.positional), **{name: wanted.positional + i for i, name in enumerate(keywords)})
    owner = inspect.unwrap(function)
    by_name = {name: hints.resolve(parameter.annotation, owner) for name, parameter in parameters.items()}
    landing: dict[int, Any] = {}
    for name, value in bound.arguments.items():
        places = value.values() if isinstance(value, dict) else value if isinstance(value, tuple) else [value]
        landing |= dict.fromkeys(places, by_name[name])
    return keywords, [landing[place] for place in range(size)], by_name


def argument_hints(function: Any, request: list[Any]) -> list[Any]:
    return _match(function, _Wanted(*request))[1]


def spelling(owner: Any, names: list[str], function: bool) -> str | None:
    return next((name for name in names if _has(owner, name, function)), None)


def check(owner: Any, label: str, request: list[Any]) -> tuple[str, Any, str]:
    """A problem, the names to suggest and the one to compare them with; or no problem and each argument's hint."""
    wanted = _Wanted(*request)
    if not _has(owner, wanted.name, not wanted.attribute):
        names = [name for name in dir(owner) if name[0] != "_"]
        if wanted.attribute:
            return f"{label} has no attribute {wanted.name}", names, wanted.name
        functions = [name for name in names if callable(inspect.getattr_static(owner, name, None))]
        return (
            f"{label} has no {'function' if inspect.ismodule(owner) else 'method'} {wanted.name}",
            functions,
            wanted.name,
        )
    if wanted.attribute:
        return "", hints.describe([], False), ""
    function = member(owner, wanted.name)
    try:
        return "", hints.describe([*_match(function, wanted)[1], Any], False), ""
    except TypeError as error:
        signature = signature_of(function)
        unknown = [names[0] for names in wanted.keywords if signature.parameters.keys().isdisjoint(names)]
        problem = f"{label}.{wanted.name}{signature} cannot take these arguments: {error}"
        return problem, list(signature.parameters), next(iter(unknown), "")


def bind(key: int, owner: Any, request: list[Any]) -> None:
    wanted = _Wanted(*request)
    read = attrgetter(wanted.name)
    table[key] = (lambda: read(owner)) if wanted.attribute else _adapted(member(owner, wanted.name), wanted)


def _adapted(function: Callable[..., Any], wanted: _Wanted) -> Callable[..., Any]:
    keywords, landing, by_name = _match(function, wanted)
    adapters = list(map(hints.adapter, landing))
    if not keywords and not wanted.more_keywords and not any(adapters):
        return function
    named = {name: hints.adapter(hint) for name, hint in by_name.items()} if wanted.more_keywords else {}
    positional, fixed, more_keywords = wanted.positional, len(adapters), wanted.more_keywords

    def call(*given: Any) -> Any:
        values = [value if adapt is None else adapt(value) for adapt, value in zip(adapters, given)]
        more = dict(given[fixed] or {}) if more_keywords else {}
        more |= {name: adapt(value) for name, value in more.items() if (adapt := named.get(name))}
        rest = given[fixed + more_keywords :]
        return function(*values[:positional], *rest, **dict(zip(keywords, values[positional:])), **more)

    return call


def signature_of(function: Any) -> inspect.Signature:
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        # A hint may name what is imported only for type checkers.
        return inspect.signature(function, annotation_format=Format.FORWARDREF)
    return inspect.signature(function)


def imported_here(module: str) -> bool:
    return imports.loaded_on.get(module) == get_ident()


def close(owner: Any, in_callback: bool, own_thread: bool) -> None:
    """Calls the object's own way to close, if it has one."""
    name = spelling(owner, ["close", "aclose"], True)
    if name is not None:
        _finish(getattr(owner, name)(), "value", in_callback, own_thread)


def call(key: int, wanted: str, own_thread: bool, in_callback: bool, *arguments: Any) -> Any:
    """`wanted` is a `value`, a `future` of one, a future of a `handle`, which may be one on a future, or `items`."""
    result = at(key)(*arguments)
    return result if type(result) is dict else _finish(result, wanted, in_callback, own_thread)


def _finish(result: Any, wanted: str, in_callback: bool, own_thread: bool) -> Any:
    """For a future, a coroutine is only started, so that it holds no lane while it runs."""
    cls = type(result)
    if not (hasattr(cls, "__await__") or hasattr(cls, "__anext__") or hasattr(cls, "add_done_callback")):
        return result
    from _pyconvert.client import awaiting

    if awaiting.is_future(result):
        return awaiting.Followed(result) if wanted in ("future", "items") else result
    if not hasattr(cls, "__await__"):
        return (
            awaiting.Items(result, in_callback, own_thread)
            if hasattr(cls, "__anext__") and wanted != "items"
            else result
        )
    pending = awaiting.Pending(result, in_callback, own_thread)
    return pending.result() if wanted == "value" or own_thread else pending
