"""Finds one result for each item in what the function of a `@PyBatch` method returned."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from _pyconvert.model.names import find


def results(returned: Any, count: int) -> Any:
    """A list, an array or a table of `count` results; or why there is none; or None if their order is in doubt."""
    rows = _whole(returned, count)
    if rows is None:
        return f"it must be a list, an array or a frame with one result for each item, and not {_described(returned)}"
    size = rows.shape[0] if hasattr(rows, "shape") else len(rows)
    if size != count:
        more = isinstance(returned, Iterator) and size > count
        return f"it has {f'more than {count}' if more else size} result(s) for a batch of {count}"
    return rows if count == 1 or _is_in_order(rows) else None


def part(rows: Any, start: int, stop: int) -> Any:
    return rows.iloc[start:stop] if _is_a(rows, "pandas:DataFrame", "pandas:Series") else rows[start:stop]


def _whole(returned: Any, count: int) -> Any:
    """A tuple or a dict may as well hold columns, which would pass for results whenever there were as many."""
    if isinstance(returned, (str, bytes, bytearray, tuple, Mapping)):
        return None
    if _is_a(returned, "polars:LazyFrame"):
        return returned.collect()
    if _is_a(returned, "pyarrow:RecordBatchReader"):
        return returned.read_all()
    if hasattr(returned, "shape"):
        return returned if len(returned.shape) else None
    if hasattr(returned, "__arrow_c_array__") or _is_a(returned, "pyarrow:ChunkedArray"):
        return returned
    if isinstance(returned, Iterator):
        return list(islice(returned, count + 1))
    return list(returned) if isinstance(returned, Sequence) else None


def _is_in_order(rows: Any) -> bool:
    """The items went in under 0, 1, 2 and so on. Frames of one row each that were joined have 0 throughout."""
    if not _is_a(rows, "pandas:DataFrame", "pandas:Series"):
        return True
    index = rows.index
    if index.nlevels > 1 or index.name is not None or index.dtype.kind not in "iu":
        return False
    labels = index.tolist()
    return bool(labels == list(range(len(labels))) or labels == [0] * len(labels))


def _is_a(value: Any, *names: str) -> bool:
    return any(isinstance(cls := find(name), type) and isinstance(value, cls) for name in names)


def _described(value: Any) -> str:
    return "None" if value is None else "a single value" if hasattr(value, "shape") else f"a {type(value).__name__}"
