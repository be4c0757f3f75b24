"""The eigenfunction of a mode: the exact one, and that of a collocation grid."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._balls import BallT, KerrBall, MatrixBall
from ._call import Document, Plot, Progress, emit_warnings, run_command
from ._core import BadInput, Unproved
from ._input import Grid, Number, Numbers, Path
from ._modes import select_row_index
from ._records import read_record
from ._tables import round_centres


@dataclass(frozen=True)
class Eigenfunction:
    """Phi(sigma, x), normalised to Phi(1, 1) = 1.

    `numpy.asarray(eigenfunction)` is `values`, or `exact_values` if there is no grid.

    Attributes
    ----------
    omega, A : KerrBall
        The Kerr mode.
    matrix_omega : MatrixBall or None
        The matrix's eigenvalue.
    sigma, x : numpy.ndarray
        The points.
    balls : list of list of MatrixBall
        The matrix's eigenvector at `sigma[i]`, `x[j]`. The radii exclude the discretisation error.
    grid_difference : float or None
        An estimate of the discretisation error.
    projection : dict of int to MatrixBall
        The coefficient of each l.
    document : dict
        The complete JSON of this eigenfunction.
    exact_balls : list of list of KerrBall
        The Kerr function at the same points.
    exact_projection : dict of int to KerrBall
        Its coefficients, whose squared moduli sum to 1.
    chebyshev : list of list of MatrixBall
        The Chebyshev coefficients of the eigenvector.
    horizon_slope : KerrBall or None
        The Kerr function's derivative in sigma at (1, 1).
    eigenfunction_error : Decimal or None
        A bound on the discretisation error.
    """

    omega: KerrBall
    A: KerrBall
    matrix_omega: MatrixBall | None
    sigma: NDArray[np.float64]
    x: NDArray[np.float64]
    balls: list[list[MatrixBall]]
    grid_difference: float | None
    projection: dict[int, MatrixBall]
    document: Document
    exact_balls: list[list[KerrBall]] = field(default_factory=list)
    exact_projection: dict[int, KerrBall] = field(default_factory=dict)
    chebyshev: list[list[MatrixBall]] = field(default_factory=list)
    horizon_slope: KerrBall | None = None
    eigenfunction_error: Decimal | None = None

    @property
    def values(self) -> NDArray[np.complex128]:
        """The centres of `balls`. Raises `BadInput` if there is no grid."""
        if not self.balls:
            raise BadInput('values needs a grid: with grid="none", use exact_values')
        return np.array([round_centres(row) for row in self.balls])

    @property
    def exact_values(self) -> NDArray[np.complex128]:
        """The centres of `exact_balls`. Raises `Unproved` if they are not proved."""
        if not self.exact_balls:
            raise Unproved(self.document["cause"])
        return np.array([round_centres(row) for row in self.exact_balls])

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.values if self.balls else self.exact_values, dtype=dtype)


def _read_projection(ball_type: type[BallT], row: Document, key: str) -> dict[int, BallT]:
    terms = row.get("projection", [])
    return {term["l"]: ball_type._from_value(term[key]) for term in terms if term.get(key)}


def eigenfunction(
    l: int,
    m: int,
    n: int | None = None,
    a: Number = 0,
    *,
    s: int = -2,
    q: int | None = None,
    branch: str | None = None,
    member: int | None = None,
    gauge: str = "radial",
    grid: Grid | None = None,
    sigma: Numbers | None = None,
    x: Numbers | None = None,
    project: str | None = None,
    project_at: Number | None = None,
    chebyshev: bool = False,
    digits: int = 30,
    output: Path | None = None,
    plot: Path | Plot | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Eigenfunction:
    """Enclose the eigenfunction of one mode, and the eigenvector of a collocation grid.

    Parameters
    ----------
    l, m, n, a, s, q, branch, member
        One mode, as for `mode`.
    gauge : str
        "radial" or "cauchy".
    grid : str or tuple of two int, optional
        As for `spectrum`. "none" gives only the Kerr function.
    sigma, x : number, iterable or str, optional
        The points. By default they are those of the grid.
    project : str, optional
        The harmonics to project on: "spherical" or "spheroidal".
    project_at : number, optional
        The value of sigma for the projection, 0 by default.
    chebyshev : bool
        Whether to enclose the Chebyshev coefficients of the eigenvector.
    output : str or os.PathLike, optional
        A .json, .csv, .tex or .txt file to write.
    digits, plot, threads, progress
        As for `mode`.

    Returns
    -------
    Eigenfunction

    Raises
    ------
    BadInput
        If an argument is invalid, or the arguments select several modes or gauges.
    Unproved
        If the function cannot be enclosed.

    Examples
    --------
    >>> phi = kerrball.eigenfunction(l=2, m=2, a=0.7, grid="none", sigma=[0, 1], x=[0, 0.5, 1])
    >>> phi.exact_values.shape
    (2, 3)
    """
    arguments = dict(locals(), member=None)
    if project == "both":
        raise BadInput('project = "both" is invalid: expected "spherical" or "spheroidal"')
    result = run_command("eigenfunction", arguments)
    documents = result.document, result.report.get_document(True)
    rows, json_rows = (document.get("eigenfunctions", [document]) for document in documents)
    index = select_row_index(rows, member)
    row = rows[index]
    if row.get("values", row["exact_values"]) is None:
        raise Unproved(row["cause"])
    emit_warnings(*result.warnings)
    return read_record(
        Eigenfunction,
        dict(row, balls=row.get("values"), exact_balls=row["exact_values"]),
        projection=_read_projection(MatrixBall, row, "coefficient"),
        exact_projection=_read_projection(KerrBall, row, "exact"),
        document=json_rows[index],
    )
