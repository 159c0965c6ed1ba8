"""Hints as plain data, from which Java makes its `Hint`. A class or an alias that contains itself makes a cycle."""

import inspect
import typing
from typing import Any

from _pyconvert.client.hints.model import DEEPEST, Hint, read
from _pyconvert.client.hints.records import Field, fields_of
from _pyconvert.model.names import plain
from _pyconvert.runtime.classes import key_of, name_of

_PLAIN = ("data", "literal", "enum", "union", "fields", "map", "tuple", "long_tuple", "items")


class Graph:
    """A node for each hint, which refers to those inside it by their positions."""

    def __init__(self, into_unions: bool) -> None:
        self.classes: list[Any] = []
        """The class of each node, or None."""
        self._nodes: list[Any] = []
        self._into_unions = into_unions
        self._positions: dict[tuple[Any, str], int] = {}

    def add(self, hint: Any, depth: int = 0) -> int:
        """The position of the hint's node."""
        if depth >= DEEPEST:
            return self._append(Hint("data"), depth, len(self._nodes))
        found = read(hint)
        try:
            # The text tells `Literal[1]` from `Literal[True]`, and one order of a union from another.
            position = self._positions.setdefault((found, repr(found)), len(self._nodes))
        except TypeError:  # unhashable
            position = len(self._nodes)
        return position if position < len(self._nodes) else self._append(found, depth, position)

    def plain(self) -> tuple[list[Any], list[int]]:
        """The nodes, which are the same in every process, and the keys that their classes have in this one."""
        return self._nodes, [key_of(cls) if isinstance(cls, type) else 0 for cls in self.classes]

    def _append(self, hint: Hint, depth: int, position: int) -> int:
        self._nodes.append(None)
        self.classes.append(hint.cls)
        # An argument is sent in one way for all the options of a union, so it has no use for them.
        followed = self._into_unions or hint.form in ("map", "tuple", "long_tuple", "items")
        parts = [self.add(part, depth + 1) for part in hint.parts] if followed else []
        fields = fields_of(hint.cls) if hint.form == "fields" else {}
        self._nodes[position] = (
            hint.form,
            name_of(hint.cls) if hint.cls else "",
            hint.maker,
            plain(hint.dtype),
            hint.nullable,
            hint.form in _PLAIN and (hint.form != "union" or all(map(_is_plain, hint.parts))),
            [each if type(each) in (str, int, bool) else None for each in hint.values],
            parts,
            [(plain(name), self.add(field.hint), _keeps_none(hint.cls, field)) for name, field in fields.items()],
        )
        return position


def describe(hints: list[Any], into_unions: bool) -> tuple[list[int], tuple[list[Any], list[int]]]:
    graph = Graph(into_unions)
    return [graph.add(hint) for hint in hints], graph.plain()


def _is_plain(option: Any) -> bool:
    return read(option).form in _PLAIN and not _allows_anything(option)


def _allows_anything(hint: Any) -> bool:
    return hint is Any or hint is object or any(map(_allows_anything, typing.get_args(hint)))


def _keeps_none(cls: Any, field: Field) -> bool:
    """Whether the field may be `None`, and has another default."""
    if not read(field.hint).nullable:
        return False
    try:
        default = inspect.signature(cls).parameters[field.keyword].default
    except (KeyError, NameError, TypeError, ValueError):
        return False
    return default is not None and default is not inspect.Parameter.empty
