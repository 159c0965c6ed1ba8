"""Reads a range of an Arrow array, in each of Arrow's layouts."""

import struct
from bisect import bisect_right
from collections.abc import Callable
from functools import cache
from itertools import chain, compress, pairwise, repeat
from typing import Any

from _pyconvert.rules.arrow import scalars
from _pyconvert.rules.arrow.structs import INVALID, Array
from _pyconvert.rules.tables.gaps import GAP, Unreadable, mark_gaps
from _pyconvert.runtime import walker
from _pyconvert.runtime.failures import Refused
from _pyconvert.transfer.columns import numbers, walked

# Arrow's formats for numbers, as `struct` spells them.
_NUMBERS = dict(zip("cCsSiIlLefg", "bBhHiIqQefd"))
_BOUNDS = {"u": "i", "z": "i", "U": "q", "Z": "q", "+l": "i", "+L": "q", "+m": "i", "+vl": "i", "+vL": "q"}
_TEXTS = ("u", "U", "vu")
_WIDE_INTEGERS = {"_pli128": True, "_plu128": False}  # polars' own, and whether each has a sign
_BITS = [bytes(byte >> bit & 1 for byte in range(256)) for bit in range(8)]
_NOT = bytes([1]) + bytes(255)
_VIEW = 16
_LONGEST_INLINE = 12


def cells(array: Array, start: int, stop: int) -> Any:
    """A range of a column. As in pandas, NaN is a gap and a narrow float stays narrow."""
    code, size = array.field.format, stop - start
    if array.field.dictionary:
        return _looked_up(array, start, stop, gaps(array, start, stop), cells)
    if b"ARROW:extension:name" in array.field.metadata or code.startswith(("+u", "+r")):
        return mark_gaps(values(array, start, stop))
    if code in _TEXTS:
        return texts(array, start, stop, None)
    if code in ("b", "c", "s", "i", "l", "g") and 0 not in _validity(array, start, stop):
        raw = _flags(array, 1, start, stop) if code == "b" else _raw(array, 1, _NUMBERS[code], start, stop)
        # Only NaN, the infinities and the very largest floats start with one of these bytes.
        if code != "g" or not (0x7F in (first := raw[7::8]) or 0xFF in first):
            cls = {"b": bool, "g": float}.get(code, int)
            return numbers(cls, size, raw, lambda: values(array, start, stop))
    found = values(array, start, stop)
    if code == "g":
        return [cell if cell == cell else GAP for cell in found]
    if code in ("e", "f"):
        narrow = _narrow_float(code)
        return [None if cell is None else narrow(cell) if cell == cell else GAP for cell in found]
    return found


def texts(array: Array, start: int, stop: int, gap: Any) -> Any:
    """A range of a column of strings, with `gap` for each null."""
    if walker.native and start < stop and array.field.format in _TEXTS:
        layout = _BOUNDS.get(array.field.format)
        width = struct.calcsize(layout) if layout else _VIEW
        buffers = list(chain.from_iterable(zip(array.buffers[2:], _sizes(array))))
        extents = struct.pack(f"<{len(buffers)}q", *buffers)
        slots = array.slots(1, width, start, stop + bool(layout))
        if found := walker.native.arrow_text(slots, width, extents, _validity(array, start, stop), gap):
            return walked(*found)
    return [gap if text is None else text for text in values(array, start, stop)]


@cache
def _narrow_float(code: str) -> Any:
    try:
        import numpy
    except ImportError:
        return float
    return numpy.dtype(code).type


def values(array: Array, start: int, stop: int) -> list[Any]:
    """A range of an array as plain values."""
    if not 0 <= start <= stop <= array.length:
        raise Refused(INVALID)
    if start == stop:
        return []
    missing = gaps(array, start, stop)
    if array.field.dictionary:
        return _looked_up(array, start, stop, missing, values)
    stored, make = _stored(array, start, stop, missing)
    found = with_gaps(stored, missing)
    for step in (make, scalars.extension(array.field.metadata)):
        if step:
            found = [None if item is None else step(item) for item in found]
    return found


def gaps(array: Array, start: int, stop: int) -> list[int]:
    """Where the nulls are, counted from the start."""
    valid = _validity(array, start, stop)
    return list(compress(range(len(valid)), valid.translate(_NOT))) if 0 in valid else []


def _validity(array: Array, start: int, stop: int) -> bytes:
    """A byte for each value, or nothing if there can be no nulls."""
    whole = not array.may_have_nulls or array.field.format.startswith(("n", "+u", "+r"))
    return b"" if whole else _flags(array, 0, start, stop)


def with_gaps(found: list[Any], missing: list[int]) -> list[Any]:
    for position in missing:
        found[position] = None
    return found


def _flags(array: Array, buffer: int, start: int, stop: int) -> bytes:
    """A byte for each bit."""
    first, end = array.offset + start, array.offset + stop
    raw = array.read(buffer, first // 8, (end + 7) // 8)
    spread = bytearray(8 * len(raw))
    for bit, table in enumerate(_BITS):
        spread[bit::8] = raw.translate(table)
    return bytes(spread[first % 8 : first % 8 + stop - start])


def _raw(array: Array, buffer: int, layout: str, start: int, stop: int) -> bytes:
    return array.slots(buffer, struct.calcsize("<" + layout), start, stop)


def _items(array: Array, buffer: int, layout: str, start: int, stop: int) -> list[Any]:
    """Items of a fixed width. One that has several parts is a tuple."""
    raw = _raw(array, buffer, layout, start, stop)
    if len(layout) == 1:
        return list(struct.unpack(f"<{stop - start}{layout}", raw))
    if not raw:
        return [b""] * (stop - start)
    items = struct.iter_unpack("<" + layout, raw)
    return [item for (item,) in items] if layout.endswith("s") else list(items)


def _stored(array: Array, start: int, stop: int, missing: list[int]) -> tuple[list[Any], scalars.Maker | None]:
    """What is stored, even under a null, and what makes a value of it."""
    code = array.field.format
    if code in _NUMBERS:
        return _items(array, 1, _NUMBERS[code], start, stop), None
    if code in (*_TEXTS, "z", "Z", "vz"):
        pieces = _pieces(array, start, stop, missing)
        return _decode(pieces) if code in _TEXTS else pieces, None
    if code == "b":
        return list(map(bool, _flags(array, 1, start, stop))), None
    if code == "n":
        return [None] * (stop - start), None
    if code.startswith(("t", "d:")):
        layout, make = scalars.temporal(code) if code[0] == "t" else scalars.decimal(code)
        return _items(array, 1, layout, start, stop), make
    if code.startswith("w:"):
        return _items(array, 1, code[2:] + "s", start, stop), None
    if code in _WIDE_INTEGERS:
        signed = _WIDE_INTEGERS[code]
        return _items(array, 1, "16s", start, stop), lambda raw: int.from_bytes(raw, "little", signed=signed)
    read = _NESTED.get(code.partition(":")[0])
    if read is None:
        return [Unreadable(f"the Arrow type '{code}' is not known")] * (stop - start), None
    return read(array, start, stop), None


def _bounds(array: Array, start: int, stop: int) -> list[int]:
    """Where each string or list begins, and where the last ends. Producers check only the array's first and last."""
    bounds = _items(array, 1, _BOUNDS[array.field.format], start, stop + 1)
    if bounds != sorted(bounds):
        raise Refused(INVALID)
    return bounds


def _sizes(array: Array) -> list[int]:
    """The size of each buffer that has the bytes of strings."""
    if array.field.format in _BOUNDS:
        return _bounds(array, array.length, array.length)
    count = len(array.buffers) - 3
    return list(struct.unpack(f"<{count}q", array.read(2 + count, 0, 8 * count)))


def _pieces(array: Array, start: int, stop: int, missing: list[int]) -> list[bytes]:
    """The bytes of each string."""
    sizes = _sizes(array)

    def read(buffer: int, begin: int, end: int) -> bytes:
        if buffer >= len(sizes) or not 0 <= begin <= end <= sizes[buffer]:
            raise Refused(INVALID)
        return array.read(2 + buffer, begin, end)

    if array.field.format in _BOUNDS:
        bounds = _bounds(array, start, stop)
        first, text = bounds[0], read(0, bounds[0], bounds[-1])
        return [text[begin - first : end - first] for begin, end in pairwise(bounds)]

    def piece(length: int, rest: bytes) -> bytes:
        if 0 <= length <= _LONGEST_INLINE:
            return rest[:length]
        buffer, begin = struct.unpack_from("<II", rest, 4)
        return read(buffer, begin, begin + length)

    # A view under a null may point anywhere.
    views = with_gaps(list(struct.iter_unpack("<i12s", array.slots(1, _VIEW, start, stop))), missing)
    return [piece(*view) if view else b"" for view in views]


def _decode(pieces: list[bytes]) -> list[Any]:
    try:
        return list(map(bytes.decode, pieces))
    except UnicodeDecodeError:
        return list(map(_decoded, pieces))


def _decoded(raw: bytes) -> Any:
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return Unreadable("its text is not valid UTF-8")


def _looked_up(array: Array, start: int, stop: int, missing: list[int], read: Callable[..., Any]) -> list[Any]:
    codes = with_gaps(_items(array, 1, _NUMBERS[array.field.format], start, stop), missing)
    dictionary = array.dictionary
    used = set(codes) - {None}
    if used and not 0 <= min(used) <= max(used) < dictionary.length:
        raise Refused(INVALID)
    # Each of many small batches may bring the same large dictionary.
    if dictionary.decoded is None and dictionary.length <= 16 * array.length:
        dictionary.decoded = list(read(dictionary, 0, dictionary.length))
    whole = dictionary.decoded
    labels = {code: whole[code] if whole else read(dictionary, code, code + 1)[0] for code in used}
    return list(map(labels.get, codes))


def _lists(array: Array, start: int, stop: int) -> list[Any]:
    bounds = _bounds(array, start, stop)
    child, first = array.children[0], bounds[0]
    is_map = array.field.format == "+m"
    flat = list(zip(*_fields(child, first, bounds[-1]))) if is_map else values(child, first, bounds[-1])
    lists = [flat[begin - first : end - first] for begin, end in pairwise(bounds)]
    return list(map(scalars.Pairs, lists)) if is_map else lists


def _list_views(array: Array, start: int, stop: int) -> list[Any]:
    starts, sizes = (_items(array, buffer, _BOUNDS[array.field.format], start, stop) for buffer in (1, 2))
    return [values(array.children[0], begin, begin + size) if size else [] for begin, size in zip(starts, sizes)]


def _fixed_lists(array: Array, start: int, stop: int) -> list[Any]:
    width = int(array.field.format[3:])
    flat = values(array.children[0], (array.offset + start) * width, (array.offset + stop) * width)
    return [flat[row * width : (row + 1) * width] for row in range(stop - start)]


def _fields(array: Array, start: int, stop: int) -> list[list[Any]]:
    return [values(child, array.offset + start, array.offset + stop) for child in array.children]


def _structs(array: Array, start: int, stop: int) -> list[Any]:
    names = [field.name for field in array.field.children]
    if len(set(names)) < len(names):
        return [Unreadable("two of its fields have the same name")] * (stop - start)
    rows = zip(*_fields(array, start, stop)) if names else repeat((), stop - start)
    return [dict(zip(names, row)) for row in rows]


def _unions(array: Array, start: int, stop: int) -> list[Any]:
    kind, _, codes = array.field.format.partition(":")
    children = dict(zip(map(int, codes.split(",")), array.children))
    places = _items(array, 1, "i", start, stop) if kind == "+ud" else range(array.offset + start, array.offset + stop)
    return [values(children[code], at, at + 1)[0] for code, at in zip(_items(array, 0, "b", start, stop), places)]


def _runs(array: Array, start: int, stop: int) -> list[Any]:
    run_ends, items = array.children
    ends = run_ends.decoded = run_ends.decoded or values(run_ends, 0, run_ends.length)
    runs = [bisect_right(ends, position) for position in range(array.offset + start, array.offset + stop)]
    found = values(items, runs[0], runs[-1] + 1)
    return [found[run - runs[0]] for run in runs]


_NESTED: dict[str, Callable[[Array, int, int], list[Any]]] = {
    **dict.fromkeys(("+l", "+L", "+m"), _lists),
    **dict.fromkeys(("+vl", "+vL"), _list_views),
    **dict.fromkeys(("+ud", "+us"), _unions),
    "+w": _fixed_lists,
    "+s": _structs,
    "+r": _runs,
}
