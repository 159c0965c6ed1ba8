"""What an argument is made of, by which Java chooses among overloads."""

import array
from collections import abc
from itertools import chain
from numbers import Integral, Number
from struct import pack, unpack
from typing import Any

_DEEPEST = 4
_BY_TYPECODE = {"f": "float32", "d": "float64", "B": "uint8", "b": "int8", "h": "int16", "i": "int32", "q": "int64"}

# The kind; whether a narrower type than the usual one would lose something; and the outlines of what it holds.
Outline = tuple[str, bool, list[Any]]
_OTHER: Outline = ("other", False, [])


def outline(value: Any) -> Outline:
    return _of_all([value], 0)


def _of_all(values: list[Any], depth: int) -> Outline:
    values = [each for each in values if each is not None]
    kinds = {_kind(each) for each in values}
    kind = "float64" if kinds == {"float64", "int"} else kinds.pop() if len(kinds) == 1 else "other"
    if depth > _DEEPEST:
        return _OTHER
    if kind in ("sequence", "set"):
        repeats = kind == "sequence" and any(map(_repeats, values))
        return kind, repeats, [_of_all(list(chain.from_iterable(values)), depth + 1)]
    if kind == "map":
        parts = (values, [each.values() for each in values])
        return kind, False, [_of_all(list(chain.from_iterable(part)), depth + 1) for part in parts]
    if kind == "array":
        return _of_array(values)
    return kind, kind == "decimal" or (kind == "float64" and not all(map(_is_single, values))), []


def _kind(value: Any) -> str:
    cls = type(value)
    if hasattr(cls, "dtype") and hasattr(cls, "ndim"):
        return "array" if value.ndim else _dtype(value)
    for kind, classes in (
        ("bool", bool),
        ("str", str),
        ("bytes", (bytes, bytearray)),
        ("int", Integral),
        ("float64", float),
        ("decimal", Number),
        ("array", array.array),
        ("map", abc.Mapping),
        ("set", abc.Set),
        ("sequence", (list, tuple)),
        ("iterator", abc.Iterator),
    ):
        if isinstance(value, classes):
            return kind
    return "other"


def _dtype(value: Any) -> str:
    if isinstance(value, array.array):
        return _BY_TYPECODE.get(value.typecode, "int64")
    return str(value.dtype).rpartition(".")[2].lower()


def _of_array(arrays: list[Any]) -> Outline:
    """It is not read, so its items are taken to need their width, and to repeat."""
    dtypes = set(map(_dtype, arrays))
    found: Outline = (dtypes.pop(), True, []) if len(dtypes) == 1 else _OTHER
    for _ in range(getattr(arrays[0], "ndim", 1)):
        found = "sequence", True, [found]
    return found


def _repeats(items: Any) -> bool:
    try:
        return len(set(items)) < len(items)
    except TypeError:  # unhashable, but perhaps equal in Java
        return len(items) > 1


def _is_single(value: Any) -> bool:
    try:
        return bool(value != value or unpack("f", pack("f", value))[0] == value)
    except (OverflowError, ValueError):
        return False
