"""An image of pixels that come from Java, row by row, in one of Pillow's modes."""

from importlib import import_module
from typing import Any


def of_pixels(mode: str, width: int, height: int, content: bytes) -> Any:
    return import_module("PIL.Image").frombytes(mode, (width, height), content)


def as_array(mode: str, width: int, height: int, content: bytes) -> Any:
    shape = (height, width) if mode in ("L", "I;16") else (height, width, len(mode))
    return import_module("numpy").frombuffer(content, "<u2" if mode == "I;16" else "u1").reshape(shape).copy()
