"""A reader that nests flat keys as a class with `@JsonUnwrapped` or `@JsonAnySetter` has them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from _pyconvert.readers import Columns
from _pyconvert.rules.objects.parts import attribute, own_names
from _pyconvert.runtime.classes import ABSENT
from _pyconvert.runtime.failures import Refused


class Inner(NamedTuple):
    """An unwrapped property, with the names that its class takes."""

    spellings: list[str]
    prefix: str
    suffix: str
    names: list[str]
    takes_any: bool
    required: bool

    def inner_name(self, key: Any) -> str | None:
        fits = isinstance(key, str) and key.startswith(self.prefix) and key[len(self.prefix) :].endswith(self.suffix)
        return str(key[len(self.prefix) : len(key) - len(self.suffix)]) if fits else None


def regrouped(
    values: Any,
    mapping: bool,
    own: list[str],
    described: list[Any],
    takes_any: bool,
    alike: list[list[str]],
    rest_names: list[str],
    flat_first: bool,
) -> Columns:
    """The nested dict, and the keys that are left for a method or a field, if any are.

    `alike` has the spellings of each property, if no key may be dropped.
    An input that takes the other keys has the `rest_names`. `flat_first` decides if a value is both flat and nested.
    """
    inners = [Inner(*each) for each in described]
    wanted = [*own, *(inner.prefix + name + inner.suffix for inner in inners for name in inner.names)]

    def one(given: dict[Any, Any]) -> tuple[Any, Any]:
        if not mapping and not given:
            return ABSENT, ABSENT
        for spellings in alike:
            if len(present := [name for name in spellings if name in given]) > 1:
                raise Refused(f"'{present[0]}' and '{present[1]}' are one property, so one of them would be lost")
        nested = {key: value for key, value in given.items() if key in own}
        left = {key: value for key, value in given.items() if key not in own}
        claimed = {key for key in left for inner in inners if inner.inner_name(key) in inner.names}
        taken = set()
        for inner in inners:
            keys = {
                name: key
                for key in left
                if (name := inner.inner_name(key)) is not None
                and (name in inner.names or (inner.takes_any and key not in claimed))
            }
            whole = [name for name in inner.spellings if name in nested]
            # The property's own name may be that of one of its parts too.
            if not inner.prefix + inner.suffix and (flat_first or keys):
                keys |= {name: name for name in whole if name in inner.names and not isinstance(given[name], dict)}
            if (keys and (flat_first or not whole or whole[0] in keys)) or (inner.required and not whole):
                for name in whole:
                    del nested[name]
                nested[inner.spellings[0]] = {name: given[key] for name, key in keys.items()}
                taken |= set(keys.values())
        rest = {key: value for key, value in left.items() if key not in taken}
        if rest_names:
            name = next((name for name in rest_names if name in nested), rest_names[0])
            if rest or name not in nested:
                own_part = nested.get(name)
                if own_part is not None and not isinstance(own_part, Mapping):
                    raise Refused(f"its '{name}' is no mapping, so it cannot take the other keys")
                nested[name] = {**(own_part or {}), **rest}
            return nested, ABSENT
        return (nested, rest or ABSENT) if takes_any else (rest | nested, ABSENT)

    dicts = map(dict, values) if mapping else _attributes(values, wanted)
    return list(map(list, zip(*map(one, dicts))))


def _attributes(objects: list[Any], wanted: list[str]) -> list[dict[str, Any]]:
    return [
        {name: value for name in dict.fromkeys([*names, *wanted]) if (value := attribute(each, name)) is not ABSENT}
        for each, names in zip(objects, own_names(objects))
    ]
