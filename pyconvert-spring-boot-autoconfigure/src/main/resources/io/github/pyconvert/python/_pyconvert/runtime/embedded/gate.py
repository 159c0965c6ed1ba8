"""The one door to Java, for log lines and callbacks."""

import os
import signal
import sys
import threading
from queue import SimpleQueue
from typing import Any

_HEADROOM = 50

_java: Any = None

# The threads that Java started.
workers: set[int] = set()
# The other threads that are waiting for Java just now.
waiting: set[int] = set()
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


def call(method: str, *arguments: Any) -> None:
    if _java is None:
        raise RuntimeError("Java cannot be called from a forked process")
    if threading.get_ident() in workers:
        getattr(_java, method)(*arguments)
        return
    # Jep attaches a thread to the JVM and never detaches it, so threads that come and go borrow one that stays.
    try:
        inbox = _idle_couriers.pop()
    except IndexError:
        inbox = SimpleQueue()
        threading.Thread(target=_courier, args=(inbox,), name="pyconvert-courier", daemon=True).start()
    outbox: SimpleQueue[BaseException | None] = SimpleQueue()
    inbox.put((method, arguments, outbox))
    try:
        waiting.add(threading.get_ident())
        error = outbox.get()
    finally:
        waiting.discard(threading.get_ident())
    if error is not None:
        raise error


def _courier(inbox: "SimpleQueue[Any]") -> None:
    while True:
        method, arguments, outbox = inbox.get()
        outcome = None
        try:
            getattr(_java, method)(*arguments)
        except BaseException as error:
            outcome = error
        _idle_couriers.append(inbox)
        outbox.put(outcome)


def _disconnect() -> None:
    global _java, _left_behind
    # Freeing Jep's wrapper would call the JVM, which the child does not have.
    _left_behind, _java = _java, None
    # The JVM's handlers pass these to a thread that the child lacks, so `Pool.terminate` would wait for ever.
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


_left_behind: Any = None

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disconnect)
