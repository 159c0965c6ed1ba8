"""Views of Java's arrays under the hint `np.ndarray`.

The heap cannot be shared, so each operation works on a copy of the present values, and stores what it changes.
"""

from functools import cache
from typing import Any

import numpy
from numpy.lib.mixins import NDArrayOperatorsMixin

from _pyconvert.rules.wrappers.containers import JavaList, JavaSequence


class _Live(NDArrayOperatorsMixin):  # type: ignore[misc]
    def _read(self) -> Any:
        raise NotImplementedError

    def _write(self, before: Any, after: Any) -> None:
        raise NotImplementedError

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """Read-only unless a copy is asked for, since a write to it would be lost."""
        array = numpy.array(self._read(), dtype)
        array.flags.writeable = bool(copy)
        return array

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, out: tuple[Any, ...] = (), **options: Any) -> Any:
        written = inputs[:1] if method == "at" else out
        before = {id(each): each._read() for each in written if isinstance(each, _Live)}
        after = {key: array.copy() for key, array in before.items()}

        def plain(each: Any) -> Any:
            return (after[id(each)] if id(each) in after else each._read()) if isinstance(each, _Live) else each

        result = getattr(ufunc, method)(
            *map(plain, inputs), **options, **({"out": tuple(map(plain, out))} if out else {})
        )
        for each in written:
            if isinstance(each, _Live):
                each._write(before[id(each)], after[id(each)])
        return out[0] if len(out) == 1 else result

    def __getitem__(self, key: Any) -> Any:
        whole = self._read()
        part = whole[key]
        return _Part(self, key) if isinstance(part, numpy.ndarray) and numpy.may_share_memory(part, whole) else part

    def __setitem__(self, key: Any, value: Any) -> None:
        before = self._read()
        after = before.copy()
        after[key] = value
        self._write(before, after)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self.__array__(), name)


class _Part(_Live):
    """What numpy would give as a view of an array, such as a slice."""

    def __init__(self, whole: _Live, key: Any) -> None:
        self._whole = whole
        self._key = key

    def _read(self) -> Any:
        return self._whole._read()[self._key]

    def _write(self, before: Any, after: Any) -> None:
        self._whole[self._key] = after

    def __len__(self) -> int:
        return len(self._read())

    def __iter__(self) -> Any:
        values = self._read()
        return iter(values.tolist() if values.ndim == 1 else map(self.__getitem__, range(len(values))))

    def __repr__(self) -> str:
        return repr(self._read())


class _Whole(_Live):
    """It is still the wrapper: one item is read and written as without the hint, and a list compares as one."""

    _plain: Any

    def _read(self) -> Any:
        plain = self._plain
        return numpy.array(plain.__array__(self) if hasattr(plain, "__array__") else list(plain.__iter__(self)))

    def _write(self, before: Any, after: Any) -> None:
        if after.ndim > 1:
            for index in range(len(after)):
                self[index]._write(before[index], after[index])
            return
        changed = numpy.flatnonzero(
            ((before != after) & ((before == before) | (after == after))) | _signs(before, after)
        )
        if issubclass(self._plain, JavaList):
            for index in changed.tolist():
                self[index] = after.item(index)
        elif len(changed):
            self._plain._store(self, changed, after[changed])

    def __getitem__(self, key: Any) -> Any:
        return live(self._plain.__getitem__(self, key)) if _is_position(key) else super().__getitem__(key)

    def __setitem__(self, key: Any, value: Any) -> None:
        one_item = _is_position(key) and not isinstance(self[key], _Live)
        if one_item or (isinstance(key, slice) and isinstance(value, (list, tuple))):
            self._plain.__setitem__(self, key, value)
        else:
            super().__setitem__(key, value)

    def __iter__(self) -> Any:
        return map(live, self._plain.__iter__(self))

    def __eq__(self, other: object) -> Any:
        return list(self) == other if isinstance(other, list) else super().__eq__(other)

    def __ne__(self, other: object) -> Any:
        return list(self) != other if isinstance(other, list) else super().__ne__(other)

    def __getattr__(self, name: str) -> Any:
        try:
            return self._plain.__getattr__(self, name)
        except AttributeError:
            return super().__getattr__(name)

    def copy(self) -> Any:
        return self._read()


def _signs(before: Any, after: Any) -> Any:
    """Zero is equal to its negative."""
    return after.dtype.kind == "f" and numpy.signbit(before) != numpy.signbit(after)


def _is_position(key: Any) -> bool:
    return isinstance(key, (int, numpy.integer))


@cache
def _with_operators(plain: Any) -> Any:
    return type(plain)(plain.__name__, (_Whole, plain), {"_plain": plain, "__module__": plain.__module__})


def live(value: Any) -> Any:
    """Another wrapper of the same Java object, if it is an array, a buffer or a list."""
    if not isinstance(value, JavaSequence) or isinstance(value, _Live):
        return value
    return _with_operators(type(value))(value._token)
