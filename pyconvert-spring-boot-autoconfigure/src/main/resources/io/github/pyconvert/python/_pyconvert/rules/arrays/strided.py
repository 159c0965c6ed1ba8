"""Arrays from the buffer protocol and the array interfaces, without numpy."""

import re
import struct
import sys
from copy import copy
from math import prod
from typing import Any

from _pyconvert.rules.arrays import memory
from _pyconvert.runtime.failures import Refused

NATIVE = "<" if sys.byteorder == "little" else ">"
_KINDS = {"b": "?", "i": "bhilqn", "u": "BHILQNP", "f": "efd", "S": "c"}
_CODES = {"b1": "?", "i1": "b", "i2": "h", "i4": "i", "i8": "q", "u1": "B", "u2": "H", "u4": "I", "u8": "Q"}
_CODES |= {"f2": "e", "f4": "f", "f8": "d", "c8": "2f", "c16": "2d"}
_FIELD_NAME = re.compile(":[^:]*:")


class Strided:
    """Memory with a layout. `owner` keeps the memory alive and in place."""

    # Whether zeros at the end of a text item are padding, as in numpy, or a character, as in `array` and `ctypes`.
    padded = True

    def __init__(
        self, owner: Any, address: int, dtype: str, shape: tuple[int, ...], strides: tuple[int, ...], read_only: bool
    ) -> None:
        self.owner = owner
        self.address = address
        self.dtype = dtype
        self.shape = shape
        self.strides = strides
        self.read_only = read_only

    def __len__(self) -> int:
        return self.shape[0]

    def __repr__(self) -> str:
        return f"<array of {self.dtype} with shape {self.shape}>"

    def __getitem__(self, part: slice) -> list[Any]:
        addresses = [self.address + index * self.strides[0] for index in range(len(self))[part]]
        return list(map(self.item if len(self.shape) == 1 else self._row, addresses))

    def _row(self, address: int) -> "Strided":
        row = copy(self)
        row.address, row.shape, row.strides = address, self.shape[1:], self.strides[1:]
        return row

    def item(self, address: int) -> Any:
        order, kind = ">" if self.dtype[0] == ">" else "<", self.dtype[1]
        raw = memory.read(address, item_size(self.dtype))
        if kind == "S":
            return raw.rstrip(b"\0") if self.padded else raw
        if kind == "U":
            text = raw.decode("utf-32-be" if order == ">" else "utf-32-le", "surrogatepass")
            return text.rstrip("\0") if self.padded else text
        if self.dtype[1:] not in _CODES:
            raise Refused(f"items of type {self.dtype} cannot be read")
        parts = struct.unpack(order + _CODES[self.dtype[1:]], raw)
        return complex(*parts) if kind == "c" else parts[0]


def item_size(dtype: str) -> int:
    digits = dtype[2:].partition("[")[0]
    return int(digits or struct.calcsize("P")) * (4 if dtype[1] == "U" else 1)


def is_simple(dtype: str) -> bool:
    return dtype[1:] in _CODES or dtype[1] in "SU"


def holds_objects(view: memoryview) -> bool:
    return "O" in _FIELD_NAME.sub("", view.format)


def of_buffer(source: Any) -> Strided:
    view = memoryview(source)
    if view.suboffsets:
        raise Refused("its buffer is not one block of memory")
    shape, strides = view.shape or (), view.strides or ()
    array = Strided(view, memory.address_of(view), _dtype(view), shape, strides, view.readonly)
    array.padded = view.format.lstrip("@=<>!") not in ("c", "u", "w")
    return array


def _dtype(view: memoryview) -> str:
    """A buffer's format as the array interface spells it. Anything but a single plain item is opaque."""
    order = {"<": "<", ">": ">", "!": ">"}.get(view.format[0], NATIVE)
    code = view.format.lstrip("@=<>!")
    if holds_objects(view):
        return "|O"
    if code in ("Zf", "Zd", "F", "D"):
        return f"{order}c{view.itemsize}"
    if re.fullmatch(r"\d*s", code):
        return f"|S{view.itemsize}"
    if re.fullmatch(r"\d*w", code) or (code == "u" and view.itemsize == 4):
        return f"{order}U{view.itemsize // 4}"
    kind = next((kind for kind, codes in _KINDS.items() if len(code) == 1 and code in codes), "V")
    return f"{'|' if view.itemsize == 1 or kind == 'V' else order}{kind}{view.itemsize}"


def of_interface(source: Any, interface: dict[str, Any]) -> Strided:
    if interface.get("mask") is not None:
        raise Refused("its array interface has a mask")
    dtype, shape = str(interface["typestr"]), tuple(map(int, interface["shape"]))
    strides = tuple(map(int, interface.get("strides") or c_strides(shape, item_size(dtype))))
    data = interface.get("data")
    if isinstance(data, tuple):
        return _checked(Strided((source, interface), int(data[0] or 0), dtype, shape, strides, bool(data[1])), None)
    view = memoryview(source if data is None else data)
    if not view.contiguous:
        raise Refused("the data of its array interface is not contiguous")
    start = memory.address_of(view)
    array = Strided(view, start + int(interface.get("offset", 0)), dtype, shape, strides, view.readonly)
    return _checked(array, range(start, start + view.nbytes))


def of_struct(source: Any, capsule: Any) -> Strided:
    described = memory.array_struct(capsule)
    if described.two != 2:
        raise Refused("its __array_struct__ is not valid")
    kind, size = described.kind.decode(), described.item_size
    native = described.flags & 0x200  # NPY_ARRAY_NOTSWAPPED
    order = "|" if size == 1 else NATIVE if native else {"<": ">", ">": "<"}[NATIVE]
    shape = tuple(described.shape[: described.rank]) if described.rank else ()
    strides = tuple(described.strides[: described.rank]) if described.strides else c_strides(shape, size)
    dtype = f"{order}{kind}{size // 4 if kind == 'U' else size}"
    read_only = not described.flags & 0x400  # NPY_ARRAY_WRITEABLE
    return _checked(Strided((source, capsule), described.data or 0, dtype, shape, strides, read_only), None)


def c_strides(shape: tuple[int, ...], size: int) -> tuple[int, ...]:
    return tuple(size * prod(shape[axis + 1 :]) for axis in range(len(shape)))


def _checked(array: Strided, block: range | None) -> Strided:
    """Checks a layout that ordinary Python code wrote: against its buffer, or else that both ends can be read."""
    if len(array.shape) != len(array.strides) or any(not 0 <= size < 1 << 63 for size in array.shape):
        raise Refused("its shape and strides are not valid")
    if all(array.shape):
        reaches = [(size - 1) * stride for size, stride in zip(array.shape, array.strides)]
        first = array.address + sum(reach for reach in reaches if reach < 0)
        last = array.address + sum(reach for reach in reaches if reach > 0) + max(1, item_size(array.dtype)) - 1
        if not all(end in block if block is not None else memory.try_read(end, 1) for end in (first, last)):
            raise Refused("its layout reaches outside its memory")
    return array
