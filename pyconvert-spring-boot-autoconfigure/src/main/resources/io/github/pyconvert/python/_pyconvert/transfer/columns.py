"""Many values at once, as Java reads them.

A scalar (an exact None, bool, int, float, str or bytes) travels itself; any other value stays here, and only the
number of its class travels. A column is a tape or, for a few values, a list in which `(class,)` stands for each value
that stays.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from _pyconvert.model.own_classes import Row, Rows
from _pyconvert.runtime import walker
from _pyconvert.runtime.classes import SCALARS, key_of
from _pyconvert.transfer import tapes
from _pyconvert.transfer.tapes import MOST_BYTES, Tape

Encoded = Tape | list[Any]

# Below this, setting a tape up costs more than it saves.
FEW = 16
_TEXT = frozenset((str, bytes))
_NUMBERS = SCALARS - _TEXT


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


def numbers(cls: type, size: int, memory: Any, make: Callable[[], list[Any]]) -> Ready:
    """Values that an array has as `tapes.of_numbers` wants them."""
    return Ready(tapes.of_numbers(cls, size, memory) if size else [], make)


def walked(column: tuple[int, Any, Any, Any, list[type], list[Any]]) -> Ready:
    """A column as the C walker gives it."""
    size, tags, slots, text, classes, others = column
    if len(others) == size:
        return Ready(tapes.of_parts(size, tags, slots, text, classes) if size else [], lambda: others)
    return Ready(tapes.of_parts(size, tags, slots, text, classes), partial(walker.native.values, column))


def encode(values: list[Any] | Ready | Rows) -> Encoded:
    if isinstance(values, Rows):
        return tapes.of_objects(Row, len(values)) if len(values) else []
    if not isinstance(values, list):
        return values.encode()
    if len(values) <= FEW:
        return mark_each(values)
    return tapes.of_parts(*walker.native.column(values)[0][:-1]) if walker.native else tapes.of_column(values)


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
