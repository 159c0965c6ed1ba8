"""Seeded tables for the property tests, each with its rows as its own library gives them."""

import random
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pyarrow as pa

ZONES = [None, "UTC", "Europe/Paris", "+05:30"]
PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}


def _text(rng):
    return "".join(rng.choices("ab \0\xe9\ufffd\U0001f680", k=rng.choice([0, 1, 3, 11, 12, 13, 40])))


def _float(rng):
    return rng.choice([float("nan"), float("inf"), -0.0]) if rng.random() < 0.03 else rng.uniform(-1000, 1000)


def _whole(rng, dtype):
    limits = np.iinfo(dtype)
    return rng.choice([int(limits.min), int(limits.max), rng.randint(limits.min, limits.max)])


def _leaf(rng):
    """A type, the type to draw its values as, and a function that draws one."""
    unit = rng.choice(list(PER_SECOND))
    whole = rng.choice("iu") + rng.choice("1248")
    decimal, digits = rng.choice([(pa.decimal32, 9), (pa.decimal64, 18), (pa.decimal128, 38), (pa.decimal256, 76)])
    scale = rng.randrange(9)

    def ticks():
        return rng.randrange(-(2**29), 2**31) * PER_SECOND[unit] + rng.randrange(PER_SECOND[unit])

    def plain(kind, draw):
        return kind, kind, draw

    return rng.choice(
        [
            plain(pa.null(), lambda: None),
            plain(pa.bool_(), lambda: rng.random() < 0.5),
            *[plain(pa.from_numpy_dtype(np.dtype(whole)), lambda: _whole(rng, whole))] * 3,
            *[(kind, pa.float64(), lambda: _float(rng)) for kind in (pa.float16(), pa.float32(), pa.float64())],
            *[plain(kind, lambda: _text(rng)) for kind in (pa.string(), pa.large_string(), pa.string_view())],
            plain(rng.choice([pa.binary(), pa.large_binary(), pa.binary_view()]), lambda: _text(rng).encode()),
            plain(pa.binary(3), lambda: rng.randbytes(3)),
            plain(pa.uuid(), lambda: rng.randbytes(16)),
            plain(decimal(digits, scale), lambda: Decimal(f"{rng.randrange(1 - 10**digits, 10**digits)}E{-scale}")),
            plain(pa.date32(), lambda: rng.randrange(-700_000, 2_900_000)),
            plain(pa.date64(), lambda: rng.randrange(-700_000, 2_900_000) * 86_400_000),
            plain(pa.time32("ms"), lambda: rng.randrange(86_400_000)),
            plain(pa.time64("ns"), lambda: rng.randrange(86_400_000_000) * 1000),
            *[plain(pa.timestamp(unit, rng.choice(ZONES)), ticks)] * 2,
            plain(pa.duration(unit), ticks),
            plain(pa.month_day_nano_interval(), lambda: (rng.randrange(-9, 9), rng.randrange(40), ticks())),
        ]
    )


def _maker(rng, depth):
    """A function from a size to an array, always of one type, that is a slice of a longer one."""
    share = rng.choice([0, 0, 0.2, 1])
    shape = rng.randrange(16 if depth else 1)
    inner, other = (_maker(rng, depth - 1), _maker(rng, depth - 1)) if shape >= 8 else (None, None)
    kind, drawn_as, draw = _leaf(rng)
    large = rng.random() < 0.5

    def make(size):
        nulls = [rng.random() < share for _ in range(size)]
        mask = pa.array(nulls, pa.bool_())
        ends = np.cumsum([0, *(rng.randrange(4) for _ in range(size))], dtype="i4")
        if shape < 8:
            return pa.array([None if null else draw() for null in nulls], drawn_as).cast(kind)
        if shape == 8:
            return (pa.LargeListArray if large else pa.ListArray).from_arrays(ends, inner(int(ends[-1])), mask=mask)
        if shape == 9:
            return pa.FixedSizeListArray.from_arrays(inner(2 * size), 2, mask=mask)
        if shape == 10:
            return pa.StructArray.from_arrays([inner(size), other(size)], ["left", "right"], mask=mask)
        if shape == 11:
            codes = pa.array(
                [None if null else rng.randrange(5) for null in nulls], pa.uint8() if large else pa.int32()
            )
            return pa.DictionaryArray.from_arrays(codes, inner(5))
        if shape == 12:
            keys = pa.array([_text(rng) for _ in range(ends[-1])], pa.string())
            return pa.MapArray.from_arrays(ends, keys, inner(len(keys)))
        if shape == 13:
            starts, sizes = (pa.array([rng.randrange(3) for _ in nulls], pa.int32()) for _ in range(2))
            return pa.ListViewArray.from_arrays(starts, sizes, inner(4), mask=mask)
        codes = pa.array([rng.randrange(2) for _ in nulls], pa.int8())
        if shape == 14 and large:
            return pa.UnionArray.from_sparse(codes, [inner(size), other(size)])
        if shape == 14:
            return pa.UnionArray.from_dense(codes, pa.array(range(size), pa.int32()), [inner(size), other(size)])
        run_ends = sorted({size, *(rng.randint(1, size) for _ in range(3))})
        return pa.RunEndEncodedArray.from_arrays(run_ends, pa.array([_text(rng) for _ in run_ends]))

    def sliced(size):
        start = rng.randrange(11)
        return make(start + size + 1).slice(start, size)

    return sliced


def _top_level_nan_as_none(cell):
    return None if isinstance(cell, (float, np.floating)) and cell != cell else cell


def _without_pytz(value):
    """With pandas 2, pyarrow names its zones through pytz."""
    if type(value) is dict:
        return {key: _without_pytz(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(_without_pytz, value))
    zone = getattr(getattr(value, "tzinfo", None), "zone", None)
    return value.astimezone(ZoneInfo(zone)) if zone else value


def arrow_table(seed):
    rng = random.Random(seed)
    makers = {f"c{n}": _maker(rng, 2) for n in range(rng.randint(1, 4))}
    sizes = rng.choices([0, 1, 7, 20], k=rng.randint(1, 3))
    table = pa.Table.from_batches(
        [pa.record_batch({name: make(size) for name, make in makers.items()}) for size in sizes]
    )
    rows = _without_pytz(table.to_pylist())
    return table, [{name: _top_level_nan_as_none(cell) for name, cell in row.items()} for row in rows]


def _series(rng, size):
    whole = rng.choice(["int", "uint"]) + rng.choice(["8", "16", "32", "64"])
    unit = rng.choice(list(PER_SECOND))

    def some(draw, gap=None):
        share = rng.choice([0, 0.3, 1])
        return [gap if rng.random() < share else draw() for _ in range(size)]

    def ticks(kind):
        counts = some(lambda: rng.randrange(2**31 * PER_SECOND[unit]), -(2**63))
        return pd.Series(np.array(counts, "i8").view(f"{kind}8[{unit}]"))

    nullable = rng.choice([whole.title().replace("Ui", "UI"), f"{whole}[pyarrow]"])
    return rng.choice(
        [
            lambda: pd.Series([_whole(rng, whole) for _ in range(size)], dtype=whole),
            lambda: pd.Series(pd.array(some(lambda: _whole(rng, whole)), nullable)),
            lambda: pd.Series(some(lambda: _float(rng)), dtype=rng.choice(["f2", "f4", "f8", "Float32", "Float64"])),
            lambda: pd.Series(some(lambda: rng.random() < 0.5), dtype=rng.choice(["boolean", "bool[pyarrow]", object])),
            lambda: pd.Series(some(lambda: _text(rng)), dtype=rng.choice([None, object, "string", "category"])),
            lambda: pd.Series(some(lambda: Decimal(rng.randrange(10**20)) / 100, Decimal("NaN")), dtype=object),
            lambda: pd.Series(pd.Categorical(some(lambda: rng.randrange(3)))),
            lambda: pd.Series(pd.arrays.SparseArray(some(lambda: _float(rng), np.nan), dtype=float)),
            lambda: ticks("M"),
            lambda: ticks("M").dt.tz_localize("UTC").dt.tz_convert(rng.choice(ZONES[1:])),
            lambda: ticks("m"),
        ]
    )()


def pandas_frame(seed):
    rng = random.Random(seed)
    size = rng.choice([0, 1, 9, 40])
    frame = pd.DataFrame({f"c{n}": _series(rng, size) for n in range(rng.randint(2, 5))}).iloc[
        :: rng.choice([1, 2, -1])
    ]
    cells = {name: [column.iloc[n] for n in range(len(frame))] for name, column in frame.items()}
    rows = [{name: None if pd.isna(cell) else cell for name, cell in zip(cells, row)} for row in zip(*cells.values())]
    return frame.set_index("c0") if rng.random() < 0.3 and frame["c0"].dtype != "f2" else frame, rows
