"""Tells Java in what form to send an argument."""

import inspect
import typing
from typing import Any

from _pyconvert.client.hints.model import DEEPEST, Asked, bare, classify
from _pyconvert.client.hints.records import Field, fields_of, spelling


def bulk_form(hint: Any) -> str:
    """Nothing if the hint asks for nothing. Otherwise a line for the hint, and one for each hint inside it.

    A line has the form, the class to build in bulk, the dtype, and then `name=line` for each part, between tabs. Only
    fields have names. A `?` after one says that leaving the field out is not the same as giving it `None`. Lines are
    counted from 0, and a class that contains itself refers back.
    """
    lines: list[str] = []
    seen: dict[type, int] = {}

    def add(part: Any, depth: int) -> int:
        asked = classify(part) if depth < DEEPEST else Asked("data")
        if asked.form == "fields" and asked.cls in seen:
            return seen[asked.cls]
        line = len(lines)
        lines.append("")
        if asked.form == "fields":
            seen[asked.cls] = line
        form, parts = _outline(asked)
        below = 0 if asked.form == "fields" else depth + 1
        links = [f"{name}={add(inner, below)}" for name, inner in parts]
        lines[line] = "\t".join([form, asked.maker, asked.dtype, *links])
        return line

    add(hint, 0)
    return "" if lines[0].startswith("any") else "\n".join(lines)


def _outline(asked: Asked) -> tuple[str, list[tuple[str, Any]]]:
    """The form as Java knows it, and the parts. A container that does not say what it holds asks for data."""
    if asked.form == "fields":
        return "fields", [
            (spelling(name) + "?" * _keeps_none(asked.cls, field), field.hint)
            for name, field in fields_of(asked.cls).items()
        ]
    if asked.form == "union":
        plain = all(
            classify(option).form not in ("any", "array", "series", "frame", "image", "message")
            for option in asked.parts
        )
        return "data" if plain and not any(map(_allows_anything, asked.parts)) else "any", []
    if asked.form == "map":
        return "map", [("", part) for part in (asked.parts if len(asked.parts) == 2 else (str, str))]
    if asked.form == "tuple" and asked.parts and ... not in asked.parts:
        return "tuple", [("", part) for part in asked.parts]
    if asked.form in ("tuple", "items"):
        return "long_tuple" if asked.form == "tuple" else "items", [("", asked.parts[0] if asked.parts else str)]
    return "data" if asked.form == "enum" else asked.form, []


def _keeps_none(cls: Any, field: Field) -> bool:
    """Whether the field may be `None`, and has another default."""
    if type(None) not in typing.get_args(bare(field.hint)):
        return False
    try:
        default = inspect.signature(cls).parameters[field.keyword].default
    except (KeyError, NameError, TypeError, ValueError):
        return False
    return default is not None and default is not inspect.Parameter.empty


def _allows_anything(hint: Any) -> bool:
    return hint is Any or hint is object or any(map(_allows_anything, typing.get_args(hint)))
