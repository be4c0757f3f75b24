"""The mass and spin of a black hole from the frequency and damping time of one mode."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._balls import RealBall
from ._call import Plot, Progress, emit_warnings, run_command
from ._core import BadInput
from ._curve import curve
from ._input import (
    Number,
    Path,
    is_array,
    require_size,
    to_array,
    to_doubles,
    to_fraction,
    to_integer,
)
from ._records import read_records

_MEASURED_NAMES = ("frequency", "damping_time", "redshift")
_MAX_SAMPLE_COUNT = 10**8
_MAX_THREADS = 1024


@dataclass(frozen=True)
class Remnant:
    """Balls that contain a black hole's mass and spin.

    Attributes
    ----------
    s, l, m, n : int
        The labels.
    branch : str
        "regular" or "mirror".
    mass, spin : RealBall
        The mass in solar masses, and a/M.
    cause : str or None
        If set, the balls are not proved to contain a solution, or have too few digits.
    mass_low, mass_high, spin_low, spin_high : Fraction or None
        With error bars, bounds that are tighter than the balls, whose radii have one digit.
    """

    s: int
    l: int
    m: int
    n: int
    branch: str
    mass: RealBall
    spin: RealBall
    cause: str | None
    mass_low: Fraction | None
    mass_high: Fraction | None
    spin_low: Fraction | None
    spin_high: Fraction | None


@dataclass(frozen=True, eq=False)
class RemnantSamples:
    """The masses and spins of an array of samples, as doubles with no error bound.

    Attributes
    ----------
    mass, spin : numpy.ndarray
        The solution of each sample. They are NaN if it has none, or more than one.
    solution_count : numpy.ndarray
        The number of solutions of each sample.
    all_masses, all_spins : numpy.ndarray
        Every solution, along a last axis in ascending order of spin, and then NaN.
    """

    mass: NDArray[np.float64]
    spin: NDArray[np.float64]
    solution_count: NDArray[np.intp] = field(repr=False)
    all_masses: NDArray[np.float64] = field(repr=False)
    all_spins: NDArray[np.float64] = field(repr=False)


def _broadcast_samples(arguments: dict[str, Any]) -> list[NDArray[np.float64]]:
    arrays = [
        to_doubles(name, to_array(name, arguments[name], _MAX_SAMPLE_COUNT))
        for name in _MEASURED_NAMES
    ]
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays))
    except ValueError:
        shapes = ", ".join(f"{n} {x.shape}" for n, x in zip(_MEASURED_NAMES, arrays, strict=True))
        raise BadInput(f"the shapes do not broadcast together: {shapes}") from None
    require_size(f"the broadcast shape {shape}", math.prod(shape), _MAX_SAMPLE_COUNT)
    return [np.ascontiguousarray(np.broadcast_to(array, shape)) for array in arrays]


def _map_samples(arguments: dict[str, Any]) -> RemnantSamples:
    for name in (*(f"{name}_error" for name in _MEASURED_NAMES), "output", "plot"):
        if is_array(arguments[name]) or arguments[name] not in (None, 0):
            raise BadInput(
                f"{name} applies to one measurement, not to arrays of samples: "
                f"found {name} = {arguments[name]!r:.60}"
            )
    threads = arguments["threads"]
    if threads is not None and not 1 <= (threads := to_integer("threads", threads)) <= _MAX_THREADS:
        raise BadInput(f"threads = {threads} is out of range: expected 1 to {_MAX_THREADS}")
    samples = _broadcast_samples(arguments)
    labels = {name: to_integer(name, arguments[name]) for name in "slmn"}
    low, high = (to_fraction(name, arguments[name]) for name in ("from_", "to"))
    options: dict[str, Any] = dict(labels, from_=low, to=high, threads=threads, member=0)
    mode_curve = curve(**options, branch=str(arguments["branch"]), progress=arguments["progress"])
    cores = [segment.core for segment in mode_curve._stretches]
    inverse = _core.ApproxRemnantMap(cores, float(low), float(high))

    shape = (*samples[0].shape, inverse.get_max_solution_count())
    masses, spins = np.empty(shape), np.empty(shape)
    inverse.fill_samples(samples[0], samples[1], samples[2], masses, spins, threads or 0)
    counts = np.count_nonzero(~np.isnan(spins), axis=-1)
    if ambiguous_count := np.count_nonzero(counts > 1):
        emit_warnings(
            f"{ambiguous_count} of {counts.size} samples have several solutions, and so NaN in "
            "mass and spin: use all_masses and all_spins, or restrict from_ and to"
        )
    mass, spin = (np.where(counts == 1, x[..., 0], np.nan) for x in (masses, spins))
    return RemnantSamples(mass, spin, counts, masses, spins)


def remnant(
    l: int,
    m: int,
    n: int = 0,
    *,
    frequency: Any,
    damping_time: Any,
    redshift: Any = 0,
    frequency_error: Number = 0,
    damping_time_error: Number = 0,
    redshift_error: Number = 0,
    s: int = -2,
    branch: str = "regular",
    from_: Number = 0,
    to: Number = "0.999",
    digits: int = 30,
    output: Path | None = None,
    plot: Path | Plot | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Any:
    """Find every mass and spin at which a mode has a given frequency and damping time.

    One measurement gives balls, with a proof that there is no other solution. Arrays of samples
    give doubles, from the mode's `curve`.

    Parameters
    ----------
    l, m, n, s : int
        The multipole, azimuthal number, overtone and spin weight.
    frequency, damping_time, redshift : number, RealBall or array_like
        In Hz and s, in the detector's frame. The frequency is negative on the mirror branch.
        Arrays broadcast together.
    frequency_error, damping_time_error, redshift_error : number
        The half-widths of intervals around one measurement. The radius of a ball is added.
    branch : str
        "regular", "mirror", "prograde" or "retrograde".
    from_, to : number
        The interval of spins to search, with -1 < `from_` < `to` < 1.
    digits : int
        For one exact measurement, the radius of a ball is at most 10**-digits times its modulus.
    output, plot, threads, progress
        As for `scatter`. `output` and `plot` need one measurement.

    Returns
    -------
    Records of Remnant, or RemnantSamples
        For one measurement, a list in ascending order of spin, which is empty if there is no
        solution. Anything that is not proved gives a `KerrballWarning`, and so do samples with
        several solutions.

    Raises
    ------
    BadInput
        If an argument is invalid. An invalid sample gives NaN instead.
    Unproved
        If no part of the interval of spins could be searched.

    Examples
    --------
    >>> (hole,) = kerrball.remnant(2, 2, frequency=249, damping_time=0.0041, to=0.9, digits=10)
    >>> print(f"{float(hole.mass):.2f} {float(hole.spin):.4f}")
    67.90 0.6782
    >>> kerrball.remnant(2, 2, frequency=[249, 100], damping_time=0.0041).spin.round(4)
    array([0.6782,    nan])
    """
    arguments = dict(locals())
    if any(is_array(arguments[name]) for name in _MEASURED_NAMES):
        return _map_samples(arguments)
    for name in _MEASURED_NAMES:
        if isinstance(ball := arguments[name], RealBall):
            error = to_fraction(f"{name}_error", arguments[f"{name}_error"])
            # The command rejects a negative error.
            arguments[f"{name}_error"] = error if error < 0 else error + Fraction(ball.radius)
            arguments[name] = ball.value
    result = run_command("remnant", arguments)
    if result.document["from"] is None:
        raise _core.Unproved(result.document["cause"])
    emit_warnings(*result.warnings)
    return read_records(Remnant, result.document["remnants"])
