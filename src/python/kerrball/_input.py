"""Conversion of Python arguments to exact numbers and arrays. Sizes are tested first."""

import math
import numbers
import os
import reprlib
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from operator import length_hint
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._balls import BallBase
from ._core import BadInput
from ._rectangles import format_number

Number = str | int | float | Fraction | Decimal
Numbers = Number | Iterable[Number]
Integers = int | str | Iterable[int]
Grid = str | tuple[int, int]
Range = str | tuple[Number, Number]
Path = str | os.PathLike[str]

MAX_SIZE = 10**6
_MAX_INTEGER = 10**9
_NUMBER_TYPES = (float, int, complex, Fraction, Decimal)


def is_array(value: object) -> bool:
    is_iterable = hasattr(value, "__iter__") and not isinstance(value, str | bytes)
    return is_iterable and getattr(value, "ndim", 1) != 0


def require_size(name: str, size: float, max_size: float = MAX_SIZE) -> None:
    if size > max_size:
        raise BadInput(f"{name} has at least {size} elements, beyond the limit of {max_size}")


def to_object_array(items: Iterable[object]) -> NDArray[np.object_]:
    """Unlike `numpy.array`, keep each item as it is: a ball, a float32 or a string."""
    return np.fromiter(items, dtype=object)


def to_array(name: str, value: Any, max_size: float = MAX_SIZE) -> NDArray[Any]:
    """Convert a scalar, nested iterables or an array to an array, without rounding."""
    if hasattr(value, "__array__") and hasattr(value, "ndim"):
        require_size(name, math.prod(value.shape), max_size)
        if np.ma.is_masked(value):
            raise BadInput(f"{name} has masked elements: fill or drop them")
        return np.asarray(value)
    if not is_array(value):
        return to_object_array([value]).reshape(())
    if not isinstance(value, list | tuple):
        # A range or a generator may be far larger than the memory.
        try:
            require_size(name, length_hint(value))
        except OverflowError:
            require_size(name, 2**63)
        value = list(islice(value, MAX_SIZE + 1))
        require_size(name, len(value))
    require_size(name, len(value), max_size)
    if set(map(type, value)) <= {float}:
        return np.array(value, dtype=float)
    if not any(map(is_array, value)):
        return to_object_array(value)
    parts: list[NDArray[Any]] = []
    for item in value:
        parts.append(to_array(name, item, max_size))
        require_size(name, parts[-1].size * len(value), max_size)
        if parts[-1].shape != parts[0].shape:
            shapes = f"{parts[0].shape} and {parts[-1].shape}"
            raise BadInput(f"the lists within {name} differ in length: their shapes are {shapes}")
    if len({part.dtype for part in parts}) > 1:
        parts = [to_object_array(part.flat).reshape(part.shape) for part in parts]
    return np.stack(parts)


def _to_double(x: Any) -> float:
    if not isinstance(x, str | numbers.Real | Decimal):
        raise TypeError(f"{x!r} has the type {type(x).__name__}")
    return float(format_number(x) if isinstance(x, np.floating) else x)


def to_doubles(name: str, array: NDArray[Any]) -> NDArray[np.float64]:
    """Round to contiguous doubles. A float32 means its shortest decimal, as everywhere."""
    if array.dtype.type is np.float64 or array.dtype.kind in "iub":
        return np.asarray(array, dtype=float, order="C")
    if array.dtype.type is np.float32:
        doubles = np.empty(array.shape)
        _core.widen_floats(np.asarray(array, dtype=np.float32, order="C"), doubles)
        return doubles
    try:
        return np.fromiter(map(_to_double, array.flat), dtype=float).reshape(array.shape)
    except (TypeError, ValueError, OverflowError) as error:
        raise BadInput(f"{name} must be real numbers: {error}") from None


def format_value(name: str, value: object) -> str:
    """Format a scalar exactly, in the syntax of the command line."""
    if isinstance(value, np.ndarray):
        value = value[()]
    if isinstance(value, str | bytes | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, BallBase):
        raise BadInput(f"{name} = {value} is a ball: expected an exact number, such as its centre")
    if isinstance(value, complex | np.complexfloating):
        sign = "-" if value.imag < 0 else "+"
        return f"{format_number(value.real)}{sign}{format_number(abs(value.imag))}i"
    return format_number(value)


def _to_scalar(name: str, x: object) -> object:
    if isinstance(x, _NUMBER_TYPES):
        return x
    return int(x) if isinstance(x, np.integer) else os.fsencode(format_value(name, x))


def to_option_value(name: str, value: object) -> object:
    """Convert to what the binding accepts: a number, bytes, a flat list of those, or a buffer."""
    if isinstance(value, _NUMBER_TYPES):
        return value
    array = to_array(name, value)
    flat = array.reshape(-1)
    if array.ndim and array.dtype.kind in "fc" and array.real.itemsize <= 8:
        buffer = to_doubles(name, flat.real).astype(complex)
        buffer.imag = to_doubles(name, flat.imag)
        return buffer
    items = [_to_scalar(name, x) for x in flat]
    return items if array.ndim else items[0]


def to_exact(name: str, x: object) -> Fraction | tuple[Fraction, Fraction]:
    """Convert one number to a fraction, or to the two parts of a complex number."""
    if is_array(x) or (isinstance(x, str) and ("," in x or ":" in x)):
        raise BadInput(f"{name} = {reprlib.repr(x)} is a list or a range: expected one value")
    return _core.parse_number(name, _to_scalar(name, x))


def to_fraction(name: str, x: object) -> Fraction:
    exact = x if type(x) is Fraction else to_exact(name, x)
    if isinstance(exact, tuple):
        raise BadInput(f"{name} = {x} is complex: expected a real number")
    return exact


def to_integer(name: str, x: object) -> int:
    exact = to_fraction(name, x)
    if exact.denominator != 1 or abs(exact) > _MAX_INTEGER:
        raise BadInput(f"{name} = {x} is invalid: expected an integer within +-{_MAX_INTEGER}")
    return exact.numerator


def expand_range(name: str, value: object) -> object:
    """Expand text with a list or a range, such as "0:1:0.1", to a list."""
    if isinstance(value, str) and ("," in value or ":" in value):
        return _core.expand_list(name, os.fsencode(value))
    return value
