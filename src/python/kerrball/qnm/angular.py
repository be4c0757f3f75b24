"""The multipoles to which the entries of a mixing vector belong."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ._coverage import make_module_getattr


def l_min(s: int, m: int) -> int:
    """Return the lowest l of a harmonic with spin weight `s` and azimuthal number `m`."""
    return max(abs(s), abs(m))


def ells(s: int, m: int, l_max: int) -> NDArray[np.int64]:
    """Return the l of each entry of a mixing vector.

    Parameters
    ----------
    s, m : int
        The spin weight and the azimuthal number.
    l_max : int
        The highest l.

    Returns
    -------
    numpy.ndarray
        The integers from `l_min(s, m)` to `l_max`.

    Examples
    --------
    >>> kerrball.qnm.angular.ells(s=-2, m=3, l_max=5)
    array([3, 4, 5])
    """
    return np.arange(l_min(s, m), l_max + 1, dtype=np.int64)


def swsphericalh_A(s: int, l: int, m: int) -> int:
    """Return the separation constant of a Schwarzschild black hole, (l - s)(l + s + 1)."""
    return (l - s) * (l + s + 1)


if not TYPE_CHECKING:
    __getattr__ = make_module_getattr("qnm.angular")
