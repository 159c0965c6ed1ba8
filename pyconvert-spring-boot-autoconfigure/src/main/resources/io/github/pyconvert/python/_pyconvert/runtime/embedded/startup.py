"""Makes the embedded interpreter ready, once for each process."""

import locale
from typing import Any

from _pyconvert.runtime import logs
from _pyconvert.runtime.embedded import couriers, java_packages, threads
from _pyconvert.runtime.embedded.shared_buffer import open_channel
from _pyconvert.runtime.handles import at, table
from _pyconvert.runtime.pool import background, imports

# What each thread calls through Jep.
__all__ = ["adopt", "at", "open_channel", "start"]

adopt = table.__setitem__


def _disarm(faulthandler: Any) -> None:
    def enable(file: Any = None, all_threads: bool = True, **_: Any) -> None:
        """Does nothing: the JVM needs these signals for ordinary work, and reports a real crash itself."""

    faulthandler.enable = enable


def _reset_locale() -> None:
    """The JVM has taken every category of C's locale from the environment. `python` takes only the encoding."""
    for name in "LC_NUMERIC", "LC_TIME", "LC_COLLATE", "LC_MONETARY", "LC_MESSAGES":
        if hasattr(locale, name):
            locale.setlocale(getattr(locale, name), "C")


def start(java: Any, own_jep: bool) -> None:
    couriers.connect(java)
    imports.install()
    imports.after("faulthandler", _disarm)
    threads.install()
    background.install()
    logs.install()
    if own_jep:
        _reset_locale()
        java_packages.install()
