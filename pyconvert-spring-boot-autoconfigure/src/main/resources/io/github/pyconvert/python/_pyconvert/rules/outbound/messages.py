"""A message of protobuf that comes from Java in its own format."""

from importlib import import_module
from typing import Any


def parsed(full_name: str, content: bytes) -> Any:
    """A hint has named the class, so it has been imported."""
    described = import_module("google.protobuf.descriptor_pool").Default().FindMessageTypeByName(full_name)
    return import_module("google.protobuf.message_factory").GetMessageClass(described).FromString(content)
