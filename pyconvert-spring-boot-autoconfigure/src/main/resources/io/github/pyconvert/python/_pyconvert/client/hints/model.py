"""What a hint asks for. A library's classes are known by name, so none is imported for this."""

import sys
import types
import typing
from collections import abc
from enum import Enum
from typing import Any, NamedTuple

from _pyconvert.client.hints.records import is_record
from _pyconvert.client.hints.text import Unknown, by_name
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
_QUALIFIERS = ("Annotated", "Final", "NotRequired", "ReadOnly", "Required")


class Asked(NamedTuple):
    """`form` is any, data, enum, union, fields, map, tuple, items, image, message, array, series or frame."""

    form: str
    cls: Any = None
    parts: tuple[Any, ...] = ()
    maker: str = ""
    """The class to build in bulk, as `library:name`."""
    dtype: str = ""


def classify(hint: Any) -> Asked:
    hint = bare(hint)
    kind, arguments = typing.get_origin(hint) or hint, typing.get_args(hint)
    if kind is typing.Union or kind is types.UnionType:
        options = tuple(option for option in arguments if option is not type(None))
        return classify(options[0]) if len(options) == 1 else Asked("union", parts=options)
    if kind is typing.Literal:
        return Asked("data")
    if not isinstance(kind, type):
        return Asked("any")
    if bulk := _bulk(kind, arguments):
        return bulk
    if isinstance(kind, Unknown):
        return Asked("image" if kind.__name__ in ("PIL.Image.Image", "Image.Image", "PILImage") else "any")
    if isinstance(image := find("PIL.Image:Image"), type) and issubclass(kind, image):
        return Asked("image", kind)
    if isinstance(message := find("google.protobuf.message:Message"), type) and message in kind.__mro__[1:]:
        return Asked("message", kind, dtype=typing.cast(Any, kind).DESCRIPTOR.full_name)
    if issubclass(kind, Enum):
        return Asked("enum", kind)
    if is_record(kind):
        return Asked("fields", kind)
    if kind in _SCALARS or str(kind.__module__).partition(".")[0] in _DATA_MODULES:
        return Asked("data", kind)
    if issubclass(kind, abc.Mapping):
        return Asked("map", kind, arguments)
    if kind is tuple:
        return Asked("tuple", kind, arguments)
    return Asked("items", kind, arguments) if issubclass(kind, abc.Iterable) else Asked("any")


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


def _bulk(kind: type, arguments: tuple[Any, ...]) -> Asked | None:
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
    return Asked(form, maker=f"{library}:{name}", dtype=dtype)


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
