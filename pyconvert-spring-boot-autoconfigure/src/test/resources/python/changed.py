"""Functions whose hints no longer fit an interface, and some that only seem not to."""

from __future__ import annotations

import functools
from collections.abc import AsyncIterator, Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict

import attrs
import msgspec
import pydantic

if TYPE_CHECKING:
    from decimal import Context


@dataclass
class Quote:
    order_id: str


class QuoteModel(pydantic.BaseModel):
    order_id: str


class QuoteDict(TypedDict):
    order_id: str


@attrs.define
class QuoteAttrs:
    order_id: str


class QuoteStruct(msgspec.Struct):
    order_id: str


class QuoteTuple(NamedTuple):
    order_id: str


@dataclass(frozen=True)
class Listed:
    order_id: str
    unit_count: list[int]


@dataclass
class Order:
    id: str
    currency: str


class OrderModel(pydantic.BaseModel):
    id: str
    currency: str


class Model:
    def predict(self) -> Quote:
        return Quote("a")

    def fit(self, rows: list[int], labels: list[int]) -> None:
        pass


def dataclass_() -> Quote:
    return Quote("a")


def model() -> QuoteModel | None:
    return QuoteModel(order_id="a")


def typed_dict() -> dict[str, list[QuoteDict]]:
    return {"k": [{"order_id": "a"}]}


def either() -> QuoteAttrs | QuoteStruct | QuoteTuple:
    return QuoteAttrs("a")


async def streamed() -> AsyncIterator[Quote]:
    yield Quote("a")


def listed() -> Listed:
    return Listed("a", [1])


def nothing() -> None:
    pass


def number() -> float:
    return 1.5


def place(orders: list[Order]) -> None:
    pass


def place_model(*, order: OrderModel) -> None:
    pass


def load() -> Model:
    return Model()


@dataclass
class Computed:
    order_id: str

    @property
    def unit_count(self) -> int:
        return 1


@dataclass
class Late:
    order_id: str

    def __post_init__(self) -> None:
        self.unit_count = 1


@dataclass
class Base:
    order_id: str


@dataclass
class Derived(Base):
    unit_count: int


class Open(pydantic.BaseModel, extra="allow"):
    order_id: str


@dataclass
class Cents:
    cents: int


@dataclass
class Tree:
    children: list[Tree]


@dataclass
class Defaults:
    id: str
    currency: str = "EUR"
    notes: list[str] = field(default_factory=list)


class Filled(pydantic.BaseModel):
    id: str
    currency: str

    @pydantic.model_validator(mode="before")
    @classmethod
    def fill(cls, given: dict[str, str]) -> dict[str, str]:
        return {"currency": "EUR", **given}


class Aliased(pydantic.BaseModel):
    number: str = pydantic.Field(alias="id")


class OrderDict(TypedDict):
    id: str
    currency: str


def computed() -> Computed:
    return Computed("a")


def late() -> Late:
    return Late("a")


def derived() -> Base:
    return Derived("a", 1)


def extra() -> Open:
    return Open.model_validate({"order_id": "a", "unit_count": 1})


def one_fits() -> Quote | Computed:
    return Computed("a")


def _completed(function: Callable[[], Quote]) -> Any:
    return functools.wraps(function)(lambda: Computed(function().order_id))


decorated = _completed(dataclass_)


def unknown() -> Context:
    return Computed("a")  # type: ignore[return-value]


def whole() -> float:
    return 1


def vague() -> Sequence[object]:
    return [Computed("a")]


def pairs() -> Iterator[tuple[str, int]]:
    yield "a", 1


def cents() -> Cents:
    return Cents(1)


def tree(value: Tree) -> Tree:
    return value


def take(first: Defaults, second: Filled, third: Aliased, fourth: OrderDict) -> None:
    pass
