"""The collocation matrices, their Gram matrix and their eigenvectors."""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._ball_array import BallArray
from ._balls import MatrixBall
from ._call import Progress, emit_warnings
from ._core import Unproved
from ._grid_data import GridData, run_grid_command
from ._input import Grid, Number, Path, to_fraction, to_integer, to_object_array
from ._records import read_record


@dataclass(frozen=True, eq=False)
class Operator:
    """The matrices of w Psi'' = L1 Psi + L2 Psi', where a prime is d/dtau and tau = t M / r_plus.

    Node (i, j) has the index i * len(x) + j. The radii do not bound the discretisation error.

    Attributes
    ----------
    s, m : int
        The spin weight and the azimuthal number.
    a : Fraction
        The exact spin.
    sigma, x : numpy.ndarray
        The nodes of each axis, from 1 downwards.
    precise_sigma, precise_x : list of Fraction
        The same, within 10**-(digits + 10).
    w : BallArray
        The value at each node.
    L1, L2 : BallArray
        The matrices. The perturbation is subtracted from the diagonal of `L1`.
    L : BallArray
        The matrix with u' = L u for u = (Psi, Psi').
    gram : BallArray
        The matrix G with which the squared norm of u is u* G u.
    matrix_omega : BallArray or None
        The eigenvalues of i L M / r_plus, which are M omega, least damped first.
    matrix_right : BallArray or None
        The right eigenvectors, as columns, with Psi = 1 at sigma = x = 1. Where that entry may be
        0, the first non-zero entry is 1.
    matrix_left : BallArray or None
        The left eigenvectors, as rows: the inverse of `matrix_right`.
    """

    s: int
    m: int
    a: Fraction
    sigma: NDArray[np.float64] = field(repr=False)
    x: NDArray[np.float64] = field(repr=False)
    precise_sigma: list[Fraction] = field(repr=False)
    precise_x: list[Fraction] = field(repr=False)
    w: BallArray
    L1: BallArray
    L2: BallArray
    L: BallArray
    gram: BallArray
    matrix_omega: BallArray | None
    matrix_right: BallArray | None
    matrix_left: BallArray | None


_ARRAY_KEYS = ("w", "L1", "L2", "L", "gram", "matrix_omega", "matrix_right", "matrix_left")


def _read_ball_array(items: list[Any] | None) -> BallArray | None:
    if items is None:
        return None
    is_matrix = isinstance(items[0], list)
    balls = to_object_array(map(MatrixBall._from_value, chain(*items) if is_matrix else items))
    return BallArray(balls.reshape(len(items), -1) if is_matrix else balls)


def operator(
    m: int,
    a: Number,
    *,
    s: int = -2,
    gauge: str = "radial",
    grid: Grid | None = None,
    perturb: GridData | None = None,
    derivatives: int = 0,
    eigenvectors: bool = False,
    digits: int = 30,
    output: Path | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Operator:
    """Enclose the collocation matrices of one s, m and spin, and the Gram matrix of the norm.

    Parameters
    ----------
    m, a, s : number or str
        As for `mode`, with one value each.
    gauge : str
        "radial" or "cauchy".
    grid : str or tuple of two int, optional
        The numbers of points in sigma and x, "20x5" by default. At a = 0, x may have one point.
    perturb : str, number, callable or array, optional
        V, which changes L1 to L1 - V: an expression in sigma, x and r; a function of (sigma, x),
        which is called at each node with doubles; or the values at the nodes, with the shape
        (n1, n2) or (n1 * n2,). Such values are exact, and a float means its binary value.
    derivatives : int
        The number of sigma derivatives in the norm.
    eigenvectors : bool
        Whether to enclose the eigenvalues, with their left and right eigenvectors.
    output : str or os.PathLike, optional
        A .json, .csv, .tex or .txt file to write.
    digits, threads, progress
        As for `mode`.

    Returns
    -------
    Operator

    Raises
    ------
    BadInput
        If an argument is invalid, or `perturb` is not finite at a node.
    Unproved
        If the eigenvectors cannot be enclosed, as for a repeated eigenvalue.

    Examples
    --------
    >>> matrices = kerrball.operator(m=2, a=0.7, grid="8x3", eigenvectors=True)
    >>> matrices.L.shape, matrices.matrix_omega.shape
    ((48, 48), (48,))
    """
    arguments = dict(locals(), m=to_integer("m", m), a=to_fraction("a", a), s=to_integer("s", s))
    result = run_grid_command("operator", arguments)
    (row,) = result.document["operators"]
    if row["cause"]:
        raise Unproved(row["cause"])
    emit_warnings(*result.warnings)
    arrays = {key: _read_ball_array(row.get(key)) for key in _ARRAY_KEYS}
    return read_record(
        Operator, dict(row, precise_sigma=row["sigma"], precise_x=row["x"]), **arrays
    )
