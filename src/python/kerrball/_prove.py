"""Kerr modes from their labels: `mode`, `table` and `merge`."""

from collections.abc import Iterable
from typing import Any, overload

from ._broadcast import run_elementwise, wrap_records
from ._call import Document, Plot, Progress, emit_warnings, run_command
from ._core import Unproved
from ._curve import Curve, wrap_curves
from ._input import Integers, Number, Numbers, Path, is_array
from ._modes import Mode, ModeArray, Row, Table, read_table, select_row_index
from ._records import read_record


@overload
def mode(l: int, m: int, n: int | None = None, a: Number = 0, **options: Any) -> Mode: ...
@overload
def mode(l: Any, m: Any, n: Any = None, a: Any = 0, **options: Any) -> ModeArray: ...
def mode(  # type: ignore[misc]
    l: Any,
    m: Any,
    n: Any = None,
    a: Any = 0,
    *,
    s: Any = -2,
    q: Any = None,
    branch: Any = None,
    member: int | None = None,
    digits: int = 30,
    method: str | None = None,
    mixing: bool = False,
    excitation: bool = False,
    l_max: int | None = None,
    mass: Number | None = None,
    redshift: Number | None = None,
    prove_label: bool = False,
    perturb: str | Iterable[str] | None = None,
    psi: str | None = None,
    psi_dot: str | None = None,
    gauge: str = "radial",
    plot: Path | Plot | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Mode | ModeArray:
    """Prove a Kerr quasinormal mode.

    The labels and the spin may be arrays, which broadcast together, up to a million elements. For
    more spins, use `curve`.

    Parameters
    ----------
    l, m : int or array_like
        The multipole and the azimuthal number.
    n : int or array_like, optional
        The overtone, 0 by default.
    a : number or array_like
        The spin a/M, with |a| <= 1. A number is a string, an integer, a Fraction, a Decimal or a
        float, and is exact: a float means its shortest decimal, so 0.7 is 7/10.
    s : int or array_like
        The spin weight, from -2 to 2.
    q : int or array_like, optional
        The paper's index, in place of `n` and `branch`.
    branch : str or array_like, optional
        "regular" (the default), "mirror", "prograde" or "retrograde".
    member : int, optional
        Which mode of a pair that shares these labels, from 0 in order of damping.
    digits : int
        The radius is at most 10**-digits * max(1, |value|).
    method : str, optional
        "leaver" or "wronskian". By default it is chosen for each mode.
    mixing, excitation : bool
        Whether to prove the mixing coefficients, and the excitation factor.
    l_max : int, optional
        The highest l of the mixing coefficients, l + 8 by default.
    mass, redshift : number, optional
        The mass in solar masses, and the redshift, for `frequency_hz` and `damping_time_s`.
    prove_label : bool
        Whether to prove `l` and `n`. By default they rest on numerical continuation.
    perturb : str or list of str, optional
        Potentials, such as "r_plus/r", whose first-order `shifts` are proved.
    psi, psi_dot : str, optional
        Expressions for the field and its time derivative at t = 0, for the mode's `amplitude`. If
        only one is given, the other is 0.
    gauge : str
        "radial" or "cauchy": the gauge of these expressions.
    plot : str, os.PathLike or Plot, optional
        An .svg, .png or .pdf file to draw.
    threads : int, optional
        The number of threads. By default all available cores are used.
    progress : bool or callable, optional
        Whether to show a progress bar, or a function of the stage and the fraction done. By default
        a bar appears after one second, in a terminal or a notebook.

    Returns
    -------
    Mode or ModeArray
        A `ModeArray` if any label or the spin is an array. Its unproved elements are NaN, and give
        a `KerrballWarning`.

    Raises
    ------
    BadInput
        If an argument is invalid, or the labels name a pair of modes and `member` is not given.
    Unproved
        If a single mode cannot be proved.

    Examples
    --------
    >>> mode = kerrball.mode(l=2, m=2, n=0, a="0.7")
    >>> print(f"{mode.omega:.20f}")
    0.53260024355101801721-0.08079287315500766016j
    """
    arguments = dict(locals())
    del arguments["member"]

    def read_rows(rows: list[Document]) -> Row:
        row = rows[select_row_index(rows, member)]
        return read_record(Row if row["omega"] is None else Mode, row)

    names = ("s", "l", "m", "n", "q", "branch", "a")
    if any(is_array(arguments[name]) for name in names):
        records, messages = run_elementwise("mode", arguments, names, "modes", "a", read_rows)
        modes: ModeArray = wrap_records(records, messages, ModeArray, "omega")
        return modes
    result = run_command("mode", arguments)
    row = read_rows(result.document["modes"])
    if not isinstance(row, Mode):
        raise Unproved(row.cause)
    emit_warnings(*result.warnings)
    return row


def table(
    l: Integers,
    m: Integers,
    n: Integers | None = None,
    a: Numbers = 0,
    *,
    s: Integers = -2,
    q: Integers | None = None,
    branch: str | None = None,
    digits: int = 30,
    method: str | None = None,
    mixing: bool = False,
    excitation: bool = False,
    l_max: int | None = None,
    mass: Number | None = None,
    redshift: Number | None = None,
    prove_label: bool = False,
    perturb: str | Iterable[str] | None = None,
    psi: str | None = None,
    psi_dot: str | None = None,
    gauge: str = "radial",
    shard: str | None = None,
    output: Path | None = None,
    plot: Path | Plot | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table[Row]:
    """Prove the modes of every combination of the labels and spins.

    Parameters
    ----------
    l, m, n, a, s, q : number, iterable or str
        As for `mode`. Each is one value, several, or a range such as "0:0.9:0.1". Combinations with
        |m| > l are left out.
    branch, digits, method, mixing, excitation, l_max, mass, redshift, prove_label
        As for `mode`.
    perturb, psi, psi_dot, gauge
        As for `mode`.
    shard : str, optional
        "K/N" computes the Kth of N parts, for `merge`.
    output : str or os.PathLike, optional
        A .csv or .json file to write. Repeating an interrupted call resumes it.
    plot, threads, progress
        As for `mode`.

    Returns
    -------
    Table
        An unproved row has `omega` None and a `cause`, and gives a `KerrballWarning`.

    Raises
    ------
    BadInput
        If an argument is invalid, or `output` cannot be written or resumed.

    Examples
    --------
    >>> len(kerrball.table(l=2, m="-2:2", a="0:0.9:0.3", digits=10, output="modes.csv"))
    20
    """
    result = run_command("table", locals())
    emit_warnings(*result.warnings)
    return read_table(result.document["modes"])


def merge(
    files: Path | Iterable[Path], *, output: Path | None = None, progress: Progress = None
) -> Table[Row] | list[Curve]:
    """Merge the shards of a table, or of a set of curves.

    Parameters
    ----------
    files : str, os.PathLike or iterable of those
        All shards, in any order.
    output : str or os.PathLike, optional
        A file to write.
    progress
        As for `mode`.

    Returns
    -------
    Table, or list of Curve

    Raises
    ------
    BadInput
        If a shard is missing or damaged, or belongs to another table.

    Examples
    --------
    >>> for k in (1, 2):
    ...     shard = kerrball.table(l=2, m=[1, 2], a=0.7, shard=f"{k}/2", output=f"shard{k}.csv")
    >>> len(kerrball.merge(["shard1.csv", "shard2.csv"]))
    2
    """
    result = run_command("merge", locals())
    emit_warnings(*result.warnings)
    if "curves" in result.document:
        return wrap_curves(result.report.get_curves(), result.document["parameters"]["digits"])
    return read_table(result.document["modes"])
