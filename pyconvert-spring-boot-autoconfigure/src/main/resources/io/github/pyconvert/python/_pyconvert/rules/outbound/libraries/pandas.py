"""Frames and series of pandas."""

from typing import Any

import pandas as pd

from _pyconvert.rules.outbound.column_types import in_utc, settle

_DTYPES = {
    **{name: name for name in ("bool", "int64", "float32", "float64")},
    "bool?": "boolean",
    "int64?": "Int64",
    "text": pd.Series([""]).dtype,  # `str` from pandas 3 on, and `object` before
    "midnight": "datetime64[us]",
    "datetime": "datetime64[us]",
    "duration": "timedelta64[us]",
}


def column(declared: Any, values: list[Any]) -> Any:
    kind = settle(declared, values)
    if kind in ("instant", "zoned"):
        moments, zone = in_utc(values)
        return pd.Series(moments, dtype="datetime64[us, UTC]").dt.tz_convert(zone)
    if kind == "complex" and None not in values:
        return pd.Series(values, dtype=complex)
    return pd.Series(values, dtype=_DTYPES.get(kind, object))


def frame(_: str, size: int, columns: dict[Any, Any]) -> Any:
    return pd.DataFrame(columns, index=pd.RangeIndex(size), copy=False)


def series(_: str, values: Any, labels: list[Any] | None) -> Any:
    built = pd.Series(values, copy=False)
    return built if labels is None else built.set_axis(pd.Index(labels))
