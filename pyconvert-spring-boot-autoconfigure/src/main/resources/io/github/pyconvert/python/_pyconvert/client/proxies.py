"""What the proxies of objects need besides their methods."""

from functools import lru_cache
from types import BuiltinFunctionType, ClassMethodDescriptorType, FunctionType, MethodDescriptorType, ModuleType
from typing import Any, NamedTuple

from _pyconvert.client import members
from _pyconvert.readers import Columns
from _pyconvert.runtime.classes import ABSENT, class_of, key_of

_METHODS = (
    FunctionType,
    staticmethod,
    classmethod,
    MethodDescriptorType,
    ClassMethodDescriptorType,
    BuiltinFunctionType,
)


class _Questions(NamedTuple):
    """What the class leaves open, and each instance has to answer."""

    own: tuple[str, ...] | None
    """The attributes to look for in its `__dict__`, if it has one."""
    asked: list[str]
    overriding: frozenset[str]


def shapes(objects: list[Any], interface: str) -> Columns:
    """A text that is the same for the instances of a class which an interface matches in the same way.

    It is ABSENT for one that has to be checked by itself. The interface is lines of names: those of all attributes,
    those that change a match if an instance has them, and then the spellings of each method.
    """
    questions = _questions(key_of(type(objects[0])), interface)
    if questions is None:
        return [[ABSENT] * len(objects)]
    own, asked, overriding = questions
    if own is None:
        found: list[Any] = [""] * len(objects)
    else:
        found = [
            " ".join(filter(each.__contains__, own)) if overriding.isdisjoint(each) else ABSENT
            for each in map(vars, objects)
        ]
    if asked:
        found = [
            shape if shape is ABSENT else " ".join([shape, *(name for name in asked if members.has(each, name, False))])
            for shape, each in zip(found, objects)
        ]
    return [found]


@lru_cache(1024)
def _questions(key: int, interface: str) -> _Questions | None:
    cls: Any = class_of(key)
    reads, overriding, *calls = (line.split("\t") if line else [] for line in interface.split("\n"))
    dynamic = (
        issubclass(cls, (type, ModuleType))
        or _static(cls, "__getattr__") is not ABSENT
        or isinstance(_static(cls, "__getattribute__"), FunctionType)
    )
    if not all(_is_of_class(cls, spellings, dynamic) for spellings in calls):
        return None
    reads = [name for name in reads if _static(cls, name) is ABSENT]
    asked = reads if dynamic else [name for name in reads if "." in name]
    return _Questions(None if _static(cls, "__dict__") is ABSENT else tuple(reads), asked, frozenset(overriding))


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
