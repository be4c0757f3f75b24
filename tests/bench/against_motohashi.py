"""Compares a seeded sample of Motohashi's excitation factors with kerrball's proved ones.

Usage: python tests/bench/against_motohashi.py build/kerrball DIRECTORY [ROWS [SEED]]

DIRECTORY contains the files s-2l*m*n*.dat at any depth (doi:10.5281/zenodo.14380191; the Python
package orthoring has a copy). Each file gives one row before any gives a second. A third of the
rows are drawn from the spins above 0.999, where the files have few. The exit code is 1 if a factor
is unproved or is wrong in its first 15 digits.
"""

import json
import random
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, getcontext
from itertools import cycle, islice
from pathlib import Path

FILE_NAME = re.compile(r"s-2l(\d+)m(-?\d+)n(\d+)\.dat")
EXCITATION_SCALE = 16  # the files use 2M = 1


@dataclass(frozen=True)
class Row:
    l: str
    m: str
    n: str
    a: Decimal
    omega: tuple[Decimal, Decimal]
    factor: tuple[Decimal, Decimal]

    def __str__(self) -> str:
        return f"({self.l}, {self.m}, {self.n}) at a = {self.a.normalize():f}"


def sample_rows(directory: Path, count: int, generator: random.Random) -> Iterator[Row]:
    files = sorted(directory.rglob("s-2l*.dat"))
    if not files:
        sys.exit(f"{directory} contains no file s-2l*.dat")
    generator.shuffle(files)
    for index, path in enumerate(islice(cycle(files), count)):
        labels = FILE_NAME.fullmatch(path.name)
        if labels is None:
            sys.exit(f"{path} has an unexpected name: expected s-2lLmMnN.dat")
        lines = [line.split(",") for line in path.read_text().splitlines()]
        if index % 3 == 0:
            lines = [line for line in lines if float(line[0]) > 0.999] or lines
        a, re_omega, im_omega, *_, re_b, im_b = map(Decimal, generator.choice(lines))
        yield Row(labels[1], labels[2], labels[3], a, (re_omega / 2, im_omega / 2), (re_b, im_b))


def prove_row(program: str, row: Row) -> dict[str, tuple[Decimal, Decimal]] | str:
    """The frequency and the factor, or the error message."""
    labels = ["-l", row.l, "-m", row.m, "-n", row.n, "-a", f"{row.a:f}"]
    options = ["--with", "excitation", "--digits", "22", "--threads", "1", "--format", "json"]
    run = subprocess.run([program, "mode", *labels, *options], capture_output=True, check=False)
    if run.returncode != 0:
        return run.stderr.decode().strip()
    mode = json.loads(run.stdout)["modes"][0]
    keys = ("omega", "excitation")
    return {key: (Decimal(mode[key]["re"]), Decimal(mode[key]["im"])) for key in keys}


def compute_relative_error(
    printed: tuple[Decimal, Decimal], exact: tuple[Decimal, Decimal]
) -> float:
    difference = complex(printed[0] - exact[0], printed[1] - exact[1])
    return abs(difference) / abs(complex(*exact))


def main(program: str, directory: str, count: str = "360", seed: str = "1") -> int:
    getcontext().prec = 60
    verdicts: Counter[str] = Counter()
    max_error = 0.0
    for row in sample_rows(Path(directory), int(count), random.Random(int(seed))):
        result = prove_row(program, row)
        if isinstance(result, str):
            verdict, note = "unproved", result
        elif compute_relative_error(row.omega, result["omega"]) > 1e-15:
            verdict, note = "another mode", f"kerrball has omega = {complex(*result['omega'])}"
        else:
            exact = (
                EXCITATION_SCALE * result["excitation"][0],
                EXCITATION_SCALE * result["excitation"][1],
            )
            error = compute_relative_error(row.factor, exact)
            max_error = max(max_error, error)
            is_rounded = all(x.quantize(y) == y for x, y in zip(exact, row.factor, strict=True))
            verdict = "correct to 15 digits or more" if error < 1e-15 else "inaccurate"
            verdict, note = (
                ("correctly rounded" if is_rounded else verdict),
                f"relative error {error:.1e}",
            )
        verdicts[verdict] += 1
        if verdict != "correctly rounded":
            print(f"{row}: {verdict}: {note}", flush=True)
    for verdict, row_count in verdicts.most_common():
        print(f"{row_count} {verdict}")
    print(f"the maximum relative error is {max_error:.1e}")
    return int(any(verdicts[name] for name in ("unproved", "another mode", "inaccurate")))


if __name__ == "__main__":
    if not 3 <= len(sys.argv) <= 5:
        sys.exit(__doc__)
    sys.exit(main(*sys.argv[1:]))
