"""Classes by name."""

from importlib import import_module
from typing import Any

from _pyconvert.readers import Columns
from _pyconvert.runtime.classes import ABSENT


def classes(names: list[str], packages: list[str]) -> Columns:
    """The class that each name stands for, or ABSENT. Nothing outside the packages is imported or returned."""

    def allowed(module: str) -> bool:
        return any(module == package or module.startswith(package + ".") for package in packages)

    def resolve(name: str) -> Any:
        parts = name.strip().replace(":", ".").split(".")
        parts = ["builtins", *parts] if len(parts) == 1 else parts
        if not all(part.isidentifier() and not part.startswith("__") for part in parts[1:]):
            return ABSENT
        for cut in range(len(parts) - 1, 0, -1):
            module = ".".join(parts[:cut])
            try:
                found: Any = import_module(module) if allowed(module) else None
            except ModuleNotFoundError:
                continue
            for part in parts[cut:]:
                found = getattr(found, part, None)
            if isinstance(found, type) and allowed(found.__module__):
                return found
        return ABSENT

    return [list(map(resolve, names))]
