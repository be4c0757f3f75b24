"""Times the dense commands on one thread, and `evolve` against Arb's matrix exponential.

It needs the kerrball package and python-flint. Each figure is the CPU time of one run.
"""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import flint

import kerrball

KERR: dict[str, Any] = dict(m=2, a=0.7, threads=1)
ONE_GRID: dict[str, Any] = dict(coarse="none", threads=1)
PSI = "sigma*(1-sigma)"
EXPONENTIAL_BITS = 200


def print_cpu_time(name: str, task: Callable[[], object]) -> None:
    start = time.process_time()
    task()
    print(f"{time.process_time() - start:8.2f} s  {name}", flush=True)


def main() -> None:
    l_matrix = kerrball.operator(**KERR, grid="12x4", digits=70).L.to_flint()
    with flint.ctx.workprec(EXPONENTIAL_BITS):
        tau = 100 / (1 + flint.arb("0.51").sqrt())
        print_cpu_time("acb_mat_exp, 12x4, one time", (l_matrix * tau).exp)
    for grid in ("12x4", "30x6"):
        evolve = partial(kerrball.evolve, 2, 0.7, grid=grid, psi=PSI, t="0:200:0.5", **ONE_GRID)
        print_cpu_time(f"evolve, {grid}, 401 times", evolve)
    print_cpu_time(
        "condition numbers, 30x6",
        partial(kerrball.spectrum, 2, 0.7, grid="30x6", condition=True, confirm=False, **ONE_GRID),
    )
    print_cpu_time(
        "perturbed spectrum, 200x1",
        partial(kerrball.spectrum, 2, 0, grid="200x1", perturb="1e-8*cos(20*pi*sigma)", **ONE_GRID),
    )


if __name__ == "__main__":
    main()
