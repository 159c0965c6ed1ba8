"""Tables and arrays of pyarrow."""

from typing import Any

import pyarrow as pa

from _pyconvert.rules.outbound.column_types import DECIMAL_DIGITS, regular, settle_parts
from _pyconvert.runtime.failures import Refused

_TYPES = {
    **{name: pa.type_for_alias(name) for name in ("bool", "int8", "int16", "int32", "int64", "float32", "float64")},
    **dict.fromkeys(("date", "midnight"), pa.date32()),
    "bool?": pa.bool_(),
    "int64?": pa.int64(),
    "": pa.null(),
    "text": pa.string(),
    "bytes": pa.binary(),
    "time": pa.time64("us"),
    "datetime": pa.timestamp("us"),
    "duration": pa.duration("us"),
}


def _type(kind: Any) -> Any:
    """None if pyarrow has none."""
    if isinstance(kind, str):
        return _TYPES.get(kind)
    if kind[0] == "decimal":
        return pa.decimal128(DECIMAL_DIGITS, kind[1])
    if kind[0] == "zoned":
        offset = kind[1].utcoffset(None)
        return pa.timestamp("us", "UTC" if offset and offset.seconds % 60 else kind[1])  # Arrow's are whole minutes
    parts = list(map(_type, kind[1:] if kind[0] == "list" else kind[2]))
    if any(part is None for part in parts):
        return None
    return pa.list_(parts[0]) if kind[0] == "list" else pa.struct(zip(kind[1], parts))


def column(declared: Any, values: list[Any]) -> Any:
    kind = settle_parts(declared, values)
    wanted = _type(kind)
    if kind == "uuid":
        values, wanted = [value and str(value) for value in values], pa.string()
    elif wanted is None:
        raise Refused("its values are not of one type that Arrow has")
    elif not isinstance(kind, str):
        values = [regular(kind, value) for value in values]
    try:
        return pa.array(values, wanted)
    except (pa.ArrowException, ValueError, OverflowError) as error:
        raise Refused(f"pyarrow does not take its values ({type(error).__name__})") from None


def frame(name: str, _: int, columns: dict[Any, Any]) -> Any:
    if not all(isinstance(label, str) for label in columns):
        raise Refused("Arrow needs text for the names of columns")
    if name == "RecordBatch":
        return pa.record_batch(columns)
    return pa.table(columns) if name == "Table" else pa.table(columns).to_reader()


def series(name: str, values: Any, labels: list[Any] | None) -> Any:
    if labels is not None:
        raise Refused("an Arrow array has no labels for the keys of a map")
    return pa.chunked_array([values]) if name == "ChunkedArray" and isinstance(values, pa.Array) else values
