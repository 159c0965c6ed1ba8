"""Work to compare embedding with worker processes."""

from functools import cache

import workloads

quote = workloads.quote


def compute(steps):
    total = 0
    for n in range(steps):
        total += n * n % 7
    return total


@cache
def rows():
    return workloads.dict_rows("flat", 100_000)
