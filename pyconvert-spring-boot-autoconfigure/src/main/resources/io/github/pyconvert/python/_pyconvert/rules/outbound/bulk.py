"""Arrays of values that come from Java."""

from typing import Any

import numpy as np

from _pyconvert.rules.outbound import dtypes
from _pyconvert.runtime.failures import Refused


def _dtype(values: Any, kinds: set[type]) -> Any:
    """The dtype that holds every value exactly. numpy's own guess would round, or turn numbers into text."""
    if kinds == {bool} or kinds == {complex} or kinds <= {float}:
        return next(iter(kinds), float)
    if kinds == {int}:
        return np.int64 if min(values) >= -(2**63) and max(values) < 2**63 else object
    if kinds == {int, float}:
        return float if all(type(value) is float or abs(value) <= 2**53 for value in values) else object
    return str if kinds == {str} and not any(value.endswith("\0") for value in values) else object


def _objects(items: list[Any]) -> Any:
    try:
        array = np.array(items, dtype=object)
    except ValueError:
        raise Refused("its rows differ in length") from None
    if list in set(map(type, array.flat)):
        raise Refused("its rows differ in length")
    return array


def ndarray(items: list[Any]) -> Any:
    array = _objects(items)
    values = array.ravel().tolist()
    return array.astype(_dtype(values, set(map(type, values))))


def hinted(path: str, maker: str, dtype: str, if_empty: str, source: Any) -> Any:
    """An array or a tensor of the hinted dtype, from an array or from lists."""
    try:
        array = ndarray(source) if type(source) is list else source
        if type(source) is list and not array.size and if_empty:
            array = array.astype(if_empty)
        if dtype in ("object", "object_") and type(source) is list:
            array = _objects(source)
        elif dtype == "bfloat16" and maker.startswith("torch:"):
            from _pyconvert.rules.outbound.libraries.torch import bfloat16

            return bfloat16(_objects(source) if type(source) is list else array)
        elif dtype:
            # A whole number must not pass for a float, which may round.
            mixed = type(source) is list and array.dtype == float and dtypes.rounds(dtype)
            array = dtypes.cast(_objects(source) if mixed else array, dtype)
        if maker.startswith("torch:"):
            from _pyconvert.rules.outbound.libraries.torch import tensor

            return tensor(array)
        return array
    except Refused as refusal:
        inside, _, reason = str(refusal).rpartition("\0")
        raise Refused(f"{path}{inside}\0{reason}" if path or inside else reason) from None
