"""Arrow's batches as a table or a column."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate, chain
from typing import Any

from _pyconvert.model.own_classes import Cells, ColumnRows, Paged, Reader, Rows
from _pyconvert.rules.arrow import layouts, scalars, structs
from _pyconvert.rules.arrow.structs import Array, Field
from _pyconvert.rules.tables.table import Table


def _joined(arrays: list[Array], read: Callable[[Array, int, int], Any]) -> Cells:
    """One column from a part of each batch."""
    bounds = list(accumulate((array.length for array in arrays), initial=0))

    def chunk(start: int, stop: int) -> Any:
        pieces = []
        while start < stop:
            n = bisect_right(bounds, start) - 1
            end = min(stop, bounds[n + 1])
            pieces.append(read(arrays[n], start - bounds[n], end - bounds[n]))
            start = end
        return pieces[0] if len(pieces) == 1 else list(chain.from_iterable(pieces))

    return Cells(chunk, bounds[-1])


def _blanked(items: Any, gaps: list[int]) -> Any:
    return layouts.with_gaps(list(items), gaps) if gaps else items


def _field_cells(position: int, batch: Array, start: int, stop: int) -> Any:
    cells = layouts.cells(batch.children[position], batch.offset + start, batch.offset + stop)
    return _blanked(cells, layouts.gaps(batch, start, stop))


def _presence(batch: Array, start: int, stop: int) -> list[Any]:
    return layouts.with_gaps([True] * (stop - start), layouts.gaps(batch, start, stop))


class _RowsWithGaps(ColumnRows):
    """A column of structs is a table in which a whole row may be null."""

    def __init__(self, names: list[Any], columns: list[Reader], presence: Cells) -> None:
        super().__init__(names, columns, len(presence))
        self._presence = presence

    def chunk(self, start: int, stop: int) -> list[Any] | Rows:
        return [present and row for present, row in zip(self._presence.chunk(start, stop), super().chunk(start, stop))]


class _Batches(Table):
    def __init__(self, field: Field, batches: list[Array]) -> None:
        columns = [(child.name, _joined(batches, partial(_field_cells, n))) for n, child in enumerate(field.children)]
        super().__init__(columns, sum(batch.length for batch in batches))
        self._batches = batches

    def rows(self, columns: dict[Any, Any]) -> Paged:
        if not any(batch.may_have_nulls for batch in self._batches):
            return super().rows(columns)
        return _RowsWithGaps(list(columns), list(map(self.reader, columns.values())), _joined(self._batches, _presence))


class _Flow(Paged):
    """Goes through batches that have not come yet. It is only for lazy targets, which ask for no size."""

    def __init__(self, arrays: Iterator[Array], read: Callable[[Array], Paged]) -> None:
        self._arrays = arrays
        self._read = read

    def __bool__(self) -> bool:
        return True

    def chunks(self) -> Iterator[list[Any] | Rows]:
        return (chunk for array in self._arrays for chunk in self._read(array).chunks())

    def close(self) -> None:
        getattr(self._arrays, "close", lambda: None)()


class _FlowingTable(Table):
    """A table of unknown size, whose columns are only their names."""

    def __init__(self, field: Field, batches: Iterator[Array]) -> None:
        super().__init__(((child.name, child.name) for child in field.children), -1)
        self._field = field
        self._batches = batches

    def rows(self, columns: dict[Any, Any]) -> Paged:
        def read(batch: Array) -> Paged:
            table = _Batches(self._field, [batch])
            return table.rows({name: table.columns[label] for name, label in columns.items()})

        return _Flow(self._batches, read)


def _is_table(field: Field) -> bool:
    return field.format == "+s" and scalars.extension(field.metadata) is None


def column(source: Any) -> Cells:
    return _joined(list(structs.export(source)[1]), layouts.cells)


def texts(source: Any, gap: Any) -> Cells:
    return _joined(list(structs.export(source)[1]), partial(layouts.texts, gap=gap))


def whole(field: Field, arrays: list[Array]) -> Table | Cells:
    return _Batches(field, arrays) if _is_table(field) else _joined(arrays, layouts.cells)


def flowing(field: Field, arrays: Iterator[Array]) -> Table | Paged:
    if _is_table(field):
        return _FlowingTable(field, arrays)
    return _Flow(arrays, lambda array: _joined([array], layouts.cells))
