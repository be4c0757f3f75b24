"""Mutation tests: weakens each bound of FastBall and LaneBall, and checks that a test then fails.

Run it from the repository root, or through scripts/test-mutants. The environment variables CXX and
LDLIBS select the compiler and Arb's libraries.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# File, original text, and weakened replacement.
FAST_MUTANTS = [
    ("fast_sum.hpp", "(2 + 2.25 * (N - 1)) * ulp", "(2.25 * (N - 1)) * ulp"),
    ("fast_sum.hpp", "(2 + 2.25 * (N - 1)) * ulp", "(2 + 1.0 * (N - 1)) * ulp"),
    ("fast_sum.hpp", "x.size_ * y.radius_ + ", ""),
    ("fast_sum.hpp", "x.radius_ * (y.size_ + y.radius_)", "x.radius_ * y.size_"),
    ("fast_sum.hpp", "x.radius_ * (y.size_ + y.radius_)", "x.radius_ * y.radius_"),
    ("fast_sum.hpp", "radius_ += 0.75 * ulp;", ""),
    ("fast_sum.hpp", " * static_cast<double>(std::labs(n))", ""),
    ("fast_sum.hpp", "power_of_two(shift) + 1.5 * ulp", "power_of_two(shift) + 1.0 * ulp"),
    ("fast_sum.hpp", "(0x1p-60 + 0x1p-109) + 0x1p-59", "0x1p-60"),
    ("fast_sum.hpp", "term_exponent + std::bit_width(count)", "term_exponent"),
    ("fast_sum.hpp", "tiny.radius_ = z.abs_upper();", "tiny.radius_ = z.radius_;"),
    ("fast_ball.cpp", "exponent) + 1.5 * Accumulator::ulp", "exponent)"),
    ("fast_ball.cpp", "add_error(1.5 * Accumulator::ulp)", "add_error(0)"),
    ("fast_ball.cpp", "if (++count % 8 == 0)", "if (++count == 0)"),
    (
        "fast_ball.cpp",
        "y.abs_upper() * tail_bound / (1 - tail_bound)",
        "y.abs_upper() * tail_bound",
    ),
    ("fast_ball.cpp", "add_error(radius_ / 2)", "add_error(radius_ / 2.1)"),
    ("fast_ball.cpp", "make_magnitude(x, exponent_, 1)", "make_magnitude(x, exponent_, 0)"),
    ("fast_ball.cpp", "make_magnitude(x, exponent_, 0)", "make_magnitude(x, exponent_, 1)"),
    ("fast_ball.hpp", "x * (1 + 0x1p-40) + 0x1p-500", "x + 0x1p-500"),
    ("fast_ball.hpp", "x < 0x1p500", "x < HUGE_VAL"),
    ("fast_ball.hpp", "size_ * (1 - 0x1p-47) - 0x1p-57", "size_"),
    ("fast_ball.hpp", "z.radius_ + 0x1.8p-60", "z.radius_ + 0x1p-60"),
    (
        "fast_ball.hpp",
        "z.abs_upper() * w.radius_ / divisor_lower",
        "z.size_ * w.radius_ / divisor_lower",
    ),
    (
        "fast_ball.hpp",
        "z.abs_upper() * w.radius_ / divisor_lower",
        "z.abs_upper() * w.radius_ / w.size_",
    ),
    ("fast_ball.hpp", "(0x1p-60 - 0x1p-110) - z.radius_", "(0x1p-60 - 0x1p-110)"),
]
LANE_MUTANTS = [
    ("kernels/lane_sum.hpp", "bias[k] = 3 * level_sum", "bias[k] = 2.9 * level_sum"),
    ("kernels/lane_sum.hpp", "(k + 1) * 4 * level_sum", "(k + 1) * 3.9 * level_sum"),
    ("kernels/lane_sum.hpp", "(k + 2) * power * limb_ratio", "(k + 1) * power * limb_ratio"),
    ("kernels/lane_sum.hpp", "(k + 1) * power + addition_errors", "addition_errors"),
    ("kernels/lane_sum.hpp", "slack = 1 + 0x1p-20", "slack = 1"),
    ("kernels/lane_sum.hpp", "real_products + 1;", "real_products;"),
    ("kernels/lane_sum.hpp", " + N * power * limb_ratio", ""),
    ("kernels/lane_sum.hpp", "= 1.415 * (", "= 1.4 * ("),
    ("kernels/lane_sum.hpp", "broadcast(bounds.error)", "broadcast(bounds.error / 2)"),
    ("kernels/lane_sum.hpp", "y_size + y_radius, x_size", "y_size, x_size"),
    ("kernels/lane_sum.hpp", "x_size * y_radius", "Vector{}"),
    (
        "kernels/lane_sum.hpp",
        "fma(x_radius, y_size, radius)",
        "fma(x_radius, Vector{} + 1, radius)",
    ),
    ("kernels/lane_sum.hpp", " * (1 + 0x1p-48)", ""),
    ("kernels/lane_sum.hpp", "radius = scale;", "radius{};"),
    ("kernels/lane_sum.hpp", "size = size < limb_size ? limb_size : size;", ""),
    ("kernels/lane_sum.hpp", "broadcast(1 + 0x1p-50)", "broadcast(1)"),
    ("kernels/lane_sum.hpp", "0x1p-50), broadcast(lane_floor))", "0x1p-50), Vector{})"),
    ("kernels/lane_sum.hpp", "scale + radius < ceiling", "radius < ceiling"),
    ("kernels/lane_sum.hpp", "is_within_limits ? lane_ceiling : 0", "lane_ceiling"),
    ("lane_ball.cpp", "LaneBound::round_up(std::sqrt(", "(std::sqrt("),
    ("lane_ball.cpp", "im * im)) + lane_floor;", "im * im));"),
    ("lane_ball.cpp", "Magnitude::from_ball(rest.raw()) + ", ""),
    ("lane_ball.cpp", " + bound_radius(z))", ")"),
    ("lane_ball.cpp", "inflated(radius + error)", "inflated(error)"),
    ("lane_ball.cpp", "tail.lanes[lane] / gap", "tail.lanes[lane]"),
    ("lane_ball.cpp", "= gap > 0 && ", "= "),
    ("lane_ball.cpp", "(data_.size[lane] + radius) * ratio", "data_.size[lane] * ratio"),
    ("lane_ball.cpp", "w.data_.radius[lane] / gap", "w.data_.radius[lane] / first"),
    ("lane_ball.cpp", "!(gap > 0 && ", "!("),
    ("lane_bound.hpp", "x * (1 + 0x1p-50) + 0x1p-1000", "x + 0x1p-1000"),
    ("lane_bound.hpp", "x * (1 + 0x1p-50) + 0x1p-1000", "x * (1 + 0x1p-50)"),
]
MUTANTS = [*FAST_MUTANTS, *LANE_MUTANTS]

CXX = [os.environ.get("CXX", "c++"), "-std=c++20", "-DBOOST_TEST_DYN_LINK"]
LIBRARIES = os.environ.get("LDLIBS", "-lflint -lmpfr -lgmp").split()
BALL_DIRECTORY = Path("src/kerrball/ball")
# The translation units that a mutant can change. The lanes use the portable back end.
UNITS = {
    "fast": [BALL_DIRECTORY / "fast_ball.cpp"],
    "fast_test": [Path("tests/ball/fast_ball_test.cpp")],
    "lane": [
        BALL_DIRECTORY / name
        for name in ("lane_ball.cpp", "kernels/lane_kernel.cpp", "kernels/lane_portable.cpp")
    ],
    "lane_test": [Path("tests/ball/lane_ball_test.cpp")],
}
TIMEOUT_SECONDS = 600


def compile_object(directory: Path, name: str, sources: list[Path]) -> None:
    unit = directory / f"{name}.cpp"
    unit.write_text("".join(f'#include "{source}"\n' for source in sources))
    flags = ["-I.", "-Isrc", "-ffp-contract=off", "-c", unit.name]
    subprocess.run([*CXX, *flags], cwd=directory, check=True)


def run_tests(directory: Path) -> bool:
    """Links and runs the tests, and returns whether they pass."""
    inputs = [f"{name}.o" for name in [*UNITS, "common"]]
    inputs += ["-lboost_unit_test_framework", *LIBRARIES, "-lfmt"]
    subprocess.run([*CXX, *inputs, "-o", "test"], cwd=directory, check=True)
    result = subprocess.run(
        [directory / "test"], capture_output=True, check=False, timeout=TIMEOUT_SECONDS
    )
    return result.returncode == 0


def run_mutant(directory: Path, file: str, original: str, replacement: str) -> bool:
    """Returns whether the mutant survives the tests."""
    path = directory / BALL_DIRECTORY / file
    source = path.read_text()
    prefix = path.name.split("_")[0]
    units = [prefix] if file.endswith((".cpp", "fast_sum.hpp")) else [prefix, f"{prefix}_test"]
    objects = {unit: (directory / f"{unit}.o").read_bytes() for unit in units}
    path.write_text(source.replace(original, replacement))
    for unit in units:
        compile_object(directory, unit, UNITS[unit])
    path.write_text(source)
    has_survived = run_tests(directory)
    for unit, content in objects.items():
        (directory / f"{unit}.o").write_bytes(content)
    return has_survived


def parse_selection() -> list[tuple[str, str, str]]:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("index", type=int, nargs="*", help="mutants to run (default: all)")
    indices = sorted(parser.parse_args().index) or range(len(MUTANTS))
    for index in indices:
        if not 0 <= index < len(MUTANTS):
            parser.error(f"index {index} is out of range: expected 0 to {len(MUTANTS) - 1}")
    return [MUTANTS[index] for index in indices]


def main() -> int:
    mutants = parse_selection()
    for file, original, _ in MUTANTS:
        count = (BALL_DIRECTORY / file).read_text().count(original)
        if count != 1:
            raise SystemExit(f"{file} contains '{original}' {count} times: expected once")
    with tempfile.TemporaryDirectory() as name:
        directory = Path(name)
        for subdirectory in ("src", "tests/ball", "tests/harness"):
            shutil.copytree(subdirectory, directory / subdirectory)
        common = [
            *(path for path in BALL_DIRECTORY.glob("*.cpp") if not path.stem.endswith("_ball")),
            *(Path(f"src/kerrball/kerr/{stem}.cpp") for stem in ("labels", "spin")),
            *(
                Path(f"src/kerrball/support/{stem}.cpp")
                for stem in ("float_environment", "interrupt", "text")
            ),
            Path("tests/harness/fixtures.cpp"),
            Path("tests/harness/main.cpp"),
        ]
        compile_object(directory, "common", common)
        for unit, sources in UNITS.items():
            compile_object(directory, unit, sources)
        if not run_tests(directory):
            raise SystemExit("the tests fail without a mutation")
        survivors = [mutant for mutant in mutants if run_mutant(directory, *mutant)]
    for file, original, replacement in survivors:
        print(f"survived: {file}: '{original}' replaced by '{replacement}'")
    print(f"{len(mutants) - len(survivors)} of {len(mutants)} mutants were detected")
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main())
