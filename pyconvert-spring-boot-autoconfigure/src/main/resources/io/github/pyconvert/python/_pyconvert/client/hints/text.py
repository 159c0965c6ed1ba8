"""Hints that were written as text."""

import builtins
import sys
import types
import typing
from typing import Any

_MOST_UNKNOWN_NAMES = 16


class Unknown(type):
    """Stands for a name that is imported only for type checkers. Its `__name__` is the name as it was written."""

    def __getattr__(cls, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return Unknown(f"{cls.__name__}.{name}", (), {})

    def __getitem__(cls, arguments: Any) -> Any:
        return types.GenericAlias(cls, arguments)


def _unknown(name: str) -> Any:
    return getattr(typing, name) if name in typing.__all__ else Unknown(name, (), {})


def resolve(hint: Any, owner: Any) -> Any:
    """The hint as objects. One that cannot be evaluated stays text."""
    if not isinstance(hint, (str, typing.ForwardRef)) and not typing.get_args(hint):
        return hint
    module = sys.modules.get(getattr(owner, "__module__", ""))
    names = {owner.__name__: owner} if isinstance(owner, type) else {}
    holder = types.SimpleNamespace(__annotations__={"value": hint})
    for _ in range(_MOST_UNKNOWN_NAMES):
        try:
            return typing.get_type_hints(holder, getattr(owner, "__globals__", None) or vars(module), names)["value"]
        except NameError as error:
            if not error.name or error.name in names:
                break
            names[error.name] = _unknown(error.name)
        except Exception:  # such as pd.Series[float], which only type checkers understand
            break
    return hint


class _ByName(dict[str, Any]):
    def __missing__(self, name: str) -> Any:
        found = getattr(builtins, name, None)
        return found if isinstance(found, type) else _unknown(name)


def by_name(text: str) -> Any:
    """What can be told of a hint from its text alone."""
    try:
        return eval(text, {"__builtins__": {}}, _ByName())
    except Exception:
        return Any
