"""Readers for numbers."""

from operator import index
from typing import Any

from _pyconvert.readers import Columns, attributes, tried
from _pyconvert.runtime.classes import ABSENT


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


def truncated(values: list[Any]) -> Columns:
    return [tried(int, values, TypeError, ValueError, OverflowError)]


def narrowed(values: list[Any]) -> Columns:
    """Each wide complex number as a `complex`, or ABSENT if that would round it."""

    def exact(value: Any) -> bool:
        return all(part != part or type(part)(float(part)) == part for part in (value.real, value.imag))

    return [[complex(value) if exact(value) else ABSENT for value in values]]
