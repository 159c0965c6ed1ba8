"""Runs coroutines and asynchronous iterators for Java."""

import asyncio
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from _pyconvert.runtime.callbacks import Token
from _pyconvert.runtime.coroutines import Running
from _pyconvert.runtime.wire import forks, gate


async def _await(call: Running, awaitable: Any) -> None:
    try:
        outcome = True, await awaitable
    except BaseException as error:
        outcome = False, error
    if forks.in_child:
        forks.leave(None if outcome[0] else outcome[1])
    call.ended = True
    call.give(*outcome)


class Later:
    """A result that is still to come. The work is cancelled once nothing can ask for it."""

    def notify(self, listener: Callable[[], object]) -> None:
        raise NotImplementedError

    def result(self) -> Any:
        raise NotImplementedError


def notify(later: Later, listener: Callable[[], object]) -> None:
    once = [listener]

    def tell() -> None:
        with suppress(IndexError, RuntimeError):  # it has been told, or Java has shut Python down
            once.pop()()

    later.notify(tell)


def result(later: Later) -> Any:
    return later.result()


def is_future(value: Any) -> bool:
    """Whether it has the methods of `concurrent.futures.Future`, as Dask's has, and belongs to no event loop."""
    methods = ("add_done_callback", "result", "cancel", "done")
    return all(hasattr(type(value), name) for name in methods) and not asyncio.isfuture(value)


def follow(value: Any, in_callback: bool) -> Later:
    return Followed(value) if is_future(value) else Pending(value, in_callback, False)


class Followed(Later):
    def __init__(self, future: Any) -> None:
        self._future = future

    def __del__(self) -> None:
        if not self._future.done():
            # Dask asks its scheduler, which no release should wait for.
            threading.Thread(target=self._future.cancel, daemon=True).start()

    def notify(self, listener: Callable[[], object]) -> None:
        self._future.add_done_callback(lambda _: listener())

    def result(self) -> Any:
        return self._future.result()


class Pending(Later):
    """A running coroutine."""

    def __init__(self, awaitable: Any, in_callback: bool, own_thread: bool) -> None:
        self._call = call = Running(in_callback, own_thread)
        call.start(_await(call, awaitable))

    def __del__(self) -> None:
        if hasattr(self, "_call"):
            self._call.cancel()

    def notify(self, listener: Callable[[], object]) -> None:
        self._call.listener = listener
        if not self._call.outcomes.empty():
            listener()

    def result(self) -> Any:
        return self._call.take()


async def _iterate(call: Running, iterator: Any, wanted: "asyncio.Queue[bool]") -> None:
    """One task takes every step, as `async for` would, so the iterator keeps its context and its cancel scopes."""
    outcome: tuple[bool, Any] = (False, StopAsyncIteration())
    try:
        try:
            while await wanted.get():
                call.give(True, await iterator.__anext__())
        finally:
            if hasattr(iterator, "aclose"):
                await iterator.aclose()
    except BaseException as error:
        outcome = False, error
    call.ended = True
    call.give(*outcome)


class _Steps:
    """Steps through an asynchronous iterator. If it is abandoned, it is closed."""

    def __init__(self, iterator: Any, in_callback: bool, own_thread: bool) -> None:
        self._wanted: asyncio.Queue[bool] = asyncio.Queue()
        self._call = call = Running(in_callback, own_thread)
        call.start(_iterate(call, iterator, self._wanted))

    def __del__(self) -> None:
        if hasattr(self, "_call"):
            self._call.cancel()

    def _ask(self, more: bool) -> None:
        self._call.origin = Token(gate.call("origin"))
        self._call.loop.call_soon_threadsafe(self._wanted.put_nowait, more)


class Items(_Steps):
    """An asynchronous iterator as an ordinary one."""

    _done = False

    @property
    def only_waits(self) -> bool:
        """Whether another thread runs its code."""
        return not self._call.here

    def __iter__(self) -> "Items":
        return self

    def __next__(self) -> Any:
        return self._step(True)

    def close(self) -> None:
        with suppress(StopIteration):
            self._step(False)

    def _step(self, more: bool) -> Any:
        if self._done:
            raise StopIteration
        self._done = True
        self._ask(more)
        try:
            item = self._call.take()
        except StopAsyncIteration:
            raise StopIteration from None
        self._done = False
        return item


class Feed(_Steps, Later):
    """An asynchronous iterable whose items no thread waits for. Each `notify` asks for one."""

    def __init__(self, iterable: Any, in_callback: bool, own_thread: bool) -> None:
        super().__init__(aiter(iterable), in_callback, own_thread)

    def notify(self, listener: Callable[[], object]) -> None:
        self._call.listener = listener
        self._ask(True)
        # A module's own thread runs its loop only while it waits for the result.
        if self._call.here or not self._call.outcomes.empty():
            listener()

    def result(self) -> list[Any]:
        try:
            return [self._call.take()]
        except StopAsyncIteration:
            return []
