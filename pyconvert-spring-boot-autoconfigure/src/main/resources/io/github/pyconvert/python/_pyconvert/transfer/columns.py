"""Many values at once, as Java reads them.

A scalar (an exact None, bool, int, float, str or bytes) travels itself; any other value stays here, and only the
number of its class travels. A column is one of:

- `(size, class)`, when all the values are of one class that is not a scalar;
- a list, in which `(class,)` stands for each value that stays;
- `(size, pickle)`, with the pickle of such a list;
- `(size, tape, classes)`, from the C walker, as `TapeReader` describes it;
- `(size, bytes, class)`, for values that are all bools, ints or floats. They are little-endian and signed, and all of
  one width: a byte for bools, eight for floats, and one, two, four or eight for ints.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from gc import get_referents
from operator import countOf
from pickle import Pickler
from typing import Any, NoReturn

from _pyconvert.model.own_classes import Row, Rows
from _pyconvert.runtime import walker
from _pyconvert.runtime.classes import SCALARS, key_of

Encoded = tuple[int, int | bytes] | tuple[int, bytes, int | list[int]] | list[Any]

# Below this, setting a pickler up costs more than it saves.
_SMALL = 16
MOST_BYTES = 1 << 20
_TEXT = frozenset((str, bytes))
_NUMBERS = SCALARS - _TEXT
_PACKED: dict[type, Any] = {bool: "?", int: "q", float: "d"}


class Packed:
    """Bools, ints or floats that are still in a numpy array. An object is made only if something needs it."""

    def __init__(self, array: Any) -> None:
        self.array = array

    def __len__(self) -> int:
        return len(self.array)

    def __getitem__(self, index: int | slice) -> Any:
        return Packed(self.array[index]) if isinstance(index, slice) else self.array.item(index)

    def __iter__(self) -> Iterator[Any]:
        values: list[Any] = self.array.tolist()
        return iter(values)

    def encode(self) -> Encoded:
        cls = {"b": bool, "f": float}.get(self.array.dtype.kind, int)
        return len(self), self.array.astype("<" + _PACKED[cls], copy=False).tobytes(), key_of(cls)


class Ready:
    """Values that are already as Java reads them. A list of them is made only if something needs it."""

    def __init__(self, encoded: Encoded, make: Callable[[], list[Any]]) -> None:
        self._encoded = encoded
        self._make = make
        self._values: list[Any] | None = None

    def values(self) -> list[Any]:
        if self._values is None:
            self._values = self._make()
        return self._values

    def __len__(self) -> int:
        return self._encoded[0] if self._encoded else 0

    def __getitem__(self, index: int | slice) -> Any:
        return self.values()[index]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.values())

    def encode(self) -> Encoded:
        return self._encoded


class OneRow(list[Any]):
    """The parts of a single value, which by index stand for a column each."""

    __slots__ = ()

    def __getitem__(self, index: Any) -> Any:
        return [super().__getitem__(index)]


class NotPlain(Exception):
    pass


class TooLarge(Exception):
    pass


class _Sink:
    def __init__(self) -> None:
        self.parts: list[bytes] = []
        self.size = 0

    def write(self, part: bytes) -> None:
        self.size += len(part)
        if self.size > MOST_BYTES:
            raise TooLarge
        self.parts.append(part)


class _PlainPickler(Pickler):
    def reducer_override(self, obj: Any) -> NoReturn:
        raise NotPlain


def walked(column: tuple[int, bytes, Any, list[Any]]) -> Ready:
    """A column as the C walker gives it."""
    size, content, classes, others = column
    if type(classes) is not list:
        return Ready((size, content, key_of(classes)), lambda: list(memoryview(content).cast(_PACKED[classes])))
    if not content:
        return Ready((size, key_of(classes[0])) if size else [], lambda: others)
    return Ready((size, content, list(map(key_of, classes))), partial(walker.native.values, content, others))


def encode(values: list[Any] | Packed | Ready | Rows) -> Encoded:
    if not isinstance(values, list):
        return (len(values), key_of(Row)) if isinstance(values, Rows) else values.encode()
    size = len(values)
    if size <= _SMALL:
        return mark_each(values)
    if walker.native:
        return walked(*walker.native.column(values)).encode()
    first = type(values[0])
    if (type(first) is not type or first not in SCALARS) and countOf(map(type, values), first) == size:
        return size, key_of(first)
    with suppress(TooLarge, TypeError):  # a metaclass can make a class unhashable
        # If nothing here has parts, the pickler's own dispatch on exact classes is the only check needed.
        if type(first) is type and first in SCALARS and not get_referents(*values):
            with suppress(NotPlain):
                return size, pickle_plain(values)
        return size, pickle_plain(_mark(values))
    return mark_each(values)


def mark_each(values: list[Any]) -> list[Any]:
    """Also holds back text that is longer than its share of a reply. Java asks for that when it needs it."""
    longest = MOST_BYTES // (len(values) or 1)
    marked = []
    for value in values:
        cls = type(value)
        if type(cls) is type and (cls in _NUMBERS or (cls in _TEXT and len(value) <= longest)):
            marked.append(value)
        else:
            marked.append((key_of(cls),))
    return marked


def _mark(values: list[Any]) -> list[Any]:
    classes = list(map(type, values))
    marks = {cls: (key_of(cls),) for cls in set(classes) - SCALARS}
    return list(map(marks.get, classes, values))


def pickle_plain(values: list[Any]) -> bytes:
    """The pickle of scalars and built-in containers. Raises `NotPlain` or `TooLarge`."""
    sink = _Sink()
    pickler = _PlainPickler(sink, 4)
    pickler.fast = True
    pickler.dump(values)
    return b"".join(sink.parts)
