"""A shop's catalogue. This ends a comment */ and \\u000a would end a line; @deprecated <b>café</b>."""

from __future__ import annotations

import contextlib
import datetime as dt
import enum
import heapq
from collections.abc import AsyncIterator, Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol, TypedDict, overload

import attrs
import pydantic
from typing_extensions import NotRequired

if TYPE_CHECKING:
    from pathlib import Path

    from not_installed import Mystery

__all__ = [
    "LIMIT",
    "Basket",
    "Gift",
    "Heap",
    "Item",
    "List",
    "Notes",
    "Queue",
    "Tally",
    "area",
    "assert_",
    "await_stock",
    "describe",
    "double",
    "files",
    "greeter",
    "history",
    "import_",
    "label",
    "meow",
    "moment",
    "mystery",
    "notify",
    "order",
    "page",
    "pet",
    "session",
    "shape",
    "shown",
    "split",
    "stamp",
    "tagged",
    "ticks",
    "to_string",
    "total",
    "transform",
    "unhinted",
]

LIMIT = 3
Unit = Literal["kg", "fl. oz", "KG", "<"]


class Colour(enum.Enum):
    RED = 1
    default = 2


class Size(NamedTuple):
    width: float
    height: float


class Note(TypedDict, total=False):
    text: str
    userId: int
    user_id: int


@attrs.define
class Maker:
    name: str
    _secret: int = 7


class Price(pydantic.BaseModel):
    amount: Decimal = pydantic.Field(alias="Amount")
    since: dt.datetime | None = None


@dataclass
class Item:
    """One line of an order."""

    name: str
    price: Price
    maker: Maker
    size: Size
    note: Note
    colour: Colour = Colour.default
    unit: Unit = "fl. oz"
    count: int = 1
    tags: list[str] = field(default_factory=list)
    parts: tuple[Item, ...] = ()
    extra: dict[str, Any] = field(default_factory=dict)
    wait: bool = False

    @property
    def cost(self) -> Decimal:
        return self.price.amount * self.count


@dataclass
class Cat:
    name: str


@dataclass
class Dog:
    name: str


Pet = Cat | Dog


@dataclass
class Shape:
    name: str


@dataclass
class Circle(Shape):
    radius: float


class Cursor(TypedDict):
    before: str | None
    after: NotRequired[str | None]


@dataclass(frozen=True)
class Ticket:
    name: str
    size: Size = field(init=False, default=Size(0, 0))


@dataclass
class Tally:
    count: int = 0

    def bump(self) -> None:
        self.count += 1


@dataclass(frozen=True)
class Queue:
    names: list[str]

    def join(self, name: str) -> int:
        self.names.append(name)
        return len(self.names)


@dataclass
class Heap:
    items: list[int]

    def push(self, item: int) -> None:
        heapq.heappush(self.items, item)


@dataclass
class Notes:
    lines: list[str]

    def add(self, line: str) -> None:
        lines = self.lines
        lines.append(line)

    def __iter__(self) -> Iterator[str]:
        return iter(self.lines)

    def iterator(self) -> int:
        return 7


class Basket:
    """Holds items."""

    CAPACITY = 10

    def __init__(self, owner: str, limit: int = LIMIT) -> None:
        self.owner = owner
        self.limit = limit
        self._names: list[str] = []

    @classmethod
    def of(cls, *names: str) -> Basket:
        basket = cls("nobody")
        basket._names += names
        return basket

    @property
    def first(self) -> str | None:
        return next(iter(self._names), None)

    def add(self, name: str) -> None:
        self._names.append(name)

    def close(self) -> None:
        self._names.clear()

    def __len__(self):
        return len(self._names)

    def __getitem__(self, index: int) -> str:
        return self._names[index]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __lt__(self, other: Basket) -> bool:
        return len(self) < len(other)

    def __enter__(self) -> Basket:
        return self

    def __exit__(self, *_: object) -> None:
        self._names.append("receipt")


class Gift(Basket):
    def add(self, name: str, wrapped: bool = True) -> int:
        super().add(f"[{name}]" if wrapped else name)
        return len(self)

    def size(self) -> str:
        return "small"


class List:
    def get_class(self) -> str:
        return "mine"


class Greeter(Protocol):
    def greet(self) -> str: ...


class _Polite:
    def greet(self):
        return "hello"


def greeter() -> Greeter:
    return _Polite()


def order(item: Item) -> Item:
    assert (type(item.price), type(item.maker), type(item.size), type(item.colour)) == (Price, Maker, Size, Colour)
    return item


def describe(item: Item) -> str:
    return f"{item.colour} {item.unit} {item.note} {item.parts} {item.maker}"


def total(prices: Sequence[float], discount: float = 0, *, rounding: int = 2, currency: str | None = None) -> str:
    return f"{round(sum(prices) - discount, rounding)} {currency}"


def page(cursor: Cursor) -> str:
    return str(cursor)


def stamp(ticket: Ticket) -> str:
    return repr(ticket.size)


def pet(barks: bool) -> Pet:
    return Dog("Rex") if barks else Cat("Tom")


def meow(pet: Pet | None) -> str:
    return type(pet).__name__


def shape() -> Shape:
    return Circle("disc", 2)


def area(size: tuple[int, int], scale: tuple[float, ...] = ()) -> tuple[str, int]:
    return type(scale).__name__, size[0] * size[1]


def label(value: int | str | Basket) -> str:
    return type(value).__name__


@overload
def double(value: int) -> int: ...
@overload
def double(value: str) -> str: ...
def double(value):
    return value * 2


@overload
def moment(*, zone: str = "UTC") -> str: ...
@overload
def moment(when: Any, *, zone: str = "UTC") -> str: ...
def moment(when="now", *, zone="UTC"):
    return f"{when} {zone}"


def history(count: int) -> Iterator[int]:
    yield from range(count)


async def ticks() -> AsyncIterator[str]:
    yield "tick"


async def await_stock(name: str) -> int | None:
    return len(name) or None


@contextlib.contextmanager
def session(owner: str) -> Iterator[Basket]:
    yield Basket(owner)


@contextlib.contextmanager
def tagged(*tags: str) -> Iterator[str]:
    yield "+".join(tags)


def shown(value: float | str) -> str:
    return repr(value)


def transform(text: str, step: Callable[[str], int]) -> int:
    return step(text)


def files(folder: Path) -> list[Path]:
    return [folder / "a"]


def split(*words: str, upper: bool = False) -> list[str]:
    return [word.upper() if upper else word for word in words]


def import_(class_: str, new: int, _: int) -> str:
    return f"{class_}{new}{_}"


def assert_() -> None: ...
def notify() -> None: ...
def to_string() -> str:
    return "own"


def mystery(value: Mystery) -> list[Mystery]:
    return [value]


def unhinted(value):
    return value


def unlisted() -> None: ...
