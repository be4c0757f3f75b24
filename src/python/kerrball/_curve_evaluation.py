"""The evaluation of curves at doubles and at balls."""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._balls import BallBase, RealBall
from ._core import BadInput
from ._curve_segment import DERIVATIVE, EXCITATION, OMEGA, SEPARATION, SERIES_NAMES, Evaluation
from ._input import to_array, to_doubles, to_fraction, to_integer, to_object_array

Outside = Literal["raise", "nan"]

# From a bound on each part to one on the modulus. Its excess over sqrt(2) covers the rounding.
_MODULUS_FACTOR = 1.4143


def _to_arrays(**arguments: object) -> tuple[list[NDArray[Any]], bool]:
    """Return arrays of doubles, or the unrounded arrays and True if any element is a ball."""
    arrays = {name: to_array(name, value, np.inf) for name, value in arguments.items()}
    if any(isinstance(x, BallBase) for a in arrays.values() if a.dtype == object for x in a.flat):
        return list(arrays.values()), True
    return [to_doubles(name, array) for name, array in arrays.items()], False


def is_nan_requested(outside: str) -> bool:
    if outside not in ("raise", "nan"):
        raise BadInput(f"outside = {outside!r} is invalid: expected 'raise' or 'nan'")
    return outside == "nan"


def get_exact_range(name: str, x: object) -> tuple[Fraction, Fraction]:
    """Return the endpoints of a real ball, or twice an exact number."""
    centre, radius = (x.value, x.radius) if isinstance(x, RealBall) else (x, 0)
    exact_centre, exact_radius = to_fraction(name, centre), to_fraction(name, radius)
    return exact_centre - exact_radius, exact_centre + exact_radius


def _require_above(name: str, values: Any, limit: int) -> None:
    is_valid = (values > limit) & (values < np.inf)
    if is_valid is not True and not np.all(is_valid):
        x = np.ravel(values)[np.argmin(is_valid)]
        expected = "a positive number of solar masses" if name == "mass" else f"{name} > {limit}"
        raise BadInput(f"{name} = {float(x)} is out of range: expected {expected}")


def _enclose_above(name: str, x: object, limit: int) -> RealBall:
    low, _ = get_exact_range(name, x)
    _require_above(name, low, limit)
    return x if isinstance(x, RealBall) else RealBall(0, 0) + low


class CurveEvaluator:
    """The functions of the spin that `Curve` and `CurveArray` share."""

    def _get_curves(self) -> NDArray[np.object_]:
        raise NotImplementedError

    def _evaluate_doubles(self, evaluation: Evaluation, spins: NDArray[np.float64]) -> Any:
        raise NotImplementedError

    def _evaluate_scalar(self, series: int, a: float, is_nan_outside: bool) -> Any:
        raise NotImplementedError

    def _evaluate_mixing_scalar(
        self, multipoles: tuple[int, ...], a: float, is_nan_outside: bool
    ) -> NDArray[Any]:
        raise NotImplementedError

    def _get_quantity(self, quantity: str) -> "CurveEvaluator":
        """Return the same modes with `quantity`, which is proved on first use."""
        raise NotImplementedError

    @cached_property
    def _quantity_cache(self) -> dict[str, Any]:
        return {}

    @cached_property
    def _default_multipoles(self) -> tuple[int, ...]:
        curves: list[Any] = list(self._get_curves().flat)
        lowest = min((max(abs(curve.s), abs(curve.m)) for curve in curves), default=0)
        last = min((curve._stretches[0].l_max for curve in curves), default=-1)
        return tuple(range(lowest, last + 1))

    def _parse_multipoles(self, l: object) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """Return the multipoles, and the shape that they add to a result."""
        if l is None:
            return self._default_multipoles, (len(self._default_multipoles),)
        if isinstance(l, (list, tuple, range)) and all(type(x) is int for x in l):
            multipoles, shape = tuple(l), (len(l),)
        else:
            array = to_array("l", l)
            multipoles, shape = tuple(to_integer("l", x) for x in array.flat), array.shape
        last = self._default_multipoles[-1] if self._default_multipoles else 0
        for x in multipoles:
            if not 0 <= x <= last:
                raise BadInput(f"l = {x} is out of range: expected 0 <= l <= {last}")
        return multipoles, shape

    def _map_curves(self, function: Callable[..., Any], *arrays: Any, dtype: type = object) -> Any:
        """Apply function(curve, *elements) over the broadcast arrays."""
        elements = np.broadcast(self._get_curves(), *arrays)
        results: NDArray[Any] = np.fromiter(
            (function(*operands) for operands in elements), dtype=dtype
        )
        return results.reshape(elements.shape) if elements.shape else results.item()

    def _compute_values(self, series: int, a: object, outside: Outside = "raise") -> Any:
        is_nan_outside = outside != "raise" and is_nan_requested(outside)
        if isinstance(a, float):
            return self._evaluate_scalar(series, a, is_nan_outside)
        evaluation = Evaluation(series, is_nan_outside=is_nan_outside)
        (spins,), has_ball = _to_arrays(a=a)
        if has_ball:
            return self._map_curves(lambda curve, x: curve._enclose(SERIES_NAMES[series], x), spins)
        return self._evaluate_doubles(evaluation, spins)

    def _enclose_mixing_array(self, spins: NDArray[Any], multipoles: NDArray[Any]) -> Any:
        new_axes = (..., *[np.newaxis] * multipoles.ndim)
        elements = np.broadcast(self._get_curves()[new_axes], spins[new_axes], multipoles)
        balls = to_object_array(curve._enclose_mixing(l, a) for curve, a, l in elements)
        return balls.reshape(elements.shape) if elements.shape else balls.item()

    def _compute_bounds(self, series: int, a: object) -> Any:
        name = SERIES_NAMES[series]
        if a is None:
            return self._map_curves(lambda curve: curve._compute_max_bound(name), dtype=float)
        (spins,), has_ball = _to_arrays(a=a)
        if has_ball:
            return _MODULUS_FACTOR * self._map_curves(
                lambda curve, x: curve._enclose(name, x).radius, spins, dtype=float
            )
        return self._evaluate_doubles(Evaluation(series, is_bound=True), spins)

    def _compute_physical_values(
        self, quantity: str, a: object, mass: object, redshift: object, outside: Outside
    ) -> Any:
        is_frequency = quantity == "frequency_hz"

        def enclose_element(curve: Any, spin: object, solar_masses: object, z: object) -> Any:
            scale = _enclose_above("mass", solar_masses, 0) * (
                1 + _enclose_above("redshift", z, -1)
            )
            value = curve._enclose(quantity, spin)
            return value / scale if is_frequency else value * scale

        operands: list[Any] = [a, mass, redshift]
        if not all(isinstance(x, (float, int)) for x in operands):
            operands, has_ball = _to_arrays(a=a, mass=mass, redshift=redshift)
            if has_ball:
                return self._map_curves(enclose_element, *operands)
        spins, masses, redshifts = operands
        if is_nan_requested(outside):
            is_valid = (masses > 0) & (masses < np.inf) & (redshifts > -1) & (redshifts < np.inf)
            masses = np.where(is_valid, masses, np.nan)
        else:
            _require_above("mass", masses, 0)
            _require_above("redshift", redshifts, -1)
        seconds = (1 + redshifts) * masses * _core.solar_mass_seconds
        omega = self._compute_values(OMEGA, spins, outside)
        return omega.real / (2 * np.pi * seconds) if is_frequency else -seconds / omega.imag

    def __call__(self, a: object, *, outside: Outside = "raise") -> Any:
        """Evaluate M omega, as `omega` does."""
        return self._compute_values(OMEGA, a, outside)

    def omega(self, a: object, *, outside: Outside = "raise") -> Any:
        """Evaluate the frequency M omega.

        Parameters
        ----------
        a : float, RealBall or array_like
            The spins, with |a| < 1.
        outside : str
            With "nan", a double outside `from_` to `to` gives NaN, and the curve is not extended.

        Returns
        -------
        complex, KerrBall or numpy.ndarray
            Doubles in the shape of `a`, within `bound(a)` of the mode. If `a` is or contains a
            ball, balls that contain the mode at every spin of it.

        Raises
        ------
        BadInput
            If a spin is not real, or lies outside |a| < 1 or outside a curve read from a file.
        Unproved
            If the curve cannot be proved at a spin.

        Examples
        --------
        >>> curve = kerrball.curve(l=2, m=2, n=0)
        >>> print(f"{curve.omega(0.7):.6f}")
        0.532600-0.080793j
        >>> curve(0.7) in curve(kerrball.RealBall("0.68", "0.05"))
        True
        """
        return self._compute_values(OMEGA, a, outside)

    def A(self, a: object, *, outside: Outside = "raise") -> Any:
        """Evaluate the separation constant A, with the arguments and result of `omega`."""
        return self._compute_values(SEPARATION, a, outside)

    def derivative(self, a: object, *, outside: Outside = "raise") -> Any:
        """Evaluate d(M omega)/da. The first call proves it, in seconds, and caches it.

        Parameters
        ----------
        a, outside
            As for `omega`.

        Returns
        -------
        complex, KerrBall or numpy.ndarray
            As for `omega`. Doubles are within `bound_derivative(a)` of the exact values.

        Raises
        ------
        BadInput, Unproved
            As for `omega`. BadInput also if the curve was read from a file that lacks the quantity.

        Examples
        --------
        >>> curve = kerrball.curve(l=2, m=2, n=0, from_=0.6, to=0.7, digits=16)
        >>> print(f"{curve.derivative(0.7):.4f}")
        0.4449+0.0379j
        """
        return self._get_quantity("derivative")._compute_values(DERIVATIVE, a, outside)

    def excitation(self, a: object, *, outside: Outside = "raise") -> Any:
        """Evaluate the excitation factor B, with the arguments and result of `derivative`."""
        return self._get_quantity("excitation")._compute_values(EXCITATION, a, outside)

    def mixing(self, a: object, l: object = None, *, outside: Outside = "raise") -> Any:
        """Evaluate the mixing coefficients. The first call proves them, and caches them.

        As for `mode(mixing=True)`, their norm is 1, and that of the mode's l is positive.

        Parameters
        ----------
        a, outside
            As for `omega`.
        l : int or array_like, optional
            The spherical harmonics. One below max(|s|, |m|) has the coefficient 0. The default is
            all from max(|s|, |m|) to the mode's l + 8, or to the last in the curve's file. For a
            `CurveArray` both ends are the minima over its curves.

        Returns
        -------
        complex, KerrBall or numpy.ndarray
            As for `omega`, with the axes of `l` last. Doubles are within `bound_mixing()` of the
            exact values.

        Raises
        ------
        BadInput, Unproved
            As for `omega`. BadInput also if `l` is out of range.

        Examples
        --------
        >>> curve = kerrball.curve(l=2, m=2, n=0)
        >>> print(f"{abs(curve.mixing(0.7, l=3)):.4f}", curve.mixing([0.1, 0.7]).shape)
        0.0710 (2, 9)
        """
        curves = self._get_quantity("mixing")
        multipoles, shape = curves._parse_multipoles(l)
        if isinstance(a, float):
            values = curves._evaluate_mixing_scalar(multipoles, a, is_nan_requested(outside))
        else:
            evaluation = Evaluation(is_nan_outside=is_nan_requested(outside), multipoles=multipoles)
            (spins,), has_ball = _to_arrays(a=a)
            if has_ball:
                return curves._enclose_mixing_array(spins, np.reshape(multipoles, shape))
            values = curves._evaluate_doubles(evaluation, spins)
        if len(shape) == 1:
            return values
        values = values.reshape(values.shape[:-1] + shape)
        return values if values.ndim else values.item()

    def bound(self, a: object = None) -> Any:
        """Bound the distance between `curve(a)` and the exact M omega.

        The bound covers the rounding of the result, and that of the spin to a double. The double
        nearest to an end of a proved interval, such as 0.999, stands only for spins within it.

        Parameters
        ----------
        a : float, RealBall or array_like, optional
            The spins. For a ball, the distance is from the centre of `curve(a)`, and covers every
            spin of the ball. By default, return the maximum from `from_` to `to`.

        Returns
        -------
        float or numpy.ndarray

        Examples
        --------
        >>> kerrball.curve(l=2, m=2, n=0).bound() < 1e-13
        True
        """
        return self._compute_bounds(OMEGA, a)

    def bound_A(self, a: object = None) -> Any:
        """Bound the error of `A(a)`, with the arguments and result of `bound`."""
        return self._compute_bounds(SEPARATION, a)

    def bound_derivative(self, a: object = None) -> Any:
        """Bound the error of `derivative(a)`, with the arguments and result of `bound`."""
        return self._get_quantity("derivative")._compute_bounds(DERIVATIVE, a)

    def bound_excitation(self, a: object = None) -> Any:
        """Bound the error of `excitation(a)`, with the arguments and result of `bound`."""
        return self._get_quantity("excitation")._compute_bounds(EXCITATION, a)

    def bound_mixing(self) -> Any:
        """Bound the error of every element of `mixing(a)` from `from_` to `to`, as `bound` does."""
        return self._get_quantity("mixing")._map_curves(
            lambda x: max(x._compute_max_bound(f"mixing_{l}") for l in x._default_multipoles),
            dtype=float,
        )

    def frequency_hz(
        self, a: object, mass: object, redshift: object = 0, *, outside: Outside = "raise"
    ) -> Any:
        """Compute the observed frequency in hertz. It is negative on the mirror branch.

        Parameters
        ----------
        a : float, RealBall or array_like
            The spins.
        mass : float, RealBall or array_like
            The source-frame mass in solar masses.
        redshift : float, RealBall or array_like
            The redshift. The three arguments broadcast together.
        outside : str
            As for `omega`. With "nan", a mass or redshift that is out of range gives NaN too.

        Returns
        -------
        float, RealBall or numpy.ndarray
            Doubles with no error bound. If any argument is or contains a ball, balls that contain
            the frequency at every point of the arguments.

        Raises
        ------
        BadInput
            If `mass` <= 0 or `redshift` <= -1, or as for `omega`.

        Examples
        --------
        >>> curve = kerrball.curve(l=2, m=2, n=0)
        >>> print(f"{curve.frequency_hz(0.686, mass=62, redshift=0.09):.0f}")
        252
        >>> 252 in curve.frequency_hz(0.686, mass=kerrball.RealBall(62, 4), redshift=0.09)
        True
        """
        return self._compute_physical_values("frequency_hz", a, mass, redshift, outside)

    def damping_time_s(
        self, a: object, mass: object, redshift: object = 0, *, outside: Outside = "raise"
    ) -> Any:
        """Compute the observed damping time in seconds, with the arguments of `frequency_hz`."""
        return self._compute_physical_values("damping_time_s", a, mass, redshift, outside)
