"""Runs coroutines. They all share one event loop, since connections and locks belong to the loop that made them."""

import asyncio
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import wait as wait_for_futures
from contextlib import suppress
from typing import Any

_loop = asyncio.new_event_loop()


def _run() -> None:
    while True:
        # A task that raises one of these stops the loop, which every other task still needs.
        with suppress(SystemExit, KeyboardInterrupt):
            _loop.run_forever()


threading.Thread(target=_run, name="pyconvert-asyncio", daemon=True).start()


async def _outcome(awaitable: Any) -> tuple[bool, Any]:
    try:
        return True, await awaitable
    except BaseException as error:
        return False, error


class Pending:
    def __init__(self, awaitable: Any) -> None:
        self._future = asyncio.run_coroutine_threadsafe(_outcome(awaitable), _loop)

    def notify(self, listener: Callable[[], object]) -> None:
        def done(_: object) -> None:
            # The listener is in Java and may have to wait for a worker, which the loop must not.
            _loop.call_soon_threadsafe(_loop.run_in_executor, None, listener)

        self._future.add_done_callback(done)

    def cancel(self) -> None:
        self._future.cancel()

    def result(self) -> Any:
        try:
            # In short waits, because a timeout can only interrupt bytecode.
            while not self._future.done():
                wait_for_futures([self._future], 0.05)
        except BaseException:
            self.cancel()
            raise
        returned, value = self._future.result()
        if returned:
            return value
        raise value


def wait(awaitable: Any) -> Any:
    return Pending(awaitable).result()


def items(iterator: Any) -> Iterator[Any]:
    """An asynchronous generator as an ordinary one."""
    try:
        while True:
            try:
                item = wait(iterator.__anext__())
            except StopAsyncIteration:
                return
            yield item
    finally:
        if hasattr(iterator, "aclose"):
            wait(iterator.aclose())
