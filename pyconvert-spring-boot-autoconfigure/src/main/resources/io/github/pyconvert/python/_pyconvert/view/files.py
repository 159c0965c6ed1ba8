"""A Python file as bytes or as text, whichever it is itself. UTF-8 joins the two."""

import codecs
import io
from typing import Any

from _pyconvert.model.names import plain


def is_text(file: Any) -> bool:
    binary = isinstance(file, (io.RawIOBase, io.BufferedIOBase))
    return isinstance(file, io.TextIOBase) or (not binary and getattr(file, "encoding", None) is not None)


class End:
    """One stream's end of a file. It keeps the part of a character that a read or a write has split."""

    def __init__(self, file: Any) -> None:
        self._file = file
        self._text = is_text(file)
        self._decoder = codecs.getincrementaldecoder("utf-8")()

    def _read(self, size: int) -> Any:
        data = self._file.read(size)
        if data is None:
            raise BlockingIOError("the file has nothing to read yet")
        return data

    def read_bytes(self, size: int) -> bytes:
        """Empty at the end. From a text file, there may be more than `size` bytes."""
        data = self._read(size)
        return bytes(data.encode() if self._text else data)

    def read_text(self, size: int) -> str:
        while True:
            data = self._read(size)
            text = data if self._text else self._decoder.decode(data, not data)
            if text or not data:
                return plain(text)

    def write_bytes(self, data: bytes) -> None:
        if self._text:
            self._file.write(self._decoder.decode(data))
            return
        while data:
            written = self._file.write(data)
            if written is None and isinstance(self._file, io.RawIOBase):
                raise BlockingIOError("the file cannot take more yet")
            data = data[written:] if written is not None else b""

    def write_text(self, text: str) -> None:
        if self._text:
            self._file.write(text)
        else:
            self.write_bytes(text.encode())

    def flush(self) -> None:
        if not self._file.closed:
            self._file.flush()

    def close(self) -> None:
        self._file.close()
        self._decoder.decode(b"", True)
