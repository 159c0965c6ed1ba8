"""The application's module folders. They come and go with its contexts, so that edited code is read anew."""

import linecache
import os
import sys
from collections import Counter
from importlib import invalidate_caches
from importlib.machinery import (
    EXTENSION_SUFFIXES,
    ExtensionFileLoader,
    FileFinder,
    SourceFileLoader,
    SourcelessFileLoader,
)
from threading import Lock
from typing import Any

_users: Counter[str] = Counter()
_lock = Lock()


class _FreshLoader(SourceFileLoader):
    """Uses no .pyc files. They miss an edit made within a second, and writing them sets off devtools restarts."""

    def get_code(self, fullname: str) -> Any:
        return self.source_to_code(self.get_data(self.path), self.path)


def _finder(path: str) -> FileFinder:
    if not os.path.isdir(path) or not any(_inside(path, folder) for folder in list(_users)):
        raise ImportError
    return FileFinder(
        path, (ExtensionFileLoader, EXTENSION_SUFFIXES), (_FreshLoader, [".py"]), (SourcelessFileLoader, [".pyc"])
    )


sys.path_hooks.insert(0, _finder)


def _inside(path: object, folder: str) -> bool:
    return isinstance(path, str) and (path == folder or path.startswith(folder + os.sep))


def _modules_in(folder: str) -> set[str]:
    names = os.listdir(folder) if os.path.isdir(folder) else []
    packages = {name for name in names if os.path.isfile(os.path.join(folder, name, "__init__.py"))}
    return packages | {name.removesuffix(".py") for name in names if name.endswith(".py")}


def add(folders: list[str]) -> str | None:
    """Puts the folders first on sys.path, or describes a clash with another context's modules."""
    with _lock:
        for other in _users.keys() - folders:
            for folder in folders - _users.keys():
                shared = _modules_in(folder) & _modules_in(other)
                if shared:
                    return f"the module '{min(shared)}' is in both {folder} and {other}"
        for folder in reversed(folders):
            if not _users[folder]:
                sys.path.insert(0, folder)
                sys.path_importer_cache.pop(folder, None)
            _users[folder] += 1
        invalidate_caches()
        return None


def remove(folders: list[str]) -> None:
    with _lock:
        for folder in folders:
            _users[folder] -= 1
            if not _users[folder]:
                del _users[folder]
                _unload(folder)
        linecache.clearcache()


def _unload(folder: str) -> None:
    doomed = []
    for name, module in list(sys.modules.items()):
        spec = object.__getattribute__(module, "__dict__").get("__spec__") if hasattr(module, "__dict__") else None
        if spec is None or isinstance(spec.loader, ExtensionFileLoader):  # native code cannot be loaded twice
            continue
        places = [spec.origin] if spec.origin else list(spec.submodule_search_locations or ())
        if any(_inside(place, folder) for place in places):
            doomed.append(name)
    for name in doomed:
        sys.modules.pop(name, None)
    if folder in sys.path:
        sys.path.remove(folder)
    for path in [path for path in list(sys.path_importer_cache) if _inside(path, folder)]:
        sys.path_importer_cache.pop(path, None)
