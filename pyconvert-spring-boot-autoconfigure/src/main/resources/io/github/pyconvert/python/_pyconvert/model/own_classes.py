"""The classes of our own that rules meet in place of a value."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, repeat
from typing import Any

_ROWS_PER_CHUNK = 8192

# Gives a column's values from a start to a stop: a list, or the `Ready` of `transfer.columns`.
Reader = Callable[[int, int], Any]


class Row(dict[Any, Any]):
    """A row of a table. Unlike any other dict, it stands for its values when it is taken as a sequence."""


class Deferred:
    """A run of a column that is read only if something needs it, so that an unwanted column costs nothing."""

    def __init__(self, read: Reader, start: int, stop: int) -> None:
        self._read = read
        self._span = range(start, stop)
        self._values: Any = None

    def values(self) -> Any:
        if self._values is None:
            self._values = self._read(self._span.start, self._span.stop) if self._span else []
        return self._values

    def __len__(self) -> int:
        return len(self._span)

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice) and self._values is None and index.step is None:
            span = self._span[index]
            return Deferred(self._read, span.start, span.stop)
        return self.values()[index]

    def __iter__(self) -> Iterator[Any]:
        items: Iterator[Any] = iter(self.values())
        return items


class Rows:
    """A run of rows, kept as columns. A `Row` is made only if something needs it."""

    def __init__(self, names: list[Any], columns: Sequence[Any], size: int) -> None:
        self.names = names
        self.columns = columns
        self.size = size

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: int | slice) -> Any:
        parts = [column[index] for column in self.columns]
        if isinstance(index, slice):
            return Rows(self.names, parts, len(range(self.size)[index]))
        return Row(zip(self.names, parts))

    def __iter__(self) -> Iterator[Any]:
        cells = zip(*self.columns) if self.columns else repeat((), self.size)
        return map(Row, map(zip, repeat(self.names), cells))


class Paged:
    """A source that cuts itself into chunks. Its size is known first, so the limit on elements does not apply."""

    # Whether its chunks are `Rows`, which must not be taken apart to be joined with a sibling's.
    by_column = False
    # Whether reading it runs none of the application's code, so that another thread may do that.
    is_harmless = False

    def __len__(self) -> int:
        raise NotImplementedError

    def cells(self) -> int:
        """How many values there are at all levels."""
        return len(self)

    def chunk(self, start: int, stop: int) -> list[Any] | Rows:
        raise NotImplementedError

    def chunks(self) -> Iterator[list[Any] | Rows]:
        size = len(self)
        step = _ROWS_PER_CHUNK
        return (self.chunk(start, min(start + step, size)) for start in range(0, size, step))

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(self.chunks())

    def __contains__(self, item: object) -> bool:
        """Makes it a Collection, so that small ones are read ahead together."""
        return any(item == each for each in self)


class Cells(Paged):
    """The values of one column."""

    def __init__(self, read: Reader, size: int) -> None:
        self._read = read
        self._size = size

    def __len__(self) -> int:
        return self._size

    def chunk(self, start: int, stop: int) -> Any:
        return self._read(start, stop)


class ColumnRows(Paged):
    """The rows of columns."""

    by_column = True

    def __init__(self, names: list[Any], columns: list[Reader], size: int) -> None:
        self._names = names
        self._columns = columns
        self._size = size

    def __len__(self) -> int:
        return self._size

    def cells(self) -> int:
        return self._size * (1 + 2 * len(self._names))

    def chunk(self, start: int, stop: int) -> list[Any] | Rows:
        return Rows(self._names, [Deferred(column, start, stop) for column in self._columns], stop - start)


class Wrapper:
    """The base of every wrapper. One that goes back to Java is its Java object again."""

    _token: Any
