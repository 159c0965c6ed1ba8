"""Java's streams as Python files. Collecting one leaves the Java stream open: that is its owner's to close."""

import io
from contextlib import suppress
from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.model.own_classes import Wrapper
from _pyconvert.rules.wrappers.objects import JavaObject
from _pyconvert.runtime.callbacks import Token

_CHUNK = 1 << 16


class _Stream(Wrapper):
    closed: bool

    def __init__(self, token: Token) -> None:
        self._token = token

    def __del__(self) -> None:
        pass

    def _call(self, operation: str, *arguments: Any) -> Any:
        if self.closed:
            raise ValueError("I/O operation on closed file")
        return self._token.call(operation, *arguments)

    def flush(self) -> None:
        self._call("flush")

    def close(self) -> None:
        if not self.closed:
            try:
                io.IOBase.close(self)  # type: ignore[arg-type]
            finally:
                self._token.call("close")


class _RawInput(_Stream, io.RawIOBase):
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
        self.used = True
        data = self._call("read", min(len(buffer), _CHUNK))
        self._position += len(data)
        buffer[: len(data)] = data
        return len(data)


class Input(Wrapper, io.BufferedReader):
    def __init__(self, token: Token, seekable: bool) -> None:
        self._token = token
        io.BufferedReader.__init__(self, _RawInput(token, seekable), _CHUNK)

    def __del__(self) -> None:
        pass


class Source(JavaObject, io.BufferedReader):
    """An upload or a resource. The stream that it reads from is its own, so collecting it closes that."""

    def __init__(self, token: Token) -> None:
        JavaObject.__init__(self, token)
        io.BufferedReader.__init__(self, _RawInput(token, None), _CHUNK)

    def __del__(self) -> None:
        with suppress(Exception):  # Java may have shut Python down
            if self.raw.used:  # type: ignore[attr-defined]
                self.close()


class Output(_Stream, io.BufferedIOBase):
    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        raw = bytes(memoryview(data))
        self._call("write", raw)
        return len(raw)


class TextInput(_Stream, io.TextIOBase):
    _ready = ""
    _start = 0

    def readable(self) -> bool:
        return True

    def read(self, size: int | None = -1, /) -> str:
        return self._take(size, False)

    def readline(self, size: int | None = -1, /) -> str:  # type: ignore[override]
        return self._take(size, True)

    def _take(self, size: int | None, one_line: bool) -> str:
        if self.closed:
            raise ValueError("I/O operation on closed file")
        wanted = 1 << 62 if size is None or size < 0 else size
        parts = []
        while wanted:
            if self._start == len(self._ready):
                self._ready, self._start = self._call("read", _CHUNK), 0
                if not self._ready:
                    break
            stop = min(len(self._ready), self._start + wanted)
            line_end = self._ready.find("\n", self._start, stop) + 1 if one_line else 0
            parts.append(self._ready[self._start : line_end or stop])
            self._start += len(parts[-1])
            wanted = 0 if line_end else wanted - len(parts[-1])
        return "".join(parts)


class TextOutput(_Stream, io.TextIOBase):
    def writable(self) -> bool:
        return True

    def write(self, text: str, /) -> int:
        if not isinstance(text, str):
            raise TypeError(f"write() argument must be str, not {type(text).__name__}")
        self._call("write", plain(text))
        return len(text)


class _Text(io.TextIOWrapper):
    def __del__(self) -> None:
        pass


def text_over(stream: Any, encoding: str) -> io.TextIOWrapper:
    return _Text(stream, encoding, newline="", write_through=True)
