"""Progress, and calls that are still running when the interpreter exits."""

import subprocess
import sys
import threading

import pytest

import kerrball

LONG_TABLE = dict(l="2:40", m="0:2", n="0:7", a="0:0.9:0.01", digits=300, threads=1)


@pytest.mark.timeout(120)
def test_progress_callback_can_stop_the_call():
    def stop_once_started(stage, fraction):
        if fraction > 0:
            raise InterruptedError(stage, fraction)

    with pytest.raises(InterruptedError) as caught:
        kerrball.table(**LONG_TABLE, progress=stop_once_started)
    assert caught.value.args[0] and caught.value.args[1] <= 1


@pytest.mark.parametrize("progress", [True, False, None])
def test_progress_bar_is_opt_in_without_terminal(progress, capsys):
    kerrball.mode(2, 2, [0, 1], 0.5, progress=progress)
    assert "tqdm_monitor" not in [thread.name for thread in threading.enumerate()]
    output, errors = capsys.readouterr()
    assert output == "" and ("50%" in errors if progress else errors == "")


@pytest.mark.parametrize(
    "statement",
    [
        f"kerrball.table(**{LONG_TABLE})",
        "kerrball.mode(2, 2, 0, 0.7)",
        "curve(spins)",
    ],
)
def test_daemon_thread_does_not_block_exit(statement):
    # The slow finaliser gives the thread time to request the GIL while the interpreter exits.
    script = f"""
import threading, time, numpy, kerrball
curve, spins, started = kerrball.curve(2, 2), numpy.zeros(10**5), threading.Event()
def run_forever():
    while True:
        started.set()
        {statement}
class SlowFinaliser:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
time.slow = SlowFinaliser()
threading.Thread(target=run_forever, daemon=True).start()
started.wait()
time.sleep(0.1)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=100)
    assert (run.returncode, run.stderr) == (0, b"")
