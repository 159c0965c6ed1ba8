"""Dicts and sets whose keys may clash."""

from typing import Any

from _pyconvert.runtime.failures import Refused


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
