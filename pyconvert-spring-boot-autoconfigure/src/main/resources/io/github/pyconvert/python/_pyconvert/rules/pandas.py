"""Readers for pandas. Frames are read a column at a time, and no row is made unless a rule asks for one."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from _pyconvert.model.own_classes import Cells, Reader
from _pyconvert.readers import Columns
from _pyconvert.rules.arrays.describe import describe
from _pyconvert.rules.tables import labels
from _pyconvert.rules.tables.gaps import GAP, mark_gaps
from _pyconvert.rules.tables.table import Table, Wanted
from _pyconvert.runtime import walker
from _pyconvert.runtime.classes import ABSENT
from _pyconvert.runtime.failures import Refused
from _pyconvert.transfer.columns import numbers

# How many of year, month and day a period of each frequency is.
_CALENDAR_PARTS = {"Y-DEC": 1, "A-DEC": 1, "M": 2, "D": 3, "B": 3}
# Fewer strings are made sooner than Arrow's structs are.
_WORTH_EXPORTING = 1024
# Any other dtype, even one of Arrow's, may have the application's code behind its values.
_OWN_DTYPES = (pd.StringDtype, pd.CategoricalDtype, pd.BooleanDtype, pd.Int64Dtype, pd.Float64Dtype)


def _numpy_cells(values: Any) -> Any:
    code = values.dtype.str[1:]
    if code in ("b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4") or (code == "f8" and not np.isnan(values).any()):
        cls = {"b": bool, "f": float}.get(code[0], int)
        # Any byte but 0 may stand for True.
        memory = (
            values.view("u1") != 0 if cls is bool else np.ascontiguousarray(values, "<f8" if cls is float else "<i8")
        )
        return numbers(cls, len(values), memory, values.tolist)
    if values.dtype.kind != "f":
        return mark_gaps(values.tolist()) if values.dtype.kind == "O" else list(values.tolist())
    # A narrow float stays one, so that its shortest decimal form is not that of a double.
    cells: list[Any] = values.tolist() if values.dtype.itemsize == 8 else list(values)
    for position in np.flatnonzero(np.isnan(values)).tolist():
        cells[position] = GAP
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


def _cell_reader(column: Any) -> Reader:
    if isinstance(column, pd.MultiIndex):
        levels = [_cell_reader(column.get_level_values(level)) for level in range(column.nlevels)]
        return lambda start, stop: list(zip(*(level(start, stop) for level in levels)))
    plain = _plain_array(column)
    if plain is not None:
        return lambda start, stop: _numpy_cells(plain[start:stop])
    values = getattr(column, "array", column)
    if isinstance(values, pd.Categorical):
        labels = [*_cell_reader(values.categories)(0, len(values.categories)), GAP]  # the code for missing is -1
        return lambda start, stop: list(map(labels.__getitem__, values.codes[start:stop].tolist()))
    if isinstance(values.dtype, pd.StringDtype):
        gap = pd.NA if values.dtype.na_value is pd.NA else GAP
        if walker.native and len(values) >= _WORTH_EXPORTING and values.dtype.storage.startswith("pyarrow"):
            from _pyconvert.rules.arrow import streams

            chunks = values.__arrow_array__()
            if hasattr(chunks, "__arrow_c_stream__"):  # since pyarrow 16
                return streams.texts(chunks, gap).chunk
        return lambda start, stop: _strings(values[start:stop], gap)
    if str(values.dtype) == "time64[ns][pyarrow]":  # pandas would drop the nanoseconds
        from _pyconvert.rules.arrow import streams

        return streams.column(values.__arrow_array__()).chunk
    narrow = getattr(values.dtype, "numpy_dtype", None)
    if narrow is not None and narrow in (np.float16, np.float32):
        return lambda start, stop: mark_gaps(
            [narrow.type(cell) if type(cell) is float else cell for cell in values[start:stop].tolist()]
        )
    return lambda start, stop: mark_gaps(values[start:stop].tolist())


def cells(column: Any) -> Cells:
    """The values of a Series, Index or ExtensionArray."""
    return Cells(_cell_reader(column), len(column))


def _is_labelled(index: Any) -> bool:
    """Unnamed whole numbers are only positions."""
    return index.nlevels > 1 or index.name is not None or (index.dtype.kind not in "iu" and len(index) > 0)


def _levels(index: Any) -> list[Any]:
    return [index.get_level_values(level) for level in range(index.nlevels)] if index.nlevels > 1 else [index]


class Frame(Table):
    def __init__(self, frame: Any) -> None:
        super().__init__(zip(frame.columns.tolist(), (column for _, column in frame.items())), len(frame))
        self._index = frame.index
        self.labelled = _is_labelled(frame.index)

    @cached_property
    def _by_level(self) -> list[tuple[Any, Any]]:
        return list(zip(self._index.names, _levels(self._index)))

    def reader(self, column: Any) -> Reader:
        return _cell_reader(column)

    def is_harmless(self, column: Any) -> bool:
        return column.dtype.kind != "O" if isinstance(column.dtype, np.dtype) else type(column.dtype) in _OWN_DTYPES

    def unlabelled(self, column: Any) -> Any:
        return column.reset_index(drop=True) if isinstance(column, pd.Series) else column

    def keys(self) -> list[Iterable[Any]]:
        return [cells(level) for _, level in self._by_level]

    def named(self) -> dict[Any, Any]:
        levels: dict[Any, Any] = {}
        for name, level in self._by_level:
            if name is not None:
                twin = self.columns.get(name, levels.get(name))
                if twin is None:
                    levels[name] = level
                elif not level.equals(pd.Index(twin)):
                    raise Refused("its index has the name of a column, but other values")
        return levels | self.columns

    def unnamed(self) -> dict[str, Any]:
        return self._made_up() if self.labelled else {}

    def _made_up(self) -> dict[str, Any]:
        """The names are those that `reset_index` gives."""
        alone = len(self._by_level) == 1 and "index" not in self.columns
        levels = {
            "index" if alone else f"level_{n}": each for n, (name, each) in enumerate(self._by_level) if name is None
        }
        return {name: level for name, level in levels.items() if name not in self.columns}


class _SeriesRows(Frame):
    """A Series as a row for each label. If only one of its parts has no name, the one component left over takes it."""

    def __init__(self, series: Any) -> None:
        self._nameless = ["value"] if series.name is None else []
        super().__init__(series.to_frame("value" if series.name is None else series.name))

    def unnamed(self) -> dict[str, Any]:
        return self._made_up()

    def match(self, groups: labels.Groups) -> dict[str, Any]:
        found = super().match(groups)
        nameless = [*self._nameless, *(self.unnamed() if self.labelled else ())]
        spare = [label for label in nameless if label not in found.values()]
        left = [group[0] for group in groups if found.keys().isdisjoint(group)]
        return found | dict(zip(left, spare)) if len(left) == len(spare) == 1 else found


def values(columns: list[Any]) -> Columns:
    return [list(map(cells, columns))]


def tables(frames: list[Any]) -> Columns:
    return [list(map(Frame, frames))]


def series_rows(series: list[Any], asked: list[Any]) -> Columns:
    """A table, if the target needs both labels and values, and the values are too simple to be rows. Then one value."""
    wanted = Wanted(*asked)

    def one(column: Any) -> tuple[Any, Any]:
        sample = next((cell for cell in cells(column.dropna().iloc[:1])), ABSENT)
        simple = pd.api.types.is_scalar(sample) if sample is not ABSENT else column.dtype != object
        if not simple:
            return ABSENT, ABSENT
        table = _SeriesRows(column)
        if wanted.form == "fields":
            are_values = {label in table.columns for label in table.match(wanted.groups).values()}
            suits = are_values == {True, False}
        else:
            suits = table.labelled
        return table if suits else ABSENT, sample

    return list(map(list, zip(*map(one, series))))


def labelled(series: list[Any], asked: list[Any], depth: int) -> Columns:
    wanted = Wanted(*asked)

    def one(column: Any) -> dict[Any, Any]:
        # Values that may be maps themselves are what a map inside the map is for.
        nesting = depth if all(map(pd.api.types.is_scalar, column.dropna().iloc[:1])) else 0
        found = labels.keyed(list(map(cells, _levels(column.index))), cells(column), nesting)
        if wanted.groups:
            return labels.renamed(found, labels.match(found, wanted.groups), wanted.strict)
        return labels.as_text(found) if wanted.text_keys else found

    return [list(map(one, series))]


def have_labels(series: list[Any]) -> Columns:
    return [[_is_labelled(each.index) for each in series]]


def numeric(columns: list[Any]) -> Columns:
    """`describe` for columns of plain numbers, and then a gap if there may be any.

    The sample item and the gap are of the classes that `cells` would give.
    """

    def one(column: Any) -> list[Any]:
        plain = _plain_array(column)
        if plain is None or plain.dtype.kind not in "biuf":
            return [ABSENT] * 9
        floating = plain.dtype.kind == "f"
        described = describe([plain], not floating or plain.dtype.itemsize == 8)
        return [*(parts[0] for parts in described), GAP if floating else ABSENT]

    return list(map(list, zip(*map(one, columns))))


def periods(values: list[Any]) -> Columns:
    """How many of the year, month and day each is exactly, or 0, and then those three."""
    fields = [[getattr(period, name) for period in values] for name in ("year", "month", "day")]
    return [[_CALENDAR_PARTS.get(period.freqstr, 0) for period in values], *fields]


def texts(values: list[Any]) -> Columns:
    return [list(map(labels.text, values))]
