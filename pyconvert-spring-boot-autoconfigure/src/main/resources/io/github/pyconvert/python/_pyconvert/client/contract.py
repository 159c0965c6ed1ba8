"""What hints promise, for the check at start-up. Whatever is in doubt is described as promising nothing."""

import inspect
import sys
from collections import namedtuple
from functools import lru_cache
from types import FunctionType, MethodType, NoneType
from typing import Any

from _pyconvert.client import binding, members
from _pyconvert.client.hints.graph import describe
from _pyconvert.client.hints.model import read
from _pyconvert.client.hints.records import annotations_of, fields_of, is_typed_dict, spelling
from _pyconvert.client.hints.text import resolve
from _pyconvert.model.names import plain
from _pyconvert.runtime.classes import class_of, key_of

_MOST_SUBCLASSES = 50
# What a type checker lets through in place of a built-in class.
_ALSO: dict[type, list[type]] = {
    int: [bool],
    float: [int, bool],
    complex: [float, int, bool],
    bytes: [bytearray, memoryview],
    tuple: [namedtuple("_Named", ())],
}


def of_function(module: Any, names: list[str], request: list[Any]) -> Any:
    return _promised(members.member(module, binding.spelling(module, names, True) or ""), request)


def of_method(key: int, names: list[str], request: list[Any]) -> Any:
    """As `of_function`, for the method that instances of a class have. None if it cannot be told which that is."""
    cls: Any = class_of(key)
    found = next((getattr(cls, name) for name in names if hasattr(cls, name)), None)
    is_plain = any(inspect.getattr_static(cls, name, None) is found for name in names)
    if not isinstance(found, FunctionType) or not is_plain or not is_settled(key, names):
        return None
    return _promised(MethodType(found, cls), request)


def _promised(called: Any, request: list[Any]) -> Any:
    """The hints of the result and of each argument, or a text that says why the function cannot take those."""
    try:
        arguments = binding.argument_hints(called, request)
    except TypeError as error:
        return plain(str(error))
    return describe([_result(called), *arguments], True)


def _result(called: Any) -> Any:
    if isinstance(called, type):
        return (
            called if type(called) is type and all("__new__" not in vars(base) for base in called.__mro__[:-1]) else Any
        )
    # A decorator copies the hint of a function whose result it may well replace.
    while hasattr(called, "cache_info") and hasattr(called, "__wrapped__"):
        called = called.__wrapped__
    inner = getattr(called, "__func__", called)
    if not isinstance(inner, FunctionType) or hasattr(inner, "__wrapped__"):
        return Any
    hint = binding.signature_of(called).return_annotation
    hint = Any if hint is inspect.Signature.empty else resolve(hint, inner)
    yields = inspect.isgeneratorfunction(inner) or inspect.isasyncgenfunction(inner)
    return hint if not yields or (read(hint).form in ("items", "object") and not _family(read(hint).cls)) else Any


def family(key: int) -> list[int]:
    return list(map(key_of, _family(class_of(key))))


def is_settled(key: int, names: list[str]) -> bool:
    """Whether neither a subclass nor a method could put something else under one of these names."""
    cls: Any = class_of(key)
    return is_typed_dict(cls) or (_family(cls) == [cls] and _assigned(cls).isdisjoint(names))


def may_have(key: int, names: list[str]) -> bool:
    """Whether a value of the hinted class could have a key or an attribute of one of these names."""
    cls: Any = class_of(key)
    if is_typed_dict(cls):
        return hasattr(getattr(cls, "__extra_items__", None), "__mro__") or any(n in annotations_of(cls) for n in names)
    classes = _family(cls)
    return not classes or any(_is_open(each) or not _attributes(each).isdisjoint(names) for each in classes)


def is_callable(key: int) -> bool:
    return any("__call__" in vars(base) for cls in _family(class_of(key)) for base in cls.__mro__)


def unsent(key: int, sent: list[str]) -> list[str]:
    """The fields without which the hinted class cannot be built, and that are not among those sent."""
    cls: Any = class_of(key)
    given = set(map(spelling, sent))
    return [names[0] for names in _required(cls) if given.isdisjoint(map(spelling, names))]


def _required(cls: Any) -> list[list[str]]:
    """The names under which each required field is taken. A `TypedDict` is built whatever it lacks."""
    if is_typed_dict(cls):
        return []
    decorators = getattr(cls, "__pydantic_decorators__", None)
    if decorators is not None:
        if decorators.root_validators or any(
            each.info.mode != "after" for each in decorators.model_validators.values()
        ):
            return []
        if getattr(cls, "__pydantic_custom_init__", False) or getattr(cls, "__pydantic_root_model__", False):
            return []
    if hasattr(cls, "model_validate"):
        return [
            [name, each.validation_alias or name]
            for name, each in cls.model_fields.items()
            if each.is_required() and isinstance(each.validation_alias, (str, NoneType))
        ]
    names = {each.keyword: name for name, each in fields_of(cls).items()}
    return [
        [names.get(name, name), name]
        for name, each in binding.signature_of(cls).parameters.items()
        if each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def _family(cls: Any) -> list[type]:
    """The classes that a value may have, or none if that cannot be told."""
    if not isinstance(cls, type) or cls in (object, Any) or type(cls).__name__ == "Unknown":
        return []
    if is_typed_dict(cls):
        return [dict]
    if cls.__module__ in ("typing", "collections.abc", "numbers") or getattr(cls, "_is_protocol", False):
        return []
    if inspect.isabstract(cls) or any(hasattr(cls, name) for name in ("__await__", "__anext__", "add_done_callback")):
        return []
    if cls.__module__ == "builtins":
        return [cls, *_ALSO.get(cls, ())]
    found: list[type] = [cls]
    for each in found:
        below: list[type] = type.__subclasses__(each)
        found += [sub for sub in below if sub not in found]
        if len(found) > _MOST_SUBCLASSES:
            return []
    return found


def _own_bases(cls: type) -> list[type]:
    return [
        base for base in cls.__mro__ if base.__module__.partition(".")[0] not in ("builtins", "pydantic", "msgspec")
    ]


def _is_open(cls: Any) -> bool:
    """Whether its instances may get attributes that its source does not name."""
    if getattr(cls, "model_config", {}).get("extra") == "allow" or cls.__module__ == "types":
        return True
    dynamic = {"__getattr__", "__getattribute__"}
    return any(dynamic & vars(base).keys() for base in _own_bases(cls)) or bool(
        _assigned(cls) & {"setattr", "__setattr__", "__dict__", "vars"}
    )


def _attributes(cls: type) -> set[str]:
    return {*dir(cls), *(name for base in cls.__mro__ for name in annotations_of(base)), *_assigned(cls)}


def _assigned(cls: type) -> set[str]:
    """The attributes that its hand-written methods set, and the means by which they might set others."""
    return set().union(*map(_assigned_by, _own_bases(cls)))


@lru_cache(maxsize=256)
def _assigned_by(cls: type) -> frozenset[str]:
    """It is asked for each method of each subclass, and has to read all of the class's code."""
    from dis import get_instructions

    found = set()
    for each in vars(cls).values():
        code = (
            getattr(inspect.unwrap(getattr(each, "__func__", each)), "__code__", None)
            if callable(each) or isinstance(each, classmethod)
            else None
        )
        if code is not None and _is_written(code, cls):
            found |= {step.argval for step in get_instructions(code) if step.opname == "STORE_ATTR"}
            found |= {"setattr", "__setattr__", "__dict__", "vars"}.intersection(code.co_names)
    return frozenset(found)


def _is_written(code: Any, cls: type) -> bool:
    """False for what dataclasses and attrs generate, which sets only the declared fields."""
    generated = hasattr(cls, "__dataclass_fields__") or hasattr(cls, "__attrs_attrs__") or hasattr(cls, "_fields")
    if not generated:
        return True
    own = getattr(sys.modules.get(cls.__module__), "__file__", None) or "<exec>"
    return code.co_filename == own or code.co_name in ("__post_init__", "__attrs_post_init__")
