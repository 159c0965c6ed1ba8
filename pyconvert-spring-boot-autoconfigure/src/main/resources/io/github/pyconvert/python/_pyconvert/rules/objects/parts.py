"""Readers that find a record's components by name.

`groups` has the spellings of each component, best first, and `names` has them in one list. The result has a column for
each spelling.
"""

from ast import literal_eval
from collections.abc import Callable
from itertools import chain, repeat
from sys import intern
from types import BuiltinMethodType, MemberDescriptorType, MethodType
from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.model.own_classes import Rows
from _pyconvert.readers import Columns
from _pyconvert.runtime import walker
from _pyconvert.runtime.classes import ABSENT, Absent
from _pyconvert.runtime.failures import Refused
from _pyconvert.transfer import tapes
from _pyconvert.transfer.columns import OneRow, Ready, walked


def keys(mappings: Any, names: list[str]) -> list[Any]:
    if len(mappings) == 1 and type(first := mappings[0]) is dict:
        return [[first.get(name, ABSENT)] for name in names]
    if isinstance(mappings, Rows):
        columns = dict(zip(mappings.names, mappings.columns))
        return [columns[name] if name in columns else _nowhere(len(mappings)) for name in names]
    first = mappings[0]
    if type(first) is not dict:
        if hasattr(type(first), "getall"):  # a multidict
            for name in names:
                if any(name in mapping and len(mapping.getall(name)) > 1 for mapping in mappings):
                    raise Refused(f"it has the key '{name}' more than once")
        # Asking first keeps a defaultdict from growing.
        return [[mapping[name] if name in mapping else ABSENT for mapping in mappings] for name in names]  # noqa: SIM401
    if walker.native and type(mappings) is list:
        positions = {name: position for position, name in enumerate(dict.fromkeys(names))}
        # It goes through all of a row's entries, which does not pay if few of them are wanted.
        found = walker.native.by_key(mappings, positions, ABSENT, 4 * len(names) + 8)
        if found is not None:
            return [walked(found[positions[name]]) for name in names]
    return [list(map(dict.get, mappings, repeat(name), repeat(ABSENT))) for name in names]


def _keys_of_one_dict(names: list[str]) -> Callable[[dict[Any, Any]], OneRow]:
    absent = repeat(ABSENT)
    return lambda mapping: OneRow(map(mapping.get, names, absent))


def _are_plain_rows(rows: Any, _: list[str]) -> bool:
    return isinstance(rows, Rows) or (type(rows[0]) is dict and all(type(key) is str for key in rows[0]))


keys.for_one_dict = _keys_of_one_dict  # type: ignore[attr-defined]
keys.is_harmless = _are_plain_rows  # type: ignore[attr-defined]


def attributes(objects: list[Any], groups: list[list[str]]) -> list[Any]:
    declared = declared_fields(type(objects[0])) or ()
    fields = [next((name for name in group if name in declared), None) for group in groups]
    found = iter(_declared(objects, tuple(intern(field) for field in fields if field is not None)))
    nowhere = _nowhere(len(objects))
    columns = []
    for group, field in zip(groups, fields):
        wanting = field is None
        for name in group:
            if name == field:
                columns.append(next(found))
            elif wanting:
                columns.append([attribute(each, name) for each in objects])
                wanting = any(value is ABSENT for value in columns[-1])
            else:
                columns.append(nowhere)
    return columns


def _are_only_stored(objects: list[Any], groups: list[list[str]]) -> bool:
    """Whether the objects have one class, which has no code that reading these attributes would run."""
    (cls,) = set(map(type, objects))
    names = {"__getattr__", "__getattribute__", *chain.from_iterable(groups)}
    members = [vars(base)[name] for base in cls.__mro__[:-1] for name in names if name in vars(base)]
    return all(
        type(each) is MemberDescriptorType or not (hasattr(each, "__get__") or callable(each)) for each in members
    )


attributes.is_harmless = _are_only_stored  # type: ignore[attr-defined]


def _nowhere(size: int) -> list[Any] | Ready:
    return [ABSENT] if size == 1 else Ready(tapes.of_objects(Absent, size), lambda: [ABSENT] * size)


def _declared(objects: list[Any], names: tuple[str, ...]) -> list[Any]:
    if walker.native and names and type(objects) is list and len(objects) > 1:
        return list(map(walked, walker.native.by_attribute(objects, names, ABSENT)))
    return [list(map(getattr, objects, repeat(name), repeat(ABSENT))) for name in names]


def attribute(owner: Any, name: str) -> Any:
    """An object's own methods, such as a tuple's `count`, are not data."""
    value: Any = getattr(owner, name, ABSENT)
    method = type(value) in (MethodType, BuiltinMethodType)
    return ABSENT if method and (value.__self__ is owner or value.__self__ is type(owner)) else value


def declared_fields(cls: type) -> list[str] | None:
    """The fields of a dataclass, attrs class, pydantic model or named tuple."""
    described: Any = cls
    if hasattr(cls, "__dataclass_fields__"):
        from dataclasses import fields

        return [field.name for field in fields(described)]
    if hasattr(cls, "__attrs_attrs__"):
        return [field.name for field in described.__attrs_attrs__]
    if hasattr(cls, "__pydantic_core_schema__") and hasattr(cls, "model_fields"):
        return list(described.model_fields)
    if issubclass(cls, tuple) and hasattr(cls, "_fields"):
        return list(described._fields)
    return None


def own_names(objects: list[Any]) -> list[list[str]]:
    declared = declared_fields(type(objects[0]))
    if declared is not None:
        return [[*declared, *(getattr(each, "__pydantic_extra__", None) or ())] for each in objects]
    slots = [name for cls in type(objects[0]).__mro__ for name in _slots(cls)]
    return [
        [name for name in (*getattr(each, "__dict__", ()), *slots) if name[:1] != "_" and hasattr(each, name)]
        for each in objects
    ]


def _slots(cls: type) -> Any:
    slots = cls.__dict__.get("__slots__", ())
    return [slots] if isinstance(slots, str) else slots


def as_dicts(objects: list[Any]) -> Columns:
    if hasattr(type(objects[0]), "__pydantic_decorators__") and hasattr(type(objects[0]), "model_dump"):
        return [_dumped(objects)]
    return [[{name: getattr(each, name) for name in names} for each, names in zip(objects, own_names(objects))]]


def _dumped(models: list[Any]) -> list[Any]:
    """The keys of `model_dump()`. The values stay as they are, so that the rules see their classes."""
    cls = type(models[0])
    if cls.__pydantic_decorators__.model_serializers:
        return [model.model_dump() for model in models]
    by_alias = cls.model_config.get("serialize_by_alias")
    fields = [
        ((by_alias and field.serialization_alias) or name, name, getattr(field, "exclude_if", None))
        for name, field in cls.model_fields.items()
        if not field.exclude
    ]
    computed = [((by_alias and field.alias) or name, name) for name, field in cls.model_computed_fields.items()]
    return [
        {
            **{key: getattr(model, name) for key, name, skip in fields if not (skip and skip(getattr(model, name)))},
            **(model.__pydantic_extra__ or {}),
            **{key: getattr(model, name) for key, name in computed},
        }
        for model in models
    ]


def as_texts(values: list[Any]) -> Columns:
    return [[plain(str(value)) for value in values]]


def unknown(values: Any, groups: list[list[str]], mapping: bool) -> Columns:
    """The first key or field that no component takes, as text. A second spelling of a component counts as one."""

    def first(names: Any) -> Any:
        taken = {next((name for name in group if name in names), ABSENT) for group in groups}
        return next((plain(str(name)) for name in names if name not in taken), ABSENT)

    return [list(map(first, values if mapping else own_names(values)))]


def default(values: Any, literal: str) -> Columns:
    return [[literal_eval(literal) for _ in range(len(values))]]
