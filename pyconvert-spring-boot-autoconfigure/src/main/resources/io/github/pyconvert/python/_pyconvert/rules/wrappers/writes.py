"""What a Java method has written into its copy of one of Python's arrays, on its way back."""

import struct
import sys
from typing import Any

from _pyconvert.runtime.classes import has_buffer


def carry_back(target: Any, positions: list[int], values: list[Any], of_bytes: bool) -> None:
    """Stores the items that Java has changed. Their positions count through all dimensions, the last one fastest.

    What cannot change is left alone, and so is a list, which Java gets as a copy in any case.
    """
    numpy = sys.modules.get("numpy")
    if numpy and type(target).__name__ == "Series" and hasattr(target, "iloc"):
        _into_ndarray(numpy, content := target.to_numpy(copy=True), positions, values, of_bytes)
        target.iloc[positions] = content[positions]
    elif numpy and (isinstance(target, numpy.ndarray) or type(target).__module__ == "torch"):
        _into_ndarray(numpy, numpy.asanyarray(target), positions, values, of_bytes)
    elif has_buffer(type(target)):
        with memoryview(target) as view:
            if view.readonly:
                return
            if numpy:
                _into_ndarray(numpy, numpy.asarray(view), positions, values, of_bytes)
            else:
                _into_buffer(view, positions, values, of_bytes)


def _into_ndarray(numpy: Any, target: Any, positions: list[int], values: list[Any], of_bytes: bool) -> None:
    if not target.flags.writeable:
        return
    with numpy.errstate(all="ignore"):
        stored = numpy.array(values).astype(target.dtype)
    if not (of_bytes and target.dtype == numpy.uint8):
        _require_same(values, stored.tolist(), target.dtype)
    target.flat[positions] = stored


def _into_buffer(view: memoryview, positions: list[int], values: list[Any], of_bytes: bool) -> None:
    as_bits = of_bytes and view.format[-1] == "B"
    layout = "b" if as_bits else view.format
    try:
        packed = [struct.pack(layout, value) for value in values]
    except (struct.error, OverflowError):
        raise TypeError(f"Java wrote values into its copy of the array that '{view.format}' cannot hold") from None
    _require_same(values, [struct.unpack(layout, each)[0] for each in packed], f"'{view.format}'")
    with view.cast("B") as memory:
        for position, each in zip(positions, packed):
            memory[position * view.itemsize : (position + 1) * view.itemsize] = each


def _require_same(values: list[Any], stored: list[Any], kind: Any) -> None:
    if values != stored and not all(a == b or (a != a and b != b) for a, b in zip(values, stored)):
        raise TypeError(f"Java wrote values into its copy of the array that {kind} cannot hold")
