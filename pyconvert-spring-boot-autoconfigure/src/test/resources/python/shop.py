"""Ordinary Python, for the tests of @PythonModule interfaces."""

from __future__ import annotations

import asyncio
import enum
import itertools
import threading
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import pydantic

if TYPE_CHECKING:
    from nowhere import Unknown

events = []


class Size(enum.Enum):
    small = 1
    large = 2


@dataclass
class Line:
    sku: str
    size: Size
    unit_price: float


@dataclass
class Order:
    lines: list[Line]
    gift: Line | None = None


@dataclass
class Address:
    line_1: str = ""


class Customer(pydantic.BaseModel):
    full_name: str = pydantic.Field(alias="fullName")
    size: Size


def total_price(order: Order, *, discount: float = 0, note: Unknown = None):
    return sum(line.unit_price for line in order.lines) - discount


def show_lines(lines: list[Line]):
    return repr(lines)


def show_customers(customers: list[Customer] | None):
    return repr(customers)


def show_array(values: np.ndarray):
    return f"{values.dtype} {values.tolist()}"


def show_frame(frame: pd.DataFrame):
    return f"{frame.columns.tolist()} {frame.dtypes.iloc[-1]} {len(frame)}"


def show(*values):
    return repr(values)


def same(value):
    return value


def count_from(start):
    yield from itertools.count(start)


def apply(function, value):
    return function(value)


def fill(items):
    items.append(7)


def fail():
    raise KeyError("no")


def spin():
    try:
        while True:
            pass
    finally:
        events.append("stopped")


async def later(value):
    await asyncio.sleep(0.01)
    return 1 // value


async def apply_later(function, value):
    await asyncio.sleep(0.01)
    return function(value)


async def meet(count):
    events.append(threading.current_thread().name)
    while len(events) < count:
        await asyncio.sleep(0.005)
    return len(events)


async def hang():
    try:
        events.append("started")
        await asyncio.sleep(600)
    finally:
        events.append("stopped")


async def ticks():
    for n in range(3):
        await asyncio.sleep(0)
        yield n
