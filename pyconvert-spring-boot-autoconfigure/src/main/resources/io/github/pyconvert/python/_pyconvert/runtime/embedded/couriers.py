"""Calls Java from any thread of an embedded interpreter."""

import threading
from _queue import SimpleQueue
from typing import Any

from _pyconvert.runtime.wire import gate

# Never freed, since that would call the JVM, which a forked child does not have.
_java: Any = None
_idle_couriers: list["SimpleQueue[Any]"] = []


def _courier(inbox: "SimpleQueue[Any]") -> None:
    while True:
        method, arguments, outbox = inbox.get()
        try:
            outcome = getattr(_java, method)(*arguments)
        except BaseException as error:
            outcome = error
        _idle_couriers.append(inbox)
        outbox.put(outcome)


def connect(java: Any) -> None:
    global _java
    _java = java
    gate.connect(_call)


def _call(method: str, arguments: tuple[Any, ...]) -> Any:
    if threading.get_ident() in gate.lanes:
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
        gate.waiting.add(threading.get_ident())
        outcome = outbox.get()
    finally:
        gate.waiting.discard(threading.get_ident())
    if isinstance(outcome, BaseException):
        raise outcome
    return outcome
