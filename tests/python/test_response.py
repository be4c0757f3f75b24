"""Shifts and amplitudes of modes."""

import numpy as np
import pytest

import kerrball


def test_mode_has_shifts_and_amplitude():
    mode = kerrball.mode(l=2, m=2, a="0.7", digits=15, perturb=["r_plus/r", "-1/Delta"], psi="1")
    assert [entry.perturb for entry in mode.shifts] == ["r_plus/r", "-1/Delta"]
    assert complex(mode.shifts[1].shift) == pytest.approx(
        0.0077687225727503869 + 0.0330155248999085j, rel=1e-13
    )
    assert complex(mode.amplitude) == pytest.approx(
        0.2099927018420945 + 0.4076138262696694j, rel=1e-13
    )


def test_columns_have_nan_for_unproved_shifts():
    with pytest.warns(kerrball.KerrballWarning, match="analytic at r = 5"):
        table = kerrball.table(l=2, m=2, a=[0.5, 0.7], digits=8, perturb=["1/r", "1/(r-5)"])
    assert np.isnan(table.shifts).tolist() == [[False, True], [False, True]]
    assert table.to_pandas()["shift_1"].tolist() == table.shifts[:, 0].tolist()


def test_labels_broadcast():
    modes = kerrball.mode(l=2, m=2, n=[[0], [1]], a=[0.5], digits=8, perturb="1", psi_dot="x")
    assert modes.shifts.shape == (2, 1, 1) and modes.amplitude.shape == (2, 1)
    assert np.isfinite(modes.amplitude).all()


def test_invalid_expression_names_its_keyword():
    with pytest.raises(kerrball.BadInput, match="psi_dot"):
        kerrball.mode(l=2, m=2, psi_dot="sigma+")
