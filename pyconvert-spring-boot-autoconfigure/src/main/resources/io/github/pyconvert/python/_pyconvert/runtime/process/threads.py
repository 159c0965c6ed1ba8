"""Gives each thread of a worker process its links to Java, and starts the spare threads."""

import os
import threading
from contextlib import suppress
from typing import Any

from _pyconvert.runtime.process.link import Closed, Link
from _pyconvert.runtime.wire import gate

_address = ""


class _Own(threading.local):
    def __init__(self) -> None:
        # A signal handler or a finalizer may call Java while the first is busy, and then gets another.
        self.links: list[Link] = []
        # For each call of the gate that is under way, what signal handlers have raised meanwhile.
        self.raised: list[list[BaseException]] = []


own = _Own()


def connect(path: str) -> tuple[Link, Link]:
    """Returns the main thread's link, and that on which Java gives orders whatever the threads are doing."""
    global _address
    _address = path
    if hasattr(os, "O_PATH") and os.path.isdir("/proc/self/fd"):
        # This name still leads to the socket once a cleaner of temporary files has removed it.
        _address = f"/proc/self/fd/{os.open(path, os.O_PATH)}"
    own.links.append(Link(_address, lane=True))
    control = Link(_address)
    gate.remote = True
    gate.connect(_call)
    return own.links[0], control


def serve_as_spare() -> None:
    gate.lanes.add(threading.get_ident())
    try:
        with suppress(Closed, OSError):
            own.links.append(Link(_address, lane=True))
            own.links[0].serve()
    finally:
        gate.lanes.discard(threading.get_ident())


def _call(method: str, arguments: tuple[Any, ...]) -> Any:
    thread = threading.get_ident()
    nested = thread in gate.waiting
    raised: list[BaseException] = []
    own.raised.append(raised)
    try:
        link = next((each for each in own.links if not each.busy), None)
        if link is None:
            own.links.append(link := Link(_address))
        gate.waiting.add(thread)
        # A lane's reply follows what it has logged, so it need not wait to know that the line has arrived.
        answer = link.call(method, arguments, method != "begun" and not (link.lane and method == "log"))
    except (Closed, OSError):
        raise RuntimeError("Java has shut Python down") from None
    finally:
        own.raised.pop()
        if not nested:
            gate.waiting.discard(thread)
    if raised:
        raise raised.pop(0)
    return answer
