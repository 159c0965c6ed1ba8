"""A coroutine on an event loop, and the thread that waits for what it gives."""

import asyncio
import time
from _queue import Empty, SimpleQueue
from collections.abc import Callable, Coroutine
from contextvars import Context, copy_context
from typing import Any

from _pyconvert.runtime import loops
from _pyconvert.runtime.callbacks import Token
from _pyconvert.runtime.pool.cancellation import GRACE_SECONDS
from _pyconvert.runtime.wire import gate

# Waits are short, because a timeout can only interrupt bytecode.
_TICK_SECONDS = 0.05


class Running:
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


class AsyncManager:
    """An asynchronous manager as an ordinary one. One task enters and leaves it, as its cancel scopes require."""

    def __init__(self, manager: Any, in_callback: bool, own_thread: bool) -> None:
        self._manager = manager
        self._running = Running(in_callback, own_thread)
        self._leaving: asyncio.Queue[tuple[Context, BaseException | None]] = asyncio.Queue()

    def __del__(self) -> None:
        if hasattr(self, "_leaving"):
            self._running.cancel()

    def __enter__(self) -> Any:
        self._running.start(_hold(self._running, self._manager, self._leaving))
        context, value = self._running.take()
        _adopt(context)
        return value

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        self._running.loop.call_soon_threadsafe(self._leaving.put_nowait, (copy_context(), error))
        interrupted = self._running.take()
        if interrupted and error is None:
            raise RuntimeError("The manager cancelled its block, which Java had gone on with")
        return not interrupted


async def _hold(running: Running, manager: Any, leaving: "asyncio.Queue[tuple[Context, BaseException | None]]") -> None:
    """Gives the entered value, and then whether the manager was left before the block had ended."""
    try:
        interrupted = True
        async with manager as value:
            running.give(True, (copy_context(), value))
            context, error = await leaving.get()
            interrupted = False
            _adopt(context)
            if error is not None:
                raise error
        outcome: tuple[bool, Any] = True, interrupted
    except BaseException as raised:
        outcome = False, raised
    running.ended = True
    running.give(*outcome)


def _adopt(context: Context) -> None:
    """A task and a thread cannot be in one context, so each takes over what the other has set."""
    for variable, value in context.items():
        if variable is not gate.coroutine_call:
            variable.set(value)
