"""Broadcasting, pandas, notebooks and pickles."""

import multiprocessing
import pickle
from fractions import Fraction
from functools import partial

import numpy as np
import pytest

import kerrball


def test_broadcasting_preserves_order():
    spins, overtones = np.array([0.9, 0.1, 0.9, -0.3]), np.array([[1], [0]])
    modes = kerrball.mode(2, 2, overtones, spins, digits=17)
    assert modes.shape == modes.omega.shape == modes.A.shape == np.asarray(modes).shape == (2, 4)
    for i, k in np.ndindex(2, 4):
        single = kerrball.mode(2, 2, overtones[i, 0], spins[k], digits=17)
        assert (modes[i, k].n, modes[i, k].a) == (single.n, single.a)
        assert modes[i, k].omega.overlaps(single.omega)
    paired = kerrball.mode([2, 3], [2, -1], a=["1/3", Fraction(1, 2)], branch=["regular", "mirror"])
    assert [(row.l, row.m, row.omega.re > 0) for row in paired] == [(2, 2, True), (3, -1, False)]
    assert kerrball.mode(2, 2, 0, []).omega.shape == (0,)


def test_unproved_element_is_nan_with_warning():
    with pytest.warns(kerrball.KerrballWarning, match="m/2") as caught:
        modes = kerrball.mode(2, 2, 0, [0.5, 1])
    assert list(np.isnan(modes.omega)) == [False, True] and caught[0].filename == __file__


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((2, 2, [0, 1], [0.1, 0.2, 0.3]), "do not broadcast"),
        ((2, [2, 3], 0, 0.1), "m = 3 is out of range"),
        ((2, 2, 0, [0.1, np.nan]), "not a number"),
        ((2, 2, 0, ["0.1:0.3:0.1"]), "one value"),
        ((2, 2, 0, [[0.1], [0.2, 0.3]]), "differ in length"),
        ((2, 2, [0.5], 0.1), "n = 0.5"),
    ],
)
def test_rejects_invalid_arrays(arguments, message):
    with pytest.raises(kerrball.BadInput, match=message):
        kerrball.mode(*arguments)


def test_table_converts_to_pandas_and_html():
    with pytest.warns(kerrball.KerrballWarning):
        table = kerrball.table(2, 2, 0, [0.7, 1], mixing=True, l_max=3, mass=62)
    frame = table.to_pandas()
    np.testing.assert_array_equal(frame["omega"], table.omega)
    np.testing.assert_array_equal(frame["mixing_3"], table.mixing[3])
    assert list(frame["a"]) == [0.7, 1] and frame["frequency_hz"].dtype == float
    assert "excitation" not in frame and table.to_pandas(balls=True)["omega"][0] == table[0].omega
    html = table._repr_html_()
    assert html.count("<tr>") == 3 and "0.532600243551-0.080792873155j" in html


RESULT_FACTORIES = {
    "mode": lambda: kerrball.mode(2, 2, 0, 0.7, mixing=True, mass=62),
    "modes": lambda: kerrball.mode(2, 2, 0, [0.1, 0.7]),
    "table": lambda: kerrball.table(2, 2, 0, [0.1, 0.7]),
    "spectrum": lambda: kerrball.spectrum(2, 0.7, grid="10x3"),
    "eigenfunction": lambda: kerrball.eigenfunction(2, 2, 0, 0.7, grid="none", sigma=0, x=0),
    "converge": lambda: kerrball.converge(2, 2, 0, 0.5, sizes=[10]),
    "harmonic": lambda: kerrball.harmonic(2, 2, 0.3, x=[0]),
    "scatter": lambda: kerrball.scatter(2, 2, 0.9, [0.5]),
    "radial": lambda: kerrball.radial(2, 2, 0.9, 0.5, [3, 6]),
    "flux": lambda: kerrball.flux(2, 0.9, "isco"),
    "remnant": lambda: kerrball.remnant(2, 2, frequency=[249], damping_time=0.0041),
    "search": lambda: kerrball.search(2, 2, 0.7, (0.4, 0.6), (-0.1, 0)),
    "check": lambda: kerrball.check(l=2, m=2, n=0, a=0.7, omega=0.53 - 0.08j),
    "curve": lambda: kerrball.curve(2, 2),
    "operator": lambda: kerrball.operator(2, 0.7, grid="3x2", eigenvectors=True),
    "evolve": lambda: kerrball.evolve(2, 0.7, grid="4x2", psi=1, t=[0, 1]),
    "pseudospectrum": lambda: kerrball.pseudospectrum(2, 0.7, grid="4x2", re=[0, 1], im=-1),
    "slices": lambda: kerrball.slices(0.7),
}


@pytest.mark.parametrize("name", RESULT_FACTORIES)
def test_results_pickle(name):
    result = RESULT_FACTORIES[name]()
    copy = pickle.loads(pickle.dumps(result))
    assert type(copy) is type(result) and repr(copy) == repr(result)
    assert vars(copy).keys() == vars(result).keys()
    assert getattr(copy, "_repr_html_", str)() == getattr(result, "_repr_html_", str)()


@pytest.mark.timeout(120)
@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_multiprocessing_transfers_results_and_errors(start):
    curve, prove = kerrball.curve(2, 2), partial(kerrball.mode, 2, 2, 0)
    with multiprocessing.get_context(start).Pool(1) as pool:
        assert pool.map(prove, [0.7]) == [prove(0.7)] and pool.map(curve, [0.7]) == [curve(0.7)]
        with pytest.raises(kerrball.Unproved, match="m/2"):
            pool.map(prove, [1])
