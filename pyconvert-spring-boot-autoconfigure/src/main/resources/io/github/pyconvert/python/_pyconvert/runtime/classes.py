"""Numbers for classes, and the answers that rule choice needs about them."""

# Built-in classes belong to these modules' ABCs only once the modules are imported.
import collections.abc  # noqa: F401
import io  # noqa: F401
import numbers  # noqa: F401
import sys
import weakref
from abc import get_cache_token
from functools import cache
from itertools import count
from typing import Any

from _pyconvert.model.names import find, plain


class Absent:
    """Stands in a column where a value has no such key or attribute."""


ABSENT = Absent()

# Java knows these by position.
FIXED: tuple[type, ...] = (Absent, type(None), bool, int, float, str, bytes, list, tuple, dict, set, frozenset)
SCALARS = frozenset(FIXED[1:7])
_SCALAR_KEYS = frozenset(map(FIXED.index, SCALARS))

# A longer result stays in Python until it is asked for, since a handle is often just passed back.
_LONGEST_INLINE = 1024

# Classes are held weakly and by id(), because some libraries make a new one for every call.
_keys = {id(cls): key for key, cls in enumerate(FIXED)}
_classes = {key: weakref.ref(cls) for key, cls in enumerate(FIXED)}
_next_key = count(len(FIXED)).__next__


def key_of(cls: type) -> int:
    address = id(cls)
    key = _keys.get(address)
    if key is None:
        fresh = _next_key()

        def forget(_: object) -> None:
            _keys.pop(address, None)
            _classes.pop(fresh, None)

        _classes[fresh] = weakref.ref(cls, forget)
        key = _keys.setdefault(address, fresh)
    return key


def summary(value: Any) -> tuple[int, Any]:
    """The class of a result, and the result itself if it is a small scalar."""
    cls = type(value)
    key = _keys.get(id(cls)) or key_of(cls)
    if key not in _SCALAR_KEYS:
        return key, None
    size = len(value) if cls is str or cls is bytes else value.bit_length() if cls is int else 0
    return key, value if size <= _LONGEST_INLINE else None


def epoch() -> int:
    """Changes whenever an import or an ABC registration may have changed an answer of `matching`."""
    token: int = get_cache_token()  # type: ignore[assignment]
    return (token << 24) + len(sys.modules)


def name_of(cls: type) -> str:
    return plain(f"{getattr(cls, '__module__', '?')}:{cls.__qualname__}")


def name(key: int) -> str:
    cls = class_of(key)
    return name_of(cls) if cls is not None else "?:?"


def matching(key: int, froms: list[str]) -> list[bool]:
    cls = class_of(key)
    if cls is None:
        return [False] * len(froms)
    ancestors = _ancestors(cls)
    return [_is_a(cls, ancestors, wanted) for wanted in froms]


def narrower(key: int, froms: list[str]) -> list[list[int]]:
    """For each of the Froms that a class belongs to, the positions of those that are strictly more specific."""
    cls = class_of(key)
    ancestors = _ancestors(cls) if cls is not None else {}
    classes = [ancestors.get(wanted) or find(wanted) for wanted in froms]
    lineages = [_ancestors(c) if isinstance(c, type) else {} for c in classes]

    def within(i: int, j: int) -> bool:
        if classes[j] is object:
            return True
        if not isinstance(classes[i], type) or classes[i] is object:
            return False
        return _is_a(classes[i], lineages[i], froms[j])

    positions = range(len(froms))
    return [[i for i in positions if i != j and within(i, j) and not within(j, i)] for j in positions]


def class_of(key: int) -> type | None:
    reference = _classes.get(key)
    return reference() if reference is not None else None


def _ancestors(cls: type) -> dict[str, type]:
    return {name_of(base): base for base in cls.__mro__}


def _is_a(cls: type, ancestors: dict[str, type], wanted: str) -> bool:
    if wanted == "buffer":
        return has_buffer(cls)
    if ":" not in wanted:
        return any(wanted in base.__dict__ for base in cls.__mro__)
    if wanted in ancestors:
        return True
    named = find(wanted)
    try:
        return isinstance(named, type) and issubclass(cls, named)
    except TypeError:  # a typing.Protocol that cannot be checked, or an unhashable class
        return False


def has_buffer(cls: type) -> bool:
    if sys.version_info >= (3, 12):
        return hasattr(cls, "__buffer__")
    return _get_slot()(cls, 1) is not None  # 1 is Py_bf_getbuffer


@cache
def _get_slot() -> Any:
    import ctypes

    return ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_int)(("PyType_GetSlot", ctypes.pythonapi))


def keys(classes: list[type]) -> list[list[int]]:
    return [list(map(key_of, classes))]
