"""Functions with type hints, which give back what they got."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, TypedDict

import msgspec
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pydantic
from numpy.typing import NDArray

if TYPE_CHECKING:
    import numpy.typing as npt
    import polars


class Visit(TypedDict):
    userId: int
    weights: NDArray[np.float32]


class Item(msgspec.Struct):
    unit_price: float
    size: tuple[int, int]


class Batch(pydantic.BaseModel, arbitrary_types_allowed=True):
    lines: pd.DataFrame
    weights: NDArray[np.float32] | None = None


@dataclass
class Node:
    label: str = "none"
    extra: Any = None
    next: Node | None = None


def _taking(hint):
    def function(value):
        return value

    function.__annotations__["value"] = hint
    return function


frame = _taking(pd.DataFrame)
frames = _taking("dict[str, list[pd.DataFrame | None]]")
series = _taking(pd.Series)
float_series = _taking("pd.Series[float]")
polars_frame = _taking(pl.DataFrame)
polars_series = _taking(pl.Series)
arrow_table = _taking(pa.Table)
arrow_array = _taking(pa.Array)
array = _taking(np.ndarray)
floats = _taking(NDArray[np.float32])
any_floats = _taking(Annotated[NDArray[np.floating], "weights"])
unsigned = _taking(NDArray[np.uint8])
longs = _taking(NDArray[np.int64])
words = _taking(NDArray[np.str_])
days = _taking(NDArray[np.datetime64])
edges = _taking(list[tuple[str, str]])
weighted = _taking(dict[tuple[str, str], float])
visit = _taking(Visit)
items = _taking(list[Item])
batch = _taking(Batch)
either = _taking("Batch | Node")
node = _taking(Node)
numbers = _taking(list[int])


def unimported(value: list[polars.DataFrame]):
    return value


def unimported_floats(value: npt.NDArray[np.float32]):
    return value
