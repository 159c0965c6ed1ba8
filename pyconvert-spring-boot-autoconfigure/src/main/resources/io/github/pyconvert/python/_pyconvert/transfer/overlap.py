"""Reads the next page of a large result on another thread, while Java builds the objects of the present one.

Java asks much the same of every page. So the steps that it took on the last page are taken on the next before it asks.
That ends at a step that could run the application's code, which may count on its thread and on being run once.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from _pyconvert.runtime import helper
from _pyconvert.transfer.columns import Ready, encode


class Chunk(list[Any]):
    """Columns, with the reply that tells Java of them."""

    # These three are set on a page, and on what has been read from the start of one.
    pages: "Pages | None" = None
    taken: "list[Step]"
    early: "list[tuple[Step, Chunk]]"

    def __init__(self, columns: list[Any]) -> None:
        super().__init__(columns)
        self.reply: Any = list(map(encode, columns))
        self.early = []

    def head(self, column: int, stop: int | None) -> Any:
        values = self[column].values() if type(self[column]) is Ready else self[column]
        return values if stop is None else values[:stop]


class Step(NamedTuple):
    """What Java asked of the first values of a column. Without a `stop`, it asked it of all."""

    work: Callable[..., Chunk | None]
    is_harmless: Callable[..., bool]
    column: int
    stop: int | None
    arguments: tuple[Any, ...]
    then: "list[Step]"


class Pages:
    """A cursor over pages whose making runs none of the application's code."""

    _upcoming: helper.Job | None = None

    def __init__(self, pages: Iterator[list[Any]]) -> None:
        self._pages = map(Chunk, pages)
        self._last: list[Step] = []
        self._present: list[Step] = []
        self._due = self._count = 0

    def __next__(self) -> Chunk | None:
        upcoming, self._upcoming = self._upcoming, None
        page: Chunk | None = upcoming.result() if upcoming else next(self._pages, None)
        self._last, self._present = self._present, []
        self._due, self._count = self._count, 0
        if page is not None:
            page.pages, page.taken = self, self._present
        return page

    def take(self, source: Chunk, step: Step) -> Chunk | None:
        found = next((chunk for early, chunk in source.early if early[:-1] == step[:-1]), None)
        if found is None:
            found = step.work(source.head(step.column, step.stop), *step.arguments)
        source.early = [each for each in source.early if each[1] is not found]
        source.taken.append(step)
        if found is not None:
            found.pages, found.taken = self, step.then
        # Only after Java's last request for this page, or the helper would keep the GIL from that request.
        self._count += 1
        if self._count == self._due:
            self._upcoming = helper.offer(partial(_prepare, self._pages, self._last))
        return found


def _prepare(pages: Iterator[Chunk], steps: list[Step]) -> Chunk | None:
    page = next(pages, None)
    if page is not None:
        with suppress(Exception):  # Java meets it again, if it does take that step
            _anticipate(page, steps)
    return page


def _anticipate(source: Chunk, steps: list[Step]) -> bool:
    """False at the first step that it must leave out. That one may change what the later ones find."""
    for step in steps:
        values = source.head(step.column, step.stop)
        found = step.work(values, *step.arguments) if step.is_harmless(values, *step.arguments) else None
        if found is None:
            return False
        source.early.append((step, found))
        if not _anticipate(found, step.then):
            return False
    return True
