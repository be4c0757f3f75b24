"""The installed wheel needs only the base system. scripts/test-python installs it."""

import os
import re
import signal
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

import kerrball

pytestmark = pytest.mark.skipif(
    "KERRBALL_TESTS_WHEEL" not in os.environ, reason="kerrball does not come from the wheel"
)
PACKAGE = Path(kerrball.__file__).parent
PROGRAM = Path(sys.executable).with_name("kerrball")
# The libraries that every manylinux system has.
SYSTEM_LIBRARY = re.compile(r"lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|z)\.so")


def test_libraries_are_bundled_with_notices():
    assert PACKAGE.is_relative_to(sys.prefix)
    dependencies = re.findall(
        r"(\S+) => (\S+)", subprocess.getoutput(f"ldd '{kerrball._core.__file__}'")
    )
    bundled = {
        name: Path(path).resolve() for name, path in dependencies if not SYSTEM_LIBRARY.match(name)
    }
    assert {path.parent for path in bundled.values()} == {PACKAGE.resolve().with_suffix(".libs")}
    stems = {re.match(r"lib[a-z0-9]+", name)[0] for name in bundled}
    assert {"libflint", "libmpfr", "libgmp"} <= stems
    distribution = metadata.distribution("kerrball")
    notices = distribution.metadata.get_all("License-File")
    assert all(len(distribution.read_text(f"licenses/{notice}")) > 300 for notice in notices)
    for name in [*stems, "pybind11", "nlohmann", "eigen", "hdf5"]:
        assert any(name.removeprefix("lib") in notice for notice in notices), name


def test_wheel_supports_glibc_2_28():
    assert "manylinux_2_28" in metadata.distribution("kerrball").read_text("WHEEL")


def test_verify_passes_with_empty_path(tmp_path):
    run = subprocess.run([PROGRAM, "verify"], cwd=tmp_path, env={"PATH": ""}, capture_output=True)
    assert run.returncode == 0, run.stdout + run.stderr


def test_entry_point_returns_exit_codes_and_stops_on_sigint():
    mode = [PROGRAM, "mode", "-l", "2", "-m", "2", "-a"]
    codes = [subprocess.run([*mode, a], capture_output=True).returncode for a in ("0", "x", "1")]
    assert codes == [0, 2, 3]
    with subprocess.Popen(
        [*mode, "0.7", "--digits", "20000"],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.5)
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=100)
    assert process.returncode in (130, -signal.SIGINT)
