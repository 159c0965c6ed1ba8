"""Readers for tuples, pairs and rows."""

from itertools import islice
from typing import Any

from _pyconvert.model.own_classes import Rows
from _pyconvert.readers import Columns
from _pyconvert.runtime.classes import ABSENT


def field_names(named_tuples: list[Any]) -> Columns:
    return [[" ".join(named_tuples[0]._fields)] * len(named_tuples)]


def positions(sequences: list[Any], count: int) -> Columns:
    """The length, then the items of each sequence that has `count` of them."""
    sizes = list(map(len, sequences))
    rows = [row if size == count else [ABSENT] * count for row, size in zip(sequences, sizes)]
    return [sizes, *([row[i] for row in rows] for i in range(count))]


def first_items(iterables: list[Any], count: int) -> Columns:
    """As `positions`, for any iterable. A length above `count` is given as one more than that."""
    return positions([list(islice(each, count + 1)) for each in iterables], count)


def row_values(rows: Any) -> list[list[Any]]:
    if isinstance(rows, Rows) and rows.columns:
        return [list(zip(*rows.columns))]
    return [[tuple(row.values()) for row in rows]]
