"""Mass and spin from a frequency and a damping time: one measurement, and arrays of samples."""

import json
from fractions import Fraction

import numpy as np
import pytest

import kerrball


def test_balls_invert_mode():
    mode = kerrball.mode(2, 2, 0, 0.45, mass=62, redshift=0.09, digits=50)
    measured = dict(frequency=mode.frequency_hz, damping_time=mode.damping_time_s, redshift=0.09)
    (hole,) = kerrball.remnant(2, 2, **measured, to=0.5)
    assert 62 in hole.mass and Fraction(45, 100) in hole.spin and hole.cause is None
    assert hole.mass.radius <= 62e-30 and hole.spin.radius <= 0.45e-30
    assert kerrball.remnant(2, 2, **measured, to=0.4) == []


def test_error_bars_give_bounds(tmp_path):
    measured = dict(frequency=kerrball.RealBall(200, 4), damping_time=0.004)
    path = tmp_path / "remnant.json"
    (hole,) = kerrball.remnant(2, 2, **measured, damping_time_error=1e-4, to=0.6, output=path)
    rng = np.random.default_rng(1)
    frequency, tau = rng.uniform(196, 204, 10000), rng.uniform(0.0039, 0.0041, 10000)
    samples = kerrball.remnant(2, 2, frequency=frequency, damping_time=tau)
    for values, low, high in [
        (samples.mass, hole.mass_low, hole.mass_high),
        (samples.spin, hole.spin_low, hole.spin_high),
    ]:
        assert low <= values.min() and values.max() <= high and high - low < 1.05 * np.ptp(values)
    assert json.loads(path.read_text())["complete"] is True


@pytest.mark.parametrize(("m", "branch"), [(2, "regular"), (-2, "mirror"), (1, "prograde")])
def test_samples_invert_curve(m, branch):
    rng = np.random.default_rng(2)
    spins = np.append(rng.uniform(0, 0.999, 20000), [0, 0.999]).reshape(2, -1)
    masses = rng.uniform(5, 500, spins.shape)
    omega = kerrball.curve(2, m, branch=branch)(spins)
    seconds = 1.5 * masses * 4.925490947641267e-6
    measured = dict(
        frequency=omega.real / (2 * np.pi * seconds), damping_time=-seconds / omega.imag
    )
    samples = kerrball.remnant(2, m, branch=branch, **measured, redshift=0.5)
    assert np.abs(samples.spin - spins).max() < 1e-12
    assert np.abs(samples.mass / masses - 1).max() < 1e-11
    restricted = kerrball.remnant(2, m, branch=branch, **measured, from_=0.2, to=0.7)
    assert np.array_equal(restricted.solution_count, (spins >= 0.2) & (spins <= 0.7))


def test_samples_without_solution_are_nan():
    samples = kerrball.remnant(
        2,
        2,
        frequency=[249, 100, -249, np.nan, np.inf, -249, 249],
        damping_time=[0.0041] * 5 + [-0.0041, 0.0041],
        redshift=[0] * 6 + [-1],
    )
    assert list(samples.solution_count) == [1, 0, 0, 0, 0, 0, 0]
    assert np.isnan(samples.mass[1:]).all() and np.isnan(samples.spin[1:]).all()
    assert kerrball.remnant(2, 2, frequency=[], damping_time=1).mass.shape == (0,)
    with pytest.raises(kerrball.BadInput, match="frequency_error applies to one measurement"):
        kerrball.remnant(2, 2, frequency=[249], damping_time=0.0041, frequency_error=1)
    with pytest.raises(kerrball.BadInput, match="do not broadcast"):
        kerrball.remnant(2, 2, frequency=[1, 2], damping_time=[1, 2, 3])


def test_both_solutions_where_quality_factor_is_not_monotonic():
    mode = kerrball.mode(2, -1, 0, 0.2, mass=62)
    frequency, tau = mode.frequency_hz.value, mode.damping_time_s.value
    holes = kerrball.remnant(2, -1, frequency=frequency, damping_time=tau, digits=12)
    assert len(holes) == 2 and float(holes[0].spin) == pytest.approx(0.2, abs=1e-12)
    with pytest.warns(kerrball.KerrballWarning, match="1 of 1 samples have several solutions"):
        samples = kerrball.remnant(2, -1, frequency=[frequency], damping_time=tau)
    assert np.isnan(samples.spin[0]) and samples.solution_count[0] == 2
    assert samples.all_spins[0] == pytest.approx([float(x.spin) for x in holes], rel=1e-11)
    assert samples.all_masses[0] == pytest.approx([float(x.mass) for x in holes], rel=1e-11)
