"""Readers for dates, times and durations."""

from contextlib import suppress
from operator import attrgetter
from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.readers import Columns, attributes


def ordinals(dates: list[Any]) -> Columns:
    from datetime import date

    return [list(map(date.toordinal, dates))]


def times(values: list[Any]) -> Columns:
    """Hour, minute, second, microsecond, the offset in microseconds or None, and the zone's key and name or None.

    The key is empty unless the zone is a `ZoneInfo`.
    """
    zones = list(map(attrgetter("tzinfo"), values))
    columns = attributes(values, "hour", "minute", "second", "microsecond")
    if not any(zone is not None for zone in zones):
        return [*columns, zones, zones, zones]
    from datetime import timedelta
    from zoneinfo import ZoneInfo

    tick = timedelta(microseconds=1)
    offsets = [value.utcoffset() for value in values]
    return [
        *columns,
        [None if offset is None else offset // tick for offset in offsets],
        [None if zone is None else plain(zone.key or "") if isinstance(zone, ZoneInfo) else "" for zone in zones],
        [None if zone is None else name_of(zone) for zone in zones],
    ]


def name_of(zone: Any) -> str | None:
    """A zone's IANA name. Empty if it is a fixed offset, and None if it has rules but does not say which."""
    from zoneinfo import ZoneInfo

    with suppress(AttributeError, TypeError):  # a zone with rules may not expect to be asked without a time
        if not isinstance(zone, ZoneInfo) and zone.utcoffset(None) is not None:
            return ""
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)
    return plain(name) if isinstance(name, str) else None


def datetimes(values: list[Any]) -> Columns:
    """As `times`, then year, month, day and the nanoseconds that pandas adds."""
    return [*times(values), *attributes(values, "year", "month", "day"), _optional(values, "nanosecond")]


def timedeltas(values: list[Any]) -> Columns:
    return [*attributes(values, "days", "seconds", "microseconds"), _optional(values, "nanoseconds")]


def _optional(values: list[Any], name: str) -> list[int]:
    return [int(getattr(value, name)) for value in values] if hasattr(values[0], name) else [0] * len(values)
