"""The Python side of `@PythonModule` interfaces."""

import inspect
import sys
from collections.abc import Callable
from importlib import import_module
from threading import get_ident
from typing import Any

from _pyconvert.client import hints
from _pyconvert.runtime.handles import table
from _pyconvert.runtime.pool import imports


def _function(module: str, name: str) -> Any:
    found: Any = import_module(module)
    for part in name.split("."):
        found = getattr(found, part, None)
    return found


def _signature(function: Any) -> inspect.Signature:
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        # A hint may name what is imported only for type checkers.
        return inspect.signature(function, annotation_format=Format.FORWARDREF)
    return inspect.signature(function)


def _parameters(function: Any, positional: int, keywords: list[str], spread: bool) -> list[Any] | None:
    """The parameter that each argument lands in, or None if the function has no signature to go by."""
    try:
        signature = _signature(function)
    except (ValueError, TypeError):
        return None
    bind = signature.bind_partial if spread else signature.bind
    bound = bind(*range(positional), **{name: positional + i for i, name in enumerate(keywords)})
    landing: dict[int, Any] = {}
    for name, value in bound.arguments.items():
        places = value.values() if isinstance(value, dict) else value if isinstance(value, tuple) else [value]
        landing |= dict.fromkeys(places, signature.parameters[name])
    return [landing[place] for place in range(positional + len(keywords))]


def _hints(function: Any, positional: int, keywords: list[str], spread: bool) -> list[Any]:
    parameters = _parameters(function, positional, keywords, spread)
    if parameters is None:
        return [None] * (positional + len(keywords))
    owner = inspect.unwrap(function)
    return [hints.resolve(parameter.annotation, owner) for parameter in parameters]


def imported_here(module: str) -> bool:
    return imports.loaded_on.get(module) == get_ident()


def exists(module: str, name: str) -> bool:
    return callable(_function(module, name))


def check(module: str, name: str, positional: int, keywords: list[str], spread: bool) -> tuple[str, list[str]]:
    """A problem and the names to suggest instead, or no problem and the form that each argument should come in."""
    function = _function(module, name)
    if not callable(function):
        names = [key for key, value in vars(import_module(module)).items() if callable(value) and key[0] != "_"]
        return f"{module} has no function {name}", names
    try:
        return "", [hints.bulk_form(hint) for hint in _hints(function, positional, keywords, spread)]
    except TypeError as error:
        signature = _signature(function)
        return f"{module}.{name}{signature} cannot take these arguments: {error}", list(signature.parameters)


def bind(module: str, name: str, positional: int, keywords: list[str], spread: bool) -> Callable[..., Any]:
    """A function of the positional arguments, the keyword arguments' values, and then any that are spread."""
    function: Callable[..., Any] = _function(module, name)
    adapters = [hints.adapter(hint) for hint in _hints(function, positional, keywords, spread)]
    if not keywords and not any(adapters):
        return function
    fixed = len(adapters)

    def call(*given: Any) -> Any:
        values = [value if adapt is None else adapt(value) for adapt, value in zip(adapters, given)]
        return function(*values[:positional], *given[fixed:], **dict(zip(keywords, values[positional:])))

    return call


def call(key: int, waiting: bool, in_callback: bool, own_thread: bool, *arguments: Any) -> Any:
    """Unless the caller is `waiting`, a coroutine is only started, so that it holds no worker while it runs."""
    result = table[key](*arguments)
    cls = type(result)
    if cls is dict or cls is list or not (hasattr(cls, "__await__") or hasattr(cls, "__anext__")):
        return result
    from _pyconvert.client import awaiting

    if not hasattr(cls, "__await__"):
        return awaiting.Items(result, in_callback, own_thread)
    pending = awaiting.Pending(result, in_callback, own_thread)
    return pending.result() if waiting or own_thread else pending
