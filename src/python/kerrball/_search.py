"""All modes in a window of frequencies."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ._call import Plot, Progress, emit_warnings, run_command
from ._input import Integers, Number, Numbers, Path, Range
from ._modes import Row, Table, read_table
from ._records import read_records


@dataclass(frozen=True)
class Window:
    """A rectangle in the complex plane of M omega.

    Attributes
    ----------
    re_low, re_high, im_low, im_high : Fraction
        The exact bounds of the real and imaginary parts.
    """

    re_low: Fraction
    re_high: Fraction
    im_low: Fraction
    im_high: Fraction


@dataclass(frozen=True)
class Search:
    """What a search proved for one spin weight, azimuthal number and spin.

    Attributes
    ----------
    s, m : int
        The spin weight and the azimuthal number.
    a : Fraction
        The spin.
    l : list of int
        The angular eigenvalues that were searched. The proof covers no others.
    window : Window or None
        The window that was searched.
    excluded : list of Window
        The rectangles around the branch cut that were left out.
    count : int or None
        The number of modes, if it could be counted.
    complete : bool
        Whether the modes found are proved to be all those of `l` in `window` outside `excluded`.
    undecided : list of Window
        The rectangles in which modes may be missing.
    note : str
        The scope of the proof.
    """

    s: int
    m: int
    a: Fraction
    l: list[int]
    window: Window | None
    excluded: list[Window]
    count: int | None
    complete: bool
    undecided: list[Window]
    note: str


class SearchResult(Table[Row]):
    """A `Table` of the modes that `search` found. A mode with no label has `n` None.

    Attributes
    ----------
    searches : list of Search
        One entry for each s, m and spin.
    """

    searches: Sequence[Search] = ()

    @property
    def complete(self) -> bool:
        """Whether every entry of `searches` is complete."""
        return bool(self.searches) and all(search.complete for search in self.searches)

    def _get_notes(self) -> list[str]:
        verdict = "proved complete" if self.complete else "NOT proved complete"
        notes = [f"The list is {verdict} on the angular eigenvalues l in .searches."]
        if any(search.excluded for search in self.searches):
            notes.append("A strip around the branch cut is excluded.")
        return [*notes, "Other angular eigenvalues were not searched."]


def search(
    l: Integers,
    m: Integers,
    a: Numbers,
    re: Range,
    im: Range,
    *,
    s: Integers = -2,
    strip: Number | None = None,
    time_limit: Number | None = None,
    digits: int = 30,
    method: str | None = None,
    output: Path | None = None,
    plot: Path | Plot | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> SearchResult:
    """Count the modes in a window of M omega, and prove each.

    Parameters
    ----------
    l, m, a, s : number, iterable or str
        As for `table`. There is one search, over all of `l`, for each s, m and spin.
    re, im : tuple of two numbers, or str
        The ranges of the real and imaginary parts, as (low, high) or "low:high".
    strip : number, optional
        The half-width of the excluded strip around the branch cut.
    time_limit : number, optional
        The timeout of each search in seconds, 600 by default.
    output : str or os.PathLike, optional
        A .json, .csv, .tex or .txt file to write.
    digits, method, plot, threads, progress
        As for `mode`.

    Returns
    -------
    SearchResult
        An incomplete search returns what it proved, with a `KerrballWarning`: test `complete`.

    Raises
    ------
    BadInput
        If an argument is invalid.

    Examples
    --------
    >>> found = kerrball.search(l=2, m=2, a=0.7, re=(0.4, 0.6), im=(-0.3, 0))
    >>> found.complete, sorted(row.n for row in found)
    (True, [0, 1])
    """
    result = run_command("search", locals())
    emit_warnings(*result.warnings)
    found = SearchResult(read_table(result.document["modes"]))
    found.searches = read_records(Search, result.document["searches"])
    return found
