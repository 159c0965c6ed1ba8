"""The types of columns, which Java works out from declared types and each library has a dtype for.

A type is one of the names in `_CLASSES`, `["list", type]`, `["struct", names, types]`, or empty if it is not known. A
name that ends in `?` is that of a column that may have nulls where the plain name cannot.
"""

from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from itertools import chain
from typing import Any
from uuid import UUID

from _pyconvert.runtime.failures import Refused

_CLASSES: dict[str, type] = {
    **dict.fromkeys(("int8", "int16", "int32", "int64", "int64?", "big"), int),
    **dict.fromkeys(("bool", "bool?"), bool),
    **dict.fromkeys(("float32", "float64"), float),
    **dict.fromkeys(("datetime", "instant", "zoned"), datetime),
    **dict.fromkeys(("date", "midnight"), date),
    "complex": complex,
    "text": str,
    "bytes": bytes,
    "time": time,
    "duration": timedelta,
    "decimal": Decimal,
    "uuid": UUID,
}
# Values of several classes, or of one that has no type.
OTHER = "other"
DECIMAL_DIGITS = 38
_EXACT_IN_A_FLOAT = 2**53


def settle(declared: Any, values: list[Any]) -> str:
    """The declared type, unless there is none or an application's rule has sent something else."""
    present = [value for value in values if value is not None]
    classes = set(map(type, present))
    fits = isinstance(declared, str) and declared in _CLASSES and classes <= {_CLASSES[declared]}
    if fits and classes == {datetime}:
        fits = all((value.tzinfo is None) == (declared == "datetime") for value in present)
    return declared if fits else _infer(present, len(present) < len(values))


def settle_parts(declared: Any, values: list[Any]) -> Any:
    """As `settle`, and for what is inside the values too. A decimal or a big int becomes `["decimal", scale]`,
    and an aware time `["zoned", zone]`.

    Left to itself, a library may go by the first value and cut the others to fit.
    """
    present = [value for value in values if value is not None]
    classes = set(map(type, present))
    form = declared[0] if isinstance(declared, list) else ""
    if classes <= {list, set} and (present or form == "list"):
        return ["list", settle_parts(declared[1] if form == "list" else "", list(chain.from_iterable(present)))]
    if classes == {dict} or (form == "struct" and not present):
        known = dict(zip(*declared[1:])) if form == "struct" else {}
        names = list(dict.fromkeys(chain(known, *present)))
        if not all(type(name) is str for name in names):
            return OTHER
        return [
            "struct",
            names,
            [settle_parts(known.get(name, ""), [row.get(name) for row in present]) for name in names],
        ]
    kind = settle(declared, values)
    if kind in ("instant", "zoned"):
        return ["zoned", in_utc(present)[1]]
    if kind == "time" and any(value.tzinfo is not None for value in present):
        raise Refused("a column of times cannot hold their offsets")
    if kind not in ("decimal", "big"):
        return kind
    numbers = list(map(Decimal, present))
    scale = max([0, *(-int(number.as_tuple().exponent) for number in numbers)])
    if scale + max([0, *(number.adjusted() + 1 for number in numbers if number)]) > DECIMAL_DIGITS:
        raise Refused(f"it needs more than {DECIMAL_DIGITS} digits")
    return ["decimal", scale]


def regular(kind: Any, value: Any) -> Any:
    """A value of a settled type with lists for its sets, its times in UTC, and every field of its structs in order."""
    if value is None or isinstance(kind, str) or kind[0] == "decimal":
        return value
    if kind[0] == "zoned":
        return value.astimezone(timezone.utc)
    if kind[0] == "list":
        return list(value) if isinstance(kind[1], str) else [regular(kind[1], item) for item in value]
    return {name: regular(part, value.get(name)) for name, part in zip(*kind[1:])}


def _infer(present: list[Any], nulls: bool) -> str:
    classes = set(map(type, present))
    if classes == {int}:
        return "big" if min(present) < -(2**63) or max(present) >= 2**63 else "int64?" if nulls else "int64"
    if classes == {int, float}:
        return "float64" if all(type(each) is float or abs(each) <= _EXACT_IN_A_FLOAT for each in present) else OTHER
    if classes == {datetime}:
        zones = {value.tzinfo for value in present}
        return "datetime" if zones == {None} else "zoned" if len(zones) == 1 else OTHER
    if len(classes) != 1:
        return OTHER if classes else ""
    usual = {bool: "bool?" if nulls else "bool", float: "float64", date: "date"}
    cls = classes.pop()
    return usual.get(cls) or next((name for name, known in _CLASSES.items() if known is cls), OTHER)


def in_utc(moments: list[Any]) -> tuple[list[Any], Any]:
    """Aware datetimes in UTC, and the zone for their column: the one that they share, or else UTC."""
    zones = {moment.tzinfo for moment in moments if moment is not None}
    if zones <= {timezone.utc}:
        return moments, timezone.utc
    utc = [moment and moment.astimezone(timezone.utc) for moment in moments]
    return utc, zones.pop() if len(zones) == 1 else timezone.utc
