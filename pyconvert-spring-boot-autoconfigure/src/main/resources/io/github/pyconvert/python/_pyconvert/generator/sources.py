"""What only a module's text tells: its stub, its overloads, and the names that it has only for type checkers."""

import __future__

import ast
import sys
from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path
from tokenize import open as open_source
from types import FunctionType, ModuleType
from typing import Any

Definition = ast.FunctionDef | ast.AsyncFunctionDef

_BINDING = ("Import", "ClassDef", "Assign", "AnnAssign", "TypeAlias")


class Sources:
    """While it is entered, each module that it has read has the names that a type checker would see in it."""

    def __init__(self) -> None:
        self._trees: dict[str, tuple[list[ast.stmt], list[ast.stmt]]] = {}
        self._stand_ins: dict[str, ModuleType] = {}
        self._lent: set[tuple[str, str]] = set()

    def __enter__(self) -> "Sources":
        return self

    def __exit__(self, *_: object) -> None:
        for module, name in self._lent:
            vars(sys.modules[module]).pop(name, None)

    def is_lent(self, module: str, name: str) -> bool:
        return (module, name) in self._lent

    def read(self, name: str) -> None:
        """Lends a module its names, so that its hints can be evaluated."""
        module = sys.modules.get(name)
        if name in self._trees or not isinstance(module, ModuleType):
            return
        code, stub = self._trees[name] = _parsed(_code_file(module)), _parsed(_stub_file(module))
        for statement in (*_for_checkers(code), *_flat(stub)):
            self._lend(module, statement)

    def statements(self, module: str, qualname: str, stub: bool) -> list[ast.stmt]:
        """The body of a class or, without a name, of the module."""
        self.read(module)
        body = list(_flat(self._trees.get(module, ([], []))[stub]))
        for part in filter(None, qualname.split(".")):
            found = [each for each in body if isinstance(each, ast.ClassDef) and each.name == part]
            body = list(_flat(found[0].body)) if found else []
        return body

    def definitions(self, module: str, qualname: str, name: str, stub: bool) -> list[Definition]:
        found = self.statements(module, qualname, stub)
        return [each for each in found if isinstance(each, Definition) and each.name == name]

    def annotations(self, module: str, qualname: str) -> dict[str, str]:
        """Those of the variables in a stub."""
        return {
            each.target.id: ast.unparse(each.annotation)
            for each in self.statements(module, qualname, True)
            if isinstance(each, ast.AnnAssign) and isinstance(each.target, ast.Name)
        }

    def _lend(self, module: ModuleType, statement: ast.stmt) -> None:
        own = vars(module)
        for name, value in self._made(module, statement).items():
            if name not in own and not name.startswith("__"):
                own[name] = value
                self._lent.add((module.__name__, name))

    def _made(self, module: ModuleType, statement: ast.stmt) -> dict[str, Any]:
        """The names that a statement of the module would bind."""
        made: dict[str, Any] = {}
        pieces = [statement]
        if isinstance(statement, ast.ImportFrom):
            source = self._imported(module, statement)
            if source is not None and source.__name__ not in sys.modules:
                found = vars(source)
                return {each.asname or each.name: found[each.name] for each in statement.names if each.name in found}
            pieces = [ast.ImportFrom(statement.module, [each], statement.level) for each in statement.names]
        elif type(statement).__name__ not in _BINDING or getattr(statement, "name", None) in vars(module):
            return made
        for each in pieces:
            # What fails here, such as a package that is not installed, leaves a hint that cannot be used.
            with suppress(Exception, SystemExit):
                exec(_compiled(each), dict(vars(module)), made)
        return made

    def _imported(self, module: ModuleType, statement: ast.ImportFrom) -> ModuleType | None:
        """What it imports from may have names only for type checkers too, or may be for them alone."""
        try:
            name = resolve_name("." * statement.level + (statement.module or ""), module.__package__)
        except ImportError:
            return None
        try:
            imported = import_module(name)
        except (Exception, SystemExit):
            return self._stand_in(name) if name.partition(".")[0] == module.__name__.partition(".")[0] else None
        self.read(name)
        return imported

    def _stand_in(self, name: str) -> ModuleType:
        """Has what can be made of a module that cannot be imported, such as one that is only a stub."""
        if name not in self._stand_ins:
            module = self._stand_ins[name] = ModuleType(name)
            module.__package__, _, last = name.rpartition(".")
            folders = getattr(sys.modules.get(module.__package__), "__path__", ())
            files = [Path(folder, last + suffix) for folder in folders for suffix in (".pyi", ".py")]
            for statement in _flat(_parsed(next(filter(Path.is_file, files), None))):
                vars(module).update(self._made(module, statement))
        return self._stand_ins[name]


def decorators(definition: Definition) -> set[str]:
    return {ast.unparse(each).rpartition(".")[2] for each in definition.decorator_list}


def as_function(definition: Definition, module: str) -> FunctionType:
    """A function with this signature and no code."""
    empty = copy(definition)
    empty.decorator_list, empty.body, empty.args = [], [ast.Pass()], copy(definition.args)

    def harmless(default: Any) -> Any:
        return default if default is None or isinstance(default, ast.Constant) else ast.Constant(...)

    empty.args.defaults = list(map(harmless, empty.args.defaults))
    empty.args.kw_defaults = list(map(harmless, empty.args.kw_defaults))
    made: dict[str, FunctionType] = {}
    exec(_compiled(empty), vars(sys.modules[module]), made)
    return made[definition.name]


def _compiled(statement: ast.stmt) -> Any:
    tree = ast.fix_missing_locations(ast.Module([statement], []))
    return compile(tree, "<stub>", "exec", flags=__future__.annotations.compiler_flag, dont_inherit=True)


def _flat(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    """With the branches that a type checker would follow."""
    for each in body:
        if isinstance(each, ast.If):
            yield from _flat(each.body if _holds(each.test) else each.orelse)
        elif isinstance(each, ast.Try):
            yield from _flat(each.body)
        else:
            yield each


def _holds(test: ast.expr) -> bool:
    text = ast.unparse(test)
    if text.startswith(("sys.version_info", "sys.platform")):
        with suppress(Exception):
            return bool(eval(text, {"sys": sys}))
    return not (text.startswith("not ") and text.endswith("TYPE_CHECKING"))


def _for_checkers(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    for each in body:
        if isinstance(each, ast.If) and ast.unparse(each.test).rpartition(".")[2] == "TYPE_CHECKING":
            yield from _flat(each.body)


def _code_file(module: ModuleType) -> Path | None:
    file = getattr(module, "__file__", None)
    return Path(file) if isinstance(file, str) and file.endswith(".py") else None


def _stub_file(module: ModuleType) -> Path | None:
    """In a package of stubs, as PEP 561 has them, or else beside the module."""
    package, *inner = module.__name__.split(".")
    places = []
    for folder in sys.path:
        place = Path(folder, f"{package}-stubs", *inner)
        places += [place / "__init__.pyi", place.with_name(place.name + ".pyi")]
    if isinstance(file := getattr(module, "__file__", None), str):
        places.append(Path(file).with_name(Path(file).name.partition(".")[0] + ".pyi"))
    return next((each for each in places if each.is_file()), None)


def _parsed(file: Path | None) -> list[ast.stmt]:
    if file is None or not file.is_file():
        return []
    with open_source(file) as text, suppress(SyntaxError):  # a stub may be for a newer Python
        return ast.parse(text.read()).body
    return []
