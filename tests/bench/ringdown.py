"""Times curves for ringdown analysis: one spin of a six-mode model, and a million spins against
scipy's CubicSpline with as many components. Each is the minimum CPU time of five runs."""

import time
import timeit
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.interpolate import CubicSpline

import kerrball


def measure_seconds(function: Callable[[], object], calls: int = 1, repeats: int = 5) -> float:
    return (
        min(timeit.repeat(function, timer=time.process_time, number=calls, repeat=repeats)) / calls
    )


def main() -> None:
    branches = ["regular"] * 4 + ["mirror"] * 2
    model = kerrball.curve(l=[2, 2, 2, 3, 2, 2], m=2, n=[0, 1, 2, 0, 0, 1], branch=branches)
    members = list(model)
    model.mixing(0.7)
    for name, function in [
        ("one CurveArray", lambda: (model(0.7), model.mixing(0.7))),
        ("six Curves", lambda: [(curve(0.7), curve.mixing(0.7)) for curve in members]),
    ]:
        print(
            f"omega and mixing of six modes, {name}: {1e6 * measure_seconds(function, 2000):.1f} us"
        )

    curve = members[0]
    spins = np.random.default_rng(0).uniform(0, 0.999, 10**6)
    knots = np.linspace(0, 0.999, 200)
    for method in (curve.omega, curve.derivative, curve.excitation, curve.mixing):
        spline = CubicSpline(knots, method(knots))
        own, peer = (measure_seconds(partial(f, spins)) for f in (method, spline))
        print(f"{method.__name__}: {1e3 * own:.0f} ms, CubicSpline {1e3 * peer:.0f} ms")


if __name__ == "__main__":
    main()
