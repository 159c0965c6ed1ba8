"""Seeded values for the property tests."""

import random
from collections import namedtuple
from datetime import datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from uuid import UUID

import numpy as np

DTYPES = ["?", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8", "c8", "c16", "U2"]


def random_array(seed):
    """An array of any dtype, rank, order, strides, alignment and byte order, and a memoryview of it."""
    rng = random.Random(seed)
    dtype = np.dtype(rng.choice("<>") + rng.choice(DTYPES))
    shape = [rng.choice([0, 1, 2, 3, 4, 5, 5]) for _ in range(rng.randrange(4))]
    size = int(np.prod(shape))
    if dtype.kind == "U":
        raw = np.array([rng.choice(["", "a", "\xe9\U0001f680"]) for _ in range(size)], dtype).tobytes()
    else:
        raw = bytes(rng.randrange(2 if dtype.kind == "b" else 256) for _ in range(size * dtype.itemsize))
    offset = rng.randrange(2)
    array = np.ndarray(shape, dtype, bytearray(bytes(offset) + raw), offset, order=rng.choice("CF"))
    if shape:
        array = array[tuple(slice(None, None, rng.choice([1, 1, 2, -1, -2])) for _ in shape)]
        array = array.transpose(rng.sample(range(len(shape)), len(shape)))
    if rng.random() < 0.2:
        array = np.broadcast_to(array, (2, *array.shape))
    return array, memoryview(array)


Pair = namedtuple("Pair", "left right")


def random_value(seed):
    rng = random.Random(seed)

    def text():
        return "".join(chr(rng.choice([0, 97, 0xE9, 0xD800, 0x1F680])) for _ in range(rng.randrange(4)))

    def moment():
        return datetime.min + timedelta(microseconds=rng.randrange(10**12, 3 * 10**17))

    def draw(depth):
        def items():
            return [draw(depth - 1) for _ in range(rng.randrange(rng.choice([4, 4, 30])))]

        leaves = [
            lambda: rng.choice([None, True, False, -0.0, float("inf")]),
            lambda: rng.getrandbits(rng.randrange(1, 130)) * rng.choice([1, -1]),
            lambda: rng.uniform(-1, 1) * 10 ** rng.randrange(-300, 300),
            lambda: Decimal(rng.randrange(10**9)).scaleb(rng.randrange(-20, 20)),
            lambda: Fraction(rng.randrange(99), rng.randrange(1, 99)),
            lambda: complex(rng.random(), rng.random()),
            text,
            lambda: rng.randbytes(rng.randrange(4)),
            moment,
            lambda: moment().date(),
            lambda: moment().time(),
            lambda: moment().replace(tzinfo=timezone(timedelta(minutes=rng.randrange(-900, 900)))),
            lambda: moment() - moment(),
            lambda: UUID(int=rng.getrandbits(128)),
            lambda: range(rng.randrange(9), rng.randrange(9), rng.choice([1, -2])),
        ]
        containers = [
            items,
            lambda: tuple(items()),
            lambda: Pair(draw(depth - 1), draw(depth - 1)),
            lambda: {(text(), n) if n % 2 else text(): item for n, item in enumerate(items())},
            lambda: {text() for _ in range(3)},
        ]
        return rng.choice(leaves + containers * 3 * (depth > 0))()

    return draw(3)


def same(a, b):
    """Equal, in the same order and of the same classes. Named tuples need only have the same names."""
    if getattr(a, "_fields", type(a)) != getattr(b, "_fields", type(b)):
        return False
    if isinstance(a, dict):
        return same(list(a.items()), list(b.items()))
    if isinstance(a, (list, tuple)):
        return len(a) == len(b) and all(map(same, a, b))
    return a == b and (isinstance(a, (set, datetime)) or repr(a) == repr(b))


class Text(str):
    pass


def random_bulk(seed):
    """A list, array, column or frame that is mostly of one kind, and long enough to go in bulk."""
    import pandas as pd

    rng = random.Random(seed)
    odd = [None, True, 2**53 + 1, 2**70, -1.5, float("nan"), float("inf"), "7", "a", Text("b"), np.float64(2)]
    odd += [np.int8(3), Decimal(1), b"x", (), {}, {1}, [[[[[[[1]]]]]]], {float("nan"): 1, float("nan"): 2}]
    rate = rng.choice([0, 0, 0.01, 0.1])

    def mostly(usual):
        return rng.choice(odd) if rng.random() < rate else usual

    def tree(depth):
        kind = rng.randrange(5 if depth else 2)
        parts = [tree(depth - 1) for _ in range(rng.randrange(3))] if kind > 1 else []
        return mostly([rng.random(), rng.choice("ab"), parts, tuple(parts), dict(zip("xy", parts))][kind])

    def row(n):
        return {"id": mostly(n), "name": mostly("a"), "score": mostly(n / 2), "any": tree(2)}

    def array(shape):
        values = np.array([rng.choice([0, 1, 1, 100]) for _ in range(np.prod(shape))]).reshape(shape)
        values = values.astype(rng.choice(["?", "i1", ">i4", "i8", "u8", "f2", "f4", "f8", "f8", "c16"]))
        if values.dtype.kind == "f" and rate:
            values.flat[rng.randrange(values.size)] = rng.choice([0.5, np.nan, np.inf])
        return values[:: rng.choice([1, -2])]

    size = rng.choice([3, 40, 40])
    makers = [
        lambda: [mostly(rng.randrange(2)) for _ in range(size)],
        lambda: [mostly(float(n)) for n in range(size)],
        lambda: [mostly(str(n)) for n in range(size)],
        lambda: [[mostly("1")] * rng.randrange(3) for _ in range(size)],
        lambda: [row(n) for n in range(size)],
        lambda: [tree(4) for _ in range(size)],
        lambda: array((size,)),
        lambda: array((size, 2)),
        lambda: pd.Series(array((size,)).astype(complex).real.astype(rng.choice(["f8", "f4"]))),
        lambda: pd.Series(range(size), dtype=rng.choice(["i8", "u1", "Int64"])),
        lambda: pd.DataFrame([row(n) for n in range(size)], dtype=object if rate else None).assign(
            rank=array((2 * size,))[0].real
        ),
    ]
    return rng.choice(makers)()
