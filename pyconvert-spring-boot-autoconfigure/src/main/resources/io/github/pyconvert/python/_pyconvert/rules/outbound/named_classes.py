"""The classes that `@PyClass` names."""

from collections.abc import Callable
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from _pyconvert.client.hints import adapter, instance
from _pyconvert.client.hints.records import fields_of, is_optional_key, is_typed_dict, later_fields_of, spelling
from _pyconvert.model.names import load
from _pyconvert.runtime.failures import Refused

__all__ = ["load", "member", "record"]

_WITH_CODE = ("__post_init__", "__attrs_attrs__", "model_validate")


class _Shape(NamedTuple):
    optional: set[str]
    later: dict[str, tuple[str, Callable[[Any], Any] | None]]
    watched: list[str]
    """The fields that the constructor takes, if it runs code that could change them."""


_shapes: "WeakKeyDictionary[type, _Shape]" = WeakKeyDictionary()


def record(name: str, plain: dict[str, Any]) -> Any:
    """Java has only `null` to say that a key is absent, or that the class works a field out itself."""
    optional, later, watched = _shape(load(name))
    given = {spelling(key): _own_copy(value) for key, value in plain.items()} if watched else {}
    made = instance(name, {k: v for k, v in plain.items() if v is not None or spelling(k) not in optional})
    if any(_differ(getattr(made, field, None), given.get(spelling(field))) for field in watched):
        _require_settled(name, {field: getattr(made, field, None) for field in watched})
    for key, value in plain.items() if later else ():
        if value is not None and spelling(key) in later:
            field, adapt = later[spelling(key)]
            object.__setattr__(made, field, value if adapt is None else adapt(value))
    return made


def _require_settled(name: str, held: dict[str, Any]) -> None:
    """The record may have come from Python, so the constructor may tidy a value but not change it a second time."""
    try:
        again = instance(name, {field: _own_copy(value) for field, value in held.items()})
    except Exception:  # it does not take its own results, so it has not been given one
        return
    for field, value in held.items():
        if _differ(getattr(again, field, None), value):
            raise Refused(f"{name} changes '{field}' each time that it is constructed. Use an interface, not a record")


def _own_copy(value: Any) -> Any:
    return value.copy() if type(value) in (list, dict, set) else value


def _differ(one: Any, other: Any) -> bool:
    try:
        return one is not other and bool(one != other) and bool(one == one)
    except Exception:  # arrays have no plain equality
        return False


def _shape(cls: Any) -> _Shape:
    if cls not in _shapes:
        keys = fields_of(cls) if is_typed_dict(cls) else ()
        later = {name: field for name, field in later_fields_of(cls).items() if name[0] != "_"}
        _shapes[cls] = _Shape(
            {spelling(key) for key in keys if is_optional_key(cls, key)},
            {spelling(name): (name, adapter(field.hint)) for name, field in later.items()},
            list(fields_of(cls)) if any(hasattr(cls, mark) for mark in _WITH_CODE) else [],
        )
    return _shapes[cls]


def member(enum: str, name: str) -> Any:
    members = load(enum).__members__
    alike = [each for key, each in members.items() if key.lower() == name.lower()]
    if name not in members and len(alike) != 1:
        raise Refused(f"{enum} has no member {name}")
    return members[name] if name in members else alike[0]
