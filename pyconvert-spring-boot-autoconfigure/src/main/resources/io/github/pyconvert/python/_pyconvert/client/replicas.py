"""Snapshots of the arguments of a `@PyReplicated` method, from which any process can make the object."""

import io
import pickle
from typing import Any

from _pyconvert.client import binding
from _pyconvert.model.names import plain
from _pyconvert.model.own_classes import Wrapper
from _pyconvert.runtime.failures import Refused


class _OnlyData(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, Wrapper):
            raise TypeError("it holds a live Java object")
        return NotImplemented


def snapshot(names: list[str], *arguments: Any) -> list[bytes]:
    return [_pickled(name, value) for name, value in zip(names, arguments)]


def _pickled(name: str, value: Any) -> bytes:
    out = io.BytesIO()
    try:
        _OnlyData(out, pickle.HIGHEST_PROTOCOL).dump(value)
    except (TypeError, ValueError, AttributeError, RuntimeError, pickle.PicklingError) as error:
        reason = f"@PyReplicated cannot replay it for each copy: {plain(str(error))}. Pass data, such as a path"
        raise Refused(f"{name}\0{reason}") from None
    return out.getvalue()


def make(function: int, own_thread: bool, in_callback: bool, arguments: list[bytes]) -> Any:
    return binding.call(function, "value", own_thread, in_callback, *map(pickle.loads, arguments))
