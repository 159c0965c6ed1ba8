"""Addresses of buffers, and reading memory that may not be there."""

import ctypes
import os
from typing import Any

_PIECE = 512  # divides every page size, and fits into any pipe


class _Buffer(ctypes.Structure):
    """Py_buffer, of which only the address is needed."""

    _fields_ = (("buf", ctypes.c_void_p), ("rest", ctypes.c_void_p * 15))


_get_buffer = ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.py_object, ctypes.POINTER(_Buffer), ctypes.c_int)(
    ("PyObject_GetBuffer", ctypes.pythonapi)
)
_release_buffer = ctypes.PYFUNCTYPE(None, ctypes.POINTER(_Buffer))(("PyBuffer_Release", ctypes.pythonapi))
capsule_pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
_RECORDS_READ_ONLY = 0x1C


class ArrayStruct(ctypes.Structure):
    """What `__array_struct__` points to."""

    _fields_ = (
        ("two", ctypes.c_int),
        ("rank", ctypes.c_int),
        ("kind", ctypes.c_char),
        ("item_size", ctypes.c_int),
        ("flags", ctypes.c_int),
        ("shape", ctypes.POINTER(ctypes.c_ssize_t)),
        ("strides", ctypes.POINTER(ctypes.c_ssize_t)),
        ("data", ctypes.c_void_p),
    )


def array_struct(capsule: Any) -> ArrayStruct:
    return ArrayStruct.from_address(capsule_pointer(capsule, None))


def address_of(view: memoryview) -> int:
    """Where a view's first item is. It stays there for as long as the view is neither released nor collected."""
    buffer = _Buffer()
    _get_buffer(view, buffer, _RECORDS_READ_ONLY)
    try:
        return int(buffer.buf or 0)
    finally:
        _release_buffer(buffer)


def read(address: int, size: int) -> bytes:
    return ctypes.string_at(address, size)


def try_read(address: int, size: int) -> bytes | None:
    """Reads a few bytes by way of the kernel, which reports a bad address where a direct read would crash."""
    if not 0 < address < 1 << 63:
        return None
    if os.name == "nt":  # there ctypes turns the fault into an exception
        try:
            return read(address, size)
        except OSError:
            return None
    source, sink = os.pipe()
    try:
        written = os.write(sink, (ctypes.c_char * size).from_address(address))
        return os.read(source, size) if written == size else None
    except OSError:
        return None
    finally:
        os.close(source)
        os.close(sink)


def try_read_terminated(address: int, width: int) -> bytes | None:
    """A C string of characters that are `width` bytes wide, without its terminator."""
    text = bytearray()
    checked = 0
    while True:
        position = address + len(text)
        piece = try_read(position, _PIECE - position % _PIECE)
        if piece is None:
            return None
        text += piece
        while checked + width <= len(text):
            if not any(text[checked : checked + width]):
                return bytes(text[:checked])
            checked += width
