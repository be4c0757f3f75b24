"""The solutions of the radial Teukolsky equation at given radii."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._balls import KerrBall
from ._broadcast import run_elementwise, wrap_records
from ._call import Document, Plot, Progress
from ._input import Path, expand_range, to_array, to_fraction, to_object_array
from ._records import read_record
from ._tables import RecordArray


@dataclass(frozen=True)
class RadialSolution:
    """Both radial solutions at one radius. An attribute that is not proved is None.

    Attributes
    ----------
    s, l, m : int
        The labels.
    a : Fraction
        The spin.
    at : complex
        The double nearest to the exact frequency M omega.
    r : Fraction
        The radius r/M.
    R_in, dR_in, R_up, dR_up : KerrBall or None
        The solutions with unit transmission, and their derivatives in r.
    cause : str or None
        Why something is not proved.
    """

    s: int
    l: int
    m: int
    a: Fraction
    at: complex
    r: Fraction
    R_in: KerrBall | None
    dR_in: KerrBall | None
    R_up: KerrBall | None
    dR_up: KerrBall | None
    cause: str | None


class RadialSolutionArray(RecordArray[RadialSolution]):
    """`RadialSolution` records, with the axes of `r` last. Columns are NaN where unproved."""

    @property
    def r(self) -> NDArray[np.float64]:
        """The radii."""
        return self._get_real_column("r")

    @property
    def R_in(self) -> NDArray[np.complex128]:
        """The solution that is ingoing at the horizon."""
        return self._get_complex_column("R_in")

    @property
    def dR_in(self) -> NDArray[np.complex128]:
        """The derivative of `R_in` in r."""
        return self._get_complex_column("dR_in")

    @property
    def R_up(self) -> NDArray[np.complex128]:
        """The solution that is outgoing at infinity."""
        return self._get_complex_column("R_up")

    @property
    def dR_up(self) -> NDArray[np.complex128]:
        """The derivative of `R_up` in r."""
        return self._get_complex_column("dR_up")


def radial(
    l: Any,
    m: Any,
    a: Any,
    omega: Any,
    r: Any,
    *,
    s: Any = -2,
    side: str | None = None,
    digits: int = 30,
    output: Path | None = None,
    plot: Path | Plot | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Any:
    """Prove the radial solutions R_in and R_up, and their derivatives, at given radii.

    Parameters
    ----------
    l, m, a, omega, s, side
        As for `scatter`.
    r : number, array_like or str
        The exact radii r/M outside the horizon, or a range such as "2:20:0.5".
    digits : int
        The radius of a ball is at most 10**-digits times its modulus.
    output, plot, threads, progress
        As for `scatter`.

    Returns
    -------
    RadialSolution or RadialSolutionArray
        An array if any argument is one. Its shape is the broadcast shape of the other arguments,
        followed by the shape of `r`. Its unproved elements give a `KerrballWarning`.

    Raises
    ------
    BadInput
        If an argument is invalid.
    Unproved
        If no argument is an array and R_up cannot be proved.

    Examples
    --------
    >>> kerrball.radial(l=2, m=2, a=0.9, omega=[0.3, 0.4], r=[3, 6, 9], digits=10).R_in.shape
    (2, 3)
    """
    arguments = dict(locals(), omega=expand_range("omega", omega))
    r_array = to_array("r", expand_range("r", r))
    radii = arguments["r"] = [to_fraction("r", radius) for radius in r_array.flat]

    def read_profile(rows: list[Document]) -> Sequence[RadialSolution]:
        # The command drops repeated radii.
        solutions = {row["r"]: read_record(RadialSolution, row) for row in rows}
        return [solutions[radius] for radius in radii]

    names = ("s", "l", "m", "a", "omega")
    profiles, messages = run_elementwise(
        "radial", arguments, names, "solutions", "at", read_profile
    )
    records = to_object_array(record for profile in profiles.ravel().tolist() for record in profile)
    shape = profiles.shape + r_array.shape
    return wrap_records(records.reshape(shape), messages, RadialSolutionArray, "R_up")
