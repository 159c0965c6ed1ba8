"""Exceptions as plain data."""

import os
import sys
from _thread import _local
from typing import Any
from weakref import WeakSet

from _pyconvert.model.names import plain
from _pyconvert.runtime.classes import key_of

_OWN_FOLDER = os.path.dirname(os.path.dirname(__file__)) + os.sep
_LONGEST_CHAIN = 8
_MOST_FRAMES = 200

Link = tuple[str, str, str, list[tuple[str, str, int]], int, int, bool]

# The classes whose instances Java may want the attributes of. Any other is dropped at once, with its frames.
watched: "WeakSet[type]" = WeakSet()
_held = _local()


class Refused(Exception):
    """Our own code cannot take a value. The message is the reason, after the path and a NUL if there is a path."""


class JavaError(Exception):
    """An exception that Java code threw. It is the original again when it gets back to Java."""

    token: Any = None


def describe(error: BaseException, tokens: list[Any]) -> list[Link]:
    """The exception and its causes: class name, message, traceback, frames, a Java original's key or 0, class key,
    and whether it is held until Java calls `claim` or `drop`.

    The originals' tokens go into `tokens`, which must be kept until Java has read the keys.
    """
    try:
        chain: list[BaseException] = []
        link: BaseException | None = error
        while link is not None and len(chain) < _LONGEST_CHAIN and not any(link is seen for seen in chain):
            chain.append(link)
            link = link.__cause__ if link.__suppress_context__ else link.__context__
        tokens.extend(link.token for link in chain if isinstance(link, JavaError))
        held = sys.exc_info()[1] is error and any(base in watched for base in type(error).__mro__)
        links = [_link(link, held and link is error) for link in chain]
        if held:
            _held.error = error
        return links
    except BaseException:  # out of memory or stack, or an exception class that misbehaves
        return [(_class_name(type(error)), "", "", [], 0, key_of(type(error)), False)]


def claim() -> BaseException | None:
    """The watched exception that this thread has just raised."""
    error: BaseException | None = _held.__dict__.pop("error", None)
    return error


def drop() -> None:
    claim()


def _link(error: BaseException, held: bool) -> Link:
    import traceback

    start = error.__traceback__
    while start is not None and start.tb_frame.f_code.co_filename.startswith(_OWN_FOLDER):
        start = start.tb_next
    try:
        message = plain(str(error))
    except Exception:
        message = "<str() failed>"
    frames = [
        (plain(frame.f_code.co_filename), plain(frame.f_code.co_name), line or 0)
        for frame, line in traceback.walk_tb(start)
    ]
    text = "".join(traceback.format_exception(type(error), error, start, limit=-_MOST_FRAMES))
    java = error.token.key if isinstance(error, JavaError) and error.token is not None else 0
    return _class_name(type(error)), message, text, frames[-_MOST_FRAMES:], java, key_of(type(error)), held


def _class_name(cls: type) -> str:
    module = cls.__module__
    return plain(cls.__qualname__ if module in ("builtins", "__main__") else f"{module}.{cls.__qualname__}")


class Released(Exception):
    """The handle was closed while a call was on its way."""
