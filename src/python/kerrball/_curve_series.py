"""The Chebyshev series of a curve as arrays, and as a JAX function."""

import importlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._core import BadInput
from ._curve_segment import CurveSegment


@dataclass(frozen=True, eq=False)
class ChebyshevSeries:
    """One quantity of a curve as arrays of doubles, as `Curve.to_series` returns it.

    On piece i, with low, high = breakpoints[i : i + 2] and t = (2 a - low - high) / (high - low),
    the quantity is the sum of coefficients[i, k] T_k(t) from k = 0.

    Attributes
    ----------
    breakpoints : numpy.ndarray
        The ends of the pieces, ascending.
    coefficients : numpy.ndarray
        Complex, with the shape (pieces, terms), padded with zeros. Mixing coefficients at a list of
        multipoles have a third axis.
    radii : numpy.ndarray
        For each piece, the proved bound on each part of the exact series. It does not cover the
        rounding of these arrays or of their evaluation.

    Examples
    --------
    >>> series = kerrball.curve(l=2, m=2, n=0).to_series()
    >>> print(series.breakpoints[:3], series.coefficients.ndim)
    [0.   0.5  0.75] 2
    """

    breakpoints: NDArray[np.float64]
    coefficients: NDArray[np.complex128]
    radii: NDArray[np.float64]


def collect_series(
    segments: list[CurveSegment], names: list[str | None], shape: tuple[int, ...]
) -> ChebyshevSeries:
    """`names` are keys of a piece, or None for 0. They fill the last axes, which have `shape`."""
    for below, above in pairwise(segments):
        if below.ends[1] != above.ends[0]:
            raise BadInput(
                f"the curve has a gap from a = {float(below.ends[1])} to {float(above.ends[0])}: "
                "expected from_ and to on one side of it"
            )
    pieces = [piece for x in segments for piece in json.loads(x.core.serialize())["pieces"]]
    ends = [pieces[0]["from"], *(piece["to"] for piece in pieces)]
    lengths = (len(piece[f"chebyshev_{name}"]) for piece in pieces for name in names if name)
    coefficients = np.zeros((len(pieces), max(lengths, default=1), len(names)), dtype=complex)
    radii = np.zeros(len(pieces))
    for row, piece in enumerate(pieces):
        for column, name in enumerate(names):
            if name is None:
                continue
            terms = [complex(Fraction(re), Fraction(im)) for re, im in piece[f"chebyshev_{name}"]]
            coefficients[row, : len(terms), column] = terms
            radius = np.nextafter(float(Fraction(piece[f"radius_{name}"])), np.inf)
            radii[row] = max(radii[row], radius)
    breakpoints = np.array([float(Fraction(end)) for end in ends])
    return ChebyshevSeries(breakpoints, coefficients.reshape(coefficients.shape[:2] + shape), radii)


def make_jax_function(series: ChebyshevSeries) -> Callable[[Any], Any]:
    """Clenshaw's recurrence, without control flow that depends on the spin."""
    try:
        jnp = importlib.import_module("jax.numpy")
    except ImportError as error:
        raise ImportError("Curve.to_jax requires the package jax: pip install jax") from error

    def evaluate(a: Any) -> Any:
        a = jnp.asarray(a)
        a = a.astype(jnp.result_type(a, float))
        # The conversion is made here, so that it follows JAX's current precision.
        breakpoints = jnp.asarray(series.breakpoints, dtype=a.dtype)
        is_inside = (breakpoints[0] <= a) & (a <= breakpoints[-1])
        # A finite substitute keeps NaN out of the gradients of the other elements.
        a = jnp.where(is_inside, a, breakpoints[0])
        index = jnp.sum(a[..., None] >= breakpoints[1:-1], axis=-1)
        low, high = breakpoints[index], breakpoints[index + 1]
        new_axes = (..., *[None] * (series.coefficients.ndim - 2))
        t = (((a - low) - (high - a)) / (high - low))[new_axes]
        terms = jnp.moveaxis(jnp.asarray(series.coefficients)[index], a.ndim, 0)
        following = after_following = jnp.zeros_like(terms[0])
        for k in range(len(terms) - 1, 0, -1):
            following, after_following = 2 * t * following - after_following + terms[k], following
        values = t * following - after_following + terms[0]
        return jnp.where(is_inside[new_axes], values, complex(np.nan, np.nan))

    return evaluate
