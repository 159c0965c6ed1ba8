"""Python objects as the keys of a Java collection."""

from typing import Any


def same(key: Any, other: Any) -> bool:
    return key is other or bool(key == other)
