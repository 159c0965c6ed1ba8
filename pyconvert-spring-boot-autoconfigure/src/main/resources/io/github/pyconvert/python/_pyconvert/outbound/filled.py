"""Arrays that Java writes into."""

from importlib import import_module
from typing import Any


def address(array: Any) -> int:
    return int(array.ctypes.data)


def of_content(shape: list[int], dtype: str, content: bytes) -> Any:
    """A copy, so that it owns its memory and can be written to."""
    return import_module("numpy").frombuffer(content, dtype).reshape(shape).copy()
