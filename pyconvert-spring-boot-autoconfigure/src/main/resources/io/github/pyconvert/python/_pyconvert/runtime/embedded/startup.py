"""Makes the embedded interpreter ready, once for each process."""

import sys
from typing import Any

from _pyconvert.runtime import logs
from _pyconvert.runtime.embedded import gate
from _pyconvert.runtime.handles import at, table
from _pyconvert.runtime.wire.channel import open_channel

# What each thread calls through Jep.
__all__ = ["adopt", "at", "open_channel", "start"]

adopt = table.__setitem__

_JAVA_ROOTS = frozenset({"java", "javax", "jakarta", "com", "org", "net", "edu", "gov"})


class _JavaPackages:
    """Answers Jep's import hook without calling Java, which would attach every importing thread to the JVM."""

    def __init__(self, original: Any) -> None:
        self._original = original

    def isJavaPackage(self, name: str) -> bool:
        parts = name.split(".")
        return gate.is_open() and parts[0] in _JAVA_ROOTS and parts[-1][:1].islower()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._original, name)


def start(java: Any, own_jep: bool) -> None:
    gate.connect(java)
    logs.install()
    if own_jep:
        # Last in line, so that a Python package named `net` or `org` wins.
        for finder in [f for f in sys.meta_path if type(f).__name__ == "JepJavaImporter"]:
            hook: Any = finder
            hook.classEnquirer = _JavaPackages(hook.classEnquirer)
            sys.meta_path.remove(finder)
            sys.meta_path.append(finder)
