"""Running a command: keywords from its option table, progress, and warnings."""

import contextlib
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from . import _core
from ._input import Path, Range, to_array, to_option_value

# A record of the program's JSON, with fractions and ball values in place of their text.
Document = dict[str, Any]
ProgressCallback = Callable[[str, float], object]
Progress = bool | ProgressCallback | None

_POLL_SECONDS = 0.05
_PROGRESS_DELAY_SECONDS = 1.0
_PROGRESS_STEPS = 1000


class KerrballWarning(UserWarning):
    """A message that the program writes to standard error: what was not proved or done, and why."""


@dataclass(frozen=True)
class Plot:
    """A plot file with options, for the `plot` argument of any function. Plots need gnuplot.

    Parameters
    ----------
    path : str or os.PathLike
        An .svg, .png or .pdf file.
    source : bool
        Whether to keep the gnuplot script.
    labels : str, optional
        For plots of modes: "auto" (the default), "none", "n", "q" or "both".
    window : tuple of two ranges, optional
        For plots of modes: the ranges of Re and Im of M omega.
    panels : str or list of str, optional
        For plots of eigenfunctions: the panels to draw.
    quantity : str or list of str, optional
        For results at several spins: keys to plot against the spin, such as "abs_excitation".

    Examples
    --------
    >>> plot = kerrball.Plot("modes.svg", labels="n", window=((0, 1), (-1, 0)))
    >>> modes = kerrball.table(l=2, m=2, n="0:2", a=0.7, plot=plot)
    """

    path: Path
    source: bool = False
    labels: str | None = None
    window: tuple[Range, Range] | None = None
    panels: str | Iterable[str] | None = None
    quantity: str | Iterable[str] | None = None


@dataclass(frozen=True)
class CommandResult:
    report: "_core.Report"
    document: Document
    warnings: list[str]


def _is_interactive() -> bool:
    is_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return is_notebook or bool(getattr(sys.stderr, "isatty", bool)())


@contextlib.contextmanager
def open_progress(progress: Progress) -> Iterator[ProgressCallback]:
    """Yield a function of the stage and the fraction done, which updates one bar for each stage."""
    start, bars = time.monotonic(), dict[str, Any]()

    def close_bar() -> None:
        while bars:
            bars.popitem()[1].close()

    def update_bar(stage: str, fraction: float) -> None:
        is_due = time.monotonic() - start >= _PROGRESS_DELAY_SECONDS
        if sys.stderr is None or not (
            progress or progress is None and is_due and _is_interactive()
        ):
            return
        step = round(_PROGRESS_STEPS * fraction)
        if stage not in bars:
            from tqdm import tqdm

            close_bar()
            # tqdm's monitor thread would outlive the call, and make a later fork unsafe.
            bar_type = type("ProgressBar", (tqdm,), {"monitor_interval": 0})
            options = dict(
                bar_format="{l_bar}{bar}| {elapsed}<{remaining}", leave=False, miniters=0
            )
            bars[stage] = bar_type(desc=stage, initial=step, total=_PROGRESS_STEPS, **options)
        bars[stage].update(step - bars[stage].n)

    try:
        yield progress if callable(progress) else update_bar
    finally:
        close_bar()


@cache
def get_options(command: str) -> dict[str, Document]:
    """Return the command's option table, by keyword."""
    (table,) = (table for table in _core.get_option_tables() if table["name"] == command)
    return {option["keyword"]: option for option in table["options"]}


def _convert_keywords(command: str, keywords: dict[str, Any]) -> dict[str, object]:
    options = get_options(command)
    values: dict[str, object] = {}
    if isinstance(plot := keywords.get("plot"), Plot):
        keywords.update(plot=plot.path, plot_source=plot.source)
        keywords.update(plot_labels=plot.labels, panels=plot.panels, plot_quantity=plot.quantity)
        if plot.window:
            values["plot_window"] = [to_option_value("window", ends) for ends in plot.window]
    # Each choice of --with is a boolean keyword. `check` also has an option `excitation`.
    for name in options.get("with", {}).get("choices", []):
        if (name not in options or keywords.get(name) is True) and keywords.pop(name, None):
            keywords["with"] = [*to_array("with", keywords.get("with", [])).flat, name]
    for name, value in keywords.items():
        keyword = name.rstrip("_")
        is_switch = options.get(keyword, {}).get("type") == "switch"
        if value is not None and (is_switch or value is not False):
            values[keyword] = bool(value) if is_switch else to_option_value(name, value)
    return values


def run_command(command: str, arguments: Mapping[str, Any], **raw_values: object) -> CommandResult:
    """Run a command to completion.

    `arguments` holds `progress` and the keywords of the option table; None selects the default.
    `raw_values` are passed to the binding without conversion.
    """
    keywords = dict(arguments)
    progress = keywords.pop("progress", None)
    job = getattr(_core, command)(_convert_keywords(command, keywords) | raw_values)
    try:
        with open_progress(progress) as report_progress:
            while not job.wait(_POLL_SECONDS):
                stage, fraction = job.get_progress()
                report_progress(stage or "working", fraction)
    finally:
        job.stop()
        while not job.wait(_POLL_SECONDS):
            pass
    report = job.get_report()
    return CommandResult(report, report.get_document(False), report.get_warnings())


def emit_warnings(*messages: str) -> None:
    """Issue each message as a KerrballWarning, from the first caller outside the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "kerrball":
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, KerrballWarning, stacklevel=level)
