"""The benchmarks' data."""

import random
from dataclasses import make_dataclass
from datetime import date, timedelta

# What the running benchmark converts.
data = None


def dict_rows(shape, size):
    rng = random.Random(1)

    def flat(n):
        return {
            "id": n,
            "name": f"name-{n}",
            "score": rng.random(),
            "active": n % 2 == 0,
            "tags": ["new", f"t{n % 97}"],
        }

    def nested(n):
        lines = [{"sku": f"sku-{rng.randrange(999)}", "unit_price": rng.random()} for _ in range(n % 4)]
        return {"id": n, "customer": {"full_name": f"name-{n}", "age": n % 90}, "lines": lines}

    def sparse(n):
        day = date(2030, 1, 1) + timedelta(n % 999)
        row = {"id": n, "note": f"note-{n}" if n % 3 else None, "amount": rng.random() if n % 5 else None, "day": day}
        return row | {"rank": n % 10} if n % 2 else row

    return list(map({"flat": flat, "nested": nested, "sparse": sparse}[shape], range(size)))


def dataclass_rows(shape, size):
    classes = {}

    def convert(value):
        if isinstance(value, list):
            return list(map(convert, value))
        if not isinstance(value, dict):
            return value
        value = {**value, "rank": value.get("rank")} if "day" in value else value
        if tuple(value) not in classes:
            classes[tuple(value)] = make_dataclass("Row", list(value))
        return classes[tuple(value)](*map(convert, value.values()))

    return convert(dict_rows(shape, size))


def irregular(size):
    rng = random.Random(2)
    words = [f"key_{n}" for n in range(40)]

    def draw(depth):
        kind = rng.randrange(8 if depth else 5)
        if kind < 5:
            return (None, rng.random() < 0.5, rng.randrange(10**6), rng.random(), f"text-{rng.randrange(10**6)}")[kind]
        if kind == 5:
            return [draw(depth - 1) for _ in range(rng.randrange(6))]
        return {word: draw(depth - 1) for word in rng.sample(words, rng.randrange(6))}

    return {f"item-{n}": draw(5) for n in range(size)}


def table(library, text, size):
    """The same rows in each library. Arrow keeps short text inside its views, and long text apart."""
    import pandas as pd
    import polars as pl
    import pyarrow as pa

    rows = pd.DataFrame(dict_rows("flat", size)).drop(columns="tags")
    if text == "gaps":
        rows["name"] = ("a customer with the " + rows["name"]).where(rows["id"] % 10 > 0)
    return rows if library == "pandas" else pl.from_pandas(rows) if library == "polars" else pa.table(rows)


def export(address):
    import pyarrow as pa

    pa.RecordBatchReader.from_stream(data)._export_to_c(address)


def flat_rows():
    yield from data


scalar_rows = flat_rows


def quote(order):
    return {"id": order["id"], "total": order["quantity"] * order["price"], "currency": "EUR"}
