"""One thread's connection to Java. Either side may ask while it waits for the other's answer.

A frame is its kind, its size and its content. Java sends requests, and answers to calls of the gate. Python sends
replies and calls of the gate, as pickles of plain data.
"""

import _socket
import os
import threading
import time
from pickle import dumps, loads
from struct import Struct
from typing import Any
from weakref import WeakSet

from _pyconvert.runtime.classes import epoch
from _pyconvert.runtime.pool import cancellation
from _pyconvert.runtime.wire.channel import HEADER_SIZE, REQUEST, Level

# Kind, size, and the epoch or the number of a thread.
_FRAME = Struct("<iiq")
_REQUEST, _ANSWER, _ABSORB, _REPLY, _CALL, _TELL, _HELLO, STOP, WAKE, SPARE = range(10)
_BUFFER = 1 << 16

# Waking a process takes longer than a small request does.
_SPIN_SECONDS = 0.0002
# Java takes about this long to use a byte of a large reply, and then it usually asks for more.
_SECONDS_PER_BYTE = 32e-9
_MOST_PATIENCE = 0.004
_SEVERAL_CORES = (os.cpu_count() or 1) > 1
_TIME_SLICE = 0.0007
_LONGEST_REST = 0.2

# How many cancellations each thread has absorbed, which tells a late one from one that is meant for its present call.
absorbed: dict[int, int] = {}

_links: "WeakSet[Link]" = WeakSet()


class Closed(BaseException):
    """Java has hung up."""


class Link:
    def __init__(self, path: str, lane: bool = False) -> None:
        """A `lane` is there to serve calls. Any other link serves only those that its own callbacks make."""
        # Whether a frame may be half sent, half received or awaited, so that nothing else may use the link.
        self.busy = False
        self.lane = lane
        self._socket = _socket.socket(_socket.AF_UNIX)
        self._socket.settimeout(None)
        self._socket.connect(path)
        self._levels: list[Level] = []
        self._depth = 0
        self._pending = b""
        self._thread = threading.get_ident()
        self._chances = 0  # how many more slow frames it stays awake for
        self._rest_until = self._rest = self._spun = self._patience = 0.0
        _links.add(self)
        self._send(_HELLO, b"lane" if lane else b"", self._thread)

    def close(self) -> None:
        self._socket.close()

    __del__ = close

    def serve(self) -> Any:
        """Serves requests until an answer comes."""
        self.busy = True
        while True:
            kind, _, content = self._receive()
            if kind == _ANSWER:
                return loads(content)
            if kind == _ABSORB:
                absorbed[self._thread] = absorbed.get(self._thread, 0) + 1
                try:  # noqa: SIM105
                    cancellation.withdraw()
                except cancellation.Cancelled:
                    pass
                self._send(_REPLY, b"", 0)
                continue
            if self._depth == len(self._levels):
                self._levels.append(Level(self.lane and not self._levels))
            level = self._levels[self._depth]
            self._depth += 1
            try:
                _, count, context_key, result_key, error_key = REQUEST.unpack_from(content)
                start = HEADER_SIZE + 8 * count
                releases = content[HEADER_SIZE:start].cast("q").tolist()
                self.busy = False
                served = level.serve(content[start:], releases, context_key, result_key, error_key)
                self.busy = True
                reply, now = b"".join(served) if isinstance(served, list) else served, epoch()
            except BaseException:
                reply, served, now = b"", b"", 0
            self.busy = True
            self._depth -= 1
            self._send(_REPLY, reply, now)
            self._patience = max(self._patience / 2, min(len(reply) * _SECONDS_PER_BYTE, _MOST_PATIENCE))
            del content, reply, served

    def call(self, method: str, arguments: tuple[Any, ...], answered: bool) -> Any:
        try:
            self.busy = True
            self._send(_CALL if answered else _TELL, dumps((method, *arguments), 4), 0)
            return self.serve() if answered else None
        finally:
            self.busy = False

    def next_order(self) -> tuple[int, int, int]:
        """Its kind, the thread that it is about, and for a stop how many cancellations that thread had absorbed."""
        kind, thread, content = self._receive()
        return kind, thread, loads(content)

    def _send(self, kind: int, content: bytes, number: int) -> None:
        header = _FRAME.pack(kind, len(content), number)
        try:
            if len(content) < _BUFFER:
                self._socket.sendall(header + content)
            else:
                self._socket.sendall(header)
                self._socket.sendall(content)
        except OSError:
            raise Closed from None

    def _receive(self) -> tuple[int, int, memoryview]:
        try:
            data = self._pending or self._wait()
            while len(data) < _FRAME.size:
                data += self._wait()
            kind, size, number = _FRAME.unpack_from(data)
            end = _FRAME.size + size
            self._pending = data[end:]
            if len(data) >= end:
                return kind, number, memoryview(data)[_FRAME.size : end]
            content, filled = memoryview(bytearray(size)), len(data) - _FRAME.size
            content[:filled] = data[_FRAME.size :]
            while filled < size:
                filled += self._socket.recv_into(content[filled:], 0, _socket.MSG_WAITALL) or self._hung_up()
            return kind, number, content
        except OSError:
            raise Closed from None

    def _wait(self) -> bytes:
        """Stays awake for a moment, while frames follow each other closely for their size."""
        deadline = time.perf_counter() + _SPIN_SECONDS + self._patience
        while self._chances and self._rest_until < (now := time.perf_counter()) < deadline:
            try:
                data = self._socket.recv(_BUFFER, _socket.MSG_DONTWAIT) or self._hung_up()
                self._chances = 2
                return data
            except BlockingIOError:
                os.sched_yield()
                self._spun += (taken := time.perf_counter() - now)
                if taken > _TIME_SLICE:  # as Java's Spinning has it
                    self._rest = min(4 * self._rest + taken, _LONGEST_REST) if self._spun < 2 * taken else 0.0
                    self._rest_until, self._spun = now + taken + self._rest, 0.0
        data = self._socket.recv(_BUFFER) or self._hung_up()
        # A call comes after a pause, and the requests of its result's conversion at once.
        self._chances = 2 if _SEVERAL_CORES and time.perf_counter() < deadline else max(0, self._chances - 1)
        return data

    def _hung_up(self) -> Any:
        raise Closed


def _close_all() -> None:
    for link in list(_links):
        link.close()


os.register_at_fork(after_in_child=_close_all)
