"""Readers for whatever exports Arrow data."""

import sys
from contextlib import suppress
from importlib.util import find_spec
from typing import Any
from weakref import WeakKeyDictionary

from _pyconvert.readers import Columns
from _pyconvert.rules.arrays.describe import is_plain_column
from _pyconvert.rules.arrow import streams, structs
from _pyconvert.runtime.classes import ABSENT
from _pyconvert.runtime.failures import Refused

# What came of reading each reader to its end. Rules may ask again, and must not then find it empty.
_drained: "WeakKeyDictionary[Any, Any]" = WeakKeyDictionary()

_LEAST_BYTES_PER_CELL = 4


def _is_reader(source: Any) -> bool:
    """Whether it gives its batches once, as they come."""
    return not hasattr(type(source), "__len__") and not hasattr(type(source), "__arrow_c_array__")


def _drain(source: Any, room: int) -> Any:
    field, arrays = structs.export(source)
    batches = []
    for array in arrays:
        batches.append(array)
        if _is_reader(source):  # it may never end
            room -= max(1, array.length) * max(1, len(field.children)) * _LEAST_BYTES_PER_CELL
            if room < 0:
                raise Refused("the copy would not fit into the Java heap")
    return streams.whole(field, batches)


def _load(source: Any, lazily: bool, room: int) -> Any:
    polars = sys.modules.get("polars")
    if polars and isinstance(source, (polars.DataFrame, polars.LazyFrame, polars.Series)):
        from _pyconvert.rules.arrow.polars import load

        return load(source)
    if not _is_reader(source):
        return _drain(source, room)
    known = None
    with suppress(TypeError):  # it may take no weak reference
        known = _drained.get(source)
    if isinstance(known, str):
        raise Refused(known)
    if known is not None:
        return known
    if lazily:
        return streams.flowing(*structs.export(source))
    known = "reading it was cut short"
    try:
        known = _drain(source, room)
        return known
    except Exception as error:
        known = f"reading it failed: {error}"
        raise
    finally:
        if hasattr(type(source), "__next__") or hasattr(type(source), "read_next_batch"):
            with suppress(TypeError):
                _drained[source] = known


def contents(sources: list[Any], lazily: bool, untyped: bool, room: int) -> Columns:
    """A table or a column for each. `room` is the size of the Java heap.

    With no type to go by, pyarrow's plain numbers are left to the rules for arrays, which keep their width.
    """

    def is_array(source: Any) -> bool:
        return type(source).__module__ == "pyarrow.lib" and is_plain_column(source) and bool(find_spec("numpy"))

    return [[ABSENT if untyped and is_array(source) else _load(source, lazily, room) for source in sources]]


def scalars(values: list[Any]) -> Columns:
    repeat = sys.modules["pyarrow"].repeat
    return [[streams.column(repeat(value, 1)).chunk(0, 1)[0] if value.is_valid else None for value in values]]
