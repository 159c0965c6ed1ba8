"""Reads a pyproject.toml, uv.lock or pylock.toml for this interpreter. The arguments are its name, text and folder."""

import base64
import hashlib
import json
import platform
import posixpath
import re
import shlex
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from probe import report
from vendored import library

Table = dict[str, Any]

UV_SETTINGS = (
    "index",
    "index-url",
    "extra-index-url",
    "find-links",
    "constraint-dependencies",
    "override-dependencies",
)


class UnusableError(Exception):
    """Its text continues a sentence that starts with the file's name."""


@dataclass
class Project:
    requires_python: str
    requirements: list[str] = field(default_factory=list)
    # Paths of local packages.
    fixed: set[str] = field(default_factory=set)
    editable: set[str] = field(default_factory=set)
    # What uv will go by, if this is a file for uv.
    identity: object = None


def normal(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def holds(marker: str | None) -> bool:
    return not marker or bool(library("packaging.markers").Marker(marker).evaluate({"extra": ""}))


def pin(package: Table) -> str:
    return "==".join(package[key] for key in ("name", "version") if key in package)


def pyproject(document: Table, folder: str) -> Project:
    if "project" not in document:
        raise UnusableError("has no [project] table. Export its dependencies to a pylock.toml or a requirements file.")
    table, tools = document["project"], document.get("tool", {})
    project = Project(table.get("requires-python", ""))
    if "dependencies" in table.get("dynamic", []):
        files = tools.get("setuptools", {}).get("dynamic", {}).get("dependencies", {}).get("file")
        if not files:
            raise UnusableError("has dynamic dependencies. Export them to a pylock.toml or a requirements file.")
        project.requirements = [f"-r {shlex.quote(file)}" for file in ([files] if isinstance(files, str) else files)]
        return project
    dependencies = table.get("dependencies", [])
    if not isinstance(dependencies, list):
        raise UnusableError("has dependencies that are not an array.")
    names = set()
    for dependency in dependencies:
        try:
            names.add(normal(library("packaging.requirements").Requirement(dependency.strip()).name))
        except ValueError as error:
            raise UnusableError(f"has the invalid dependency {dependency!a}: {str(error).splitlines()[0]}") from None
        project.requirements.append(dependency.strip())
    uv = tools.get("uv", {})
    sources = [source for name, source in uv.get("sources", {}).items() if normal(name) in names]
    # pip would take a package of the same name from its own index.
    if sources or any(setting in uv for setting in UV_SETTINGS):
        project.identity = [dependencies, uv]
    for source in (each for entry in sources for each in (entry if isinstance(entry, list) else [entry])):
        if "path" in source:
            (project.editable if source.get("editable") else project.fixed).add(source["path"])
        elif source.get("workspace"):
            for members in uv.get("workspace", {}).get("members", []):
                project.editable.update(map(str, Path(folder).glob(members)) if folder else [members])
    return project


def pylock(document: Table) -> Project:
    if not str(document["lock-version"]).startswith("1."):
        raise UnusableError(f"has lock-version {document['lock-version']}, and only 1 is known.")

    def membership(test: re.Match[str]) -> str:
        """Older releases of `packaging` lack these two variables. No extra is chosen, and the default groups are."""
        chosen = document.get("default-groups", []) if test[3] == "dependency_groups" else []
        return "os_name != ''" if (normal(test[1]) in map(normal, chosen)) != bool(test[2]) else "os_name == ''"

    project = Project(document.get("requires-python", ""), identity=document)
    for package in document["packages"]:
        marker = package.get("marker", "")
        if holds(re.sub(r"""['"]([\w.-]+)['"]\s*(not\s+)?in\s+(extras|dependency_groups)""", membership, marker)):
            project.requirements.append(pin(package))
            for source in (*package.get("wheels", []), *map(package.get, ("sdist", "archive", "directory"))):
                if source and "path" in source:
                    (project.editable if source.get("editable") else project.fixed).add(source["path"])
    return project


def uv_lock(document: Table) -> Project:
    """Follows the project's dependencies, because the file also locks groups, extras and other platforms."""
    if document["version"] != 1:
        raise UnusableError(f"has version {document['version']}, and only 1 is known.")
    project = Project(document.get("requires-python", ""), identity=document)
    packages = document.get("package", [])
    roots = [each for each in packages if "." in (each["source"].get("virtual"), each["source"].get("editable"))]
    members = [{"name": name} for name in document.get("manifest", {}).get("members", [])]
    edges = list(roots[0].get("dependencies", [])) if roots else members
    seen = set()
    while edges:
        edge = edges.pop()
        if not holds(edge.get("marker")):
            continue
        keys = [key for key in ("name", "version", "source") if key in edge]
        package = next((each for each in packages if all(each.get(key) == edge[key] for key in keys)), None)
        if package is None:
            raise UnusableError(f"depends on {pin(edge)}, but does not lock it. Run 'uv lock'.")
        for extra in ("", *edge.get("extra", [])):
            if (id(package), extra) not in seen:
                seen.add((id(package), extra))
                edges += package.get("optional-dependencies", {}).get(extra, []) if extra else add(package, project)
    project.requirements.sort()
    return project


def add(package: Table, project: Project) -> list[Table]:
    """Adds a package of a uv.lock, and returns its dependencies."""
    source = package["source"]
    if "virtual" not in source and source.get("editable") != ".":
        project.requirements.append(pin(package))
        project.fixed.update(source[kind] for kind in ("path", "directory") if kind in source)
        project.editable.update([source["editable"]] if "editable" in source else [])
        for file in (*package.get("wheels", []), package.get("sdist", {})):
            if "path" in file and "registry" in source:
                project.fixed.add(posixpath.join(source["registry"], file["path"]))
    return list(package.get("dependencies", []))


def report_lines(name: str, lines: list[str]) -> None:
    report(name, base64.b64encode("\n".join(lines).encode()).decode())


def main() -> None:
    name, text, folder = sys.argv[1:]
    toml, specifiers = library("tomllib", "tomli"), library("packaging.specifiers")
    if not toml or not specifiers:
        report("project.lacks", "packaging" if toml else "tomli")
        return
    try:
        document = toml.loads(text)
        if name == "pyproject.toml":
            project = pyproject(document, folder)
        else:
            project = uv_lock(document) if name == "uv.lock" else pylock(document)
        version = platform.python_version().rstrip("+")
        if not specifiers.SpecifierSet(project.requires_python).contains(version, prereleases=True):
            report("project.python", project.requires_python)
        report_lines("project.requirements", project.requirements)
        report_lines("project.fixed", sorted(set(map(posixpath.normpath, project.fixed))))
        report_lines("project.editable", sorted(project.editable))
    except UnusableError as error:
        report("project.error", error)
    except KeyError as error:
        report("project.error", f"lacks the key {error}.")
    except (ValueError, TypeError, AttributeError) as error:
        report("project.error", f"is not a valid {name}: {error}")
    else:
        if project.identity is not None:
            identity = json.dumps(project.identity, sort_keys=True, default=str)
            report("project.identity", hashlib.sha256(identity.encode()).hexdigest())
