"""Any Java object: its public fields and methods. Each Java class gets a Python class of its own."""

from collections.abc import Callable, Iterator
from types import ModuleType
from typing import Any

from _pyconvert.model.names import load
from _pyconvert.model.own_classes import Wrapper
from _pyconvert.runtime.callbacks import Token

_classes: dict[tuple[Any, ...], Any] = {}
_members: dict[int, dict[str, bool]] = {}


def members(token: Token, class_key: int) -> dict[str, bool]:
    """Whether each public name is a method, rather than a field."""
    if class_key not in _members:
        _members[class_key] = dict(token.call("members"))
    return _members[class_key]


def _signature(token: Token, method: str) -> Any:
    """That of a method, or without one of the function. None if it is overloaded."""
    from inspect import Parameter, Signature
    from keyword import iskeyword

    names = token.call("?" + method)
    if names is None:
        return None
    return Signature(
        [
            Parameter(
                name.lstrip("*") + "_" * iskeyword(name.lstrip("*")),
                Parameter.VAR_POSITIONAL if name.startswith("*") else Parameter.POSITIONAL_OR_KEYWORD,
            )
            for name in names
        ]
    )


def _in_order(function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> tuple[Any, ...]:
    if not keywords:
        return arguments
    if (signature := function.__signature__) is None:
        raise TypeError(f"{function.__name__}() is overloaded, so it takes no keyword arguments")
    return tuple(signature.bind(*arguments, **keywords).args)


class _OfInstances:
    """A property that the class seems not to have, and that an instance can replace, as `functools.wraps` does."""

    def __init__(self, read: Callable[[Any], Any]) -> None:
        self._read = read

    def __get__(self, instance: Any, cls: object) -> Any:
        if instance is None:
            raise AttributeError(self._read.__name__)
        return self._read(instance)


class _Method:
    def __init__(self, token: Token, name: str) -> None:
        self._token = token
        self.__name__ = name

    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        return self._token.call("." + self.__name__, *_in_order(self, arguments, keywords))

    @property
    def __signature__(self) -> Any:
        return _signature(self._token, self.__name__)

    def __repr__(self) -> str:
        return f"<Java method {self.__name__}>"


class JavaObject(Wrapper):
    _class_key: int

    def __init__(self, token: Token) -> None:
        self.__dict__["_token"] = token

    def __getattr__(self, name: str) -> Any:
        # Libraries probe for many protocol attributes, and Java has none of them.
        is_method = None if name.startswith("_") else members(self._token, self._class_key).get(name)
        if is_method is None:
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        return _Method(self._token, name) if is_method else self._token.call("<" + name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name.startswith("_"):
            self.__dict__[name] = value
        elif members(self._token, self._class_key).get(name, True) or not self._token.call(">" + name, value):
            raise AttributeError(f"{type(self).__name__!r} object has no field {name!r} that can be set")

    def __dir__(self) -> list[str]:
        return [*dir(type(self)), *members(self._token, self._class_key)]

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Wrapper) and bool(self._token.call("equals", other)))

    def __hash__(self) -> int:
        return int(self._token.call("hashCode"))

    def __str__(self) -> str:
        return str(self._token.call("toString"))

    def __repr__(self) -> str:
        return f"<Java {type(self).__name__}>"


class Function:
    _token: Token

    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        return self._token.call("call", *_in_order(self, arguments, keywords))

    @_OfInstances
    def __signature__(self) -> Any:
        return _signature(self._token, "")

    @_OfInstances
    def __name__(self) -> str:
        return str(self._token.call("functionName"))


class Resource:
    _token: Token

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *_: object) -> None:
        self._token.call("close")


class Iterable:
    _token: Token

    def __iter__(self) -> Iterator[Any]:
        iterator: Iterator[Any] = self._token.call("iterator")
        return iterator


class JavaIterator(JavaObject, Iterator[Any]):
    def __next__(self) -> Any:
        for item in self._token.call("next"):
            return item
        raise StopIteration


class Beans(Wrapper, ModuleType):
    """A BeanFactory as a module."""

    def __init__(self, token: Token) -> None:
        ModuleType.__init__(self, "beans")
        self._token = token

    def __getattr__(self, name: str) -> Any:
        for bean in () if name.startswith("_") else self._token.call("bean", name):
            return bean
        raise AttributeError(f"there is no bean named {name!r}")

    def __dir__(self) -> list[str]:
        return ["seval", *self._token.call("names")]

    def seval(self, expression: str) -> Any:
        """Evaluates a SpEL expression, in which beans are `@name` or just `name`."""
        return self._token.call("seval", expression)


class JavaClass(JavaObject, type):
    """A Class as a type: calling it constructs, indexing it gives a generic type, and its static members show."""

    def __init__(cls, *_: Any) -> None:
        pass

    def __call__(cls, *arguments: Any) -> Any:
        return cls._token.call("new", *arguments)

    def __getitem__(cls, arguments: Any) -> Any:
        return cls._token.call("parameterize", *(arguments if isinstance(arguments, tuple) else (arguments,)))

    def __instancecheck__(cls, instance: Any) -> bool:
        return isinstance(instance, Wrapper) and bool(cls._token.call("isInstance", instance))

    def __setattr__(cls, name: str, value: Any) -> None:
        if members(cls._token, cls._class_key).get(name, True) or not cls._token.call(">" + name, value):
            raise AttributeError(f"{cls.__name__!r} has no static field {name!r} that can be set")

    def __dir__(cls) -> list[str]:
        return list(members(cls._token, cls._class_key))

    def __repr__(cls) -> str:
        return f"<Java class {cls.__name__}>"


def wrap_class(token: Token, class_key: int, name: str) -> Any:
    return type.__new__(JavaClass, name, (), {"_token": token, "_class_key": class_key})


def wrap(token: Token, class_key: int, name: str, bases: list[str]) -> Any:

    key = (class_key, *bases)
    cls = _classes.get(key)
    if cls is None:
        parents = tuple(map(load, bases))
        cls = _classes[key] = type(parents[0])(name, parents, {"_class_key": class_key, "__module__": "java"})
    return cls(token)
