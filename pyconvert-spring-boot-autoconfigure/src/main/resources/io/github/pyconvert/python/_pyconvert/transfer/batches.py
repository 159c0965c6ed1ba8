"""Reading ahead: one request takes many sibling values apart, and keeps the parts as columns."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sized
from functools import lru_cache, partial, reduce
from itertools import accumulate, chain, compress, islice
from operator import iadd, methodcaller
from pickle import loads
from typing import Any, NoReturn

from _pyconvert.model.names import load, loaded
from _pyconvert.model.own_classes import Deferred, Paged, Rows
from _pyconvert.runtime import walker
from _pyconvert.runtime.classes import SCALARS, key_of, summary
from _pyconvert.runtime.failures import Refused
from _pyconvert.runtime.handles import at, table
from _pyconvert.transfer import tapes
from _pyconvert.transfer.columns import FEW, Encoded, OneRow, Ready, mark_each, walked
from _pyconvert.transfer.overlap import Chunk, Pages, Step
from _pyconvert.transfer.tapes import MOST_BYTES, Tape

# More would save crossings, which are dear between processes, but overflow the processor's cache and a column's text.
OBJECTS_PER_CHUNK = 4096
SCALARS_PER_CHUNK = 8192

_SEQUENCES = (list, tuple)
_BUILT_IN = (list, tuple, set, frozenset, dict)
_READER_CONTRACT = "must return a list of lists, each with one entry for each value"


Page = list[Any]


def _select(source: int, column: int, start: int, stop: int, mask: bytes | None) -> Any:
    if column < 0:
        return [at(source)]
    values = table[source][column]
    if type(values) is Ready:
        values = values.values()
    if start or stop < len(values):
        values = values[start:stop]
    return values if mask is None else list(compress(values, mask))


def _step(key: int, where: tuple[Any, ...], work: Any, is_harmless: Any, *arguments: Any) -> Any:
    """Keeps the columns that the work makes of some values, and returns its reply."""
    source, column, start, stop, mask = where
    chunk = table[source] if column >= 0 else None
    if type(chunk) is Chunk and chunk.pages and not start and mask is None:
        step = Step(work, is_harmless, column, stop if stop < len(chunk[column]) else None, arguments, [])
        found = chunk.pages.take(chunk, step)
    else:
        if type(chunk) is Chunk and chunk.pages and work is _read:  # it cannot be foreseen, so nothing after it can
            chunk.taken.append(Step(work, lambda *_: False, column, 0, (), []))
        found = work(_select(*where), *arguments)
    table[key] = found
    return found.reply if found is not None else None


def read(key: int, where: tuple[Any, ...], reader: str, arguments: list[Any]) -> Any:
    return _step(key, where, _read, _is_harmless_to_read, loaded.get(reader) or load(reader), reader, arguments)


def _is_harmless_to_read(values: Any, function: Any, _: str, arguments: list[Any]) -> bool:
    return hasattr(function, "is_harmless") and bool(function.is_harmless(values, *arguments))


def _read(values: Any, function: Any, reader: str, arguments: list[Any]) -> Chunk:
    size = len(values)
    columns = [column.values() if type(column) is Deferred else column for column in function(values, *arguments)]
    for column in columns:
        if type(column) not in (list, Ready) or len(column) != size:
            raise TypeError(f"{reader} {_READER_CONTRACT}")
    return Chunk(columns)


def read_one(key: int, source: int, reader: str, arguments: list[Any]) -> Encoded:
    """`read` for a value that has no siblings, where the cost is all in calls. The parts come as a single column."""
    columns = (loaded.get(reader) or load(reader))([at(source)], *arguments)
    try:
        parts = [part for (part,) in columns]
    except (TypeError, ValueError):
        raise TypeError(f"{reader} {_READER_CONTRACT}") from None
    table[key] = columns
    return mark_each(parts)


def _for_one(reader: Any, cls: int, arguments: list[Any]) -> Callable[[Any], OneRow]:
    """A reader may have a quicker way with a single dict, which is the usual result of a small call."""
    if cls == key_of(dict) and hasattr(reader, "for_one_dict"):
        quick: Callable[[Any], OneRow] = reader.for_one_dict(*arguments)
        return quick
    return lambda value: OneRow([part for (part,) in reader([value], *arguments)])


@lru_cache(4096)
def _orders(pickled: bytes) -> tuple[Any, int, Callable[[Any], OneRow]]:
    """A method sends the same ones with every call. Both functions are our own, and leave their arguments alone."""
    function, (leading, expected, reader, arguments) = loads(pickled)
    return partial(load(function), *leading), expected, _for_one(load(reader), expected, arguments)


def call_and_read(pickled: bytes, key: int, *given: Any) -> tuple[int, Any, Encoded | bool]:
    """The summary of a function's result, and its parts if it is of the expected class. Else whether reading failed.

    The parts are kept under the key, and the result under the next.
    """
    function, expected, read = _orders(pickled)
    table[key + 1] = value = function(*given)
    cls, scalar = summary(value)
    if cls != expected:
        return cls, scalar, False
    try:
        table[key] = parts = read(value)
        return cls, scalar, mark_each(parts)
    except Exception as error:  # it is the conversion's failure, not the function's
        table[key] = error
        return cls, scalar, True


def raise_kept(key: int) -> NoReturn:
    raise table.pop(key)


def claim(first_key: int, where: tuple[Any, ...]) -> None:
    """Gives each value an entry of its own."""
    table.update(enumerate(_select(*where), first_key))


def long_scalars(where: tuple[Any, ...]) -> list[Any] | int:
    """As many values that were held back as fit into a reply, or the size in bytes of the first if it does not."""
    values = _select(*where)
    sizes = [value.bit_length() // 8 if type(value) is int else len(value) for value in values]
    fitting = bisect_right(list(accumulate(sizes)), MOST_BYTES)
    return values[:fitting] if fitting else sizes[0] * (1 if type(values[0]) is not str or values[0].isascii() else 3)


def trees(where: tuple[Any, ...]) -> Tape | int:
    """As many values as fit into a reply, with all that is in them. Or how many will not do."""
    values = list(_select(*where))
    if not walker.native:
        return tapes.of_trees(values)
    found = walker.native.trees(values)
    if found is None:
        return len(values)
    return tapes.of_parts(*found[0][:-1]) if found[0][0] else 1


def contents(key: int, where: tuple[Any, ...], entries: bool) -> Any:
    """The sizes and the joined contents of as many containers as make a chunk. None if the first is too large."""
    return _step(key, where, _contents, _is_harmless_to_open, entries)


def _is_harmless_to_open(containers: Any, entries: bool) -> bool:
    return not entries and type(containers) is list and set(map(type, containers)).issubset(_SEQUENCES)


def _sized(sizes: list[int] | bytes, columns: list[Any]) -> Chunk:
    chunk = Chunk(columns)
    chunk.reply = sizes, chunk.reply
    return chunk


def _contents(containers: Any, entries: bool) -> Chunk | None:
    if type(containers) is list and not entries:
        if len(containers) == 1 and type(containers[0]) in _SEQUENCES and len(containers[0]) <= FEW:
            few = list(containers[0])
            return _sized([len(few)], [few])
        if walker.native and (joined := walker.native.join(containers, SCALARS_PER_CHUNK)):
            return _sized(bytes(joined[0][2][::8]), [walked(joined[1])])
    if isinstance(containers, Rows):
        width = len(containers.names)
        containers = containers[: max(1, SCALARS_PER_CHUNK // max(1, width))]
        sizes = [width] * len(containers)
        columns = [containers.names * len(containers), list(chain.from_iterable(zip(*containers.columns)))]
        columns = columns if entries else columns[:1]
    else:
        if isinstance(containers[0], Paged) and containers[0].by_column:
            return None
        sizes = list(map(len, containers))
        if sum(sizes) > SCALARS_PER_CHUNK:
            fitting = bisect_right(list(accumulate(sizes)), SCALARS_PER_CHUNK)
            if not fitting:
                return None
            containers, sizes = containers[:fitting], sizes[:fitting]
        columns = _join(containers, sizes, entries)
    return _sized(bytes(sizes) if max(sizes) < 256 else sizes, columns)


def _join(containers: list[Any], sizes: list[int], entries: bool) -> list[list[Any]]:
    if type(containers[0]) in _BUILT_IN:
        columns: list[list[Any]] = [reduce(iadd, containers, [])]
        if entries:
            columns.append(list(chain.from_iterable(map(dict.values, containers))))
        changed = list(map(len, containers)) != sizes or len(columns[0]) != len(columns[-1])
    else:
        sources = map(methodcaller("items"), containers) if entries else containers
        copies = [list(islice(source, size + 1)) for source, size in zip(sources, sizes)]
        columns = _split(list(chain.from_iterable(copies)), entries)
        changed = list(map(len, copies)) != sizes
    if changed:
        raise Refused("its size changed while it was being read")
    return columns


def _split(items: list[Any], entries: bool) -> list[list[Any]]:
    return [[key for key, _ in items], [value for _, value in items]] if entries else [items]


def open_pages(cursor: int, value: Any, entries: bool) -> tuple[int, int]:
    """Starts on a large or unsized iterable. Returns its size or -1, and the values exempt from the limit."""
    if isinstance(value, Paged):
        pages = ([chunk] for chunk in value.chunks())
        table[cursor] = Pages(pages) if value.is_harmless else map(Chunk, pages)
        return len(value), min(value.cells(), 2**62)
    try:
        size = len(value) if isinstance(value, Sized) and not isinstance(value, Iterator) else -1
    except OverflowError:
        size = 2**62
    except TypeError:
        size = -1
    is_sequence = type(value) is list or type(value) is tuple
    table[cursor] = Pages(_slices(value)) if is_sequence else map(Chunk, _runs(value, entries, size))
    return size, 0


def _slices(sequence: Any) -> Iterator[Page]:
    # All of it is copied at one moment, so that a list which changes meanwhile gives one consistent result.
    if walker.native:
        values = sequence if type(sequence) is list else list(sequence)
        parts = walker.native.cut(values, OBJECTS_PER_CHUNK, SCALARS_PER_CHUNK)[::-1]
        while parts:
            yield [parts.pop() if type(parts[-1]) is list else walked(parts.pop())]
        return
    values, start = list(sequence), 0
    while start < len(values):
        stop = start + _chunk_size(values[start])
        yield [values[start:stop]]
        start = stop


def _runs(value: Any, entries: bool, size: int) -> Iterator[Page]:
    iterator = iter(value.items() if entries else value)
    try:
        if entries and type(value) is dict:
            # Keeping no pair lets the iterator use one tuple for all, which spares the cycle collector.
            halves = chain.from_iterable(iterator)
            while run := list(islice(halves, 2 * OBJECTS_PER_CHUNK)):
                yield [run[::2], run[1::2]]
        for first in iterator:
            yield _split([first, *islice(iterator, _chunk_size(first) - 1)], entries)
    except RuntimeError:
        if size < 0 or len(value) == size:
            raise
    if size >= 0 and len(value) != size:
        raise Refused("its size changed while it was being read")


def _chunk_size(sample: Any) -> int:
    cls = type(sample)
    small = type(cls) is type and cls in SCALARS and (cls not in (str, bytes) or len(sample) < 1024)
    return SCALARS_PER_CHUNK if small else OBJECTS_PER_CHUNK


def next_page(key: int, cursor: int) -> Any:
    table[key] = page = next(at(cursor), None)
    return page.reply if page is not None else None
