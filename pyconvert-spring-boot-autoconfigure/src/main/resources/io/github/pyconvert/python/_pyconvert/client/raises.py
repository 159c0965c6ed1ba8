"""The exception classes that interfaces map to Java's."""

import builtins
import sys
from contextlib import suppress
from functools import reduce
from types import ModuleType
from typing import Any

from _pyconvert.runtime import failures
from _pyconvert.runtime.classes import name_of


def watch(owner: Any, name: str) -> str | None:
    """The full name of an exception class, whose instances Java may ask for from now on. None if there is none."""
    cls = _find(owner, name)
    if not (isinstance(cls, type) and issubclass(cls, BaseException)):
        return None
    failures.watched.add(cls)
    return name_of(cls)


def _find(owner: Any, name: str) -> Any:
    from pkgutil import resolve_name

    module = owner if isinstance(owner, ModuleType) else sys.modules.get(type(owner).__module__)
    for scope in (module, builtins):
        with suppress(AttributeError):
            return reduce(getattr, name.split("."), scope)
    with suppress(ImportError, AttributeError, ValueError):
        return resolve_name(name)
    return None


def nearest(error: BaseException, names: list[str]) -> int | None:
    return next((names.index(name) for name in map(name_of, type(error).__mro__) if name in names), None)
