"""Readers for numbers."""

from operator import index
from typing import Any

from _pyconvert.readers import Columns, attributes, tried
from _pyconvert.runtime.classes import ABSENT

# Beyond this, the ratio alone would fill the memory.
_LARGEST_EXPONENT = 1 << 20


def integers(values: list[Any]) -> Columns:
    return [tried(lambda value: int.__index__(index(value)), values, TypeError)]


def floats(values: list[Any]) -> Columns:
    return [list(map(float.__float__ if isinstance(values[0], float) else float, values))]


def ratios(values: list[Any]) -> Columns:
    return [[int(value.numerator) for value in values], [int(value.denominator) for value in values]]


def reals(values: list[Any]) -> Columns:
    """The exact ratio of a real number that has one, and its float for when it has not, if that is the same number."""
    pairs = tried(_ratio, values, AttributeError, ValueError, OverflowError)
    return [
        [ABSENT if pair is ABSENT else int(pair[0]) for pair in pairs],
        [ABSENT if pair is ABSENT else int(pair[1]) for pair in pairs],
        [_same_float(value) if pair is ABSENT or not pair[0] else 0.0 for value, pair in zip(values, pairs)],
    ]


def _ratio(value: Any) -> Any:
    """`_mpf_` is how mpmath, sympy and others exchange binary floats of any precision."""
    if hasattr(value, "as_integer_ratio") or _is_double(value):
        return value.as_integer_ratio()
    sign, mantissa, exponent, _ = value._mpf_
    if abs(exponent) > _LARGEST_EXPONENT:
        raise OverflowError
    return (-1) ** sign * int(mantissa) << max(exponent, 0), 1 << max(-exponent, 0)


def _is_double(value: Any) -> bool:
    """Zero, NaN and the infinities have no mantissa."""
    _, mantissa, exponent, bits = value._mpf_
    return bool(not mantissa or (bits <= 53 and exponent >= -1074 and exponent + bits <= 1024))


def _same_float(value: Any) -> Any:
    rounded = float(value)
    same = _is_double(value) if hasattr(value, "_mpf_") else rounded != rounded or value == rounded
    return rounded if same else ABSENT


def complexes(values: list[Any]) -> Columns:
    """The parts as floats, and for a real number whose class has more digits than those, its own real part."""
    wide = not isinstance(values[0], complex) and type(values[0]).__module__ != "numpy"
    exact = [value.real if wide and not value.imag else ABSENT for value in values]
    return [*attributes(list(map(complex, values)), "real", "imag"), exact]


def complex_pairs(values: list[Any]) -> Columns:
    if not isinstance(values[0], complex) and type(values[0]).__module__ != "numpy":
        return [[(value.real, value.imag) for value in values]]  # which may have more digits than floats
    return [list(zip(*complexes(values)[:2]))]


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
