"""Python parses numbers itself, so the results are its own."""

import re
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.readers import Columns, tried
from _pyconvert.runtime.classes import ABSENT

# CPython's own limit on decimal digits, beyond which the work is quadratic.
MOST_DIGITS = 4300
_HUGE_EXPONENT = re.compile(r"[eE][-+]?[0_]*[^\D0][\d_]{4}")
_INFINITY = re.compile("inf", re.IGNORECASE)


def _parse(parser: Any, values: list[str]) -> Columns:
    """The value or ABSENT, and whether the text was turned away for its size alone."""
    absurd = [len(text) > MOST_DIGITS or _HUGE_EXPONENT.search(text) is not None for text in values]
    safe = ["" if too_big else plain(text) for text, too_big in zip(values, absurd)]
    return [tried(parser, safe, ValueError, InvalidOperation, ZeroDivisionError), absurd]


def _bounded(parser: Any, values: list[str]) -> Columns:
    """As `_parse`, for a parser that gives infinity where the text is finite but too large."""
    parsed, absurd = _parse(parser, values)
    for i, (text, number) in enumerate(zip(values, parsed)):
        if number is not ABSENT:
            infinite = [part for part in (number.real, number.imag) if abs(part) == float("inf")]
            if infinite and len(infinite) > len(_INFINITY.findall(text)):
                parsed[i], absurd[i] = ABSENT, True
    return [parsed, absurd]


def ints(values: list[str]) -> Columns:
    return _parse(int, values)


def floats(values: list[str]) -> Columns:
    return _bounded(float, values)


def ints_or_floats(values: list[str]) -> Columns:
    (whole, _), (real, absurd) = ints(values), floats(values)
    return [[b if a is ABSENT else a for a, b in zip(whole, real)], absurd]


def complexes(values: list[str]) -> Columns:
    return _bounded(complex, values)


def decimals(values: list[str]) -> Columns:
    def parse(text: str) -> Decimal:
        float(text)  # Decimal alone would allow stray underscores
        return Decimal(text)

    return _parse(parse, values)


def fractions(values: list[str]) -> Columns:
    return _parse(Fraction, values)
