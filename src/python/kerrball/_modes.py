"""Kerr modes, singly and in tables."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._balls import KerrBall, RealBall
from ._call import Document
from ._core import BadInput, Unproved
from ._records import read_records
from ._tables import Columns, RecordArray, Records, round_centres


@dataclass(frozen=True)
class Shift:
    """The first-order shift of a mode under a modified potential.

    Attributes
    ----------
    perturb : str
        The potential V.
    shift : KerrBall or None
        d(M omega)/d epsilon at epsilon = 0, where L1 becomes L1 - epsilon V. None if unproved.

    Examples
    --------
    >>> entry = kerrball.mode(l=2, m=2, a=0.7, perturb="r_plus/r").shifts[0]
    >>> print(entry.perturb, f"{entry.shift:.8f}")
    r_plus/r 0.02910328-0.01628645j
    """

    perturb: str
    shift: KerrBall | None


@dataclass(frozen=True)
class Row:
    """The labels of a mode, and balls that contain its M omega and A.

    An attribute that is not established or was not requested is None. `complex(row)` rounds M omega
    to doubles, or raises `Unproved`.

    Attributes
    ----------
    s, l, m, n, q : int or None
        The spin weight, multipole, azimuthal number, overtone, and the paper's index.
    branch : str or None
        "prograde" or "retrograde".
    a : Fraction
        The exact spin.
    member : int or None
        Which mode of a pair that shares these labels.
    omega, A : KerrBall or None
        The frequency M omega and the separation constant.
    method : str or None
        The method of the proof.
    cause : str or None
        Why something is not proved.
    mixing : dict of int to KerrBall, or None
        The coefficient of each spherical harmonic l.
    mixing_tail : Decimal or None
        A bound on the 2-norm of the other coefficients.
    excitation : KerrBall or None
        The excitation factor.
    frequency_hz, damping_time_s : RealBall or None
        The observed frequency and damping time.
    label_status : str or None
        "checked", "joined" or "counted".
    counted_re : tuple of Fraction, or None
        The range of |Re M omega| among whose modes the status "counted" holds.
    shifts : list of Shift, or None
        One entry for each expression of `perturb`.
    amplitude : KerrBall or None
        The amplitude of the mode in the initial data `psi` and `psi_dot`.

    Examples
    --------
    >>> row = kerrball.table(l=2, m=2, a=0.7)[0]
    >>> row.n, row.a, row.cause
    (0, Fraction(7, 10), None)
    """

    s: int
    l: int | None
    m: int
    n: int | None
    q: int | None
    branch: str | None
    a: Fraction
    member: int | None
    omega: KerrBall | None
    A: KerrBall | None
    method: str | None
    cause: str | None
    _: KW_ONLY
    mixing: dict[int, KerrBall] | None = field(default=None, repr=False, hash=False)
    mixing_tail: Decimal | None = field(default=None, repr=False, hash=False)
    excitation: KerrBall | None = field(default=None, repr=False, hash=False)
    frequency_hz: RealBall | None = field(default=None, repr=False, hash=False)
    damping_time_s: RealBall | None = field(default=None, repr=False, hash=False)
    label_status: str | None = field(default=None, repr=False, hash=False)
    counted_re: tuple[Fraction, Fraction] | None = field(default=None, repr=False, hash=False)
    shifts: list[Shift] | None = field(default=None, repr=False, hash=False)
    amplitude: KerrBall | None = field(default=None, repr=False, hash=False)

    def __complex__(self) -> complex:
        if self.omega is None:
            raise Unproved(self.cause or "this eigenvalue is not confirmed as a Kerr mode")
        return complex(self.omega)

    def _repr_html_(self) -> str:
        return Records([self])._repr_html_()


@dataclass(frozen=True)
class Mode(Row):
    """A `Row` that is proved: its labels, `omega` and `A` are never None.

    Examples
    --------
    >>> complex(kerrball.mode(l=2, m=2, n=0, a=0.7))
    (0.532600243551018-0.08079287315500766j)
    """

    l: int
    n: int
    q: int
    branch: str
    member: int
    omega: KerrBall
    A: KerrBall
    method: str


RowT = TypeVar("RowT", bound=Row)


class ModeColumns(Columns[RowT]):
    """The numbers of the rows as numpy arrays of doubles, with NaN for None."""

    @property
    def a(self) -> NDArray[np.float64]:
        """The spins."""
        return self._get_real_column("a")

    @property
    def omega(self) -> NDArray[np.complex128]:
        """The frequencies M omega."""
        return self._get_complex_column("omega")

    @property
    def A(self) -> NDArray[np.complex128]:
        """The separation constants."""
        return self._get_complex_column("A")

    @property
    def mixing(self) -> dict[int, NDArray[np.complex128]]:
        """The mixing coefficients of each spherical harmonic l."""
        return self._get_mixing_column()

    @property
    def excitation(self) -> NDArray[np.complex128]:
        """The excitation factors."""
        return self._get_complex_column("excitation")

    @property
    def frequency_hz(self) -> NDArray[np.float64]:
        """The observed frequencies in hertz."""
        return self._get_real_column("frequency_hz")

    @property
    def damping_time_s(self) -> NDArray[np.float64]:
        """The observed damping times in seconds."""
        return self._get_real_column("damping_time_s")

    @property
    def shifts(self) -> NDArray[np.complex128]:
        """The shifts, with a last axis for the expressions of `perturb`."""
        rows = [row.shifts or [] for row in self._get_records()]
        count = max(map(len, rows), default=0)
        balls = (row[k].shift if row else None for row in rows for k in range(count))
        return round_centres(balls).reshape(*self._get_shape(), count)

    @property
    def amplitude(self) -> NDArray[np.complex128]:
        """The amplitudes in the initial data."""
        return self._get_complex_column("amplitude")

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.omega, dtype=dtype)


class Table(Records[RowT], ModeColumns[RowT]):
    """A list of `Row`, whose columns are numpy arrays of doubles, with NaN for an unproved mode.

    `numpy.asarray(table)` is `table.omega`. The balls of the rows keep every digit.

    Examples
    --------
    >>> kerrball.table(l=2, m=2, a=[0, 0.7]).omega.real.round(4)
    array([0.3737, 0.5326])
    """


class ModeArray(RecordArray[Row], ModeColumns[Row]):
    """Modes in the broadcast shape of the arguments of `mode`, with columns of that shape.

    Indexing gives a `Mode`, or a `Row` where the proof failed.

    Examples
    --------
    >>> modes = kerrball.mode(l=2, m=2, n=[[0], [1]], a=[0.5, 0.7, 0.9])
    >>> modes.omega.shape, modes[1, 0].n
    ((2, 3), 1)
    """

    def __repr__(self) -> str:
        return f"<ModeArray of shape {self.shape}, with omega\n{self.omega}>"


def read_table(rows: Iterable[Document] | None) -> Table[Row]:
    return Table(read_records(Row, rows))


def select_member(member_count: int, member: int | None) -> int:
    """Return the index of the requested mode among those that share their labels."""
    if member is None and member_count > 1:
        raise BadInput("these labels name a pair of modes: give member=0 or member=1")
    if member is not None and not 0 <= member < member_count:
        raise BadInput(f"member = {member} is out of range: expected 0 to {member_count - 1}")
    return member or 0


def select_row_index(rows: Sequence[Document], member: int | None) -> int:
    if (mode_count := sum(row["member"] == 0 for row in rows)) != 1:
        raise BadInput(
            f"the arguments select {mode_count} modes: expected one value of each label, one spin "
            "and one gauge (table() accepts lists)"
        )
    return select_member(len(rows), member)
