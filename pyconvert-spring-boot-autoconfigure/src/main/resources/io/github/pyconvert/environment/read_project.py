"""Reads a pyproject.toml, uv.lock or pylock.toml for this interpreter. The arguments are its name, text and folder."""

import base64
import hashlib
import json
import platform
import posixpath
import re
import shlex
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from probe import report
from vendored import library

Table = dict[str, Any]

# These say nothing of what is installed here, or are read on their own. Any other setting of uv's may decide it.
UV_ASIDE = re.compile(
    "sources|workspace|dev-dependencies|(default|dependency)-groups|conflicts|(required-)?environments|package|managed"
    "|build-backend|(publish|check)-url|trusted-publishing|required-version|add-bounds|compile-bytecode|link-mode"
    "|cache-.*|no-cache|python-(preference|downloads.*|install-mirror)|concurrent-.*|native-tls|system-certs|preview"
)
# With one of these, a project goes to uv whatever the installer.
UV_CHOOSES = {"index", "index-url", "extra-index-url", "find-links", "constraint-dependencies", "override-dependencies"}

# The tables in which other tools say what is installed, or from where, and how each can hand that over.
FOREIGN = {
    "poetry": (("dependencies", "source"), "Name the file that 'poetry export -o requirements.txt' writes."),
    "pdm": (("source", "resolution"), "Name the file that 'pdm export --prod -o requirements.txt' writes."),
    "rye": (("sources", "excluded-dependencies", "workspace"), "Name a requirements file that 'rye lock' writes."),
    "pixi": (
        ("dependencies", "pypi-dependencies", "pypi-options", "target"),
        "Run 'pixi install', and in its place give the Python that this makes as pyconvert.python.executable.",
    ),
}
UV_EXPORT = "Name the file that 'uv export --no-emit-project -o pylock.toml' writes."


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
    # The settings that make it one, if none of them says that uv is meant.
    unasked: list[str] = field(default_factory=list)
    # What an index must not be asked for: the project itself, and what uv would find elsewhere.
    own_names: set[str] = field(default_factory=set)
    # Why nothing can be installed from it, though it will do to check an environment.
    foreign: str = ""


def normal(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def holds(marker: str | None) -> bool:
    return not marker or bool(library("packaging.markers").Marker(marker).evaluate({"extra": ""}))


def pin(package: Table) -> str:
    return "==".join(package[key] for key in ("name", "version") if key in package)


def pyproject(document: Table, folder: str) -> Project:
    tools = document.get("tool", {})
    own_name = normal(document.get("project", {}).get("name", ""))
    foreign = foreign_table(tools, own_name)
    if "project" not in document:
        raise UnusableError(foreign or f"has no [project] table. {UV_EXPORT}")
    table, uv = document["project"], tools.get("uv", {})
    project = Project(table.get("requires-python", ""), foreign=foreign)
    root, shared = workspace(folder, uv)
    beside = {str(file): file.read_text("utf-8-sig") for file in settings_files(folder, root)}
    # uv looks further up for a project that has no settings.
    above = {} if uv or shared or beside else inherited(folder)
    every = [uv, shared, above, *map(library("tomllib", "tomli").loads, beside.values())]
    if any(each.get("pip", {}).keys() & {"target", "prefix"} for each in every):
        raise UnusableError(f"has uv install into another folder. {UV_EXPORT}")
    deciding = sorted({key for each in every for key in each if not UV_ASIDE.fullmatch(key)})
    is_for_uv = bool(UV_CHOOSES.intersection(deciding))
    local = members(root, shared) if root else members(folder, uv)
    local_names = {normal(read(each).get("project", {}).get("name", "")) for each in local if folder}
    if "dependencies" in table.get("dynamic", []):
        files = tools.get("setuptools", {}).get("dynamic", {}).get("dependencies", {}).get("file")
        if not files or deciding:
            raise UnusableError(foreign or f"has dynamic dependencies, which only a build of it can tell. {UV_EXPORT}")
        project.requirements = [f"-r {shlex.quote(file)}" for file in ([files] if isinstance(files, str) else files)]
        project.own_names = {
            own_name,
            *local_names,
            *map(normal, {**uv.get("sources", {}), **shared.get("sources", {})}),
        }
        return project
    excluded = {normal(name) for name in {**uv, **shared}.get("exclude-dependencies", []) if isinstance(name, str)}
    wanted = [(name, text) for name, text in needs(table, table.get("dependencies", []), set()) if name not in excluded]
    project.requirements = [text for _, text in wanted]
    # uv knows a member for what it is even where no source says so.
    is_for_uv |= not local_names.isdisjoint(dict(wanted))
    for base, settings in ((root, shared), ("", uv)):
        for name, entry in settings.get("sources", {}).items():
            # pip would take a package of the same name from its own index.
            if normal(name) in dict(wanted):
                is_for_uv = True
                for source in entry if isinstance(entry, list) else [entry]:
                    add_source(source, base, local, project)
    project.identity = (
        [project.requirements, uv, shared, beside, *filter(None, [above])] if is_for_uv or deciding else None
    )
    project.unasked = [] if is_for_uv else deciding
    return project


def foreign_table(tools: Table, own_name: str) -> str:
    for tool, (keys, remedy) in FOREIGN.items():
        for key in keys:
            found = tools.get(tool, {}).get(key)
            if found and (not isinstance(found, dict) or set(map(normal, found)) - {"python", own_name}):
                return f"has [tool.{tool}.{key}], which neither pip nor uv reads. {remedy}"
    return ""


def needs(table: Table, dependencies: Any, seen: set[str]) -> list[tuple[str, str]]:
    """Each requirement with its name. One that names the project itself stands for those of its extras."""
    if not isinstance(dependencies, list):
        raise UnusableError("has dependencies that are not an array.")
    found = []
    for text in dependencies:
        try:
            parsed = library("packaging.requirements").Requirement(text.strip())
        except ValueError as error:
            raise UnusableError(f"has the invalid dependency {text!a}: {str(error).splitlines()[0]}") from None
        if parsed.url or normal(parsed.name) != normal(table.get("name", "")):
            found.append((normal(parsed.name), text.strip()))
        elif holds(parsed.marker and str(parsed.marker)):
            extras = {normal(name): each for name, each in table.get("optional-dependencies", {}).items()}
            for extra in sorted(set(map(normal, parsed.extras)) - seen):
                if extra not in extras:
                    raise UnusableError(f"depends on its own extra {extra!a}, which it does not list. {UV_EXPORT}")
                seen.add(extra)
                found += needs(table, extras[extra], seen)
    return found


def workspace(folder: str, own: Table) -> tuple[str, Table]:
    """The root of the uv workspace above that has the folder as a member, with its settings."""
    for above in Path(folder).resolve().parents if folder and "workspace" not in own else ():
        uv = read(str(above)).get("tool", {}).get("uv", {})
        if str(Path(folder).resolve()) in members(str(above), uv):
            return str(above), uv
    return "", {}


def inherited(folder: str) -> Table:
    """The settings in the nearest folder above that has any."""
    for above in Path(folder).resolve().parents if folder else ():
        for file in settings_files(str(above)):
            return dict(library("tomllib", "tomli").loads(file.read_text("utf-8-sig")))
        if settings := read(str(above)).get("tool", {}).get("uv"):
            return dict(settings)
    return {}


def read(folder: str) -> Table:
    """Another project's file, which need not be there."""
    with suppress(OSError, ValueError):
        return dict(library("tomllib", "tomli").loads(Path(folder, "pyproject.toml").read_text("utf-8-sig")))
    return {}


def members(root: str, uv: Table) -> list[str]:
    """In a jar there is no folder to look in, so the patterns stand for themselves."""
    table = uv.get("workspace", {})
    if not root:
        return list(table.get("members", []))
    chosen, left_out = (
        {
            path.resolve()
            for pattern in table.get(key, [])
            for path in ([Path(root)] if pattern == "." else Path(root).glob(pattern))
        }
        for key in ("members", "exclude")
    )
    return sorted(map(str, chosen - left_out))


def settings_files(*folders: str) -> list[Path]:
    return [file for folder in folders if folder and (file := Path(folder, "uv.toml")).is_file()]


def add_source(source: Table, base: str, workspace_members: list[str], project: Project) -> None:
    if "path" in source:
        (project.editable if source.get("editable") else project.fixed).add(posixpath.join(base, source["path"]))
    elif source.get("workspace"):
        project.editable.update(workspace_members)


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
        report_lines("project.own", sorted(project.own_names))
        report_lines("project.foreign", [project.foreign])
        report_lines("project.unasked", project.unasked)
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
