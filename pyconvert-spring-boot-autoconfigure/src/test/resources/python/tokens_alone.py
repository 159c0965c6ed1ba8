"""The same generators, for a module that has a thread of its own."""

from tokens import count, count_async

__all__ = ["count", "count_async"]
