"""Each name of release 0.1.0, used as its documentation describes."""

import inspect
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import kerrball

pytestmark = pytest.mark.filterwarnings("ignore::kerrball.KerrballWarning")
RELEASE = Path(__file__).parents[1] / "data/release-0.1.0"
OMEGA = 0.532600243551018 - 0.08079287315500766j
LABELS = {"s": -2, "l": 2, "m": 2, "n": 0, "branch": "prograde", "a": Fraction(7, 10)}
NAMES = """BadInput Ball CheckReport CheckedRow Eigenfunction Eigenvalue KerrBall MatrixBall Mode
    Row Spectrum Table Unproved __version__ check eigenfunction mode spectrum table"""


def has_labels(row: object) -> bool:
    return all(getattr(row, name) == value for name, value in LABELS.items())


def test_names_are_exported() -> None:
    assert set(NAMES.split()) <= set(kerrball.__all__)
    assert kerrball.__version__.count(".") == 2
    assert issubclass(kerrball.BadInput, ValueError) and issubclass(kerrball.Unproved, RuntimeError)


@pytest.mark.parametrize(
    ("function", "positional", "keywords"),
    [
        ("mode", "l m n a", "s q branch member digits method"),
        ("table", "l m n a", "s q branch digits method shard output threads"),
        ("spectrum", "m a", "s gauge grid coarse tol solver all confirm digits method threads"),
        (
            "eigenfunction",
            "l m n a",
            "s q branch member gauge grid sigma x project project_at digits",
        ),
        ("check", "files", "tol"),
    ],
)
def test_signatures_are_compatible(function: str, positional: str, keywords: str) -> None:
    names = list(inspect.signature(getattr(kerrball, function)).parameters)
    assert names[: len(positional.split())] == positional.split()
    assert set(keywords.split()) <= set(names)


def test_mode_attributes() -> None:
    mode = kerrball.mode(2, 2, a="0.7", s=-2, q=0, member=0, digits=20, method="wronskian")
    assert isinstance(mode, kerrball.Mode) and isinstance(mode, kerrball.Row) and has_labels(mode)
    assert (mode.q, mode.member, mode.method, mode.cause) == (0, 0, "wronskian", None)
    assert isinstance(mode.A, kerrball.KerrBall) and isinstance(mode.A, kerrball.Ball)
    ball = mode.omega
    assert all(isinstance(part, Decimal) for part in (ball.re, ball.im, ball.radius))
    assert complex(mode) == complex(ball) == complex(ball.to_mpmath()) == np.asarray(ball) == OMEGA
    assert str(ball).startswith("(0.5326002435510180172") and ball.radius <= Decimal("1e-20")
    assert kerrball.mode(2, 2, 0, 0.7, branch="mirror").omega.re < 0


def test_table_attributes(tmp_path: Path) -> None:
    table = kerrball.table(2, [2], "0:1", [0.7, 1], output=tmp_path / "t.json", threads=1)
    assert isinstance(table, kerrball.Table) and isinstance(table, list) and has_labels(table[0])
    assert list(table.a) == [0.7, 1, 0.7, 1] and table.omega[0] == np.asarray(table)[0] == OMEGA
    assert table[1].omega is None and table[1].cause and np.isnan(table.A[1])
    assert (tmp_path / "t.json").read_text().startswith("{")
    assert len(kerrball.table(2, 2, range(4), digits=5, shard="1/2")) == 2


def test_spectrum_attributes() -> None:
    spectrum = kerrball.spectrum(2, 0.7, gauge="cauchy", grid=(12, 4), coarse="11x4", tol="1e-2")
    first = spectrum.confirmed[0]
    assert isinstance(spectrum, kerrball.Spectrum) and isinstance(first, kerrball.Eigenvalue)
    assert has_labels(first) and complex(first) == OMEGA and first.status == "confirmed"
    assert isinstance(first.matrix_A, kerrball.MatrixBall) and first.matrix_multiplicity == 1
    assert first.grid_difference is not None and first.grid_difference < 1e-2
    assert first.grid_digits is not None and first.grid_digits >= 3
    assert spectrum.matrix_omega[0] == complex(spectrum[0].matrix_omega)
    bare = kerrball.spectrum(2, 0, grid="6x3", coarse="none", solver="qr", confirm=False)
    assert len(bare) == 36 and not bare.confirmed and bare[0].matrix_A is None


def test_eigenfunction_attributes() -> None:
    phi = kerrball.eigenfunction(
        2, 2, 0, 0.7, grid="16x5", sigma=[0, 1], x=1, project="spherical", project_at=1
    )
    assert isinstance(phi, kerrball.Eigenfunction) and complex(phi.omega) == OMEGA
    assert isinstance(phi.A, kerrball.KerrBall) and isinstance(
        phi.matrix_omega, kerrball.MatrixBall
    )
    assert list(phi.sigma) == [0, 1] and list(phi.x) == [1]
    assert phi.values[1, 0] == np.asarray(phi)[1, 0] == complex(phi.balls[1][0]) == 1
    assert phi.grid_difference is not None and phi.grid_difference < 1e-2
    assert isinstance(phi.projection[2], kerrball.MatrixBall) and "values" in phi.document


def test_check_attributes(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(RELEASE)
    report = kerrball.check("solver.csv", tol=1e-8, junit=tmp_path / "r.xml", threads=1, quiet=True)
    assert isinstance(report, kerrball.CheckReport) and not report and not report.passed
    assert report.document["command"] == "check" and (tmp_path / "r.xml").exists()
    row = report.rows[0]
    assert isinstance(row, kerrball.CheckedRow) and has_labels(row)
    assert (row.file, row.line, row.verdict, row.matches) == ("solver.csv", 2, "ok", None)
    assert (
        row.error is not None and row.error < 1e-11 and row.digits is not None and row.digits > 10
    )
    assert row.omega is not None and row.A is not None and not row.note
    assert kerrball.check([Path("solver.csv")], baseline="report.json").passed


def test_check_accepts_flags_as_keywords(tmp_path: Path) -> None:
    path = tmp_path / "bare.txt"
    path.write_text(f"{2 * OMEGA.real} {-2 * OMEGA.imag}\n")
    conventions = {"units": "2M", "spin_units": "2M", "im_sign": "positive", "separation": "none"}
    labels = {"s": -2, "l": 2, "m": 2, "n": 1, "first_n": 1, "a": 0.35, "branch": "regular"}
    report = kerrball.check(path, tol=None, columns=["re", "im"], tol_A=1, **conventions, **labels)
    assert report.passed and has_labels(report.rows[0])


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"a": "0,7"}, "^a: '0,7' is ambiguous"),
        ({"a": None}, "^a is required"),
        ({"n": 0, "q": 1}, "^q cannot be combined with n"),
        ({"digits": 0}, "^digits: '0' .* expected 1 to"),
        ({"shard": "3/2"}, "^shard: '3/2' is not a shard"),
        ({"threads": 0}, "^threads: "),
    ],
)
def test_error_messages_name_the_keyword(keywords: dict[str, Any], message: str) -> None:
    with pytest.raises(kerrball.BadInput, match=message):
        kerrball.table(2, 2, **keywords)
