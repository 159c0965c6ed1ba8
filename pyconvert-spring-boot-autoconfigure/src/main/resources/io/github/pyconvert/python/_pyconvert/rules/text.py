"""Readers for paths and classes."""

import os
from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.readers import Columns
from _pyconvert.runtime.classes import ABSENT


def paths(values: list[Any]) -> Columns:
    """The text of a path, or ABSENT if it is in another system's syntax."""
    from pathlib import PureWindowsPath

    native = isinstance(values[0], PureWindowsPath) == (os.name == "nt")
    return [[plain(os.fspath(value)) if native else ABSENT for value in values]]


def class_names(classes: list[type]) -> Columns:
    return [[f"{cls.__module__}.{cls.__qualname__}" for cls in classes]]
