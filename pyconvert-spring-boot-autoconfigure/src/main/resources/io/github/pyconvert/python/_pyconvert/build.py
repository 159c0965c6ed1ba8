"""Constructors for values that come from Java."""

from collections import namedtuple
from datetime import datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache
from typing import Any

from .failures import Refused


def checked_dict(path: str, *keys_and_values: Any) -> dict[Any, Any]:
    try:
        result = dict(zip(keys_and_values[::2], keys_and_values[1::2]))
    except TypeError as error:
        raise Refused(f"{path}\0a key cannot be hashed: {error}") from None
    if 2 * len(result) != len(keys_and_values):
        raise Refused(f"{path}\0two keys become equal in Python")
    return result


def checked_set(path: str, distinct: bool, frozen: bool, *items: Any) -> set[Any] | frozenset[Any]:
    try:
        result = frozenset(items) if frozen else set(items)
    except TypeError as error:
        raise Refused(f"{path}\0an element cannot be hashed: {error}") from None
    if distinct and len(result) != len(items):
        raise Refused(f"{path}\0two elements become equal in Python")
    return result


@lru_cache(maxsize=256)
def _named_tuple_class(names: tuple[str, ...]) -> Any:
    return namedtuple("NamedTuple", names, rename=True)


def named_tuple(names: list[str], items: tuple[Any, ...]) -> Any:
    return _named_tuple_class(tuple(names))._make(items)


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
