"""Annotations that tell mypy, numpy and numba the same thing about a kernel's arguments."""

from collections.abc import Callable
from enum import IntEnum
from functools import cache
from typing import Annotated, Any, ClassVar, get_args, get_origin, get_type_hints

import numba
import numpy as np
from numba import types

_SCALARS = {int: np.dtype("i8"), float: np.dtype("f8"), bool: np.dtype("?")}
ANY_LENGTH = -1
CACHE_LINE = 64


class Record:
    """A fixed-size structure, whose fields are the annotations of a subclass.

    A field is an int, a float, a bool, another record, or `Annotated[np.ndarray, element, shape]`.
    A record reaches a kernel as one pointer, with strides known to the compiler. Kernels read its
    fields as attributes; in Python it is a numpy record, and they are keys.
    """

    dtype: ClassVar[np.dtype]

    def __init_subclass__(cls) -> None:
        cls.dtype = dtype_of(cls)

    @classmethod
    def blank(cls) -> Any:
        """One zeroed record that starts on a cache line, so that no SIMD block straddles two."""
        memory = np.zeros(cls.dtype.itemsize + CACHE_LINE, np.uint8)
        start = -memory.ctypes.data % CACHE_LINE
        return memory[start : start + cls.dtype.itemsize].view(cls.dtype)[0]


class Handle:
    """What a kernel may be given in place of a record, whose memory it shares.

    numpy describes each of a record's fields on every call, which takes longer than a short kernel.
    numba asks only for these two attributes.
    """

    def __init__(self, record: Any) -> None:
        self.data, self._numba_type_ = record.data, numba.from_dtype(record.dtype)


def _remembered(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """`cache`, in a form that mypy lets a class be passed to."""
    return cache(function)


def _fields(kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind, include_extras=True)
    return {name: hint for name, hint in hints.items() if get_origin(hint) is not ClassVar}


@_remembered
def dtype_of(kind: Any) -> np.dtype:
    """How a value of that annotation is held in a record."""
    if kind in _SCALARS:
        return _SCALARS[kind]
    if isinstance(kind, str):
        return np.dtype(kind)
    if get_origin(kind) is Annotated:
        _, element, *shape = get_args(kind)
        return np.dtype((dtype_of(element), shape[0])) if shape else dtype_of(element)
    if get_origin(kind) is tuple:
        return np.dtype((dtype_of(get_args(kind)[0]), len(get_args(kind))))
    return np.dtype([(name, dtype_of(hint)) for name, hint in _fields(kind).items()], align=True)


@_remembered
def numba_type(kind: Any) -> Any:
    """The type of a kernel's argument or result that has this annotation."""
    if kind is type(None):
        return types.none
    if isinstance(kind, type) and issubclass(kind, IntEnum):
        return types.IntEnumMember(kind, types.int64)
    if get_origin(kind) is tuple:
        return types.BaseTuple.from_types([*map(numba_type, get_args(kind))])
    if isinstance(kind, type) and issubclass(kind, tuple):
        return types.BaseTuple.from_types([*map(numba_type, _fields(kind).values())], kind)
    if get_origin(kind) is Annotated and get_args(kind)[0] is np.ndarray:
        _, element, shape = get_args(kind)
        return types.Array(numba_type(element), np.size(shape), "C")
    return numba.from_dtype(dtype_of(kind))


def signature_of(function: Any) -> Any:
    *arguments, result = map(numba_type, get_type_hints(function, include_extras=True).values())
    return result(*arguments)


Ints = Annotated[np.ndarray, int, ANY_LENGTH]
Floats = Annotated[np.ndarray, float, ANY_LENGTH]
IntTable = Annotated[np.ndarray, int, (ANY_LENGTH, ANY_LENGTH)]
FloatTable = Annotated[np.ndarray, float, (ANY_LENGTH, ANY_LENGTH)]
