"""Cells that hold no value."""

import sys
from typing import Any

from _pyconvert.readers import Columns


class NaN(float):
    """A NaN in a column, where it means that the value is missing."""


GAP = NaN("nan")


class Unreadable:
    """Stands for a cell that cannot be read, so that it is refused with its path, and only if it is wanted."""

    def __init__(self, reason: str) -> None:
        self.reason = reason

    def __repr__(self) -> str:
        return "<unreadable>"


def mark_gaps(cells: list[Any]) -> list[Any]:
    numpy, decimal = sys.modules.get("numpy"), sys.modules.get("decimal")
    floating = (float, numpy.floating) if numpy else float
    classes = set(map(type, cells))
    if any(issubclass(cls, floating) for cls in classes):
        cells = [GAP if isinstance(cell, floating) and cell != cell else cell for cell in cells]
    if decimal and any(issubclass(cls, decimal.Decimal) for cls in classes):
        cells = [GAP if isinstance(cell, decimal.Decimal) and cell.is_nan() else cell for cell in cells]
    return cells


def are_nan(numbers: list[Any]) -> Columns:
    return [[cell is GAP for cell in mark_gaps(list(numbers))]]
