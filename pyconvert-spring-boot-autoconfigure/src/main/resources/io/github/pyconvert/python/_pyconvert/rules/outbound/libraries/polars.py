"""Frames and series of polars."""

from typing import Any

import polars as pl

from _pyconvert.rules.outbound.column_types import DECIMAL_DIGITS, regular, settle_parts
from _pyconvert.runtime.failures import Refused

_DTYPES = {
    **dict.fromkeys(("bool", "bool?"), pl.Boolean),
    **dict.fromkeys(("int64", "int64?"), pl.Int64),
    **dict.fromkeys(("date", "midnight"), pl.Date),
    "int8": pl.Int8,
    "int16": pl.Int16,
    "int32": pl.Int32,
    "float32": pl.Float32,
    "float64": pl.Float64,
    "": pl.Null,
    "text": pl.String,
    "bytes": pl.Binary,
    "time": pl.Time,
    "datetime": pl.Datetime("us"),
    "duration": pl.Duration("us"),
}


def _dtype(kind: Any, zones: bool = False) -> Any:
    """None if polars has none. It has only named zones, and without `zones` every time is in UTC."""
    if isinstance(kind, str):
        return _DTYPES.get(kind)
    if kind[0] == "decimal":
        return pl.Decimal(DECIMAL_DIGITS, kind[1])
    if kind[0] == "zoned":
        return pl.Datetime("us", getattr(kind[1], "key", "UTC") if zones else "UTC")
    parts = [_dtype(part, zones) for part in (kind[1:] if kind[0] == "list" else kind[2])]
    if any(part is None for part in parts):
        return None
    return pl.List(parts[0]) if kind[0] == "list" else pl.Struct(dict(zip(kind[1], parts)))


def column(declared: Any, values: list[Any]) -> Any:
    kind = settle_parts(declared, values)
    dtype, zoned = _dtype(kind), _dtype(kind, zones=True)
    if kind == "uuid":
        values, dtype = [value and str(value) for value in values], pl.String
    elif dtype is None:
        dtype = pl.Object
    elif not isinstance(kind, str):
        values = [regular(kind, value) for value in values]
    try:
        built = pl.Series(values=values, dtype=dtype)
    except (TypeError, ValueError, OverflowError, RuntimeError, pl.exceptions.PolarsError) as error:
        raise Refused(f"polars does not take its values ({type(error).__name__})") from None
    if built.null_count() > sum(value is None for value in values):
        raise Refused(f"a value does not fit {built.dtype}")
    return built if zoned is None or zoned == dtype else built.cast(zoned)


def frame(name: str, _: int, columns: dict[Any, Any]) -> Any:
    if not all(isinstance(label, str) for label in columns):
        raise Refused("polars needs text for the names of columns")
    built = pl.DataFrame(columns)
    return built.lazy() if name == "LazyFrame" else built


def series(_: str, values: Any, labels: list[Any] | None) -> Any:
    if labels is not None:
        raise Refused("a polars Series has no labels for the keys of a map")
    return values
