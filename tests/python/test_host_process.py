"""The state of the host process: floating-point modes and memory limits."""

import platform
import subprocess
import sys

import pytest


def run_script(script):
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=100)
    assert run.returncode == 0, run.stderr.decode()


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the constants are those of x86-64")
@pytest.mark.parametrize("rounding_mode", [0x400, 0x800, 0xC00])
def test_results_do_not_depend_on_rounding_mode(rounding_mode):
    run_script(f"""
import ctypes, numpy, kerrball
libm, spins = ctypes.CDLL("libm.so.6"), numpy.linspace(0, 0.99, 50)
def compute_results():
    curve, mode = kerrball.curve(2, 2), kerrball.mode(2, 2, 0, "0.7")
    return list(curve(spins)), list(curve.bound(spins)), mode, (mode.omega / mode.A).exp()
expected = compute_results()
libm.fesetround({rounding_mode})
assert compute_results() == expected and libm.fegetround() == {rounding_mode}
""")


def test_failed_allocation_raises_memory_error():
    run_script("""
import resource
from kerrball import RealBall
with open("/proc/self/statm") as status:
    size = int(status.read().split()[0]) * resource.getpagesize()
_, hard_limit = resource.getrlimit(resource.RLIMIT_AS)
resource.setrlimit(resource.RLIMIT_AS, (size + 2**21, hard_limit))
try:
    # It works with 900,000 digits.
    RealBall("3", "1e-900000").log()
    raise AssertionError("no allocation failed")
except MemoryError:
    pass
resource.setrlimit(resource.RLIMIT_AS, (hard_limit, hard_limit))
assert 1 in RealBall(1, 0) / 3 * 3
""")
