"""Runs coroutines and asynchronous iterators for Java."""

import asyncio
import threading
import time
from _queue import Empty, SimpleQueue
from collections.abc import Callable, Coroutine
from contextlib import suppress
from contextvars import copy_context
from typing import Any

from _pyconvert.client import loops
from _pyconvert.runtime.callbacks import Token
from _pyconvert.runtime.pool.cancellation import GRACE_SECONDS
from _pyconvert.runtime.wire import forks, gate

# Waits are short, because a timeout can only interrupt bytecode.
_TICK_SECONDS = 0.05


class _Call:
    """One task on a loop, with the outcomes that it has for a waiting thread."""

    def __init__(self, in_callback: bool, own_thread: bool) -> None:
        self.serial = object()
        self.origin = Token(gate.call("origin"))
        # Whether the task has been told of a cancellation, and whether it is over.
        self.told = self.ended = False
        self.listener: Callable[[], object] | None = None
        self.outcomes: SimpleQueue[tuple[bool, Any]] = SimpleQueue()
        self.here = own_thread and asyncio._get_running_loop() is None
        self.loop = loops.own() if self.here else loops.shared(in_callback)
        self._task: asyncio.Task[None] | None = None

    def start(self, coroutine: Coroutine[Any, Any, None]) -> None:
        def begin() -> None:
            gate.coroutine_call.set(self)
            self._task = self.loop.create_task(coroutine)
            self._task.add_done_callback(self._end)

        self.loop.call_soon_threadsafe(begin, context=copy_context())

    def give(self, returned: bool, value: Any) -> None:
        self.outcomes.put((returned, value))
        if self.here:
            self.loop.stop()
        elif self.listener is not None:
            self.listener()

    def take(self) -> Any:
        try:
            while (outcome := self._wait_for_outcome()) is None:
                pass
        except BaseException:
            self.cancel()
            raise
        returned, value = outcome
        if returned:
            return value
        raise value

    def cancel(self) -> None:
        if self.ended:
            return
        self.loop.call_soon_threadsafe(self._tell)
        if not self.here:
            loops.watch(self)
            return
        deadline = time.monotonic() + GRACE_SECONDS
        while not self.ended and time.monotonic() < deadline and asyncio._get_running_loop() is None:
            self._turn()

    def _wait_for_outcome(self) -> tuple[bool, Any] | None:
        """The one place in this module where `cancellation` may raise."""
        if self.here and self.outcomes.empty():
            self._turn()
        try:
            return self.outcomes.get(not self.here, _TICK_SECONDS)
        except Empty:
            return None

    def _turn(self) -> None:
        alarm = self.loop.call_later(_TICK_SECONDS, self.loop.stop)
        try:
            self.loop.run_forever()
        finally:
            alarm.cancel()

    def _tell(self) -> None:
        if self._task is not None and not self.told:
            self.told = True
            self._task.cancel()

    def _end(self, _: object) -> None:
        self.ended = True
        self._task = None


async def _await(call: _Call, awaitable: Any) -> None:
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
        self._call = call = _Call(in_callback, own_thread)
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


async def _iterate(call: _Call, iterator: Any, wanted: "asyncio.Queue[bool]") -> None:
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
        self._call = call = _Call(in_callback, own_thread)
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
