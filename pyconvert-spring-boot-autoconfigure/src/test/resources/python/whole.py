"""Objects that are used with `with`, operators and setters."""

import asyncio
import contextlib
import contextvars
import dataclasses
import decimal
import functools
import threading
import time
import types
from typing import NamedTuple

events = []
current = contextvars.ContextVar("current", default="none")
local = threading.local()
lock = threading.RLock()
width = 1


@contextlib.contextmanager
def scope(name):
    token = current.set(name)
    local.name = name
    try:
        with lock:
            yield name.upper()
    except BaseException as error:
        time.sleep(0.2)
        events.append(f"{name} failed: {type(error).__name__}")
        raise
    else:
        events.append(f"{name} left with {current.get()}")
    finally:
        del local.name
        current.reset(token)


@contextlib.asynccontextmanager
async def async_scope(name):
    token = current.set(name)
    task = asyncio.current_task()
    try:
        yield name.upper()
    except BaseException as error:
        await asyncio.sleep(0.2)
        events.append(f"{name} failed: {type(error).__name__}")
        raise
    else:
        events.append(f"{name} left with {current.get()}")
    finally:
        assert task is asyncio.current_task()
        current.reset(token)


class Request:
    """As aiohttp's: it can be awaited too, and its `__enter__` only complains."""

    def __await__(self):
        raise AssertionError

    def __enter__(self):
        raise TypeError("Use async with")

    def __exit__(self, *_):
        pass

    async def __aenter__(self):
        return "response"

    async def __aexit__(self, *_):
        events.append("released")


def seen():
    return f"{current.get()} {getattr(local, 'name', 'none')} {lock._is_owned()}"


async def seen_later():
    return current.get()


def rename(name):
    current.set(name)


def count(n):
    for i in range(n):
        yield f"{current.get()}{i}"


def stack():
    return contextlib.ExitStack()


def precision():
    return decimal.localcontext()


def third():
    return decimal.Decimal(1) / 3


def forgiving():
    return contextlib.suppress(Exception)


@contextlib.contextmanager
def replacing():
    try:
        yield
    finally:
        raise KeyError("own")


def fail():
    raise LookupError("inner")


def spin():
    while True:
        pass


@dataclasses.dataclass
class Margin:
    left: int


class Grid:
    margin: Margin

    def __init__(self, width=0):
        self.width = width
        self.cells = {}

    @classmethod
    def square(cls, side):
        return cls(side)

    @staticmethod
    def version():
        return 2

    @property
    def area(self):
        return self.width**2

    def __getitem__(self, key):
        return self.cells[key]

    def __setitem__(self, key, value):
        self.cells[key] = value

    def __delitem__(self, key):
        del self.cells[key]

    def __contains__(self, key):
        return key in self.cells

    def __len__(self):
        return len(self.cells)

    def __iter__(self):
        yield from self.cells.values()

    def __call__(self, factor, *, plus=0):
        return self.width * factor + plus

    def __add__(self, other):
        return Grid(self.width + other.width) if isinstance(other, Grid) else NotImplemented

    def __neg__(self):
        return Grid(-self.width)

    def __lt__(self, other):
        return self.width < other.width


def grids(n):
    return [Grid(i) for i in range(n)]


def mixed():
    """Instances of one class that differ in what they have."""
    usual, changed, lacking = Grid(1), Grid(2), Grid(3)
    changed.version = lambda: 7
    del lacking.width
    return [usual, changed, lacking]


def spaces():
    return [types.SimpleNamespace(version=lambda: 1, width=1), types.SimpleNamespace(version=lambda x: 2, width=2)]


class Pair(NamedTuple):
    a: int
    b: int


def shown(*values, **named):
    return repr((*values, named) if named else values)


def limited(count, limit=10):
    return repr((count, limit))


def needing(limit):
    return repr(limit)


def summed(pairs: list[tuple[int, int]], margins: tuple[Margin, ...] = ()):
    return repr((pairs, margins))


@functools.total_ordering
class Version:
    def __init__(self, number):
        self.number = number

    def __eq__(self, other):
        return self.number == other.number

    def __lt__(self, other):
        return self.number < other.number

    def __hash__(self):
        return hash(self.number)

    def __str__(self):
        return f"v{self.number}"


class Turnstile:
    lock = threading.Lock()

    def __enter__(self):
        self.lock.acquire()

    def __exit__(self, *_):
        self.lock.release()


@contextlib.contextmanager
def turn():
    with Turnstile.lock:
        yield


@contextlib.contextmanager
def never_ready():
    try:
        while True:
            time.sleep(0.01)
        yield
    finally:
        events.append("gave up")


@contextlib.contextmanager
def forgiving_text():
    with contextlib.suppress(Exception):
        yield "text"


class Total:
    def __iadd__(self, other):
        return Total()


def starred(*args, **named):
    return repr(named)


@dataclasses.dataclass
class Scaled:
    cents: int
    name: str
    tags: list[str]

    def __post_init__(self):
        self.cents *= 100
        self.name = self.name.strip()
        if self.tags:
            self.tags.append("seen")
