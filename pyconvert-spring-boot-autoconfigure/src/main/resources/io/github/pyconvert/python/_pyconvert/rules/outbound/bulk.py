"""Arrays and frames of values that come from Java."""

from datetime import datetime, timedelta
from typing import Any

import numpy as np

from _pyconvert.runtime.failures import Refused


def _dtype(values: Any, kinds: set[type]) -> Any:
    """The dtype that holds every value exactly. numpy's own guess would round, or turn numbers into text."""
    if kinds == {bool} or kinds == {complex} or kinds <= {float}:
        return next(iter(kinds), float)
    if kinds == {int}:
        return np.int64 if min(values) >= -(2**63) and max(values) < 2**63 else object
    if kinds == {int, float}:
        return float if all(type(value) is float or abs(value) <= 2**53 for value in values) else object
    return str if kinds == {str} and not any(value.endswith("\0") for value in values) else object


def ndarray(items: list[Any]) -> Any:
    try:
        array = np.array(items, dtype=object)
    except ValueError:
        raise Refused("its rows differ in length") from None
    values = array.ravel().tolist()
    kinds = set(map(type, values))
    if list in kinds:
        raise Refused("its rows differ in length")
    return array.astype(_dtype(values, kinds))


def _column(values: Any) -> Any:
    import pandas as pd

    if isinstance(values, np.ndarray):
        return values
    present = [value for value in values if value is not None]
    kinds = set(map(type, present))
    if kinds in ({str}, {datetime}, {timedelta}):
        return pd.Series(values)
    dtype = _dtype(present, kinds) if present else object
    if len(present) < len(values):
        dtype = {bool: "boolean", np.int64: "Int64", float: float}.get(dtype, object)
    return pd.Series(values, dtype=object if dtype is str else dtype)


def frame(size: int, names: list[Any], *columns: Any) -> Any:
    import pandas as pd

    return pd.DataFrame(dict(zip(names, map(_column, columns))), index=pd.RangeIndex(size), copy=False)
