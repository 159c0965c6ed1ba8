"""The one door to Java, for log lines and callbacks."""

import os
import signal
import sys
import threading
from contextvars import ContextVar
from queue import SimpleQueue
from typing import Any

_HEADROOM = 50

_java: Any = None

# The threads that Java started.
workers: set[int] = set()
# The other threads that are waiting for Java just now.
waiting: set[int] = set()
coroutine_call: ContextVar[Any] = ContextVar("pyconvert_call")

_idle_couriers: list["SimpleQueue[Any]"] = []


def connect(java: Any) -> None:
    global _java
    _java = java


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


def call(method: str, *arguments: Any) -> Any:
    if _java is None:
        raise RuntimeError("Java cannot be called from a forked process, or once the JVM is ending")
    if threading.get_ident() in workers:
        return getattr(_java, method)(*arguments)
    # Jep attaches a thread to the JVM and never detaches it, so threads that come and go borrow one that stays.
    try:
        inbox = _idle_couriers.pop()
    except IndexError:
        inbox = SimpleQueue()
        threading.Thread(target=_courier, args=(inbox,), name="pyconvert-courier", daemon=True).start()
    outbox: SimpleQueue[Any] = SimpleQueue()
    inbox.put((method, arguments, outbox))
    try:
        waiting.add(threading.get_ident())
        outcome = outbox.get()
    finally:
        waiting.discard(threading.get_ident())
    if isinstance(outcome, BaseException):
        raise outcome
    return outcome


def _courier(inbox: "SimpleQueue[Any]") -> None:
    while True:
        method, arguments, outbox = inbox.get()
        try:
            outcome = getattr(_java, method)(*arguments)
        except BaseException as error:
            outcome = error
        _idle_couriers.append(inbox)
        outbox.put(outcome)


def disconnect() -> None:
    global _java, _left_behind
    # Freeing Jep's wrapper would call the JVM, which a forked child does not have.
    _left_behind, _java = _java or _left_behind, None


def _after_fork() -> None:
    disconnect()
    signal.signal(signal.SIGPIPE, signal.SIG_IGN)
    # The JVM's handlers pass these to a thread that the child lacks, so `Pool.terminate` would wait for ever.
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


_left_behind: Any = None

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
