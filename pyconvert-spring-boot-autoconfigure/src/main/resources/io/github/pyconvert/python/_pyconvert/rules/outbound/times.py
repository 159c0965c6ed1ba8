"""Times with offsets and zones."""

from datetime import datetime, time, timedelta, timezone, tzinfo
from typing import Any


def _offset(seconds: int) -> tzinfo:
    return timezone(timedelta(seconds=seconds)) if seconds else timezone.utc


def offset_time(offset: int, hour: int, minute: int, second: int, microsecond: int) -> time:
    return time(hour, minute, second, microsecond, _offset(offset))


def offset_datetime(offset: int, *fields: Any) -> datetime:
    return datetime(*fields).replace(tzinfo=_offset(offset))


def zoned_datetime(zone: str, offset: int, *fields: Any) -> datetime:
    """The same instant in the named zone, with `fold` set where the wall clock repeats."""
    from zoneinfo import ZoneInfo

    for fold in (0, 1):
        moment = datetime(*fields).replace(tzinfo=ZoneInfo(zone), fold=fold)
        if moment.utcoffset() == timedelta(seconds=offset):
            return moment
    return offset_datetime(offset, *fields).astimezone(ZoneInfo(zone))
