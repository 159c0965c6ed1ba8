"""Seeded values for the property tests."""

import random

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
