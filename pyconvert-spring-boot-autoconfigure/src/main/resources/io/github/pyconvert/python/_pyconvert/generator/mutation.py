"""Whether a data class changes itself. A record is a copy, so it would lose such a change."""

import ast

from _pyconvert.generator.sources import Definition, Sources, decorators

_SETTING_UP = ("__init__", "__post_init__", "__attrs_post_init__", "model_post_init", "__setstate__", "__setattr__")
_NOT_CALLED_ON_ONE = ("staticmethod", "classmethod", "validator", "default")
_TAKING = ("pop", "popitem", "popleft", "setdefault")
_SETTING = ("setattr", "delattr", "__setattr__", "next", "heappop", "heappushpop", "heapreplace")


def changes_itself(cls: type, sources: Sources) -> bool:
    package = cls.__module__.partition(".")[0]
    return any(
        isinstance(statement, Definition) and _changes(statement)
        for base in cls.__mro__
        if base.__module__.partition(".")[0] == package
        for statement in sources.statements(base.__module__, base.__qualname__, False)
    )


def _changes(method: Definition) -> bool:
    parameters = [*method.args.posonlyargs, *method.args.args]
    if method.name in _SETTING_UP or not parameters:
        return False
    if any(word in decorator for decorator in decorators(method) for word in _NOT_CALLED_ON_ONE):
        return False
    own = {parameters[0].arg}
    for node in ast.walk(method):
        # A variable may name a part of the object, as in `for line in self.lines` and `lines = self.lines`.
        if isinstance(node, ast.For) and isinstance(node.target, ast.Name) and _is_within(node.iter, own):
            own.add(node.target.id)
        elif isinstance(node, ast.Assign) and _is_within(node.value, own):
            own.update(target.id for target in node.targets if isinstance(target, ast.Name))
    return any(_is_change(node, own, parameters[0].arg) for node in ast.walk(method))


def _is_change(node: ast.AST, own: set[str], itself: str) -> bool:
    match node:
        case ast.Attribute(ctx=ast.Store() | ast.Del()) | ast.Subscript(ctx=ast.Store() | ast.Del()):
            return _is_within(node, own)
        case ast.Expr(ast.Call(ast.Attribute(owner))) if _is_within(owner, own):
            # A call on a part whose result is dropped, such as `self.lines.append(line)`, is there for its effect.
            return ast.unparse(owner) != itself
        case ast.Expr(ast.Call(function, [first, *_])) if _is_within(first, own):
            # So is a function that is given a part, such as `heappush(self.queue, item)`.
            return ast.unparse(function) != "print" and ast.unparse(first) != itself
        case ast.Call(ast.Attribute(owner, name)) if name in _TAKING:
            return _is_within(owner, own)
        case ast.Call(function, [first, *_]):
            return _is_setting(function) and _is_within(first, own)
    return False


def _is_setting(function: ast.AST) -> bool:
    return ast.unparse(function).rpartition(".")[2] in _SETTING


def _is_within(node: ast.AST, own: set[str]) -> bool:
    while isinstance(node, (ast.Attribute, ast.Subscript)):
        node = node.value
    return isinstance(node, ast.Name) and node.id in own
