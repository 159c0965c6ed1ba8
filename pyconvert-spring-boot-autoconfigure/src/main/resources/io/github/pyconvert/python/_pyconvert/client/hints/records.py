"""Classes that are made from named fields."""

import dataclasses
import re
from functools import lru_cache
from typing import Any, ForwardRef, NamedTuple

from _pyconvert.client.hints.text import resolve
from _pyconvert.rules.objects.parts import declared_fields

_SEPARATORS = re.compile(r"[\W_]")


class Field(NamedTuple):
    keyword: str
    """The constructor's name for it."""
    hint: Any


@lru_cache(maxsize=4096, typed=True)
def spelling(name: Any) -> Any:
    """The same for `addressLine1`, `address_line1` and `address_line_1`."""
    return _SEPARATORS.sub("", name).lower() if type(name) is str else name


def is_typed_dict(cls: type) -> bool:
    return issubclass(cls, dict) and hasattr(cls, "__total__")


def is_optional_key(typed_dict: Any, key: str) -> bool:
    written = annotations_of(typed_dict)[key]
    text = written.__forward_arg__ if isinstance(written, ForwardRef) else ""
    # Where hints are text, the class itself does not know.
    return "NotRequired[" in text or (key in typed_dict.__optional_keys__ and "Required[" not in text)


def is_record(cls: Any) -> bool:
    if not isinstance(cls, type):
        return False
    return is_typed_dict(cls) or hasattr(cls, "__struct_fields__") or declared_fields(cls) is not None


def fields_of(cls: Any) -> dict[str, Field]:
    return _hinted(cls, _keywords(cls))


def later_fields_of(cls: Any) -> dict[str, Field]:
    """Those that the constructor does not take."""
    declared = dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else getattr(cls, "__attrs_attrs__", ())
    return _hinted(cls, {each.name: each.name for each in declared if not each.init})


def _hinted(cls: Any, keywords: dict[str, str]) -> dict[str, Field]:
    hints: dict[str, Any] = {}
    for base in reversed(cls.__mro__):
        hints |= {name: (hint, base) for name, hint in annotations_of(base).items()}
    return {name: Field(keyword, resolve(*hints[name]) if name in hints else Any) for name, keyword in keywords.items()}


def annotations_of(cls: type) -> dict[str, Any]:
    try:
        return dict(getattr(cls, "__annotations__", {}))
    except NameError:  # from 3.14 on they are evaluated now
        from importlib import import_module

        annotationlib = import_module("annotationlib")
        return dict(annotationlib.get_annotations(cls, format=annotationlib.Format.STRING))


def _keywords(cls: Any) -> dict[str, str]:
    if is_typed_dict(cls):
        return {name: name for name in annotations_of(cls)}
    if hasattr(cls, "__struct_fields__"):  # msgspec's
        return {name: name for name in cls.__struct_fields__}
    if dataclasses.is_dataclass(cls):
        return {field.name: field.name for field in dataclasses.fields(cls) if field.init}
    if hasattr(cls, "__attrs_attrs__"):
        return {a.name: getattr(a, "alias", None) or a.name.lstrip("_") for a in cls.__attrs_attrs__ if a.init}
    aliases = {name: field.validation_alias for name, field in getattr(cls, "model_fields", {}).items()}
    return {name: a if isinstance(a := aliases.get(name), str) else name for name in declared_fields(cls) or ()}
