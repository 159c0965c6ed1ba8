"""Arrays from DLPack, without numpy."""

import ctypes
from ctypes import POINTER, c_int32, c_int64, c_uint8, c_uint16, c_uint32, c_uint64, c_void_p
from typing import Any

from _pyconvert.rules.arrays import memory
from _pyconvert.rules.arrays.strided import NATIVE, Strided, c_strides, is_simple
from _pyconvert.runtime.failures import Refused

_CPU = 1
_READ_ONLY = 1
_KINDS = {0: "i", 1: "u", 2: "f", 5: "c", 6: "b"}


class _Tensor(ctypes.Structure):
    _fields_ = (
        ("data", c_void_p),
        ("device", c_int32 * 2),
        ("rank", c_int32),
        ("code", c_uint8),
        ("bits", c_uint8),
        ("lanes", c_uint16),
        ("shape", POINTER(c_int64)),
        ("strides", POINTER(c_int64)),
        ("byte_offset", c_uint64),
    )


class _Versioned(ctypes.Structure):
    _fields_ = (("version", c_uint32 * 2), ("manager", c_void_p * 2), ("flags", c_uint64), ("tensor", _Tensor))


def of(source: Any) -> Strided:
    """The capsule is kept and never claimed, so its own destructor gives the memory back."""
    try:
        try:
            capsule = source.__dlpack__(max_version=(1, 0))
        except TypeError:  # from before there were versions
            capsule = source.__dlpack__()
    except BufferError as error:
        raise Refused(f"it gives no DLPack tensor: {error}") from None
    tensor, read_only = _opened(capsule)
    if tensor.device[0] != _CPU:
        raise Refused("it is not on the CPU")
    size = tensor.bits // 8
    dtype = f"{'|' if size == 1 else NATIVE}{_KINDS.get(tensor.code, 'V')}{size}"
    if tensor.lanes != 1 or tensor.bits % 8 or not is_simple(dtype):
        raise Refused(f"items of DLPack's type {tensor.code} with {tensor.bits} bits cannot be read")
    shape = tuple(tensor.shape[: tensor.rank]) if tensor.rank else ()
    strides = tuple(size * n for n in tensor.strides[: tensor.rank]) if tensor.strides else c_strides(shape, size)
    return Strided((source, capsule), (tensor.data or 0) + tensor.byte_offset, dtype, shape, strides, read_only)


def _opened(capsule: Any) -> tuple[_Tensor, bool]:
    """The tensor, and whether it is read-only. One without a version cannot say, and so is."""
    try:
        versioned = _Versioned.from_address(memory.capsule_pointer(capsule, b"dltensor_versioned"))
    except ValueError:
        try:
            return _Tensor.from_address(memory.capsule_pointer(capsule, b"dltensor")), True
        except ValueError:
            raise Refused("it gave no unused DLPack capsule") from None
    if versioned.version[0] != 1:
        raise Refused(f"version {versioned.version[0]} of DLPack is not known")
    return versioned.tensor, bool(versioned.flags & _READ_ONLY)
