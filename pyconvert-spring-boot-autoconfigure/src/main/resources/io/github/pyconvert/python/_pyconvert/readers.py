"""Readers for the standard library's value types.

A reader gets a list of values of one class, and returns a list of columns.
"""

import os
from collections.abc import Callable, Iterable
from itertools import islice
from operator import attrgetter, index
from typing import Any

from .kinds import ABSENT, key_of
from .names import plain

Columns = list[list[Any]]


def attributes(values: Iterable[Any], *names: str) -> Columns:
    return [list(map(attrgetter(name), values)) for name in names]


def tried(function: Callable[[Any], Any], values: Iterable[Any], *errors: type[BaseException]) -> list[Any]:
    """What the function gives for each value, or ABSENT where it raises one of the errors."""

    def one(value: Any) -> Any:
        try:
            return function(value)
        except errors:
            return ABSENT

    return list(map(one, values))


def class_keys(classes: list[type]) -> Columns:
    return [list(map(key_of, classes))]


def class_names(classes: list[type]) -> Columns:
    return [[f"{cls.__module__}.{cls.__qualname__}" for cls in classes]]


def booleans(values: list[Any]) -> Columns:
    return [list(map(bool, values))]


def integers(values: list[Any]) -> Columns:
    return [tried(lambda value: int.__index__(index(value)), values, TypeError)]


def floats(values: list[Any]) -> Columns:
    return [list(map(float.__float__ if isinstance(values[0], float) else float, values))]


def ratios(values: list[Any]) -> Columns:
    return [[int(value.numerator) for value in values], [int(value.denominator) for value in values]]


def reals(values: list[Any]) -> Columns:
    """The exact ratio of a real number that has one, and its float for when it has not."""
    pairs = tried(lambda value: value.as_integer_ratio(), values, AttributeError, ValueError, OverflowError)
    return [
        [ABSENT if pair is ABSENT else int(pair[0]) for pair in pairs],
        [ABSENT if pair is ABSENT else int(pair[1]) for pair in pairs],
        [float(value) if pair is ABSENT or not pair[0] else 0.0 for value, pair in zip(values, pairs)],
    ]


def complexes(values: list[Any]) -> Columns:
    return attributes(list(map(complex, values)), "real", "imag")


def complex_pairs(values: list[Any]) -> Columns:
    return [list(zip(*complexes(values)))]


def decimals(values: list[Any]) -> Columns:
    from decimal import Decimal

    return [list(map(Decimal.__str__, values))]


def texts(values: list[str]) -> Columns:
    return [list(map(plain, values))]


def raw_bytes(values: list[Any]) -> Columns:
    return [[bytes(memoryview(value)) for value in values]]


def paths(values: list[Any]) -> Columns:
    """The text of a path, or ABSENT if it is in another system's syntax."""
    from pathlib import PureWindowsPath

    native = isinstance(values[0], PureWindowsPath) == (os.name == "nt")
    return [[plain(os.fspath(value)) if native else ABSENT for value in values]]


def ordinals(dates: list[Any]) -> Columns:
    from datetime import date

    return [list(map(date.toordinal, dates))]


def times(values: list[Any]) -> Columns:
    """Hour, minute, second, microsecond, the offset in microseconds or None, and the zone's key or None.

    The key is empty for a zone without a name.
    """
    zones = list(map(attrgetter("tzinfo"), values))
    columns = attributes(values, "hour", "minute", "second", "microsecond")
    if not any(zone is not None for zone in zones):
        return [*columns, zones, zones]
    from datetime import timedelta
    from zoneinfo import ZoneInfo

    tick = timedelta(microseconds=1)
    offsets = [value.utcoffset() for value in values]
    return [
        *columns,
        [None if offset is None else offset // tick for offset in offsets],
        [None if zone is None else plain(zone.key or "") if isinstance(zone, ZoneInfo) else "" for zone in zones],
    ]


def datetimes(values: list[Any]) -> Columns:
    """As `times`, then year, month, day and the nanoseconds that pandas adds."""
    return [*times(values), *attributes(values, "year", "month", "day"), _optional(values, "nanosecond")]


def timedeltas(values: list[Any]) -> Columns:
    return [*attributes(values, "days", "seconds", "microseconds"), _optional(values, "nanoseconds")]


def _optional(values: list[Any], name: str) -> list[int]:
    return [int(getattr(value, name)) for value in values] if hasattr(values[0], name) else [0] * len(values)


def field_names(named_tuples: list[Any]) -> Columns:
    return [[" ".join(named_tuples[0]._fields)] * len(named_tuples)]


def positions(sequences: list[Any], count: int) -> Columns:
    """The length, then the items of each sequence that has `count` of them."""
    sizes = list(map(len, sequences))
    rows = [row if size == count else [ABSENT] * count for row, size in zip(sequences, sizes)]
    return [sizes, *([row[i] for row in rows] for i in range(count))]


def first_items(iterables: list[Any], count: int) -> Columns:
    """As `positions`, for any iterable. A length above `count` is given as one more than that."""
    return positions([list(islice(each, count + 1)) for each in iterables], count)


def member_names(members: list[Any]) -> Columns:
    from enum import Flag

    return flag_names(members) if isinstance(members[0], Flag) else [[plain(member._name_) for member in members]]


def flag_names(flags: list[Any]) -> Columns:
    """The names of the members that make each flag up, joined by `|`. ABSENT if some bit has no name."""
    named = {m._value_: name for name, m in reversed(type(flags[0]).__members__.items())}

    def spell(flag: Any) -> Any:
        bits = [1 << n for n in range(flag._value_.bit_length()) if flag._value_ >> n & 1]
        if flag._value_ >= 0 and all(bit in named for bit in bits):
            return "|".join(named[bit] for bit in bits)
        return named.get(flag._value_, ABSENT)

    return [list(map(spell, flags))]
