"""Compares the Python package with scipy, qnm and LALSuite, which must be installed with it.

Usage: python tests/bench/python_against_peers.py speed|balls|agreement|check
"""

import random
import statistics
import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

import kerrball
import kerrball.qnm as kerrball_qnm

REPEAT_COUNT = 9
SEED = 1


@cache
def compute_qnm_sequence(s: int, l: int, m: int, n: int, a_max: float = 0.99) -> Any:
    """Computed here, with that package's defaults, in place of its download."""
    from qnm.spinsequence import KerrSpinSeq

    sequence = KerrSpinSeq(s=s, l=l, m=m, n=n, a_max=a_max)
    sequence.do_find_sequence()
    return sequence


def measure_median_seconds(*tasks: Callable[[], object]) -> list[float]:
    """Interleaved, after one untimed call of each."""
    seconds: list[list[float]] = [[] for _ in tasks]
    for _ in range(REPEAT_COUNT + 1):
        for task, samples in zip(tasks, seconds, strict=True):
            start = time.perf_counter()
            task()
            samples.append(time.perf_counter() - start)
    return [statistics.median(samples[1:]) for samples in seconds]


def measure_speed() -> None:
    from scipy.interpolate import CubicSpline

    curve, knots = kerrball.curve(l=2, m=2, n=0), np.linspace(0, 0.999, 1000)
    spline = CubicSpline(knots, curve(knots))
    spins = np.random.default_rng(SEED).uniform(0, 0.999, 10**6)
    actual, reference = measure_median_seconds(lambda: curve(spins), lambda: spline(spins))
    print(f"a million spins: {1e3 * actual:.1f} ms, within {curve.bound():.1e}")
    error = np.abs(spline(spins) - curve(spins)).max()
    print(f"    CubicSpline: {1e3 * reference:.1f} ms, maximum error {error:.1e}")

    scalar_spins = (0.99 * spins[:100]).tolist()

    def call_each(function: Callable[[float], object]) -> None:
        for a in scalar_spins:
            function(a)

    functions = kerrball_qnm.modes_cache(-2, 2, 2, 0), compute_qnm_sequence(-2, 2, 2, 0)
    proof = partial(kerrball.mode, 2, 2, 0)
    seconds = measure_median_seconds(*(partial(call_each, f) for f in (*functions, curve, proof)))
    for name, total in zip(("kerrball.qnm", "qnm", "a curve", "mode"), seconds, strict=True):
        print(f"one call of {name}: {1e6 * total / len(scalar_spins):.1f} us")

    for script in (
        "import kerrball; kerrball.curve(l=2, m=2, n=0)(0.7)",
        "import kerrball; kerrball.mode(l=2, m=2, n=0, a=0.7)",
        "import kerrball.qnm as qnm; qnm.modes_cache(-2, 2, 2, 0)(a=0.7)",
    ):
        (total,) = measure_median_seconds(
            partial(subprocess.check_call, [sys.executable, "-c", script])
        )
        print(f"{total:.2f} s: python -c '{script}'")


def measure_balls() -> None:
    """It needs no other solver."""
    names = dict(mode=kerrball.mode(2, 2, 0, 0.7), curve=kerrball.curve(2, 2, 0))
    for statement in ("mode.omega * mode.A", "curve.at(0.7)", "curve.at(0.7).omega.re"):
        seconds = timeit.repeat(statement, timer=time.process_time, number=2000, globals=names)
        print(f"{1e6 * min(seconds) / 2000:.1f} us: {statement}")


def measure_agreement() -> None:
    rng = random.Random(SEED)
    distances = []
    for _ in range(30):
        s = rng.choice([-2, -2, -1, 0])
        l = rng.randint(-s, 5)
        label = (s, l, rng.randint(-l, l), rng.randint(0, 4))
        spins = [rng.uniform(0, 0.99) for _ in range(10)]
        try:
            reference = [compute_qnm_sequence(*label)(a=a) for a in spins]
        except Exception:
            print(f"{label}: qnm fails to track this mode")
            continue
        for a, values in zip(spins, reference, strict=True):
            actual = kerrball_qnm.modes_cache(*label)(a=a)
            assert actual[2].shape == values[2].shape
            distances.append([np.abs(x - y).max() for x, y in zip(actual, values, strict=True)])
            if max(distances[-1]) > 1e-8:
                print(f"{label} at a = {a}:", *(f"{x:.1e}" for x in distances[-1]))
    maxima = "{:.1e} (omega), {:.1e} (A), {:.1e} (C)".format(*np.max(distances, axis=0))
    print(f"{len(distances)} cases differ by at most {maxima}")


def solve_with_qnm(s: int, l: int, m: int, n: int, a: float) -> complex:
    """As its modes_cache without the downloaded data: beyond a = 0.99 it extrapolates a guess."""
    return complex(compute_qnm_sequence(s, l, m, n)(a=a)[0])


def solve_with_extended_qnm(s: int, l: int, m: int, n: int, a: float) -> complex | None:
    return complex(compute_qnm_sequence(s, l, m, n, 0.9995)(a=a)[0]) if a > 0.99 else None


def solve_with_lalsuite_leaver(s: int, l: int, m: int, n: int, a: float) -> complex | None:
    """It has only n = 0, and tasks with 2M = 1."""
    import lalsimulation

    if n > 0:
        return None
    return complex(lalsimulation.SimBlackHoleRingdownModeEigenvaluesLeaver(a / 2, l, m, s)[1]) / 2


def solve_with_lalsuite_tables(s: int, l: int, m: int, n: int, a: float) -> complex | None:
    """Those of the SEOBNR models, in radians a second and with Im omega > 0."""
    import lal
    import lalsimulation

    if s != -2 or (l, m) not in [(2, 2), (2, 1), (3, 3), (4, 4), (5, 5)]:
        return None
    overtones = lal.CreateCOMPLEX16Vector(n + 1)
    lalsimulation.SimIMREOBGenerateQNMFreqV2fromFinal(overtones, 1, a, l, m, n + 1)
    return complex(overtones.data[n] * lal.MTSUN_SI).conjugate()


def check_solvers() -> None:
    for solver in (
        solve_with_qnm,
        solve_with_extended_qnm,
        solve_with_lalsuite_leaver,
        solve_with_lalsuite_tables,
    ):
        report = kerrball.check(solver)
        print(solver.__name__, repr(report), report, sep="\n")


if __name__ == "__main__":
    BENCHMARKS = dict(
        speed=measure_speed, balls=measure_balls, agreement=measure_agreement, check=check_solvers
    )
    BENCHMARKS[sys.argv[1]]()
