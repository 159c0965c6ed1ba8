"""Readers for enums and flags."""

from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.readers import Columns
from _pyconvert.runtime.classes import ABSENT


def member_names(members: list[Any]) -> Columns:
    from enum import Flag

    if not hasattr(type(members[0]), "_member_names_"):
        return pybind_names(members)
    return flag_names(members) if isinstance(members[0], Flag) else [[plain(member._name_) for member in members]]


def flag_names(flags: list[Any]) -> Columns:
    """The names of the members that make each flag up, joined by `|`. ABSENT if some bit has no name."""
    named = {m._value_: name for name, m in reversed(type(flags[0]).__members__.items())}

    def spell(flag: Any) -> Any:
        bits = [1 << n for n in range(flag._value_.bit_length()) if flag._value_ >> n & 1]
        if flag._value_ >= 0 and all(bit in named for bit in bits):
            return "|".join(named[bit] for bit in bits)
        return named.get(flag._value_, ABSENT)

    return [list(map(spell, flags))]


def pybind_names(members: list[Any]) -> Columns:
    """ABSENT for a value that has no name, as a combination of flags has none."""
    named = {int(member): name for name, member in reversed(type(members[0]).__members__.items())}
    return [[named.get(int(member), ABSENT) for member in members]]
