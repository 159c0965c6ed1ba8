"""Finding an object by `module:qualname`."""

import sys
from functools import reduce
from importlib import import_module
from typing import Any

# An application's modules may be reloaded, and so are not among these.
_LASTING = ("_pyconvert.", "builtins:", "operator:")
loaded: dict[str, Any] = {}


def load(name: str) -> Any:
    """Where each call counts, try `loaded` first."""
    module, _, qualname = name.partition(":")
    found = reduce(getattr, qualname.split("."), import_module(module))
    if name.startswith(_LASTING):
        loaded[name] = found
    return found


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
