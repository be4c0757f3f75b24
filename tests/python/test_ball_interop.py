"""A numpy or mpmath operand gives a rigorous result or an error, never the centre's result."""

import contextlib
import operator
from fractions import Fraction

import mpmath
import numpy as np
import pandas
import pytest

from kerrball import Ball, RealBall, Unproved, table

OPERATORS = [operator.add, operator.sub, operator.mul, operator.truediv, operator.pow]
SCALARS = [np.float64(3), np.float32(3), np.int64(3), np.complex128(3), np.array(3.0)]
WIDE = RealBall(2, 1)


@pytest.mark.parametrize("operation", OPERATORS)
@pytest.mark.parametrize("three", [*SCALARS, mpmath.mpf(3), mpmath.mpc(3)], ids=repr)
def test_scalar_on_either_side_gives_ball(three, operation):
    for ball in (WIDE, Ball(2, 0, 1)):
        for end in (1, 3):
            assert operation(Fraction(3), end) in operation(three, ball)
            assert operation(Fraction(end), 3) in operation(ball, three)


@pytest.mark.parametrize("operation", OPERATORS)
@pytest.mark.parametrize("make_array", [np.array, pandas.Series])
def test_array_on_either_side_gives_balls(make_array, operation):
    array = make_array([3.0, 4.0])
    assert list(operation(array, WIDE))[1].radius >= operation(4, WIDE).radius
    assert list(operation(WIDE, array)) == [operation(WIDE, 3), operation(WIDE, 4)]


@pytest.mark.parametrize("operation", OPERATORS)
def test_masked_array_gives_balls_or_type_error(operation):
    with contextlib.suppress(TypeError):
        assert operation(4, 3) in operation(np.ma.array([3.0, 4.0]), WIDE)[1] + RealBall(0, "1e-9")


def test_mpmath_operand_is_its_exact_binary_value():
    with mpmath.workdps(50):
        third = mpmath.mpf(1) / 3
    product = third * RealBall(3, 0)
    assert 3 * Fraction(int(third.man), 2**-third.exp) in product and 1 not in product


@pytest.mark.parametrize(
    "convert", [np.float64, np.float32, np.atleast_1d, np.ma.array, mpmath.mpf]
)
def test_comparison_uses_every_point(convert):
    with pytest.raises((Unproved, TypeError)):
        convert(1.5) < WIDE  # noqa: B015
    assert WIDE > convert(0.5) and not WIDE > convert(3.5)


def test_functions_are_rigorous_or_rejected():
    assert np.exp(WIDE) == WIDE.exp() and np.abs(-WIDE) == WIDE
    array = np.ones(2)
    for call in (np.sin, mpmath.sin, mpmath.pi.__mul__, array.__imul__):
        with pytest.raises(TypeError):
            call(WIDE) * 1
    assert list(array) == [1, 1]


def test_notebook_table_shows_only_proved_digits():
    html = table(2, 2, 0, 0.7, digits=5)._repr_html_()
    assert "<td>0.53260-0.08079j</td>" in html
