"""Wrappers that keep their Java methods, and also act as their plain form."""

from typing import Any

from _pyconvert.model.own_classes import Wrapper
from _pyconvert.rules.wrappers.objects import JavaObject, members

_NO_FORM = object()


def _form(wrapper: Wrapper) -> Any:
    try:
        return wrapper._token.call("plain")
    except TypeError:  # Java refused
        return _NO_FORM


class PlainValue(JavaObject):
    """A `Currency` is its code, a `Date` its `datetime`, and so on."""

    def __eq__(self, other: object) -> bool:
        form = _form(self)
        if form is _NO_FORM:
            return super().__eq__(other)
        equal: bool = form == (_form(other) if isinstance(other, PlainValue) else other)
        return equal

    def __hash__(self) -> int:
        form = _form(self)
        return super().__hash__() if form is _NO_FORM else hash(form)

    def __str__(self) -> str:
        form = _form(self)
        return super().__str__() if form is _NO_FORM else str(form)


class PlainParts(JavaObject):
    """An object as the dict of its properties, or a `JsonNode` as its data."""

    # Or `__getitem__` would make it look like a sequence.
    __iter__: Any = None

    def __getattr__(self, name: str) -> Any:
        if name == "keys" and name not in members(self._token, self._class_key) and self._token.call("kind") == "dict":
            return lambda: self._token.call("plain").keys()
        return super().__getattr__(name)

    def __getitem__(self, key: Any) -> Any:
        return self._token.call("plain")[key]

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Wrapper):
            return super().__eq__(other)
        # Comparing with None or a sentinel should not copy the object.
        return bool(_form(self) == other) if isinstance(other, (dict, list, str, int, float)) else NotImplemented

    def __hash__(self) -> int:
        """Java's, since a dict has none."""
        return hash(_form(self)) if self._token.call("kind") == "scalar" else super().__hash__()

    def __str__(self) -> str:
        """A class's own `toString` says more than a dict would."""
        own = self._token.call("describesItself") and self._token.call("kind") != "scalar"
        form = _NO_FORM if own else _form(self)
        return super().__str__() if form is _NO_FORM else str(form)

    def __contains__(self, key: object) -> bool:
        return key in self._token.call("plain")
