"""Prints a `pyconvert:unmet=` line for each line of $PYCONVERT_REQUIREMENTS that is not installed. Works offline."""

import json
import os
import re
import sys
import sysconfig
from collections.abc import Iterator
from importlib import import_module, metadata
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit


def find_parser() -> Any:
    """The Requirement class of `packaging`. An environment without pip borrows the wheel that ensurepip installs."""
    bundled = Path(sysconfig.get_path("stdlib"), "ensurepip", "_bundled")
    folders = [bundled, Path(sysconfig.get_config_var("WHEEL_PKG_DIR") or bundled)]
    sys.path.extend(str(wheel) for folder in folders for wheel in folder.glob("pip-*.whl"))
    search_path = [entry for entry in sys.path if not entry.endswith(".whl")]
    try:
        for package in ("packaging", "pip._vendor.packaging"):
            try:
                return import_module(package + ".requirements").Requirement
            except ImportError:
                continue
        return None
    finally:
        sys.path[:] = search_path


def installed(name: str) -> metadata.Distribution | None:
    try:
        return metadata.distribution(name)
    except metadata.PackageNotFoundError:
        return None


def place(url: str) -> str:
    """A URL or path without scheme, credentials or revision."""
    parts = urlsplit(url)
    return (parts.hostname or "") + unquote(parts.path).partition("@")[0].rstrip("/")


def installed_from(location: str) -> bool:
    origins = (distribution.read_text("direct_url.json") for distribution in metadata.distributions())
    return any(place(json.loads(origin)["url"]) == place(location) for origin in origins if origin)


def named(line: str) -> str:
    """Turns a wheel's location, or a URL that names its project, into a plain requirement."""
    location, separator, marker = line.partition("; ")
    if match := re.search(r"(?:^|[/\\])([\w.]+)-([\w.!+]+)-[^/\\]+\.whl(\[.*\])?(?:[?#]\S*)?\s*$", location):
        if not re.match(r"[\w.\[\], -]+@", location):
            return f"{match[1]}{match[3] or ''}=={match[2]}{separator}{marker}"
    elif match := re.search(r"[#&]egg=([^&\s]+)", location):
        return match[1] + separator + marker
    return line


def applies(requirement: Any, extra: str) -> bool:
    return requirement.marker is None or bool(requirement.marker.evaluate({"extra": extra}))


def unmet(requirement: Any, seen: set[str]) -> Iterator[str]:
    if str(requirement) in seen:
        return
    seen.add(str(requirement))
    distribution = installed(requirement.name)
    if distribution is None:
        yield f"{requirement.name} is not installed"
    elif not requirement.specifier.contains(distribution.version, prereleases=True):
        yield f"{requirement.name} is {distribution.version}, not {requirement.specifier}"
    else:
        for extra in sorted(requirement.extras):
            for dependency in map(type(requirement), distribution.requires or []):
                if applies(dependency, extra) and not applies(dependency, ""):
                    yield from (f"{problem} (for {requirement.name}[{extra}])" for problem in unmet(dependency, seen))


def check(line: str, parser: Any) -> Iterator[str]:
    if parser is None:
        if not re.fullmatch(r"[\w.-]+", line):
            yield f"{line} cannot be checked without the 'packaging' package"
        elif installed(line) is None:
            yield f"{line} is not installed"
        return
    try:
        requirement = parser(named(line))
    except ValueError:
        if not installed_from(line):
            yield f"{line} is neither a valid requirement nor the source of an installed package"
        return
    if applies(requirement, ""):
        yield from unmet(requirement, set())


def main() -> None:
    parser = find_parser()
    for line in os.environ["PYCONVERT_REQUIREMENTS"].splitlines():
        for problem in check(line, parser):
            os.write(1, f"\npyconvert:unmet={problem}\n".encode(errors="replace"))


if __name__ == "__main__":
    main()
