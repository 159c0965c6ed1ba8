"""Arrow's C structs: what they say, and who releases them."""

import ctypes
import sys
from collections.abc import Callable, Iterator
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_int, c_int64, c_void_p
from functools import cached_property
from typing import Any, NamedTuple

from _pyconvert.rules.arrays.memory import capsule_pointer
from _pyconvert.runtime.failures import Refused

INVALID = "its Arrow data is not valid"


class _Schema(ctypes.Structure):
    _fields_ = (
        ("format", c_char_p),
        ("name", c_char_p),
        ("metadata", c_void_p),
        ("flags", c_int64),
        ("n_children", c_int64),
        ("children", POINTER(c_void_p)),
        ("dictionary", c_void_p),
        ("release", c_void_p),
        ("private_data", c_void_p),
    )


class _Array(ctypes.Structure):
    _fields_ = (
        ("length", c_int64),
        ("null_count", c_int64),
        ("offset", c_int64),
        ("n_buffers", c_int64),
        ("n_children", c_int64),
        ("buffers", POINTER(c_void_p)),
        ("children", POINTER(c_void_p)),
        ("dictionary", c_void_p),
        ("release", c_void_p),
        ("private_data", c_void_p),
    )


class _Stream(ctypes.Structure):
    # These let go of the GIL, since a producer may wait for threads of its own that need it.
    _fields_ = (
        ("get_schema", CFUNCTYPE(c_int, c_void_p, c_void_p)),
        ("get_next", CFUNCTYPE(c_int, c_void_p, c_void_p)),
        ("get_last_error", CFUNCTYPE(c_char_p, c_void_p)),
        ("release", c_void_p),
        ("private_data", c_void_p),
    )


_Release = CFUNCTYPE(None, c_void_p)
# Unlike `string_at`, this takes sizes past 2 GiB.
_bytes_at: Callable[[int, int], bytes] = ctypes.PYFUNCTYPE(ctypes.py_object, c_void_p, ctypes.c_ssize_t)(
    ("PyBytes_FromStringAndSize", ctypes.pythonapi)
)


class _Owned:
    """A struct for a producer to fill. It is released when the last thing that reads from it is gone."""

    def __init__(self, struct: Any) -> None:
        self.struct = struct
        self.address = ctypes.addressof(struct)

    def __del__(self) -> None:
        if self.struct.release:
            _Release(self.struct.release)(self.address)


class Field(NamedTuple):
    name: str
    format: str
    children: list[Any]
    dictionary: Any
    metadata: dict[bytes, bytes]


def _field(address: int) -> Field:
    schema = _Schema.from_address(address)
    return Field(
        (schema.name or b"").decode(),
        schema.format.decode(),
        [_field(schema.children[n]) for n in range(schema.n_children)],
        _field(schema.dictionary) if schema.dictionary else None,
        _metadata(schema.metadata) if schema.metadata else {},
    )


def _metadata(address: int) -> dict[bytes, bytes]:
    """A count, and then each key and value after its length."""
    parts = []
    position = address + 4
    for _ in range(2 * ctypes.c_int32.from_address(address).value):
        length = ctypes.c_int32.from_address(position).value
        parts.append(ctypes.string_at(position + 4, length))
        position += 4 + length
    return dict(zip(parts[::2], parts[1::2]))


class Array:
    """One array. All that is read from it is a copy, so nothing but this object depends on the producer's memory."""

    def __init__(self, field: Field, address: int, owner: Any) -> None:
        struct = _Array.from_address(address)
        if struct.n_children != len(field.children) or bool(struct.dictionary) != bool(field.dictionary):
            raise Refused("its Arrow data does not fit its schema")
        self.field = field
        self.length: int = struct.length
        self.offset: int = struct.offset
        self.buffers: list[int] = [struct.buffers[n] or 0 for n in range(struct.n_buffers)]
        self.may_have_nulls = struct.null_count != 0 and bool(self.buffers and self.buffers[0])
        self.decoded: list[Any] | None = None
        self._struct = struct
        self._owner = owner

    @cached_property
    def children(self) -> list["Array"]:
        return [Array(field, self._struct.children[n], self._owner) for n, field in enumerate(self.field.children)]

    @cached_property
    def dictionary(self) -> "Array":
        return Array(self.field.dictionary, self._struct.dictionary, self._owner)

    def read(self, buffer: int, start: int, stop: int) -> bytes:
        """A range of a buffer's bytes."""
        if stop == start:
            return b""
        if not (0 <= start < stop and buffer < len(self.buffers) and self.buffers[buffer]):
            raise Refused(INVALID)
        return _bytes_at(self.buffers[buffer] + start, stop - start)

    def slots(self, buffer: int, width: int, start: int, stop: int) -> bytes:
        """The bytes of a range of this array's items, in a buffer that has `width` bytes for each."""
        return self.read(buffer, (self.offset + start) * width, (self.offset + stop) * width)


def _live(capsule: Any, name: str, struct: Any) -> int:
    try:
        address: int = capsule_pointer(capsule, name.encode())
    except ValueError:
        raise Refused(f"it gave no capsule named {name}") from None
    if not struct.from_address(address).release:
        raise Refused("its Arrow data has been taken already")
    return address


def export(source: Any) -> tuple[Field, Iterator[Array]]:
    """The schema, and the arrays as they are asked for."""
    if sys.byteorder != "little":
        raise Refused("Arrow is read only on little-endian machines")
    if hasattr(type(source), "__arrow_c_array__"):
        schema, array = source.__arrow_c_array__()
        field = _field(_live(schema, "arrow_schema", _Schema))
        return field, iter([Array(field, _live(array, "arrow_array", _Array), array)])
    capsule = source.__arrow_c_stream__()
    described = _fetch(capsule, "get_schema", _Schema())
    field = _field(described.address)

    def arrays() -> Iterator[Array]:
        while (batch := _fetch(capsule, "get_next", _Array())).struct.release:
            yield Array(field, batch.address, batch)

    return field, arrays()


def _fetch(capsule: Any, function: str, struct: Any) -> _Owned:
    address = _live(capsule, "arrow_array_stream", _Stream)
    stream, owned = _Stream.from_address(address), _Owned(struct)
    code = getattr(stream, function)(address, owned.address)
    if code:
        struct.release = None  # what a failed call left there means nothing
        raise OSError(code, (stream.get_last_error(address) or b"the Arrow stream failed").decode(errors="replace"))
    return owned
