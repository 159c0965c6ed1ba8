"""A child of `os.fork()` has no Java to return to. It ends where it leaves the call that made it."""

import atexit
import os
import traceback
from typing import NoReturn

from _pyconvert.runtime import logs

# Not empty in such a child.
in_child: list[bool] = []


def leave(error: BaseException | None) -> NoReturn:
    """Exits with the code that `python` would give."""
    code = 1
    try:
        if error is None or (isinstance(error, SystemExit) and isinstance(error.code, int | None)):
            code = getattr(error, "code", 0) or 0
        elif isinstance(error, SystemExit):
            os.write(2, f"{error.code}\n".encode(errors="backslashreplace"))
        else:
            traceback.print_exception(error)
        atexit._run_exitfuncs()
        logs.finish_lines()
    finally:
        os._exit(code & 0xFF)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: in_child.append(True))
