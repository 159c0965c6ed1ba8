"""Java's streams as Python files, and those for writing.

Collecting one leaves the Java stream open: that is its owner's to close.
"""

import io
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


class Output(Stream, io.BufferedIOBase):
    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        raw = bytes(memoryview(data))
        self._call("write", raw)
        return len(raw)


class TextOutput(Stream, io.TextIOBase):
    def writable(self) -> bool:
        return True

    def write(self, text: str, /) -> int:
        if not isinstance(text, str):
            raise TypeError(f"write() argument must be str, not {type(text).__name__}")
        self._call("write", plain(text))
        return len(text)
