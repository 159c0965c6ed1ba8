"""Readers for pandas. Frames are read a column at a time, and no row is made unless a rule asks for one."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from _pyconvert.model.own_classes import ColumnRows, Paged, Rows
from _pyconvert.readers import Columns
from _pyconvert.rules.arrays.describe import describe
from _pyconvert.runtime.classes import ABSENT
from _pyconvert.runtime.failures import Refused
from _pyconvert.transfer.columns import Packed


class NaN(float):
    """A NaN in a column, where it means that the value is missing."""


_GAP = NaN("nan")


def _mark_gaps(cells: list[Any]) -> list[Any]:
    if any(issubclass(cls, (float, np.floating)) for cls in set(map(type, cells))):
        return [_GAP if isinstance(cell, (float, np.floating)) and cell != cell else cell for cell in cells]
    return cells


def _numpy_cells(values: Any) -> Any:
    code = values.dtype.str[1:]
    if code in ("b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4") or (code == "f8" and not np.isnan(values).any()):
        return Packed(values)
    if values.dtype.kind != "f":
        return _mark_gaps(values.tolist()) if values.dtype.kind == "O" else list(values.tolist())
    # A narrow float stays one, so that its shortest decimal form is not that of a double.
    cells: list[Any] = values.tolist() if values.dtype.itemsize == 8 else list(values)
    for position in np.flatnonzero(np.isnan(values)).tolist():
        cells[position] = _GAP
    return cells


def _strings(values: Any, gap: Any) -> list[Any]:
    cells: list[Any] = np.asarray(values, dtype=object).tolist()
    for position in np.flatnonzero(values.isna()).tolist():
        cells[position] = gap
    return cells


def _plain_array(column: Any) -> Any:
    """The ndarray behind a column, if its items are the column's values."""
    plain = isinstance(column.dtype, np.dtype) and column.dtype.kind not in "mM"
    return column.to_numpy() if plain else None


def _cell_reader(column: Any) -> Callable[[int, int], list[Any]]:
    if isinstance(column, pd.MultiIndex):
        levels = [_cell_reader(column.get_level_values(level)) for level in range(column.nlevels)]
        return lambda start, stop: list(zip(*(level(start, stop) for level in levels)))
    plain = _plain_array(column)
    if plain is not None:
        return lambda start, stop: _numpy_cells(plain[start:stop])
    values = getattr(column, "array", column)
    if isinstance(values, pd.Categorical):
        labels = [*_cell_reader(values.categories)(0, len(values.categories)), _GAP]  # the code for missing is -1
        return lambda start, stop: list(map(labels.__getitem__, values.codes[start:stop].tolist()))
    if isinstance(values.dtype, pd.StringDtype):
        gap = pd.NA if values.dtype.na_value is pd.NA else _GAP
        return lambda start, stop: _strings(values[start:stop], gap)
    narrow = getattr(values.dtype, "numpy_dtype", None)
    if narrow is not None and narrow in (np.float16, np.float32):
        return lambda start, stop: _mark_gaps(
            [narrow.type(cell) if type(cell) is float else cell for cell in values[start:stop].tolist()]
        )
    return lambda start, stop: _mark_gaps(values[start:stop].tolist())


class Values(Paged):
    """The values of a Series, Index or ExtensionArray."""

    def __init__(self, column: Any) -> None:
        self._size = len(column)
        self._read = _cell_reader(column)

    def __len__(self) -> int:
        return self._size

    def chunk(self, start: int, stop: int) -> list[Any] | Rows:
        return self._read(start, stop)


def named_columns(frame: Any) -> dict[Any, Any]:
    """The named levels of the index, then the columns."""
    labels = frame.columns.tolist()
    if not frame.columns.is_unique:
        raise Refused("two of its columns have the same name")
    columns = {label: column for label, (_, column) in zip(labels, frame.items())}
    levels: dict[Any, Any] = {}
    for position, name in enumerate(frame.index.names):
        if name is not None:
            level = frame.index.get_level_values(position)
            twin = columns.get(name, levels.get(name))
            if twin is None:
                levels[name] = level
            elif not level.equals(pd.Index(twin)):
                raise Refused("its index has the name of a column, but other values")
    return levels | columns


def _rows(frame: Any) -> ColumnRows:
    columns = named_columns(frame)
    return ColumnRows(list(columns), [_cell_reader(column) for column in columns.values()], len(frame))


def values(columns: list[Any]) -> Columns:
    return [list(map(Values, columns))]


def rows(frames: list[Any]) -> Columns:
    return [list(map(_rows, frames))]


def columns(frames: list[Any]) -> Columns:
    return [list(map(named_columns, frames))]


def labelled(series: list[Any]) -> Columns:
    def one(column: Any) -> dict[Any, Any]:
        if not column.index.is_unique:
            raise Refused("two of its labels are the same")
        return dict(zip(Values(column.index), Values(column)))

    return [list(map(one, series))]


def numeric(columns: list[Any]) -> Columns:
    """`describe` for columns of plain numbers. The sample item is of the class that `Values` would give."""

    def one(column: Any) -> list[Any]:
        plain = _plain_array(column)
        if plain is None or plain.dtype.kind not in "biuf":
            return [ABSENT] * 7
        narrow = plain.dtype.kind == "f" and plain.dtype.itemsize != 8
        if narrow and np.isnan(plain).any():  # its gaps are of another class than its items
            return [ABSENT] * 7
        return [parts[0] for parts in describe([plain], not narrow)]

    return list(map(list, zip(*map(one, columns))))
