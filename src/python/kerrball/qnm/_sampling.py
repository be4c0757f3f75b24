"""Spins at which a mode is sampled, such that a cubic spline through the samples is accurate."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Solution = tuple[np.complex128, np.complex128, NDArray[np.complex128]]

# A spline's error is at most a few times that of the cubic through the four nearest samples.
_TOLERANCE = 1.5e-9
_MAX_STEP = 0.005
_MAX_HALVINGS = 40


def _estimate_error(nodes: list[float], samples: list[Solution], a: float, at_a: Solution) -> float:
    """Compare the cubic through four samples with the solution at `a`."""
    values = np.array([(omega, A, *C) for omega, A, C in [*samples, at_a]])
    # The phase of C jumps where another entry becomes the largest, which no step can resolve.
    reference = values[:, 2 + np.abs(at_a[2]).argmax(), None]
    values[:, 2:] *= np.exp(-1j * np.angle(reference))
    weights = [np.prod([(a - y) / (x - y) for y in nodes if y != x]) for x in nodes]
    errors = np.abs(np.dot(weights, values[:-1]) - values[-1])
    return float(errors.max())


def sample_adaptively(evaluate: Callable[[float], Solution], a_max: float) -> dict[float, Solution]:
    """Return solutions by spin, from 0 to `a_max`. The error is estimated, not proved."""
    count = max(4, int(np.ceil(a_max / _MAX_STEP)) + 1)
    samples = {a: evaluate(a) for a in np.linspace(0, a_max, count).tolist()}
    spins = sorted(samples)
    pending = set(spins[:-1]) if len(spins) >= 4 else set()
    for _ in range(_MAX_HALVINGS):
        halved: set[float] = set()
        for index, start in enumerate(spins):
            if start not in pending:
                continue
            first = min(max(index - 1, 0), len(spins) - 4)
            nodes = spins[first : first + 4]
            midpoint = (start + spins[index + 1]) / 2
            if not start < midpoint < spins[index + 1]:
                continue
            solution = evaluate(midpoint)
            if _estimate_error(nodes, [samples[a] for a in nodes], midpoint, solution) > _TOLERANCE:
                samples[midpoint] = solution
                halved |= {start, midpoint}
        spins, pending = sorted(samples), halved
    return {a: samples[a] for a in spins}
