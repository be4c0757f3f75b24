"""The amplitudes of a wave that scatters off the black hole."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._balls import KerrBall, RealBall
from ._broadcast import run_elementwise, wrap_records
from ._call import Document, Plot, Progress
from ._input import Path, expand_range
from ._records import read_record
from ._tables import RecordArray


@dataclass(frozen=True)
class Amplitudes:
    """The scattering amplitudes at one frequency. An attribute that is not proved is None.

    Attributes
    ----------
    s, l, m : int
        The labels.
    a : Fraction
        The spin.
    at : complex
        The double nearest to the exact frequency M omega.
    harmonic_A : KerrBall or None
        The separation constant.
    B_inc, B_ref : KerrBall or None
        The incident and reflected amplitudes.
    amplification : RealBall or None
        The amplification factor, for a real frequency.
    cause : str or None
        Why something is not proved.
    """

    s: int
    l: int
    m: int
    a: Fraction
    at: complex
    harmonic_A: KerrBall | None
    B_inc: KerrBall | None
    B_ref: KerrBall | None
    amplification: RealBall | None
    cause: str | None


class AmplitudesArray(RecordArray[Amplitudes]):
    """`Amplitudes` in the broadcast shape of the arguments. Columns are NaN where unproved."""

    @property
    def at(self) -> NDArray[np.complex128]:
        """The frequencies M omega."""
        return self._get_complex_column("at")

    @property
    def harmonic_A(self) -> NDArray[np.complex128]:
        """The separation constants."""
        return self._get_complex_column("harmonic_A")

    @property
    def B_inc(self) -> NDArray[np.complex128]:
        """The incident amplitudes."""
        return self._get_complex_column("B_inc")

    @property
    def B_ref(self) -> NDArray[np.complex128]:
        """The reflected amplitudes."""
        return self._get_complex_column("B_ref")

    @property
    def amplification(self) -> NDArray[np.float64]:
        """The amplification factors."""
        return self._get_real_column("amplification")


def _read_amplitudes(rows: list[Document]) -> Amplitudes:
    return read_record(Amplitudes, *rows)


def scatter(
    l: Any,
    m: Any,
    a: Any,
    omega: Any,
    *,
    s: Any = -2,
    side: str | None = None,
    digits: int = 30,
    output: Path | None = None,
    plot: Path | Plot | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Any:
    """Prove the incident and reflected amplitudes at a real or complex frequency.

    Parameters
    ----------
    l, m, a, s : number or array_like
        As for `mode`. Arrays broadcast together, and with `omega`.
    omega : number, complex, array_like or str
        The exact frequency M omega, or a range such as "0.1:1:0.01".
    side : {"left", "right"}, optional
        On the imaginary axis, which is a branch cut, the limit from Re omega < 0 or > 0.
    digits : int
        The radius of an amplitude is at most 10**-digits times its modulus.
    output : str or os.PathLike, optional
        A .json, .csv, .tex or .txt file to write. With it or `plot`, only `omega` may be an array.
    plot, threads, progress
        As for `mode`.

    Returns
    -------
    Amplitudes or AmplitudesArray
        An array if any argument is one. Its unproved elements give a `KerrballWarning`.

    Raises
    ------
    BadInput
        If an argument is invalid.
    Unproved
        If the amplitudes at a single frequency cannot be proved.

    Examples
    --------
    >>> kerrball.scatter(l=2, m=2, a=0.9, omega=0.5, digits=10).amplification > 0
    True
    """
    arguments = dict(locals(), omega=expand_range("omega", omega))
    names = ("s", "l", "m", "a", "omega")
    results = run_elementwise("scatter", arguments, names, "amplitudes", "at", _read_amplitudes)
    return wrap_records(*results, AmplitudesArray, "B_ref")
