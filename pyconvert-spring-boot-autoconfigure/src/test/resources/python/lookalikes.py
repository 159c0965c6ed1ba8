"""Values that resemble numbers, zones and arrays."""

import numbers
from collections import UserDict
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo

import mpmath
import numpy as np
import pandas as pd
import pint
import pyarrow as pa
import pytz
import sympy
import xarray
from PIL import Image
from pydantic import BaseModel, Field

__all__ = ["Approximate", "Image", "Lazy", "Summer", "datetime", "np", "opaque", "pa", "pd", "pytz", "sympy"]
__all__ += ["Bits", "Decoded", "Several", "Veiled", "lazily_masked"]
__all__ += ["Signed", "tensors", "timedelta", "units", "wide", "xarray"]

units = pint.UnitRegistry()
wide = mpmath.mp.clone()
wide.prec = 100


@numbers.Real.register
class Approximate:
    """It has only a float to show for itself."""

    def __init__(self, value):
        self.value = value

    def __float__(self):
        return float(self.value)

    def __eq__(self, other):
        return self.value == other


class Summer(tzinfo):
    def utcoffset(self, time):
        return timedelta(hours=4 <= time.month <= 9)


class Lazy:
    rank, name = 2, "lazy"

    def __array__(self, *_):
        raise MemoryError("it was computed")

    def size(self):
        return 4


class Veiled(np.ndarray):
    """An array with a mask of its own, as astropy's `Masked` is."""

    mask = np.array([False, True])


class Decoded(np.ndarray):
    """It stores a flag as a letter, as a table of FITS does."""

    def __getitem__(self, key):
        stored = np.asarray(self)[key]
        return stored == ord("T") if isinstance(key, str) else stored


class Bits(bytearray):
    padbits = 5


class Several(UserDict):
    def getall(self, key):
        return [self[key]] * 2


def lazily_masked():
    import dask.array

    return dask.array.ma.masked_array(dask.array.ones(2), [False, True])


def tensors(values):
    return pa.FixedShapeTensorArray.from_numpy_ndarray(np.asarray(values))


def opaque(values):
    return pa.ExtensionArray.from_storage(pa.opaque(pa.int64(), "cents", "shop"), pa.array(values))


@dataclass
class Options:
    nick_name: str | None = "x"
    size: int = 5


class Model(BaseModel):
    nick_name: str | None = Field(default_factory=str)
    size: int = 5


def described(options: list[Options], model: Model):
    return f"{options} {model}"


class Signed(timedelta):
    """As in pendulum, its seconds have the sign of the whole."""

    @property
    def seconds(self):
        return int(self.total_seconds())
