"""Balls in numpy and mpmath, which would otherwise compute with the centre alone."""

import operator
import sys
from collections.abc import Callable, Sequence
from decimal import Decimal
from types import FrameType
from typing import Any

import numpy as np

from ._rectangles import enclose_number

_ARITHMETIC: dict[np.ufunc, Callable[..., Any]] = {
    np.add: operator.add,
    np.subtract: operator.sub,
    np.multiply: operator.mul,
    np.divide: operator.truediv,
    np.power: operator.pow,
    np.negative: operator.neg,
    np.positive: operator.pos,
    np.absolute: abs,
    np.square: lambda x: x * x,
    **{getattr(np, name): operator.methodcaller(name) for name in "conjugate exp log sqrt".split()},
}
_RELATIONS: dict[np.ufunc, Callable[..., Any]] = {
    np.less: operator.lt,
    np.less_equal: operator.le,
    np.greater: operator.gt,
    np.greater_equal: operator.ge,
    np.equal: operator.eq,
    np.not_equal: operator.ne,
}


def apply_ufunc(ufunc: np.ufunc, inputs: Sequence[Any], ball_type: type) -> Any:
    """Apply ball arithmetic to each element. Any other ufunc makes numpy raise TypeError."""
    function = _ARITHMETIC.get(ufunc) or _RELATIONS.get(ufunc)
    if function is None:
        return NotImplemented
    if any(map(np.ma.is_masked, inputs)):
        raise TypeError("a ball cannot be combined with masked values: fill or drop them")
    arrays = [np.array(None) if isinstance(x, ball_type) else np.asarray(x) for x in inputs]
    for array, x in zip(arrays, inputs, strict=True):
        if isinstance(x, ball_type):
            array.fill(x)
    elements = np.broadcast(*arrays)
    results = np.empty(elements.size, dtype=bool if ufunc in _RELATIONS else object)
    for index, operands in enumerate(elements):
        # A numpy scalar on the left of an operator would call the ufunc again.
        exact = (enclose_number(x) if isinstance(x, np.generic) else x for x in operands)
        results[index] = function(*exact)
    return results.reshape(elements.shape)[()]


def to_mpmath(*parts: Decimal) -> Any:
    import mpmath

    digits = max(len(part.as_tuple().digits) for part in parts) + 10
    with mpmath.workdps(max(digits, mpmath.mp.dps)):
        # Through integers, since Python limits the length of numbers parsed from text.
        values = [mpmath.fdiv(*part.as_integer_ratio()) for part in parts]
        return mpmath.mpc(*values) if len(values) == 2 else values[0]


def require_explicit_conversion() -> None:
    """Raise TypeError unless the user called `mpmath.mpmathify` or a constructor.

    mpmath converts operands by the same hook, `_mpmath_`, so only the entry point tells the two
    apart. On TypeError its operators defer to the ball's reflected operators.
    """
    frame: FrameType | None = sys._getframe(2)
    entry_point = ""
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "mpmath":
        entry_point, frame = frame.f_code.co_name, frame.f_back
    if entry_point not in ("convert", "__new__"):
        raise TypeError("mpmath would drop the ball's radius: use ball.to_mpmath() for its centre")
