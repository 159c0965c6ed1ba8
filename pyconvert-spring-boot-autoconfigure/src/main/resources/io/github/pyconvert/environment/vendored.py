"""Finds the libraries that read Python's packaging formats, which pip carries if nothing else does."""

import sys
from importlib import import_module
from typing import Any

from probe import pip_wheel


def library(*names: str) -> Any:
    """The first of the modules that can be imported, or None. Without pip, it borrows the wheel of ensurepip."""
    search_path = sys.path[:]
    sys.path.extend(filter(None, [pip_wheel()]))
    try:
        for name in (*names, "pip._vendor." + names[-1]):
            try:
                return import_module(name)
            except ImportError:
                continue
        return None
    finally:
        sys.path[:] = search_path
