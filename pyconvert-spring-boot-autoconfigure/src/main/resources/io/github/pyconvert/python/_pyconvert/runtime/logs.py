"""Sends `print`, `logging` and `warnings` to the application's log."""

import io
import logging
import os
import sys
from threading import get_ident
from typing import Any

from _pyconvert.runtime.wire import gate

_LONGEST_LINE = 1 << 16

# The start of a line, by thread and stream.
unfinished: dict[tuple[int, "_Lines"], bytes] = {}


def _log(logger: str, level: int, text: str) -> None:
    if gate.is_open():
        gate.call("log", _encodable(logger), level, _encodable(text), gate.origin())
    else:
        os.write(1 if logger == "stdout" else 2, f"{_encodable(text)}\n".encode())


def _encodable(text: str) -> str:
    return text.encode("utf-8", "backslashreplace").decode()


class _Lines(io.RawIOBase):
    """Gathers each thread's writes into whole lines."""

    mode = "wb"

    def __init__(self, name: str, descriptor: int, level: int) -> None:
        self.name = f"<{name}>"
        self._logger = name
        self._descriptor = descriptor
        self._level = level

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._descriptor

    def close(self) -> None:
        """Stays open: the stream outlives any code that closes it."""

    def write(self, data: Any) -> int:
        data = bytes(data)
        place = (get_ident(), self)
        *lines, rest = (unfinished.pop(place, b"") + data).split(b"\n")
        if len(rest) > _LONGEST_LINE:
            lines.append(rest)
        elif rest:
            unfinished[place] = rest
        for line in lines:
            self.emit(line)
        if gate.remote and place in unfinished and data and gate.is_open():
            # Java logs it if this process dies first.
            gate.call("begun", self._logger, (rest if lines else data).decode("utf-8", "replace"))
        return len(data)

    def emit(self, line: bytes) -> None:
        _log(self._logger, self._level, line.removesuffix(b"\r").decode("utf-8", "replace"))


class _Handler(logging.Handler):
    def createLock(self) -> None:
        """Java's logging does its own locking, and a cancelled call must not leave a lock held."""
        self.lock = None

    def handle(self, record: logging.LogRecord) -> bool:
        try:
            _log(record.name, record.levelno, self.format(record).rstrip("\n"))
        except Exception:
            self.handleError(record)
        return True


_HANDLER = _Handler()
_basic_config = logging.basicConfig


def _configure(**settings: Any) -> None:
    """`basicConfig`, which would do nothing if it saw our handler."""
    root = logging.root
    root.removeHandler(_HANDLER)
    try:
        before = list(root.handlers)
        _basic_config(**settings)
        # What goes to the console reaches the log already.
        for handler in root.handlers[:]:
            if handler not in before and getattr(handler, "stream", None) in (sys.stdout, sys.stderr):
                root.removeHandler(handler)
    finally:
        root.addHandler(_HANDLER)


def finish_lines() -> None:
    """Logs what this thread printed without a line end."""
    thread = get_ident()
    for place in [place for place in list(unfinished) if place[0] == thread]:
        place[1].emit(unfinished.pop(place))


def install() -> None:
    for name, descriptor, level in (("stdout", 1, logging.INFO), ("stderr", 2, logging.WARNING)):
        lines: Any = _Lines(name, descriptor, level)
        stream: Any = io.TextIOWrapper(lines, "utf-8", "backslashreplace", newline="\n", write_through=True)
        stream.mode = "w"
        setattr(sys, name, stream)
    logging.root.addHandler(_HANDLER)
    logging.basicConfig = _configure
    logging.captureWarnings(True)


def set_levels(levels: dict[str, int]) -> None:
    for name, level in levels.items():
        logging.getLogger(name or None).setLevel(level)
