"""Matching labels with the names of a Java class."""

from collections.abc import Iterable
from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.runtime.failures import Refused

# The spellings of each component of a record, best first.
Groups = list[list[str]]

_MOST_SHOWN = 12


def text(label: Any) -> str:
    """`('qty', 'sum')` is `qty_sum`. Levels that are missing, or that pandas pads a label with, are left out."""
    parts = [part for part in label if not _is_missing(part)] if isinstance(label, tuple) else [label]
    return "_".join(filter(None, (plain(part if isinstance(part, str) else str(part)) for part in parts)))


def _is_missing(part: Any) -> bool:
    return part is None or type(part).__name__ == "NAType" or bool(part != part)


def shown(labels: Iterable[Any]) -> str:
    texts = [repr(label if isinstance(label, tuple) else text(label)) for label in labels]
    return ", ".join(texts[:_MOST_SHOWN]) + (", ..." if len(texts) > _MOST_SHOWN else "")


def _folded(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


def match(labels: Iterable[Any], groups: Groups) -> dict[str, Any]:
    """The label for each component that has one, under the spelling by which the component will look for it.

    A label that is one of the spellings comes first. Of the rest, one whose text is a spelling comes next, and last one
    that differs only in case, spaces or punctuation. Numbers do not get that far, since -1.5 is not 15.
    """
    labels = list(labels)
    words = {label for label in labels if isinstance(label, str)}
    exact = [next((name for name in group if name in words), None) for group in groups]
    found: dict[str, Any] = {name: name for name in exact if name is not None}
    waiting = [group for group, name in zip(groups, exact) if name is None]
    for loosely in (False, True):
        if not waiting:
            break
        spell = _folded if loosely else str
        taken = set(found.values())
        free: dict[str, list[Any]] = {}
        for label in labels:
            if label not in taken and (not loosely or isinstance(label, (str, tuple))):
                free.setdefault(spell(text(label)), []).append(label)
        for group in waiting:
            fitting = [label for name in dict.fromkeys(map(spell, group)) if name for label in free.get(name, ())]
            if len(fitting) > 1:
                raise Refused(f"more than one label fits '{group[0]}': {shown(fitting)}")
            found |= dict.fromkeys(group[:1], fitting[0]) if fitting else {}
        waiting = [group for group in waiting if group[0] not in found]
    return found


def renamed(values: dict[Any, Any], found: dict[str, Any], strict: bool) -> dict[Any, Any]:
    """With the matched values under their spellings too. An application's rule may want the labels, so they stay.

    They go only if it is `strict`, where a key that no component has is refused.
    """
    aliases = {name: values[label] for name, label in found.items()}
    replaced = set(found.values()) if strict else set()
    return {label: value for label, value in values.items() if label not in replaced} | aliases


def as_text(values: dict[Any, Any]) -> dict[Any, Any]:
    """With text in place of the labels that have several levels."""
    flat = {text(label) if isinstance(label, tuple) else label: value for label, value in values.items()}
    if len(flat) < len(values):
        raise Refused("two of its labels are the same as text")
    return flat


def keyed(levels: list[Iterable[Any]], values: Iterable[Any], depth: int) -> dict[Any, Any]:
    """The values by label, in dicts that nest up to `depth` deep. The innermost key has the levels that are left."""
    outer = min(depth, len(levels)) - 1 if depth else 0
    keys = levels[-1] if len(levels) - outer == 1 else zip(*levels[outer:])
    result: dict[Any, Any] = {}
    for *path, key, value in zip(*levels[:outer], keys, values):
        inner = result
        for label in path:
            inner = inner.setdefault(label, {})
        if key in inner:
            raise Refused("two of its labels are the same")
        inner[key] = value
    return result
