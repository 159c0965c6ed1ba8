"""Messages of protobuf, which cross in its own format when both sides have the class."""

from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.readers import Columns


def serialized(messages: list[Any]) -> Columns:
    return [[plain(each.DESCRIPTOR.full_name) for each in messages], [each.SerializeToString() for each in messages]]
