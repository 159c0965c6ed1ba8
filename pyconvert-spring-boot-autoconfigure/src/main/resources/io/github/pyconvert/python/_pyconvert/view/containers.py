"""What Java's live views ask of Python containers.

A value that may be absent comes back in a list of one or none. A key comes in a set of one, which makes Java send a
form that can be hashed.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from _pyconvert.model.names import find
from _pyconvert.model.own_classes import Paged
from _pyconvert.rules.tables.gaps import mark_gaps
from _pyconvert.runtime.classes import ABSENT


def part(sequence: Any, start: int, count: int) -> list[Any]:
    if type(sequence) in (list, tuple):
        return list(sequence[start : start + count])
    if type(sequence).__name__ == "deque":  # indexing takes linear time
        return list(islice(sequence, start, start + count))
    items = [sequence[index] for index in range(start, min(start + count, len(sequence)))]
    column = find("pandas.api.extensions:ExtensionArray")
    return mark_gaps(items) if column and isinstance(sequence, column) else items


def insert(sequence: Any, index: int, items: list[Any]) -> bool:
    """Inserts at the index, or at the end for -1. False if the index is beyond the end."""
    if index > len(sequence):
        return False
    if index < 0:
        sequence.extend(items)
    elif isinstance(sequence, list):
        sequence[index:index] = items
    else:
        for offset, item in enumerate(items):
            sequence.insert(index + offset, item)
    return True


def delete(sequence: Any, start: int, stop: int) -> None:
    if isinstance(sequence, list):
        del sequence[start:stop]
    else:
        for index in reversed(range(start, stop)):
            del sequence[index]


def next_item(iterator: Iterator[Any]) -> Any:
    return next(iterator, ABSENT)


def next_items(iterator: Iterator[Any], count: int) -> list[Any]:
    return list(islice(iterator, count))


def close_iterator(iterator: Any) -> None:
    close = getattr(iterator, "close", None)
    if close is not None and (hasattr(iterator, "__next__") or isinstance(iterator, Paged)):
        close()


def _only(keys: set[Any]) -> Any:
    return next(iter(keys))


def has(container: Any, keys: set[Any]) -> bool:
    return _only(keys) in container


def add(items: Any, keys: set[Any]) -> bool:
    size = len(items)
    items.add(_only(keys))
    return len(items) > size


def discard(container: Any, keys: set[Any]) -> bool:
    key = _only(keys)
    if key not in container:
        return False
    if hasattr(container, "discard"):
        container.discard(key)
    else:
        del container[key]
    return True


def look_up(mapping: Any, keys: set[Any]) -> list[Any]:
    key = _only(keys)
    return [mapping[key]] if key in mapping else []


def put(mapping: Any, keys: set[Any], value: Any) -> None:
    mapping[_only(keys)] = value


def clear(container: Any) -> None:
    container.clear()


def keys_and_values(mapping: Any) -> tuple[list[Any], list[Any]]:
    items = list(mapping.items())
    return [key for key, _ in items], [value for _, value in items]


def shape(array: Any) -> list[int]:
    return list(map(int, array.shape)) if hasattr(array, "shape") else [len(array)]
