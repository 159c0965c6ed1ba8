"""Describes the running interpreter as `pyconvert:name=value` lines. An empty value means absent."""

import os
import re
import sys
import sysconfig
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import find_spec


def config(name: str) -> str:
    return str(sysconfig.get_config_var(name) or "")


def first_file(folders: list[str], names: list[str]) -> str:
    paths = (os.path.join(folder, name) for folder in folders if folder for name in names if name)
    return next(filter(os.path.isfile, paths), "")


def libpython() -> str:
    if os.name == "nt":
        return first_file([sys.base_prefix], [f"python{sys.version_info[0]}{sys.version_info[1]}.dll"])
    # Conda configures a static library but ships a shared one too, and a moved installation has a stale LIBDIR.
    stem = "libpython" + config("LDVERSION")
    names = [config("INSTSONAME"), config("LDLIBRARY"), stem + ".so.1.0", stem + ".so", stem + ".dylib"]
    folders = [os.path.join(sys.base_prefix, "lib"), config("LIBDIR"), config("PYTHONFRAMEWORKPREFIX")]
    folders.append(os.path.join(config("LIBDIR"), config("MULTIARCH")))
    return first_file(folders, [name for name in names if not name.endswith(".a")])


def has_ctypes() -> bool:
    try:
        __import__("_ctypes")
    except ImportError:
        return False
    return True


def jep() -> dict[str, str]:
    """Reads Jep's files, because it cannot be imported outside a JVM."""
    spec = find_spec("jep")
    folder = os.path.dirname(spec.origin) if spec and spec.origin else ""
    version_file = first_file([folder], ["version.py"])
    if not version_file:
        return {}
    with open(version_file, encoding="utf-8") as text:
        version = re.search(r"__VERSION__ = .([\w.]+)", text.read())
    library = first_file([folder], ["libjep.so", "libjep.jnilib", "jep.dll", "jep" + EXTENSION_SUFFIXES[0]])
    with open(library or os.devnull, "rb") as file:
        binary = file.read()
    return {
        "jep.version": version[1] if version else "unknown",
        "jep.library": library,
        "jep.python": linked_python(binary),
        "jep.foreign": foreign_libpython(binary),
    }


def linked_python(binary: bytes) -> str:
    match = re.search(rb"python3\.?(\d+)\w?\.(?:so|dylib|dll)", binary)
    return "3." + match[1].decode() if match else ""


def foreign_libpython(binary: bytes) -> str:
    """Jep opens libpython again by name, so a search path in its library can bring in a second Python."""
    folders = [os.fsdecode(folder) for path in re.findall(rb"\0(/[ -~]+)\0", binary) for folder in path.split(b":")]
    found, own = first_file(folders, [f"libpython{config('LDVERSION')}.so"]), libpython()
    return found if found and own and not os.path.samefile(os.path.dirname(found), os.path.dirname(own)) else ""


def pip_wheel() -> str:
    """The pip that ensurepip would install. Linux distributions keep it apart."""
    for folder in (config("WHEEL_PKG_DIR"), os.path.join(sysconfig.get_path("stdlib"), "ensurepip", "_bundled")):
        names = os.listdir(folder) if os.path.isdir(folder) else []
        if wheels := [name for name in names if re.fullmatch(r"pip-.*\.whl", name)]:
            return os.path.join(folder, max(wheels))
    return ""


def made_by_uv() -> bool:
    with open(first_file([sys.prefix], ["pyvenv.cfg"]) or os.devnull, "rb") as file:
        return any(line.startswith(b"uv =") for line in file)


def facts() -> dict[str, object]:
    return {
        "implementation": sys.implementation.name,
        "executable": sys.executable,
        "base": getattr(sys, "_base_executable", sys.executable),
        "prefix": sys.prefix,
        "packages": sysconfig.get_path("platlib"),
        "free-threaded": config("Py_GIL_DISABLED"),
        "libpython": libpython(),
        "ctypes": has_ctypes(),
        "venv": bool(find_spec("venv") and find_spec("ensurepip")),
        "headers": first_file([sysconfig.get_path("include"), config("INCLUDEPY")], ["Python.h"]),
        "compiler": config("CC"),
        "compiler.flags": config("CFLAGS"),
        "pip": bool(find_spec("pip")),
        "pip.wheel": pip_wheel(),
        "uv": made_by_uv(),
        **jep(),
    }


def report(name: str, value: object) -> None:
    line = " ".join(str(value or "").splitlines())
    with open(1, "wb", closefd=False) as output:
        output.write(f"\npyconvert:{name}={line}\n".encode(errors="replace"))


def main() -> None:
    for name, value in facts().items():
        report(name, value)
