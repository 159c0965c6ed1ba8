"""Compiles `c/walker.c` once into the cache, and loads it. Without it, Python does the same work more slowly."""

import os
import sys
from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader, ModuleSpec
from importlib.util import module_from_spec, source_hash
from typing import Any

from _pyconvert.model.names import plain

_NAME = "_pyconvert_walker"
_SOURCES = os.path.join(os.path.dirname(__file__), "c")
_FLAGS = ["-O2", "-Wall", "-Wextra", "-Werror", "-fPIC"]
_FLAGS += ["-bundle", "-undefined", "dynamic_lookup"] if sys.platform == "darwin" else ["-shared", "-fno-plt"]
_MOST_SECONDS = 60

# The compiled module, if there is one.
native: Any = None


def start(folder: str | None, lack: str | None) -> str | None:
    """Says why there is no walker, if there is none. `lack` is why there is no folder."""
    global native
    if native is None and folder is not None:
        try:
            native = load(compiled(folder))
        except (OSError, ImportError, ValueError) as error:
            lack = plain(str(error))
    return lack if native is None else None


def compiled(folder: str, *more_flags: str) -> str:
    """The path of the library, which is built unless it is there."""
    flags = [*_FLAGS, *more_flags]
    inputs = " ".join(flags).encode()
    for name in sorted(os.listdir(_SOURCES)):
        with open(os.path.join(_SOURCES, name), "rb") as source:
            inputs += source.read()
    digest = source_hash(inputs).hex()
    library = os.path.join(folder, digest + EXTENSION_SUFFIXES[0])
    if not os.path.isfile(library):
        _compile(library, flags)
    return library


def _compile(library: str, flags: list[str]) -> None:
    import shlex
    import shutil
    import subprocess
    import sysconfig
    import tempfile

    if os.name == "nt":
        raise OSError("it is not built on Windows")
    places = [sysconfig.get_path("include"), sysconfig.get_config_var("INCLUDEPY") or ""]
    headers = next((place for place in places if place and os.path.isfile(os.path.join(place, "Python.h"))), None)
    if headers is None:
        raise OSError("this Python has no C headers (Python.h)")
    named = shlex.split(os.environ.get("CC", ""))
    choices = [named] if named else [shlex.split(sysconfig.get_config_var("CC") or "cc"), ["cc"]]
    compiler = next((choice for choice in choices if shutil.which(choice[0])), None)
    if compiler is None:
        raise OSError(f"the C compiler '{choices[0][0]}' is not on the PATH")
    # Several processes may do this at once. Each renames a whole file into place.
    with tempfile.TemporaryDirectory(dir=os.path.dirname(library)) as private:
        draft = os.path.join(private, "draft")
        command = [*compiler, *flags, "-isystem", headers, os.path.join(_SOURCES, "walker.c"), "-o", draft]
        try:
            done = subprocess.run(
                command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_MOST_SECONDS, check=False
            )
        except subprocess.TimeoutExpired:
            raise OSError(f"'{compiler[0]}' did not finish within {_MOST_SECONDS} s") from None
        if done.returncode:
            output = done.stderr.decode(errors="replace").strip()[-500:]
            raise OSError(f"'{compiler[0]}' exited with status {done.returncode}: {output}".removesuffix(": "))
        os.chmod(draft, 0o755)
        # Loading a library that a power cut left short would end the process.
        with open(draft, "rb") as written:
            os.fsync(written.fileno())
        os.replace(draft, library)


def load(library: str) -> Any:
    loader = ExtensionFileLoader(_NAME, library)
    module = module_from_spec(ModuleSpec(_NAME, loader, origin=library))
    loader.exec_module(module)
    return module
