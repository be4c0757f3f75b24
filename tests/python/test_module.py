import os
import signal
import subprocess
import threading
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pandas
import pytest

import kerrball

REFERENCE_LINES = (
    (Path(__file__).parents[1] / "data/mode_220_a0.7_300_digits.txt").read_text().split("\n")
)
OMEGA = complex(float(REFERENCE_LINES[1]), float(REFERENCE_LINES[2]))


@pytest.mark.parametrize("a", ["0.7", "7/10", 0.7, np.float32(0.7), Fraction(7, 10), Decimal(".7")])
def test_every_spin_type_is_exact(a):
    mode = kerrball.mode(2, 2, 0, a)
    assert mode.a == Fraction(7, 10)
    assert abs(mode.omega.re - Decimal(REFERENCE_LINES[1])) <= mode.omega.radius <= Decimal("1e-30")
    assert complex(mode) == OMEGA


def test_mpmath_conversion_preserves_every_digit():
    ball = kerrball.mode(l=2, m=2, a=0.7, digits=200).omega
    values = [ball.to_mpmath(), mpmath.mpmathify(ball)]
    with mpmath.workdps(300):
        for value in values:
            assert abs(value - mpmath.mpc(REFERENCE_LINES[1], REFERENCE_LINES[2])) < mpmath.mpf(
                "1e-200"
            )


def test_exceptions_state_the_cause():
    with pytest.raises(ValueError, match="m = 3 is out of range"):
        kerrball.mode(2, 3, 0, 0.5)
    with pytest.raises(kerrball.BadInput, match="not a number"):
        kerrball.mode(2, 2, 0, float("nan"))
    with pytest.raises(kerrball.BadInput, match="one value"):
        kerrball.mode(2, 2, 0, "0.1,0.2")
    with pytest.raises(kerrball.BadInput, match="member"):
        kerrball.mode(2, 2, 8, 0.7)
    with pytest.raises(kerrball.BadInput, match="no option 'unit'"):
        kerrball.check("file", unit="2M")
    with pytest.raises(kerrball.Unproved, match="m/2"):
        kerrball.mode(2, 2, 0, 1)


def test_table_converts_to_array_and_loads_from_csv(tmp_path):
    path = tmp_path / "modes.csv"
    with pytest.warns(kerrball.KerrballWarning, match="could not prove"):
        table = kerrball.table(2, 2, range(2), np.array([0, 1, 0.7]), output=path)
    assert np.asarray(table)[2] == OMEGA
    assert np.isnan(table.omega[1]) and "m/2" in table[1].cause
    frame = pandas.read_csv(path, comment="#")
    array = np.genfromtxt(path, delimiter=",", skip_header=4, names=True, dtype=None, encoding=None)
    for loaded in (frame, array):
        np.testing.assert_allclose(loaded["re_omega"], table.omega.real, rtol=1e-14)


def test_spectrum_distinguishes_ball_types():
    spectrum = kerrball.spectrum(2, 0.7, grid=(12, 4), coarse="11x4", all=True)
    assert spectrum.matrix_omega.shape == (96,)
    first = spectrum.confirmed[0]
    assert isinstance(first.omega, kerrball.KerrBall)
    assert isinstance(first.matrix_omega, kerrball.MatrixBall)
    assert complex(first) == OMEGA != complex(first.matrix_omega)


def test_eigenfunction_is_normalised_and_projected():
    phi = kerrball.eigenfunction(2, 2, 0, 0.7, grid="20x8", sigma=[0, 1], project="spheroidal")
    assert phi.values.shape == (2, 8)
    assert phi.values[1, list(phi.x).index(1)] == 1
    assert abs(complex(phi.projection[3])) < 1e-6 * abs(complex(phi.projection[2]))


def test_check_detects_wrong_label(tmp_path):
    path = tmp_path / "mine.csv"
    path.write_text(
        "l,m,n,a,re_omega,im_omega\n"
        f"2,2,0,0.7,{OMEGA.real},{OMEGA.imag}\n"
        "2,2,1,0.999,0.955833416,-0.052655507\n"
    )
    report = kerrball.check(path, tol=1e-8)
    assert not report
    assert [row.verdict for row in report.rows] == ["ok", "wrong-label"]
    assert report.rows[1].matches["n"] == 2


@pytest.mark.timeout(120)
@pytest.mark.parametrize(
    "long_call",
    [
        lambda: kerrball.table("2:40", "0:2", "0:7", "0:0.9:0.01", digits=300),
        lambda: kerrball.spectrum(2, 0.7, grid="60x16", solver="qr"),
        lambda: kerrball.mode(2, 2, 0, 0.7, digits=20000),
    ],
)
def test_long_call_releases_gil_and_stops_on_sigint(long_call):
    # The timer's thread can run only if the call has released the GIL.
    previous_handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        long_call()
    signal.signal(signal.SIGINT, previous_handler)


def test_version_matches_program():
    assert kerrball.__version__ in subprocess.check_output(["kerrball", "--version"], text=True)
