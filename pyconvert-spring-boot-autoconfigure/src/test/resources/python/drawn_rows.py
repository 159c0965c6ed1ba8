"""Seeded rows for the differential test of the walker and the plans. A few of them misbehave."""

import random
from collections import OrderedDict, namedtuple
from dataclasses import make_dataclass
from datetime import date
from decimal import Decimal
from enum import Enum
from functools import cache
from types import SimpleNamespace
from typing import Any


class Text(str):
    pass


Size = Enum("Size", "small LARGE other")


class Meddler(str):
    """A key that is looked at by running Python code, which empties a list."""

    victim: list[Any]

    def __hash__(self) -> int:
        return str.__hash__(self)

    def __eq__(self, other: object) -> bool:
        self.victim.clear()
        return str.__eq__(self, other)


class Unsteady(list[Any]):
    """Grows when it is read."""

    def __iter__(self) -> Any:
        self.append("more")
        return super().__iter__()


class Broken(list[Any]):
    def __iter__(self) -> Any:
        raise OSError("no items")


class Trap:
    """A field whose reading has an effect."""

    def __init__(self, effect: Any) -> None:
        self.effect = effect

    def __repr__(self) -> str:
        return "trap"


def _springing(self: Any, name: str) -> Any:
    value = object.__getattribute__(self, name)
    return value.effect() if type(value) is Trap else value


@cache
def _class(kind: str, names: tuple[str, ...]) -> Any:
    if kind == "named":
        return namedtuple("Named", names)
    extra = {"__getattribute__": _springing, "__repr__": lambda self: "Trapped"} if kind == "trapped" else {}
    return make_dataclass("Data", names, slots=kind == "slots", namespace=extra, repr=not extra)


def _raising(error: BaseException) -> Trap:
    def effect() -> None:
        raise error

    return Trap(effect)


def random_rows(seed: int) -> Any:
    rng = random.Random(seed)
    rate = rng.choice([0, 0, 0.001, 0.004, 0.02])
    usual_kind = rng.choice(["dict", "dict", "dict", "data", "slots", "named", "namespace", "trapped"])
    spelling = rng.choice(["unit_price", "unitPrice"])
    rows: list[Any] = []

    def rarely() -> bool:
        return rng.random() < rate

    def mostly(usual: Any) -> Any:
        if not rarely():
            return usual
        odd = [None, True, -1, 13, 2**31, -(2**31) - 1, 2**63, -(2**63), 2**53 + 1, 2.0, -0.0, float("nan"), "7", ""]
        odd += ["\ud800", "\0\xe9\U0001f680", Text("b"), b"x", Decimal(1), (), {}, {1}, ["a"] * 300, ("a", None)]
        odd += [Unsteady("a"), Broken("a"), [[[[[[1]]]]]], {(1,): 2}, {float("nan"): 1, float("nan"): 2}]
        return rng.choice(odd)

    def build(fields: dict[str, Any]) -> Any:
        fields = {name: mostly(value) for name, value in fields.items() if not rarely()}
        kind = rng.choice(["dict", "data", "ordered", "wide", "meddled"]) if rarely() else usual_kind
        if kind == "trapped" and fields and rarely():
            traps = [_raising(AttributeError()), _raising(KeyError("k")), Trap(rows.clear), Trap(lambda: 1)]
            fields[rng.choice(list(fields))] = rng.choice(traps)
        if kind == "wide":
            return fields | dict.fromkeys(map(str, range(200)))
        if kind == "meddled":
            keys = [Meddler(name) for name in fields]
            for key in keys:
                key.victim = rows
            return dict(zip(keys, fields.values()))
        if kind == "dict":
            return dict(reversed(fields.items())) if rng.random() < 0.1 else fields
        if kind in ("ordered", "namespace"):
            return OrderedDict(fields) if kind == "ordered" else SimpleNamespace(**fields)
        return _class(kind, tuple(fields))(*fields.values())

    def line() -> Any:
        return build({"sku": rng.choice("ab"), "unitPrice" if rarely() else spelling: rng.random()})

    def tree(depth: int) -> Any:
        kind = rng.randrange(6 if depth else 3)
        parts = [tree(depth - 1) for _ in range(rng.randrange(3))] if kind > 2 else []
        leaves = [rng.random(), rng.choice(["a", None, True, b"b"]), rng.randrange(-(2**40), 2**40)]
        return mostly([*leaves, parts, tuple(parts), dict(zip(["x", 1], parts))][kind])

    def row(n: int) -> Any:
        fields = {
            "id": n * 2**33,
            "count": n + 14,
            "score": n / 2,
            "active": n % 2 == 0,
            "note": f"n{n}" if n % 3 else None,
            "day": date(2030, 1, 1 + n % 28),
            "tags": rng.choice([list, list, tuple])(mostly("t") for _ in range(n % 3)),
            "first": line() if n % 5 else None,
            "lines": [line() for _ in range(n % 4)],
            "any": tree(2),
            "size": Size.other if rarely() else [Size.small, Size.LARGE][n % 2],
        }
        return build(fields | {"rank": n} if n % 2 else fields)

    # The longest spans several chunks.
    rows.extend([row(n) for n in range(4500 if seed % 100 == 0 else rng.choice([16, 40, 40]))])
    return rows
