"""Tables of any shape: a DataFrame, a mapping of columns or a sequence of rows."""

import sys
from collections.abc import Callable, Mapping
from itertools import chain
from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.model.own_classes import ColumnRows, Row
from _pyconvert.rules.objects import as_dicts


def _is_frame(table: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(table, pandas.DataFrame)


def _fields(row: Any) -> Any:
    return row if isinstance(row, Mapping) else as_dicts([row])[0][0]


def _columns(table: Any) -> Any:
    if _is_frame(table):
        from _pyconvert.rules.pandas import named_columns

        return named_columns(table)
    return table if isinstance(table, Mapping) else None


def _labels(table: Any) -> list[Any]:
    columns = _columns(table)
    return list(columns if columns is not None else dict.fromkeys(chain.from_iterable(map(_fields, table))))


def _slicer(column: Any) -> Callable[[int, int], list[Any]]:
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(column, (pandas.Series, pandas.Index, pandas.api.extensions.ExtensionArray)):
        from _pyconvert.rules.pandas import Values

        read: Any = Values(column).chunk
        return read  # type: ignore[no-any-return]
    cells = list(column)
    return lambda start, stop: cells[start:stop]


def names(table: Any) -> list[str]:
    return [plain(str(label)) for label in _labels(table)]


def row_count(table: Any) -> int:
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
    return columns[label] if columns is not None else [_fields(row).get(label) for row in table]


def rows(table: Any) -> Any:
    if not isinstance(table, Mapping):
        return table if _is_frame(table) else [Row(row) if type(row) is dict else row for row in table]
    return ColumnRows(list(table), list(map(_slicer, table.values())), row_count(table))


def index_names(frame: Any) -> list[str | None]:
    return [None if name is None else plain(str(name)) for name in frame.index.names]
