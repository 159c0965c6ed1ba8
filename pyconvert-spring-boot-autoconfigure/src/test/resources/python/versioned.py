"""Reads a file as it is imported, as a module that loads its model there does."""

import os
import time
from pathlib import Path

_version = int(Path(os.environ["VERSION_FILE"]).read_text())


def version():
    return _version


def slow_pid():
    time.sleep(0.05)
    return os.getpid()


def count():
    yield from range(10**9)
