"""What a process can tell of itself."""

import os
import sys
from importlib import metadata


def variable(name):
    return os.environ.get(name)


def pid():
    return os.getpid()


def has_imported(name):
    return name in sys.modules


def version_of(package):
    return next((found.version for found in metadata.distributions(name=package)), None)


def make():
    return [os.getpid()]


def items():
    yield from range(3)


def size(value):
    return len(value)


def apply(callback):
    return callback()


class Model:
    def pids(self, items):
        return [os.getpid()] * len(items)


def load():
    return Model()
