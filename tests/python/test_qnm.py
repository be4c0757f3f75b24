"""The replacement for `qnm`. tests/bench/python_against_peers.py compares the two directly."""

import importlib
import sys

import numpy as np
import pytest

import kerrball
import kerrball.qnm as qnm


def test_qnm_script_runs_unchanged():
    qnm.download_data()
    sequence = qnm.modes_cache(s=-2, l=2, m=2, n=np.int64(0))
    omega, A, C = sequence(a=0.68)
    # As that package's README prints it.
    assert abs(omega - (0.5239751042900845 - 0.08151262363119974j)) < 1e-10
    assert type(omega) is type(A) is np.complex128 and sequence is qnm.modes_cache(-2, 2, 2, 0)
    assert list(qnm.angular.ells(s=-2, m=2, l_max=sequence.l_max)) == list(range(2, 21))
    assert C.shape == (19,) and qnm.angular.l_min(-2, -3) == 3
    assert len(sequence.a) == len(sequence.omega) == len(sequence.A) == len(sequence.C) > 100


@pytest.mark.parametrize(
    ("s", "l", "m", "n", "a"),
    [
        (-2, 2, 2, 0, 0),
        (-2, 3, -2, 3, 0.93),
        (2, 4, 1, 1, 0.5),
        (-2, 2, 2, 1, 0.9999),
        (-2, 2, -2, 7, 0.99),
        (-1, 6, 0, 2, 0.8),
        (0, 0, 0, 0, 0.4),
    ],
)
def test_values_match_proved_modes(s, l, m, n, a):
    omega, A, C = qnm.modes_cache(s, l, m, n)(a=a)
    mode = kerrball.mode(l, m, n, a, s=s, digits=17, mixing=True, l_max=20)
    assert abs(omega - complex(mode)) < 1e-13 and abs(A - complex(mode.A)) < 1e-12
    proved = np.array([complex(ball) for ball in mode.mixing.values()])
    largest = proved[np.abs(proved).argmax()]
    assert np.abs(C - proved * abs(largest) / largest).max() < 1e-12


def test_unsupported_names_raise_not_covered():
    sequence = qnm.modes_cache(-2, 2, 2, 0)
    for access in (lambda: qnm.radial, lambda: qnm.angular.M_matrix, lambda: sequence.solver):
        with pytest.raises(qnm.NotCovered, match="not covered by kerrball.qnm"):
            access()
    with pytest.raises(ImportError, match="not covered by kerrball.qnm"):
        from kerrball.qnm.schwarzschild.overtonesequence import SchwOvertoneSeq  # noqa: F401
    for invalid_call in (
        lambda: sequence(a=1),
        lambda: sequence(-0.1),
        lambda: qnm.modes_cache(-2, 1, 0, 0),
    ):
        with pytest.raises(ValueError):
            invalid_call()


@pytest.mark.parametrize("label", [(2, 2, 0), (2, 2, 5), (2, -2, 3), (4, 3, 1)])
def test_cubic_spline_through_samples_is_accurate(label):
    interpolate = pytest.importorskip("scipy.interpolate")
    sequence = qnm.modes_cache(-2, *label)
    assert sequence.a[0] == 0 and sequence.a[-1] == 0.9995 and np.all(np.diff(sequence.a) > 0)
    spins = np.append(1 - np.geomspace(1, 1e-3, 1000), [0.9993, 0.99949, 0.999498])
    expected = list(zip(*(sequence(a) for a in spins), strict=True))
    for samples, values in zip((sequence.omega, sequence.A, sequence.C), expected, strict=True):
        assert np.abs(interpolate.CubicSpline(sequence.a, samples)(spins) - values).max() < 1e-8


def test_store_inserts_into_lists():
    sequence = qnm.spinsequence.KerrSpinSeq(a_max=0.1)
    omega, A, C = sequence(0.0123, store=True)
    index = sequence.a.index(0.0123)
    assert (sequence.omega[index], sequence.A[index]) == (omega, A)
    assert np.array_equal(sequence.C[index], C)
    count = len(sequence.a)
    sequence(0.0123, store=True), sequence(0.0124), sequence(0.0125, store=True, interp_only=True)
    sequence(0.5, store=True)
    assert len(sequence.a) == len(sequence.C) == count + 1 and sequence.a[-1] == 0.5
    assert sequence.a == sorted(sequence.a)


def test_caches_share_state(monkeypatch):
    monkeypatch.setattr(qnm.modes_cache, "seq_dict", {})
    monkeypatch.setattr(qnm.modes_cache, "compute_pars", {})
    first = qnm.modes_cache(-2, 2, 2, 0)
    cache = qnm.cached.KerrSeqCache(compute_pars={"l_max": 10})
    assert cache(-2, 2, 2, 0) is first and first.l_max == 20
    assert qnm.modes_cache(-2, 2, 1, 0).l_max == 10


def test_install_replaces_package_and_submodules():
    modules = {name: module for name, module in sys.modules.items() if name.split(".")[0] == "qnm"}
    try:
        sys.modules["qnm"] = np
        with pytest.raises(ImportError, match="already imported"):
            qnm.install()
        del sys.modules["qnm"]
        qnm.install()
        qnm.install()
        assert importlib.import_module("qnm") is qnm
        for name in ("angular", "cached", "spinsequence"):
            assert importlib.import_module(f"qnm.{name}") is getattr(qnm, name)
        with pytest.raises(ImportError, match="qnm.radial is not covered by kerrball.qnm"):
            importlib.import_module("qnm.radial")
    finally:
        for name in ("qnm", "qnm.angular", "qnm.cached", "qnm.spinsequence"):
            sys.modules.pop(name, None)
        sys.modules.update(modules)
