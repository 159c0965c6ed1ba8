"""What Python does at its own exit, short of finalising itself."""

import atexit
import sys
import threading
from contextlib import suppress
from typing import Any

from _pyconvert.runtime import logs
from _pyconvert.runtime.wire import gate


def children() -> list[int]:
    """Those that `multiprocessing` started, and so joblib's too."""
    module: Any = sys.modules.get("multiprocessing")
    return [child.pid for child in module.active_children()] if module else []


def run_handlers() -> None:
    # The application's log may be closed by now, and no thread may enter the JVM with the GIL as it halts.
    gate.connect(None)
    for handler in reversed(getattr(threading, "_threading_atexits", ())):
        with suppress(Exception):
            handler()
    atexit._run_exitfuncs()
    logs.finish_lines()
    # DuckDB 1.5 aborts the process as it unloads, unless Python has dropped this first.
    for name in "duckdb", "_duckdb":
        getattr(sys.modules.get(name), "__dict__", {}).pop("_clean_default_connection", None)
