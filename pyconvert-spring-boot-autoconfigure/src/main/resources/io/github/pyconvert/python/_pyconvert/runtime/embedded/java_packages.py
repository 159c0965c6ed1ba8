"""Keeps Jep's import hook to the packages that Java really has."""

import sys
from typing import Any

from _pyconvert.runtime.wire import gate

_ROOTS = frozenset({"java", "javax", "jakarta", "com", "org", "net", "edu", "gov"})


class _Enquirer:
    def __init__(self, original: Any) -> None:
        self._original = original

    def isJavaPackage(self, name: str) -> bool:
        """Libraries probe for `org.python.core`, so `org` exists only on the way to a package that does."""
        if not gate.is_open() or name.partition(".")[0] not in _ROOTS or not name.rpartition(".")[2][:1].islower():
            return False
        wanted = _whole_name(name)
        return (wanted == "java" or "." in wanted) and bool(gate.call("hasPackage", wanted))

    def __getattr__(self, name: str) -> Any:
        return getattr(self._original, name)


def _whole_name(name: str) -> str:
    """The name that is being imported, of which this may be only the start."""
    frame: Any = sys._getframe(3)
    while frame is not None and frame.f_code.co_filename.startswith("<frozen importlib"):
        outer = frame.f_locals.get("name") if frame.f_code.co_name == "_find_and_load" else None
        name = outer if isinstance(outer, str) and outer.startswith(name + ".") else name
        frame = frame.f_back
    return name


def install() -> None:
    hook: Any = sys.modules["jep.java_import_hook"]
    load_class = hook.module.__getattr__

    def attribute(package: Any, name: str) -> Any:
        """Code that searches every module for a name expects no other error than this."""
        try:
            if name[:1].isupper() or name == "__all__":
                return load_class(package, name)
        except Exception as error:
            raise AttributeError(f"Java has no class {package.__name__}.{name}") from error
        raise AttributeError(f"Java has no class {package.__name__}.{name}")

    hook.module.__getattr__ = attribute
    for name in [name for name, module in sys.modules.items() if isinstance(module, hook.module)]:
        del sys.modules[name]
    # Last in line, so that a Python package named `net` or `org` wins.
    for finder in [each for each in sys.meta_path if isinstance(each, hook.JepJavaImporter)]:
        finder.classEnquirer = _Enquirer(finder.classEnquirer)
        sys.meta_path.remove(finder)
        sys.meta_path.append(finder)
