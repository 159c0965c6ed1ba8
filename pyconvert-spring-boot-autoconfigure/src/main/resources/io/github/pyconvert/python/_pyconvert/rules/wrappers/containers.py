"""Java's collections, arrays and buffers under Python's ABCs."""

import ctypes
from collections.abc import Collection, Iterable, Iterator, MutableMapping, MutableSequence, MutableSet, Sequence
from operator import index as as_index
from typing import Any, overload

from _pyconvert.rules.wrappers.objects import JavaObject

_CHUNK = 256


class JavaCollection(JavaObject, Collection[Any]):
    def __len__(self) -> int:
        return int(self._token.call("size"))

    def __iter__(self) -> Iterator[Any]:
        return iter(list(self._token.call("snapshot")))

    def __contains__(self, item: object) -> bool:
        return any(each is item or each == item for each in self)


class JavaSequence(JavaCollection, Sequence[Any]):
    """An array or a buffer: its items can be replaced, but its length is fixed."""

    __hash__ = None  # type: ignore[assignment]

    def _position(self, index: Any) -> int:
        position = as_index(index)
        position += len(self) if position < 0 else 0
        if not 0 <= position < 1 << 31:
            raise IndexError("index out of range")
        return position

    def __iter__(self) -> Iterator[Any]:
        start = 0
        while items := self._token.call("slice", start, start + _CHUNK):
            yield from items
            start += len(items)

    @overload
    def __getitem__(self, index: int) -> Any: ...
    @overload
    def __getitem__(self, index: slice) -> Any: ...
    def __getitem__(self, index: int | slice) -> Any:
        if not isinstance(index, slice):
            return self._token.call("get", self._position(index))
        span = range(len(self))[index]
        if not span:
            return []
        first, last = sorted((span[0], span[-1]))
        return self._token.call("slice", first, last + 1)[:: span.step]

    def __setitem__(self, index: Any, value: Any) -> None:
        if not isinstance(index, slice):
            self._token.call("set", self._position(index), 1, value)
            return
        span, items = range(len(self))[index], list(value)
        if len(span) == len(items):
            self._token.call("set", max(span.start, 0), span.step if len(span) > 1 else 1, *items)
        elif span.step == 1:
            self._token.call("splice", span.start, max(span.start, span.stop), *items)
        else:
            raise ValueError(f"attempt to assign sequence of size {len(items)} to extended slice of size {len(span)}")

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, (list, JavaSequence)) else NotImplemented

    def __repr__(self) -> str:
        return f"<Java {type(self).__name__} of {len(self)}>"


class JavaArray(JavaSequence):
    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy

        if copy is False:
            raise ValueError("Java's heap cannot be shared with numpy")
        return numpy.asarray(self._token.call("ndarray"), dtype)


class JavaDirectBuffer(JavaSequence):
    def _memory(self) -> tuple[memoryview, str]:
        address, size, dtype, read_only = self._token.call("memory")
        memory: Any = (ctypes.c_char * size).from_address(address)
        memory.java_buffer = self._token  # keeps the memory from being freed
        view = memoryview(memory).cast("B")
        return view.toreadonly() if read_only else view, dtype

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy

        shared = numpy.frombuffer(*self._memory())
        return numpy.array(shared, dtype) if copy else numpy.asarray(shared, dtype)


class JavaList(JavaSequence, MutableSequence[Any]):
    def __delitem__(self, index: int | slice) -> None:
        if not isinstance(index, slice):
            position = self._position(index)
            self._token.call("splice", position, position + 1)
            return
        span = range(len(self))[index]
        if span.step == 1:
            self[index] = ()
        else:
            for position in sorted(span, reverse=True):
                del self[position]

    def insert(self, index: int, value: Any) -> None:
        self[index:index] = (value,)

    def extend(self, values: Iterable[Any]) -> None:
        self._token.call("extend", *values)

    def append(self, value: Any) -> None:
        self._token.call("extend", value)

    def clear(self) -> None:
        self._token.call("clear")

    def sort(self, *, key: Any = None, reverse: bool = False) -> None:
        items = list(self)
        keys = items if key is None else list(map(key, items))
        self._token.call("permute", sorted(range(len(items)), key=keys.__getitem__, reverse=reverse))

    def reverse(self) -> None:
        self._token.call("permute", list(reversed(range(len(self)))))


class JavaSet(JavaCollection, MutableSet[Any]):
    __hash__ = None  # type: ignore[assignment]
    __eq__ = MutableSet.__eq__

    @classmethod
    def _from_iterable(cls, items: Iterable[Any]) -> Any:
        return set(items)

    def __contains__(self, item: object) -> bool:
        return bool(self._token.call("contains", item))

    def add(self, value: Any) -> None:
        self._token.call("add", value)

    def discard(self, value: Any) -> None:
        self._token.call("discard", value)

    def clear(self) -> None:
        self._token.call("clear")


class JavaMap(JavaCollection, MutableMapping[Any, Any]):
    __hash__ = None  # type: ignore[assignment]
    __eq__ = MutableMapping.__eq__

    def __contains__(self, key: object) -> bool:
        return bool(self._token.call("contains", key))

    def __getitem__(self, key: Any) -> Any:
        for value in self._token.call("get", key):
            return value
        raise KeyError(key)

    def __setitem__(self, key: Any, value: Any) -> None:
        self._token.call("put", key, value)

    def __delitem__(self, key: Any) -> None:
        if not self._token.call("discard", key):
            raise KeyError(key)

    def clear(self) -> None:
        self._token.call("clear")
