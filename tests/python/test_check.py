"""`check` on arrays, tables in memory and functions."""

from fractions import Fraction

import mpmath
import numpy as np
import pandas
import pytest

import kerrball

SPINS = np.array([0.1, 0.7])


def solve_exactly(s, l, m, n, a):
    return complex(kerrball.mode(l, m, n, a, s=s, digits=16))


@pytest.fixture(scope="module")
def table():
    return kerrball.table(2, 2, 0, SPINS, digits=40)


def get_verdicts(report):
    return [row.verdict for row in report.rows]


def test_table_types_give_equal_verdicts(table):
    omega = table.omega + [0, 1e-6]
    columns = dict(l=2, m=2, n=0, a=SPINS, omega=omega)
    frame = pandas.DataFrame(columns)
    plain = np.column_stack([SPINS, omega.real, omega.imag])
    for report in (
        kerrball.check(**columns),
        kerrball.check(columns),
        kerrball.check(frame),
        kerrball.check(frame.set_index(["l", "m"])),
        kerrball.check(frame.to_records(index=False)),
        kerrball.check(frame.to_dict("records")),
        kerrball.check(plain, columns="a,re,im", l=2, m=2, n=0),
        kerrball.check(pandas.DataFrame(plain), columns=["a", "re", "im"], l=2, m=2, n=0),
    ):
        assert get_verdicts(report) == ["ok", "inaccurate"] and not report
        assert [row.a for row in report.failures] == [Fraction(7, 10)]


def test_conversion_preserves_digits(table):
    assert kerrball.check(table, tol="1e-38") and kerrball.check(table.to_pandas(True), tol="1e-38")
    with mpmath.workdps(50):
        omega = [row.omega.to_mpmath() for row in table]
    assert kerrball.check(l=2, m=2, n=0, a=SPINS, omega=omega, tol="1e-38")
    assert kerrball.check(l=2, m=2, n=0, a=SPINS, omega=list(table), tol="1e-38")
    assert not kerrball.check(table.to_pandas(), tol="1e-38")


def test_options_are_keywords(table):
    labels = dict(l=2, m=2, n=0, a=SPINS)
    assert kerrball.check(**labels, omega=2 * table.omega, units="2M")
    assert "--units 2M" in str(kerrball.check(**labels, omega=2 * table.omega))
    assert get_verdicts(kerrball.check(**labels, omega=table.omega, A=table.A + [1, 0]))[0] != "ok"
    window = kerrball.check(table[1], re=(0.4, 0.6), im=(-0.3, 0))
    assert not window and [row.n for row in window.lacking] == [1]
    extras = kerrball.table(2, 2, 0, 0.7, mixing=True, excitation=True, digits=12)
    row = kerrball.check(extras, mixing=True, excitation=True).document["rows"][0]
    assert float(row["error_mixing"]) < 1e-11 and float(row["error_excitation"]) < 1e-11


def test_measures_convergence_order(table):
    sizes = np.array([10, 20, 40, 80, 160])
    omega = table.omega[1] + 0.1 / sizes**4
    report = kerrball.check(l=2, m=2, n=0, a=0.7, omega=omega, resolution=sizes)
    (series,) = report.convergence
    assert (series.law, series.N) == ("power", list(sizes)) and report and not report.failures
    assert series.order == pytest.approx(4, abs=0.05)


def test_correct_function_passes_standard_cases():
    report = kerrball.check(solve_exactly, tol=1e-14)
    report.assert_passed()
    assert len(report.rows) == len(kerrball.standard_cases()) > 50


def test_classifies_function_errors():
    def solver(s, l, m, n, a):
        if a == 0:
            raise ZeroDivisionError("no spin")
        if a > 0.99:
            raise NotImplementedError
        return solve_exactly(s, l, m, n + (a == 0.9), a) + 1e-5 * (a == 0.99)

    report = kerrball.check(solver, s=-2, l=2, m=2, n=1)
    assert get_verdicts(report) == ["inaccurate", "ok", "wrong-label", "inaccurate"]
    assert report.skipped == [(-2, 2, 2, 1, 0.999)] and len(report.to_pandas()) == 4
    assert "3 of 4 rows fail, 1 skipped" in repr(report)
    with pytest.raises(AssertionError, match="(?s)matches n = 2.*ZeroDivisionError: no spin"):
        report.assert_passed()


def test_function_without_results_raises():
    with pytest.raises(kerrball.BadInput, match="nothing to check"):
        kerrball.check(lambda *case: None)
    with pytest.raises(TypeError, match="positional"):
        kerrball.check(lambda a: 0.5)
    with pytest.raises(TypeError, match="omega alone"):
        kerrball.check(lambda *case: (0.5, 4), cases=[(-2, 2, 2, 0, 0.5)])


def test_keywords_have_fixed_meanings(table):
    row = dict(l=2, m=2, n=0, a=[0.7], omega=[table.omega[1]])
    assert kerrball.check(**row, A=[table.A[1]])
    assert not kerrball.check(**row, A=[99.0])
    assert not kerrball.check(**row, excitation=[9 + 9j])
    assert kerrball.check(**row, excitation=[0.002967242917 + 0.010638497562j])
    with pytest.raises(kerrball.BadInput, match="mass requires units"):
        kerrball.check(**row, mass=2)
    assert not kerrball.check(**row, mass=2, units="unscaled")


def test_errors_name_keywords(table):
    with pytest.raises(kerrball.BadInput, match="nothing in the file gives l") as error:
        kerrball.check(m=2, a=0.7, omega=table.omega[1])
    assert "unlabelled" in str(error.value) and " -" not in str(error.value)


def test_unlabelled_spectrum_and_other_quantities(table):
    report = kerrball.check(m=2, a=0.7, omega=[table.omega[1], 0.4 - 0.15j], unlabelled=True)
    assert [(row.verdict, row.l) for row in report.rows] == [("ok", 2), ("spurious", None)]
    assert str(report).splitlines()[-1].startswith("FAILED")
    report = kerrball.check(dict(l=2, m=2, c=0, A=[4, 4.1]), quantity="harmonic")
    assert get_verdicts(report) == ["ok", "inaccurate"]
