"""What all readers share.

A reader gets a list of values of one class, and returns a list of columns.
"""

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import Any

from _pyconvert.runtime.classes import ABSENT

Columns = list[list[Any]]


def attributes(values: Iterable[Any], *names: str) -> Columns:
    return [list(map(attrgetter(name), values)) for name in names]


def tried(function: Callable[[Any], Any], values: Iterable[Any], *errors: type[BaseException]) -> list[Any]:
    """What the function gives for each value, or ABSENT where it raises one of the errors."""

    def one(value: Any) -> Any:
        try:
            return function(value)
        except errors:
            return ABSENT

    return list(map(one, values))
