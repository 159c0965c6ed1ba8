import ast
from graphlib import TopologicalSorter
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path


def in_order(package):
    """The package's modules, each after all that it imports, even inside a function. Raises CycleError if it cannot."""
    root = Path(import_module(package).__file__).parent
    files = {".".join(path.relative_to(root.parent).with_suffix("").parts): path for path in root.rglob("*.py")}
    graph = {}
    for name, path in files.items():
        wanted = set()
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                wanted |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                base = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
                wanted |= {base, f"{base}.__init__", *(f"{base}.{alias.name}" for alias in node.names)}
        graph[name] = wanted & files.keys()
    return list(TopologicalSorter(graph).static_order())
