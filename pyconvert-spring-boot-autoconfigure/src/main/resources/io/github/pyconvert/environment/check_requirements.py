"""Prints a `pyconvert:unmet=` line for each argument, a requirement, that is not installed. Works offline."""

import json
import re
import sys
from collections.abc import Iterator
from importlib import metadata
from typing import Any
from urllib.parse import unquote, urlsplit

from probe import report
from vendored import library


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


def named(location: str) -> str:
    """Turns a wheel's location, or a URL that names its project, into a plain requirement."""
    if match := re.search(r"(?:^|[/\\])([\w.]+)-([\w.!+]+)-[^/\\]+\.whl(\[.*\])?(?:[?#]\S*)?\s*$", location):
        if not re.match(r"[\w.\[\], -]+@", location):
            return f"{match[1]}{match[3] or ''}=={match[2]}"
    elif match := re.search(r"[#&]egg=([^&\s]+)", location):
        return match[1]
    return location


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
    # pip takes the marker off first, so that a path or URL can have one too.
    wanted, _, marker = (part.strip() for part in line.partition("; " if "://" in line else ";"))
    try:
        if marker and not applies(parser(f"any; {marker}"), ""):
            return
    except ValueError:
        yield f"{line} has an invalid marker"
        return
    try:
        requirement = parser(named(wanted))
    except ValueError:
        if not installed_from(re.sub(r"\[[^]]*\]$", "", wanted)):
            yield f"{wanted} is neither a valid requirement nor the source of an installed package"
        return
    if applies(requirement, ""):
        yield from unmet(requirement, set())


def main() -> None:
    module = library("packaging.requirements")
    for line in sys.argv[1:]:
        for problem in check(line, module and module.Requirement):
            report("unmet", problem)
