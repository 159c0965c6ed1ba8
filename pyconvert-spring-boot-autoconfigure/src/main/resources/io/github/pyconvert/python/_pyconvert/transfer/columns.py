"""Many values at once, as Java reads them.

A scalar (an exact None, bool, int, float, str or bytes) travels itself; any other value stays here, and only the
number of its class travels. A column is one of:

- `(size, class)`, when all the values are of one class that is not a scalar;
- a list, in which `(class,)` stands for each value that stays;
- `(size, pickle)`, with the pickle of such a list;
- `(size, bytes, class)`, for bools, ints or floats that were in an array, at eight bytes each and little-endian.
"""

from collections.abc import Iterator
from gc import get_referents
from operator import countOf
from pickle import Pickler
from typing import Any, NoReturn

from _pyconvert.model.own_classes import Row, Rows
from _pyconvert.runtime.classes import SCALARS, key_of

Encoded = tuple[int, int | bytes] | tuple[int, bytes, int] | list[Any]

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


def encode(values: list[Any] | Packed | Rows, repetitive: bool = False) -> Encoded:
    """Encodes a column. Repeated objects in a `repetitive` one, such as dict keys, travel once."""
    if not isinstance(values, list):
        return values.encode() if isinstance(values, Packed) else (len(values), key_of(Row))
    size = len(values)
    if size <= _SMALL:
        return mark_each(values)
    first = type(values[0])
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
