"""Java's lists, arrays and buffers under Python's ABCs."""

import ctypes
import operator
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, MutableSequence, Sequence
from copy import deepcopy
from typing import Any, cast, overload

from _pyconvert.rules.wrappers.objects import JavaObject

_CHUNK = 256
_FOREIGN_ORDER = ">" if sys.byteorder == "little" else "<"
_ITEMS: dict[str, tuple[Any, Any]] = {
    "i1": ("b", ctypes.c_int8),
    "i2": ("h", ctypes.c_int16),
    "i4": ("i", ctypes.c_int32),
    "i8": ("q", ctypes.c_int64),
    "f4": ("f", ctypes.c_float),
    "f8": ("d", ctypes.c_double),
}


class JavaCollection(JavaObject, Collection[Any]):
    def __len__(self) -> int:
        return int(self._token.call("size"))

    def __iter__(self) -> Iterator[Any]:
        return iter(list(self._token.call("snapshot")))

    def __contains__(self, item: object) -> bool:
        return any(each is item or each == item for each in self)

    def __copy__(self) -> Any:
        """A copy is Python's own container, and shares nothing with Java but its elements."""
        return list(self)

    def __deepcopy__(self, memo: dict[int, Any]) -> Any:
        return deepcopy(self.__copy__(), memo)


def _ordering(compare: Callable[[Any, Any], bool]) -> Callable[[Any, Any], Any]:
    return lambda self, other: (
        compare(list(self), list(other)) if isinstance(other, (list, JavaSequence)) else NotImplemented
    )


class JavaSequence(JavaCollection, Sequence[Any]):
    """An array or a buffer: its items can be replaced, but its length is fixed."""

    __hash__ = None  # type: ignore[assignment]

    def _position(self, index: Any) -> int:
        if not hasattr(index, "__index__"):
            raise TypeError(f"list indices must be integers or slices, not {type(index).__name__}")
        position = operator.index(index)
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

    __lt__, __le__, __gt__, __ge__ = map(_ordering, (operator.lt, operator.le, operator.gt, operator.ge))

    def __add__(self, other: Any) -> Any:
        return [*self, *other] if isinstance(other, (list, JavaSequence)) else NotImplemented

    def __radd__(self, other: Any) -> Any:
        return [*other, *self] if isinstance(other, list) else NotImplemented

    def __mul__(self, times: Any) -> Any:
        return list(self) * times

    __rmul__ = __mul__

    def __imul__(self, other: Any) -> Any:
        """Python would otherwise bind the name to a new list, and leave Java's items as they were."""
        raise TypeError("the length of a Java array is fixed. Assign to xs[:], or hint the parameter as np.ndarray")

    def _store(self, positions: Any, values: Any) -> None:
        """Replaces some items of an array or a buffer, in one callback."""
        self._token.call("store", positions, values)

    def __bytes__(self) -> bytes:
        return bytes(self._token.call("bytes"))

    def copy(self) -> list[Any]:
        return list(self)

    def index(self, value: Any, start: int = 0, stop: int = sys.maxsize) -> int:
        return list(self).index(value, start, stop)

    def __repr__(self) -> str:
        return f"<Java {type(self).__name__} of {len(self)}>"


class JavaArray(JavaSequence):
    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy

        if copy is False:
            raise ValueError("Java's heap cannot be shared with numpy")
        try:
            return numpy.asarray(self._token.call("ndarray"), dtype)
        except TypeError:
            rows = list(self)
            if not all(row is None or isinstance(row, JavaArray) for row in rows):
                raise
        # Rows of different lengths, as numpy holds them.
        ragged = numpy.empty(len(rows), object)
        for i, row in enumerate(rows):
            ragged[i] = None if row is None else numpy.asarray(row)
        return numpy.asarray(ragged, dtype)


class JavaDirectBuffer(JavaSequence):
    def _memory(self) -> tuple[memoryview, str]:
        address, size, dtype, read_only = self._token.call("memory")
        kind = ctypes.c_char * size
        memory: Any = kind.from_buffer_copy(address) if isinstance(address, bytes) else kind.from_address(address)
        memory.java_buffer = self._token  # keeps the memory from being freed
        view = memoryview(memory).cast("B")
        return view.toreadonly() if read_only else view, dtype

    def __buffer__(self, flags: int) -> memoryview:
        """Python asks for this from 3.12 on."""
        view, dtype = self._memory()
        code, item = _ITEMS[dtype[-2:]]
        if dtype[0] != _FOREIGN_ORDER or dtype[-1] == "1":
            return view.cast(code)
        swapped = item.__ctype_be__ if _FOREIGN_ORDER == ">" else item.__ctype_le__
        memory = (swapped * len(self)).from_address(ctypes.addressof(cast(Any, view.obj)))
        memory.java_buffer = view
        return memoryview(memory).toreadonly() if view.readonly else memoryview(memory)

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

    def __imul__(self, times: Any) -> Any:
        if operator.index(times) > 0:
            self.extend(list(self) * (times - 1))
        else:
            self.clear()
        return self

    def insert(self, index: int, value: Any) -> None:
        position = operator.index(index)
        self[position:position] = (value,)

    def extend(self, values: Iterable[Any]) -> None:
        self._token.call("extend", *values)

    def append(self, value: Any) -> None:
        self._token.call("extend", value)

    def clear(self) -> None:
        self._token.call("clear")

    def sort(self, *, key: Any = None, reverse: bool = False) -> None:
        items = list(self)
        keys = items if key is None else list(map(key, items))
        order = sorted(range(len(items)), key=keys.__getitem__, reverse=reverse)
        if len(self) != len(items):
            raise ValueError("list modified during sort")
        self._token.call("permute", order)

    def reverse(self) -> None:
        self._token.call("permute", list(reversed(range(len(self)))))
