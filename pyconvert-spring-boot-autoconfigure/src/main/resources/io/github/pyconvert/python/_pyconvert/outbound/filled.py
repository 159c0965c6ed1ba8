"""Arrays that Java writes into."""

from typing import Any


def address(array: Any) -> int:
    return int(array.ctypes.data)


def fill(array: Any, content: bytes) -> None:
    array.reshape(-1).view("u1").data[:] = content
