"""Runs coroutines. They all share one event loop, since connections and locks belong to the loop that made them."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from _pyconvert.runtime.embedded import gate


def _serve(loop: asyncio.AbstractEventLoop) -> None:
    while True:
        # A task that raises one of these stops the loop, which every other task still needs.
        with suppress(SystemExit, KeyboardInterrupt):
            loop.run_forever()


_loops: list[tuple[asyncio.AbstractEventLoop, int | None]] = []
_lock = threading.Lock()


def _loop(in_callback: bool) -> asyncio.AbstractEventLoop:
    """The shared loop, unless this may be the very call that a coroutine on it is blocked in Java for."""
    with _lock:
        for loop, thread in _loops:
            if not in_callback or thread not in gate.waiting:
                return loop
        loop = asyncio.new_event_loop()
        runner = threading.Thread(target=_serve, args=(loop,), name="pyconvert-asyncio", daemon=True)
        runner.start()
        _loops.append((loop, runner.ident))
        return loop


async def _outcome(awaitable: Any) -> tuple[bool, Any]:
    try:
        return True, await awaitable
    except BaseException as error:
        return False, error


class Pending:
    """A running coroutine. It is cancelled once nothing can ask for its result."""

    def __init__(self, awaitable: Any, in_callback: bool) -> None:
        # A bare lock, because a timeout could interrupt anything more elaborate while it holds a lock of its own.
        self._done = done = threading.Lock()
        done.acquire()
        self._future = asyncio.run_coroutine_threadsafe(_outcome(awaitable), _loop(in_callback))
        self._future.add_done_callback(lambda _: done.release())

    def __del__(self) -> None:
        if hasattr(self, "_future"):
            self._future.cancel()

    def notify(self, listener: Callable[[], object]) -> None:
        def tell() -> None:
            with suppress(RuntimeError):  # the context has been closed
                listener()

        def done(future: Future[Any]) -> None:
            # The listener is in Java and may have to wait for a worker, which the loop must not.
            if not future.cancelled():
                threading.Thread(target=tell, daemon=True).start()

        self._future.add_done_callback(done)

    def result(self) -> Any:
        try:
            # In short waits, because a timeout can only interrupt bytecode.
            while not self._done.acquire(timeout=0.05):
                pass
        except BaseException:
            self._future.cancel()
            raise
        returned, value = self._future.result()
        if returned:
            return value
        raise value


class Items:
    """An asynchronous iterator as an ordinary one. If it is abandoned, the loop closes it."""

    def __init__(self, iterator: Any, in_callback: bool) -> None:
        self._iterator = iterator
        self._in_callback = in_callback

    def __iter__(self) -> "Items":
        return self

    def __next__(self) -> Any:
        try:
            return Pending(self._call("__anext__"), self._in_callback).result()
        except StopAsyncIteration:
            raise StopIteration from None

    def close(self) -> None:
        if hasattr(self._iterator, "aclose"):
            Pending(self._call("aclose"), self._in_callback).result()

    async def _call(self, method: str) -> Any:
        """Calls it on the loop, which is how the loop comes to know a generator."""
        return await getattr(self._iterator, method)()
