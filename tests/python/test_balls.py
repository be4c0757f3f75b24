"""Arithmetic on balls, against exact fractions and mpmath."""

import decimal
import operator
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import kerrball
from kerrball import Ball, KerrBall, MatrixBall, RealBall

EXACT_OPERATIONS = {
    operator.add: lambda a, b, c, d: (a + c, b + d),
    operator.sub: lambda a, b, c, d: (a - c, b - d),
    operator.mul: lambda a, b, c, d: (a * c - b * d, a * d + b * c),
    operator.truediv: lambda a, b, c, d: (
        (a * c + b * d) / (c * c + d * d),
        (b * c - a * d) / (c * c + d * d),
    ),
}


def make_random_ball(rng):
    digits, scale = rng.choice([3, 20, 70]), rng.choice([-40, 0, 0, 40])
    size = 10**digits
    parts = [rng.choice([-1, 1]) * rng.randrange(size, 9 * size) for _ in range(2)]
    return Ball(*(Decimal(f"{x}e{scale - digits}") for x in [*parts, rng.choice([0, 1, 37])]))


def get_corners(ball):
    re, im, radius = map(Fraction, (ball.re, ball.im, ball.radius))
    return [(re + i * radius, im + k * radius) for i in (-1, 1) for k in (-1, 1)]


def compute_distance(ball, point):
    return max(abs(Fraction(ball.re) - point[0]), abs(Fraction(ball.im) - point[1]))


@pytest.mark.parametrize("operation", EXACT_OPERATIONS)
def test_operators_contain_every_corner_and_are_tight(operation):
    rng = random.Random(1)
    # The user's own context must not matter.
    with decimal.localcontext(decimal.Context(prec=3, traps=[decimal.Inexact])):
        for _ in range(150):
            x, y = make_random_ball(rng), make_random_ball(rng)
            result = operation(x, y)
            points = [
                EXACT_OPERATIONS[operation](*p, *q) for p in get_corners(x) for q in get_corners(y)
            ]
            max_distance = max(compute_distance(result, point) for point in points)
            rounding = max(map(abs, points[0])) / 10**35
            assert max_distance <= Fraction(result.radius) <= 5 * max_distance + rounding


@pytest.mark.parametrize(
    ("function", "reference"),
    [
        (Ball.exp, mpmath.exp),
        (Ball.log, mpmath.log),
        (Ball.sqrt, mpmath.sqrt),
        (abs, abs),
        (lambda z: z**-3, lambda z: z**-3),
        (lambda z: 2**z, lambda z: 2**z),
        (lambda z: z ** Fraction(1, 3), lambda z: z ** (mpmath.mpf(1) / 3)),
        (lambda z: 1 - z.conjugate(), lambda z: 1 - z.conjugate()),
        (lambda z: -z.real / z.imag, lambda z: -z.real / z.imag),
    ],
)
def test_functions_contain_every_corner(function, reference):
    rng = random.Random(2)
    for ball in (make_random_ball(rng) for _ in range(60)):
        if ball.re.adjusted() > 0:
            continue
        result = function(ball)
        with mpmath.workdps(250):
            for corner in get_corners(ball):
                expected = reference(
                    mpmath.mpc(*(mpmath.fdiv(*x.as_integer_ratio()) for x in corner))
                )
                error = expected - result.to_mpmath()
                radius = mpmath.mpf(str(result.radius))
                assert max(abs(error.real), abs(error.imag)) <= radius + mpmath.mpf("1e-100")
            assert radius < 0.5 * max(1, abs(expected))


def test_sqrt_across_branch_cut_contains_both_values():
    root = Ball(Decimal(-4), Decimal(0), Decimal("1e-9")).sqrt()
    assert 2j in root and -2j in root


def test_rejects_unbounded_and_undecided_operations():
    near_zero = RealBall(Decimal("0.1"), Decimal("0.2"))
    for undefined in (lambda: 1 / near_zero, near_zero.log, lambda: near_zero > 0):
        with pytest.raises(kerrball.Unproved):
            undefined()
    with pytest.raises(kerrball.BadInput, match="not finite"):
        near_zero + float("nan")
    for ill_typed in (lambda: near_zero + "1", lambda: near_zero < 1j):
        with pytest.raises(TypeError):
            ill_typed()
    assert near_zero < 1 and not near_zero >= Fraction(1, 3) and Fraction(3, 10) in near_zero
    assert Fraction(3, 10) + Fraction(1, 10**80) not in near_zero


@pytest.mark.parametrize("tenth", [0.1, np.float64(0.1), np.float32(0.1)])
def test_float_operand_covers_decimal_and_binary_value(tenth):
    one = RealBall(Decimal(1), Decimal(0))
    for product in (one * tenth, tenth * one):
        assert Fraction(1, 10) in product and Fraction(float(tenth)) in product
        assert product.radius < np.spacing(tenth)


def test_constructor_accepts_exact_decimals():
    assert Ball("0.1", 2, 0.3) == Ball(Decimal("0.1"), Decimal(2), Decimal("0.3"))
    for parts in [(1, -1), ("one", 0), (float("inf"), 0), (Fraction(1, 3), 0)]:
        with pytest.raises(kerrball.BadInput, match="of a ball"):
            RealBall(*parts)


@pytest.mark.parametrize(
    "x", [Fraction(1, 3), Fraction(-22, 7), Decimal("0." + "3" * 50), 3**70, np.int64(3**39)]
)
def test_exact_operand_is_enclosed_on_either_side(x):
    exact = Fraction(x) if isinstance(x, Fraction | Decimal) else Fraction(int(x))
    for two in (RealBall(2, 0), Ball(2, 0, 0)):
        for operation in EXACT_OPERATIONS:
            assert operation(exact, 2) in operation(x, two)
            assert operation(2, exact) in operation(two, x)
        assert exact**2 in x**two


def test_bool_requires_all_points_to_agree():
    assert RealBall(1, "0.5") and not RealBall(0, 0)
    with pytest.raises(kerrball.Unproved):
        bool(RealBall(1, 1))


def test_long_sum_preserves_digits():
    omega = kerrball.mode(2, 2, 0, "0.7", digits=60).omega
    total = sum([omega] * 500) / 500
    assert omega in total and total.radius < omega.radius * Decimal("1.01")
    assert not omega.overlaps(omega + Decimal("1e-58"))


def test_matrix_type_propagates_through_arithmetic():
    kerr, matrix = (
        ball_type(Decimal(1), Decimal(2), Decimal(0)) for ball_type in (KerrBall, MatrixBall)
    )
    assert type(2 * kerr) is type(kerr.conjugate()) is KerrBall
    for mixed in (kerr - matrix, matrix * kerr, kerr + matrix.real, abs(matrix) * 1j):
        assert type(mixed) is MatrixBall
    assert type(kerr.real + matrix.imag) is kerrball.RealMatrixBall
    assert f"{kerr.conjugate():.2f}" == "1.00-2.00j"


@pytest.mark.parametrize("operation", EXACT_OPERATIONS)
def test_computed_operand_is_enclosed_as_printed(operation):
    rng = random.Random(3)
    for _ in range(50):
        x, y = make_random_ball(rng) / 3, make_random_ball(rng) * make_random_ball(rng)
        result = operation(x, y)
        points = [
            EXACT_OPERATIONS[operation](*p, *q) for p in get_corners(x) for q in get_corners(y)
        ]
        assert max(compute_distance(result, point) for point in points) <= Fraction(result.radius)
        assert x in x + 0 and pickle.loads(pickle.dumps(result)) == result


def test_half_integer_powers_contain_value_on_branch_cut():
    ball = Ball(-4, -1, 1)
    assert 2j in ball.sqrt() and 2j in ball**0.5 and -8j in ball ** Fraction(3, 2)


@pytest.mark.parametrize("exponent", ["1e9", "1e100", "-1e100"])
def test_overflow_is_reported_as_overflow(exponent):
    for calculate in (RealBall.exp, lambda x: 2**x, lambda x: (x + 0j).exp()):
        with pytest.raises(kerrball.BadInput, match="overflows or underflows"):
            calculate(RealBall(exponent, 0))


@pytest.mark.parametrize(
    ("ball", "spec", "expected"),
    [
        (RealBall("0.532600244", "6e-10"), ".20f", "0.53260024"),
        (RealBall("0.532600244", "6e-10"), ".3f", "0.533"),
        (RealBall("532.600244", "6e-7"), ".20e", "5.3260024e+2"),
        (RealBall("532.600244", "6e-7"), ".20g", "532.60024"),
        (RealBall("0.532600244", "6e-10"), ".20%", "53.260024%"),
        (RealBall("0.12345", "1e-9"), "+8.4f", "  +0.123"),
        (RealBall("0", "1e-9"), ".3f", "0.000"),
        (RealBall("0.5", "0"), ".3f", "0.500"),
        (RealBall("62", "4"), ".2f", "?"),
        (Ball("0.532600244", "-0.080792873", "6e-10"), ".20f", "0.53260024-0.08079287j"),
    ],
)
def test_format_prints_only_proved_digits(ball, spec, expected):
    with decimal.localcontext(decimal.Context(prec=3, rounding=decimal.ROUND_UP)):
        assert format(ball, spec) == expected
