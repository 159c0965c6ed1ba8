"""Arrays that have to be copied, though the other side is meant to write into them. The writes are carried back."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from _pyconvert.model.own_classes import Wrapper
from _pyconvert.rules.wrappers.containers import JavaList, JavaSequence
from _pyconvert.runtime.classes import has_buffer


def carry_back(target: Any, values: Any) -> None:
    """Stores what a Java method has made of its copy of the target. One that cannot change is left alone."""
    numpy = sys.modules.get("numpy")
    if isinstance(target, Wrapper):
        return
    if isinstance(target, list):
        _into_list(target, values)
    elif numpy and (isinstance(target, numpy.ndarray) or type(target).__module__ == "torch"):
        _into_ndarray(numpy, numpy.asanyarray(target), values)
    elif has_buffer(type(target)):
        with memoryview(target) as view:
            if not view.readonly:
                _into_buffer(view, values)


def _signed(values: Any) -> Any:
    if isinstance(values, bytes):
        return memoryview(values).cast("b").tolist()
    return list(map(_signed, values)) if values and not isinstance(values[0], (int, float)) else values


def _into_list(target: list[Any], values: Any) -> None:
    for index, value in enumerate(_signed(values) if isinstance(values, bytes) else values):
        if isinstance(value, (list, bytes)):
            carry_back(target[index], value)
        elif value != target[index]:
            target[index] = value


def _into_ndarray(numpy: Any, target: Any, values: Any) -> None:
    if not target.flags.writeable:
        return
    given = numpy.array(_signed(values)).reshape(target.shape)
    with numpy.errstate(all="ignore"):
        stored = given.astype(target.dtype)
    as_bits = target.dtype == numpy.uint8 and _holds_bytes(values)
    if not as_bits and not all(a == b or (a != a and b != b) for a, b in zip(*_flat(given, stored))):
        raise TypeError(f"Java wrote values into its copy of the array that {target.dtype} cannot hold")
    target[...] = stored


def _flat(*arrays: Any) -> list[list[Any]]:
    """As Python's numbers, which compare exactly."""
    return [array.reshape(-1).tolist() for array in arrays]


def _holds_bytes(values: Any) -> bool:
    return isinstance(values, bytes) or (isinstance(values, list) and bool(values) and _holds_bytes(values[0]))


def _into_buffer(view: memoryview, values: Any) -> None:
    if isinstance(values, bytes) and view.itemsize == 1 and view.c_contiguous:
        view.cast("B")[:] = values
        return
    from array import array

    try:
        stored = array(view.format[-1], _signed(values))
        if stored.tolist() != _signed(values) and stored.typecode != "d":
            raise TypeError("they would be rounded")
        view.cast("B")[:] = stored.tobytes()
    except (TypeError, ValueError, OverflowError) as error:
        raise TypeError(f"what Java wrote into its copy of the buffer cannot be stored: {error}") from None


def lending(function: Callable[..., Any], values: list[Any], places: Sequence[int]) -> Any:
    """Calls `function(values)` with an ndarray for each of Java's arrays in those places."""
    if not places:
        return function(values)
    with _as_ndarray(values[places[0]]) as values[places[0]]:
        return lending(function, values, places[1:])


@contextmanager
def _as_ndarray(view: Any) -> Iterator[Any]:
    """A copy is read-only afterwards, so that a later write is refused and not lost."""
    numpy = import_module("numpy")
    array = numpy.asarray(view) if isinstance(view, JavaSequence) else None
    if array is None or array.dtype.kind not in "biuf":
        yield view
    elif array.base is not None and array.flags.writeable:
        yield array  # a direct buffer's own memory
    else:
        before, array = array, array.copy()
        try:
            yield array
        finally:
            array.flags.writeable = False
            if array.tobytes() != before.tobytes():
                _store(view, array.reshape(before.shape))


def _store(view: Any, array: Any) -> None:
    if array.ndim > 1:
        for row, values in zip(view, array):
            _store(row, values)
    elif isinstance(view, JavaList):
        view[:] = array.tolist()
    else:
        view._token.call("fill", array)
