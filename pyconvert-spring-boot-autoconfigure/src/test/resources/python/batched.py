"""Functions that take a batch. Each notes the items that it was given."""

import asyncio
import os
import time
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa

_batches = []


def batches():
    taken = _batches[:]
    _batches.clear()
    return taken


def double(items: list[int]):
    assert type(items) is list
    _batches.append(items)
    if bad := [item for item in items if item < 0]:
        raise ValueError(f"bad item {bad[0]}")
    return [2 * item for item in items]


async def double_later(items: list[int]):
    await asyncio.sleep(0.01)
    return double(items)


def at_gate(names: list[str], gates: list[Path]):
    """Says that it has begun, and waits until the gate of its first item opens."""
    _batches.append(names)
    gates[0].with_suffix(".reached").touch()
    try:
        while not gates[0].exists():
            time.sleep(0.002)
    finally:
        gates[0].with_suffix(".left").touch()
    return names


def crash(items: list[int], logs: list[Path]):
    with open(logs[0], "a") as log:
        print(items, file=log)
    os._exit(3)


def price(orders: pd.DataFrame, *, factor: np.ndarray):
    _batches.append([str(orders.dtypes["quantity"]), str(factor.dtype)])
    return pd.DataFrame({"sku": orders["sku"], "total": orders["quantity"] * factor})


def reversed_rows(vectors: np.ndarray):
    return vectors[:, ::-1]


def narrow(values: np.typing.NDArray[np.int8]):
    return values


def in_form(items: list[int], forms: list[str]):
    _batches.append(items)
    frame = pd.DataFrame({"value": items})
    return {
        "list": lambda: items,
        "generator": lambda: (item for item in items),
        "array": lambda: np.array(items),
        "series": lambda: frame["value"],
        "polars series": lambda: pl.Series(items),
        "arrow array": lambda: pa.array(items),
        "gaps": lambda: pa.array([None] * len(items), pa.int64()),
        "dicts": lambda: [{"value": item} for item in items],
        "frame": lambda: frame,
        "joined": lambda: pd.concat([pd.DataFrame({"value": [item]}) for item in reversed(items)]),
        "polars frame": lambda: pl.DataFrame({"value": items}),
        "lazy frame": lambda: pl.LazyFrame({"value": items}),
        "arrow table": lambda: pa.table({"value": items}),
        "sorted frame": lambda: frame.sort_values("value", ascending=False),
        "sorted series": lambda: frame["value"].sort_values(ascending=False),
        "grouped": lambda: frame.assign(key=max(items) - frame["value"]).groupby("key").sum(),
        "short": lambda: items[1:],
        "long": lambda: np.array([*items, 0]),
        "filtered": lambda: frame[frame["value"] > min(items)],
        "columns": lambda: (items, items),
        "dict": lambda: dict(enumerate(items)),
        "none": lambda: None,
        "scalar": lambda: np.array(items).sum(),
    }[forms[0]]()


def spelled(words: list[str]):
    return [(letter if letter != "!" else None.missing for letter in word) for word in words]


def called(callbacks: list):
    return [callback() for callback in callbacks]


def note(items):
    _batches.append(items)


def doubler():
    return double


class Scorer:
    def score(self, items: list[int]):
        return [[item, len(items), os.getpid()] for item in items]


def load():
    return Scorer()


def totals(items: list):
    return [sum(item["values"]) for item in items]


def sizes(files: list[bytes]):
    return [[len(file) if type(file) is bytes else len(file.read()), len(files)] for file in files]


def hours(rows: pd.DataFrame):
    return rows["at"].dt.hour


def hours_of_series(times: pd.Series):
    return times.dt.hour


def iterators(words: list[str]):
    return pd.Series([iter([1, 2] if word == "good" else [word]) for word in words])


def ranges(sizes: list[int]):
    return [list(range(size)) for size in sizes]


def first_column(rows: pd.DataFrame):
    return rows.to_numpy()[:, 0]


def echo(rows: pl.DataFrame):
    return rows


def shout(texts: list[str], loud: bool):
    return [text.upper() if loud else text for text in texts]


def unordered(texts: set[str] | None):
    return list(texts)


def either(texts: list[str] | tuple[str, ...]):
    return list(texts)
