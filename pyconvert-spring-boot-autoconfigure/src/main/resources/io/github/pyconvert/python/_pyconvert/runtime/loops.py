"""The event loops. Coroutines share one, since connections and locks belong to the loop that made them."""

import asyncio
import sys
import threading
import time
from _queue import SimpleQueue
from contextlib import suppress
from typing import Any

from _pyconvert.runtime.pool import background, cancellation
from _pyconvert.runtime.wire import gate

_STUCK_SECONDS = 0.2

_lock = threading.Lock()
_cancelled: "SimpleQueue[Any]" = SimpleQueue()


def shared(in_callback: bool) -> asyncio.AbstractEventLoop:
    """The shared loop, unless this may be the very call that a coroutine on it is blocked in Java for."""
    with _lock:
        for loop, thread in background.shared:
            if not in_callback or thread not in gate.waiting:
                return loop
        if not background.shared:
            threading.Thread(target=_watch, name="pyconvert-asyncio-watch", daemon=True).start()
        started: SimpleQueue[Any] = SimpleQueue()
        threading.Thread(target=_serve, args=(started,), name="pyconvert-asyncio", daemon=True).start()
        if isinstance(outcome := started.get(), Exception):
            raise outcome
        return background.shared[-1][0]


def own() -> asyncio.AbstractEventLoop:
    """A loop for this thread to run by itself: the one that its module's import may have got, if that is not busy."""
    loops = background.own.__dict__.setdefault("loops", [])
    if not loops:
        try:
            loops.append(asyncio.get_event_loop())
        except RuntimeError:
            loops.append(asyncio.new_event_loop())
    if all(loop.is_running() or loop.is_closed() for loop in loops):
        loops.append(asyncio.new_event_loop())
    idle: asyncio.AbstractEventLoop = next(loop for loop in loops if not loop.is_running() and not loop.is_closed())
    return idle


def watch(call: Any) -> None:
    """Sees to it that a cancelled call lets go of its loop, even if it never gets to an `await`."""
    _cancelled.put(call)


def _serve(started: "SimpleQueue[Any]") -> None:
    try:
        # Under gevent, a loop works only on the thread that made it.
        loop = asyncio.new_event_loop()
    except Exception as error:
        started.put(error)
        return
    background.shared.append((loop, threading.get_ident()))
    started.put(None)
    while True:
        # A task that raises one of these stops the loop, which every other task still needs.
        with suppress(SystemExit, KeyboardInterrupt, cancellation.Cancelled):
            loop.run_forever()


def _running_call(frame: Any) -> Any:
    """The call whose task, or whose child task, a loop's thread is in."""
    while frame is not None and frame.f_code is not asyncio.Handle._run.__code__:
        frame = frame.f_back
    return frame.f_locals["self"]._context.get(gate.coroutine_call) if frame is not None else None


def _stop(call: Any, thread: int) -> str:
    return cancellation.try_to_stop(thread, call.serial, lambda frame: _running_call(frame) is call)


def _watch() -> None:
    watched: set[Any] = set()
    holding: dict[int, tuple[Any, float]] = {}
    reported = ""
    while True:
        while not (watched or reported) or not _cancelled.empty():
            watched.add(_cancelled.get())
        time.sleep(0.01)
        places = []
        for _, thread in list(background.shared):
            frame = sys._current_frames().get(thread)
            call, now = _running_call(frame), time.monotonic()
            if frame is None or call not in watched:
                holding.pop(thread, None)
                continue
            if holding.get(thread, (None,))[0] is not call:
                holding[thread] = (call, now)
            # At first it may only be handling the ordinary cancellation.
            held = now - holding[thread][1]
            if held > (cancellation.GRACE_SECONDS if call.told else _STUCK_SECONDS):
                places.append(f"{call.origin.key} {_stop(call, thread)}")
        frame = call = None
        watched = {call for call in watched if not call.ended}
        if "\n".join(places) != reported and gate.is_open():
            reported = "\n".join(places)
            gate.call("loopsBlocked", reported)
