"""The tasks that a module leaves on an event loop: they go on between calls, and are cancelled at the end."""

import sys
import threading
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from _pyconvert.runtime.pool import imports
from _pyconvert.runtime.pool.cancellation import GRACE_SECONDS
from _pyconvert.runtime.wire import gate

if TYPE_CHECKING:
    from asyncio import AbstractEventLoop

# The loops that have a thread to themselves, with that thread.
shared: "list[tuple[AbstractEventLoop, int]]" = []
# Its `loops` are those that a module's own thread has run coroutines on.
own = threading.local()

# By thread: its loop, in a list that stands for one run of it.
_runs: dict[int, list[Any]] = {}
_woken: set[int] = set()


def run() -> bool:
    """Runs this thread's loop until `wake`. False if it has none."""
    loop, thread = _own_loop(), threading.get_ident()
    if loop is None:
        return False
    _runs[thread] = [loop]
    try:
        if thread not in _woken:
            loop.run_forever()
    finally:
        del _runs[thread]
        _woken.discard(thread)
    return True


def wake(thread: int) -> None:
    """Ends a thread's `run`, even one that is only about to begin."""
    _woken.add(thread)
    current = _runs.get(thread)
    if current is not None:
        with suppress(RuntimeError):  # the loop has been closed
            # If it comes late, it must not stop the loop while a call is running that.
            current[0].call_soon_threadsafe(lambda: _runs.get(thread) is current and current[0].stop())


def end_own() -> None:
    loop = _own_loop()
    if loop is not None:
        loop.run_until_complete(_cancel_tasks())


def end_running() -> None:
    for ending in [sys.modules["asyncio"].run_coroutine_threadsafe(_cancel_tasks(), loop) for loop, _ in shared]:
        with suppress(Exception):  # the loop is held up
            ending.result(GRACE_SECONDS + 0.2)


async def _cancel_tasks() -> None:
    asyncio = sys.modules["asyncio"]
    tasks = asyncio.all_tasks() - {asyncio.current_task()}
    for task in tasks:
        task.cancel()
    if tasks:
        await asyncio.wait(tasks, timeout=GRACE_SECONDS)


def _own_loop() -> Any:
    """The loop that our coroutines have used on this thread, or else one on which the module has left tasks."""
    loop = next(iter(getattr(own, "loops", ())), None)
    if loop is None:
        policy = getattr(sys.modules.get("asyncio.events"), "_event_loop_policy", None)
        loop = getattr(getattr(policy, "_local", None), "_loop", None)
        if loop is None or not sys.modules["asyncio"].all_tasks(loop):
            return None
    return None if loop.is_running() or loop.is_closed() else loop


def _give_loops(events: Any) -> None:
    """Until 3.14, `get_event_loop()` makes a loop for the main thread, and for no other."""
    original = events.BaseDefaultEventLoopPolicy.get_event_loop

    def get_event_loop(self: Any) -> Any:
        if threading.get_ident() in gate.lanes and not self._local._set_called:
            self.set_event_loop(self.new_event_loop())
        return original(self)

    events.BaseDefaultEventLoopPolicy.get_event_loop = get_event_loop


def install() -> None:
    if sys.version_info < (3, 14):
        imports.after("asyncio.events", _give_loops)
