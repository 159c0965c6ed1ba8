"""Keeps the memory of a ctypes object in place.

`ctypes.resize` moves it even while it is exported, but refuses an object that does not own its memory. So the owner is
marked as such for as long as there is a pin. No API does that, and the flag is written where CPython keeps it.
"""

import ctypes
import threading
from typing import Any

from _pyconvert.runtime.failures import Refused

CData: type = ctypes.Array.__mro__[1]

_counts: dict[int, int] = {}
# The collector may drop a pin at any point, even on a thread that is taking one.
_lock = threading.RLock()


class _Start(ctypes.Structure):
    """What a ctypes object has after the header of every object."""

    _fields_ = (("memory", ctypes.c_void_p), ("owns", ctypes.c_int))


class _Pin:
    _owner: Any = None

    def __init__(self, owner: Any) -> None:
        self._start = _Start.from_address(id(owner) + object.__basicsize__)
        if self._start.memory != ctypes.addressof(owner) or self._start.owns != owner._b_needsfree_:
            raise Refused("this Python's ctypes memory cannot be kept in place")
        _counts[id(owner)] = _counts.get(id(owner), 0) + 1
        self._owner = owner
        self._start.owns = 0

    def __del__(self) -> None:
        if self._owner is not None:
            with _lock:
                _counts[id(self._owner)] -= 1
                if not _counts[id(self._owner)]:
                    del _counts[id(self._owner)]
                    self._start.owns = 1


def pin(value: Any) -> tuple[Any, Any]:
    """A pin if the object owns its memory. Otherwise the object that it has the memory from, if that is known."""
    if value._b_base_ is not None:
        return None, value._b_base_
    with _lock:
        if id(value) in _counts or value._b_needsfree_:
            return _Pin(value), None
    kept = value._objects.values() if isinstance(value._objects, dict) else [value._objects]
    return None, next((each for each in kept if isinstance(each, memoryview)), None)  # as `from_buffer` leaves it
