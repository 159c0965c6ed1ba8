"""Results of many pages."""

import dataclasses
import threading
from collections import Counter

from _pyconvert.transfer import overlap

SIZE = 30_000
threads = Counter()


def row(n):
    return {"id": n, "name": f"n{n}" if n % 7 else None, "tags": [f"t{i}" for i in range(n % 3)]}


@dataclasses.dataclass
class Stored:
    id: int
    name: str
    tags: list


class Computed:
    def __init__(self, id, name, tags):
        self._id, self.name, self.tags = id, name, tags

    @property
    def id(self):
        threads[threading.get_ident()] += 1
        return self._id


class Asked(dict):
    def __getitem__(self, key):
        threads[threading.get_ident()] += key == "id"
        return super().__getitem__(key)


class Mortal(Stored):
    def __del__(self):
        threads[threading.get_ident()] += 1


def rows(first, later=None):
    """The later kind begins at the start of a page, so the steps of the page before are tried on it."""
    return [(first if n < 3 * 4096 or later is None else later)(**row(n)) for n in range(SIZE)]


def broken(kind):
    made = rows(kind)
    made[20_000] = kind(**row(20_000) | {"id": "x"})
    return made


class Lazy:
    def __init__(self, tags):
        self.tags = tags

    @property
    def value(self):
        self.tags.append("filled")
        return 1


def filled_late(gaps):
    return [{"lazy": None if gaps and n % 9 == 8 else Lazy(tags := []), "tags": tags} for n in range(SIZE)]


def with_extension():
    import pandas as pd
    import pyarrow as pa

    class Name(pa.ExtensionScalar):
        def as_py(self, **_):
            threads[threading.get_ident()] += 1
            return self.value and self.value.as_py()

    class NameType(pa.ExtensionType):
        def __init__(self):
            super().__init__(pa.string(), "paged.name")

        def __arrow_ext_serialize__(self):
            return b""

        @classmethod
        def __arrow_ext_deserialize__(cls, *_):
            return cls()

        def __arrow_ext_scalar_class__(self):
            return Name

    names = pa.ExtensionArray.from_storage(NameType(), pa.array([f"n{n}" for n in range(SIZE)]))
    return pd.DataFrame({"id": range(SIZE), "name": pd.arrays.ArrowExtensionArray(names)})


def table(library):
    return library(rows(dict))


def anticipated():
    """Starts counting the pages that were read before Java asked."""
    pages = []
    usual = overlap._prepare

    def prepare(*given):
        page = usual(*given)
        pages.extend(page.early if page else ())
        return page

    overlap._prepare = prepare

    def stop():
        overlap._prepare = usual
        return len(pages)

    return stop
