"""operator, evolve and the perturbed spectrum."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import kerrball

SECTOR = dict(m=2, a=0.7, grid="6x3")


@pytest.fixture(scope="module")
def matrices():
    return kerrball.operator(**SECTOR, perturb="x*r_plus/r", eigenvectors=True, digits=40)


def test_matrices_form_the_first_order_operator(matrices):
    w, l1, l2, l = map(np.asarray, (matrices.w, matrices.L1, matrices.L2, matrices.L))
    assert np.allclose(l[18:], np.hstack([l1, l2]) / w[:, None])
    plain = kerrball.operator(**SECTOR).L1.to_numpy()
    assert np.allclose(plain - l1, np.diag(np.outer(matrices.sigma, matrices.x).ravel()))
    assert np.linalg.eigvalsh(matrices.gram).min() > 0


def test_conversions_keep_every_digit(matrices):
    flint = pytest.importorskip("flint")
    right, left = matrices.matrix_right, matrices.matrix_left
    balls = left.to_flint(), right.to_flint()
    centres = matrices.L.to_mpmath(), right[:, 0].to_mpmath()
    with flint.ctx.workprec(200):
        product = balls[0] * balls[1]
    assert all(product[k, k].contains(1) and product[k, k].rad() < 1e-30 for k in range(36))
    with mpmath.workdps(60):
        s = -1j * (1 + mpmath.sqrt("0.51")) * matrices.matrix_omega[0].to_mpmath()
        assert mpmath.norm(centres[0] * centres[1] - s * centres[1]) < 1e-35


def test_functions_and_arrays_agree_with_expressions(matrices):
    def evolve(psi):
        return kerrball.evolve(**SECTOR, psi=psi, psi_dot=1j / 3, t=[0, 3], sigma=[0, 0.5])

    expected = evolve("cos(sigma)*(x+i)")
    values = np.outer(np.cos(matrices.sigma), matrices.x + 1j)
    for psi in (lambda sigma, x: math.cos(sigma) * (x + 1j), values, values.ravel().tolist()):
        assert np.allclose(evolve(psi).matrix_value, expected.matrix_value, rtol=1e-12)
    assert list(expected.t) == [0, 3, 0, 3] and expected.grid_difference[1] > 0


@pytest.mark.parametrize("value", [0.1, np.float32(0.1), mpmath.mpf(0.1), Fraction(1, 3)])
def test_grid_values_are_exact(value):
    (row,) = kerrball.evolve(**SECTOR, psi=[value] * 18, t=0, coarse="none")
    assert (value if isinstance(value, Fraction) else Fraction(float(value))) in row.matrix_value


@pytest.mark.parametrize(
    ("psi", "message"),
    [
        (np.ones((3, 6)), r"shape \(3, 6\)"),
        (lambda sigma, x: math.inf if sigma == 0 else 1, r"node \(5, 0\)"),
        ("1/x", r"node \(0, 1\)"),
        ("1+y", "psi.*position 3"),
        (None, "no initial data"),
    ],
)
def test_invalid_data_is_rejected(psi, message):
    with pytest.raises(kerrball.BadInput, match=message):
        kerrball.evolve(**SECTOR, psi=psi, t=1)


def test_spectrum_gives_conditions_and_amplitudes(matrices):
    right, left, gram = map(
        np.asarray, (matrices.matrix_right, matrices.matrix_left, matrices.gram)
    )
    rows = kerrball.spectrum(**SECTOR, perturb="x*sigma", all=True, condition=True, psi="sigma")
    assert all(row.omega is None for row in rows)
    assert np.allclose(rows.matrix_omega, matrices.matrix_omega)
    squares = np.diag(right.conj().T @ gram @ right) * np.diag(
        left @ np.linalg.solve(gram, left.conj().T)
    )
    assert np.allclose(rows.condition, np.sqrt(squares))
    assert np.allclose(rows.matrix_amplitude, left[:, :18] @ np.repeat(matrices.sigma, 3))
