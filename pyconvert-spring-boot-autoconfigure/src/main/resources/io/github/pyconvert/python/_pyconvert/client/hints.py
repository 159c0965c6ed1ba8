"""Makes what a type hint asks for out of the plain copies that Java sends."""

import dataclasses
import re
import sys
import types
import typing
from collections import abc
from collections.abc import Callable
from enum import Enum
from typing import Any
from weakref import WeakKeyDictionary

from _pyconvert.model.names import find, load
from _pyconvert.rules.objects import declared_fields

Adapter = Callable[[Any], Any]


_builders: "WeakKeyDictionary[type, dict[str, tuple[str, Adapter | None]]]" = WeakKeyDictionary()


def resolve(hint: Any, owner: Any) -> Any:
    """A hint that was written as text. One that cannot be evaluated stays text, and asks for nothing."""
    if not isinstance(hint, (str, typing.ForwardRef)) and not typing.get_args(hint):
        return hint
    module = sys.modules.get(getattr(owner, "__module__", ""))
    names = {owner.__name__: owner} if isinstance(owner, type) else {}
    holder = types.SimpleNamespace(__annotations__={"value": hint})
    try:
        return typing.get_type_hints(holder, getattr(owner, "__globals__", None) or vars(module), names)["value"]
    except Exception:  # such as a name that is imported only for type checkers
        return hint


def bulk_form(hint: Any) -> str:
    """`ndarray` or `frame` if Java should send one of those, and otherwise nothing."""
    if isinstance(hint, str):
        name = re.sub(r"^Optional\[|\s*\|\s*None$|^None\s*\|\s*", "", hint).partition("[")[0].rstrip("]")
        return {"ndarray": "ndarray", "NDArray": "ndarray", "DataFrame": "frame"}.get(name.rpartition(".")[2], "")
    options = _options(hint)
    kind = (typing.get_origin(options[0]) or options[0]) if len(options) == 1 else None
    if hasattr(kind, "__value__"):  # an alias, as NDArray is
        return bulk_form(getattr(kind, "__value__", None))
    if kind is not None and kind is find("numpy:ndarray"):
        return "ndarray"
    return "frame" if kind is not None and kind is find("pandas:DataFrame") else ""


def _options(hint: Any) -> list[Any]:
    if typing.get_origin(hint) in (typing.Union, types.UnionType):
        return [option for option in typing.get_args(hint) if option is not type(None)]
    return [hint]


def adapter(hint: Any) -> Adapter | None:
    """None if a plain copy will do. An adapter leaves alone any value that is not the plain copy it expects."""
    options = _options(hint)
    if len(options) != 1:
        return _of_union([option for option in options if _is_record(option)])
    kind, arguments = typing.get_origin(options[0]) or options[0], typing.get_args(options[0])
    if bulk_form(options[0]) == "ndarray":
        return lambda value: _ndarray(value) if type(value) is list else value
    if not isinstance(kind, type):
        return None
    if issubclass(kind, Enum):
        return lambda value: _member(kind, value) if type(value) is str else value
    if _is_record(kind):
        return lambda value: _build(kind, value) if type(value) is dict else value
    return _of_container(kind, arguments)


def _ndarray(items: list[Any]) -> Any:
    from _pyconvert.rules.outbound.bulk import ndarray

    return ndarray(items)


def _of_container(kind: type, arguments: tuple[Any, ...]) -> Adapter | None:
    parts = [adapter(argument) or _same for argument in arguments if argument is not ...]
    idle = all(part is _same for part in parts)
    if issubclass(kind, abc.Mapping):
        if idle or len(parts) != 2:
            return None
        return lambda v: {parts[0](k): parts[1](x) for k, x in v.items()} if type(v) is dict else v
    if kind is tuple and len(arguments) > 1 and ... not in arguments:
        fixed = len(parts)
        return lambda v: tuple(p(x) for p, x in zip(parts, v)) if type(v) in (list, tuple) and len(v) == fixed else v
    make = kind if kind in (tuple, set, frozenset) else list
    if not issubclass(kind, abc.Iterable) or (idle and make is list):
        return None
    each = parts[0] if parts else _same
    return lambda value: make(map(each, value)) if type(value) in (list, tuple, set) else value


def _of_union(classes: list[type]) -> Adapter | None:
    def choose(value: Any) -> Any:
        if type(value) is not dict:
            return value
        given = set(map(_spelling, value))
        fitting = [cls for cls in classes if set(map(_spelling, _fields(cls))) == given]
        fitting = fitting or [cls for cls in classes if _fields(cls).keys() >= given]
        return _build(fitting[0], value) if len(fitting) == 1 else value

    return choose if classes else None


def _same(value: Any) -> Any:
    return value


def _member(enum: Any, name: str) -> Any:
    members = enum.__members__
    alike = [member for key, member in members.items() if key.lower() == name.lower()]
    return members[name] if name in members else alike[0] if len(alike) == 1 else enum(name)


def _is_record(kind: Any) -> bool:
    return isinstance(kind, type) and declared_fields(kind) is not None


def _spelling(name: Any) -> Any:
    """The same for `addressLine1`, `address_line1` and `address_line_1`."""
    return name.replace("_", "").lower() if type(name) is str else name


def _fields(cls: Any) -> dict[str, tuple[str, Adapter | None]]:
    """For each field, under its name and its spelling: the constructor's name for it, and its adapter."""
    if cls not in _builders:
        hints: dict[str, Any] = {}
        for base in reversed(cls.__mro__):
            hints |= {name: (hint, base) for name, hint in getattr(base, "__annotations__", {}).items()}
        fields = {
            name: (keyword, adapter(resolve(*hints[name])) if name in hints else None)
            for name, keyword in _keywords(cls).items()
        }
        _builders[cls] = {_spelling(name): field for name, field in fields.items()} | fields
    return _builders[cls]


def _keywords(cls: Any) -> dict[str, str]:
    if dataclasses.is_dataclass(cls):
        return {field.name: field.name for field in dataclasses.fields(cls) if field.init}
    if hasattr(cls, "__attrs_attrs__"):
        return {a.name: getattr(a, "alias", None) or a.name.lstrip("_") for a in cls.__attrs_attrs__ if a.init}
    aliases = {name: field.validation_alias for name, field in getattr(cls, "model_fields", {}).items()}
    return {name: a if isinstance(a := aliases.get(name), str) else name for name in declared_fields(cls) or ()}


def _build(cls: Any, plain: dict[Any, Any]) -> Any:
    """Keys that the class has no field for are left out, except that a model decides about them itself."""
    fields = _fields(cls)
    model = hasattr(cls, "model_validate")
    given = {}
    for key, value in plain.items():
        field = fields.get(key) or fields.get(_spelling(key))
        if field is not None:
            given[field[0]] = value if field[1] is None else field[1](value)
        elif model:
            given[key] = value
    return cls.model_validate(given) if model else cls(**given)


def instance(name: str, plain: dict[Any, Any]) -> Any:
    cls = load(name)
    return _build(cls, plain) if _is_record(cls) else cls(**plain)
