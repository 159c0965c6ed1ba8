"""The objects that Java holds.

Java picks every key. An entry is either one object or a list of columns, whose cells have addresses of their own.
"""

from typing import Any

from _pyconvert.model.own_classes import Rows
from _pyconvert.runtime.failures import Released

table: dict[int, Any] = {}

# Keys of Java objects whose wrappers are gone. They ride along with the next reply.
freed: list[int] = []


def at(key: int, column: int = -1, index: int = 0) -> Any:
    try:
        entry = table[key]
    except KeyError:
        raise Released from None
    return entry if column < 0 else entry[column][index]


def identities(addresses: list[tuple[int, int, int]]) -> list[int]:
    # A table makes its rows anew each time, so none of them can be met twice.
    alive = [
        object() if column >= 0 and type(at(key)[column]) is Rows else at(key, column, index)
        for key, column, index in addresses
    ]
    return [id(value) for value in alive]
