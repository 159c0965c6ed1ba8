"""Reports the version. Calls of `run` follow it. It keeps to syntax that Python 2 accepts, so any Python answers."""

import sys

# Reading from standard input puts the working directory on the path, where the embedded interpreter will not have it.
sys.path[:] = [entry for entry in sys.path if entry]

import binascii  # noqa: E402
import os  # noqa: E402


def decode(text):  # type: ignore[no-untyped-def]
    return binascii.a2b_base64(text).decode("utf-8")


def run(name, source):  # type: ignore[no-untyped-def]
    """Makes a module that later ones can import, and calls its `main` if it has one."""
    if sys.version_info >= (3, 10):  # noqa: UP036
        module = sys.modules[name] = type(sys)(name)
        eval(compile(source, name + ".py", "exec"), vars(module))
        getattr(module, "main", lambda: None)()


os.write(1, ("\npyconvert:version=" + ".".join(map(str, sys.version_info[:3])) + "\n").encode())
