"""A mode as a function of the spin."""

import os
import pathlib
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._balls import KerrBall, wrap_result
from ._broadcast import broadcast_arguments
from ._call import Plot, Progress, emit_warnings, run_command
from ._core import BadInput, Unproved
from ._curve_cache import (
    ATLAS_DIGITS,
    ATLAS_END,
    SegmentRequest,
    load_or_prove_segments,
    write_atomically,
)
from ._curve_evaluation import CurveEvaluator, get_exact_range
from ._curve_segment import CurveSegment, Evaluation
from ._curve_series import ChebyshevSeries, collect_series, make_jax_function
from ._input import Number, Path, to_fraction, to_integer, to_object_array
from ._modes import Mode, select_member
from ._tables import RecordArray, make_hidden_field

# The segments that are proved on demand lie between these spins, or their negatives.
_BREAKPOINTS = [Fraction(0), ATLAS_END, *(1 - Fraction(1, 10**k) for k in range(4, 11))]
_BRANCHES = ("regular", "mirror", "prograde", "retrograde")
_COMPLEX_NAN = complex(np.nan, np.nan)
_QUANTITIES = ("omega", "A", "derivative", "mixing", "excitation")
_LABEL_STATUSES = ("checked", "joined", "counted")


def _describe_curve(s: int, l: int, m: int, n: int) -> str:
    return f"the curve of s = {s}, (l, m, n) = ({l}, {m}, {n})"


class _CurveRequest(NamedTuple):
    s: int
    l: int
    m: int
    n: int
    branch: str
    member: int | None
    digits: int
    threads: int | None
    progress: Progress
    quantity: str = ""

    def get_segments(self, low: Fraction, high: Fraction) -> list[CurveSegment]:
        ends = [low, Fraction(0), high] if low < 0 < high else [low, high]
        return [self.get_segment(*interval) for interval in pairwise(ends)]

    def get_segment(self, low: Fraction, high: Fraction) -> CurveSegment:
        """On one side of a = 0. By symmetry, each comes from the regular branch at a >= 0."""
        if high <= 0:
            return self._replace(m=-self.m).get_segment(-high, -low).with_opposite_spin
        is_mirror = self.branch in ("mirror", "prograde" if self.m < 0 else "retrograde")
        m = -self.m if is_mirror else self.m
        request = SegmentRequest(self.s, self.l, m, self.n, low, high, self.digits, self.quantity)
        members = load_or_prove_segments(request, self.threads, self.progress)
        segment = members[select_member(len(members), self.member)]
        return segment.mirrored if is_mirror else segment


@dataclass(eq=False)
class Curve(CurveEvaluator):
    """A mode at every spin from `from_` to `to`, as `curve` and `load_curves` return it.

    Calling it evaluates M omega. Outside that interval it proves further segments on demand, unless
    it was read from a file. A pickle contains all segments proved so far.

    Attributes
    ----------
    s, l, m, n, member : int
        The labels.
    branch : str
        "regular", "mirror", "prograde" or "retrograde".
    from_, to : Fraction
        The interval of spins that is proved.
    digits : int
        The requested number of digits.
    label_status : str
        "checked", "joined" or "counted", on that interval.
    cause : str or None
        Why the interval is shorter than requested, if it is.

    Examples
    --------
    >>> curve = kerrball.curve(l=2, m=2, n=0)
    >>> curve([0.1, 0.5, 0.9]).shape, curve.label_status
    ((3,), 'counted')
    """

    s: int
    l: int
    m: int
    n: int
    branch: str
    member: int
    from_: Fraction
    to: Fraction
    digits: int
    label_status: str
    cause: str | None
    # The segments from `from_` to `to`, ascending.
    _stretches: list[CurveSegment] = make_hidden_field()
    # None if the curve cannot be extended.
    _request: _CurveRequest | None = make_hidden_field()
    # The segments proved on demand, by their requested ends.
    _extensions: dict[tuple[Fraction, Fraction], CurveSegment] = make_hidden_field()

    def at(self, a: Number) -> Mode:
        """Enclose the mode at an exact spin.

        Parameters
        ----------
        a : str, int, float, Fraction or Decimal
            The spin. A float means its shortest decimal. For a ball of spins, call the curve.

        Returns
        -------
        Mode
            Its `omega` and `A` are balls with the curve's digits.

        Raises
        ------
        BadInput, Unproved
            As for `omega`.

        Examples
        --------
        >>> print(f"{kerrball.curve(l=2, m=2, n=0).at('0.7').omega:.8f}")
        0.53260024-0.08079287j
        """
        spin = to_fraction("a", a)
        segment = self._find_segment(spin)
        q, branch, omega, A = segment.core.enclose_mode(spin, self.digits)
        balls = KerrBall._from_value(omega), KerrBall._from_value(A)
        labels = *segment.label, q, branch, spin, segment.member
        return Mode(*labels, *balls, "curve", None, label_status=segment.label_status)

    def save(self, path: Path) -> None:
        """Write the curve as JSON, for `load_curves` and for `kerrball curve FILE`.

        Parameters
        ----------
        path : str or os.PathLike
            The file, which is replaced atomically.

        Raises
        ------
        BadInput
            If the extension is that of another format, such as .csv or .h5.
        OSError
            If the file cannot be written.

        Examples
        --------
        >>> kerrball.curve(l=2, m=2, n=0).save("curve.json")
        """
        cores = [segment.core for segment in self._stretches]
        text = _core.format_curve_file(os.fsencode(path), cores, self.branch, self.digits)
        write_atomically(pathlib.Path(os.path.realpath(path)), text)

    def export(self, path: Path) -> None:
        """Write the curve as a C header with no dependencies.

        Parameters
        ----------
        path : str or os.PathLike
            The header, such as "curve.h".

        Raises
        ------
        BadInput
            If the extension is that of another format, such as .py, or the file is not writable.

        Examples
        --------
        >>> kerrball.curve(l=2, m=2, n=0).export("curve.h")
        """
        self._run_on_saved_file(export=path)

    def plot(self, plot: Path | Plot) -> None:
        """Plot the curve in the complex plane of M omega. It needs gnuplot.

        Parameters
        ----------
        plot : str, os.PathLike or Plot
            An .svg, .png or .pdf file.

        Raises
        ------
        BadInput
            If the extension is not one of those, or the file is not writable.

        Examples
        --------
        >>> kerrball.curve(l=2, m=2, n=0).plot("curve.svg")
        """
        self._run_on_saved_file(plot=plot)

    def to_series(self, quantity: str = "omega", l: object = None) -> ChebyshevSeries:
        """Return the breakpoints and Chebyshev coefficients from `from_` to `to`, as arrays.

        Parameters
        ----------
        quantity : str
            "omega", "A", "derivative", "mixing" or "excitation".
        l : int or array_like, optional
            For "mixing", as for `mixing`.

        Returns
        -------
        ChebyshevSeries

        Raises
        ------
        BadInput, Unproved
            If `quantity` is invalid, or as for the method of that name.

        Examples
        --------
        >>> len(kerrball.curve(l=2, m=2, n=0).to_series("A").breakpoints)
        10
        """
        if quantity not in _QUANTITIES:
            expected = ", ".join(_QUANTITIES)
            raise BadInput(f"quantity = {quantity!r} is invalid: expected one of {expected}")
        if l is not None and quantity != "mixing":
            raise BadInput(f"l = {l} is given with quantity = {quantity!r}: expected 'mixing'")
        source = self if quantity in ("omega", "A") else self._get_quantity(quantity)
        if quantity != "mixing":
            name = "omega_derivative" if quantity == "derivative" else quantity
            return collect_series(source._stretches, [name], ())
        multipoles, shape = source._parse_multipoles(l)
        lowest = source._default_multipoles[0]
        names = [f"mixing_{x}" if x >= lowest else None for x in multipoles]
        return collect_series(source._stretches, names, shape)

    def to_jax(self, quantity: str = "omega", l: object = None) -> Callable[[Any], Any]:
        """Return a function of the spin for `jax.jit`, `jax.vmap` and `jax.grad`. It needs JAX.

        Parameters
        ----------
        quantity, l
            As for `to_series`.

        Returns
        -------
        callable
            It evaluates the series in JAX's precision, which is single unless `jax_enable_x64` is
            set, and gives NaN outside `from_` to `to`. Its rounding errors and its automatic
            derivatives have no proved bound.

        Raises
        ------
        ImportError
            If JAX is not installed.
        BadInput, Unproved
            As for `to_series`.

        Examples
        --------
        >>> omega = kerrball.curve(l=2, m=2, n=0).to_jax()  # doctest: +SKIP
        >>> gradient = jax.grad(lambda a: omega(a).real)(0.7)  # doctest: +SKIP
        """
        return make_jax_function(self.to_series(quantity, l))

    def _get_quantity(self, quantity: str) -> "Curve":
        if quantity not in self._quantity_cache:
            self._quantity_cache[quantity] = self._prove_quantity(quantity)
        return self._quantity_cache[quantity]  # type: ignore[no-any-return]

    def _prove_quantity(self, quantity: str) -> "Curve":
        if self._request is not None:
            request = self._request._replace(quantity=quantity)
            segments = request.get_segments(self.from_, self.to)
            return _make_curve(segments, self.branch, self.digits, request)
        if all(quantity in segment.quantities for segment in self._stretches):
            return replace(self)
        if quantity == "mixing":
            return replace(self, _stretches=[x.add_mixing(self.digits) for x in self._stretches])
        raise BadInput(
            f"the file of {_describe_curve(self.s, self.l, self.m, self.n)} lacks the quantity "
            f"{quantity}: use kerrball.curve, or a file of `kerrball curve --with {quantity}`"
        )

    def _run_on_saved_file(self, **keywords: object) -> None:
        with tempfile.TemporaryDirectory() as directory:
            self.save(path := os.path.join(directory, "curve.json"))
            emit_warnings(*run_command("curve", dict(keywords, files=[path])).warnings)

    def _contains_spin(self, segment: CurveSegment, a: Any) -> Any:
        """For an exact spin, a double or an array of doubles."""
        low, high = segment.ends if type(a) is Fraction else segment.double_ends
        # A prograde or retrograde mode jumps at a = 0, which belongs to the positive side.
        is_open = not high and self.branch not in ("regular", "mirror")
        return (low <= a) & (a < high if is_open else a <= high)

    def _is_inside(self, a: Any) -> Any:
        """Whether a double, or each of an array, lies between `from_` and `to`."""
        is_inside = False
        for segment in self._stretches:
            is_inside = is_inside | self._contains_spin(segment, a)
        return is_inside

    def _find_segment(self, a: Any) -> CurveSegment:
        for segment in reversed(self._stretches):
            if self._contains_spin(segment, a):
                return segment
        if not abs(a) < 1:
            raise BadInput(f"a = {float(a)} is out of range: expected |a| < 1")
        name = _describe_curve(self.s, self.l, self.m, self.n)
        if self._request is None:
            expected = f"{float(self.from_)} <= a <= {float(self.to)}"
            raise BadInput(f"a = {float(a)} is outside {name}: expected {expected}")
        convert = Fraction if isinstance(a, Fraction) else float
        for low, high in pairwise(_BREAKPOINTS):
            if abs(a) <= convert(high):
                ends = (low, high) if a >= 0 else (-high, -low)
                break
        else:
            raise Unproved(f"a = {float(a)} is too near extremality: expected 1 - |a| >= 1e-10")
        if ends not in self._extensions:
            self._extensions[ends] = self._request.get_segment(*ends)
        segment = self._extensions[ends]
        if not self._contains_spin(segment, a):
            raise Unproved(f"{name} does not reach a = {float(a)}: {segment.cause}")
        return segment

    def _enclose(self, quantity: str, a: object) -> Any:
        """Enclose a quantity at every spin of a ball, or at an exact spin."""
        low, high = get_exact_range("a", a)
        # The outer end first, so that an invalid spin is rejected before any proof.
        ends = sorted((low, high), key=abs, reverse=True)
        intervals = [(self._find_segment(end).core, end, end) for end in ends]
        breakpoints = {self.from_, self.to, *_BREAKPOINTS, *(-x for x in _BREAKPOINTS)}
        for start, end in pairwise(
            sorted({low, high, *(x for x in breakpoints if low < x < high)})
        ):
            segment = self._find_segment((start + end) / 2)
            if not segment.ends[0] <= start < end <= segment.ends[1]:
                raise Unproved(f"the curve does not cover every spin of a = {a}: {segment.cause}")
            intervals.append((segment.core, start, end))
        category = max(KerrBall._category, getattr(a, "_category", 0))
        return wrap_result(_core.enclose_curve(intervals, quantity), category)

    def _get_curves(self) -> NDArray[np.object_]:
        return to_object_array([self]).reshape(())

    def _enclose_mixing(self, l: int, a: object) -> Any:
        lowest = self._default_multipoles[0]
        return self._enclose(f"mixing_{max(l, lowest)}", a) * int(l >= lowest)

    def _compute_max_bound(self, name: str) -> float:
        return max(segment.core.compute_max_bound(name) for segment in self._stretches)

    def _find_core(self, a: float, is_nan_outside: bool) -> "_core.Curve | None":
        last = self._stretches[-1]
        if last.double_ends[0] <= a < last.double_ends[1]:
            return last.core
        return None if is_nan_outside and not self._is_inside(a) else self._find_segment(a).core

    def _evaluate_scalar(self, series: int, a: float, is_nan_outside: bool) -> Any:
        core = self._find_core(a, is_nan_outside)
        return _COMPLEX_NAN if core is None else core.evaluate(series, a)

    def _evaluate_mixing_scalar(
        self, multipoles: tuple[int, ...], a: float, is_nan_outside: bool
    ) -> NDArray[Any]:
        core = self._find_core(a, is_nan_outside)
        if core is None:
            return np.full(len(multipoles), _COMPLEX_NAN)
        values = np.empty(len(multipoles), complex)
        _core.fill_mixing_at([core], a, multipoles, values)
        return values

    def _evaluate_doubles(self, evaluation: Evaluation, spins: NDArray[np.float64]) -> Any:
        flat = spins.reshape(-1)
        last = self._stretches[-1]
        if not flat.size or all(self._contains_spin(last, a) for a in (flat.min(), flat.max())):
            results = last.evaluate(evaluation, flat)
        elif evaluation.is_nan_outside:
            is_inside = self._is_inside(flat)
            results = evaluation.allocate(flat.shape)
            results[~is_inside] = _COMPLEX_NAN
            results[is_inside] = self._evaluate_by_segment(evaluation, flat[is_inside])
        else:
            results = self._evaluate_by_segment(evaluation, flat)
        results = results.reshape(spins.shape + results.shape[1:])
        return results if results.ndim else results.item()

    def _evaluate_by_segment(
        self, evaluation: Evaluation, spins: NDArray[np.float64]
    ) -> NDArray[Any]:
        # An invalid spin is rejected before any proof.
        for spin in spins[~(np.abs(spins) < 1)][:1]:
            self._find_segment(spin)
        results = evaluation.allocate(spins.shape)
        is_pending = np.ones(spins.shape, dtype=bool)
        segments = list(self._stretches)
        while is_pending.any():
            # Outward from a = 0, so that a breakpoint gets the same segment as in a scalar call.
            rest = spins[is_pending]
            segment = segments.pop() if segments else self._find_segment(rest[abs(rest).argmin()])
            mask = is_pending & self._contains_spin(segment, spins)
            results[mask] = segment.evaluate(evaluation, spins[mask])
            is_pending &= ~mask
        return results


class CurveArray(RecordArray[Curve], CurveEvaluator):
    """Curves in the shape of their labels. The spins broadcast against that shape.

    It has the evaluation methods of `Curve`, and indexing gives a `Curve`.

    Examples
    --------
    >>> overtones = kerrball.curve(l=2, m=2, n=[[0], [1]])
    >>> overtones([0.1, 0.5, 0.9]).shape
    (2, 3)
    """

    def _get_curves(self) -> NDArray[np.object_]:
        return self._array

    @cached_property
    def _members(self) -> list[Curve]:
        members: list[Any] = list(self._array.flat)
        return members

    def _get_quantity(self, quantity: str) -> "CurveArray":
        if quantity not in self._quantity_cache:
            curves = to_object_array(member._get_quantity(quantity) for member in self._members)
            self._quantity_cache[quantity] = CurveArray(curves.reshape(self.shape))
        return self._quantity_cache[quantity]  # type: ignore[no-any-return]

    def _find_cores(self, a: float, is_nan_outside: bool) -> "list[_core.Curve] | None":
        """Return the binding's curve of each element, or None if any element is NaN."""
        cores: list[Any] = [member._find_core(a, is_nan_outside) for member in self._members]
        return cores if all(cores) else None

    def _evaluate_scalar(self, series: int, a: float, is_nan_outside: bool) -> Any:
        cores = self._find_cores(a, is_nan_outside)
        if cores is None:
            return self._evaluate_doubles(Evaluation(series, is_nan_outside=True), np.array(a))
        values = np.empty(self._array.shape, complex)
        _core.fill_values_at(cores, series, a, values)
        return values

    def _evaluate_mixing_scalar(
        self, multipoles: tuple[int, ...], a: float, is_nan_outside: bool
    ) -> Any:
        cores = self._find_cores(a, is_nan_outside)
        if cores is None:
            evaluation = Evaluation(is_nan_outside=True, multipoles=multipoles)
            return self._evaluate_doubles(evaluation, np.array(a))
        values = np.empty((*self._array.shape, len(multipoles)), complex)
        _core.fill_mixing_at(cores, a, multipoles, values)
        return values

    def _evaluate_doubles(self, evaluation: Evaluation, spins: NDArray[np.float64]) -> Any:
        spins, _ = np.broadcast_arrays(spins, self._array)
        results = evaluation.allocate(spins.shape)
        last_axes = [] if evaluation.multipoles is None else [slice(None)]
        for index, member in np.ndenumerate(self._array):
            sizes = zip(index, self.shape, strict=True)
            selection = (..., *(k if size > 1 else slice(None) for k, size in sizes))
            selected = np.asarray(spins[selection], order="C")
            results[(*selection, *last_axes)] = member._evaluate_doubles(evaluation, selected)
        return results


def _make_curve(
    segments: list[CurveSegment], branch: str, digits: int, request: _CurveRequest | None = None
) -> Curve:
    last = segments[-1]
    name = _describe_curve(*last.label)
    cause = next((segment.cause for segment in segments if segment.cause), None)
    proved = [segment for segment in segments if not segment.is_empty]
    if not proved:
        raise Unproved(f"no part of {name} is proved: {cause}")
    low, high = proved[0].ends[0], proved[-1].ends[1]
    if cause:
        emit_warnings(f"{name} is proved only from a = {float(low)} to {float(high)}: {cause}")
    status = min((segment.label_status for segment in proved), key=_LABEL_STATUSES.index)
    labels = *last.label, branch, last.member
    return Curve(*labels, low, high, digits, status, cause, proved, request, {})


def wrap_curves(cores: list["_core.Curve"], digits: int) -> list[Curve]:
    """Wrap the curves of a file. An empty one is left out, with a warning."""
    curves = []
    for segment in map(CurveSegment, cores):
        try:
            curves.append(_make_curve([segment], segment.branch, digits))
        except Unproved as error:
            emit_warnings(str(error))
    return curves


def load_curves(path: Path) -> list[Curve]:
    """Read the curves in a file written by `kerrball curve` or `Curve.save`.

    Parameters
    ----------
    path : str or os.PathLike
        The JSON file.

    Returns
    -------
    list of Curve
        They reject spins outside the file's intervals.

    Raises
    ------
    BadInput
        If the file is missing or damaged.

    Examples
    --------
    >>> kerrball.curve(l=2, m=2, n=0).save("curve.json")
    >>> [(curve.l, curve.m, curve.n) for curve in kerrball.load_curves("curve.json")]
    [(2, 2, 0)]
    """
    return wrap_curves(*_core.read_curves(os.fsencode(path)))


def curve(
    l: Any,
    m: Any,
    n: Any = 0,
    *,
    s: Any = -2,
    branch: Any = "regular",
    member: int | None = None,
    from_: Number = 0,
    to: Number = ATLAS_END,
    digits: int = ATLAS_DIGITS,
    threads: int | None = None,
    progress: Progress = None,
) -> Any:
    """Return a mode as a function of the spin, with an error bound that is proved at every spin.

    A curve in the atlas is loaded at once. Any other is proved from `from_` to `to`, which takes
    seconds to minutes, and is cached in `cache_folder()`.

    Parameters
    ----------
    l, m, n, s : int or array_like
        The multipole, azimuthal number, overtone and spin weight. Arrays broadcast together.
    branch : str or array_like
        "regular", "mirror", "prograde" or "retrograde".
    member : int, optional
        Which mode of a pair that shares these labels, from 0 in order of damping.
    from_, to : number
        The interval of spins, with -1 < `from_` < `to` < 1.
    digits : int
        The requested number of digits.
    threads, progress
        As for `mode`.

    Returns
    -------
    Curve or CurveArray
        A `CurveArray` if any label is an array.

    Raises
    ------
    BadInput
        If a label, the interval or `digits` is out of range.
    Unproved
        If no part of the interval is proved. A partial proof gives a warning.

    Examples
    --------
    >>> curve = kerrball.curve(l=2, m=2, n=0)
    >>> print(f"{curve(0.7):.10f}")
    0.5326002436-0.0807928732j
    """
    low, high = to_fraction("from_", from_), to_fraction("to", to)
    if not -1 < low < high < 1:
        raise BadInput(f"from_ = {from_} and to = {to} are invalid: expected -1 < from_ < to < 1")
    digits = to_integer("digits", digits)
    _core.require_curve_digits(digits)
    arrays = broadcast_arguments(dict(s=s, l=l, m=m, n=n, branch=branch))
    requests = []
    for *label, name in zip(*(array.flat for array in arrays.values()), strict=True):
        _core.require_mode_label(*label)
        if name not in _BRANCHES:
            raise BadInput(f"branch = {name!r} is invalid: expected one of {', '.join(_BRANCHES)}")
        fields: list[Any] = [*label, name, member, digits, threads, progress]
        requests.append(_CurveRequest(*fields))

    def load_curve(request: _CurveRequest) -> Curve:
        segments = request.get_segments(low, high)
        # A callback belongs to this call, and may not be picklable.
        stored = request._replace(progress=None) if callable(progress) else request
        return _make_curve(segments, request.branch, digits, stored)

    curves = to_object_array(map(load_curve, requests)).reshape(arrays["l"].shape)
    return CurveArray(curves) if curves.ndim else curves.item()
