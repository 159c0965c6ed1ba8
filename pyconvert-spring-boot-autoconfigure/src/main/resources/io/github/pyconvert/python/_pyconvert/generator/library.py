"""What modules export, and the classes that their hints lead to. Java's `Library` has the same records."""

import inspect
import sys
import typing
from functools import partial
from importlib import import_module
from types import ModuleType, SimpleNamespace
from typing import Any, NamedTuple

from _pyconvert.client.hints.graph import Graph
from _pyconvert.client.hints.model import read
from _pyconvert.client.hints.records import annotations_of
from _pyconvert.generator.classes import SCALARS, Attribute, Class, Classes, is_standard
from _pyconvert.generator.functions import Function, Functions, doc_of
from _pyconvert.generator.sources import Sources
from _pyconvert.runtime.classes import name_of


class Named(NamedTuple):
    name: str
    hint: int


class Module(NamedTuple):
    name: str
    doc: str
    functions: list[Function]
    attributes: list[Attribute]
    classes: list[Named]


class Library(NamedTuple):
    modules: list[Module]
    classes: list[Class]
    aliases: list[Named]
    graph: Graph


def describe(names: list[str]) -> Library:
    modules = list(map(import_module, names))
    with Sources() as sources:
        return _Reader(sources, {name.partition(".")[0] for name in names}).read(modules)


def hints(library: Library) -> Any:
    return library.graph.plain()


class _Reader:
    def __init__(self, sources: Sources, packages: set[str]) -> None:
        self._sources = sources
        self._packages = packages
        self._graph = Graph(True)
        self._functions = Functions(sources, self._graph)
        self._classes = Classes(sources, self._functions)
        self._found: dict[str, Class] = {}
        self._modules: dict[str, None] = {}

    def read(self, modules: list[ModuleType]) -> Library:
        described = list(map(self._module, modules))
        # The list grows as the members of its classes are read.
        for cls in self._graph.classes:
            if isinstance(cls, type):
                self._reach(cls)
        aliases = [each for module in self._modules for each in self._aliases(sys.modules.get(module))]
        return Library(described, list(self._found.values()), aliases, self._graph)

    def _is_own(self, value: Any) -> bool:
        """A package's native code is often a module of its name with an underscore."""
        package = str(getattr(value, "__module__", "")).partition(".")[0]
        return package in self._packages or package.lstrip("_") in self._packages

    def _module(self, module: ModuleType) -> Module:
        self._sources.read(module.__name__)
        self._modules[module.__name__] = None
        place = SimpleNamespace(__module__=module.__name__)
        annotations = annotations_of(typing.cast(Any, module)) | self._sources.annotations(module.__name__, "")
        found = Module(module.__name__, doc_of(module), [], [], [])
        for name, value, listed in self._exported(module):
            if isinstance(value, ModuleType) or _is_hint(value):
                continue
            if isinstance(value, type):
                if listed or self._is_own(value):
                    found.classes.append(Named(name, self._graph.add(value)))
                    self._reach(value, exported=True)
            elif (
                inspect.isroutine(value)
                or isinstance(value, partial)
                or (callable(value) and hasattr(value, "__wrapped__"))
            ):
                if (
                    listed
                    or self._is_own(value)
                    or not getattr(value, "__module__", None)
                    or isinstance(value, partial)
                ):
                    found.functions.append(self._function(module, name, value))
            elif listed or name in annotations or (name.isupper() and name != "TYPE_CHECKING"):
                known = type(value) in SCALARS and name.isupper()
                hint = type(value) if known else annotations.get(name, inspect.Parameter.empty)
                found.attributes.append(Attribute(name, self._functions.hint(hint, place), False, False, ""))
        return found

    def _exported(self, module: ModuleType) -> list[tuple[str, Any, bool]]:
        """Each name with its value, and whether `__all__` lists it."""
        listed = getattr(module, "__all__", None)
        # It may have been made from a set.
        names = sorted(set(listed)) if listed is not None else sorted(name for name in vars(module) if name[0] != "_")
        own = [name for name in names if not self._sources.is_lent(module.__name__, name) and hasattr(module, name)]
        return [(name, getattr(module, name), listed is not None) for name in own]

    def _function(self, module: ModuleType, name: str, value: Any) -> Function:
        home = str(getattr(value, "__module__", ""))
        places = [(module.__name__, "", name)]
        if getattr(value, "__qualname__", "") == getattr(value, "__name__", None):
            places.append((home, "", value.__name__))
            self._modules[home] = None
        inner = value.func if isinstance(value, partial) else value
        return Function(name, doc_of(inner), True, self._functions.signatures(value, inner, places, 0))

    def _reach(self, cls: type, exported: bool = False) -> None:
        """Another package's class gets a Java type only if it is data."""
        name = name_of(cls)
        if name in self._found and self._found[name].kind != "base":
            return
        own = self._is_own(cls) or (exported and not is_standard(cls))
        kind = self._classes.kind(cls) if own or read(cls).form in ("fields", "enum") else ""
        if not kind or not (own or kind in ("record", "enum", "flag")):
            return
        self._found[name] = self._classes.describe(cls, kind)
        self._modules[cls.__module__] = None
        if kind == "record":
            # A value of a subclass would lose its further fields in this class's record.
            below: list[type] = type.__subclasses__(cls)
            for each in sorted(filter(self._is_own, below), key=name_of):
                self._reach(each)
        elif kind in ("object", "protocol"):
            for base in cls.__mro__[1:-1]:
                if self._is_own(base) and base.__name__[0] != "_" and self._classes.kind(base) == "object":
                    self._reach(base)
                elif name_of(base) not in self._found:
                    self._found[name_of(base)] = self._classes.describe(base, "base")

    def _aliases(self, module: ModuleType | None) -> list[Named]:
        """They name the Java types for unions and literals."""
        found = sorted((name, value) for name, value in vars(module or object).items() if _is_hint(value))
        place = SimpleNamespace(__module__=getattr(module, "__name__", ""))
        return [
            Named(name, self._functions.hint(value, place))
            for name, value in found
            if read(value).form in ("union", "literal")
        ]


def _is_hint(value: Any) -> bool:
    return typing.get_origin(value) is not None or (
        type(value).__module__ in ("typing", "typing_extensions") and not isinstance(value, type)
    )
