"""Hints that name what was never imported. From 3.14 on they need neither quotes nor a future import."""

import sys
from dataclasses import dataclass  # noqa: F401

SOURCE = """
@dataclass
class Item:
    count: int
    note: Unknown = None

def kinds(rows: pd.DataFrame, item: Item, other: Unknown):
    return [type(each).__name__ for each in (rows, item, other)]
"""

exec(("from __future__ import annotations" if sys.version_info < (3, 14) else "") + SOURCE)
