"""torch's tensors."""

from functools import cache
from typing import Any

import torch

from _pyconvert.rules.arrays import dlpack
from _pyconvert.runtime.failures import Refused


@cache
def _has_numpy() -> bool:
    try:
        torch.zeros(0, device="cpu").numpy()
    except RuntimeError:
        return False
    return True


def _readable(tensor: Any) -> Any:
    """The narrowest dtype of numpy's that holds every value."""
    dtype = tensor.dtype
    if tensor.is_quantized or (dtype.is_floating_point and dtype not in (torch.float16, torch.float64)):
        return torch.float32
    return torch.complex64 if dtype == torch.complex32 else dtype


def item_size(tensor: Any) -> int:
    """That of the copy, or 0 if the tensor's own memory can be read."""
    if tensor.device.type != "cpu":
        raise Refused(f"it is on the device '{tensor.device}', and not on the CPU")
    if tensor.is_nested:
        raise Refused("it is a nested tensor, which has no one shape")
    plain = tensor.layout == torch.strided and tensor.dtype == _readable(tensor)
    if plain and _has_numpy() and not (tensor.requires_grad or tensor.is_conj() or tensor.is_neg()):
        return 0
    return int(torch.empty(0, dtype=_readable(tensor), device="cpu").element_size())


def dense(tensor: Any) -> Any:
    """The copy is read-only, since a write through a view of it would be lost."""
    plain = tensor.detach()
    plain = plain.dequantize() if plain.is_quantized else plain.to_dense()
    copy = plain.to(_readable(tensor), copy=tensor.layout == torch.strided).resolve_conj().resolve_neg()
    if _has_numpy():
        array = copy.numpy()
        array.flags.writeable = False
    else:
        array = dlpack.of(copy)
        array.read_only = True
    return array
