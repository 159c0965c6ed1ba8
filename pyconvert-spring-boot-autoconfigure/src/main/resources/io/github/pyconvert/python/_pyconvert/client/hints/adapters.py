"""Builds hinted classes and containers from plain copies."""

from collections.abc import Callable
from io import BufferedReader
from typing import Any
from weakref import WeakKeyDictionary

from _pyconvert.client.hints.model import DEEPEST, Hint, read
from _pyconvert.client.hints.records import fields_of, is_record, is_typed_dict, spelling
from _pyconvert.model.names import load
from _pyconvert.model.own_classes import Wrapper

Adapter = Callable[[Any], Any]

_CONTAINERS = ("map", "tuple", "long_tuple", "items")

_builders: "WeakKeyDictionary[type, dict[str, tuple[str, Adapter | None]]]" = WeakKeyDictionary()


def adapter(hint: Any, depth: int = 0) -> Adapter | None:
    """None if a plain copy will do. An adapter leaves alone any value that is not the plain copy it expects."""
    asked = read(hint)
    if asked.maker:
        return lambda value: _in_bulk(asked, value) if type(value) in (list, dict) else _as_viewed(asked, value)
    if asked.form == "data" and asked.cls in (bytes, bytearray):
        return lambda value: asked.cls(value.read()) if _is_java_file(value) else value
    if asked.form == "union":
        return _of_union([each.cls for each in map(read, asked.parts) if each.form == "fields"])
    if asked.form == "enum":
        return lambda value: _member(asked.cls, value) if type(value) is str else value
    if asked.form == "fields":
        return lambda value: _build(asked.cls, value) if type(value) is dict else value
    return _of_container(asked, depth) if asked.form in _CONTAINERS and depth < DEEPEST else None


def _is_java_file(value: Any) -> bool:
    return isinstance(value, Wrapper) and isinstance(value, BufferedReader)


def _as_viewed(asked: Hint, value: Any) -> Any:
    if isinstance(value, Wrapper) and asked.maker == "numpy:ndarray":
        from _pyconvert.rules.wrappers.live_arrays import live

        return live(value)
    return value


def _in_bulk(asked: Hint, plain: Any) -> Any:
    """For what Java could not send in bulk, such as a field of a union's member."""
    if asked.form == "array":
        from _pyconvert.rules.outbound.bulk import hinted

        return hinted("", asked.maker, asked.dtype, "", plain) if type(plain) is list else plain
    from _pyconvert.rules.outbound import frames

    return frames.of_plain(asked.maker, plain) if asked.form == "frame" else frames.of_values(asked.maker, plain)


def _of_container(asked: Hint, depth: int) -> Adapter | None:
    kind = asked.cls
    parts = [adapter(part, depth + 1) or _same for part in asked.parts]
    idle = all(part is _same for part in parts)
    if asked.form == "map":
        if idle or len(parts) != 2:
            return None
        return lambda v: {parts[0](k): parts[1](x) for k, x in v.items()} if type(v) is dict else v
    if asked.form == "tuple" and len(parts) > 1:
        fixed = len(parts)
        return lambda v: tuple(p(x) for p, x in zip(parts, v)) if type(v) in (list, tuple) and len(v) == fixed else v
    make = kind if kind in (tuple, set, frozenset) else list
    if idle and make is list:
        return None
    each = parts[0] if parts else _same
    return lambda value: make(map(each, value)) if type(value) in (list, tuple, set) else value


def _of_union(classes: list[type]) -> Adapter | None:
    def choose(value: Any) -> Any:
        if type(value) is not dict:
            return value
        given = set(map(spelling, value))
        fitting = [cls for cls in classes if set(map(spelling, _fields(cls))) == given]
        fitting = fitting or [cls for cls in classes if _fields(cls).keys() >= given]
        return _build(fitting[0], value) if len(fitting) == 1 else value

    return choose if classes else None


def _same(value: Any) -> Any:
    return value


def _member(enum: Any, name: str) -> Any:
    members = enum.__members__
    alike = [member for key, member in members.items() if key.lower() == name.lower()]
    return members[name] if name in members else alike[0] if len(alike) == 1 else enum(name)


def _fields(cls: Any) -> dict[str, tuple[str, Adapter | None]]:
    """For each field, under its name and its spelling: the constructor's name for it, and its adapter."""
    if cls not in _builders:
        fields = {name: (field.keyword, adapter(field.hint)) for name, field in fields_of(cls).items()}
        _builders[cls] = {spelling(name): field for name, field in fields.items()} | fields
    return _builders[cls]


def _build(cls: Any, plain: dict[Any, Any]) -> Any:
    """Keys that the class has no field for are left out, except that a model decides itself and a dict keeps them."""
    fields = _fields(cls)
    model = hasattr(cls, "model_validate")
    keeps = model or is_typed_dict(cls)
    given = {}
    for key, value in plain.items():
        field = fields.get(key)
        if field is None and (field := fields.get(spelling(key))) and field[0] != key and field[0] in plain:
            field = None  # another key has the field's very name
        if field is not None:
            given[field[0]] = value if field[1] is None else field[1](value)
        elif keeps:
            given[key] = value
    return cls.model_validate(given) if model else given if keeps else cls(**given)


def instance(name: str, plain: dict[Any, Any]) -> Any:
    cls = load(name)
    return _build(cls, plain) if is_record(cls) else cls(**plain)
