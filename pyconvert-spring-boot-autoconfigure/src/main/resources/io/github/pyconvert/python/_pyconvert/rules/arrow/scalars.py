"""The Python values of Arrow's logical types. Nanoseconds are kept under the attributes that pandas has for them."""

import json
import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from math import prod
from typing import Any, NamedTuple
from uuid import UUID

from _pyconvert.rules.tables.gaps import Unreadable

Maker = Callable[[Any], Any]

_NANOS = {"s": 10**9, "m": 10**6, "u": 10**3, "n": 1}
_AS_STORED = (b"arrow.json", b"awkward", b"geoarrow.wkb", b"pandas.interval")
_DAY = 86_400 * 10**9
_EPOCH = datetime(1970, 1, 1)
_EPOCH_DAY = _EPOCH.toordinal()


class NanoDatetime(datetime):
    nanosecond = 0

    def __str__(self) -> str:
        text = self.isoformat(" ", "microseconds")
        return f"{text[:26]}{self.nanosecond:03}{text[26:]}"


class NanoTimedelta(timedelta):
    nanoseconds = 0


class NanoTime:
    """A time of day that is finer than a `time` can be."""

    def __init__(self, nanos: int) -> None:
        self.nanos = nanos

    def __repr__(self) -> str:
        return f"{_time(self.nanos - self.nanos % 10**9)}.{self.nanos % 10**9:09}"


class MonthDayNano(NamedTuple):
    months: int
    days: int
    nanoseconds: int


class Pairs(list[tuple[Any, Any]]):
    """An Arrow map, whose keys may repeat."""

    def items(self) -> "Pairs":
        return self


def _zone(name: str) -> tzinfo:
    from zoneinfo import ZoneInfo

    if offset := re.fullmatch(r"([+-])(\d\d):?(\d\d)?", name):
        return timezone(int(offset[1] + "1") * timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0)))
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError):
        if name in ("UTC", "Etc/UTC", "Z"):  # these need no zone database
            return timezone.utc
        raise LookupError(name) from None


def _datetimes(unit: int, zone_name: str) -> Maker:
    try:
        zone = _zone(zone_name) if zone_name else None
    except LookupError:
        return lambda _: Unreadable(f"its time zone, {zone_name}, is not known")
    epoch = _EPOCH.replace(tzinfo=zone)

    def make(count: int) -> datetime:
        micros, nanos = divmod(count * unit, 1000)
        moment = epoch + timedelta(0, 0, micros)
        moment = zone.fromutc(moment) if zone else moment
        if nanos:
            moment = NanoDatetime(*moment.timetuple()[:6], moment.microsecond, zone, fold=moment.fold)
            moment.nanosecond = nanos
        return moment

    return make


def _timedelta(count: int) -> timedelta:
    micros, nanos = divmod(count, 1000)
    if not nanos:
        return timedelta(0, 0, micros)
    span = NanoTimedelta(0, 0, micros)
    span.nanoseconds = nanos
    return span


def _time(nanos: int) -> time | NanoTime:
    if not 0 <= nanos < _DAY:
        raise OverflowError
    return NanoTime(nanos) if nanos % 1000 else (_EPOCH + timedelta(0, 0, nanos // 1000)).time()


def _date(days: int) -> date:
    return date.fromordinal(_EPOCH_DAY + days)


def temporal(code: str) -> tuple[str, Maker]:
    """The `struct` format of an item of a temporal type, and what makes its value."""
    unit = _NANOS.get(code[2], 0)
    make: Maker
    if code[1] == "i":
        layout = {"M": "i", "D": "ii", "n": "iiq"}[code[2]]
        parts: Maker = {"M": lambda n: (n, 0, 0), "D": lambda n: (0, n[0], n[1] * 10**6)}.get(code[2], lambda n: n)
        return layout, lambda item: MonthDayNano(*parts(item))
    if code[1] == "d":
        layout, make = ("i", _date) if code[2] == "D" else ("q", lambda millis: _date(millis // 86_400_000))
        reason = "its year is not between 1 and 9999"
    elif code[1] == "t":
        layout, make, reason = "i" if unit > 1000 else "q", lambda count: _time(count * unit), "it is not within a day"
    elif code[1] == "D":
        layout, make, reason = "q", lambda count: _timedelta(count * unit), "it is longer than a timedelta can be"
    else:
        layout, make, reason = "q", _datetimes(unit, code[4:]), "its year is not between 1 and 9999"

    def guarded(count: int) -> Any:
        try:
            return make(count)
        except (OverflowError, ValueError):
            return Unreadable(reason)

    return layout, guarded


def decimal(code: str) -> tuple[str, Maker]:
    from decimal import Decimal

    _, scale, bits = map(int, [*code[2:].split(","), "128"][:3])
    exponent = f"E{-scale}"
    # From text, since arithmetic would round to the precision of the caller's context.
    return f"{bits // 8}s", lambda raw: Decimal(f"{int.from_bytes(raw, 'little', signed=True)}{exponent}")


def extension(metadata: dict[bytes, bytes]) -> Maker | None:
    """What makes a value from what is stored, for an extension type. One that is not known is not its storage."""
    name = metadata.get(b"ARROW:extension:name")
    if name == b"pandas.period":
        frequency = json.loads(metadata[b"ARROW:extension:metadata"])["freq"]
        try:
            from pandas import Period
        except ImportError:
            return lambda _: Unreadable("a pandas period cannot be read without pandas")
        return lambda ordinal: Period(ordinal=ordinal, freq=frequency)
    if name == b"arrow.uuid":
        return lambda raw: UUID(bytes=raw)
    if name == b"arrow.fixed_shape_tensor":
        return _tensors(**json.loads(metadata[b"ARROW:extension:metadata"]))
    if name is None or name in _AS_STORED:
        return None
    unknown = Unreadable(f"its Arrow extension type, {name.decode(errors='replace')}, is not known. Return its storage")
    return bool if name == b"arrow.bool8" else lambda _: unknown


def _tensors(shape: list[int], permutation: list[int] | None = None, **_: Any) -> Maker:
    if permutation and permutation != sorted(permutation):
        # What pyarrow writes, what it reads and what the specification says are three different things.
        doubtful = Unreadable("it is a tensor with permuted axes, on whose meaning libraries disagree")
        return lambda _: doubtful
    axes = [(length, prod(shape[axis + 1 :])) for axis, length in enumerate(shape)]

    def nested(items: list[Any], depth: int = 0, start: int = 0) -> Any:
        if depth == len(axes):
            return items[start]
        length, stride = axes[depth]
        return [nested(items, depth + 1, start + i * stride) for i in range(length)]

    return nested
