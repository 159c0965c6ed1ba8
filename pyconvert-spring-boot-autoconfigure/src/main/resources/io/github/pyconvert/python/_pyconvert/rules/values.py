"""Readers for time zones."""

from typing import Any

from _pyconvert.readers import Columns
from _pyconvert.rules.time import name_of
from _pyconvert.runtime.classes import ABSENT


def zone_ids(zones: list[Any]) -> Columns:
    """The name of a zone, or its fixed offset as `+01:00`. ABSENT if it has neither."""
    from datetime import time, timezone

    def spell(zone: Any) -> Any:
        if isinstance(zone, timezone):
            return time(tzinfo=zone).isoformat().removeprefix("00:00:00")
        return name_of(zone) or ABSENT

    return [list(map(spell, zones))]
