"""Messages of protobuf, which cross in its own format when both sides have the class."""

from importlib import import_module
from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.readers import Columns


def serialized(messages: list[Any]) -> Columns:
    return [[plain(each.DESCRIPTOR.full_name) for each in messages], [each.SerializeToString() for each in messages]]


def parsed(full_name: str, content: bytes) -> Any:
    """A hint has named the class, so it has been imported."""
    described = import_module("google.protobuf.descriptor_pool").Default().FindMessageTypeByName(full_name)
    return import_module("google.protobuf.message_factory").GetMessageClass(described).FromString(content)
