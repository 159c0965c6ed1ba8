"""A module that takes a while to import, as a model's does."""

import importlib
import time

_start = time.perf_counter()
for _name in "pandas", "scipy.stats":
    importlib.import_module(_name)
_seconds = time.perf_counter() - _start


def import_seconds():
    return _seconds
