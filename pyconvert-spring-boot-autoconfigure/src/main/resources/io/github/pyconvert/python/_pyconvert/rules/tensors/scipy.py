"""SciPy's sparse matrices and arrays."""

from typing import Any


def item_size(matrix: Any) -> int:
    return int(matrix.dtype.itemsize)


def dense(matrix: Any) -> Any:
    array = matrix.toarray()
    array.flags.writeable = False  # a write through a view of the copy would be lost
    return array
