"""Results whose class changes from call to call."""

import weakref
from dataclasses import dataclass
from typing import Any

parts: "weakref.WeakSet[Any]" = weakref.WeakSet()


@dataclass
class Data:
    name: Any
    size: Any


class Text(str):
    pass


class Moody:
    size = 1

    def __init__(self, broken: bool) -> None:
        self.broken = broken

    def __repr__(self) -> str:
        return "moody"

    @property
    def name(self) -> str:
        if self.broken:
            raise OSError("no name")
        return "moody"


class Recovering(Moody):
    @property
    def name(self) -> str:
        try:
            return super().name
        finally:
            self.broken = False


def result(source: str) -> Any:
    return eval(source)


def watched(text: str) -> Text:
    parts.add(made := Text(text))
    return made


def alive() -> int:
    return len(parts)
