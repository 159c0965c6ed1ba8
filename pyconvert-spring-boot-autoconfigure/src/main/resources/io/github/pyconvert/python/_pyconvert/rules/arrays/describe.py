"""Readers for arrays of every protocol."""

import ctypes
import re
import struct
import sys
import weakref
from importlib import import_module
from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.model.own_classes import Paged, Rows
from _pyconvert.readers import Columns
from _pyconvert.rules.arrays import dlpack, memory, pins, strided
from _pyconvert.rules.arrays.strided import Strided
from _pyconvert.runtime.classes import ABSENT, has_buffer
from _pyconvert.runtime.failures import Refused
from _pyconvert.runtime.wire import gate

_FEW_BYTES = 4096
_NO_UNIT = re.compile(r"((1\.0 )?dimensionless)?")
_SAMPLES = {"b": False, "i": 0, "u": 0, "f": 0.0, "c": 0j}


class Items(Paged):
    """The items along a sequence's first axis, just as indexing gives them."""

    def __init__(self, array: Any) -> None:
        self.array = array

    def __len__(self) -> int:
        return len(self.array)

    def chunk(self, start: int, stop: int) -> list[Any] | Rows:
        return list(self.array[start:stop])


class Structs(Items):
    """The records of a one-dimensional structured array, a field at a time."""

    by_column = True

    def cells(self) -> int:
        return len(self) * (1 + 2 * len(self.array.dtype.names))

    def chunk(self, start: int, stop: int) -> Rows:
        names = list(self.array.dtype.names)
        return Rows(names, [list(self.array[name][start:stop]) for name in names], stop - start)


def _normalize(value: Any) -> Any:
    """The value as an ndarray or a `Strided`. None if it is no array."""
    numpy = sys.modules.get("numpy")
    if isinstance(value, Strided):
        return value
    if numpy and isinstance(value, numpy.ndarray):
        masked = sys.modules.get("numpy.ma")
        if masked and isinstance(value, masked.MaskedArray) and _any_masked(numpy, masked.getmaskarray(value)):
            return value
        mask = _declared(value, "mask") if type(value) is not numpy.ndarray else None
        if isinstance(mask, numpy.ndarray) and mask.shape == value.shape and _any_masked(numpy, mask):
            # Such as astropy's, which is no MaskedArray.
            if value.dtype.names is not None:
                raise Refused("some of its fields are masked")
            return import_module("numpy.ma").MaskedArray(numpy.asarray(value), mask)
        if type(value) is not numpy.ndarray and value.dtype.names and value.ndim == 1:
            return _as_its_fields(numpy, value)
        return numpy.asarray(value)  # a matrix's rows would be matrices for ever
    if has_buffer(type(value)):
        array = _of_buffer(value)
        if hasattr(type(value), "padbits"):
            raise Refused("its buffer packs eight of its items into a byte. Call tolist() or tobytes()")
    elif (interface := _declared(value, "__array_interface__")) is not None:
        array = strided.of_interface(value, interface)
    elif (capsule := _declared(value, "__array_struct__")) is not None:
        array = strided.of_struct(value, capsule)
    elif _declared(value, "__array__"):
        return _of_method(value)
    else:
        return dlpack.of(value) if _declared(value, "__dlpack__") else None
    if numpy and not strided.is_simple(array.dtype) and not isinstance(value, (ctypes.Array, ctypes.Structure)):
        return numpy.asarray(value)
    return array


def _as_its_fields(numpy: Any, records: Any) -> Any:
    """A subclass may decode what it stores, as a table of FITS does."""
    fields = {name: numpy.asarray(records[name]) for name in records.dtype.names}
    if all(field.dtype == records.dtype[name].base for name, field in fields.items()):
        return numpy.asarray(records)
    decoded = numpy.empty(len(records), [(name, field.dtype, field.shape[1:]) for name, field in fields.items()])
    for name, field in fields.items():
        decoded[name] = field
    return decoded


def _columns(value: Any) -> list[Any]:
    """Those of a table of astropy, or of the table that one of its rows is in. They have the units and the masks."""
    table = value.table if hasattr(type(value), "as_void") else value
    return list(table.itercols()) if hasattr(type(table), "itercols") else []


def _unit(value: Any) -> str:
    """That of a quantity which computes as an array does, as those of pint, astropy and unyt do."""
    if type(value).__module__ == "numpy":
        return ""
    if not hasattr(type(value), "__array_ufunc__") and not hasattr(type(value), "convert_unit_to"):
        return next(filter(None, map(_unit, _columns(value))), "")
    for name in ("units", "unit"):
        unit = _declared(value, name)
        if unit is not None and not isinstance(unit, str) and not _NO_UNIT.fullmatch(str(unit)):
            return plain(str(unit))
    # An array with labels may hold a quantity.
    return _unit(value.data) if hasattr(type(value), "dims") and hasattr(type(value), "data") else ""


def _declared(value: Any, name: str) -> Any:
    """Leaves `__getattr__` alone, since a proxy may answer to any name or raise anything."""
    if hasattr(type(value), name):
        return getattr(value, name, None)
    try:
        return object.__getattribute__(value, "__dict__").get(name)
    except AttributeError:
        return None


def _of_buffer(value: Any) -> Strided:
    array = strided.of_buffer(value)
    array.owner = _holds(array.owner)
    return array


def _any_masked(numpy: Any, mask: Any) -> bool:
    return bool(numpy.frombuffer(mask.tobytes(), bool).any())


def _of_method(value: Any) -> Any:
    """Avoids a dataframe's `__array__` where it would round mixed or missing numbers, or drop time zones."""
    library = type(value).__module__.partition(".")[0]
    if library == "pandas":
        dtypes = set(value.dtypes) if value.ndim > 1 else {value.dtype}
        if len(dtypes) != 1 or not isinstance(dtypes.pop(), sys.modules["numpy"].dtype):
            raise Refused("it is not one array of a numpy dtype")
    elif hasattr(type(value), "dims") and type(getattr(value, "dtype", None)).__module__.startswith("pandas"):
        raise Refused("it is not one array of a numpy dtype")
    elif library in ("pyarrow", "polars") and not is_plain_column(value):
        return None
    elif library == "dask" and hasattr(getattr(value, "_meta", None), "mask"):
        return _normalize(value.compute())  # `__array__` would drop the mask
    elif any(getattr(column, "mask", None) is not None and column.mask.any() for column in _columns(value)):
        return _normalize(value.as_array()) if hasattr(value, "as_array") else None
    return _normalize(value.__array__())


def is_plain_column(value: Any) -> bool:
    """Whether something of pyarrow's or polars' is one column of numbers or booleans, with no nulls."""
    kind = getattr(value, "type" if hasattr(type(value), "type") else "dtype", "")
    if not re.fullmatch(r"bool(ean)?|u?int(8|16|32|64)|float(32|64)?|double", str(kind).lower()):
        return False
    nulls = getattr(value, "null_count", 1)
    return not (nulls() if callable(nulls) else nulls)


def _pinned(array: Any) -> Strided | None:
    """An ndarray's layout, if it is plain memory."""
    if type(array) is not sys.modules["numpy"].ndarray or array.dtype.hasobject or array.dtype.names is not None:
        return None
    address, read_only = array.__array_interface__["data"]
    return Strided(_holds(array), address, array.dtype.str, array.shape, array.strides, read_only)


def _holds(base: Any) -> list[Any]:
    """What stops an object's memory from moving, down to the object that owns it."""
    numpy = sys.modules.get("numpy")
    holds: list[Any] = []
    while base is not None:
        if numpy and isinstance(base, numpy.ndarray):
            # numpy will not resize an array that has a weak reference, even with refcheck=False.
            holds += [base, weakref.ref(base)]
        elif has_buffer(type(base)):
            # numpy keeps no export of the bytearray or mmap that it was built on.
            holds.append(memoryview(base))
        if isinstance(base, pins.CData):
            pin, base = pins.pin(base)
            holds.append(pin)
        else:
            base = base.obj if isinstance(base, memoryview) else getattr(base, "base", None)
    return holds


def _describe(value: Any, plain_items: bool) -> tuple[Any, ...]:
    if unit := _unit(value):
        return ABSENT, f"its unit, {unit}, would be lost", *(ABSENT,) * 6
    array = _normalize(value)
    if array is None:
        return (ABSENT,) * 8
    layout: Strided | None
    if isinstance(array, Strided):
        layout, sample = array, _SAMPLES.get(array.dtype[1])
        own = isinstance(value, ctypes.Array) and not strided.is_simple(array.dtype)
        items = Items(value if own else array) if array.shape else _only_item(array)
    else:
        layout = _pinned(array)
        numeric = array.dtype.kind in _SAMPLES
        sample = _SAMPLES[array.dtype.kind] if numeric and plain_items else array.dtype.type(0) if numeric else None
        structs = array.dtype.names is not None and array.ndim == 1
        items = Structs(array) if structs else Items(array) if array.ndim else array[()]
    if layout is None or layout.dtype[1] == "O":
        return len(array.shape), items, *(ABSENT,) * 6
    return len(array.shape), items, layout, layout.dtype, _pack(layout), sample, array, _bytes_if_few(layout)


def _bytes_if_few(layout: Strided) -> Any:
    """All that a layout spans. Asking another process for it later would cost more than sending it now."""
    if not gate.remote or not all(layout.shape):
        return ABSENT
    reaches = [(length - 1) * stride for length, stride in zip(layout.shape, layout.strides)]
    size = sum(map(abs, reaches)) + strided.item_size(layout.dtype)
    low = sum(reach for reach in reaches if reach < 0)
    return memory.read(layout.address + low, size) if size <= _FEW_BYTES else ABSENT


def _only_item(array: Strided) -> Any:
    return array.item(array.address) if strided.is_simple(array.dtype) else ABSENT


def _pack(layout: Strided) -> bytes:
    rank = len(layout.shape)
    return struct.pack(f"<{2 + 2 * rank}q", layout.address, layout.read_only, *layout.shape, *layout.strides)


def describe(values: list[Any], plain_items: bool = False) -> Columns:
    """The rank and the items, then for plain memory: its keeper, dtype and layout, samples of an item and a row,
    and perhaps its bytes.
    """
    return list(map(list, zip(*[_describe(value, plain_items) for value in values])))


def no_axes(values: list[Any]) -> Columns:
    """True for each value that says, without being computed, that it has no dimensions."""
    return [[True if type(rank := _declared(value, "ndim")) is int and rank == 0 else ABSENT for value in values]]


def buffers(values: list[Any]) -> Columns:
    """The keeper, format, item size and layout of each raw buffer."""

    def one(value: Any) -> tuple[Any, ...]:
        try:
            view = memoryview(value)
        except (ValueError, BufferError) as error:
            raise Refused(f"it gives no buffer: {error}") from None
        if strided.holds_objects(view):
            raise Refused("its buffer holds Python objects")
        layout = _of_buffer(view)
        return layout, view.format, view.itemsize, _pack(layout)

    return list(map(list, zip(*map(one, values))))
