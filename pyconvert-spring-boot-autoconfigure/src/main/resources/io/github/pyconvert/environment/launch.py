"""Reports the version, then runs the probes. It keeps to syntax that Python 2 accepts, so that any Python answers."""

import os
import sys

# Reading from standard input puts the working directory on the path, where the embedded interpreter will not have it.
sys.path[:] = [entry for entry in sys.path if entry]

os.write(1, ("\npyconvert:version=" + ".".join(map(str, sys.version_info[:3])) + "\n").encode())
if sys.version_info >= (3, 10):  # noqa: UP036
    for variable in ("PYCONVERT_PROBE", "PYCONVERT_CHECK"):
        exec(os.environ.get(variable, ""), {"__name__": "__main__"})
