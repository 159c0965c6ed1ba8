"""Arrays that Java writes into."""

from typing import Any


def address(array: Any) -> int:
    return int(array.ctypes.data)
