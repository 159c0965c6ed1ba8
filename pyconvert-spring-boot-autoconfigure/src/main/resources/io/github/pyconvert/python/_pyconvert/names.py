"""Finding an object by `module:qualname`."""

import sys
from functools import reduce
from importlib import import_module
from typing import Any


def load(name: str) -> Any:
    module, _, qualname = name.partition(":")
    return reduce(getattr, qualname.split("."), import_module(module))


def find(name: str) -> Any:
    """As `load`, but None rather than an import. Lazy module attributes are left alone, as they may import."""
    module, _, qualname = name.partition(":")
    found: Any = sys.modules.get(module)
    for part in qualname.split("."):
        found = getattr(found, "__dict__", {}).get(part)
    return found


def plain(text: str) -> str:
    """The text as an exact `str`, since only exact built-in types can go into a reply."""
    return str.__str__(text)
