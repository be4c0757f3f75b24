"""A proved curve on one interval of spins."""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core

# The series that have an index in the binding, by their names in a file.
SERIES_NAMES = ("omega", "A", "omega_derivative", "excitation")
OMEGA, SEPARATION, DERIVATIVE, EXCITATION = range(4)


class Evaluation(NamedTuple):
    """What to compute at each spin."""

    series: int = OMEGA
    # The error bounds in place of the values.
    is_bound: bool = False
    is_nan_outside: bool = False
    # The mixing coefficients of these l in place of `series`, along a last axis.
    multipoles: tuple[int, ...] | None = None

    def allocate(self, shape: tuple[int, ...]) -> NDArray[Any]:
        if self.multipoles is not None:
            shape = (*shape, len(self.multipoles))
        return np.empty(shape, dtype=float if self.is_bound else complex)


class CurveSegment:
    """Caches the attributes of a C++ curve.

    `ends` holds the exact ends, and `double_ends` the nearest doubles. Both are NaN if it is empty.
    """

    def __init__(self, core: "_core.Curve") -> None:
        self.core = core
        self.label, self.branch, self.member, self.label_status, self.cause, ends = core.describe()
        self.quantities, self.l_max = core.describe_quantities()
        self.is_empty = ends is None
        self.ends: tuple[Any, Any] = ends or (math.nan, math.nan)
        self.double_ends = float(self.ends[0]), float(self.ends[1])

    def __reduce__(self) -> tuple[Any, ...]:
        return _deserialize_segment, (self.core.serialize(),)

    @cached_property
    def mirrored(self) -> "CurveSegment":
        return CurveSegment(self.core.mirror())

    @cached_property
    def with_opposite_spin(self) -> "CurveSegment":
        return CurveSegment(self.core.negate_spin())

    def evaluate(self, evaluation: Evaluation, spins: NDArray[np.float64]) -> NDArray[Any]:
        """Evaluate at a contiguous array of spins, which must lie on the segment."""
        results = evaluation.allocate(spins.shape)
        if evaluation.multipoles is not None:
            self.core.fill_mixing(spins, evaluation.multipoles, results)
        elif evaluation.is_bound:
            self.core.fill_values(evaluation.series, spins, np.empty(spins.shape, complex), results)
        else:
            self.core.fill_values(evaluation.series, spins, results, np.empty(0))
        return results

    def add_mixing(self, digits: int, threads: int | None = None) -> "CurveSegment":
        """Prove the mixing coefficients from omega and A, which have `digits` digits."""
        return CurveSegment(self.core.add_mixing(max(1, digits - 5), threads or 0))


def _deserialize_segment(text: str) -> CurveSegment:
    return CurveSegment(_core.Curve(text))
