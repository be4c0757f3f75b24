import numpy as np
import pytest

import kerrball

PROBLEM = {"m": 1, "a": 0.6, "s": -1, "grid": "7x3", "gauge": "cauchy"}


@pytest.mark.parametrize("derivatives", [0, 1])
def test_matches_numpy_svd(derivatives):
    options = {**PROBLEM, "perturb": "sigma*x/5", "derivatives": derivatives}
    matrices = kerrball.operator(**options)
    factor = np.linalg.cholesky(matrices.gram.to_numpy()).conj().T
    h = 1j / 1.8 * factor @ matrices.L.to_numpy() @ np.linalg.inv(factor)
    points = kerrball.pseudospectrum(**options, re=[0.5, -0.25, 0], im=[0.25, -0.5], digits=9)
    assert points.at.reshape(2, 3)[1, 0] == 0.5 - 0.5j
    expected = [np.linalg.svd(h - z * np.eye(42), compute_uv=False)[-1] for z in points.at]
    np.testing.assert_allclose(points.epsilon, expected, rtol=1e-7)
    assert all(isinstance(point.epsilon, kerrball.RealMatrixBall) for point in points)


def test_grid_difference_is_relative():
    options = {**PROBLEM, "re": 0.3, "im": -0.4, "digits": 6}
    fine = kerrball.pseudospectrum(**options, coarse="5x2")
    coarse = kerrball.pseudospectrum(**{**options, "grid": "5x2"}, coarse="none")
    assert coarse[0].grid_difference is None
    assert fine.grid_difference == pytest.approx(abs(1 - coarse.epsilon / fine.epsilon), rel=1e-2)


def test_function_matches_expression():
    options = {**PROBLEM, "re": 0.3, "im": -0.4, "digits": 10}
    function = kerrball.pseudospectrum(**options, perturb=lambda sigma, x: sigma * x)
    expression = kerrball.pseudospectrum(**options, perturb="sigma*x")
    np.testing.assert_allclose(function.epsilon, expression.epsilon, rtol=1e-9)


def test_eigenvalue_gives_upper_bound():
    # V cancels the separation constant of l = 1, so 0 is an eigenvalue.
    options = {"m": 1, "a": 0, "s": 0, "grid": "6x1", "perturb": "-2", "re": [0, 1], "im": 0}
    with pytest.warns(kerrball.KerrballWarning, match="may be an eigenvalue"):
        points = kerrball.pseudospectrum(**options)
    assert 0 in points[0].epsilon
    assert points.epsilon[0] < 1e-70
    assert points[1].cause is None


def test_zero_frequency_is_an_exact_eigenvalue_of_the_scalar_monopole(tmp_path):
    path = tmp_path / "map.txt"
    (point,) = kerrball.pseudospectrum(0, 0.5, s=0, grid="6x2", re=0, im=0, output=path)
    assert (point.epsilon.radius, float(point.epsilon), point.cause) == (0, 0, None)
    assert path.read_text().splitlines()[-1].split() == ["0", "0", "-"]


def test_plots_one_panel_for_each_norm(tmp_path):
    path = tmp_path / "map.svg"
    kerrball.pseudospectrum(**PROBLEM, re="-1:1:0.5", im="-1:0:0.5", derivatives=[0, 2], plot=path)
    for text in ("K = 0", "K = 2", "eigenvalues of the matrix"):
        assert text in path.read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"digits": 1001}, "digits"),
        ({"derivatives": 17}, "derivatives"),
        ({"re": 2e6}, "re"),
        ({"re": "0:1:0.0001", "im": "0:1:0.001"}, "points"),
        ({"grid": "200x20"}, "rows"),
        ({"coarse": "9x3"}, "coarse"),
        ({"perturb": "1/x"}, "not finite"),
    ],
)
def test_rejects_invalid_input(options, message):
    with pytest.raises(kerrball.BadInput, match=message):
        kerrball.pseudospectrum(**{**PROBLEM, "re": 0, "im": 0, **options})
