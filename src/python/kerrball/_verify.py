"""The self-test."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ._call import Document, Progress, emit_warnings, run_command
from ._input import Path
from ._records import read_record
from ._tables import Records


@dataclass(frozen=True)
class Comparison:
    """One comparison of `verify`.

    Attributes
    ----------
    name : str
        What was compared.
    part : str
        The group of comparisons, which `only` selects.
    passed : bool
        Whether the two sides agree.
    finding : str
        The result in words.
    """

    name: str
    part: str
    passed: bool
    finding: str


@dataclass(frozen=True)
class VerifyReport:
    """The result of `verify`. `bool(report)` is `passed`, and `str(report)` is `text`.

    Attributes
    ----------
    checks : Records of Comparison
        The comparisons.
    passed : bool
        Whether all of them passed.
    text : str
        The command's text output.
    document : dict
        The command's complete JSON, with the figures compared.
    """

    checks: Records[Comparison] = field(repr=False)
    passed: bool
    text: str = field(repr=False)
    document: Document = field(repr=False)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return self.checks._repr_html_()


def verify(
    *,
    full: bool = False,
    seed: int = 1,
    only: str | Iterable[str] | None = None,
    output: Path | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> VerifyReport:
    """Compare kerrball's methods with each other and with published figures.

    Parameters
    ----------
    full : bool
        Whether to use the paper's grids, the complete catalogue and the complete atlas.
    seed : int
        The seed of the random samples.
    only : str or iterable of str, optional
        The parts to run, such as "symmetries".
    output : str or os.PathLike, optional
        A .json, .csv, .tex or .txt file to write.
    threads, progress
        As for `mode`.

    Returns
    -------
    VerifyReport
        A failed comparison raises no exception: test `passed`.

    Raises
    ------
    BadInput
        If an argument is invalid, or the reference data is missing.

    Examples
    --------
    >>> kerrball.verify(only="symmetries").passed
    True
    """
    result = run_command("verify", locals())
    emit_warnings(*result.warnings)
    text, document = result.report.format_text(), result.report.get_document(True)
    return read_record(VerifyReport, result.document, text=text, document=document)
