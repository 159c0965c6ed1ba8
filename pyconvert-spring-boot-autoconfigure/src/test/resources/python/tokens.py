"""Results that come over time."""

import asyncio
import threading
import time
from collections.abc import AsyncIterator, Callable, Iterator
from pathlib import Path
from typing import Any

Note = Callable[[str], None]


def opt(n: int, scale: int = 2) -> int:
    return n * scale


def same(value: Any) -> Any:
    return value


def total(*numbers: int) -> int:
    return sum(numbers)


def noted(note: Note) -> str:
    note("called")
    return "done"


async def later(value: Any, seconds: float) -> Any:
    await asyncio.sleep(seconds)
    return value


async def hang(note: Note, marker: Path) -> None:
    try:
        note("started")
        await asyncio.sleep(60)
    finally:
        marker.touch()


def count(note: Note) -> Iterator[int]:
    thread = threading.get_ident()
    try:
        for number in range(1_000_000):
            assert threading.get_ident() == thread
            note(f"made {number}")
            yield number
    finally:
        note("finally")


async def count_async(note: Note) -> AsyncIterator[int]:
    try:
        for number in range(1_000_000):
            await asyncio.sleep(0)
            note(f"made {number}")
            yield number
    finally:
        await asyncio.sleep(0)
        note("finally")


def stall(note: Note, marker: Path) -> Iterator[int]:
    try:
        yield 0
        note("stalled")
        while True:
            time.sleep(0.01)
    finally:
        marker.touch()


async def stall_async(note: Note, marker: Path) -> AsyncIterator[int]:
    try:
        yield 0
        note("stalled")
        await asyncio.sleep(60)
    finally:
        marker.touch()


async def when_told(go: Callable[[], bool]) -> AsyncIterator[int]:
    yield 0
    while not go():
        await asyncio.sleep(0.05)
    yield 1


async def opened(note: Note) -> AsyncIterator[int]:
    await asyncio.sleep(0)
    return count_async(note)


def same_dict(count: int) -> Iterator[dict[str, Any]]:
    tally: dict[str, Any] = {"last": [0]}
    for n in range(count):
        tally["count"] = tally["last"][0] = n
        yield tally


def gated(is_open: Callable[[], bool]) -> Iterator[int]:
    yield 1
    while not is_open():
        time.sleep(0.001)
    yield 2


def broken() -> Iterator[int]:
    yield 1
    raise KeyError("gone")


def each(values: list[Any]) -> Iterator[Any]:
    yield from values


class Counter:
    def count(self, note: Note) -> Iterator[int]:
        return count(note)

    def count_async(self, note: Note) -> AsyncIterator[int]:
        return count_async(note)

    async def opt(self, n: int, scale: int = 2) -> int:
        return n * scale


def counter() -> Counter:
    return Counter()
