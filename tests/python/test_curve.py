"""Curves: their values, their bounds and the cache."""

import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

import kerrball
from kerrball import RealBall

# Outside the atlas, and quick to prove.
SHORT_CURVE = dict(l=1, m=1, n=0, s=-1, to="0.1", digits=6)


def bound_distance(value, ball):
    """An upper bound, from the double's exact value."""
    parts = ((value.real, ball.re), (value.imag, ball.im))
    return np.hypot(
        *(float(abs(Fraction(x) - Fraction(y)) + Fraction(ball.radius)) for x, y in parts)
    )


@pytest.fixture
def disable_proofs(monkeypatch):
    return lambda: monkeypatch.setattr(kerrball._core, "curve", None)


@pytest.mark.parametrize("branch", ["regular", "mirror", "prograde", "retrograde"])
@pytest.mark.parametrize(("s", "l", "m", "n"), [(-2, 2, 2, 0), (2, 3, -1, 2), (-2, 2, 0, 1)])
def test_bound_is_valid_under_every_symmetry(s, l, m, n, branch, disable_proofs):
    disable_proofs()
    curve = kerrball.curve(l, m, n, s=s, branch=branch)
    spins = np.array([0, 0.999, -0.999, *np.random.default_rng(l).uniform(-0.99, 0.99, 3)])
    # The bound covers both the shortest decimal and the binary value of a double.
    for exact in (spins, [Fraction(a) for a in spins]):
        modes = kerrball.mode(l, m, n, exact, s=s, branch=branch, digits=22)
        for mode, a in zip(modes, spins, strict=True):
            assert bound_distance(curve(a), mode.omega) <= curve.bound(a) < 1e-13
            assert bound_distance(curve.A(a), mode.A) <= curve.bound_A(a) < 1e-12
            assert curve.at(mode.a).omega.overlaps(mode.omega)
    assert list(curve(spins)) == [curve(a) for a in spins]


def test_default_bound_is_the_maximum():
    curve, spins = kerrball.curve(2, 2, 1), np.linspace(0, 0.999, 99901)
    assert curve.bound(spins).max() <= curve.bound() < 3 * curve.bound(spins).max()
    assert curve.bound_A(spins).max() <= curve.bound_A()
    assert (curve.from_, curve.to, curve.label_status) == (0, Fraction("0.999"), "counted")


def test_shape_is_preserved_for_any_memory_layout():
    curve, spins = kerrball.curve(l=2, m=2, n=0), np.linspace(0, 0.75, 12).reshape(3, 4)
    values = curve(spins)
    assert values.shape == (3, 4) and values.dtype == complex and isinstance(curve(0), complex)
    np.testing.assert_array_equal(curve(spins.T[::-2]), values.T[::-2])
    np.testing.assert_array_equal(curve(spins.astype(">f8").tolist()), values)
    assert curve([]).shape == (0,) and curve(np.float32(0.75)) == values[-1, -1]
    overtones = kerrball.curve(2, 2, [[0], [1]])
    np.testing.assert_array_equal(overtones(spins[0]), [values[0], overtones[1, 0](spins[0])])


@pytest.mark.parametrize("spin", [1.0, -1, np.nan, [0.5, np.nan], [0.9999, 2], 0.5j, "fast", None])
def test_rejects_invalid_spin_before_any_proof(spin, disable_proofs):
    disable_proofs()
    with pytest.raises(kerrball.BadInput):
        kerrball.curve(2, 2)(spin)


def test_physical_units_match_mode():
    curve, mode = kerrball.curve(2, 2), kerrball.mode(2, 2, 0, 0.7, mass=62, redshift=0.09)
    hertz = float(mode.frequency_hz)
    assert curve.frequency_hz(0.7, [62, 31], 0.09) == pytest.approx([hertz, 2 * hertz], rel=1e-14)
    assert curve.damping_time_s(0.7, 62, 0.09) == pytest.approx(float(mode.damping_time_s), 1e-13)
    with pytest.raises(kerrball.BadInput, match="positive"):
        curve.frequency_hz(0.7, 0)


def test_curve_is_saved_exported_and_read_by_program(tmp_path):
    curve, path = kerrball.curve(2, 1, from_=-0.5), tmp_path / "curve.json"
    curve.save(path)
    (loaded,) = kerrball.load_curves(path)
    assert list(loaded([-0.9, 0.9])) == list(curve([-0.9, 0.9]))
    with pytest.raises(kerrball.BadInput, match="outside"):
        loaded(0.9999)
    printed = subprocess.check_output(["kerrball", "curve", path, "--at", "-0.5"], text=True)
    assert f"{curve(-0.5).real:.15f}"[:12] in printed
    curve.export(tmp_path / "curve.h")
    assert "kerrball_sm2_l2_m1_n0_regular_omega" in (tmp_path / "curve.h").read_text()


def test_uncounted_sides_are_saved_separately(tmp_path):
    path = tmp_path / "curve.json"
    flags = "-s -1 -l 1 -m 0 --to 0.1 --digits 6 --no-label -o".split()
    subprocess.run(["kerrball", "curve", *flags, path], check=True)
    (curve,) = kerrball.load_curves(path)
    curve._stretches.insert(0, curve._stretches[0].with_opposite_spin)
    curve.save(path)
    assert [(side.from_ < 0, side.to > 0) for side in kerrball.load_curves(path)] == [
        (1, 0),
        (0, 1),
    ]


def test_cache_is_used_and_corrupt_entry_is_reproved(cache, disable_proofs):
    first = kerrball.curve(**SHORT_CURVE)
    mode = kerrball.mode(1, 1, 0, 0.05, s=-1)
    assert bound_distance(first(0.05), mode.omega) <= first.bound() < 1e-5
    (path,) = cache.glob("*/*.json")
    intact = path.read_text()
    kerrball.curve(**SHORT_CURVE | {"m": 0})
    (other,) = set(cache.glob("*/*.json")) - {path}
    changed = intact.replace('"chebyshev_omega":[["0.2', '"chebyshev_omega":[["0.3')
    kerrball.curve(**SHORT_CURVE | {"digits": 2})
    (low_accuracy,) = cache.glob("*/*_d2.json")
    overstated = low_accuracy.read_bytes().replace(b'"digits":2', b'"digits":6')
    truncated = intact[:-200].encode()
    for corrupt in (truncated, b"\xff\0", changed.encode(), other.read_bytes(), overstated):
        path.write_bytes(corrupt)
        with pytest.warns(kerrball.KerrballWarning, match="proved again"):
            assert kerrball.curve(**SHORT_CURVE)(0.05) == first(0.05)
        assert path.read_text() == intact
    disable_proofs()
    assert pickle.loads(pickle.dumps(kerrball.curve(**SHORT_CURVE)))(0.05) == first(0.05)


def test_unwritable_cache_only_warns(cache, disable_proofs):
    cache.write_text("a file")
    with pytest.warns(kerrball.KerrballWarning, match="not cached"):
        value = kerrball.curve(**SHORT_CURVE | {"digits": 5})(0.05)
    disable_proofs()
    assert kerrball.curve(**SHORT_CURVE | {"digits": 5})(0.05) == value


def test_concurrent_processes_share_one_proof(cache):
    script = f"""
import kerrball
prove = kerrball._core.curve
kerrball._core.curve = lambda *arguments: print("proving") or prove(*arguments)
print(kerrball.curve(**{SHORT_CURVE})(0.05))
"""
    command = [sys.executable, "-W", "error", "-c", script]
    runs = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _ in range(3)]
    lines = sorted(line for run in runs for line in run.communicate(timeout=100)[0].split())
    assert lines == [str(kerrball.curve(**SHORT_CURVE)(0.05))] * 3 + ["proving"]
    assert sorted(path.suffix for path in cache.glob("*/*")) == [".json", ".lock"]


@pytest.mark.parametrize("branch", ["regular", "prograde"])
@pytest.mark.parametrize(
    ("centre", "radius"), [("0.68", "0.05"), ("0", "0.3"), ("-0.1", "0.1"), ("0.9", "0.099")]
)
def test_ball_of_spins_gives_tight_enclosure(centre, radius, branch, disable_proofs):
    disable_proofs()
    curve, ball = kerrball.curve(2, 2, 1, branch=branch), RealBall(centre, radius)
    spins = [Fraction(centre) + Fraction(radius) * Fraction(k, 100) for k in range(-100, 101)]
    modes = [curve.at(a) for a in spins]
    for name, enclosure in (("omega", curve(ball)), ("A", curve.A(ball))):
        values = [getattr(mode, name) for mode in modes]
        assert isinstance(enclosure, kerrball.KerrBall)
        assert all(value.overlaps(enclosure) for value in values)
        centres = np.array([complex(value) for value in values])
        assert float(enclosure.radius) < 0.52 * max(np.ptp(centres.real), np.ptp(centres.imag))
    assert max(bound_distance(complex(curve(ball)), mode.omega) for mode in modes) <= curve.bound(
        ball
    )


def test_balls_in_any_argument_give_enclosures():
    curve, spin = kerrball.curve(2, 2), RealBall("0.68", "0.05")
    mass, redshift = RealBall(62, 4), RealBall("0.09", "0.03")
    for method in (curve.frequency_hz, curve.damping_time_s):
        assert all(method(a, 62) in method(spin, 62) for a in (0.6301, 0.7299))
        assert all(method(0.7, m) in method(0.7, mass) for m in (58.001, 65.999))
        assert all(method(0.7, 62, z) in method(0.7, 62, redshift) for z in (0.0601, 0.1199))
    exact = kerrball.mode(2, 2, 0, "1/3", mass=62).frequency_hz
    enclosure = curve.frequency_hz("1/3", RealBall(62, 0))
    assert exact in enclosure and enclosure.radius < 1e-11
    assert list(curve([spin, 0.5])) == [curve(spin), curve(RealBall("0.5", 0))]
    assert kerrball.curve(2, 2, [0, 1])(spin)[0] == curve(spin)


def test_rejects_balls_outside_the_domain(disable_proofs):
    disable_proofs()
    curve = kerrball.curve(2, 2)
    for call, message in [
        (lambda: curve(RealBall("0.9999", "0.1")), "out of range"),
        (lambda: curve(kerrball.Ball("0.5", 0, "0.1")), "is a ball"),
        (lambda: curve.at(RealBall("0.5", "0.1")), "is a ball"),
        (lambda: curve.frequency_hz(0.7, RealBall(1, 2)), "positive"),
    ]:
        with pytest.raises(kerrball.BadInput, match=message):
            call()


@pytest.mark.parametrize("name", ["c.py", "c.npy", "c.h5", "c.csv"])
def test_rejects_extensions_of_other_formats(name, tmp_path):
    curve = kerrball.curve(2, 2)
    for write in (curve.export, curve.save):
        with pytest.raises(kerrball.BadInput, match=name[1:]):
            write(tmp_path / name)
    assert not (tmp_path / name).exists()
