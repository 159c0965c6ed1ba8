"""Tensors of torch."""

from typing import Any

import torch

from _pyconvert.runtime.failures import Refused


def tensor(array: Any) -> Any:
    if array.dtype.kind not in "biufc":
        raise Refused("a tensor holds only numbers of one type, and no nulls")
    return torch.from_numpy(array)
