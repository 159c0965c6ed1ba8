"""Readers that several families share."""

from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.readers import Columns


def texts(values: list[str]) -> Columns:
    return [list(map(plain, values))]


def raw_bytes(values: list[Any]) -> Columns:
    return [[bytes(memoryview(value)) for value in values]]
