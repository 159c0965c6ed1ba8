"""Tables of any shape: a DataFrame, a mapping of columns or a sequence of rows."""

import sys
from collections.abc import Callable, Mapping
from itertools import chain
from typing import Any

from .batches import Paged
from .columns import Row, Rows
from .fields import as_dicts
from .names import plain


class ColumnRows(Paged):
    """The rows of columns, each of which is a function from a start and a stop to the values between them."""

    by_column = True

    def __init__(self, names: list[Any], columns: list[Callable[[int, int], list[Any]]], size: int) -> None:
        self._names = names
        self._columns = columns
        self._size = size

    def __len__(self) -> int:
        return self._size

    def cells(self) -> int:
        return self._size * (1 + 2 * len(self._names))

    def chunk(self, start: int, stop: int) -> list[Any] | Rows:
        return Rows(self._names, [column(start, stop) for column in self._columns], stop - start)


def row_values(rows: Any) -> list[list[Any]]:
    if isinstance(rows, Rows) and rows.columns:
        return [list(zip(*rows.columns))]
    return [[tuple(row.values()) for row in rows]]


def _is_frame(table: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(table, pandas.DataFrame)


def _fields(row: Any) -> Any:
    return row if isinstance(row, Mapping) else as_dicts([row])[0][0]


def _columns(table: Any) -> Any:
    if _is_frame(table):
        from .frames import named_columns

        return named_columns(table)
    return table if isinstance(table, Mapping) else None


def _labels(table: Any) -> list[Any]:
    columns = _columns(table)
    return list(columns if columns is not None else dict.fromkeys(chain.from_iterable(map(_fields, table))))


def _slicer(column: Any) -> Callable[[int, int], list[Any]]:
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(column, (pandas.Series, pandas.Index, pandas.api.extensions.ExtensionArray)):
        from .frames import Values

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
