"""Prices orders. Nothing here knows about Java."""

from dataclasses import dataclass
from datetime import date, timedelta

CATALOGUE = {"tea": 450, "coffee": 1190, "kettle": 3999}
BULK_QUANTITY = 10
BULK_DISCOUNT_PERCENT = 5
QUOTE_LIFETIME = timedelta(days=30)


class InvalidOrder(ValueError):
    def __init__(self, path: str, reason: str) -> None:
        super().__init__(path, reason)
        self.path = path
        self.reason = reason


@dataclass(frozen=True)
class Money:
    cents: int


@dataclass
class Line:
    sku: str
    quantity: int


@dataclass
class Order:
    id: str
    placed_on: date
    lines: list[Line]


@dataclass
class Quote:
    order_id: str
    units: int
    total: Money
    valid_until: date


def quote_all(orders: list[Order]) -> list[Quote]:
    return [_quote(order, f"orders[{position}]") for position, order in enumerate(orders)]


def catalogue_summary() -> dict[str, object]:
    return {"products": sorted(CATALOGUE), "dearest_price": Money(max(CATALOGUE.values()))}


def _quote(order: Order, path: str) -> Quote:
    if order.placed_on > date.max - QUOTE_LIFETIME:
        raise InvalidOrder(f"{path}.placed_on", "too far in the future")
    cents = sum(_price(line, f"{path}.lines[{position}]") for position, line in enumerate(order.lines))
    return Quote(order.id, sum(line.quantity for line in order.lines), Money(cents), order.placed_on + QUOTE_LIFETIME)


def _price(line: Line, path: str) -> int:
    if line.sku not in CATALOGUE:
        raise InvalidOrder(f"{path}.sku", f"not one of {sorted(CATALOGUE)}")
    if line.quantity < 1:
        raise InvalidOrder(f"{path}.quantity", "must be at least 1")
    percent = 100 - BULK_DISCOUNT_PERCENT if line.quantity >= BULK_QUANTITY else 100
    return CATALOGUE[line.sku] * line.quantity * percent // 100
