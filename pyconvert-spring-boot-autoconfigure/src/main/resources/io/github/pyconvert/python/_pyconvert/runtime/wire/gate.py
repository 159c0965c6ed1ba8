"""The one door to Java, for log lines and callbacks."""

import os
import sys
from collections.abc import Callable
from contextvars import ContextVar
from threading import get_ident
from typing import Any

_HEADROOM = 50
_FIRST_THREAD = get_ident()

_java: Any = None

# Whether Java is in another process, where an address means nothing.
remote = False

# The threads that run Java's calls, besides a worker process's main thread.
lanes: set[int] = set()
# The threads of Python's own that are waiting for Java just now.
waiting: set[int] = set()
# By thread, what has to be done before Java runs again.
due: dict[int, Callable[[], None]] = {}

coroutine_call: ContextVar[Any] = ContextVar("pyconvert_call")


def is_open() -> bool:
    return _java is not None


def _nest(levels: int) -> tuple[Any, ...]:
    return (_nest(levels - 1),) if levels else ()


_DEEP, _ALSO_DEEP = _nest(_HEADROOM), _nest(_HEADROOM)


def require_headroom() -> None:
    """Raises RecursionError here, where that is safe, rather than inside Jep when Java calls back into Python."""
    if _ALSO_DEEP == _DEEP and sys.version_info >= (3, 12):  # from then on, C and Python have separate limits
        _nest(_HEADROOM)


def origin() -> int:
    """The key of whoever called the coroutine that is running, or 0."""
    call = coroutine_call.get(None)
    return call.origin.key if call is not None else 0


def connect(send: Callable[..., Any] | None) -> None:
    """Takes the transport's way to call a method of Java's `Gate`."""
    global _java
    _java = send


def before_java(work: Callable[[], None]) -> bool:
    """Has the work done before this thread next calls Java or answers it. False on a thread that may do neither."""
    thread = get_ident()
    if thread not in lanes and not (remote and thread == _FIRST_THREAD):
        return False
    settle()
    due[thread] = work
    return True


def withdraw(work: Callable[[], None]) -> bool:
    """False if the work is not due, as when it has been done."""
    return due.get(get_ident()) == work and bool(due.pop(get_ident()))


def settle() -> None:
    work = due.pop(get_ident(), None)
    if work is not None:
        work()


def call(method: str, *arguments: Any) -> Any:
    if due:
        settle()
    if _java is None:
        raise RuntimeError("Java cannot be called from a forked process, or once it has shut Python down")
    return _java(method, arguments)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: connect(None))
