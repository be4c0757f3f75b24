"""Complex and real balls: numbers with a proved radius. See docs/proofs/python.md."""

import operator
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from itertools import zip_longest
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _core
from ._core import BadInput, BallValue, Unproved
from ._format import PRECISION_SPEC, format_interval
from ._interop import apply_ufunc, require_explicit_conversion, to_mpmath
from ._rectangles import (
    EXACT,
    ZERO,
    Interval,
    Rectangle,
    enclose_number,
    enclose_rounded,
    format_number,
)

BallT = TypeVar("BallT", bound="BallBase")
# Of the real part, and of the imaginary part if there is one. They compare exactly.
Endpoints = list[tuple[Any, Any]]

# A result has the highest category of its operands: a matrix value never becomes a Kerr value.
_PLAIN, _KERR, _MATRIX = range(3)
_MAX_EXPONENT = 10**6


def _to_decimal(name: str, part: object) -> Decimal:
    try:
        exact = Decimal(format_number(part), EXACT)
    except InvalidOperation:
        exact = Decimal("nan")
    if not exact.is_finite() or (name == "radius" and exact < 0):
        expected = "a finite decimal" + " >= 0" * (name == "radius")
        raise BadInput(f"{part!r} cannot be the {name} of a ball: expected {expected}")
    if abs(exact.adjusted()) > _MAX_EXPONENT:
        raise BadInput(f"{name} = {exact:.3e} exceeds the exponent limit of {_MAX_EXPONENT}")
    return exact


def _to_value(rectangle: Rectangle) -> BallValue:
    re, im = rectangle.re, rectangle.im or Interval(ZERO)
    radius = max(re.radius, im.radius)
    return BallValue(str(re.centre), str(im.centre), str(radius), rectangle.im is None)


def _to_operand(x: object, ball: BallValue) -> BallValue | None:
    if isinstance(x, Fraction):
        numerator, denominator = (Rectangle(Interval(Decimal(n))) for n in x.as_integer_ratio())
        return _core.divide_like(_to_value(numerator), _to_value(denominator), ball)
    rectangle = enclose_number(x)
    return rectangle and _to_value(rectangle)


def _get_endpoints(x: object) -> Endpoints:
    if isinstance(x, Fraction):
        return [(x, x)]
    rectangle = x._get_rectangle() if isinstance(x, BallBase) else enclose_number(x)
    if rectangle is None:
        raise TypeError(f"a ball cannot be compared with a {type(x).__name__}: expected a number")
    return [part.get_endpoints() for part in rectangle if part]


def wrap_result(value: BallValue, category: int) -> Any:
    ball = object.__new__((_REAL_TYPES if value.is_real else _COMPLEX_TYPES)[category])
    ball._value = value
    return ball


def _make_operator(name: str, is_reflected: bool = False) -> Callable[["BallBase", Any], Any]:
    calculate = getattr(_core, name)

    def apply_operator(self: "BallBase", other: Any) -> Any:
        value, category = self._value, self._category
        operand: BallValue | None
        if isinstance(other, BallBase):
            operand = other._value
            if other._category > category:
                category = other._category
        elif is_reflected and name == "power" and type(other) is float:
            # Fraction.__pow__ rounds itself to a float before it defers to the ball.
            operand = _to_value(enclose_rounded(other))
        elif isinstance(other, np.ndarray):
            function = getattr(np, name)
            return function(other, self) if is_reflected else function(self, other)
        elif (operand := _to_operand(other, value)) is None:
            return NotImplemented
        result = calculate(operand, value) if is_reflected else calculate(value, operand)
        return wrap_result(result, category)

    return apply_operator


class BallBase:
    """Arithmetic whose results contain the exact value, shared by complex and real balls."""

    __slots__ = ("_value", "_rectangle", "__weakref__")
    _value: BallValue
    _rectangle: Rectangle
    _category: ClassVar[int] = _PLAIN

    @classmethod
    def _from_value(cls: type[BallT], value: BallValue) -> BallT:
        ball = object.__new__(cls)
        ball._value = value
        return ball

    def _get_rectangle(self) -> Rectangle:
        if not hasattr(self, "_rectangle"):
            re, im, radius = map(Decimal, self._value.get_decimals())
            imaginary = None if self._value.is_real else Interval(im, radius)
            self._rectangle = Rectangle(Interval(re, radius), imaginary)
        return self._rectangle

    def _get_fields(self) -> tuple[Decimal, ...]:
        """Return the constructor's arguments."""
        return (*(part.centre for part in self._get_rectangle() if part), self.radius)

    @property
    def radius(self) -> Decimal:
        """The bound on the distance of each part from its centre."""
        return self._get_rectangle().re.radius

    @property
    def real(self) -> "RealBall":
        """A ball that contains the real part."""
        return _REAL_TYPES[self._category](*self._get_rectangle().re)

    @property
    def imag(self) -> "RealBall":
        """A ball that contains the imaginary part."""
        return _REAL_TYPES[self._category](*self._get_rectangle().im or Interval(ZERO))

    __add__ = _make_operator("add")
    __radd__ = _make_operator("add", is_reflected=True)
    __sub__ = _make_operator("subtract")
    __rsub__ = _make_operator("subtract", is_reflected=True)
    __mul__ = _make_operator("multiply")
    __rmul__ = _make_operator("multiply", is_reflected=True)
    __truediv__ = _make_operator("divide")
    __rtruediv__ = _make_operator("divide", is_reflected=True)
    __pow__ = _make_operator("power")
    __rpow__ = _make_operator("power", is_reflected=True)

    def __pos__(self: BallT) -> BallT:
        return self

    def __neg__(self: BallT) -> BallT:
        *centre, radius = self._get_fields()
        return type(self)(*(part.copy_negate() for part in centre), radius)  # type: ignore[call-arg]

    def conjugate(self: BallT) -> BallT:
        """Return the complex conjugate, with the same radius."""
        re, *im, radius = self._get_fields()
        return type(self)(re, *(part.copy_negate() for part in im), radius)  # type: ignore[call-arg]

    def exp(self) -> Any:
        """Return a ball that contains the exponential.

        Raises
        ------
        BadInput
            If the result is not within about 1e-100000 to 1e100000.
        """
        return wrap_result(_core.exp(self._value, self._value), self._category)

    def log(self) -> Any:
        """Return a ball that contains the principal logarithm.

        Raises
        ------
        Unproved
            If this ball contains 0.
        """
        return wrap_result(_core.log(self._value, self._value), self._category)

    def sqrt(self) -> Any:
        """Return a ball that contains the principal square root."""
        return wrap_result(_core.sqrt(self._value, self._value), self._category)

    def __contains__(self, x: object) -> bool:
        """Test exactly whether the number or the whole ball x lies in this ball."""
        pairs = zip_longest(_get_endpoints(self), _get_endpoints(x), fillvalue=(0, 0))
        return all(low <= start and end <= high for (low, high), (start, end) in pairs)

    def overlaps(self, x: object) -> bool:
        """Test exactly whether this ball intersects another ball or a number.

        Parameters
        ----------
        x : Ball, RealBall or number

        Returns
        -------
        bool
            False proves that the two exact values differ.
        """
        pairs = zip_longest(_get_endpoints(self), _get_endpoints(x), fillvalue=(0, 0))
        return all(low <= end and start <= high for (low, high), (start, end) in pairs)

    def to_mpmath(self) -> Any:
        """Return the centre as an mpmath number with every digit, whatever `mpmath.mp.dps` is."""
        return to_mpmath(*self._get_fields()[:-1])

    def _mpmath_(self, precision: int, rounding: str) -> Any:
        require_explicit_conversion()
        return self.to_mpmath()

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self._get_centre(), dtype=dtype)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if method != "__call__" or options:
            return NotImplemented
        return apply_ufunc(ufunc, inputs, BallBase)

    @property
    def _data(self: BallT) -> BallT:
        """`numpy.ma` reads this attribute of an operand, and would otherwise call `__array__`."""
        return self

    def _get_centre(self) -> Any:
        re, im, _ = self._value.get_decimals()
        return float(re) if self._value.is_real else complex(float(re), float(im))

    def __format__(self, spec: str) -> str:
        """With a precision, as in f"{ball:.8f}", print the proved digits, up to that many."""
        match = PRECISION_SPEC.fullmatch(spec)
        if match is None:
            return format(str(self), spec)
        options = match[1], int(match[2]), match[3]
        re, im = self._get_rectangle()
        text = format_interval(re, *options)
        if im is None:
            return text
        imaginary = format_interval(im._replace(centre=im.centre.copy_abs()), *options)
        return f"{text}{'-' if im.centre < 0 else '+'}{imaginary.lstrip('+ ')}j"

    def __eq__(self, other: Any) -> Any:
        if type(other) is not type(self):
            return NotImplemented
        return self._get_fields() == other._get_fields()

    def __hash__(self) -> int:
        return hash(self._get_fields())

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._get_fields()


class Ball(BallBase):
    """A complex ball: the exact real and imaginary parts each lie within `radius` of the centre.

    `+ - * / **`, `abs()`, `real`, `imag`, `conjugate()`, `exp()`, `log()` and `sqrt()` return balls
    that contain the exact result. The other operand, on either side, may be a ball, a Python, numpy
    or mpmath number, or a numpy array, which gives an array of balls. A float operand stands for
    both its shortest decimal and its binary value, so 0.1 leaves 16 digits and Fraction(1, 10) all.

    `complex(ball)`, `numpy.asarray(ball)` and `to_mpmath()` return only the centre. `format` with a
    precision prints only proved digits. `==` compares the type, the centre and the radius.

    Parameters
    ----------
    re, im : str, int, float or Decimal
        The centre. A float means its shortest decimal.
    radius : str, int, float or Decimal
        The bound on the error of each part.

    Raises
    ------
    BadInput
        If an argument is not a finite decimal, or `radius` is negative.

    Examples
    --------
    >>> z = kerrball.Ball("0.5326", "-0.0808", "1e-5")
    >>> print(f"{z * z:.20f}")
    0.2771-0.0861j
    >>> 0.53260001 - 0.0808j in z
    True
    """

    __slots__ = ()
    __match_args__ = ("re", "im", "radius")

    def __init__(self, re: object, im: object, radius: object) -> None:
        parts = _to_decimal("re", re), _to_decimal("im", im), _to_decimal("radius", radius)
        self._value = BallValue(str(parts[0]), str(parts[1]), str(parts[2]), False)

    @property
    def re(self) -> Decimal:
        """The real part of the centre."""
        return self._get_fields()[0]

    @property
    def im(self) -> Decimal:
        """The imaginary part of the centre."""
        return self._get_fields()[1]

    def __abs__(self) -> "RealBall":
        return _REAL_TYPES[self._category]._from_value(_core.abs(self._value, self._value))

    def __complex__(self) -> complex:
        return complex(self._get_centre())

    def __str__(self) -> str:
        return f"({self.re:f}{self.im:+f}j) +/- {self.radius:e}"

    def __repr__(self) -> str:
        return f"{type(self).__name__}(re={self.re!r}, im={self.im!r}, radius={self.radius!r})"


class KerrBall(Ball):
    """A `Ball` that contains a quantity of the Kerr black hole, such as a quasinormal frequency."""

    __slots__ = ()
    _category = _KERR


class MatrixBall(Ball):
    """A `Ball` that contains a quantity of a collocation matrix, or anything computed from one.

    Its radius does not bound the discretisation error.
    """

    __slots__ = ()
    _category = _MATRIX


class RealBall(BallBase):
    """A real ball: the exact value lies within `radius` of `value`.

    It has the arithmetic of `Ball`. `<`, `<=`, `>`, `>=` and `bool()` give the answer that holds
    for every point of the ball, or raise `Unproved`. `float(ball)` rounds the centre to a double.

    Parameters
    ----------
    value : str, int, float or Decimal
        The centre. A float means its shortest decimal.
    radius : str, int, float or Decimal
        The bound on the error.

    Raises
    ------
    BadInput
        If an argument is not a finite decimal, or `radius` is negative.

    Examples
    --------
    >>> mass = kerrball.RealBall("62", "0.5")
    >>> mass > 61, 125 in 2 * mass
    (True, True)
    """

    __slots__ = ()
    __match_args__ = ("value", "radius")

    def __init__(self, value: object, radius: object) -> None:
        interval = Interval(_to_decimal("value", value), _to_decimal("radius", radius))
        self._value = _to_value(Rectangle(interval))

    @property
    def value(self) -> Decimal:
        """The centre."""
        return self._get_rectangle().re.centre

    def __abs__(self) -> "RealBall":
        return type(self)(self.value.copy_abs(), self.radius)

    def __bool__(self) -> bool:
        if self.radius and 0 in self:
            raise Unproved(f"the truth value of {self} is undecided: it contains 0")
        return bool(self.value)

    def __float__(self) -> float:
        return float(self._get_centre())

    def __str__(self) -> str:
        return f"{self.value:g} +/- {self.radius:e}"

    def __repr__(self) -> str:
        return f"{type(self).__name__}(value={self.value!r}, radius={self.radius!r})"

    def __lt__(self, other: object) -> Any:
        return self._compare(operator.lt, np.less, other)

    def __le__(self, other: object) -> Any:
        return self._compare(operator.le, np.less_equal, other)

    def __gt__(self, other: object) -> Any:
        return self._compare(operator.gt, np.greater, other)

    def __ge__(self, other: object) -> Any:
        return self._compare(operator.ge, np.greater_equal, other)

    def _compare(self, relation: Callable[[Any, Any], bool], ufunc: Any, other: object) -> Any:
        if isinstance(other, np.ndarray):
            return ufunc(self, other)
        own, others = _get_endpoints(self), _get_endpoints(other)
        if len(others) > 1:
            raise TypeError(
                f"a complex operand has no order: expected a real number, found {other}"
            )
        answers = {relation(x, y) for x in own[0] for y in others[0]}
        if len(answers) > 1:
            raise Unproved(f"the order of {self} and {other} is undecided: request more digits")
        return answers.pop()


class RealMatrixBall(RealBall):
    """A `RealBall` computed from a `MatrixBall`. It does not bound the discretisation error."""

    __slots__ = ()
    _category = _MATRIX


_COMPLEX_TYPES = (Ball, KerrBall, MatrixBall)
_REAL_TYPES = (RealBall, RealBall, RealMatrixBall)
