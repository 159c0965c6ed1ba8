"""Finds the part of a module or an object that a Java method stands for."""

import inspect
from collections.abc import Callable
from operator import attrgetter
from typing import Any, NamedTuple

from _pyconvert.client import operators
from _pyconvert.client.hints import resolve
from _pyconvert.client.hints.records import annotations_of

_MISSING = object()


class Wanted(NamedTuple):
    """What a Java method does, and what it passes, in this order."""

    name: str
    """Empty for the owner itself."""
    access: str
    """`call`, `read`, `write`, `create`, which is to write what need not be there, or an operator."""
    positional: int
    keywords: list[list[str]]
    """Each with its spellings, best first."""
    more_keywords: bool
    spread: bool


def member(owner: Any, name: str) -> Any:
    if not name or (name == "__call__" and callable(owner)):
        return owner  # its own signature has the hints, and that of a function's `__call__` has none
    for part in name.split("."):
        owner = getattr(owner, part, _MISSING)
    return owner


def has(owner: Any, name: str, function: bool) -> bool:
    if function:
        return callable(member(owner, name))
    # A property is not run just to see that it is there.
    return inspect.getattr_static(owner, name, _MISSING) is not _MISSING or member(owner, name) is not _MISSING


def fault(owner: Any, label: str, wanted: Wanted) -> tuple[str, list[str]] | None:
    """Why the owner has no such member, and the names that it has."""
    name, access = wanted.name, wanted.access
    if access == "call":
        if has(owner, name, True):
            return None
        if not name:
            return f"{label} cannot be called", []
        functions = [each for each in _public(owner) if callable(inspect.getattr_static(owner, each, None))]
        return f"{label} has no {'function' if inspect.ismodule(owner) else 'method'} {name}", functions
    if access != "create" and not has(owner, name, False) and not (access == "write" and _declaring(owner, name)):
        advice = ". To add one, give its name with @PyName" if access == "write" else ""
        return f"{label} has no attribute {name}{advice}", _public(owner)
    if access in ("write", "create"):
        found = inspect.getattr_static(owner, name, None)
        return (f"{label}.{name} cannot be set", []) if isinstance(found, property) and found.fset is None else None
    return None if access == "read" else _operator_fault(owner, label, wanted)


def _operator_fault(owner: Any, label: str, wanted: Wanted) -> tuple[str, list[str]] | None:
    operator = operators.find(wanted.access, wanted.positional)
    if operator is None or wanted.keywords or wanted.more_keywords or wanted.spread:
        return f"there is no operator '{wanted.access}' that takes these parameters", []
    if not wanted.name and not operator.fits(owner):
        return f"{label} has no {operator.methods[0]}, which '{wanted.access}' needs", []
    return None


def _public(owner: Any) -> list[str]:
    return [name for name in dir(owner) if name[0] != "_"]


def _declaring(owner: Any, name: str) -> Any:
    """The class that has a hint for an attribute."""
    return next((base for base in type(owner).__mro__ if name in annotations_of(base)), None)


def hinted(owner: Any, wanted: Wanted) -> Any:
    """The function whose signature the arguments have to fit, or None."""
    if wanted.access == "call":
        return member(owner, wanted.name)
    if wanted.access in ("write", "create"):
        return _setter(owner, wanted.name)
    operator = operators.find(wanted.access, wanted.positional)
    if operator is None or not operator.methods or wanted.name or wanted.positional != 1 + (wanted.access == "[]="):
        return None
    return getattr(owner, operator.methods[0], None) if hasattr(type(owner), operator.methods[0]) else None


def _setter(owner: Any, name: str) -> Any:
    found = inspect.getattr_static(owner, name, None)
    if isinstance(found, property) and inspect.isfunction(found.fset):
        return found.fset.__get__(owner)

    def set_(value: Any) -> None: ...

    if cls := _declaring(owner, name):
        set_.__annotations__["value"] = resolve(annotations_of(cls)[name], cls)
    return set_


def user(wanted: Wanted) -> Callable[..., Any]:
    """A function of any owner and of the arguments."""
    name, access = wanted.name, wanted.access
    if access in ("write", "create"):
        path, _, last = name.rpartition(".")
        holder = _getter(path)
        return lambda owner, value: setattr(holder(owner), last, value)
    get = _getter("" if access == "call" and name == "__call__" else name)
    if access == "read":
        return get
    if access == "call":
        return lambda owner, /, *arguments, **keywords: get(owner)(*arguments, **keywords)
    operator = operators.find(access, wanted.positional)
    assert operator is not None
    return lambda owner, *arguments: operator.apply(get(owner), *arguments)


def _getter(name: str) -> Callable[[Any], Any]:
    return attrgetter(name) if name else lambda owner: owner
