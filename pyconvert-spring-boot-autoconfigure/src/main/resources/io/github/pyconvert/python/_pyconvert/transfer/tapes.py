"""Writes the tapes that Java's `Tape` describes. It stands in for the C walker where there is none."""

from array import array
from itertools import accumulate, repeat
from operator import is_
from pickle import PickleBuffer
from struct import Struct
from typing import Any

from _pyconvert.runtime.classes import key_of

# Size, tags, slots, text, and the keys of the classes.
Tape = tuple[int, Any, Any, Any, list[int]]

MOST_BYTES = 1 << 20

_FALSE, _TRUE, _NONE, _INT, _FLOAT, _ASCII, _STR, _BYTES, _NAME, _STAYS, _LIST, _TUPLE, _DICT = range(13)
_DEEPEST = 64
# Fewer items than this are cheaper to copy than to send beside the pickle.
_WORTH_A_BUFFER = 1024
_as_bytes = Struct("<d").pack
_as_bits = Struct("<q").unpack


def of_parts(size: int, tags: Any, slots: Any, text: Any, classes: list[type]) -> Tape:
    return size, _sendable(tags), _sendable(slots), _sendable(text), list(map(key_of, classes))


def _sendable(part: Any) -> Any:
    return PickleBuffer(part) if len(part) >= _WORTH_A_BUFFER else bytes(part)


def of_numbers(cls: type, size: int, memory: Any) -> Tape:
    """For bools as a 0 or a 1 each, or for signed ints or floats."""
    if cls is bool:
        return size, _sendable(memory), b"", b"", []
    return size, bytes([_INT if cls is int else _FLOAT]), _sendable(memory), b"", []


def of_objects(cls: type, size: int) -> Tape:
    return size, bytes([_STAYS]), b"", b"", [key_of(cls)]


def of_column(values: list[Any]) -> Tape:
    cls = type(values[0])
    if all(map(is_, map(type, values), repeat(cls))) and (tape := _of_one_class(cls, values)):
        return tape
    writer = _Writer()
    for value in values:
        if not writer.scalar(value):
            writer.stay(type(value))
    return writer.tape()


def _of_one_class(cls: type, values: list[Any]) -> Tape | None:
    size = len(values)
    if cls is bool or cls is float or cls is int:
        try:
            return of_numbers(cls, size, array({bool: "b", float: "d", int: "q"}[cls], values))
        except OverflowError:
            return None
    if cls is not str:
        return None if cls is bytes or values[0] is None else of_objects(cls, size)
    lengths = list(map(len, values))
    if sum(lengths) > MOST_BYTES or not (text := "".join(values)).isascii():
        return None
    slots = array("i", bytes(8 * size))
    slots[::2], slots[1::2] = array("i", accumulate(lengths[:-1], initial=0)), array("i", lengths)
    return of_parts(size, bytes([_ASCII]), slots, text.encode(), [])


def of_trees(values: list[Any]) -> Tape | int:
    """As many of the values as fit, with all that is in them. Or else how many of them will not do."""
    writer = _Writer()
    for position, value in enumerate(values):
        whole = len(writer.tags)
        if not writer.tree(value, 0):
            if not writer.full or not position:
                return 1 if writer.full else len(values)
            del writer.tags[whole:], writer.slots[whole:]
            break
    return writer.tape()


class _Writer:
    def __init__(self) -> None:
        self.tags = bytearray()
        self.slots = array("q")
        self.full = False
        self._text = bytearray()
        self._names: dict[str, int] = {}
        self._classes: list[type] = []
        self._numbers: dict[int, int] = {}

    def tape(self) -> Tape:
        return of_parts(len(self.tags), self.tags, self.slots, self._text, self._classes)

    def scalar(self, value: Any) -> bool:
        """False, with nothing written, for any other value and for one that Java has to ask for by itself."""
        cls = type(value)
        if cls is str or cls is bytes:
            return self._spell(value)
        if cls is float:
            tag, slot = _FLOAT, _as_bits(_as_bytes(value))[0]
        elif cls is int and -(2**63) <= value < 2**63:
            tag, slot = _INT, value
        elif cls is bool or value is None:
            tag, slot = _NONE if value is None else value, 0
        else:
            return False
        self.tags.append(tag)
        self.slots.append(slot)
        return True

    def stay(self, cls: type) -> None:
        # By its address, since a metaclass can make a class unhashable.
        number = self._numbers.setdefault(id(cls), len(self._classes))
        if number == len(self._classes):
            self._classes.append(cls)
        self.tags.append(_STAYS)
        self.slots.append(number)

    def tree(self, value: Any, depth: int) -> bool:
        cls = type(value)
        if cls is not dict and cls is not list and cls is not tuple:
            return self.scalar(value)
        self.full = 9 * (len(self.tags) + len(value)) > MOST_BYTES
        if self.full or depth >= _DEEPEST:
            return False
        # The copy is made at one moment, so the size is true even if another thread changes the container.
        parts = list(value.items() if cls is dict else value)
        self.tags.append(_DICT if cls is dict else _LIST if cls is list else _TUPLE)
        self.slots.append(len(parts))
        if cls is dict:
            return all(self.scalar(key) and self.tree(item, depth + 1) for key, item in parts)
        return all(map(self.tree, parts, repeat(depth + 1)))

    def _spell(self, value: Any) -> bool:
        if type(value) is str and value in self._names:
            self.tags.append(_NAME)
            self.slots.append(self._names[value])
            return True
        self.full = len(self._text) + len(value) > MOST_BYTES
        if self.full:
            return False
        tag, content = _BYTES, value
        if type(value) is str:
            try:
                content = value.encode()
            except UnicodeEncodeError:  # a lone surrogate
                return False
            tag = _ASCII if len(content) == len(value) else _STR
            self._names[value] = len(self.tags)
        self.tags.append(tag)
        self.slots.append(len(self._text) | len(content) << 32)
        self._text += content
        return True
