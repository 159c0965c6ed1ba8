"""The one reading of a type hint, which arguments, the contract check and the generator share.

A library's classes are known by name, so none is imported for this.
"""

import sys
import types
import typing
from collections import abc
from enum import Enum
from typing import Any, NamedTuple

from _pyconvert.client.hints.records import is_record
from _pyconvert.client.hints.text import Unknown, by_name, resolve
from _pyconvert.model.names import find

# How far containers are followed into each other, since an alias may contain itself.
DEEPEST = 10

# The form and the dtype of each class that is built in bulk, by the library that builds it.
_BULK = {
    "numpy": {"ndarray": ("array", "")},
    "pandas": {"DataFrame": ("frame", ""), "Series": ("series", "")},
    "polars": {"DataFrame": ("frame", ""), "LazyFrame": ("frame", ""), "Series": ("series", "")},
    "pyarrow": {
        **dict.fromkeys(("Table", "RecordBatch", "RecordBatchReader"), ("frame", "")),
        **dict.fromkeys(("Array", "ChunkedArray"), ("series", "")),
    },
    "torch": {
        "Tensor": ("array", ""),
        "FloatTensor": ("array", "float32"),
        "DoubleTensor": ("array", "float64"),
        "HalfTensor": ("array", "float16"),
        "BFloat16Tensor": ("array", "bfloat16"),
        "ByteTensor": ("array", "uint8"),
        "CharTensor": ("array", "int8"),
        "ShortTensor": ("array", "int16"),
        "IntTensor": ("array", "int32"),
        "LongTensor": ("array", "int64"),
        "BoolTensor": ("array", "bool"),
    },
}
_USUAL_IMPORTS = {"np": "numpy", "pd": "pandas", "pl": "polars", "pa": "pyarrow"}
# Names that tell their library without a prefix.
_TELLING = {"ndarray": "numpy", "NDArray": "numpy", "DataFrame": "pandas", "Tensor": "torch"}
_SCALARS = (str, bytes, bytearray, bool, int, float, complex)
_DATA_MODULES = {"datetime", "decimal", "fractions", "ipaddress", "numbers", "pathlib", "uuid", "zoneinfo"}
_DATA_MODULES |= {"pydantic", "pydantic_core"}
_QUALIFIERS = ("Annotated", "ClassVar", "Final", "NotRequired", "ReadOnly", "Required")


class Hint(NamedTuple):
    form: str
    """One of Java's `Hint.Form`, in lower case."""
    cls: Any = None
    parts: tuple[Any, ...] = ()
    """The hints inside it, which have not been read: a union's options, or a class's type arguments."""
    maker: str = ""
    """The class to build in bulk, as `library:name`."""
    dtype: str = ""
    values: tuple[Any, ...] = ()
    """Those of a `Literal`."""
    nullable: bool = False


def read(hint: Any) -> Hint:
    hint = bare(hint)
    kind, arguments = typing.get_origin(hint) or hint, typing.get_args(hint)
    if kind is typing.Union or kind is types.UnionType:
        options = tuple(option for option in arguments if option is not types.NoneType)
        found = read(options[0]) if len(options) == 1 else Hint("union", parts=options)
        return found._replace(nullable=True) if len(options) < len(arguments) else found
    if kind is typing.Literal:
        return Hint("literal", values=tuple(each for each in arguments if each is not None), nullable=None in arguments)
    if kind is None or kind is types.NoneType:
        return Hint("none", types.NoneType, nullable=True)
    if isinstance(kind, typing.TypeVar):
        return Hint("variable", parts=(resolve(kind.__bound__, kind),) if kind.__bound__ else ())
    if kind is Any or kind is object:
        return Hint("any")
    if isinstance(kind, type):
        return _of_class(kind, arguments)
    return Hint("self" if getattr(kind, "_name", None) == "Self" else "unknown")


def _of_class(kind: type, arguments: tuple[Any, ...]) -> Hint:
    if bulk := _bulk(kind, arguments):
        return bulk
    if isinstance(kind, Unknown):
        return Hint("image" if kind.__name__ in ("PIL.Image.Image", "Image.Image", "PILImage") else "unknown")
    if isinstance(image := find("PIL.Image:Image"), type) and issubclass(kind, image):
        return Hint("image", kind)
    if isinstance(message := find("google.protobuf.message:Message"), type) and message in kind.__mro__[1:]:
        return Hint("message", kind, dtype=typing.cast(Any, kind).DESCRIPTOR.full_name)
    if issubclass(kind, Enum) or "__entries" in vars(kind):  # pybind11's are no Enum
        return Hint("enum", kind)
    if is_record(kind):
        return Hint("fields", kind)
    if kind in _SCALARS or str(kind.__module__).partition(".")[0] in _DATA_MODULES:
        return Hint("data", kind)
    if issubclass(kind, abc.Mapping):
        return Hint("map", kind, arguments)
    if kind is tuple:
        fixed = arguments and ... not in arguments
        return Hint("tuple", kind, arguments) if fixed else Hint("long_tuple", kind, arguments[:1])
    if kind is typing.cast(Any, abc.Callable):
        listed = arguments and isinstance(arguments[0], list)
        return Hint("callable", kind, (*arguments[0], arguments[1]) if listed else ())
    return Hint("items" if issubclass(kind, abc.Iterable) else "object", kind, arguments)


def bare(hint: Any) -> Any:
    """Without what only gives a hint another name or says more about it."""
    for _ in range(32):
        origin, arguments = typing.get_origin(hint), typing.get_args(hint)
        if isinstance(hint, (str, typing.ForwardRef)):
            hint = by_name(hint if isinstance(hint, str) else hint.__forward_arg__)
        elif getattr(origin, "_name", getattr(origin, "__name__", None)) in _QUALIFIERS and arguments:
            hint = arguments[0]
        elif type(origin or hint).__name__ == "TypeAliasType":
            hint = _aliased(origin or hint, arguments)
        elif isinstance(hint, typing.NewType):
            hint = hint.__supertype__
        else:
            return hint
    return Any


def _aliased(alias: Any, arguments: tuple[Any, ...]) -> Any:
    try:
        value = alias.__value__
        given = dict(zip(alias.__type_params__, arguments))
        return value[tuple(given.get(each, Any) for each in value.__parameters__)] if given else value
    except (NameError, TypeError, AttributeError):
        return Any


def _bulk(kind: type, arguments: tuple[Any, ...]) -> Hint | None:
    name = kind.__name__
    if isinstance(kind, Unknown):
        prefix, _, name = name.rpartition(".")
        prefix = prefix.partition(".")[0]
        library = _USUAL_IMPORTS.get(prefix, prefix)
        if library not in _BULK:
            library = _TELLING.get(name, "") if not prefix or name != "Tensor" else ""
        name = "ndarray" if name == "NDArray" else name
    else:
        library = next((each for each in _BULK if name in _BULK[each] and find(f"{each}:{name}") is kind), "")
    if name not in _BULK.get(library, ()):
        return None
    form, dtype = _BULK[library][name]
    if arguments and library in ("numpy", "pandas") and form != "frame":
        dtype = _dtype(arguments[-1])
    return Hint(form, None if isinstance(kind, Unknown) else kind, maker=f"{library}:{name}", dtype=dtype)


def _dtype(hint: Any) -> str:
    """numpy's name for the scalar class in `np.dtype[np.float32]`, or for the class itself."""
    hint = bare(hint)
    kind: Any = typing.get_origin(hint) or hint
    if not isinstance(kind, type):
        return ""
    name = kind.__name__.rpartition(".")[2]
    if name == "dtype":
        return next(map(_dtype, typing.get_args(hint)), "")
    numpy = sys.modules.get("numpy")
    known = isinstance(kind, Unknown) or kind in _SCALARS or (numpy and issubclass(kind, numpy.generic))
    return name if known else ""
