"""The two-dimensional eigenvalue problem."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ._balls import MatrixBall, RealMatrixBall
from ._call import Document, Plot, Progress, emit_warnings
from ._core import Unproved
from ._grid_data import GridData, run_grid_command
from ._input import Grid, Integers, Number, Numbers, Path, Range
from ._modes import Row, Table, read_table
from ._records import read_records
from ._search import Search


@dataclass(frozen=True)
class Eigenvalue(Row):
    """An eigenvalue of the collocation matrix, and the `Row` of its Kerr mode if it is confirmed.

    Attributes
    ----------
    status : str
        "confirmed", "unconfirmed" (it passed the filter, but has no Kerr ball) or "filtered".
    matrix_omega : MatrixBall
        The eigenvalue, as M omega.
    matrix_A : MatrixBall or None
        The matrix's separation constant, from the separable solver.
    matrix_multiplicity : int
        The number of eigenvalues in the ball.
    grid_difference : float or None
        The filter's |1 - omega_coarse / omega|: an estimate, not a bound.
    grid_digits : int or None
        The greatest d, up to `digits`, with |1 - matrix_omega / omega| < 10**-d.
    condition : RealMatrixBall or None
        The eigenvalue's condition number in the energy norm.
    matrix_amplitude : MatrixBall or None
        The coefficient in the initial data of the eigenvector with Psi = 1 at sigma = x = 1.
    condition_grid_difference, amplitude_grid_difference : float or None
        Their relative differences from the coarse grid's: estimates, not bounds.
    """

    status: str
    matrix_omega: MatrixBall
    matrix_A: MatrixBall | None
    matrix_multiplicity: int
    grid_difference: float | None
    grid_digits: int | None
    condition: RealMatrixBall | None = field(default=None, repr=False)
    condition_grid_difference: float | None = field(default=None, repr=False)
    matrix_amplitude: MatrixBall | None = field(default=None, repr=False)
    amplitude_grid_difference: float | None = field(default=None, repr=False)


class Spectrum(Table[Eigenvalue]):
    """A `Table` of `Eigenvalue`, least damped first at each spin.

    Attributes
    ----------
    missed : Table
        The Kerr modes that the grid should have shown and did not.
    undecided : Table
        The modes that may be missed, but could not be proved.
    searches : list of Search
        The searches of an audit.
    document : dict
        The command's complete JSON.
    """

    missed: Sequence[Row] = ()
    undecided: Sequence[Row] = ()
    searches: Sequence[Search] = ()
    document: Document | None = None

    @property
    def matrix_omega(self) -> NDArray[np.complex128]:
        """The eigenvalues of the matrix, as M omega."""
        return self._get_complex_column("matrix_omega")

    @property
    def condition(self) -> NDArray[np.float64]:
        """The condition numbers, with NaN where there is none."""
        return self._get_real_column("condition")

    @property
    def matrix_amplitude(self) -> NDArray[np.complex128]:
        """The amplitudes of the eigenvectors, with NaN where there is none."""
        return self._get_complex_column("matrix_amplitude")

    @property
    def confirmed(self) -> "Spectrum":
        """The eigenvalues that have a Kerr mode."""
        return Spectrum(row for row in self if row.status == "confirmed")

    def _get_notes(self) -> list[str]:
        notes = ["The radii of the matrix's values do not bound the discretisation error."]
        if self.missed:
            notes.append(f"The grid missed {len(self.missed)} Kerr modes: see .missed.")
        return notes


def spectrum(
    m: Integers,
    a: Numbers,
    *,
    s: Integers = -2,
    gauge: str = "radial",
    grid: Grid | None = None,
    coarse: Grid | None = None,
    tol: Number | None = None,
    solver: str = "separable",
    all: bool = False,
    confirm: bool = True,
    perturb: GridData | None = None,
    condition: bool = False,
    derivatives: int = 0,
    psi: GridData | None = None,
    psi_dot: GridData | None = None,
    digits: int = 30,
    method: str | None = None,
    re: Range | None = None,
    im: Range | None = None,
    l: Integers | None = None,
    strip: Number | None = None,
    output: Path | None = None,
    plot: Path | Plot | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Spectrum:
    """Enclose the collocation matrix's eigenvalues, filter them, and prove the Kerr modes.

    Parameters
    ----------
    m, a, s : number, iterable or str
        As for `table`.
    gauge : str
        "radial" or "cauchy".
    grid : str or tuple of two int, optional
        The numbers of points in sigma and x, as "40x8" (the default) or (40, 8).
    coarse : str or tuple of two int, optional
        The grid that the filter compares with. "none" skips the filter.
    tol : number, optional
        The filter's tolerance, 1e-3 by default.
    solver : str
        "separable" or "qr".
    all : bool
        Whether to keep the eigenvalues that fail the filter.
    confirm : bool
        Whether to prove the Kerr modes.
    perturb : str, number, callable or array, optional
        As for `operator`. With it the solver is "qr", and no Kerr mode is proved.
    condition : bool
        Whether to prove each eigenvalue's condition number.
    derivatives : int
        The number of sigma derivatives in the norm of the condition numbers.
    psi, psi_dot : str, number, callable or array, optional
        Initial data, as for `evolve`. They add each eigenvector's amplitude.
    re, im, l, strip
        As for `search`. They audit the grid against all modes in that window.
    output : str or os.PathLike, optional
        A .json, .csv, .tex or .txt file to write.
    digits, method, plot, threads, progress
        As for `mode`.

    Returns
    -------
    Spectrum

    Raises
    ------
    BadInput
        If an argument is invalid.
    Unproved
        If the eigenvalues of a matrix cannot be enclosed.

    Examples
    --------
    >>> first = kerrball.spectrum(m=2, a=0.7, grid="20x5").confirmed[0]
    >>> print(first.l, first.n, f"{first.omega:.6f}")
    2 0 0.532600-0.080793j
    """
    result = run_grid_command("spectrum", locals())
    document = result.document
    for matrix in document["matrices"]:
        if cause := matrix["cause"]:
            raise Unproved(next((line for line in result.warnings if cause in line), cause))
    emit_warnings(*result.warnings)
    eigenvalues = Spectrum(read_records(Eigenvalue, document["modes"]))
    eigenvalues.missed = read_table(document.get("missed"))
    eigenvalues.undecided = read_table(document.get("undecided"))
    eigenvalues.searches = read_records(Search, document.get("searches"))
    eigenvalues.document = result.report.get_document(True)
    return eigenvalues
