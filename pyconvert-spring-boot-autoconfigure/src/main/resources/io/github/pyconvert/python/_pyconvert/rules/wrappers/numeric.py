"""Java's other numbers under the `numbers` ABCs. Each operator works on the value that the number has just then."""

import math
import numbers
import operator
from collections.abc import Callable
from typing import Any

from _pyconvert.rules.wrappers.objects import JavaObject


def _value(number: Any) -> Any:
    return number._token.call("value") if isinstance(number, JavaNumber) else number


def _forward(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *operands: function(*map(_value, operands))


def _reflected(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda self, other: function(_value(other), _value(self))


def _give(cls: type, abc: Any, binary: str, others: dict[str, Callable[..., Any]], parts: str) -> None:
    for name in binary.split():
        function: Any = {"divmod": divmod, "pow": pow}.get(name) or getattr(operator, f"__{name}__")
        setattr(cls, f"__{name}__", _forward(function))
        setattr(cls, f"__r{name}__", _reflected(function))
    for name, function in others.items():
        setattr(cls, name, _forward(function))
    for name in parts.split():
        setattr(cls, name, property(_forward(operator.attrgetter(name))))
    abc.register(cls)


def _named(*functions: Callable[..., Any]) -> dict[str, Callable[..., Any]]:
    return {f"__{function.__name__}__": function for function in functions}


class JavaNumber(JavaObject):
    pass


class JavaComplex(JavaNumber):
    pass


class JavaReal(JavaComplex):
    pass


class JavaRational(JavaReal):
    pass


class JavaIntegral(JavaRational):
    pass


_give(JavaNumber, numbers.Number, "", _named(operator.eq, hash, bool, format), "")
_give(
    JavaComplex,
    numbers.Complex,
    "add sub mul truediv pow",
    {**_named(operator.neg, operator.pos, abs, complex), "conjugate": operator.methodcaller("conjugate")},
    "real imag",
)
_give(
    JavaReal,
    numbers.Real,
    "floordiv mod divmod",
    _named(operator.lt, operator.le, operator.gt, operator.ge, float, int, round, math.trunc, math.floor, math.ceil),
    "",
)
_give(JavaRational, numbers.Rational, "", {}, "numerator denominator")
_give(JavaIntegral, numbers.Integral, "lshift rshift and or xor", _named(operator.invert, operator.index), "")
