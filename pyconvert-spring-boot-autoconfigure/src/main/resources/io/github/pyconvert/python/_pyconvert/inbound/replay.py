"""Lets several rules in turn read an iterator from the same place."""

from typing import Any


class _Tape:
    def __init__(self, source: Any) -> None:
        self.source = source
        self.items: list[Any] = []
        self.recording = True


class _Replay:
    """Stands in for an iterator: first what earlier rules took from it, then the rest."""

    def __init__(self, tape: _Tape) -> None:
        self.__tape = tape
        self.__position = 0

    def __iter__(self) -> "_Replay":
        return self

    def __next__(self) -> Any:
        tape = self.__tape
        if self.__position == len(tape.items):
            item = next(tape.source)
            if not tape.recording:
                return item
            tape.items.append(item)
        self.__position += 1
        return tape.items[self.__position - 1]

    def __getattr__(self, name: str) -> Any:
        return getattr(self.__tape.source, name)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return type(self.__tape.source)

    def __repr__(self) -> str:
        return repr(self.__tape.source)


def stand_in(tapes: dict[int, _Tape], source: Any, record: bool) -> Any:
    """What a rule should read in place of `source`. Only a rule that may be followed by another needs to record."""
    tape = tapes.get(id(source))
    if tape is None and record:
        tape = tapes[id(source)] = _Tape(source)
    if tape is None or not (record or tape.items):
        return source
    tape.recording = record
    return _Replay(tape)


def stop(tapes: dict[int, _Tape]) -> None:
    for tape in tapes.values():
        tape.recording = False
