"""Java's threads, which should seem to Python code much as its main thread does."""

import os
import signal
import sys
import threading
from typing import Any

from _pyconvert.runtime.embedded.couriers import workers
from _pyconvert.runtime.pool import imports
from _pyconvert.runtime.pool.cancellation import try_to_stop

stop = try_to_stop


def enter_worker() -> int:
    workers.add(threading.get_ident())
    return threading.get_ident()


def leave_worker() -> None:
    workers.discard(threading.get_ident())


def _give_loops(events: Any) -> None:
    """Until 3.14, `get_event_loop()` makes a loop for the main thread, and for no other."""
    original = events.BaseDefaultEventLoopPolicy.get_event_loop

    def get_event_loop(self: Any) -> Any:
        if threading.get_ident() in workers and not self._local._set_called:
            self.set_event_loop(self.new_event_loop())
        return original(self)

    events.BaseDefaultEventLoopPolicy.get_event_loop = get_event_loop


def _after_fork() -> None:
    # The JVM's handlers pass these to a thread that the child lacks, so `Pool.terminate` would wait for ever.
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_IGN)
    # The child's only thread is its main one, which Python cannot shut down if it is a foreign thread's dummy.
    module: Any = threading
    if isinstance(module._main_thread, module._DummyThread):
        module._main_thread = module._MainThread()


def install() -> None:
    if sys.version_info < (3, 14):
        imports.after("asyncio.events", _give_loops)
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=_after_fork)
