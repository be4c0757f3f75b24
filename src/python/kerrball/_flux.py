"""Energy fluxes from a point mass on a circular equatorial orbit."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._balls import KerrBall, RealBall
from ._call import Document, Plot, Progress, emit_warnings, run_command
from ._input import Path, to_object_array
from ._records import read_record
from ._tables import Record, RecordArray


@dataclass(frozen=True)
class FluxMode:
    """The radiation in one (l, m). An attribute that is not proved is None.

    Attributes
    ----------
    l, m : int
        The labels. m and -m carry the same flux, and each has its own record.
    a : Fraction
        The spin. The orbit is retrograde if it is negative.
    r : Fraction or str
        The orbit's radius r/M, or "isco".
    Z_infinity, Z_horizon : KerrBall or None
        The amplitudes of R_up and of R_in.
    flux_infinity, flux_horizon : RealBall or None
        The energy fluxes, in units of the squared mass ratio.
    cause : str or None
        Why something is not proved.
    """

    l: int
    m: int
    a: Fraction
    r: Fraction | str
    Z_infinity: KerrBall | None
    Z_horizon: KerrBall | None
    flux_infinity: RealBall | None
    flux_horizon: RealBall | None
    cause: str | None


@dataclass(frozen=True)
class FluxSum:
    """The fluxes of one orbit, summed over the requested modes.

    Attributes
    ----------
    a, r
        As for `FluxMode`.
    l_max : int
        The largest l in the sum.
    orbit_radius, orbit_frequency : RealBall
        The orbit's radius r/M and angular velocity M Omega.
    flux_infinity, flux_horizon : RealBall or None
        The sums. They do not include the tails.
    tail_estimate, tail_estimate_horizon : Decimal or None
        Estimates, not bounds, of the flux at infinity and at the horizon in l > l_max.
    """

    a: Fraction
    r: Fraction | str
    l_max: int
    orbit_radius: RealBall
    orbit_frequency: RealBall
    flux_infinity: RealBall | None
    flux_horizon: RealBall | None
    tail_estimate: Decimal | None
    tail_estimate_horizon: Decimal | None


class FluxColumns(RecordArray[Record]):
    """The columns that modes and sums share."""

    @property
    def flux_infinity(self) -> NDArray[np.float64]:
        """The energy fluxes at infinity."""
        return self._get_real_column("flux_infinity")

    @property
    def flux_horizon(self) -> NDArray[np.float64]:
        """The energy fluxes into the horizon."""
        return self._get_real_column("flux_horizon")


class FluxModeArray(FluxColumns[FluxMode]):
    """`FluxMode` records, ordered by spin, radius, l and m. Columns are NaN where unproved."""

    @property
    def l(self) -> NDArray[np.int_]:  # noqa: E743
        """The labels l."""
        return self._get_real_column("l").astype(int)

    @property
    def m(self) -> NDArray[np.int_]:
        """The labels m."""
        return self._get_real_column("m").astype(int)

    @property
    def Z_infinity(self) -> NDArray[np.complex128]:
        """The amplitudes of R_up."""
        return self._get_complex_column("Z_infinity")

    @property
    def Z_horizon(self) -> NDArray[np.complex128]:
        """The amplitudes of R_in."""
        return self._get_complex_column("Z_horizon")


class FluxSumArray(FluxColumns[FluxSum]):
    """`FluxSum` records, ordered by spin and radius. Columns are NaN where unproved."""

    @property
    def orbit_radius(self) -> NDArray[np.float64]:
        """The orbits' radii."""
        return self._get_real_column("orbit_radius")

    @property
    def tail_estimate(self) -> NDArray[np.float64]:
        """The estimates of the omitted flux at infinity."""
        return self._get_real_column("tail_estimate")


@dataclass(frozen=True)
class Fluxes:
    """The result of `flux`.

    Attributes
    ----------
    fluxes : FluxModeArray
        One record for each orbit and mode.
    sums : FluxSumArray
        One record for each orbit.
    """

    fluxes: FluxModeArray
    sums: FluxSumArray


def _read_rows(record_type: type[Record], rows: Sequence[Document]) -> NDArray[np.object_]:
    return to_object_array(read_record(record_type, row, r=row["r"]) for row in rows)


def flux(
    l: Any,
    a: Any,
    r: Any,
    *,
    m: Any = None,
    modes: bool = True,
    digits: int = 30,
    output: Path | None = None,
    plot: Path | Plot | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Fluxes:
    """Prove the energy fluxes from a point mass on a circular equatorial orbit.

    Every combination of the lists is computed, as for `table`.

    Parameters
    ----------
    l : int, array_like or str
        The multipoles, such as range(2, 21) or "2:20".
    a : number, array_like or str
        The exact spins. The orbit is retrograde if a < 0.
    r : number, array_like or str
        The exact radii r/M. "isco" is the innermost stable circular orbit.
    m : int, array_like or str, optional
        By default, every m except 0.
    modes : bool
        Whether to return and write the modes, or only their sums.
    digits : int
        The radius of a ball is at most 10**-digits times its modulus.
    output, plot, threads, progress
        As for `mode`.

    Returns
    -------
    Fluxes
        Unproved values give a `KerrballWarning`.

    Raises
    ------
    BadInput
        If an argument is invalid, such as a radius inside the light ring.

    Examples
    --------
    >>> result = kerrball.flux(l="2:4", a=0.9, r=[6, "isco"], digits=10)
    >>> result.fluxes.shape, bool(result.sums[0].flux_horizon < 0)
    ((36,), True)
    """
    result = run_command("flux", locals())
    emit_warnings(*result.warnings)
    return Fluxes(
        FluxModeArray(_read_rows(FluxMode, result.document.get("fluxes", []))),
        FluxSumArray(_read_rows(FluxSum, result.document["sums"])),
    )
