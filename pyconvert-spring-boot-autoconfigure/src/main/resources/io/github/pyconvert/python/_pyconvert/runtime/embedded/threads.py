"""Java's threads, which should seem to Python code much as its main thread does."""

import os
import signal
import threading
from typing import Any

from _pyconvert.runtime.pool import background
from _pyconvert.runtime.pool.cancellation import try_to_stop
from _pyconvert.runtime.wire import gate

stop = try_to_stop
wake = background.wake


def enter_lane() -> int:
    gate.lanes.add(threading.get_ident())
    return threading.get_ident()


def leave_lane() -> None:
    gate.lanes.discard(threading.get_ident())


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
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=_after_fork)
