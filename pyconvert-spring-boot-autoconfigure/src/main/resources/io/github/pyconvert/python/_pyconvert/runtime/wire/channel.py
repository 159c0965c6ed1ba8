"""Serves the requests from Java, whichever transport brings them.

A request is a header, the keys to release, and a pickle of `(function, arguments)` that our own writer made.
A reply is a pickle of `(status, freed Java keys, value)`, in which there is only plain data. The large parts of
tapes come ahead of it, as Java's `PickleReader` describes, and such a reply is given as a list of its pieces.
"""

import gc
from _thread import get_ident
from collections.abc import Callable, Iterable
from functools import partial
from pickle import BINBYTES, STACK_GLOBAL, STOP, PickleBuffer, dumps, loads
from struct import Struct
from typing import Any

from _pyconvert.model.names import load, loaded
from _pyconvert.runtime import failures, logs, walker
from _pyconvert.runtime.classes import summary
from _pyconvert.runtime.handles import freed, table
from _pyconvert.runtime.pool.contexts import fresh, live, sharing
from _pyconvert.runtime.wire import gate
from _pyconvert.runtime.wire.forks import in_child, leave

# Size (negative when more pieces follow), keys to release, context, key for the result, key for an exception.
REQUEST = Struct("<iiqqq")
HEADER_SIZE = REQUEST.size

RETURNED, RAISED, UNREADABLE = range(3)

_LARGE = 1 << 15
_LARGEST_COPIED = 1 << 24


class Level:
    """One level of nesting on one thread: a callback, or a finalizer that calls Java, can interrupt any request."""

    def __init__(self, outermost: bool) -> None:
        self._outermost = outermost
        self._tokens: list[Any] = []
        self._context_key = 0

    def __del__(self) -> None:
        live.pop(self._context_key, None)

    def _shares(self) -> bool:
        if self._outermost:
            # A cancellation may have come before the block could say that it was over.
            sharing.discard(get_ident())
        return get_ident() in sharing

    def serve(
        self, request: Any, releases: Iterable[int], context_key: int, result_key: int, error_key: int
    ) -> bytes | list[Any]:
        status = UNREADABLE
        try:
            if self._tokens:
                self._tokens.clear()
            for key in releases:
                table.pop(key, None)
            run: Any = _run_here
            if context_key:
                context = table.get(context_key)
                if context is None:
                    context = live.get(context_key)
                    if context is None and not (sharing and self._shares()):
                        live.pop(self._context_key, None)
                        self._context_key = context_key
                        context = live[context_key] = fresh(not self._outermost)
                run = run if context is None else context.run
            name, arguments = run(loads if len(request) < _LARGE else _load_in_peace, request)
            status = RAISED
            value = run(loaded.get(name) or load(name), *arguments)
            if in_child:
                leave(None)
            if result_key:
                table[result_key] = value
                value = summary(value)
            status = RETURNED
        except BaseException as error:  # SystemExit would end the JVM
            if in_child:
                leave(error)
            if error_key:
                table[error_key] = error
            value = failures.describe(error, self._tokens)
        request = arguments = None
        if gate.due:
            gate.settle()
        if logs.unfinished and self._outermost:
            logs.finish_lines()
        buffers: list[PickleBuffer] = []
        reply = dumps((status, _take_freed() if freed else None, value), 5, buffer_callback=buffers.append)
        return _in_pieces(buffers, reply) if buffers else reply


def _in_pieces(buffers: list[PickleBuffer], pickle: bytes) -> list[Any]:
    pieces: list[Any] = []
    for memory in map(PickleBuffer.raw, buffers):
        pieces += BINBYTES + len(memory).to_bytes(4, "little"), memory
    return [*pieces, pickle]


def _run_here(function: Callable[..., Any], *arguments: Any) -> Any:
    return function(*arguments)


def _load_in_peace(request: Any) -> Any:
    """Holds the cycle collector off, which would otherwise walk the growing result again and again."""
    if not gc.isenabled():
        return _build(request)
    try:
        gc.disable()
        return _build(request)
    finally:
        gc.enable()


def _build(request: Any) -> Any:
    # The walker takes a copy, which would double the room that one huge value needs.
    if not walker.native or len(request) > _LARGEST_COPIED:
        return loads(request)
    return walker.native.build(bytes(request), _find, partial(int.from_bytes, byteorder="little", signed=True))


def _find(module: str, name: str) -> Any:
    """Leaves it to pickle, so that the outcome is the same with and without the walker."""
    return loads(dumps(module, 4)[:-1] + dumps(name, 4)[:-1] + STACK_GLOBAL + STOP)


def _take_freed() -> list[int]:
    keys = []
    try:
        while True:
            keys.append(freed.pop())
    except IndexError:
        return keys
