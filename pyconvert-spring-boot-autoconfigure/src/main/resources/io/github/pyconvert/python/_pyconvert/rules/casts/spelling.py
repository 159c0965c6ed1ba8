"""Python spells values itself, so the results are its own."""

import numbers
import sys
from datetime import date, datetime, time
from decimal import Decimal
from fractions import Fraction
from pathlib import PurePath
from typing import Any
from uuid import UUID

from _pyconvert.model.names import plain
from _pyconvert.readers import Columns, tried
from _pyconvert.rules.casts.text_to_number import MOST_DIGITS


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
    if max(exact.numerator.bit_length(), exact.denominator.bit_length()) > MOST_DIGITS * 3.33:
        raise ValueError
    return str(exact)
