"""Readers for ctypes values."""

import ctypes
import sys
from typing import Any

from _pyconvert.readers import Columns
from _pyconvert.rules.arrays import memory
from _pyconvert.runtime.failures import Refused


def _address(pointer: Any) -> int:
    return int.from_bytes(bytes(memoryview(pointer)), sys.byteorder, signed=True)


def addresses(pointers: list[Any]) -> Columns:
    return [list(map(_address, pointers))]


def pointed_text(pointers: list[Any]) -> Columns:
    """What a c_char_p or c_wchar_p points to. Its own `value` would crash on a bad address."""
    width = ctypes.sizeof(ctypes.c_wchar) if isinstance(pointers[0], ctypes.c_wchar_p) else 1

    def one(address: int) -> bytes | str | None:
        if not address:
            return None
        raw = memory.try_read_terminated(address, width)
        if raw is None:
            raise Refused("it points to memory that cannot be read")
        return raw if width == 1 else raw.decode(f"utf-{8 * width}-{sys.byteorder[0]}e", "surrogatepass")

    return [[one(_address(pointer)) for pointer in pointers]]


def characters(values: list[Any], wanted: str) -> Columns:
    """A c_char as a signed `byte`, an unsigned `number`, or else `text` if it is ASCII and `bytes` if not."""
    if wanted == "text":
        return [[each.value.decode() if each.value.isascii() else each.value for each in values]]
    return [[int.from_bytes(each.value, "big", signed=wanted == "byte") for each in values]]
