"""The classes that `@PyClass` names."""

from typing import Any

from _pyconvert.model.names import load
from _pyconvert.runtime.failures import Refused

__all__ = ["load", "member"]


def member(enum: str, name: str) -> Any:
    members = load(enum).__members__
    alike = [each for key, each in members.items() if key.lower() == name.lower()]
    if name not in members and len(alike) != 1:
        raise Refused(f"{enum} has no member {name}")
    return members[name] if name in members else alike[0]
