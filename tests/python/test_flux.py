"""Radial solutions, fluxes and derivatives of harmonics."""

import numpy as np
import pytest

import kerrball


def test_radial_matches_reference_in_the_shape_of_r(read_data):
    row = read_data("radial.csv")[0]
    result = kerrball.radial(2, [2, -1], "0.9", 0.3, np.array([[6, 3], [6, 40]]), digits=15)
    assert result.shape == result.dR_up.shape == (2, 2, 2)
    for key in ("R_in", "dR_in", "R_up", "dR_up"):
        expected = complex(float(row[f"re_{key}"]), float(row[f"im_{key}"]))
        assert getattr(result, key)[0, :, 0] == pytest.approx([expected] * 2, rel=1e-15)
    assert kerrball.radial(2, 2, 0.9, 0.3, 6).r == 6


def test_side_selects_the_limit_on_the_cut():
    with pytest.raises(kerrball.Unproved, match="side"):
        kerrball.radial(2, 0, 0.5, -0.3j, 6)
    left, right = (kerrball.radial(2, 0, 0.5, -0.3j, 6, side=side) for side in ("left", "right"))
    assert complex(left.R_up) == complex(right.R_up).conjugate() != complex(right.R_up)
    assert kerrball.scatter(2, 0, 0.5, -0.3j, side="left").cause is None
    with pytest.raises(kerrball.BadInput, match="horizon"):
        kerrball.radial(2, 2, 0.9, 0.3, [6, 1])


def test_flux_sums_its_modes():
    result = kerrball.flux(range(2, 5), 0, np.array([10.0, 6.0]), digits=15)
    modes = result.fluxes
    assert modes.flux_infinity[(modes.l == 2) & (modes.m == 2)][0] == pytest.approx(
        2.684397739551057e-5, rel=1e-15
    )
    assert result.sums.flux_horizon == pytest.approx(
        modes.flux_horizon.reshape(2, -1).sum(axis=1), rel=1e-14
    )
    innermost = kerrball.flux("2:4", 0, "isco", modes=False, digits=15)
    assert len(innermost.fluxes) == 0 and innermost.sums[0].r == "isco"
    assert innermost.sums.flux_infinity[0] == result.sums.flux_infinity[1]
    assert 0 < innermost.sums.tail_estimate[0] < innermost.sums.flux_infinity[0] / 10
    with pytest.raises(kerrball.BadInput, match="light ring"):
        kerrball.flux(2, 0, 3)


def test_harmonic_has_derivatives_in_theta():
    theta = np.array([0, 0.3, 2])
    result = kerrball.harmonic(1, 0, [0], s=0, x=np.cos(theta), derivatives=True, norm="square")
    assert result.dS_dtheta[0] == pytest.approx(-np.sqrt(1.5) * np.sin(theta))
    assert result.d2S_dtheta2 == pytest.approx(-result.values)
