"""Readers for numpy's scalars."""

import sys
from operator import attrgetter
from typing import Any

from _pyconvert.model.own_classes import Row
from _pyconvert.readers import Columns


def booleans(values: list[Any]) -> Columns:
    return [list(map(bool, values))]


def struct_fields(scalars: list[Any]) -> Columns:
    return [[Row((name, s[name]) for name in s.dtype.names) if s.dtype.names else s.tobytes() for s in scalars]]


def time_counts(scalars: list[Any]) -> Columns:
    """The count and the unit of each datetime64 or timedelta64."""
    numpy = sys.modules["numpy"]
    dtypes = list(map(attrgetter("dtype"), scalars))
    units = {dtype: "{1}{0}".format(*numpy.datetime_data(dtype)) for dtype in set(dtypes)}
    counts = numpy.frombuffer(b"".join(scalar.tobytes() for scalar in scalars), "i8")
    return [counts.tolist(), [units[dtype] for dtype in dtypes]]
