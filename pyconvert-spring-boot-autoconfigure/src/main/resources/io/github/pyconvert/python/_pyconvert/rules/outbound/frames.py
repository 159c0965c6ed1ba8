"""Frames and series of values that come from Java. A `maker` is the class to build, as `library:name`."""

from datetime import datetime
from importlib import import_module
from itertools import chain
from typing import Any

from _pyconvert.runtime.failures import Refused


def _library(maker: str) -> tuple[Any, str]:
    library, _, name = maker.partition(":")
    return import_module(f"{__package__}.libraries.{library}"), name


def _column(library: Any, kind: Any, values: Any, what: str) -> Any:
    """Java sends pandas its primitives as arrays."""
    try:
        return library.column(kind, values) if type(values) is list else values
    except Refused as refusal:
        raise Refused(f"{what} cannot be built: {refusal}") from None


def frame(maker: str, size: int, names: list[Any], kinds: list[Any], *columns: Any) -> Any:
    library, name = _library(maker)
    if len(set(names)) < len(names):
        raise Refused("two of its columns have the same name in Python")
    built = [
        _column(library, kind, values, f"the column {label!r}") for label, kind, values in zip(names, kinds, columns)
    ]
    return library.frame(name, size, dict(zip(names, built)))


def series(maker: str, kind: Any, values: Any, labels: list[Any] | None = None) -> Any:
    library, name = _library(maker)
    return library.series(name, _column(library, kind, values, "the column"), labels)


def of_values(maker: str, plain: list[Any] | dict[Any, Any]) -> Any:
    return series(maker, "", list(plain.values()), list(plain)) if isinstance(plain, dict) else series(maker, "", plain)


def of_plain(maker: str, plain: Any) -> Any:
    """A frame of rows or columns whose types are not known. pandas has its own ideas about anything else."""
    if type(plain) is list and all(type(row) is dict for row in plain):
        names = list(dict.fromkeys(chain.from_iterable(plain)))
        return frame(maker, len(plain), names, [""] * len(names), *([row.get(name) for row in plain] for name in names))
    if type(plain) is dict and all(type(column) is list for column in plain.values()):
        sizes = set(map(len, plain.values()))
        if len(sizes) > 1:
            raise Refused("its columns differ in length")
        return frame(maker, max(sizes, default=0), list(plain), [""] * len(plain), *plain.values())
    if not maker.startswith("pandas:"):
        raise Refused("it is neither rows nor columns")
    return import_module("pandas").DataFrame(plain)


def with_same_keys(column: list[Any]) -> list[Any]:
    """Arrow makes one struct of all the keys that occur, so in a batch each item would get the others' keys.

    It has one zone for each place, too.
    """
    places = [column]
    while places:
        values = places.pop()
        maps = [value for value in values if type(value) is dict]
        if len(set(map(tuple, maps))) > 1:
            raise Refused("the items of a batch have different keys")
        if len({value.tzinfo for value in values if type(value) is datetime}) > 1:
            raise Refused("the items of a batch have different zones")
        places += [[each[key] for each in maps] for key in (maps[0] if maps else ())]
        if items := [item for value in values if type(value) in (list, tuple) for item in value]:
            places.append(items)
    return column
