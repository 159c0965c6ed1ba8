"""The Python side of interfaces: those of `@PythonModule`, and those that stand for an object."""

import inspect
import io
import sys
from collections.abc import Callable
from functools import partial
from threading import get_ident
from typing import Any

from _pyconvert.client import hints, members
from _pyconvert.client.members import Wanted
from _pyconvert.runtime.blocks import is_manager
from _pyconvert.runtime.handles import at, table
from _pyconvert.runtime.pool import imports


class _LeftOut:
    """Stands in for a keyword that is to keep its default. It is a class so that it can be pickled."""


def left_out() -> Any:
    return _LeftOut


def _signature(function: Any) -> inspect.Signature | None:
    try:
        return signature_of(function)
    except (ValueError, TypeError):
        return None


def _match(function: Any, wanted: Wanted) -> tuple[list[str], list[Any], dict[str, Any]]:
    """The keywords as the function spells them, the hint for each argument, and that for each parameter by name."""
    size = wanted.positional + len(wanted.keywords)
    signature = _signature(function)
    if signature is None:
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
    return _match(function, Wanted(*request))[1]


def spelling(owner: Any, names: list[str], function: bool) -> str | None:
    return next((name for name in names if members.has(owner, name, function)), None)


def check(owner: Any, label: str, request: list[Any]) -> tuple[str, Any, str]:
    """A problem, the names to suggest and the one to compare them with; or no problem and each argument's hint."""
    wanted = Wanted(*request)
    if fault := members.fault(owner, label, wanted):
        return *fault, wanted.name
    function = members.hinted(owner, wanted)
    try:
        return "", hints.describe([*_match(function, wanted)[1], Any], False), ""
    except TypeError as error:
        signature = signature_of(function)
        unknown = [names[0] for names in wanted.keywords if signature.parameters.keys().isdisjoint(names)]
        problem = f"{label}.{wanted.name or '__call__'}{signature} cannot take these arguments: {error}"
        return problem, list(signature.parameters), next(iter(unknown), "")


def bind(key: int, owner: Any, request: list[Any], for_any: bool) -> None:
    """Keeps the function that `call` calls. One that is `for_any` object like this one takes that first."""
    wanted = Wanted(*request)
    hinted = members.hinted(owner, wanted)
    if for_any:
        table[key] = _adapted(members.user(wanted), hinted, wanted, 1)
    else:
        function = hinted if wanted.access == "call" else partial(members.user(wanted), owner)
        table[key] = _adapted(function, hinted, wanted, 0)


def _adapted(function: Callable[..., Any], hinted: Any, wanted: Wanted, leading: int) -> Callable[..., Any]:
    """The function, after the hints have been applied. It must not keep `hinted`, which may hold one object."""
    keywords, landing, by_name = _match(hinted, wanted)
    adapters = [*[None] * leading, *map(hints.adapter, landing)]
    if not keywords and not wanted.more_keywords and not any(adapters):
        return function
    named = {name: hints.adapter(hint) for name, hint in by_name.items()} if wanted.more_keywords else {}
    positional, fixed, more_keywords = leading + wanted.positional, len(adapters), wanted.more_keywords
    signature = _signature(hinted)
    required = {
        name
        for name, each in (signature.parameters.items() if signature else ())
        if each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    }
    if signature is None and (guessed := [names[0] for names in wanted.keywords if len(names) > 1]):
        function = partial(_with_guessed_keywords, function, guessed)

    def call(*given: Any) -> Any:
        values = [value if adapt is None else adapt(value) for adapt, value in zip(adapters, given)]
        own = {
            name: None if value is _LeftOut else value
            for name, value in zip(keywords, values[positional:])
            if value is not _LeftOut or name in required
        }
        more = dict(given[fixed] or {}) if more_keywords else {}
        more |= {name: adapt(value) for name, value in more.items() if (adapt := named.get(name))}
        rest = given[fixed + more_keywords :]
        return function(*values[:positional], *rest, **own, **more)

    return call


def _with_guessed_keywords(function: Callable[..., Any], guessed: list[str], /, *given: Any, **named: Any) -> Any:
    try:
        return function(*given, **named)
    except TypeError as error:
        text = str(error)
        if any(word in text for word in (*guessed, "keyword", "missing required argument")):
            advice = "The function has no signature, so Java's names were sent in snake_case"
            error.args = (f'{text}. {advice}: {", ".join(guessed)}. Give the exact name, as in @PyKeyword("name")',)
        raise


def signature_of(function: Any) -> inspect.Signature:
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        # A hint may name what is imported only for type checkers.
        return inspect.signature(function, annotation_format=Format.FORWARDREF)
    return inspect.signature(function)


def imported_here(module: str) -> bool:
    return imports.loaded_on.get(module) == get_ident()


def close(owner: Any, in_callback: bool, own_thread: bool) -> bool:
    """Calls the object's own way to close, if it has one. True if `with` might have done more than that."""
    name = spelling(owner, ["close", "aclose"], True)
    if name is not None:
        _finish(getattr(owner, name)(), "value", in_callback, own_thread)
    leave = getattr(type(owner), "__exit__", None) or getattr(type(owner), "__aexit__", None)
    if leave is None or (isinstance(owner, io.IOBase) and not inspect.isfunction(leave)):
        return False
    return not (inspect.isfunction(leave) and set(leave.__code__.co_names) <= {name})


def call(key: int, wanted: str, own_thread: bool, in_callback: bool, *arguments: Any) -> Any:
    """`wanted` is a `value`, a `future` of one, a future of a `handle`, which may be one on a future, or `items`.

    A `manager` is a value too, except that one which can also be awaited is left for `with`.
    """
    result = at(key)(*arguments)
    return result if type(result) is dict else _finish(result, wanted, in_callback, own_thread)


def _finish(result: Any, wanted: str, in_callback: bool, own_thread: bool) -> Any:
    """For a future, a coroutine is only started, so that it holds no lane while it runs."""
    cls = type(result)
    if not (hasattr(cls, "__await__") or hasattr(cls, "__anext__") or hasattr(cls, "add_done_callback")):
        return result
    if wanted == "manager" and is_manager(result):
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
    return pending.result() if wanted in ("value", "manager") or own_thread else pending
