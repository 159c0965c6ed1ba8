"""Raises exceptions that have attributes."""

import json
from collections.abc import AsyncIterator, Iterator
from datetime import date


class StockError(Exception):
    pass


class SoldOut(StockError):
    def __init__(self, sku: str, left: int) -> None:
        super().__init__(f"only {left} of {sku}")
        self.sku = sku
        self.units_left = left
        self.back_on = [date(2030, 1, 2)]


class Discontinued(SoldOut):
    pass


def fail(kind: str, left: int) -> None:
    if kind == "json":
        json.loads("[1,")
    raise {"sold": SoldOut("tea", left), "gone": Discontinued("tea", left), "other": StockError("no")}.get(
        kind, KeyError(kind)
    )


async def fail_later() -> None:
    fail("sold", 2)


def items() -> Iterator[int]:
    yield 1
    fail("sold", 2)


async def items_later() -> AsyncIterator[int]:
    yield 1
    fail("sold", 2)


class Shelf:
    def take(self) -> None:
        fail("sold", 2)


def shelf() -> Shelf:
    return Shelf()
