"""The one door from Java: a request and its reply pass through a buffer that both sides share.

A request is a header, the keys to release, and a pickle of `(function, arguments)` that our own writer made.
A reply is a header and a pickle of `(status, freed Java keys, value)`, in which there is only plain data.
"""

import gc
from collections.abc import Callable, Iterator
from pickle import dumps, loads
from struct import Struct, unpack_from
from typing import Any

from _pyconvert.model.names import load, loaded
from _pyconvert.runtime import failures, logs
from _pyconvert.runtime.classes import epoch, summary
from _pyconvert.runtime.handles import freed, table
from _pyconvert.runtime.pool.contexts import fresh, live

# Size (negative when more pieces follow), keys to release, context, key for the result, key for an exception.
_REQUEST = Struct("<iiqqq")
# Size, epoch.
_REPLY = Struct("<iq")

RETURNED, RAISED, UNREADABLE = range(3)

_LARGE = 1 << 15


class Channel:
    def __init__(self, buffer: Any, outermost: bool) -> None:
        self._outermost = outermost
        self._view = memoryview(buffer).cast("B")
        self._pieces = bytearray()
        self._tokens: list[Any] = []
        self._context_key = 0

    def __del__(self) -> None:
        live.pop(self._context_key, None)

    def enter(self) -> bytes | None:
        """Serves one request. Returns the reply only if it does not fit into the buffer."""
        view = self._view
        size, releases, context_key, result_key, error_key = _REQUEST.unpack_from(view)
        start = _REQUEST.size + 8 * releases
        if size < 0:
            self._pieces += view[start : start - size]
            return None
        request: Any = view[start : start + size]
        if self._pieces:
            self._pieces += request
            request, self._pieces = self._pieces, bytearray()
        status = UNREADABLE
        try:
            if self._tokens:
                self._tokens.clear()
            if releases:
                for key in unpack_from(f"<{releases}q", view, _REQUEST.size):
                    table.pop(key, None)
            run: Any = _run_here
            if context_key:
                context = table.get(context_key)
                if context is None:
                    context = live.get(context_key)
                    if context is None:
                        live.pop(self._context_key, None)
                        self._context_key = context_key
                        context = live[context_key] = fresh(not self._outermost)
                run = context.run
            name, arguments = run(loads if size < _LARGE else _load_in_peace, request)
            status = RAISED
            value = run(loaded.get(name) or load(name), *arguments)
            if result_key:
                table[result_key] = value
                value = summary(value)
            status = RETURNED
        except BaseException as error:  # SystemExit would end the JVM
            if error_key:
                table[error_key] = error
            value = failures.describe(error, self._tokens)
        request = arguments = None
        if logs.unfinished and self._outermost:
            logs.finish_lines()
        reply = dumps((status, _take_freed() if freed else None, value), 4)
        end = _REPLY.size + len(reply)
        if end > len(view):
            _REPLY.pack_into(view, 0, 0, epoch())
            return reply
        _REPLY.pack_into(view, 0, len(reply), epoch())
        view[_REPLY.size : end] = reply
        return None


def open_channel(buffer: Any, outermost: bool) -> Callable[[], bytes | None]:
    """The function that Java calls for each request. It returns empty bytes if it was cut short.

    No exception may reach Jep, which crashes if it meets a second one while it reports the first. A cancellation can
    come at any instruction, even before a function's `try`, so this resumes a generator that is already inside one.
    """
    channel = Channel(buffer, outermost)

    def serve() -> Iterator[bytes | None]:
        outcome: bytes | None = None
        while True:
            try:
                yield outcome
                while True:
                    yield channel.enter()
            except GeneratorExit:
                return
            except BaseException:
                outcome = b""

    resume = serve().__next__
    resume()
    return resume


def _run_here(function: Callable[..., Any], *arguments: Any) -> Any:
    return function(*arguments)


def _load_in_peace(request: Any) -> Any:
    """Holds the cycle collector off, which would otherwise walk the growing result again and again."""
    if not gc.isenabled():
        return loads(request)
    try:
        gc.disable()
        return loads(request)
    finally:
        gc.enable()


def _take_freed() -> list[int]:
    keys = []
    try:
        while True:
            keys.append(freed.pop())
    except IndexError:
        return keys
