"""Makes what a type hint asks for out of what Java sends."""

from _pyconvert.client.hints.adapters import adapter, instance
from _pyconvert.client.hints.graph import describe
from _pyconvert.client.hints.text import resolve

__all__ = ["adapter", "describe", "instance", "resolve"]
