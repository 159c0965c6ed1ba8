"""A table of any library, and readers that give it the shape of a target."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from _pyconvert.model.own_classes import ColumnRows, Paged, Reader, Row
from _pyconvert.readers import Columns
from _pyconvert.rules.tables import labels
from _pyconvert.runtime.classes import ABSENT
from _pyconvert.runtime.failures import Refused


class Wanted(NamedTuple):
    """What a target asks of labelled values. Java's class of this name has the meanings."""

    form: str
    groups: labels.Groups
    text_keys: bool
    any_values: bool
    strict: bool


class Table:
    """Columns by label. A column is `Cells`, unless a subclass has its own `reader`.

    A subclass may also have an index, which is no part of `columns`.
    """

    # Whether the index says more than where a row is.
    labelled = False

    def __init__(self, columns: Iterable[tuple[Any, Any]], size: int) -> None:
        pairs = list(columns)
        self.columns = dict(pairs)
        self.size = size
        if len(self.columns) < len(pairs):
            repeated = [label for label, count in Counter(label for label, _ in pairs).items() if count > 1]
            raise Refused(f"two of its columns have the same name: {labels.shown(repeated)}")

    def reader(self, column: Any) -> Reader:
        read: Reader = column.chunk
        return read

    def rows(self, columns: dict[Any, Any]) -> Paged:
        rows = ColumnRows(list(columns), list(map(self.reader, columns.values())), self.size)
        rows.is_harmless = all(map(self.is_harmless, columns.values()))
        return rows

    def is_harmless(self, column: Any) -> bool:
        """Whether only the table's own library is needed to read a column."""
        return True

    def unlabelled(self, column: Any) -> Any:
        """A column that does not bring the index along."""
        return column

    def keys(self) -> list[Iterable[Any]]:
        """The labels of the rows, by level."""
        return [range(self.size)]

    def named(self) -> dict[Any, Any]:
        """The named levels of the index, then the columns."""
        return self.columns

    def unnamed(self) -> dict[str, Any]:
        """The other levels, under names that are made up for them."""
        return {}

    def match(self, groups: labels.Groups) -> dict[str, Any]:
        found = labels.match(self.named(), groups)
        left = [group for group in groups if found.keys().isdisjoint(group)]
        return found | labels.match(self.unnamed(), left)

    def pick(self, wanted: Wanted) -> dict[Any, Any]:
        """The columns that the target gets, under the names that it knows them by."""
        if wanted.form == "values" or (wanted.form == "pair" and len(self.columns) != 1):
            return self.columns
        if wanted.form == "fields":
            found = self.match(wanted.groups)
            asked = {name: level for name, level in self.unnamed().items() if name in found.values()}
            return labels.renamed(asked | self.named(), found, wanted.strict)
        columns = self.unnamed() | self.named() if wanted.any_values or wanted.form == "pair" else self.named()
        return labels.as_text(columns) if wanted.text_keys else columns

    def useless(self, wanted: Wanted) -> Any:
        """Why a class would get nothing from this table, or ABSENT."""
        if not wanted.groups or self.size == 0 or self.match(wanted.groups):
            return ABSENT
        names = labels.shown(group[0] for group in wanted.groups)
        return f"it has none of the columns {names}" + (f", only {labels.shown(self.named())}" if self.named() else "")


def _with_verdicts(results: list[Any], verdicts: list[Any]) -> Columns:
    """The results, why each is of no use to a class, and a row with nothing in it."""
    return [results, verdicts, [Row() for _ in results]]


def rows(tables: list[Table], asked: list[Any]) -> Columns:
    wanted = Wanted(*asked)
    return _with_verdicts([each.rows(each.pick(wanted)) for each in tables], [each.useless(wanted) for each in tables])


def columns(tables: list[Table], asked: list[Any], copied: bool) -> Columns:
    """A dict of columns. Those that are `copied` to no type in particular become lists, whatever the index is."""
    wanted = Wanted(*asked)

    def one(table: Table) -> dict[Any, Any]:
        picked = table.pick(wanted)
        return {label: table.unlabelled(column) for label, column in picked.items()} if copied else picked

    return _with_verdicts(list(map(one, tables)), [each.useless(wanted) for each in tables])


def by_label(tables: list[Table], asked: list[Any], depth: int, text_keys: bool, number_keys: bool) -> Columns:
    """A dict of things that have labels themselves: rows by index if a class names columns, or else columns by name."""
    wanted = Wanted(*asked)

    def one(table: Table) -> tuple[dict[Any, Any], Any]:
        keys = table.keys() if wanted.groups else []
        across = len(labels.match(table.columns, wanted.groups)) if 0 < depth <= len(keys) else 0
        names = {name for group in wanted.groups for name in group}
        if not across or across <= len(names.intersection(key for key in keys[0] if isinstance(key, str))):
            futile = depth == 1 and keys and not across and not labels.match(keys[0], wanted.groups)
            by_name = labels.as_text(table.columns) if text_keys else table.columns
            return by_name if table.size or not futile else {}, table.useless(wanted) if futile else ABSENT
        if table.size and not (table.labelled or number_keys):
            raise Refused("its rows have no labels to be the keys")
        return labels.keyed(keys, table.rows(table.pick(wanted)), depth), ABSENT

    return _with_verdicts(*map(list, zip(*map(one, tables))))
