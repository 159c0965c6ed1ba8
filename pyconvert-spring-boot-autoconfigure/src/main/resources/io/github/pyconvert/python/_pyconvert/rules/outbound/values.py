"""Named tuples and classes."""

from collections import namedtuple
from functools import lru_cache
from typing import Any

from _pyconvert.model.names import load


@lru_cache(maxsize=256)
def _named_tuple_class(names: tuple[str, ...]) -> Any:
    return namedtuple("NamedTuple", names, rename=True)


def named_tuple(names: list[str], items: tuple[Any, ...]) -> Any:
    return _named_tuple_class(tuple(names))._make(items)


find_class = load
