"""Exact rectangles that contain Python, numpy and mpmath numbers. See docs/proofs/python.md."""

import math
import numbers
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal
from typing import Any, NamedTuple

import numpy as np

from ._core import BadInput

ZERO = Decimal(0)
# Sums and differences in this context are exact, whatever the user's own context is.
EXACT = Context(prec=MAX_PREC, Emin=MIN_EMIN, Emax=MAX_EMAX, rounding=ROUND_HALF_EVEN)
_MAX_BINARY_EXPONENT = 10**6


class Interval(NamedTuple):
    centre: Decimal
    radius: Decimal = ZERO

    def get_endpoints(self) -> tuple[Decimal, Decimal]:
        if not self.radius:
            return self.centre, self.centre
        return EXACT.subtract(self.centre, self.radius), EXACT.add(self.centre, self.radius)


class Rectangle(NamedTuple):
    """`im` is None for a real interval."""

    re: Interval
    im: Interval | None = None


def format_number(x: object) -> str:
    """Format a float as the shortest decimal that rounds to it in its own precision."""
    if isinstance(x, float):
        return repr(float(x))
    if isinstance(x, np.floating):
        # numpy's str() depends on its print options.
        text = np.format_float_scientific(x, trim="-")
        return text if isinstance(x, np.longdouble) else repr(float(text))
    return str(x)


def _scale_binary(mantissa: int, exponent: int) -> Decimal:
    """Compute mantissa * 2**exponent exactly."""
    if abs(exponent) > _MAX_BINARY_EXPONENT:
        raise BadInput(f"the binary exponent {exponent} exceeds the limit {_MAX_BINARY_EXPONENT}")
    if exponent >= 0:
        return Decimal(mantissa << exponent)
    return EXACT.scaleb(Decimal(mantissa * 5**-exponent), exponent)


def _enclose_real(x: Any) -> Interval | None:
    if isinstance(x, numbers.Integral):
        return Interval(Decimal(int(x)))
    # An mpmath constant, such as pi, has no exact value.
    is_mpf = type(x).__name__ == "mpf" and hasattr(x, "_mpf_")
    if is_mpf:
        sign, mantissa, exponent, _ = x._mpf_
        if mantissa or not exponent:
            return Interval(_scale_binary(-int(mantissa) if sign else int(mantissa), exponent))
    elif not isinstance(x, Decimal | float | np.floating):
        return None
    centre = Decimal(format_number(x))
    if not centre.is_finite():
        raise BadInput(f"the operand {x} is not finite: a ball contains only finite numbers")
    if isinstance(x, Decimal):
        return Interval(centre)
    numerator, denominator = x.as_integer_ratio()
    binary = _scale_binary(numerator, 1 - denominator.bit_length())
    return Interval(centre, EXACT.subtract(binary, centre).copy_abs())


def enclose_number(x: Any) -> Rectangle | None:
    """Enclose x, or return None for an unsupported type.

    The rectangle of a float contains both its shortest decimal and its binary value.
    """
    if isinstance(x, Rectangle):
        return x
    is_complex = isinstance(x, complex | np.complexfloating) or hasattr(x, "_mpc_")
    re = _enclose_real(x.real if is_complex else x)
    return re and Rectangle(re, _enclose_real(x.imag) if is_complex else None)


def enclose_rounded(x: float) -> Rectangle:
    """Enclose every number that rounds to x."""
    centre, radius = _enclose_real(x) or Interval(ZERO)
    return Rectangle(Interval(centre, EXACT.add(radius, Decimal.from_float(math.ulp(x)))))
