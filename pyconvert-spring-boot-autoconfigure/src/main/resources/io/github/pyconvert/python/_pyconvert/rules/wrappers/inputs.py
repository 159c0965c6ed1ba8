"""Java's streams as files for reading. What Python has not read stays in the stream, for Java or for another call."""

import io
from collections.abc import Callable
from contextlib import suppress
from threading import RLock
from typing import Any

from _pyconvert.model.own_classes import Wrapper
from _pyconvert.rules.wrappers.objects import JavaObject
from _pyconvert.rules.wrappers.streams import Stream
from _pyconvert.runtime.callbacks import Token
from _pyconvert.runtime.wire import gate

_CHUNK = 1 << 16
_ALL = 1 << 62
# So many reads in a row are taken for a loop, for which reading ahead pays.
_LOOP = 4
_LARGEST_PEEK = io.DEFAULT_BUFFER_SIZE


class _Supply:
    """Takes from Java just what is asked for, at one callback for each read.

    From a stream that can go back it takes more, and gives the rest back before Java can look at the stream.
    """

    def __init__(self, call: Callable[..., Any], empty: Any) -> None:
        self._call = call
        self._empty = empty
        self._newline = "\n" if isinstance(empty, str) else b"\n"
        self._rewinds: bool | None = None
        self._ready = empty
        self._start = 0
        self._reads = 0
        self._lock = RLock()
        self._taking = False

    def unread(self) -> int:
        return len(self._ready) - self._start

    def take(self, size: int | None, one_line: bool = False, at_once: bool = False) -> Any:
        """With `at_once`, it does not wait for more once it has something."""
        with self._lock:
            self._taking = True
            try:
                return self._take(_ALL if size is None or size < 0 else size, one_line, at_once)
            finally:
                self._taking = False

    def _take(self, wanted: int, one_line: bool, at_once: bool) -> Any:
        parts = []
        while wanted:
            if self._start == len(self._ready):
                self._ready, self._start = self._fetch(wanted, one_line), 0
                if not self._ready:
                    break
            stop = min(len(self._ready), self._start + wanted)
            line_end = self._ready.find(self._newline, self._start, stop) + 1 if one_line else 0
            parts.append(self._ready[self._start : line_end or stop])
            self._start += len(parts[-1])
            wanted = 0 if line_end or at_once else wanted - len(parts[-1])
        return self._empty.join(parts)

    def peek(self, size: int) -> Any:
        """pickle asks for a great deal in the hope of saving reads, and is sure to use only the first byte."""
        with self._lock:
            if not self.unread():
                wanted = 1 if size > _LARGEST_PEEK else size if size > 0 else _LARGEST_PEEK
                self._ready, self._start = self._fetch(wanted, False), 0
            return self._ready[self._start : self._start + _LARGEST_PEEK]

    def forget(self) -> None:
        self._ready, self._start = self._empty, 0

    def _fetch(self, wanted: int, one_line: bool) -> Any:
        reads = self._reads if gate.withdraw(self._give_back) else 0
        if reads >= _LOOP and self._rewinds is None:
            self._rewinds = self._call("rewinds", 0)
        ahead = reads >= _LOOP and self._rewinds
        found = self._call("line" if one_line and not ahead else "read", _CHUNK if ahead else min(wanted, _CHUNK))
        if self._rewinds is not False and gate.before_java(self._give_back):
            self._reads = reads + 1
        return found

    def _give_back(self) -> None:
        if self._taking:  # a finalizer or a signal handler has interrupted it, or another thread is reading
            gate.before_java(self._give_back)
            return
        with self._lock, suppress(Exception):  # the stream may have been closed, or the call cancelled
            if rest := self._ready[self._start :]:
                # Java counts text in UTF-16 units.
                self._call(
                    "unread", len(rest.encode("utf-16-le", "surrogatepass")) // 2 if type(rest) is str else len(rest)
                )
                self.forget()


class _RawInput(Stream, io.RawIOBase):
    """It keeps the position too, since a buffered reader asks for that as soon as it is made."""

    def __init__(self, token: Token, seekable: bool | None) -> None:
        super().__init__(token)
        self._seekable = seekable
        self._position = 0
        self.used = False

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        if self._seekable is None:
            self._seekable = self._call("seekable")
        return bool(self._seekable)

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        if not self.seekable():
            raise io.UnsupportedOperation("this Java stream cannot seek")
        self._position = int(self._call("seek", offset, whence))
        return self._position

    def readinto(self, buffer: Any) -> int:
        data = self.ask("read", min(len(buffer), _CHUNK))
        buffer[: len(data)] = data
        return len(data)

    def ask(self, operation: str, size: int) -> Any:
        self.used = True
        data = self._call(f"{operation} {size}")
        self._position += -size if operation == "unread" else 0 if operation == "rewinds" else len(data)
        return data


class Input(Wrapper, io.BufferedReader):
    """The buffer of its base class is never filled, since nothing could be given back from there."""

    def __init__(self, token: Token, seekable: bool) -> None:
        self._token = token
        raw = _RawInput(token, seekable)
        self._supply = _Supply(raw.ask, b"")
        io.BufferedReader.__init__(self, raw, 1)

    def __del__(self) -> None:
        pass

    def read(self, size: int | None = -1, /) -> Any:
        return self._open().take(size)

    def read1(self, size: int = -1, /) -> Any:
        return self._open().take(size, at_once=True)

    def readline(self, size: int | None = -1, /) -> Any:
        return self._open().take(size, one_line=True)

    def readlines(self, hint: int | None = -1, /) -> list[bytes]:
        return super().readlines(hint) if hint and hint > 0 else io.BytesIO(self.read()).readlines()

    def readinto(self, buffer: Any, /) -> int:
        return _read_into(buffer, self.read)

    def readinto1(self, buffer: Any, /) -> int:
        return _read_into(buffer, self.read1)

    def peek(self, size: int = 0, /) -> Any:
        return self._open().peek(size)

    def tell(self) -> int:
        """Where it can, it asks Java, which may have read on meanwhile."""
        supply = self._open()
        position = self.raw.seek(0, io.SEEK_CUR) if self.raw.seekable() else self.raw.tell()
        return position - supply.unread()

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        if whence not in (io.SEEK_SET, io.SEEK_CUR, io.SEEK_END):
            raise ValueError(f"whence value {whence} unsupported")
        position = self.raw.seek(*((self.tell() + offset,) if whence == io.SEEK_CUR else (offset, whence)))
        self._supply.forget()
        return position

    def _open(self) -> _Supply:
        if self.closed:
            raise ValueError("I/O operation on closed file")
        return self._supply


def _read_into(buffer: Any, read: Callable[[int], bytes]) -> int:
    with memoryview(buffer) as whole, whole.cast("B") as view:
        data = read(len(view))
        view[: len(data)] = data
    return len(data)


class Source(JavaObject, io.BufferedReader):
    """An upload or a resource. The stream that it reads from is its own, so collecting it closes that."""

    def __init__(self, token: Token) -> None:
        JavaObject.__init__(self, token)
        io.BufferedReader.__init__(self, _RawInput(token, None), _CHUNK)

    def __del__(self) -> None:
        with suppress(Exception):  # Java may have shut Python down
            if self.raw.used:  # type: ignore[attr-defined]
                self.close()


class TextInput(Stream, io.TextIOBase):
    def __init__(self, token: Token) -> None:
        super().__init__(token)
        self._supply = _Supply(lambda operation, size: token.call(f"{operation} {size}"), "")

    def readable(self) -> bool:
        return True

    def read(self, size: int | None = -1, /) -> Any:
        self.require_open()
        return self._supply.take(size)

    def readline(self, size: int | None = -1, /) -> Any:
        self.require_open()
        return self._supply.take(size, one_line=True)

    def readlines(self, hint: int | None = -1, /) -> Any:
        return super().readlines(hint) if hint and hint > 0 else io.StringIO(self.read(), "\n").readlines()


class _Text(io.TextIOWrapper):
    def __del__(self) -> None:
        pass


class _DecodedInput(_Text):
    """Its base class decodes whatever `read1` gives, so that is kept to what the caller is sure to take."""

    def __init__(self, stream: Input, encoding: str) -> None:
        self._most = 0
        self._unit = len("\n\n".encode(encoding)) - len("\n".encode(encoding))
        stream.read1 = self._read1  # type: ignore[method-assign]
        super().__init__(stream, encoding, newline="")

    def read(self, size: int | None = -1, /) -> str:
        if size is None or size < 0:
            return super().read()
        parts = []
        try:
            while size:
                # Its last read begins with fewer than `half` characters, and each byte gives at most one more.
                half = (size + 1) // 2
                self._most = size - half + 1
                parts.append(super().read(half))
                size = size - half if len(parts[-1]) == half else 0
        finally:
            self._most = 0
        return "".join(parts)

    def readline(self, size: int = -1, /) -> str:  # type: ignore[override]
        self._most = 0 if size is None or size < 0 else 1
        try:
            return super().readline(size) if size else ""
        finally:
            self._most = 0

    def readlines(self, hint: int = -1, /) -> Any:
        return super().readlines(hint) if hint and hint > 0 else io.StringIO(self.read(), "").readlines()

    def _read1(self, size: int = -1, /) -> bytes:
        stream: Any = self.buffer
        if self._most:
            return bytes(Input.read1(stream, self._most))
        # In UTF-16 the byte of a newline may be followed by the rest of it.
        return bytes(stream.readline(size) + stream.read(-stream.tell() % self._unit if self._unit > 1 else 0))


def text_over(stream: Any, encoding: str) -> io.TextIOWrapper:
    if isinstance(stream, Input):
        return _DecodedInput(stream, encoding)
    return _Text(stream, encoding, newline="", write_through=True)
