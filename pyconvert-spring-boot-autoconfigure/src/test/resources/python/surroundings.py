"""What the environment held when this module was imported, as Python and as C saw it."""

import ctypes
import os
import sys

_libc = ctypes.CDLL(None)
_libc.getenv.restype = ctypes.c_char_p
_in_python = dict(os.environ)
_in_c = {name: _libc.getenv(os.fsencode(name)) for name in _in_python}


def variable(name):
    assert name not in _in_c or os.fsdecode(_in_c[name]) == _in_python[name]
    return _in_python.get(name)


def writes_bytecode() -> bool:
    return not sys.flags.dont_write_bytecode
