"""Java's streams as Python files, and those for writing.

Collecting one leaves the Java stream open: that is its owner's to close.
"""

import io
from operator import index
from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.model.own_classes import Wrapper
from _pyconvert.runtime.callbacks import Token


class Stream(Wrapper):
    closed: bool

    def __init__(self, token: Token) -> None:
        self._token = token

    def __del__(self) -> None:
        pass

    def require_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file")

    def _call(self, operation: str, *arguments: Any) -> Any:
        self.require_open()
        return self._token.call(operation, *arguments)

    def flush(self) -> None:
        self._call("flush")

    def close(self) -> None:
        if not self.closed:
            try:
                io.IOBase.close(self)  # type: ignore[arg-type]
            finally:
                self._token.call("close")


class _Written(Stream):
    _position = 0

    def writable(self) -> bool:
        return True

    def tell(self) -> int:
        self.require_open()
        return self._position

    def _write(self, data: bytes | str) -> int:
        self._call("write", data)
        self._position += len(data)
        return len(data)


class Output(_Written, io.BufferedIOBase):
    def write(self, data: Any) -> int:
        return self._write(bytes(memoryview(data)))


class SeekableOutput(Output):
    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return int(self._call("tell"))

    def seek(self, offset: int, whence: int = 0, /) -> int:
        if whence not in (0, 1, 2):
            raise ValueError(f"invalid whence ({whence}, should be 0, 1 or 2)")
        return int(self._call("seek", index(offset), index(whence)))


class TextOutput(_Written, io.TextIOBase):
    def write(self, text: str, /) -> int:
        if not isinstance(text, str):
            raise TypeError(f"write() argument must be str, not {type(text).__name__}")
        return self._write(plain(text))
