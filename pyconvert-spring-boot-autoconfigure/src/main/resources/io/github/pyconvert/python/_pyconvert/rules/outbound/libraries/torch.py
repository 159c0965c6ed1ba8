"""Tensors of torch."""

from typing import Any

import numpy as np
import torch

from _pyconvert.rules.outbound import dtypes
from _pyconvert.runtime.failures import Refused


def tensor(array: Any) -> Any:
    if array.dtype.kind not in "biufc":
        raise Refused("a tensor holds only numbers of one type, and no nulls")
    return torch.from_numpy(array)


def bfloat16(array: Any) -> Any:
    """numpy has no such dtype. As with the others, a float may round, and a whole number must stay as it is."""
    wide = dtypes.cast(array, "float64")
    result = torch.from_numpy(wide).to(torch.bfloat16)
    back = result.to(torch.float64).numpy()
    if array.dtype == object:
        whole = np.array([isinstance(value, int) for value in array.flat], bool).reshape(array.shape)
    else:
        whole = np.full(array.shape, array.dtype.kind != "f")
    fits = np.where(whole, back == wide, np.isfinite(back) | ~np.isfinite(wide))
    if not fits.all():
        raise dtypes.refusal(array, int(fits.argmin()), "bfloat16")
    return result
