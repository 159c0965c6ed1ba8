"""Java's sets and maps, with the methods of `set` and `dict`. Whatever makes a new container makes Python's own."""

from collections.abc import ItemsView, Iterable, Iterator, KeysView, Mapping, MutableMapping, MutableSet, ValuesView
from itertools import chain
from typing import Any

from _pyconvert.rules.wrappers.containers import JavaCollection


class JavaSet(JavaCollection, MutableSet[Any]):
    __hash__ = None  # type: ignore[assignment]
    __eq__ = MutableSet.__eq__

    @classmethod
    def _from_iterable(cls, items: Iterable[Any]) -> Any:
        return set(items)

    def __contains__(self, item: object) -> bool:
        return bool(self._token.call("contains", _frozen(item)))

    def add(self, value: Any) -> None:
        self._token.call("add", value)

    def discard(self, value: Any) -> None:
        self._token.call("discard", _frozen(value))

    def clear(self) -> None:
        self._token.call("clear")

    def copy(self) -> set[Any]:
        return set(map(_frozen, self))

    __copy__ = copy

    def union(self, *others: Iterable[Any]) -> set[Any]:
        return self.copy().union(*others)

    def intersection(self, *others: Iterable[Any]) -> set[Any]:
        return self.copy().intersection(*others)

    def difference(self, *others: Iterable[Any]) -> set[Any]:
        return self.copy().difference(*others)

    def symmetric_difference(self, other: Iterable[Any]) -> set[Any]:
        return self.copy().symmetric_difference(other)

    def issubset(self, other: Iterable[Any]) -> bool:
        return self.copy().issubset(other)

    def issuperset(self, other: Iterable[Any]) -> bool:
        return all(item in self for item in other)

    def update(self, *others: Iterable[Any]) -> None:
        for item in chain(*others):
            self.add(item)

    def difference_update(self, *others: Iterable[Any]) -> None:
        for item in chain(*others):
            self.discard(item)

    def intersection_update(self, *others: Iterable[Any]) -> None:
        self.difference_update(self.copy() - self.intersection(*others))

    def symmetric_difference_update(self, other: Iterable[Any]) -> None:
        items = set(other)
        common = self.intersection(items)
        self.update(items - common)
        self.difference_update(common)


def _frozen(item: Any) -> Any:
    """As for `set`, a set stands for the frozen one with its elements."""
    return frozenset(item) if isinstance(item, (set, JavaSet)) else item


class _Reversible:
    def __reversed__(self: Any) -> Iterator[Any]:
        return iter(list(self)[::-1])


class _Keys(_Reversible, KeysView[Any]):
    pass


class _Values(_Reversible, ValuesView[Any]):
    pass


class _Items(_Reversible, ItemsView[Any, Any]):
    pass


class JavaMap(_Reversible, JavaCollection, MutableMapping[Any, Any]):
    __hash__ = None  # type: ignore[assignment]
    __eq__ = MutableMapping.__eq__

    def __contains__(self, key: object) -> bool:
        return bool(self._token.call("contains", key))

    def __getitem__(self, key: Any) -> Any:
        for value in self._token.call("get", key):
            return value
        raise KeyError(key)

    def __setitem__(self, key: Any, value: Any) -> None:
        self._token.call("put", key, value)

    def __delitem__(self, key: Any) -> None:
        if not self._token.call("discard", key):
            raise KeyError(key)

    def __or__(self, other: Any) -> Any:
        return {**self, **other} if isinstance(other, Mapping) else NotImplemented

    def __ror__(self, other: Any) -> Any:
        return {**other, **self} if isinstance(other, Mapping) else NotImplemented

    def __ior__(self, other: Any) -> Any:
        self.update(other)
        return self

    def keys(self) -> KeysView[Any]:
        return _Keys(self)

    def values(self) -> ValuesView[Any]:
        return _Values(self)

    def items(self) -> ItemsView[Any, Any]:
        return _Items(self)

    def clear(self) -> None:
        self._token.call("clear")

    def copy(self) -> dict[Any, Any]:
        return dict(self)

    __copy__ = copy

    fromkeys = staticmethod(dict.fromkeys)

    def popitem(self) -> tuple[Any, Any]:
        for key in reversed(self):
            return key, self.pop(key)
        raise KeyError("popitem(): dictionary is empty")

    def setdefault(self, key: Any, default: Any = None) -> Any:
        """Gives what the map now holds, which may be Java's copy of the default."""
        if key not in self:
            self[key] = default
        return self[key]
