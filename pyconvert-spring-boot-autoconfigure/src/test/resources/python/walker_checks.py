"""Checks of the C walker on its own. As a program, it builds the walker with sanitizers and runs them on that."""

import gc
import os
import random
import subprocess
import sys
import tempfile
import tracemalloc
from contextlib import suppress
from typing import Any

from _pyconvert.runtime import walker

MOST = 1 << 20


class Holder:
    def __init__(self, value: Any) -> None:
        self.value = value


class Raising:
    @property
    def value(self) -> Any:
        raise KeyError("value")


def _call_all(native: Any, values: list[Any], most: int) -> None:
    native.pack(values)
    native.at_once(iter(values))
    native.trees(values, most)
    native.column(values, [], False, most)
    native.column(values, [], True, most)
    native.join(values, [], most)
    native.by_key(values, {"name": [None] * len(values), "other": [None] * len(values)}, 100)
    with suppress(IndexError):
        native.by_key(values, {"name": []}, 100)
    for column in [None] * len(values), []:
        with suppress(KeyError, IndexError):
            native.by_attribute(values, "value", column)


def changed_counts(native: Any) -> list[str]:
    """The objects whose reference counts differ after each function has succeeded, given up and failed on them."""
    scalars = [float("1.5"), int("1" * 12), int("1" * 30), "".join(["t", "\xe9"]), "".join(["a", "\ud800"]), bytes(9)]
    cycle: list[Any] = []
    cycle.append(cycle)
    watched = [*scalars, cycle, Raising(), *([each] for each in scalars), *((each,) for each in scalars)]
    watched += [*({"name": each} for each in scalars), *({each: each} for each in scalars), *map(Holder, scalars)]
    cases = [[first, first, second] for first in watched for second in watched]
    watched += [Holder, Raising, *cases]

    def counts() -> list[int]:
        gc.collect()
        return list(map(sys.getrefcount, watched))

    def run() -> None:
        for case in cases:
            for most in 0, 12, MOST:
                _call_all(native, case, most)

    run()
    before, shared = counts(), list(map(sys.getrefcount, [None, True, False]))
    run()
    changed = [ascii(each) for each, old, new in zip(watched, before, counts()) if old != new]
    # Other code moves the counts of these a little. A fault would move them once for each case.
    drift = zip([None, True, False], shared, map(sys.getrefcount, [None, True, False]))
    return changed + [ascii(each) for each, old, new in drift if abs(old - new) > 100]


def bytes_left_behind(native: Any) -> int:
    """What stays allocated of the results that are begun and then given up."""
    cases: list[list[Any]] = [[1.5] * 999 + [None], [1] * 999 + [2**70], ["a"] * 999 + ["\ud800"], [[1]] * 999 + [1]]
    tracemalloc.start()
    try:
        for case in cases * 50:
            _call_all(native, case, MOST)
        gc.collect()
        own = tracemalloc.take_snapshot().filter_traces([tracemalloc.Filter(True, __file__)])
        return sum(trace.size for trace in own.traces)
    finally:
        tracemalloc.stop()


def read_while_emptied(native: Any) -> list[Any]:
    """A getter drops the last references to its own object and to those after it."""
    objects: list[Any] = []

    class Emptying:
        def __getattr__(self, name: str) -> str:
            objects.clear()
            return name * 2

    objects += [Holder(1), Emptying(), Holder(2)]
    column: list[Any] = [None] * 3
    native.by_attribute(objects, "value", column)
    return column


def _fuzz(native: Any) -> None:
    from drawn_rows import random_rows

    for seed in range(1, 400):
        rows = random_rows(seed)
        parts = [list(row.values()) for row in rows if type(row) is dict]
        wide = [dict.fromkeys(map(str, range(90)))] * 2
        for values in rows, wide, [type("Own", (), {})() for _ in range(70)], *map(list, zip(*parts)):
            _call_all(native, values, random.Random(seed).choice([1, 9, 100, 1030, 5000, MOST]))


def _main() -> None:
    if len(sys.argv) == 1:
        runtime = subprocess.check_output(["cc", "-print-file-name=libasan.so"], text=True).strip()
        # CPython frees little at its end, and its own allocator would hide objects from the sanitizer.
        variables = {"LD_PRELOAD": runtime, "ASAN_OPTIONS": "detect_leaks=0", "PYTHONMALLOC": "malloc"}
        with tempfile.TemporaryDirectory() as folder:
            library = walker.compiled(folder, "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all")
            sys.exit(subprocess.call([sys.executable, "-B", __file__, library], env=os.environ | variables))
    native = walker.load(sys.argv[1])
    assert changed_counts(native) == []
    assert read_while_emptied(native) == [1, "valuevalue", None]
    _fuzz(native)
    print("The sanitizers found nothing")


if __name__ == "__main__":
    _main()
