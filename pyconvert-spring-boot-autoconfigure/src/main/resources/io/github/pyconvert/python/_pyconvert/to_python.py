"""What the factories of `ToPython` call."""

from _pyconvert.client.hints import instance
from _pyconvert.rules.wrappers.inputs import text_over

__all__ = ["instance", "text_over"]
