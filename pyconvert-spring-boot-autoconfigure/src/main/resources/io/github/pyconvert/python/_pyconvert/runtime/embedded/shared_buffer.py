"""Requests and replies pass through a buffer that both sides share."""

from collections.abc import Callable, Iterator
from struct import Struct
from typing import Any

from _pyconvert.runtime.classes import epoch
from _pyconvert.runtime.wire.channel import HEADER_SIZE, REQUEST, Level

# Size, epoch.
_REPLY = Struct("<iq")
_REPLY_SIZE = _REPLY.size
_write_header = _REPLY.pack_into
_read_header = REQUEST.unpack_from


class Channel(Level):
    def __init__(self, buffer: Any, outermost: bool) -> None:
        super().__init__(outermost)
        self._view = memoryview(buffer).cast("B")
        self._end = len(self._view)
        self._keys = self._view[HEADER_SIZE:].cast("q")
        self._pieces = bytearray()

    def enter(self) -> bytes | None:
        """Serves one request. Returns the reply only if it does not fit into the buffer."""
        view = self._view
        size, count, context_key, result_key, error_key = _read_header(view)
        start = HEADER_SIZE + 8 * count
        if size < 0:
            self._pieces += view[start : start - size]
            return None
        request: Any = view[start : start + size]
        if self._pieces:
            self._pieces += request
            request, self._pieces = self._pieces, bytearray()
        reply = self.serve(request, self._keys[:count], context_key, result_key, error_key)
        if type(reply) is bytes and (end := _REPLY_SIZE + len(reply)) <= self._end:
            view[_REPLY_SIZE:end] = reply
            _write_header(view, 0, end - _REPLY_SIZE, epoch())
            return None
        return self._write_large(reply if isinstance(reply, list) else [reply])

    def _write_large(self, pieces: list[Any]) -> bytes | None:
        size = sum(map(len, pieces))
        _write_header(self._view, 0, size, epoch())
        if _REPLY_SIZE + size > self._end:
            return b"".join(pieces)
        end = _REPLY_SIZE
        for piece in pieces:
            start, end = end, end + len(piece)
            self._view[start:end] = piece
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
