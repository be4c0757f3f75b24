"""Spin-weighted spheroidal harmonics."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._balls import Ball
from ._broadcast import run_elementwise, wrap_records
from ._call import Document, Plot, Progress
from ._input import Path, expand_range, to_array, to_fraction
from ._records import read_record
from ._tables import RecordArray, make_hidden_field, round_centres


@dataclass(frozen=True, eq=False)
class Harmonic:
    """A spin-weighted spheroidal harmonic. An attribute that is not proved is None.

    Attributes
    ----------
    s, l, m : int
        The labels.
    c : complex
        The double nearest to the exact spheroidicity.
    harmonic_A : Ball or None
        The eigenvalue.
    mixing : dict of int to Ball, or None
        The coefficient of each spherical harmonic l.
    mixing_tail : Decimal or None
        A bound on the 2-norm of the other coefficients.
    x : numpy.ndarray
        The doubles nearest to the exact points cos(theta).
    balls : list of Ball
        The function's values at those points, flattened.
    cause : str or None
        Why something is not proved.
    dS_dtheta_balls, d2S_dtheta2_balls : list of Ball
        The derivatives in theta, as `balls`. Their elements are None unless they were requested.
    """

    s: int
    l: int
    m: int
    c: complex
    harmonic_A: Ball | None
    mixing: dict[int, Ball] | None
    mixing_tail: Decimal | None
    x: NDArray[np.float64] = field(metadata={"column": False})
    balls: Sequence[Ball | None] = field(metadata={"column": False})
    cause: str | None
    dS_dtheta_balls: Sequence[Ball | None] = make_hidden_field()
    d2S_dtheta2_balls: Sequence[Ball | None] = make_hidden_field()

    @property
    def values(self) -> NDArray[np.complex128]:
        """The centres of `balls`, in the shape of `x`."""
        return round_centres(self.balls).reshape(self.x.shape)

    @property
    def dS_dtheta(self) -> NDArray[np.complex128]:
        """The first derivatives in theta, in the shape of `x`."""
        return round_centres(self.dS_dtheta_balls).reshape(self.x.shape)

    @property
    def d2S_dtheta2(self) -> NDArray[np.complex128]:
        """The second derivatives in theta, in the shape of `x`."""
        return round_centres(self.d2S_dtheta2_balls).reshape(self.x.shape)


class HarmonicArray(RecordArray[Harmonic]):
    """`Harmonic` records in the shape of the arguments. Columns are NaN where unproved."""

    @property
    def harmonic_A(self) -> NDArray[np.complex128]:
        """The eigenvalues."""
        return self._get_complex_column("harmonic_A")

    @property
    def mixing(self) -> dict[int, NDArray[np.complex128]]:
        """The coefficients of each spherical harmonic l."""
        return self._get_mixing_column()

    @property
    def values(self) -> NDArray[np.complex128]:
        """The functions' values, with the axes of `x` last."""
        return self._stack_pointwise("values")

    @property
    def dS_dtheta(self) -> NDArray[np.complex128]:
        """The first derivatives in theta, with the axes of `x` last."""
        return self._stack_pointwise("dS_dtheta")

    @property
    def d2S_dtheta2(self) -> NDArray[np.complex128]:
        """The second derivatives in theta, with the axes of `x` last."""
        return self._stack_pointwise("d2S_dtheta2")

    def _stack_pointwise(self, name: str) -> NDArray[np.complex128]:
        values = np.array([getattr(record, name) for record in self.flat], dtype=complex)
        return values.reshape(self.shape + values.shape[1:])


def harmonic(
    l: Any,
    m: Any,
    c: Any,
    *,
    s: Any = -2,
    x: Any = None,
    derivatives: bool = False,
    norm: str = "modulus",
    l_max: int | None = None,
    digits: int = 30,
    output: Path | None = None,
    plot: Path | Plot | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Any:
    """Prove a spin-weighted spheroidal harmonic.

    Parameters
    ----------
    l, m, s : int or array_like
        As for `mode`. Arrays broadcast together, and with `c`.
    c : number, complex, array_like or str
        The exact spheroidicity a omega, or a range such as "0:1:0.1".
    x : number, array_like or str, optional
        The points cos(theta) at which to enclose the function.
    derivatives : bool
        Whether to enclose the first and second derivatives in theta at the points `x`.
    norm : {"modulus", "square"}
        Whether the squared modulus of S, or its square, has the integral 1 over x.
    output : str or os.PathLike, optional
        A .json, .csv, .tex or .txt file to write. With it or `plot`, only `c` may be an array.
    l_max, digits, plot, threads, progress
        As for `mode`.

    Returns
    -------
    Harmonic or HarmonicArray
        An array if a label or `c` is one. Its unproved elements give a `KerrballWarning`.

    Raises
    ------
    BadInput
        If an argument is invalid.
    Unproved
        If a single harmonic cannot be proved.

    Examples
    --------
    >>> harmonic = kerrball.harmonic(l=2, m=2, c=0, x=[-1, 0, 1])
    >>> 4 in harmonic.harmonic_A, harmonic.values.shape
    (True, (3,))
    """
    arguments = dict(locals(), c=expand_range("c", c))
    x_array = to_array("x", [] if x is None else expand_range("x", x))
    points = [to_fraction("x", point) for point in x_array.flat]
    doubles = np.array(points, dtype=float).reshape(x_array.shape)
    arguments["x"] = points or None

    def read_harmonic(rows: list[Document]) -> Harmonic:
        (row,) = rows

        def read_balls(key: str) -> list[Ball | None]:
            # The command drops repeated points.
            values = map(Ball._from_value, row.get(key) or [])
            balls = dict(zip(row.get("x", []), values, strict=False))
            return [balls.get(point) for point in points]

        return read_record(
            Harmonic,
            row,
            x=doubles,
            balls=read_balls("values"),
            dS_dtheta_balls=read_balls("dS_dtheta"),
            d2S_dtheta2_balls=read_balls("d2S_dtheta2"),
        )

    names = ("s", "l", "m", "c")
    results = run_elementwise("harmonic", arguments, names, "harmonics", "c", read_harmonic)
    return wrap_records(*results, HarmonicArray, "harmonic_A")
