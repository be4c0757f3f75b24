"""Pseudospectra of the collocation matrix."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ._balls import RealMatrixBall
from ._call import Plot, Progress, emit_warnings
from ._grid_data import GridData, run_grid_command
from ._input import Grid, Integers, Numbers, Path
from ._records import read_records
from ._tables import Records


@dataclass(frozen=True)
class PseudospectrumPoint:
    """The inverse of the norm of the matrix's resolvent, at one frequency.

    Attributes
    ----------
    s, m : int
        The spin weight and the azimuthal number.
    a : Fraction
        The spin.
    derivatives : int
        The number of sigma derivatives in the norm.
    at : complex
        The frequency M omega, rounded to doubles. `epsilon` belongs to the exact input.
    epsilon : RealMatrixBall or None
        1 / ||(i mu L - M omega)^-1||. The radius does not bound the discretisation error.
    grid_difference : float or None
        The relative difference from the coarse grid's value: an estimate, not a bound.
    cause : str or None
        Why `epsilon` is None, or is only an upper bound, as it is at an eigenvalue.
    """

    s: int
    m: int
    a: Fraction
    derivatives: int
    at: complex
    epsilon: RealMatrixBall | None
    grid_difference: float | None
    cause: str | None


class Pseudospectrum(Records[PseudospectrumPoint]):
    """A list of `PseudospectrumPoint`, in the order of s, m, a, derivatives, im and re.

    For one matrix and norm, ``epsilon.reshape(len(im), len(re))`` is the array for a contour plot.
    """

    @property
    def at(self) -> NDArray[np.complex128]:
        """The frequency of each point."""
        return np.array([point.at for point in self], dtype=np.complex128)

    @property
    def epsilon(self) -> NDArray[np.float64]:
        """The centres of the values, with NaN where there is none."""
        return self._get_real_column("epsilon")

    @property
    def grid_difference(self) -> NDArray[np.float64]:
        """The estimates of the relative discretisation error, with NaN where there is none."""
        return self._get_real_column("grid_difference")

    def _get_notes(self) -> list[str]:
        return ["The radii do not bound the discretisation error."]


def pseudospectrum(
    m: Integers,
    a: Numbers,
    *,
    re: Numbers,
    im: Numbers,
    s: Integers = -2,
    gauge: str = "radial",
    grid: Grid | None = None,
    coarse: Grid | None = None,
    perturb: GridData | None = None,
    derivatives: Integers = 0,
    digits: int = 3,
    output: Path | None = None,
    plot: Path | Plot | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Pseudospectrum:
    """Enclose the pseudospectrum of the collocation matrix on a grid of frequencies.

    Parameters
    ----------
    m, a, s : number, iterable or str
        As for `table`.
    re, im : number, iterable or str
        The real and imaginary parts of M omega. Every pair is computed; repeats are listed once.
    gauge, perturb
        As for `operator`.
    grid, coarse, output
        As for `evolve`.
    derivatives : int, iterable or str
        The number of sigma derivatives in the energy norm, 0 to 16. A list gives one map for each.
    digits : int
        Each radius is at most 10^-digits times the value. At most 1000.
    plot, threads, progress
        As for `mode`. The plot shows the contours of epsilon and the eigenvalues.

    Returns
    -------
    Pseudospectrum

    Raises
    ------
    BadInput
        If an argument is invalid, or the perturbation is not finite at a node.

    Examples
    --------
    >>> points = kerrball.pseudospectrum(m=2, a=0.7, grid="12x4", re=0.4, im=-0.1, coarse="none")
    >>> print(f"{points.epsilon[0]:.3e}")
    2.064e-04
    """
    result = run_grid_command("pseudospectrum", locals())
    emit_warnings(*result.warnings)
    return Pseudospectrum(read_records(PseudospectrumPoint, result.document["points"]))
