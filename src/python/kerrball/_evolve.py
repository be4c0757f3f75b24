"""Time evolution on a collocation grid."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ._balls import MatrixBall
from ._call import Plot, Progress, emit_warnings
from ._grid_data import GridData, run_grid_command
from ._input import Grid, Integers, Numbers, Path
from ._records import read_records
from ._tables import Records


@dataclass(frozen=True)
class WaveformValue:
    """The solution of the equation on a grid, at one time and point.

    Attributes
    ----------
    s, m : int
        The spin weight and the azimuthal number.
    a, t, sigma, x : Fraction
        The spin, the time in units of M, and the point.
    matrix_value : MatrixBall or None
        Psi. The radius does not bound the discretisation error.
    grid_difference : float or None
        The absolute difference from the coarse grid's value: an estimate, not a bound.
    cause : str or None
        Why `matrix_value` is None.
    """

    s: int
    m: int
    a: Fraction
    t: Fraction
    sigma: Fraction
    x: Fraction
    matrix_value: MatrixBall | None
    grid_difference: float | None
    cause: str | None


class Waveform(Records[WaveformValue]):
    """A list of `WaveformValue`, in the order of s, m, a, sigma, x and t."""

    @property
    def t(self) -> NDArray[np.float64]:
        """The time of each value."""
        return self._get_real_column("t")

    @property
    def matrix_value(self) -> NDArray[np.complex128]:
        """The centres of the values, with NaN where one is not proved."""
        return self._get_complex_column("matrix_value")

    @property
    def grid_difference(self) -> NDArray[np.float64]:
        """The estimates of the discretisation error, with NaN where there is none."""
        return self._get_real_column("grid_difference")

    def _get_notes(self) -> list[str]:
        return ["The radii do not bound the discretisation error."]


def evolve(
    m: Integers,
    a: Numbers,
    *,
    t: Numbers,
    psi: GridData | None = None,
    psi_dot: GridData | None = None,
    sigma: Numbers = 0,
    x: Numbers = 1,
    s: Integers = -2,
    gauge: str = "radial",
    grid: Grid | None = None,
    coarse: Grid | None = None,
    perturb: GridData | None = None,
    digits: int = 30,
    output: Path | None = None,
    plot: Path | Plot | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Waveform:
    """Enclose the exact solution of the Teukolsky equation on a grid, from initial data.

    Parameters
    ----------
    m, a, s : number, iterable or str
        As for `table`.
    t : number, iterable or str
        The times, in units of M. Repeated times and points are listed once.
    psi, psi_dot : str, number, callable or array, optional
        Psi and dPsi/dt at t = 0, in any form of `perturb` in `operator`. At least one is required;
        the default is 0. The coarse grid interpolates values that were given at the nodes.
    sigma, x : number, iterable or str
        The points. sigma is 0 at null infinity and 1 at the horizon.
    gauge, perturb
        As for `operator`.
    grid : str or tuple of two int, optional
        As for `operator`, but "30x6" by default.
    coarse : str or tuple of two int, optional
        The grid that estimates the discretisation error. "none" skips it.
    output : str or os.PathLike, optional
        A .json, .csv, .tex or .txt file to write.
    digits, plot, threads, progress
        As for `mode`.

    Returns
    -------
    Waveform

    Raises
    ------
    BadInput
        If an argument is invalid, or the data are not finite at a node.

    Examples
    --------
    >>> wave = kerrball.evolve(m=2, a=0.7, grid="8x3", psi="sigma*(1-sigma)", t="0:50:10")
    >>> wave.matrix_value.shape
    (6,)
    """
    result = run_grid_command("evolve", locals())
    emit_warnings(*result.warnings)
    return Waveform(read_records(WaveformValue, result.document["values"]))
