"""Time fluxes and radial solutions beside pybhpt, and write pybhpt's values for `kerrball check`.

Usage: python against_pybhpt.py build/tests/bench_fluxes [OUTPUT_DIRECTORY]
Requires pybhpt 1.0.0, which requires Python 3.12.
"""

import csv
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from pybhpt.flux import FluxMode
from pybhpt.geo import KerrGeodesic
from pybhpt.radial import RadialTeukolsky
from pybhpt.teuk import TeukolskyMode

LABELS = [(l, m) for l in range(2, 21) for m in range(1, l + 1)]
RADII = np.linspace(2, 20, 100)


def make_orbit(a: float, r: float) -> Any:
    return KerrGeodesic(abs(a), r, 0.0, -1.0 if a < 0 else 1.0, 2**2)


def solve_fluxes(orbit: Any) -> list[Any]:
    fluxes = []
    for l, m in LABELS:
        mode = TeukolskyMode(-2, l, m, 0, 0, orbit)
        mode.solve(orbit)
        fluxes.append(FluxMode(orbit, mode).energy)
    return fluxes


def solve_radial(s: int = -2, l: int = 2, m: int = 2, a: float = 0.9, omega: float = 0.3) -> Any:
    solver = RadialTeukolsky(s, l, m, a, omega, RADII + (0.5 if a == 0 else 0))
    solver.solve()
    return solver


def measure_seconds(task: Callable[[], object]) -> float:
    task()
    start, count = time.process_time(), 0
    while time.process_time() - start < 0.5:
        task()
        count += 1
    return (time.process_time() - start) / count


def generate_flux_rows() -> Iterator[list[object]]:
    for a, r in [
        (0.9, 6.0),
        (0.9, 2.320883041762),
        (0.0, 10.0),
        (-0.9, 9.0),
        (0.99, 1.5),
        (0.5, 1000.0),
    ]:
        for (l, m), flux in zip(LABELS, solve_fluxes(make_orbit(a, r)), strict=True):
            yield [l, m, a, r, flux["I"], flux["H"]]


def generate_radial_rows() -> Iterator[list[object]]:
    for s, (l, m), a, omega in product(
        range(-2, 3), [(2, 2), (5, -3), (20, 10)], [0, 0.9], [0.05, 0.3, 2]
    ):
        solver = solve_radial(s, l, m, a, omega)
        columns = [
            get(side)
            for side in ("In", "Up")
            for get in (solver.radialsolutions, solver.radialderivatives)
        ]
        for i in range(0, len(RADII), 11):
            parts = [part for column in columns for part in (column[i].real, column[i].imag)]
            yield [s, l, m, a, omega, solver.radialpoints[i], *parts]


def write_rows(path: Path, header: list[str], rows: Iterable[list[object]]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([header, *rows])


def main() -> None:
    lines = subprocess.run([sys.argv[1]], capture_output=True, text=True, check=True).stdout
    own = {name: float(seconds) for name, seconds in map(str.split, lines.splitlines())}
    orbit = make_orbit(0.9, 6.0)
    peer = {
        "flux": measure_seconds(lambda: solve_fluxes(orbit)) / len(LABELS),
        "radial": measure_seconds(solve_radial),
    }
    for name, seconds in own.items():
        times = f"kerrball {1e3 * seconds:.2f} ms, pybhpt {1e3 * peer[name]:.2f} ms"
        print(f"{name}: {times}, ratio {seconds / peer[name]:.2f}")
    if len(sys.argv) > 2:
        directory = Path(sys.argv[2])
        write_rows(
            directory / "pybhpt_flux.csv",
            "l m a r flux_infinity flux_horizon".split(),
            generate_flux_rows(),
        )
        keys = [
            f"{part}_{key}" for key in ("R_in", "dR_in", "R_up", "dR_up") for part in ("re", "im")
        ]
        write_rows(
            directory / "pybhpt_radial.csv",
            [*"s l m a omega r".split(), *keys],
            generate_radial_rows(),
        )


if __name__ == "__main__":
    main()
