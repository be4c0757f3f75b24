"""Times every command on one thread, from the command line and from Python, beside other solvers.

The inputs are drawn from a seed. Each figure is the minimum CPU time of several interleaved rounds.
A command line's time covers the whole process, including its output; the other times exclude
imports. The Python column needs the kerrball package, and each peer needs its own package:
lalsuite, qnm or pybhpt.
"""

import argparse
import importlib
import inspect
import math
import os
import random
import re
import resource
import shlex
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from importlib.util import find_spec
from pathlib import Path

Task = Callable[[], object]


@dataclass
class Case:
    """A command with its options, and the keywords of the Python function of the same name."""

    name: str
    options: str
    keywords: dict[str, object]
    # Maps a peer's module to a function that prepares its task.
    peers: Mapping[str, Callable[[], Task]] = field(default_factory=dict)

    @property
    def command(self) -> str:
        return self.name.split("/")[0]


def make_lalsuite_task(l: int, m: int, spins: list[float]) -> Task:
    solve = importlib.import_module("lalsimulation").SimBlackHoleRingdownModeEigenvaluesLeaver
    return lambda: [solve(a / 2, l, m, -2) for a in spins]  # its unit is 2 M


def make_qnm_task(l: int, m: int, spins: list[float]) -> Task:
    """Its initial guesses come from a precomputed sequence, as with its downloaded data."""
    module = importlib.import_module("qnm.spinsequence")
    sequence = module.KerrSpinSeq(s=-2, l=l, m=m, n=0, a_max=spins[-1])
    sequence.do_find_sequence()
    return lambda: [sequence(a=a) for a in spins]


def make_pybhpt_task(l: int, m: int, a: float, omegas: list[float], radii: list[float]) -> Task:
    solver = importlib.import_module("pybhpt.radial").RadialTeukolsky
    points = importlib.import_module("numpy").array(radii)
    return lambda: [solver(-2, l, m, a, omega, points).solve() for omega in omegas]


def make_case(name: str, /, **given: object) -> Case:
    """Derives the options from the keywords. A list or range is written with commas."""

    def format_option(key: str, value: object) -> str:
        if key in ("mixing", "excitation"):
            return f"--with {key}"
        flag = f"-{key}" if key in ("l", "m", "n", "a", "c") else f"--{key.replace('_', '-')}"
        if isinstance(value, list | range):
            value = ",".join(map(str, value))
        elif isinstance(value, tuple):
            value = ("x" if key == "grid" else ":").join(map(str, value))
        text = shlex.quote(str(value))
        return text if key == "files" else f"{flag} {text}"

    options = " ".join(format_option(key, value) for key, value in given.items())
    return Case(name, options, given)


def make_grid(first: float, step: float, count: int) -> list[float]:
    return [round(first + step * index, 6) for index in range(count)]


def make_cases(seed: int) -> list[Case]:
    generator = random.Random(seed)
    l = generator.randint(2, 4)
    m = generator.randint(1, l)
    a = generator.randint(30, 90) / 100
    omega = generator.randint(20, 60) / 100
    spins, omegas, radii = (
        make_grid(0, 0.0005, 1801),
        make_grid(0.01, 0.005, 199),
        make_grid(2, 0.18, 100),
    )
    sweep_peers = {
        "lalsimulation": partial(make_lalsuite_task, l, m, spins),
        "qnm": partial(make_qnm_task, l, m, spins),
    }
    scatter_peers = {"pybhpt": partial(make_pybhpt_task, l, m, a, omegas, [6.0])}
    case = partial(make_case, l=l, m=m, a=a)
    grid_case = partial(make_case, m=m, a=a)
    window = {"re": make_grid(-1, 0.2, 11), "im": make_grid(-1, 0.2, 6)}
    return [
        case("mode/small"),
        replace(case("mode/sweep", a=spins, digits=15), peers=sweep_peers),
        case("mode/mixing", a=spins[::6], digits=15, mixing=True),
        case("mode/excitation", a=spins[::30], digits=15, excitation=True),
        case("mode/1000-digits", digits=1000),
        case("mode/overtones", a=0, n=range(9, 109), digits=15),  # for l = 2, n = 8 has no mode
        case("table/small", a=[0.1, a]),
        case("table/large", l=range(2, 5), m=range(-2, 3), n=range(4), a=spins[::200]),
        case("table/near-extremal", n=range(3), a=[0.99, 0.999, 0.9999]),
        Case(
            "merge/small",
            "part1.csv part2.csv -o merged.csv",
            {"files": ["part1.csv", "part2.csv"]},
        ),
        make_case("check/small", files="part1.csv"),
        make_case("check/large", files="sweep.csv"),
        make_case("harmonic/small", l=l, m=m, c=f"{omega}-0.1i", x=make_grid(-1, 0.5, 5)),
        make_case("harmonic/large", l=l, m=m, c=make_grid(0.005, 0.005, 400), digits=15),
        case("scatter/small", omega=omega),
        replace(case("scatter/large", omega=omegas, digits=15), peers=scatter_peers),
        case("scatter/high-frequency", omega=100 * omega, digits=15),
        case("radial/small", omega=omega, r=6),
        case("radial/large", omega=omega, r=radii, digits=15),
        make_case("flux/small", l=range(2, 4), a=a, r=10),
        make_case("flux/large", l=range(2, 21), a=a, r=6, digits=15),
        case("search/small", re=(0.1, 1), im=(-0.3, 0)),
        case("search/large", l=range(l, l + 3), re=(-1, 1), im=(-1, 0)),
        make_case("curve/small", l=l, m=m, to=0.3, digits=17),
        make_case("curve/large", l=l + 3, m=m, to=0.99),
        grid_case("spectrum/small", grid=(20, 4)),
        grid_case("spectrum/large", grid=(55, 11)),
        case("converge/small", sizes=range(10, 21, 5)),
        case("converge/large", sizes=range(10, 56, 5)),
        case("eigenfunction/small", grid=(20, 6)),
        case("eigenfunction/large", grid=(55, 11)),
        grid_case("operator/small", grid=(8, 3)),
        grid_case("operator/large", grid=(20, 5)),
        grid_case("evolve/small", grid=(10, 4), psi="sigma*(1-sigma)", t=range(20)),
        grid_case("evolve/large", grid=(20, 5), psi="sigma*(1-sigma)", t=range(200)),
        grid_case("pseudospectrum/small", grid=(10, 4), re=[omega], im=[-0.1]),
        grid_case("pseudospectrum/large", grid=(20, 5), **window),
        make_case(
            "remnant/small", l=2, m=2, frequency=generator.randint(230, 270), damping_time=0.004
        ),
        make_case("slices/small", a=a),
        make_case("verify/large"),
    ]


def run_program(program: str, arguments: str) -> bytes:
    return subprocess.check_output([program, *shlex.split(arguments)], stderr=subprocess.PIPE)


def write_input_files(program: str) -> None:
    for index in (1, 2):
        run_program(program, f"table -l 2 -m 2 -a 0:0.9:0.05 --shard {index}/2 -o part{index}.csv")
    run_program(program, "mode -l 2 -m 2 -a 0:0.9:0.0002 --digits 15 -o sweep.csv")


def get_cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def measure_min_seconds(tasks: dict[str, Task], round_count: int) -> dict[str, float]:
    minima = dict.fromkeys(tasks, math.inf)
    for _ in range(round_count):
        for name, task in tasks.items():
            Path("merged.csv").unlink(missing_ok=True)
            start = get_cpu_seconds()
            task()
            minima[name] = min(minima[name], get_cpu_seconds() - start)
    return minima


def list_commands(program: str) -> set[str]:
    return set(re.findall(r"^  ([a-z]+) ", run_program(program, "--help").decode(), re.MULTILINE))


def make_tasks(case: Case, programs: dict[str, str]) -> dict[str, Task]:
    has_threads = b"--threads" in run_program(programs["command line"], f"{case.command} --help")
    arguments = f"{case.command} {case.options}" + (" --threads 1" if has_threads else "")
    tasks: dict[str, Task] = {
        name: partial(run_program, program, arguments)
        for name, program in programs.items()
        if case.command in list_commands(program)
    }
    if find_spec("kerrball") is not None:
        function = getattr(importlib.import_module("kerrball"), case.command)
        threads = {"threads": 1} if "threads" in inspect.signature(function).parameters else {}
        tasks["Python"] = partial(function, **case.keywords, **threads)
    return tasks | {name: make() for name, make in case.peers.items() if find_spec(name)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--baseline", type=Path, help="another build of the program to time")
    parser.add_argument("--only", default="", help="a regular expression that selects cases")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    programs = {"command line": str(options.program.resolve())}
    if options.baseline:
        programs["baseline"] = str(options.baseline.resolve())
    cases = make_cases(options.seed)
    commands = list_commands(programs["command line"])
    if missing := commands - {case.command for case in cases}:
        raise SystemExit(f"make_cases() has no case for the commands {sorted(missing)}")
    with tempfile.TemporaryDirectory() as directory:
        os.chdir(directory)
        write_input_files(programs["command line"])
        for case in cases:
            if case.command not in commands or not re.search(options.only, case.name):
                continue
            seconds = measure_min_seconds(make_tasks(case, programs), options.rounds)
            own = seconds.pop("command line")
            others = "".join(
                f", {name} {value:.4f} s (ratio {own / value:.2f})"
                for name, value in seconds.items()
            )
            print(f"{case.name}: {own:.4f} s{others}", flush=True)


if __name__ == "__main__":
    main()
