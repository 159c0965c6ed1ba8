"""Java's threads, and stopping the bytecode that one of them is running."""

import ctypes
import threading

from _pyconvert.runtime.embedded.gate import workers

_set_async = ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.c_ulong, ctypes.c_void_p)(
    ("PyThreadState_SetAsyncExc", ctypes.pythonapi)
)


class Cancelled(BaseException):
    """The caller has stopped waiting. Not an Exception, so that ordinary handlers let it pass."""


def raise_in(thread: int) -> None:
    _set_async(thread, id(Cancelled))


def enter_worker() -> int:
    workers.add(threading.get_ident())
    return threading.get_ident()


def leave_worker() -> None:
    workers.discard(threading.get_ident())
