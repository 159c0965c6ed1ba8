"""Checks of the C walker on its own. As a program, it builds the walker with sanitizers and runs them on that."""

import ctypes
import gc
import os
import pickle
import random
import struct
import subprocess
import sys
import tempfile
import tracemalloc
from contextlib import suppress
from typing import Any

from _pyconvert.runtime import walker
from _pyconvert.transfer import tapes
from _pyconvert.transfer.columns import walked

MOST = 1 << 20


class Holder:
    def __init__(self, value: Any) -> None:
        self.value = value


class Raising:
    @property
    def value(self) -> Any:
        raise KeyError("value")


def _call_all(native: Any, values: list[Any], most: int) -> None:
    native.trees(values)
    native.column(values)
    native.cut(values, most + 1, most + 2)
    columns = native.join(values, most) or []
    columns += native.by_key(values, {"name": 0, "other": 1}, Holder, most) or []
    with suppress(KeyError):
        columns += native.by_attribute(values, ("value", "real"), Holder)
    for column in columns:
        native.values(column)
        with suppress(IndexError):
            native.values((*column[:-1], []))


def misread(native: Any) -> list[str]:
    """The columns that are not what they were, once they have been written and read again."""
    word, large = "".join("word"), "x" * (MOST // 3)
    usual = [None, True, False, 0, -(2**63), 2**63, -0.0, 1.5, "", "12345678", "x" * 17, "\xe9", "\ud800", b"", word]
    cases = [[first] * 40 + [second] for first in usual for second in usual]
    cases += [[large + str(n) for n in range(5)], [type("Own", (), {})() for _ in range(99)] * 2]
    cases.append([str(n) for n in range(999)] * 5)

    def again(case: list[Any]) -> list[list[Any]]:
        by_key = native.by_key([{"name": each} for each in case], {"name": 0}, Holder, 1)
        by_attribute = native.by_attribute(list(map(Holder, case)), ("value",), Holder)
        joined = native.join([[each] for each in case], len(case))
        return [list(walked(column)) for column in (*by_key, *by_attribute, joined[1])]

    return [ascii(case)[-80:] for case in cases if ascii(again(case)) != ascii([case] * 3)]


def pickled_tape(in_c: bool, kind: str, values: list[Any]) -> bytes:
    if in_c:
        return pickle.dumps(tapes.of_parts(*getattr(walker.native, kind)(values)[0][:-1]), 4)
    return pickle.dumps(getattr(tapes, "of_" + kind)(values), 4)


def fresh_texts(native: Any) -> list[str]:
    """A getter's strings are freed at once, so each may have the address of the one before."""
    held: list[str] = []

    class Counting:
        def __init__(self, number: int) -> None:
            self.number = number

        @property
        def value(self) -> str:
            held.clear()
            held.extend([f"text {self.number}"] * 9)
            return held[0]

    return list(walked(*native.by_attribute(list(map(Counting, range(4))), ("value",), None)))


def _arrow(native: Any) -> None:
    text = ctypes.create_string_buffer(b"a longer text \xc3\xa9\xff", 17)
    extent = struct.pack("<2q", ctypes.addressof(text), 17)
    for stop in *range(-1, 19), 2**31 - 1:
        for buffers in extent, bytes(8) + extent[8:], b"":
            for valid in b"", b"\0":
                native.arrow_text(struct.pack("<3i", 0, stop, 17), 4, buffers, valid, None)
                native.arrow_text(struct.pack("<2q", stop, 16), 8, buffers, valid, Holder)
                for buffer in -1, 0, 1:
                    native.arrow_text(struct.pack("<i4sii", stop, b"a lo", buffer, 0), 16, buffers, valid, None)


def _build(native: Any, given: Any) -> None:
    """`[{'k': given}, (7, b'b', 'k', list((given,))), 2**40, 0.5, {given: None}]`, damaged in each place."""
    call = b"X\0\0\0\0X\0\0\0\0\x93"
    whole = b"\x80\4](}(X\1\0\0\0k\x94" + call + b"u(J\7\0\0\0B\1\0\0\0bj\0\0\0\0X\1\0\0\0fX\0\0\0\0\x93((" + call
    whole += b"ttRt\x8a\x08" + struct.pack("<q", 2**40) + b"G" + struct.pack(">d", 0.5) + b"}(" + call + b"Nue."
    damaged = [whole[:n] + other + whole[n + 1 :] for n in range(len(whole)) for other in (b"", b"\xff", b"(", b"R")]
    for data in whole, *damaged, *(whole[:n] for n in range(len(whole))):
        with suppress(ValueError, TypeError, IndexError):
            native.build(data, lambda module, _: list if module else given, len)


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
            for most in 0, 12:
                _call_all(native, case, most)
        _arrow(native)
        for given in *scalars, cycle:
            _build(native, given)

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
    return list(walked(*native.by_attribute(objects, ("value",), None)))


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
    native = walker.native = walker.load(sys.argv[1])
    assert misread(native) == []
    assert fresh_texts(native) == [f"text {n}" for n in range(4)]
    assert changed_counts(native) == []
    assert read_while_emptied(native) == [1, "valuevalue"]
    _fuzz(native)
    print("The sanitizers found nothing")


if __name__ == "__main__":
    _main()
