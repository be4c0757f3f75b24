"""The error of the collocation grids against the Kerr mode."""

from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from ._call import Document, Plot, Progress, emit_warnings, run_command
from ._input import Integers, Numbers, Path
from ._modes import Row
from ._records import read_record
from ._tables import Records


@dataclass(frozen=True)
class ConvergencePoint:
    """Upper bounds on the errors at one grid size. An error that was not measured is None.

    Attributes
    ----------
    N : int
        The size.
    grid : str or None
        The grid, such as "20x20".
    error : Decimal or None
        The error of the eigenvalue.
    radial_error, angular_error : Decimal or None
        The errors due to the radial and to the angular discretisation.
    eigenfunction_error : Decimal or None
        The error of the eigenvector.
    dominant : str or None
        Which of the radial and angular errors is larger.
    cause : str or None
        Why something was not measured.
    """

    N: int
    grid: str | None
    error: Decimal | None
    radial_error: Decimal | None
    angular_error: Decimal | None
    eigenfunction_error: Decimal | None
    dominant: str | None
    cause: str | None


@dataclass(frozen=True)
class Fit:
    """The fit error = exp(log_prefactor - rate * N**exponent). It is an estimate, not a bound.

    Attributes
    ----------
    exponent, rate, log_prefactor : float
        The parameters.
    residual : float
        The root-mean-square misfit, in decimal digits.
    """

    exponent: float
    rate: float
    log_prefactor: float
    residual: float


@dataclass(frozen=True)
class Convergence(Row):
    """The `Row` of a mode, with the errors of one gauge's grids.

    Attributes
    ----------
    gauge : str
        "radial" or "cauchy".
    points : Records of ConvergencePoint
        One entry for each size.
    fit : Fit or None
        The fitted decay, if there are enough points.
    document : dict
        The complete JSON of this series.
    """

    gauge: str
    points: Records[ConvergencePoint] = field(metadata={"column": False})
    fit: Fit | None
    document: Document = field(repr=False, metadata={"column": False})

    @property
    def N(self) -> NDArray[np.int64]:
        """The sizes."""
        return np.array([point.N for point in self.points], dtype=np.int64)

    @property
    def error(self) -> NDArray[np.float64]:
        """The errors of the eigenvalue, with NaN where none was measured."""
        return self.points._get_real_column("error")


def converge(
    l: Integers,
    m: Integers,
    n: Integers | None = None,
    a: Numbers = 0,
    *,
    s: Integers = -2,
    q: Integers | None = None,
    branch: str | None = None,
    gauge: str = "radial",
    sizes: Integers | None = None,
    vary: str = "both",
    fixed: int | None = None,
    digits: int = 30,
    output: Path | None = None,
    plot: Path | Plot | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Records[Convergence]:
    """Measure the error of the collocation grids, and fit its decay.

    For the convergence of another solver, use `check` with `resolution`.

    Parameters
    ----------
    l, m, n, a, s, q, branch
        As for `table`.
    gauge : str
        "radial", "cauchy" or "both".
    sizes : iterable of int, or str, optional
        The grid sizes, such as "10:55:5".
    vary : str
        Which size varies: "both", "radial" or "angular".
    fixed : int, optional
        The size that does not vary.
    output : str or os.PathLike, optional
        A .json, .csv, .tex or .txt file to write.
    digits, plot, threads, progress
        As for `mode`.

    Returns
    -------
    Records of Convergence
        One entry for each mode, spin and gauge.

    Raises
    ------
    BadInput
        If an argument is invalid.

    Examples
    --------
    >>> (series,) = kerrball.converge(l=2, m=2, n=0, a=0.5, sizes=[10, 15])
    >>> bool(series.error[1] < series.error[0])
    True
    """
    result = run_command("converge", locals())
    emit_warnings(*result.warnings)
    pairs = zip(result.document["series"], result.report.get_document(True)["series"], strict=True)
    return Records(read_record(Convergence, row, document=json_row) for row, json_row in pairs)
