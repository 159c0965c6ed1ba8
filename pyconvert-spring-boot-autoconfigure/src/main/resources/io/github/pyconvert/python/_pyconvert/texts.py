"""Readers for the text casts. Python does the parsing and spelling itself, so the results are its own."""

import numbers
import re
import sys
from datetime import date, datetime, time
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from importlib import import_module
from pathlib import PurePath
from typing import Any
from uuid import UUID

from .kinds import ABSENT
from .names import plain
from .readers import Columns, tried

# CPython's own limit on decimal digits, beyond which the work is quadratic.
_MOST_DIGITS = 4300
_HUGE_EXPONENT = re.compile(r"[eE][-+]?[0_]*[^\D0][\d_]{4}")
_INFINITY = re.compile("inf", re.IGNORECASE)


def _parse(parser: Any, values: list[str]) -> Columns:
    """The value or ABSENT, and whether the text was turned away for its size alone."""
    absurd = [len(text) > _MOST_DIGITS or _HUGE_EXPONENT.search(text) is not None for text in values]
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


def spelled(values: list[Any]) -> Columns:
    """What `str` gives for the type that a value stands for, whatever a subclass makes of it. ABSENT if too long."""
    sample = values[0]
    numpy = sys.modules.get("numpy")
    spell: Any
    if isinstance(sample, bool) or (numpy and isinstance(sample, numpy.generic)) or hasattr(sample, "nanosecond"):
        spell = str
    elif isinstance(sample, numbers.Rational):
        spell = _ratio
    elif isinstance(sample, (float, complex)):
        spell = float.__repr__ if isinstance(sample, float) else complex.__repr__
    else:
        spell = next(c for c in (Decimal, datetime, date, time, UUID, PurePath) if isinstance(sample, c)).__str__
    return [tried(lambda value: plain(spell(value)), values, ValueError)]


def _ratio(value: Any) -> str:
    exact = Fraction(int(value.numerator), int(value.denominator))
    if max(exact.numerator.bit_length(), exact.denominator.bit_length()) > _MOST_DIGITS * 3.33:
        raise ValueError
    return str(exact)


def classes(names: list[str], packages: list[str]) -> Columns:
    """The class that each name stands for, or ABSENT. Nothing outside the packages is imported or returned."""

    def allowed(module: str) -> bool:
        return any(module == package or module.startswith(package + ".") for package in packages)

    def resolve(name: str) -> Any:
        parts = name.strip().replace(":", ".").split(".")
        parts = ["builtins", *parts] if len(parts) == 1 else parts
        if not all(part.isidentifier() and not part.startswith("__") for part in parts[1:]):
            return ABSENT
        for cut in range(len(parts) - 1, 0, -1):
            module = ".".join(parts[:cut])
            try:
                found: Any = import_module(module) if allowed(module) else None
            except ModuleNotFoundError:
                continue
            for part in parts[cut:]:
                found = getattr(found, part, None)
            if isinstance(found, type) and allowed(found.__module__):
                return found
        return ABSENT

    return [list(map(resolve, names))]
