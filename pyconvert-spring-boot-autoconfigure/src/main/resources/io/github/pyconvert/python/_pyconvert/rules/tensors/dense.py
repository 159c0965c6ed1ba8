"""The reader for tensors of every library."""

from functools import partial
from importlib import import_module
from math import prod
from typing import Any

from _pyconvert.readers import Columns
from _pyconvert.runtime.classes import ABSENT


def copies(values: list[Any], library: str) -> Columns:
    """The size in bytes of each dense copy, and a function that makes it. ABSENT where no copy is needed.

    The copy is left for later, so that Java can refuse the size, and none is made of a sibling that it would refuse.
    """
    support = import_module(f"{__package__}.{library}")
    widths = list(map(support.item_size, values))
    return [
        [min(width * prod(map(int, value.shape)), 2**62) if width else ABSENT for value, width in zip(values, widths)],
        [partial(support.dense, value) for value in values],
    ]
