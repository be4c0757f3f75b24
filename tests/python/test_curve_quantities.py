import pickle
import shutil
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

import kerrball


def make_short_curve(m=2, **keywords):
    """With 16 digits it is proved on this interval only, and not loaded from the atlas."""
    keywords = dict(from_="0.005", to="0.015", digits=16) | keywords
    return kerrball.curve(l=2, m=m, n=0, **keywords)


@pytest.mark.parametrize("branch", ["regular", "mirror", "prograde"])
@pytest.mark.parametrize("s", [-2, 2])
def test_mixing_of_atlas_curve_matches_point_proofs(s, branch):
    curve = kerrball.curve(l=3, m=-2, n=0, s=s, branch=branch, from_=-0.5)
    spins = [-0.999, -0.3, 0.0, 0.5, 0.9876]
    values, bound = curve.mixing(spins), curve.bound_mixing()
    assert values.shape == (5, 10) and bound < 1e-11
    for a, row in zip(spins, values, strict=True):
        assert np.array_equal(curve.mixing(a), row)
        mode = kerrball.mode(l=3, m=-2, n=0, s=s, a=a, branch=branch, mixing=True, digits=20)
        assert np.abs(row - [complex(mode.mixing[l]) for l in range(2, 12)]).max() < bound


@pytest.mark.parametrize(
    "keywords", [{}, dict(m=-2, branch="mirror"), dict(m=-2, from_="-0.015", to="-0.005")]
)
def test_derivative_and_excitation_match_point_proofs(keywords):
    curve = make_short_curve(**keywords)
    a, step = (curve.from_ + curve.to) / 2, Fraction(1, 10**12)

    def prove(spin):
        return kerrball.mode(l=2, m=curve.m, n=0, a=spin, branch=curve.branch, excitation=True)

    difference = (prove(a + step).omega - prove(a - step).omega) / (2 * step)
    assert abs(curve.derivative(float(a)) - complex(difference)) < curve.bound_derivative() < 1e-15
    error = abs(curve.excitation([float(a)])[0] - complex(prove(a).excitation))
    assert error < curve.bound_excitation(float(a)) < 1e-15
    assert prove(a).excitation in curve.excitation(kerrball.RealBall(float(a), "0.001"))


def test_mixing_shapes_and_cache(cache):
    curves = kerrball.curve(l=[[2], [3]], m=[[2], [3]], n=0)
    values = curves.mixing([0.1, 0.2, 0.3])
    assert values.shape == (2, 3, 9)
    assert np.array_equal(curves.mixing(0.2), values[:, 1:2])
    assert np.array_equal(curves.mixing([0.1, 0.2, 0.3], l=3), values[..., 1])
    assert not values[1, :, 0].any() and values[1, 0, 1].real > 0.99
    assert curves[0, 0].mixing(0.2, l=3) == values[0, 1, 1]
    assert values[0, 1, 1] in curves[0, 0].mixing(kerrball.RealBall("0.2", "0.01"), l=3)
    balls = curves.mixing(kerrball.RealBall("0.2", "0.01"), l=[2, 3])
    assert balls.shape == (2, 1, 2) and 0 in balls[1, 0, 0] and values[1, 1, 1] in balls[1, 0, 1]
    many_spins = np.random.default_rng(0).uniform(0, 0.999, 2500)
    expected = [curves[1, 0].mixing(a, l=[2, 4]) for a in many_spins]
    assert np.array_equal(curves[1, 0].mixing(many_spins, l=[2, 4]), expected)
    assert len(list(cache.glob("*/*_mixing.json"))) == 2
    assert np.array_equal(kerrball.curve(l=2, m=2).mixing(0.2), values[0, 1])
    assert np.array_equal(pickle.loads(pickle.dumps(curves)).mixing([0.1, 0.2, 0.3]), values)
    with pytest.raises(kerrball.BadInput, match="l = 11 is out of range"):
        curves.mixing(0.2, l=[2, 11])


def test_outside_nan(cache):
    curve = kerrball.curve(l=2, m=2, n=0)
    spins = np.array([-0.1, 0, 0.5, 0.999, 0.9995, 1.2, np.nan, np.inf])
    is_inside = np.array([0, 1, 1, 1, 0, 0, 0, 0], dtype=bool)
    for method in (curve, curve.A, curve.mixing):
        values = method(spins, outside="nan")
        assert np.isnan(values[~is_inside].real).all() and np.isnan(values[~is_inside].imag).all()
        assert np.array_equal(values[is_inside], method(spins[is_inside]))
        np.testing.assert_array_equal([method(a, outside="nan") for a in spins], values)
    times = curve.damping_time_s([0.5, 0.5, 2], mass=[60, -1, 60], outside="nan")
    assert times[0] == curve.damping_time_s(0.5, 60) and np.isnan(times[1:]).all()
    assert np.isnan(kerrball.curve(l=2, m=2, n=[0, 1])([0.5, 1.5], outside="nan")).tolist() == [
        0,
        1,
    ]
    assert np.isnan(kerrball.curve(l=2, m=2, n=[0]).mixing(1.5, outside="nan")).shape == (1, 9)
    assert len(list(cache.glob("*/*.json"))) == 1
    with pytest.raises(kerrball.BadInput, match="outside = 'clip'"):
        curve(0.5, outside="clip")


def test_file_gains_mixing_only(tmp_path):
    kerrball.curve(l=2, m=2, n=0).save(tmp_path / "curve.json")
    (curve,) = kerrball.load_curves(tmp_path / "curve.json")
    assert curve.mixing(0.0, l=2) == pytest.approx(1, abs=1e-12)
    with pytest.raises(kerrball.BadInput, match="lacks the quantity derivative"):
        curve.derivative(0.5)


def test_series_reproduces_curve():
    curve = kerrball.curve(l=2, m=2, n=1, from_=-0.5)
    for series, method in [
        (curve.to_series("A"), curve.A),
        (curve.to_series("mixing"), curve.mixing),
    ]:
        assert (
            series.breakpoints[[0, -1]].tolist() == [-0.999, 0.999] and series.radii.max() < 1e-11
        )
        for k, coefficients in enumerate(series.coefficients):
            low, high = series.breakpoints[k : k + 2]
            value = np.polynomial.chebyshev.chebval(0.5, coefficients)
            assert np.abs(value - method(0.25 * low + 0.75 * high)).max() < 1e-14
    with pytest.raises(kerrball.BadInput, match="quantity = 'B'"):
        curve.to_series("B")


def test_jax_function_compiles_and_differentiates():
    # JAX starts threads, which the tests that fork must not inherit.
    pytest.importorskip("jaxlib")
    script = """
import jax, numpy as np, kerrball
jax.config.update("jax_enable_x64", True)
curve = kerrball.curve(l=2, m=2, n=0)
spins = np.array([0, 0.3, 0.5, 0.999, 1.5])
for quantity, method in [("omega", curve), ("mixing", curve.mixing)]:
    values = jax.jit(curve.to_jax(quantity))(spins)
    np.testing.assert_allclose(values, method(spins, outside="nan"), rtol=0, atol=1e-14)
omega = curve.to_jax()
gradient = jax.jit(jax.grad(lambda a: omega(a).real))
for a in (0.5, 0.7):
    assert abs(gradient(a) - (curve(a + 1e-5) - curve(a - 1e-5)).real / 2e-5) < 1e-8
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=300)


@pytest.mark.skipif(not shutil.which("cc"), reason="requires a C compiler")
def test_header_matches_loaded_curve(tmp_path):
    flags = "-l 2 -m 2 --from 0.68 --to 0.69 --digits 8 --no-label --export c.h -o c.json --with"
    command = [sys.executable, "-m", "kerrball", "curve", *flags.split()]
    subprocess.run([*command, "derivative,mixing,excitation"], cwd=tmp_path, check=True)
    calls = "".join(
        f'kerrball_sm2_l2_m2_n0_regular_{name}(0.686, &x, &y); printf("%.17g %.17g\\n", x, y);'
        for name in ("omega_derivative", "excitation", "mixing_3")
    )
    source = f'#include <stdio.h>\n#include "c.h"\nint main(void) {{ double x, y; {calls} }}\n'
    (tmp_path / "main.c").write_text(source)
    subprocess.run(["cc", "-std=c99", "main.c", "-o", "main"], cwd=tmp_path, check=True)
    lines = subprocess.check_output([tmp_path / "main"], text=True).splitlines()
    (curve,) = kerrball.load_curves(tmp_path / "c.json")
    expected = [curve.derivative(0.686), curve.excitation(0.686), curve.mixing(0.686, l=3)]
    values = [complex(*map(float, line.split())) for line in lines]
    np.testing.assert_allclose(values, expected, rtol=0, atol=1e-15)
