"""The classes of our own that rules meet in place of a value."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any

_ROWS_PER_CHUNK = 8192


class Row(dict[Any, Any]):
    """A row of a table. Unlike any other dict, it stands for its values when it is taken as a sequence."""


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
        return map(self.__getitem__, range(self.size))


class Paged:
    """A source that cuts itself into chunks. Its size is known first, so the limit on elements does not apply."""

    # Whether its chunks are `Rows`, which must not be taken apart to be joined with a sibling's.
    by_column = False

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


class Wrapper:
    """The base of every wrapper. One that goes back to Java is its Java object again."""

    _token: Any
