"""Readers for dates, times and durations."""

from operator import attrgetter
from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.readers import Columns, attributes
from _pyconvert.runtime.failures import Refused


def ordinals(dates: list[Any]) -> Columns:
    from datetime import date

    return [list(map(date.toordinal, dates))]


def times(values: list[Any]) -> Columns:
    """Hour, minute, second, microsecond, the offset in microseconds or None, and the zone's key and name or None.

    The key is empty unless the zone is a `ZoneInfo`, and the name is for the zones of other libraries.
    """
    zones = list(map(attrgetter("tzinfo"), values))
    columns = attributes(values, "hour", "minute", "second", "microsecond")
    if not any(zone is not None for zone in zones):
        return [*columns, zones, zones, zones]
    from datetime import timedelta, timezone
    from zoneinfo import ZoneInfo

    tick = timedelta(microseconds=1)
    offsets = [value.utcoffset() for value in values]
    return [
        *columns,
        [None if offset is None else offset // tick for offset in offsets],
        [None if zone is None else plain(zone.key or "") if isinstance(zone, ZoneInfo) else "" for zone in zones],
        ["" if zone is None or type(zone) in (timezone, ZoneInfo) else _zone_name(v) for zone, v in zip(zones, values)],
    ]


def name_of(zone: Any) -> str | None:
    """A zone's IANA name, as `zoneinfo`, pytz or dateutil has it."""
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)
    file = getattr(zone, "_filename", None)
    if not name and isinstance(file, str):
        name = file.rpartition("/zoneinfo/")[2]
    return plain(name) if isinstance(name, str) and not name.startswith("/") else None


def _zone_name(value: Any) -> str | None:
    """Empty for a zone that is only an offset, and None for one that has summer time but no name."""
    zone = value.tzinfo
    name = name_of(zone)
    if name is not None or not hasattr(value, "year"):
        return "" if name in (None, "UTC") else name
    from datetime import datetime

    return "" if len({zone.utcoffset(datetime(value.year, month, 15, tzinfo=zone)) for month in (1, 7)}) == 1 else None


def datetimes(values: list[Any]) -> Columns:
    """As `times`, then year, month, day and the nanoseconds that pandas adds."""
    return [*times(values), *attributes(values, "year", "month", "day"), _optional(values, "nanosecond")]


def timedeltas(values: list[Any]) -> Columns:
    """A subclass may mean something else by `seconds`, as pendulum does. Only pandas' holds more than its base can."""
    from datetime import timedelta

    if type(values[0]) is not timedelta and not hasattr(values[0], "nanoseconds"):
        bases = [timedelta.__add__(timedelta(), value) for value in values]
        if any(base.total_seconds() * value.total_seconds() < 0 for base, value in zip(bases, values)):
            raise Refused("its total_seconds() has another sign than the timedelta that it is equal to")
        values = bases
    return [*attributes(values, "days", "seconds", "microseconds"), _optional(values, "nanoseconds")]


def _optional(values: list[Any], name: str) -> list[int]:
    return [int(getattr(value, name)) for value in values] if hasattr(values[0], name) else [0] * len(values)
