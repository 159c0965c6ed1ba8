"""Many values at once, as Java reads them.

A scalar (an exact None, bool, int, float, str or bytes) travels itself; any other value stays here, and only the
number of its class travels. A column is one of:

- `(size, class)`, when all the values are of one class that is not a scalar;
- a list, in which `(class,)` stands for each value that stays;
- `(size, pickle)`, with the pickle of such a list;
- `(size, tape, classes)`, from the C walker, as `TapeReader` describes it;
- `(size, bytes, class)`, for values that are all bools, ints or floats. They are little-endian and signed, and all of
  one width: eight bytes for floats, and one, two, four or eight for the others;
- `(size, slots, width, text, gaps)`, for UTF-8 strings as Arrow keeps them, with None at the positions in `gaps`. Slots
  of four or eight bytes are the `size + 1` bounds of the strings, counted so that `text` starts at the first. One of 16
  bytes has a length in four, and then the string if it fits; the longer strings follow each other in `text`.
"""

from collections.abc import Callable, Iterator
from gc import get_referents
from operator import countOf
from pickle import Pickler
from typing import Any, NoReturn

from _pyconvert.model.own_classes import Row, Rows
from _pyconvert.runtime import walker
from _pyconvert.runtime.classes import SCALARS, key_of

Encoded = (
    tuple[int, int | bytes] | tuple[int, bytes, int | list[int]] | tuple[int, bytes, int, bytes, list[int]] | list[Any]
)

# Below this, setting a pickler up costs more than it saves.
_SMALL = 16
MOST_BYTES = 1 << 20
_TEXT = frozenset((str, bytes))
_NUMBERS = SCALARS - _TEXT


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
        return len(self), self.array.astype("<f8" if cls is float else "<i8", copy=False).tobytes(), key_of(cls)


class Ready:
    """Scalars that are already as Java reads them. Their objects are made only if something needs them."""

    def __init__(self, encoded: Encoded, make: Callable[[], list[Any]]) -> None:
        self._encoded = encoded
        self._make = make
        self._values: list[Any] | None = None

    def _made(self) -> list[Any]:
        if self._values is None:
            self._values = self._make()
        return self._values

    def __len__(self) -> int:
        return self._encoded[0]

    def __getitem__(self, index: int | slice) -> Any:
        return self._made()[index]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._made())

    def encode(self) -> Encoded:
        return self._encoded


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


def encode(values: list[Any] | Packed | Ready | Rows, repetitive: bool = False) -> Encoded:
    """Encodes a column. Repeated objects in a `repetitive` one, such as dict keys, travel once."""
    if not isinstance(values, list):
        return (len(values), key_of(Row)) if isinstance(values, Rows) else values.encode()
    size = len(values)
    if size <= _SMALL:
        return mark_each(values)
    first = type(values[0])
    if walker.native:
        packed = walker.native.pack(values)
        if packed is not None:
            return (size, packed, key_of(first)) if packed else (size, key_of(first))
        classes: list[type] = []
        tape = walker.native.column(values, classes, repetitive, MOST_BYTES)
        if tape is not None:
            return size, tape, list(map(key_of, classes))
    if type(first) is not type or first not in SCALARS:
        if countOf(map(type, values), first) == size:
            return size, key_of(first)
    elif not get_referents(*values):
        # Nothing here has parts, so the pickler's own dispatch on exact classes is the only check needed.
        try:
            return size, pickle_plain(values, repetitive)
        except NotPlain:
            pass
        except TooLarge:
            return mark_each(values)
    try:
        return size, pickle_plain(_mark(values), repetitive)
    except (TooLarge, TypeError):  # a metaclass can make a class unhashable
        return mark_each(values)


def mark_each(values: list[Any]) -> list[Any]:
    """Also holds back text that is longer than its share of a reply. Java asks for that when it needs it."""
    longest = MOST_BYTES // (len(values) or 1)
    return [
        value
        if type(cls := type(value)) is type and (cls in _NUMBERS or (cls in _TEXT and len(value) <= longest))
        else (key_of(cls),)
        for value in values
    ]


def _mark(values: list[Any]) -> list[Any]:
    classes = list(map(type, values))
    marks = {cls: (key_of(cls),) for cls in set(classes) - SCALARS}
    return list(map(marks.get, classes, values))


def pickle_plain(values: list[Any], repetitive: bool = False) -> bytes:
    """The pickle of scalars and built-in containers. Raises `NotPlain` or `TooLarge`."""
    sink = _Sink()
    pickler = _PlainPickler(sink, 4)
    pickler.fast = not repetitive
    pickler.dump(values)
    return b"".join(sink.parts)
