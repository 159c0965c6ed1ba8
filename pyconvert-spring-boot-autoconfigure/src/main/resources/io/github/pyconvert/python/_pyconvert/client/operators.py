"""What `@PyOperator` names, and what the JDK's interfaces and `@PyWith` need of an object."""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple


class Operator(NamedTuple):
    apply: Callable[..., Any]
    methods: tuple[str, ...] = ()
    """The object's class needs one of these, unless there are none. The first has the hints."""

    def fits(self, value: Any) -> bool:
        cls = type(value)
        return not self.methods or any(_own(cls, name) is not None for name in self.methods)


def _own(cls: type, name: str) -> Any:
    """Neither what `object` has for every class, nor what the metaclass has for the class itself."""
    return next((vars(base)[name] for base in cls.__mro__[:-1] if name in vars(base)), None)


def _compare(one: Any, other: Any) -> int:
    if one < other:
        return -1
    if other < one:
        return 1
    # As with sorted(), a class that has only `<` is tied where neither is less.
    if _own(type(one), "__eq__") is None or _own(type(one), "__le__") is None or one <= other:
        return 0
    raise ValueError("the two values have no order: neither is less than the other, or equal to it")


def _in_place(name: str, one: Any, other: Any) -> None:
    if getattr(operator, name)(one, other) is not one:
        raise TypeError(
            f"{type(one).__name__}.{name} gave a new object, so the Java method has to return that, not void"
        )


_ARITHMETIC = {
    "+": "add",
    "-": "sub",
    "*": "mul",
    "/": "truediv",
    "//": "floordiv",
    "%": "mod",
    "**": "pow",
    "@": "matmul",
    "&": "and",
    "|": "or",
    "^": "xor",
    "<<": "lshift",
    ">>": "rshift",
}
_WITH_ONE = {
    **_ARITHMETIC,
    **{f"{symbol}=": f"i{name}" for symbol, name in _ARITHMETIC.items()},
    "[]": "getitem",
    "del []": "delitem",
}
_WITH_NONE = {"-": "neg", "+": "pos", "~": "invert", "abs": "abs"}

# By symbol and number of arguments.
_OPERATORS = {
    **{
        (symbol, count): Operator(getattr(operator, f"__{name}__"), (f"__{name}__",))
        for count, names in enumerate((_WITH_NONE, _WITH_ONE))
        for symbol, name in names.items()
    },
    **{
        (f"void {symbol}=", 1): Operator(partial(_in_place, f"__i{name}__"), (f"__i{name}__",))
        for symbol, name in _ARITHMETIC.items()
    },
    ("==", 1): Operator(operator.eq),
    ("!=", 1): Operator(operator.ne),
    ("<", 1): Operator(operator.lt, ("__lt__", "__gt__")),
    (">", 1): Operator(operator.gt, ("__gt__", "__lt__")),
    ("<=", 1): Operator(operator.le, ("__le__", "__ge__")),
    (">=", 1): Operator(operator.ge, ("__ge__", "__le__")),
    ("[]=", 2): Operator(operator.setitem, ("__setitem__",)),
    ("in", 1): Operator(operator.contains, ("__contains__", "__iter__", "__getitem__")),
    ("len", 0): Operator(len, ("__len__",)),
    ("iter", 0): Operator(iter, ("__iter__", "__getitem__")),
    ("bool", 0): Operator(bool),
    ("str", 0): Operator(str),
    ("repr", 0): Operator(repr),
    ("compareTo", 1): Operator(_compare, ("__lt__", "__gt__")),
    ("with", 0): Operator(lambda manager: manager, ("__enter__", "__aenter__")),
}


def find(symbol: str, count: int) -> Operator | None:
    """The operator that takes so many arguments besides the object."""
    if (symbol, count) in _OPERATORS:
        return _OPERATORS[symbol, count]
    # Several keys make a tuple, as in x[i, j].
    if symbol == "[]=" and count > 2:
        return Operator(lambda x, *given: operator.setitem(x, given[:-1], given[-1]), ("__setitem__",))
    if symbol in ("[]", "del []") and count > 1:
        single = _OPERATORS[symbol, 1]
        return single._replace(apply=lambda x, *keys: single.apply(x, keys))
    return None
