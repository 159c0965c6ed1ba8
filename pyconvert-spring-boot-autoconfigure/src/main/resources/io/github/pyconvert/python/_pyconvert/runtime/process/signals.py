"""Lets signal handlers work as under `python`, although the main thread spends its time talking to Java."""

import os
import signal
import traceback
from collections.abc import Callable
from types import FrameType
from typing import Any

from _pyconvert.runtime.pool import cancellation
from _pyconvert.runtime.process import link, threads
from _pyconvert.runtime.wire import gate

# Nobody else has a use for it, and it does nothing by default.
WAKE = signal.SIGURG

_set, _get = signal.signal, signal.getsignal


class _Handler:
    """Keeps a handler's exception out of the links, where it would leave half a frame behind."""

    def __init__(self, handler: Callable[[int, FrameType | None], Any]) -> None:
        self.handler = handler

    def __call__(self, number: int, frame: FrameType | None) -> None:
        in_link = frame is not None and frame.f_globals is vars(link)
        if not (in_link or any(each.busy for each in threads.own.links)):
            self.handler(number, frame)
            return
        try:
            self.handler(number, frame)
        except BaseException as error:
            if threads.own.raised:
                # The code that is waiting for Java gets it, once Java has answered.
                threads.own.raised[-1].append(error)
            elif isinstance(error, SystemExit | KeyboardInterrupt):
                raise
            else:
                traceback.print_exception(error)


def _unwrapped(handler: Any) -> Any:
    return handler.handler if isinstance(handler, _Handler) else handler


def _signal(signalnum: int, handler: Any) -> Any:
    return _unwrapped(_set(signalnum, _Handler(handler) if callable(handler) else handler))


def _getsignal(signalnum: int) -> Any:
    return _unwrapped(_get(signalnum))


def _ask_to_end(number: int, _: object) -> None:
    """The JVM may have had the same signal, and wants its calls to finish. So Java decides when this process ends."""
    try:
        gate.call("askedToEnd")
    except RuntimeError:
        _set(number, signal.SIG_DFL)
        signal.raise_signal(number)


def _hold_terminate(how: int) -> None:
    signal.pthread_sigmask(how, {signal.SIGTERM})


def _in_child() -> None:
    if _getsignal(signal.SIGTERM) is _ask_to_end:
        _set(signal.SIGTERM, signal.SIG_DFL)
    _hold_terminate(signal.SIG_UNBLOCK)


def install() -> None:
    _set(WAKE, cancellation.wake)
    _signal(signal.SIGTERM, _ask_to_end)
    module: Any = signal
    module.signal, module.getsignal = _signal, _getsignal
    # A child that is terminated at once must not lose the signal to our handler.
    os.register_at_fork(
        before=lambda: _hold_terminate(signal.SIG_BLOCK),
        after_in_parent=lambda: _hold_terminate(signal.SIG_UNBLOCK),
        after_in_child=_in_child,
    )
