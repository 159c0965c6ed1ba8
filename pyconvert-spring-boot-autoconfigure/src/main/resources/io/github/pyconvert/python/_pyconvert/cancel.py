"""Stops the bytecode that another thread is running."""

import ctypes

_set_async = ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.c_ulong, ctypes.c_void_p)(
    ("PyThreadState_SetAsyncExc", ctypes.pythonapi)
)


class Cancelled(BaseException):
    """The caller has stopped waiting. Not an Exception, so that ordinary handlers let it pass."""


def raise_in(thread: int) -> None:
    _set_async(thread, id(Cancelled))
