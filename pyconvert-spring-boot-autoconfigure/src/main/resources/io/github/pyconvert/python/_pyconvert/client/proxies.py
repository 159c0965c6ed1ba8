"""What the proxies of objects need besides their methods."""

from types import BuiltinFunctionType, ClassMethodDescriptorType, FunctionType, MethodDescriptorType, ModuleType
from typing import Any

from _pyconvert.client import members
from _pyconvert.readers import Columns
from _pyconvert.runtime.classes import ABSENT

_METHODS = (
    FunctionType,
    staticmethod,
    classmethod,
    MethodDescriptorType,
    ClassMethodDescriptorType,
    BuiltinFunctionType,
)


def shapes(objects: list[Any], calls: list[list[str]], reads: list[str], overriding: list[str]) -> Columns:
    """A text that is the same for the instances of a class which an interface matches in the same way.

    It is ABSENT for one that has to be checked by itself. `calls` has the spellings of each method, `reads` those of
    all attributes, and `overriding` the names that change a match if an instance has them.
    """
    cls = type(objects[0])
    dynamic = (
        issubclass(cls, (type, ModuleType))
        or _static(cls, "__getattr__") is not ABSENT
        or isinstance(_static(cls, "__getattribute__"), FunctionType)
    )
    if not all(_is_of_class(cls, spellings, dynamic) for spellings in calls):
        return [[ABSENT] * len(objects)]
    reads = [name for name in reads if _static(cls, name) is ABSENT]
    asked = reads if dynamic else [name for name in reads if "." in name]
    if _static(cls, "__dict__") is ABSENT:
        found: list[Any] = [""] * len(objects)
    else:
        own = set(overriding)
        found = [
            " ".join([name for name in reads if name in each]) if each.keys().isdisjoint(own) else ABSENT
            for each in map(vars, objects)
        ]
    if asked:
        found = [
            shape if shape is ABSENT else " ".join([shape, *(name for name in asked if members.has(each, name, False))])
            for shape, each in zip(found, objects)
        ]
    return [found]


def _static(cls: type, name: str) -> Any:
    for base in cls.__mro__:
        if name in base.__dict__:
            return base.__dict__[name]
    return ABSENT


def _is_of_class(cls: type, spellings: list[str], dynamic: bool) -> bool:
    for name in spellings:
        found = _static(cls, name)
        if found is not ABSENT:
            # A wrapper such as lru_cache makes is callable. A property may give each instance another function.
            return isinstance(found, _METHODS) or (callable(found) and name != "__call__")
        if dynamic or "." in name:
            return False
    return True


def equal(one: Any, other: Any) -> bool:
    """As a list or a dict compares its items."""
    return one is other or bool(one == other)


def hash_of(value: Any) -> int:
    """Java asks every object, so those that Python cannot hash all get the same."""
    try:
        return hash(value)
    except TypeError:
        return 0
