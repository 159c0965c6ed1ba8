"""What polars needs beyond Arrow."""

from typing import Any

import polars as pl

from _pyconvert.model.own_classes import Cells
from _pyconvert.rules.arrow import streams, structs
from _pyconvert.rules.tables.gaps import mark_gaps
from _pyconvert.rules.tables.table import Table


def _column(series: Any) -> Cells:
    if series.dtype == pl.Object:  # Arrow would give the objects' addresses
        return Cells(lambda start, stop: mark_gaps(series[start:stop].to_list()), len(series))
    return streams.column(series)


def load(source: Any) -> Table | Cells:
    """A frame is exported a column at a time, since exporting the whole of it copies its chunks into one."""
    if isinstance(source, pl.Series):
        if source.dtype != pl.Struct:
            return _column(source)
        field, arrays = structs.export(source)
        return streams.whole(field, list(arrays))
    frame = source.collect() if isinstance(source, pl.LazyFrame) else source
    return Table(((series.name, _column(series)) for series in frame.get_columns()), frame.height)
