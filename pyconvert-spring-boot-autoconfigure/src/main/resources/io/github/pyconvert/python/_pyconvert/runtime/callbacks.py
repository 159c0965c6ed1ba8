"""Calls from Python to a Java object that was lent to it."""

import builtins
from collections.abc import Callable
from functools import cache
from itertools import count
from typing import Any

from _pyconvert.model.own_classes import Wrapper
from _pyconvert.runtime.failures import JavaError
from _pyconvert.runtime.handles import freed
from _pyconvert.runtime.wire import gate

_next_call = count(1).__next__
_arguments: dict[int, tuple[Any, ...]] = {}
_outcomes: dict[int, tuple[bool, Any]] = {}


class Token:
    """Keeps a Java object alive, until it is collected itself."""

    __slots__ = ("key",)

    def __init__(self, key: int) -> None:
        self.key = key

    def __del__(self) -> None:
        freed.append(self.key)

    def __deepcopy__(self, memo: Any) -> "Token":
        return self

    def __reduce__(self) -> Any:
        raise TypeError("a Java object cannot be pickled")

    def call(self, operation: str, *arguments: Any) -> Any:
        gate.require_headroom()
        call = _next_call()
        _arguments[call] = arguments
        try:
            gate.call("perform", self.key, operation, len(arguments), call, gate.origin())
        finally:
            del _arguments[call]
            outcome = _outcomes.pop(call, None)
        if outcome is None:
            raise RuntimeError(
                "Java did not answer: the call was cancelled, or its application context has been closed"
            )
        returned, value = outcome
        if returned:
            return value
        try:
            raise value
        finally:
            del value, outcome  # or the traceback would refer to its own exception


def signal(token: Token) -> Callable[[], None]:
    """What runs a `Runnable` of our own, which takes no time and gives no answer."""
    return lambda: gate.call("perform", token.key, "", 0, 0, 0)


def keys(wrappers: list[Wrapper]) -> list[list[int]]:
    return [[wrapper._token.key for wrapper in wrappers]]


def argument(call: int, index: int) -> Any:
    return _arguments[call][index]


def answer(call: int, value: Any) -> None:
    if call in _arguments:
        _outcomes[call] = (True, value)


def fail(call: int, error: BaseException) -> None:
    if call in _arguments:
        _outcomes[call] = (False, error)


@cache
def _error_class(name: str) -> type[JavaError]:
    return JavaError if name == "Exception" else type(f"Java{name}", (JavaError, getattr(builtins, name)), {})


def exception(token: Token, name: str, message: str) -> JavaError:
    error = _error_class(name)(message)
    error.token = token
    return error
