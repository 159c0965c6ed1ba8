"""What `Python` and `Py` do, where the standard library has no function of the right shape."""

import reprlib
import sys
from collections.abc import Iterator
from itertools import islice
from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.model.own_classes import Paged
from _pyconvert.runtime.classes import summary
from _pyconvert.runtime.handles import at, table
from _pyconvert.runtime.pool import contexts

_CHUNK = 256
_EAGER = (list, tuple, set, frozenset, dict, range, str, bytes)


def run(key: int, source: str, mode: str) -> Any:
    namespace = at(key)
    # dataclasses, pydantic and pickle look a class's module up by its name.
    sys.modules["__main__"] = namespace
    if mode == "eval":
        source = source.lstrip(" \t")
    before = contexts.snapshot()
    try:
        return eval(compile(source, f"<{mode}>", mode, dont_inherit=True), namespace.__dict__)
    finally:
        contexts.share_since(before)


def call(function: Any, keywords: dict[str, Any] | None, *arguments: Any) -> Any:
    return function(*arguments, **keywords) if keywords else function(*arguments)


def same(value: Any) -> Any:
    return value


def to_repr(value: Any) -> str:
    return plain(repr(value))


def to_str(value: Any) -> str:
    return plain(str(value))


class _Brief(reprlib.Repr):
    def __init__(self) -> None:
        super().__init__()
        self.maxlevel = 2
        self.maxstring = self.maxother = 60

    def repr_int(self, x: int, level: int) -> str:
        return super().repr_int(x, level) if x.bit_length() < 4096 else f"<{x.bit_length()} bits>"

    def repr_bytes(self, x: bytes, level: int) -> str:
        return repr(x[:40]) + ("..." if len(x) > 40 else "")

    def repr_dict(self, x: dict[Any, Any], level: int) -> str:
        if level <= 0 and x:
            return "{...}"
        pairs = [f"{self.repr1(k, level - 1)}: {self.repr1(v, level - 1)}" for k, v in islice(x.items(), self.maxdict)]
        return "{" + ", ".join(pairs + ["..."] * (len(x) > self.maxdict)) + "}"

    def repr_instance(self, x: Any, level: int) -> str:
        # The repr of these is unbounded: it can take exponential time where parts are shared.
        if isinstance(x, dict):
            return self.repr_dict(x, level)
        if isinstance(x, list) or (isinstance(x, tuple) and not hasattr(x, "_fields")):
            return self.repr_list(list(x[: self.maxlist + 1]), level)
        # The repr of a table may run its query, or follow the very offsets that were refused.
        if hasattr(type(x), "__arrow_c_stream__") or hasattr(type(x), "__arrow_c_array__"):
            return "(...)"
        fields = getattr(type(x), "__match_args__", None) or getattr(type(x), "__pydantic_fields__", None)
        if not fields:
            return super().repr_instance(x, level)
        shown = [f"{n}={self.repr1(getattr(x, n, None), level - 1)}" for n in islice(fields, 4 if level > 0 else 0)]
        return f"{type(x).__name__}({', '.join(shown + ['...'] * (len(fields) > len(shown)))})"


def brief(value: Any) -> str:
    """A short repr that takes little time however large the value is."""
    try:
        return plain(_Brief().repr(value))
    except Exception:
        return "<repr() failed>"


class Chunks:
    """The items in lists: many at a time from a built-in container, otherwise no more than is asked for."""

    def __init__(self, iterable: Any) -> None:
        self.source = iter(iterable)
        self._size = _CHUNK if type(iterable) in _EAGER or isinstance(iterable, Paged) else 1

    def __iter__(self) -> "Chunks":
        return self

    def __next__(self) -> list[Any]:
        return list(islice(self.source, self._size))


chunks = Chunks


def next_chunk(source: Iterator[list[Any]], first_key: int) -> list[tuple[int, Any]]:
    items = next(source, [])
    table.update(enumerate(items, first_key))
    return [summary(item) for item in items]
