"""The classes that are data: their fields, and the defaults that Java can spell."""

import dataclasses
import inspect
import math
from enum import Enum
from typing import Any, NamedTuple

from _pyconvert.client.binding import signature_of
from _pyconvert.client.hints.records import fields_of, is_optional_key, is_record, is_typed_dict

# A Java constructor has room for 127 numbers.
_MOST = 120


class Field(NamedTuple):
    name: str
    hint: int
    default_kind: str
    """`none`, `bool`, `int`, `float`, `str`, `member`, `empty`, or nothing if Java has to give a value."""
    default: str


def is_data(cls: Any) -> bool:
    """Whether an instance is its fields and can be made from them again."""
    if not is_record(cls) or len(fields := fields_of(cls)) > _MOST or getattr(cls, "__pydantic_root_model__", False):
        return False
    if is_typed_dict(cls):
        return True
    if inspect.isabstract(cls) or getattr(cls, "model_config", {}).get("extra") == "allow":
        return False
    if hasattr(cls, "model_validate"):
        return True
    try:
        signature_of(cls).bind(**{field.keyword: None for field in fields.values()})
    except (TypeError, ValueError):
        return False
    return True


def names(cls: Any) -> list[str]:
    """With the public ones that the class works out itself."""
    given = list(fields_of(cls))
    declared = dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else getattr(cls, "__attrs_attrs__", ())
    return [each.name for each in declared if each.name in given or each.name[0] != "_"] or given


def default(cls: Any, name: str) -> tuple[str, str]:
    if is_typed_dict(cls):
        return "none" if is_optional_key(cls, name) else "", ""
    return _spelt(_default(cls, name)) if name in fields_of(cls) else ("none", "")


def _default(cls: Any, name: str) -> Any:
    if hasattr(cls, "model_fields"):
        field = cls.model_fields[name]
        value, factory = field.default, field.default_factory
    elif dataclasses.is_dataclass(cls):
        field = cls.__dataclass_fields__[name]
        value, factory = field.default, field.default_factory
    else:
        value = signature_of(cls).parameters[fields_of(cls)[name].keyword].default
        made = {each.name: each.default for each in getattr(cls, "__attrs_attrs__", ())}.get(name)
        factory = getattr(made, "factory", None)
    return factory() if factory in (list, dict, set, tuple) else value


def _spelt(value: Any) -> tuple[str, str]:
    if value is None:
        return "none", ""
    if isinstance(value, Enum):
        return "member", str(value.name)
    if type(value) in (list, dict, set, frozenset, tuple):
        return "" if value else "empty", ""
    if type(value) is str:
        return "str" if value.isprintable() else "", value
    fits = type(value) in (bool, int, float) and abs(value) < 2**53 and math.isfinite(value)
    return (type(value).__name__, repr(value).lower()) if fits else ("", "")
