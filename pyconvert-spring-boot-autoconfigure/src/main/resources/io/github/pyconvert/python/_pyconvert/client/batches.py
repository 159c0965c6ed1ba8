"""The function of a `@PyBatch` method: whether it can take a batch, and which of its results is whose."""

from collections.abc import Mapping, Sequence, Set
from typing import Any

from _pyconvert.client import binding, members
from _pyconvert.client.hints.model import read
from _pyconvert.model.names import find, plain


def unfit_hint(owner: Any, request: list[Any]) -> str | None:
    """Describes a hint that cannot stand for a sequence. A list of one `False` would pass for true."""
    for hint in binding.argument_hints(members.member(owner, request[0]), request):
        if _is_unfit(hint):
            return plain(hint.__name__ if type(hint) is type else str(hint))
    return None


def _is_unfit(hint: Any) -> bool:
    asked = read(hint)
    if asked.form == "union":
        return all(map(_is_unfit, asked.parts))
    return asked.form in ("data", "literal", "enum", "fields", "map") or (
        asked.form == "items" and issubclass(asked.cls, Set)
    )


def results(returned: Any, count: int) -> Any:
    """A list, an array or a table of `count` results; or why there is none; or None if their order is in doubt."""
    rows = _whole(returned)
    if rows is None:
        return f"it must be a list, an array or a frame with one result for each item, and not {_described(returned)}"
    size = rows.shape[0] if hasattr(rows, "shape") else len(rows)
    if size != count:
        return f"it has {size} result(s) for a batch of {count}"
    return rows if count == 1 or _is_in_order(rows) else None


def part(rows: Any, start: int, stop: int) -> Any:
    return rows.iloc[start:stop] if _is_a(rows, "pandas:DataFrame", "pandas:Series") else rows[start:stop]


def may_be_used_up(rows: Any) -> bool:
    """Whether it has cells that reading may have changed, as it does an iterator."""
    if _is_a(rows, "pandas:DataFrame", "polars:DataFrame"):
        return any(map(may_be_used_up, rows if _is_a(rows, "polars:DataFrame") else dict(rows.items()).values()))
    if str(getattr(rows, "dtype", "")).lower() != "object":
        return False
    return any(type(cell) not in (str, bytes, bool, int, float, type(None)) for cell in getattr(rows, "flat", rows))


def _whole(returned: Any) -> Any:
    """A tuple or a dict may hold columns, and a generator may yield one object that it keeps changing."""
    if isinstance(returned, (str, bytes, bytearray, tuple, Mapping)):
        return None
    if _is_a(returned, "polars:LazyFrame"):
        return returned.collect()
    if _is_a(returned, "pyarrow:RecordBatchReader"):
        return returned.read_all()
    if hasattr(returned, "shape"):
        return returned if len(returned.shape) else None
    if hasattr(returned, "__arrow_c_array__") or _is_a(returned, "pyarrow:ChunkedArray"):
        return returned
    return list(returned) if isinstance(returned, Sequence) else None


def _is_in_order(rows: Any) -> bool:
    """The items went in under 0, 1, 2 and so on."""
    if not _is_a(rows, "pandas:DataFrame", "pandas:Series"):
        return True
    index = rows.index
    if index.nlevels > 1 or index.name is not None or index.dtype.kind not in "iu":
        return False
    return bool(index.tolist() == list(range(len(index))))


def _is_a(value: Any, *names: str) -> bool:
    return any(isinstance(cls := find(name), type) and isinstance(value, cls) for name in names)


def _described(value: Any) -> str:
    return "None" if value is None else "a single value" if hasattr(value, "shape") else f"a {type(value).__name__}"
