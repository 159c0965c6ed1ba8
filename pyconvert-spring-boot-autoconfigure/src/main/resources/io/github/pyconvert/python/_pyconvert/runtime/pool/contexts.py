"""The `contextvars` context of each call.

Imports, `exec` and `eval` add what they set to a base context, and each call starts from a copy of that. A generator,
iterator or file keeps the context of the call that made it.
"""

import sys
from _thread import get_ident
from contextvars import Context, ContextVar, copy_context
from types import GeneratorType
from typing import Any
from weakref import WeakKeyDictionary

from _pyconvert.runtime.handles import table

# The context of each call that is under way, by its key.
live: dict[int, Context] = {}
# The threads that are inside `Shared`.
sharing: set[int] = set()

_unstarted: "WeakKeyDictionary[Any, int]" = WeakKeyDictionary()

_base = Context()
# decimal keeps a mutable object in its variable, which a copy of the context would share.
_decimal: "ContextVar[Any] | None" = None
_DECIMAL_SETTINGS = ("prec", "rounding", "Emin", "Emax", "capitals", "clamp", "traps")

_DATA = frozenset((type(None), bool, int, float, str, bytes, list, tuple, dict, set, frozenset))
_CONTAINERS: tuple[Any, ...] = ([], (), {}, set(), range(0), "", b"")
_OWN_ITERATORS = frozenset(type(iter(each)) for each in _CONTAINERS)
_SYSTEM_FILES = frozenset(("FileIO", "BytesIO", "StringIO", "SocketIO"))


def fresh(nested: bool) -> Context:
    """A call from inside a callback starts from the call that made the callback."""
    context = copy_context() if nested else _base.copy()
    if _decimal is not None and _decimal in context:
        context.run(_decimal.set, context[_decimal].copy())
    return context


class Shared:
    """While it is entered, the calls that Java makes on this thread run in this very context, and in no copy."""

    def __enter__(self) -> None:
        self._outermost = get_ident() not in sharing
        sharing.add(get_ident())

    def __exit__(self, *_: object) -> None:
        if self._outermost:
            sharing.discard(get_ident())


def snapshot() -> dict[ContextVar[Any], Any]:
    return {variable: value.copy() if _is_decimal(value) else value for variable, value in copy_context().items()}


def share_since(before: dict[ContextVar[Any], Any], importing: bool = False) -> None:
    """What a module makes of a value that the importing call had set for itself stays with that call."""
    global _base, _decimal
    for variable, value in copy_context().items():
        if _is_decimal(value) and variable.name in ("current_context", "decimal_context"):
            _decimal = variable
            value = _changed_decimal(before.get(variable), value, _base.get(variable))
            if value is None:
                continue
        elif variable in before and (
            before[variable] is value or (importing and before[variable] is not _base.get(variable, before))
        ):
            continue
        while True:
            # Another thread may be doing the same, and a context cannot be entered by two.
            old = _base
            new = old.copy()
            new.run(variable.set, value)
            if _base is old:
                _base = new
                break


def _is_decimal(value: Any) -> bool:
    return type(value) is getattr(sys.modules.get("decimal"), "Context", None)


def _changed_decimal(before: Any, after: Any, base: Any) -> Any:
    """The base's settings with those that differ between the other two, or None if none do."""
    default = sys.modules["decimal"].DefaultContext
    changed = [name for name in _DECIMAL_SETTINGS if getattr(before or default, name) != getattr(after, name)]
    result = (base or default).copy()
    for name in changed:
        setattr(result, name, getattr(after.copy(), name))
    return result if changed else None


def keep(context: int, key: int) -> str | None:
    """Keeps a call's context for an iterator, unless it needs none, and says what else it needs.

    That is this `thread`, or only the `context` until it starts, or nothing since it only `waits` for an event loop.
    """
    value = table[key]
    value = inner = value.source if type(value).__module__ == "_pyconvert.runtime.operations" else value
    while type(inner).__module__ == "_io" and hasattr(inner, "detach") and type(inner).__name__ not in _SYSTEM_FILES:
        inner = getattr(inner, "buffer", None) or getattr(inner, "raw", None)
    cls = type(inner)
    if cls in _OWN_ITERATORS or (cls.__module__ in ("_io", "socket") and cls.__name__ in _SYSTEM_FILES):
        return None
    if context not in table:
        table[context] = live[context] if context in live else copy_context()
    if cls.__module__ == "_pyconvert.client.awaiting" and inner.only_waits:
        return "waits"
    if not _is_unstarted(value):
        return "thread"
    _unstarted[value] = context
    return "context"


def has_started(context: int) -> bool:
    """Whether any generator has run that `keep` found to need no thread."""
    made = [each for ref in _unstarted.keyrefs() if (each := ref()) is not None and _unstarted.get(each) == context]
    for each in made:
        del _unstarted[each]
    return not all(map(_is_unstarted, made))


def _is_unstarted(value: Any) -> bool:
    """Whether it is a generator that has not run yet, and holds nothing that could belong to a thread."""
    from inspect import GEN_CREATED, getgeneratorlocals, getgeneratorstate

    return (
        type(value) is GeneratorType
        and getgeneratorstate(value) == GEN_CREATED
        and _DATA.issuperset(map(type, getgeneratorlocals(value).values()))
    )


def drop(context: int, key: int) -> None:
    """Releases an object inside its context, where a generator's `finally` expects to run."""
    if key in table:
        table.get(context, _base.copy()).run(table.__delitem__, key)
