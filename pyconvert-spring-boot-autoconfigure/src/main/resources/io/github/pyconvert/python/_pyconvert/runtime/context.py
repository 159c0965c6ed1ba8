"""An application context's start and end."""

import os
import sys
from types import ModuleType

from _pyconvert.runtime import logs, modules
from _pyconvert.runtime.handles import table


def start(namespace: int, folders: list[str], levels: dict[str, int], variables: dict[str, str]) -> str | None:
    """Describes a clash with another context, if there is one."""
    clash = modules.add(folders)
    if clash is None:
        # Python may have been running before they were set, and Java's locale may have garbled them on the way.
        os.environ.update(variables)
        logs.set_levels(levels)
        table[namespace] = ModuleType("__main__")
    return clash


def stop(namespace: int, folders: list[str]) -> None:
    if sys.modules.get("__main__") is table.pop(namespace):
        sys.modules["__main__"] = ModuleType("__main__")
    modules.remove(folders)
