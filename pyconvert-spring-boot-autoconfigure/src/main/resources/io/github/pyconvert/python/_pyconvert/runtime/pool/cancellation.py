"""Stops running code at a point where that does no harm.

An exception that comes from outside can fall between taking a lock and the `try` that releases it, or leave a module
half imported. So the caller looks at where the code is, and tries again if it is not safe.
"""

import ctypes
import linecache
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from math import inf
from threading import Lock, get_ident
from time import monotonic, sleep
from types import FrameType

# How long code may clean up before it is cancelled again.
GRACE_SECONDS = 2.0
# How long to hope for a point that is outside the standard library altogether.
_PATIENCE_SECONDS = 0.1

# Python code changes hands every 5 ms, which would be too seldom to find a safe point soon.
_SAMPLE_SECONDS = 0.0002
_SAMPLES = 40

_LIBRARY = os.path.dirname(linecache.__file__) + os.sep
_PACKAGE = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
# An exception there would leave half a message in a socket, or a coroutine running that nobody can cancel.
_OURS = tuple(
    os.path.join(_PACKAGE, *path)
    for path in (("runtime", "process"), ("runtime", "coroutines"), ("runtime", "loops"), ("client", "awaiting"))
)
_DELICATE = tuple(_LIBRARY + name for name in ("asyncio", "threading", "queue"))
_LOCKING = re.compile("(?<!b)lock|acquire|release|mutex|cond", re.IGNORECASE)
_WAITING = re.compile(r"waiter\.acquire\(|lock\.acquire\(block, timeout|handle\.join\(")

_set_async = ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.c_ulong, ctypes.c_void_p)(
    ("PyThreadState_SetAsyncExc", ctypes.pythonapi)
)
_tickets: dict[int, tuple[object, float]] = {}
_pending: set[int] = set()
# The application's switch interval, once for each thread that is sampling.
_intervals: list[float] = []
_interval_lock = Lock()
_raised_at: dict[int, float] = {}
_spared_at: dict[int, float] = {}
# The threads that are inside a context manager's `__enter__`, and that no signal can wake from a native call.
entering: set[int] = set()


class Cancelled(BaseException):
    """The caller has stopped waiting. Not an Exception, so that ordinary handlers let it pass."""

    def __init__(self) -> None:
        _pending.discard(get_ident())
        _raised_at[get_ident()] = monotonic()


def withdraw() -> None:
    """Takes back a cancellation that has not been raised in this thread yet."""
    _pending.discard(get_ident())
    _set_async(get_ident(), None)


def spare() -> None:
    """Gives what this thread does next the time to clean up, even if its first cancellation is still to come."""
    _spared_at[get_ident()] = monotonic()


def end_sparing() -> None:
    _spared_at.pop(get_ident(), None)


def is_pending(thread: int) -> bool:
    """Whether the thread is in a native call, and will be cancelled when that returns."""
    return thread in _pending


def wake(*_: object) -> None:
    """A signal handler. It is bytecode, and so gives a pending cancellation the chance to end `time.sleep`."""


def age(thread: int, ticket: object) -> float:
    """How many seconds ago this cancellation was first tried on the thread."""
    if _tickets.get(thread, (None,))[0] != ticket:
        _tickets[thread] = (ticket, monotonic())
        _raised_at.pop(thread, None)
    return monotonic() - _tickets[thread][1]


def is_due(thread: int, frame: FrameType) -> bool:
    """Whether a thread is neither cleaning up nor importing."""
    if any(monotonic() - since.get(thread, -inf) < GRACE_SECONDS for since in (_raised_at, _spared_at)):
        return False
    outer: FrameType | None = frame
    while outer is not None and not outer.f_code.co_filename.startswith("<frozen importlib"):
        outer = outer.f_back
    return outer is None


def is_safe(frame: FrameType, seconds: float) -> bool:
    code = frame.f_code
    if not _in_library(code.co_filename):
        ours = code.co_filename.startswith(_OURS) and code.co_name != "_wait_for_outcome"
        return not ours and code not in (Cancelled.__init__.__code__, wake.__code__)
    if _WAITING.search(linecache.getline(code.co_filename, frame.f_lineno or 0)):
        return True
    delicate = code.co_filename.startswith(_DELICATE) or any(map(_LOCKING.search, (code.co_name, *code.co_names)))
    return seconds > _PATIENCE_SECONDS and not delicate


def _may_be_acquiring(frame: FrameType) -> bool:
    """Whether it may be in a native call that returns with a lock. A cancellation just then would skip `__exit__`."""
    from dis import opname

    code = frame.f_code
    calling = any(word in opname[code.co_code[frame.f_lasti]] for word in ("CALL", "WITH"))
    return calling and "sleep(" not in linecache.getline(code.co_filename, frame.f_lineno or 0)


def try_to_stop(thread: int, ticket: object, still_wanted: Callable[[FrameType], bool] = bool) -> str:
    """Raises `Cancelled` in another thread if that is due and a safe point comes soon. Returns where the thread is."""
    seconds = age(thread, ticket)
    with ExitStack() as sampling:
        for sample in range(_SAMPLES):
            frame = sys._current_frames().get(thread)
            if frame is None or not still_wanted(frame):
                return ""
            position = frame.f_lasti
            if not is_due(thread, frame):
                break
            safe = is_safe(frame, seconds) and not (thread in entering and _may_be_acquiring(frame))
            if safe and sys._current_frames().get(thread) is frame and frame.f_lasti == position:
                _pending.add(thread)
                _set_async(thread, id(Cancelled))
                break
            if not sample:
                sampling.enter_context(_switching_often())
            sleep(_SAMPLE_SECONDS)
    return place(frame) if frame is not None else ""


@contextmanager
def _switching_often() -> Iterator[None]:
    """Several threads may sample at once. The last restores the interval, unless the application has set one."""
    with _interval_lock:
        _intervals.append(_intervals[0] if _intervals else sys.getswitchinterval())
        sys.setswitchinterval(_SAMPLE_SECONDS)
    try:
        yield
    finally:
        with _interval_lock:
            interval = _intervals.pop()
            if not _intervals and abs(sys.getswitchinterval() - _SAMPLE_SECONDS) < 2e-6:
                sys.setswitchinterval(interval)


def place(frame: FrameType) -> str:
    """The innermost frame that is the application's or a library's, rather than Python's own."""
    while frame.f_back is not None and _in_library(frame.f_code.co_filename):
        frame = frame.f_back
    return f"{frame.f_code.co_name} ({frame.f_code.co_filename}:{frame.f_lineno})"


def _in_library(file: str) -> bool:
    return file.startswith("<frozen ") or (file.startswith(_LIBRARY) and "-packages" not in file)
