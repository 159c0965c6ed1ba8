"""What polars needs beyond Arrow."""

from bisect import bisect_left
from typing import Any

import polars as pl

from _pyconvert.model.own_classes import Cells
from _pyconvert.rules.arrow import layouts, streams, structs
from _pyconvert.rules.tables.gaps import mark_gaps
from _pyconvert.rules.tables.table import Table
from _pyconvert.transfer.columns import MOST_BYTES, Ready

_ROWS_PER_BLOCK = 1 << 16
_LARGEST_BLOCK = 16 * MOST_BYTES
# Below this, asking polars costs more than it saves.
_FEWEST_ROWS = 512


class _Texts:
    """polars' strings may lie anywhere, as after a sort. It lines a block of them up far faster than Python can."""

    def __init__(self, series: Any) -> None:
        self._series = series.clone()
        self._views = streams.column(series)
        self._last: tuple[int, Any] = (-1, None)

    def _block(self, number: int) -> Any:
        """The bounds, the text and the gaps, unless the copy would be large or the views hold all the text."""
        part = self._series.slice(number * _ROWS_PER_BLOCK, _ROWS_PER_BLOCK)
        lengths = part.str.len_bytes()
        if (lengths.max() or 0) <= layouts.LONGEST_INLINE:
            return None, None, None
        ends = lengths.fill_null(0).cast(pl.Int64).cum_sum()
        if ends[-1] > _LARGEST_BLOCK:
            return None, None, None
        bounds = bytes(8) + b"".join(array.slots(1, 8, 0, array.length) for array in structs.export(ends)[1])
        gaps = part.is_null().arg_true().to_list() if part.null_count() else []
        return memoryview(bounds).cast("q"), part.str.join("").cast(pl.Binary).item(), gaps

    def read(self, start: int, stop: int) -> Any:
        number, first = divmod(start, _ROWS_PER_BLOCK)
        end = first + stop - start
        if stop - start < _FEWEST_ROWS or end > _ROWS_PER_BLOCK:
            return self._views.chunk(start, stop)
        last = self._last
        if last[0] != number:
            last = self._last = number, self._block(number)
        bounds, text, gaps = last[1]
        if text is None or bounds[end] - bounds[first] > MOST_BYTES:
            return self._views.chunk(start, stop)
        missing = [gap - first for gap in gaps[bisect_left(gaps, first) : bisect_left(gaps, end)]]
        encoded = stop - start, bounds[first : end + 1].tobytes(), 8, text[bounds[first] : bounds[end]], missing
        return Ready(encoded, lambda: list(self._views.chunk(start, stop)))


def _column(series: Any) -> Cells:
    if series.dtype == pl.Object:  # Arrow would give the objects' addresses
        return Cells(lambda start, stop: mark_gaps(series[start:stop].to_list()), len(series))
    return Cells(_Texts(series).read, len(series)) if series.dtype == pl.String else streams.column(series)


def load(source: Any) -> Table | Cells:
    """A frame is exported a column at a time, since exporting the whole of it copies its chunks into one."""
    if isinstance(source, pl.Series):
        if source.dtype != pl.Struct:
            return _column(source)
        field, arrays = structs.export(source)
        return streams.whole(field, list(arrays))
    frame = source.collect() if isinstance(source, pl.LazyFrame) else source
    return Table(((series.name, _column(series)) for series in frame.get_columns()), frame.height)
