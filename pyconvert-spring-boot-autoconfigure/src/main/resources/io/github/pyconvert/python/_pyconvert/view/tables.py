"""Tables of any shape: a DataFrame, a `Table`, a mapping of columns or a sequence of rows."""

import sys
from collections.abc import Mapping
from itertools import chain
from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.model.own_classes import Cells, Row
from _pyconvert.rules.objects.parts import as_dicts
from _pyconvert.rules.tables.table import Table


def _is_frame(table: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(table, pandas.DataFrame)


def _fields(row: Any) -> Any:
    return row if isinstance(row, Mapping) else as_dicts([row])[0][0]


def _columns(table: Any) -> Any:
    if _is_frame(table):
        from _pyconvert.rules.pandas import Frame

        return Frame(table).named()
    return table.columns if isinstance(table, Table) else table if isinstance(table, Mapping) else None


def _labels(table: Any) -> list[Any]:
    columns = _columns(table)
    return list(columns if columns is not None else dict.fromkeys(chain.from_iterable(map(_fields, table))))


def _cells(column: Any) -> Cells:
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(column, (pandas.Series, pandas.Index, pandas.api.extensions.ExtensionArray)):
        from _pyconvert.rules.pandas import cells

        return cells(column)
    if hasattr(type(column), "__arrow_c_stream__") or hasattr(type(column), "__arrow_c_array__"):
        from _pyconvert.rules.arrow import streams

        return streams.column(column)
    items = list(column)
    return Cells(lambda start, stop: items[start:stop], len(items))


def names(table: Any) -> list[str]:
    return [plain(str(label)) for label in _labels(table)]


def row_count(table: Any) -> int:
    if isinstance(table, Table):
        return table.size
    if not isinstance(table, Mapping):
        return len(table)
    if any(isinstance(column, str) for column in table.values()):
        raise TypeError("a str is not a column")
    sizes = set(map(len, table.values()))
    if len(sizes) > 1:
        raise ValueError(f"the columns have different lengths: {sorted(sizes)}")
    return sizes.pop() if sizes else 0


def column(table: Any, position: int) -> Any:
    label, columns = _labels(table)[position], _columns(table)
    if columns is None:
        return [_fields(row).get(label) for row in table]
    return columns[label]


def rows(table: Any) -> Any:
    if isinstance(table, Mapping):
        size = row_count(table)
        return Table(((label, _cells(column)) for label, column in table.items()), size)
    if _is_frame(table) or isinstance(table, Table):
        return table
    return [Row(row) if type(row) is dict else row for row in table]


def index_names(frame: Any) -> list[str | None]:
    return [None if name is None else plain(str(name)) for name in frame.index.names]
