"""Comparison of another solver's files, arrays or function with proved values."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._balls import KerrBall
from ._call import Document, Progress, emit_warnings, run_command
from ._check_function import Case, SolverRun, run_solver, standard_cases
from ._check_input import format_columns, format_table
from ._core import BadInput
from ._input import Number, is_array
from ._modes import Row, read_table
from ._records import read_record
from ._tables import Records

# Options of the program's output, which have no effect in Python.
_IGNORED_KEYWORDS = ("o", "format", "quiet")
_LABELS = ("s", "l", "m", "n", "a")
# The keywords that are arrays, each with a column name that has only that meaning.
_COLUMN_NAMES = {name: name for name in (*_LABELS, "q", "omega")} | {"A": "separation"}
_MAX_LISTED_EXCEPTIONS = 30


@dataclass(frozen=True)
class CheckedRow:
    """The result for one row.

    `verdict` is "ok", "inaccurate", "wrong-label" or "unproved"; with `unlabelled=True`, also
    "spurious" or "duplicate". `error` is an upper bound of the distance in M omega from `omega`,
    the proved mode. `matches` has the labels of the mode that a mislabelled or unlabelled row is.
    """

    file: str
    line: int
    s: int | None
    l: int | None
    m: int | None
    n: int | None
    branch: str | None
    a: Fraction | None
    verdict: str
    error: Decimal | None
    digits: int | None
    matches: dict[str, Any] | None
    note: str | None
    omega: KerrBall | None
    A: KerrBall | None

    def _describe(self) -> str:
        a = None if self.a is None else float(self.a)
        error = "" if self.error is None else f", off by {self.error:.1e}"
        note = f" ({self.note})" if self.note else ""
        case = f"s={self.s}, l={self.l}, m={self.m}, n={self.n}, a={a}"
        return f"{case}: {self.verdict}{error}{note}"


@dataclass(frozen=True)
class SolverConvergence:
    """The dependence of one mode's error on the resolution N. The fit is an estimate.

    `law` is "power" (N^-order), "exponential" (exp(-rate N)), "stretched" (exp(-rate N^exponent))
    or "none".
    """

    s: int
    l: int
    m: int
    n: int
    a: Fraction
    law: str
    order: float | None
    rate: float | None
    exponent: float | None
    N: list[float]
    error: list[float]


@dataclass(frozen=True, repr=False)
class CheckReport:
    """The result of `check`. It is true, and `passed`, if the command would exit with code 0.

    `str(report)` is the command's text. `skipped` lists the cases that a function skipped.
    `convergence` is filled with `resolution`, and `lacking` with `re` and `im`. `document` is the
    command's complete JSON.
    """

    rows: list[CheckedRow]
    passed: bool
    document: dict[str, Any]
    text: str = ""
    skipped: Sequence[Case] = field(default_factory=list)
    convergence: Sequence[SolverConvergence] = field(default_factory=list)
    lacking: Sequence[Row] = field(default_factory=list)

    @property
    def failures(self) -> Records[CheckedRow]:
        """The rows that fail or are unproved."""
        entries = self.document["rows"]
        return Records(
            row
            for row, entry in zip(self.rows, entries, strict=True)
            if row.verdict != "ok" and not entry.get("coarse") and entry["baseline"] != "no-worse"
        )

    def assert_passed(self) -> None:
        """Raise AssertionError, with the complete report, unless the check passed."""
        __tracebackhide__ = True
        if not self.passed:
            raise AssertionError(f"{self._format_headline()}\n\n{self}")

    def to_pandas(self, balls: bool = False) -> Any:
        """Return the rows as a DataFrame."""
        return Records(self.rows).to_pandas(balls)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<CheckReport: {self._format_headline()}>"

    def _repr_html_(self) -> str:
        import html

        return f"<pre>{html.escape(self.text)}</pre>"

    def _format_headline(self) -> str:
        failures = self.failures
        skipped = f", {len(self.skipped)} skipped" * bool(self.skipped)
        lacking = f"; {len(self.lacking)} modes are lacking" * bool(self.lacking)
        conclusion: str = self.document["conclusion"]
        count = f"{len(failures)} of {len(self.rows)} rows fail{skipped}{lacking}"
        if not failures:
            return f"passed, {len(self.rows)} rows{skipped}" if self.passed else conclusion
        worst = max(failures, key=lambda row: Decimal("inf") if row.error is None else row.error)
        return f"{count}; the worst is {worst._describe()}"


def _read_convergence(series: Document) -> SolverConvergence:
    columns = {key: [point[key] for point in series["points"]] for key in ("N", "error")}
    return read_record(SolverConvergence, series | columns)


def _add_solver_run(report: CheckReport, solver_run: SolverRun) -> CheckReport:
    rows = Records(report.rows)
    for index, error in solver_run.errors.items():
        rows[index] = replace(rows[index], note=error)
    lines = [rows[index]._describe() for index in solver_run.errors][:_MAX_LISTED_EXCEPTIONS]
    if solver_run.skipped:
        lines.append(f"Cases that the function skipped: {len(solver_run.skipped)}.")
    *body, conclusion = report.text.splitlines()
    text = "".join(f"{line}\n" for line in (*body, *lines, conclusion))
    return replace(report, rows=rows, text=text, skipped=solver_run.skipped)


def _pop_given(options: dict[str, Any], names: Iterable[str]) -> dict[str, Any]:
    values = {name: options.pop(name, None) for name in names}
    return {name: value for name, value in values.items() if value is not None}


def _pop_array_columns(options: dict[str, Any]) -> dict[str, Any]:
    """Remove the keywords that are columns from `options`, and return them by column name."""
    if options.get("omega") is None:
        raise BadInput("omega is required if no file, table or function is given")
    columns = {
        _COLUMN_NAMES[key]: value for key, value in _pop_given(options, _COLUMN_NAMES).items()
    }
    if options.get("mass") is not None and options.get("units") is None:
        raise BadInput(
            "mass requires units, such as 'unscaled' or 'rad/s' (or 'M' for M omega); "
            "found units = None"
        )
    options["spin_units"] = options.get("spin_units") or "M"
    # A string selects a convention, and a boolean stands for `--with`.
    if not isinstance(options.get("excitation"), str | bool | None):
        columns["excitation"], options["excitation"] = options["excitation"], True
    for key in ("branch", "mass", "redshift", "resolution"):
        if is_array(options.get(key)):
            columns[key] = options.pop(key)
    if "resolution" in columns:
        options["resolution"] = "resolution"
    return columns


def check(
    files: Any = None, *, tol: Number | None = None, progress: Progress = None, **options: Any
) -> CheckReport:
    """Compare another solver's results with the proved modes of their labels and spins.

    Parameters
    ----------
    files : path, list of paths, table or callable, optional
        Files; a DataFrame, a dict of columns or a numpy array; or a function
        (s, l, m, n, a) -> omega. If it is omitted, give the keywords `l`, `m`, `n`, `a` and
        `omega`, and optionally `s`, `A`, `excitation` and `resolution`, as arrays that broadcast
        together. With `unlabelled=True`, omit `l` and `n`. For another `quantity`, give a table.

        A function is called on `standard_cases()`, filtered by `s`, `l`, `m`, `n` and `a_max`, or
        on your own `cases`. It skips a case by returning None or raising NotImplementedError. Any
        other exception fails that case.
    tol : number, optional
        The tolerance on the distance in M omega, 1e-8 by default.
    progress
        As for `mode`.
    **options
        The options of `kerrball check`, with "_" for "-": `quantity`, `columns`, `units`,
        `first_n`, `baseline`, `junit`, `output` and so on.

    Returns
    -------
    CheckReport
        A failed row raises no exception: use `passed` or `assert_passed()`.

    Raises
    ------
    BadInput
        If an option is invalid, or the input cannot be read.

    Examples
    --------
    >>> kerrball.check(l=2, m=2, n=0, a=0.7, omega=0.5326002436 - 0.0807928732j).passed
    True
    """
    _pop_given(options, _IGNORED_KEYWORDS)
    paths, tables, solver_run = [], [], None
    if callable(files):
        cases, filters = options.pop("cases", None), _pop_given(options, (*_LABELS[:4], "a_max"))
        if filters and cases is not None:
            raise BadInput(f"cases cannot be combined with {', '.join(filters)}")
        solver_run = run_solver(
            files, standard_cases(**filters) if cases is None else cases, progress
        )
        tables.append(("function", format_columns(solver_run.columns())))
    elif files is None:
        tables.append(("arrays", format_columns(_pop_array_columns(options))))
    else:
        source = list(files) if isinstance(files, Iterator) else files
        if (table := format_table(source)) is not None:
            tables.append(("table", table))
        else:
            paths = [source] if isinstance(source, str | bytes | os.PathLike) else list(source)

    table_records = [{"name": name.encode(), "bytes": text} for name, text in tables]
    arguments = dict(options, tol=tol, progress=progress, files=paths or None)
    result = run_command("check", arguments, tables=table_records or None)
    emit_warnings(*result.warnings)
    document = result.report.get_document(True)
    rows = zip(result.document["rows"], document["rows"], strict=True)
    report = CheckReport(
        Records(read_record(CheckedRow, row, matches=entry["matches"]) for row, entry in rows),
        result.report.exit_code == 0,
        document,
        result.report.format_text(),
        convergence=Records(map(_read_convergence, document.get("convergence", []))),
        lacking=read_table(result.document.get("lacking")),
    )
    return report if solver_run is None else _add_solver_run(report, solver_run)
