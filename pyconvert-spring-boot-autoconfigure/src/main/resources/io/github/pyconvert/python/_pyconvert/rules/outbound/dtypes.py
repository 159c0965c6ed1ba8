"""Gives an array a hinted dtype. A float may round, and any other value must stay as it is."""

from collections.abc import Callable
from datetime import date, datetime, timedelta, timezone
from numbers import Number
from typing import Any

import numpy as np

from _pyconvert.runtime.failures import Refused

# For numpy's abstract classes: the kinds of dtype that will do, and what any other becomes.
_FAMILIES = {
    "floating": ("f", "float64"),
    "inexact": ("fc", "float64"),
    "complexfloating": ("c", "complex128"),
    "integer": ("iu", "int64"),
    "signedinteger": ("i", "int64"),
    "unsignedinteger": ("u", "uint64"),
    "number": ("iufc", "float64"),
}


def rounds(name: str) -> bool:
    return name in ("float16", "half", "float32", "single", "complex64", "csingle")


def cast(array: Any, name: str) -> Any:
    """The array is left as it is if the name is of no dtype that values convert to."""
    if name in _FAMILIES:
        kinds, name = _FAMILIES[name]
        if array.dtype.kind in kinds:
            return array
    try:
        dtype = np.dtype(name)
    except TypeError:
        return array
    if array.dtype == dtype or dtype.kind in "SV":
        return array
    if dtype.kind == "O" or (array.dtype == np.int8 and dtype == np.uint8):  # Java's bytes keep their bits
        return array.astype(dtype)
    if dtype.kind in "UMm":
        return _each(array, dtype, {"U": _text, "M": _moment, "m": _span}[dtype.kind])
    with np.errstate(all="ignore"):
        if array.dtype.kind not in "biuf":
            return _each(array, dtype, _number)
        source = array.view(np.uint8) if array.dtype.kind == "b" else array
        result = source.astype(dtype)
        fits = _fits(source, result)
    if not fits.all():
        raise refusal(array, int(fits.argmin()), dtype.name)
    return result


def _fits(source: Any, result: Any) -> Any:
    if result.dtype.kind in "biu":
        low, high = (0, 1) if result.dtype.kind == "b" else (np.iinfo(result.dtype).min, np.iinfo(result.dtype).max)
        return (source >= low) & (source < high + 1) & (source == result)
    if source.dtype.kind == "f":
        return np.isfinite(result) | ~np.isfinite(source)
    wide = result.real.astype(np.float64)
    return (wide >= -(2.0**63)) & (wide < 2.0**63) & (wide.astype(np.int64) == source)


def _each(array: Any, dtype: Any, convert: Callable[[Any, Any], Any]) -> Any:
    items = []
    for position, value in enumerate(array.ravel().tolist()):
        try:
            items.append(convert(value, dtype))
        except (TypeError, ValueError, ArithmeticError):
            raise refusal(array, position, dtype.name) from None
    return np.array(items, dtype).reshape(array.shape)


def _number(value: Any, dtype: Any) -> Any:
    if value is None and dtype.kind in "fc":
        return np.nan
    if not isinstance(value, Number):
        raise TypeError
    number: Any = value
    exact = isinstance(number, int) or dtype.kind not in "fc"
    result = dtype.type({"f": float, "c": complex}.get(dtype.kind, int)(number))
    if (exact or not np.isfinite(result)) and result.item() != number and (exact or number == number):
        raise ValueError
    return result


def _text(value: Any, _: Any) -> str:
    if type(value) is not str or value.endswith("\0"):
        raise TypeError
    return value


def _moment(value: Any, _: Any) -> Any:
    if isinstance(value, datetime) and value.tzinfo:
        value = value.astimezone(timezone.utc).replace(tzinfo=None)
    if value is not None and not isinstance(value, (date, np.datetime64)):
        raise TypeError
    return np.datetime64("NaT", "D") if value is None else np.datetime64(value)


def _span(value: Any, _: Any) -> Any:
    if isinstance(value, timedelta):
        return np.timedelta64(value // timedelta(microseconds=1), "us")
    if value is not None and not isinstance(value, np.timedelta64):
        raise TypeError
    return np.timedelta64("NaT", "us") if value is None else value


def refusal(array: Any, position: int, dtype: str) -> Refused:
    steps = "".join(f"[{index}]" for index in np.unravel_index(position, array.shape))
    return Refused(f"{steps}\0it does not fit the hinted dtype, {dtype}")
