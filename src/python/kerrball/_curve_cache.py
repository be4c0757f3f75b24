"""The sources of curves: the atlas, the cache directory, or a proof whose result is cached."""

import contextlib
import fcntl
import os
import time
import uuid
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from . import _core
from ._call import Progress, emit_warnings, open_progress, run_command
from ._core import BadInput
from ._curve_segment import CurveSegment

ATLAS_DIGITS = 15
ATLAS_END = Fraction(999, 1000)


class SegmentRequest(NamedTuple):
    """A label on the regular branch, with 0 <= from_ < to."""

    s: int
    l: int
    m: int
    n: int
    from_: Fraction = Fraction(0)
    to: Fraction = ATLAS_END
    digits: int = ATLAS_DIGITS
    # "derivative", "mixing" or "excitation", if the curve must have that.
    quantity: str = ""

    @property
    def path(self) -> Path:
        spins = f"a{float(self.from_)}-{float(self.to)}"
        name = f"s{self.s}_l{self.l}_m{self.m}_n{self.n}_{spins}_d{self.digits}"
        suffix = f"_{self.quantity}" if self.quantity else ""
        return cache_folder() / _core.version / f"{name}{suffix}.json"

    def is_satisfied_by(self, segment: CurveSegment) -> bool:
        has_label = segment.label == self[:4] and segment.branch == "regular"
        has_ends = segment.cause is not None or segment.ends == (self.from_, self.to)
        has_quantity = segment.is_empty or self.quantity in ("", *segment.quantities)
        return has_label and has_ends and has_quantity and segment.core.may_have_digits(self.digits)


# The curves that could not be written to the cache directory.
_unsaved_segments: dict[SegmentRequest, list[CurveSegment]] = {}


def cache_folder() -> Path:
    """Return the directory in which proved curves are cached. It may be deleted at any time.

    Returns
    -------
    pathlib.Path
        `$KERRBALL_CACHE` if it is set, or else `kerrball` in `$XDG_CACHE_HOME` or `~/.cache`.

    Examples
    --------
    >>> cached_files = sorted(kerrball.cache_folder().glob("*/*.json"))
    """
    if directory := os.environ.get("KERRBALL_CACHE"):
        return Path(directory)
    home = os.environ.get("XDG_CACHE_HOME", "")
    return Path(home if os.path.isabs(home) else os.path.expanduser("~/.cache")) / "kerrball"


@lru_cache(maxsize=1024)
def _load_from_atlas(s: int, l: int, m: int, n: int) -> CurveSegment | None:
    try:
        core = _core.load_atlas_curve(-abs(s), l, m, n)
    except BadInput as error:
        emit_warnings(f"the atlas is ignored: {error}")
        return None
    return None if core is None else CurveSegment(core.negate_spin_weight() if s > 0 else core)


@lru_cache(maxsize=1024)
def _load_from_file(path: Path, request: SegmentRequest, file_status: object) -> list[CurveSegment]:
    """`file_status` serves only as a part of the key of `lru_cache`."""
    cores, digits = _core.read_curves(os.fsencode(path))
    members = [CurveSegment(core) for core in cores]
    is_ordered = [segment.member for segment in members] in ([0], [0, 1])
    if digits != request.digits or not is_ordered or not all(map(request.is_satisfied_by, members)):
        raise BadInput(
            f"the labels, spins or digits in '{path}' do not match its name: "
            f"found {len(members)} curves with digits = {digits}, expected {request}"
        )
    return members


def load_segments(request: SegmentRequest, should_warn: bool = False) -> list[CurveSegment] | None:
    """Return the curve of each member of the label, or None if that needs a proof."""
    if request.digits <= ATLAS_DIGITS and request.to <= ATLAS_END:
        segment = _load_from_atlas(*request[:4])
        if segment and request.quantity in ("", *segment.quantities):
            return [segment]
    path = request.path
    try:
        status = path.stat()
        return _load_from_file(path, request, (status.st_ino, status.st_size, status.st_mtime_ns))
    except OSError:
        pass
    except (BadInput, UnicodeError) as error:
        if should_warn:
            emit_warnings(f"a cached curve is proved again: {error}")
    return _unsaved_segments.get(request)


@contextlib.contextmanager
def _lock_file(path: Path, progress: Progress) -> Iterator[None]:
    """Let one process prove a curve while others wait. If locking fails, each proves its own."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError), open_progress(progress) as report_progress:
            path.parent.mkdir(parents=True, exist_ok=True)
            lock = stack.enter_context(open(path.with_suffix(".lock"), "ab"))
            while True:
                with contextlib.suppress(BlockingIOError):
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    # Closing does not unlock if the process has forked in the meantime.
                    stack.callback(fcntl.flock, lock, fcntl.LOCK_UN)
                    break
                report_progress("waiting for another process's proof", 0)
                time.sleep(0.05)
        yield


def write_atomically(path: Path, text: str) -> None:
    temporary_file = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        temporary_file.write_text(text, encoding="utf-8")
        temporary_file.replace(path)
    finally:
        temporary_file.unlink(missing_ok=True)


def _prove_segments(
    request: SegmentRequest, threads: int | None, progress: Progress
) -> tuple[list[CurveSegment], str]:
    """Return the curve of each member, and the text of their file."""
    stored = load_segments(request._replace(quantity="")) if request.quantity == "mixing" else None
    if stored and not any(segment.is_empty for segment in stored):
        members = [segment.add_mixing(request.digits, threads) for segment in stored]
        cores = [segment.core for segment in members]
        path = os.fsencode(request.path)
        return members, _core.format_curve_file(path, cores, "regular", request.digits)
    keywords: dict[str, object] = dict(request._asdict(), threads=threads, progress=progress)
    del keywords["quantity"]
    if request.quantity:
        keywords[request.quantity] = True
    report = run_command("curve", keywords).report
    return [CurveSegment(core) for core in report.get_curves()], report.format_json() + "\n"


def load_or_prove_segments(
    request: SegmentRequest, threads: int | None = None, progress: Progress = None
) -> list[CurveSegment]:
    """Return the curve of each member of the label. One with a `cause` is incomplete."""
    if members := load_segments(request):
        return members
    with _lock_file(request.path, progress):
        if members := load_segments(request, should_warn=True):
            return members
        members, text = _prove_segments(request, threads, progress)
        try:
            write_atomically(request.path, text)
        except OSError as error:
            _unsaved_segments[request] = members
            emit_warnings(
                f"the curve is proved, but not cached: {error}; "
                "set KERRBALL_CACHE to a writable directory"
            )
        return members
