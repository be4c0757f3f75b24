"""The hyperboloidal slices of the two gauges in the Carter-Penrose diagram."""

from dataclasses import dataclass

from ._call import Plot, emit_warnings, run_command
from ._input import Number, Path
from ._records import read_records
from ._tables import Records


@dataclass(frozen=True)
class SlicePoint:
    """A point on a slice, for plotting. Its coordinates have no error bound.

    Attributes
    ----------
    gauge : str
        "radial" or "cauchy".
    tau, sigma : float
        The hyperboloidal time and the compactified radius.
    r, t : float
        The Boyer-Lindquist coordinates.
    X, T : float
        The coordinates in the Carter-Penrose diagram.
    """

    gauge: str
    tau: float
    sigma: float
    r: float
    t: float
    X: float
    T: float


def slices(
    a: Number, *, output: Path | None = None, plot: Path | Plot | None = None
) -> Records[SlicePoint]:
    """Sample the slices of constant hyperboloidal time, in both gauges.

    Parameters
    ----------
    a : number
        The spin.
    output : str or os.PathLike, optional
        A .json, .csv, .tex or .txt file to write.
    plot
        As for `mode`.

    Returns
    -------
    Records of SlicePoint

    Raises
    ------
    BadInput
        If an argument is invalid.

    Examples
    --------
    >>> sorted({point.gauge for point in kerrball.slices(a=0.7)})
    ['cauchy', 'radial']
    """
    result = run_command("slices", locals())
    emit_warnings(*result.warnings)
    return read_records(SlicePoint, result.document["points"])
