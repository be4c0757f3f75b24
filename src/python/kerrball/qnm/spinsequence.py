"""One mode, at any spin."""

from bisect import bisect_left
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._core import BadInput
from .._curve_cache import SegmentRequest, load_or_prove_segments, load_segments
from .._curve_segment import CurveSegment
from .._input import is_array, to_array, to_doubles, to_integer
from .._prove import mode
from ._coverage import make_coverage_error, make_module_getattr
from ._sampling import Solution, sample_adaptively
from .angular import l_min

# The options of the root finder of `qnm`.
_IGNORED_OPTIONS = "delta_a delta_a_min delta_a_max tol cf_tol Nr Nr_min Nr_max r_N".split()
# One curve costs about as much as this many proofs at single spins.
_PROOFS_BEFORE_CURVE = 2000
_MAX_L_MAX = 10000


class _SampleLists(NamedTuple):
    a: list[float]
    omega: list[np.complex128]
    A: list[np.complex128]
    C: list[NDArray[np.complex128]]

    def insert_sample(self, a: float, solution: Solution) -> None:
        """Keep the spins ascending and distinct."""
        index = bisect_left(self.a, a)
        if self.a[index : index + 1] != [a]:
            self.a.insert(index, a)
            self.omega.insert(index, solution[0])
            self.A.insert(index, solution[1])
            self.C.insert(index, solution[2])


class KerrSpinSeq:
    """One mode on the regular branch: calling it with a spin returns (M omega, A, C).

    M omega and A are proved to about 15 digits, by a curve or by a proof at that spin. The mixing
    vector C is then computed in doubles, with no error bound.

    Parameters
    ----------
    s, l, m, n : int
        The labels.
    l_max : int
        The highest l of the mixing vector.
    a_max : float
        The highest spin of the lists `a`, `omega`, `A` and `C`, which sample the mode so densely
        that a cubic spline through them is within 1e-8.
    **options
        The options of the root finder of `qnm`, which are ignored.

    Raises
    ------
    BadInput
        If a label, `l_max` or `a_max` is out of range.
    NotCovered
        For any other option.

    Examples
    --------
    >>> omega, A, C = kerrball.qnm.spinsequence.KerrSpinSeq(s=-2, l=2, m=2, n=0)(a=0.7)
    >>> print(f"{omega:.6f}")
    0.532600-0.080793j
    """

    def __init__(
        self,
        *,
        s: int = -2,
        l: int = 2,
        m: int = 2,
        n: int = 0,
        l_max: int = 20,
        a_max: float = 0.99,
        **options: object,
    ) -> None:
        for name in options:
            if name not in _IGNORED_OPTIONS:
                raise make_coverage_error(f"the option {name} of KerrSpinSeq")
        labels = dict(s=s, l=l, m=m, n=n, l_max=l_max)
        self.s, self.l, self.m, self.n, self.l_max = (to_integer(*x) for x in labels.items())
        _core.require_mode_label(self.s, self.l, self.m, self.n)
        if not self.l <= self.l_max <= _MAX_L_MAX:
            raise BadInput(
                f"l_max = {l_max} must lie between l and {_MAX_L_MAX}; "
                "give it as compute_pars={'l_max': ...}"
            )
        if not 0 <= a_max < 1:
            raise BadInput(f"a_max = {a_max} is outside 0 <= a < 1")
        self.a_max = to_doubles("a_max", to_array("a_max", a_max)).item()
        self._vector_size = self.l_max - l_min(self.s, self.m) + 1
        self._request = SegmentRequest(self.s, self.l, self.m, self.n)
        members = load_segments(self._request)
        self._curve: CurveSegment | None = members[0] if members else None
        self._proof_count = 0
        # The results of `store=True` that are not yet in the lists, which are built on demand.
        self._stored: dict[float, Solution] = {}

    def __call__(
        self,
        a: float,
        store: bool = False,
        interp_only: bool = False,
        resolve_if_found: bool = False,
    ) -> Solution:
        """Return (M omega, A, C) at one spin, 0 <= a < 1.

        `store` adds them to the lists `a`, `omega`, `A` and `C`, unless `interp_only` is set. The
        values do not depend on `interp_only` or `resolve_if_found`.
        """
        if not isinstance(a, float):
            if is_array(a):
                raise TypeError("a is an array: expected one spin (kerrball.curve accepts arrays)")
            a = to_doubles("a", to_array("a", a)).item()
        curve = self._curve
        if curve and curve.double_ends[0] <= a <= curve.double_ends[1]:
            omega, A = curve.core.evaluate(False, a), curve.core.evaluate(True, a)
        else:
            omega, A = self._prove_mode(a)
        vector = np.empty(self._vector_size, dtype=complex)
        _core.fill_approx_mixing(self.s, self.l, self.m, a * omega, A, vector)
        solution = np.complex128(omega), np.complex128(A), vector
        if store and not interp_only:
            self._stored[float(a)] = *solution[:2], vector.copy()
        return solution

    def _prove_mode(self, a: float) -> tuple[complex, complex]:
        if not 0 <= a < 1:
            raise BadInput(f"a = {a} is outside 0 <= a < 1; kerrball.curve takes negative spins")
        self._proof_count += 1
        if self._curve is None and self._proof_count >= _PROOFS_BEFORE_CURVE:
            self._curve = load_or_prove_segments(self._request)[0]
        proved = mode(self.l, self.m, self.n, a, s=self.s, member=0, digits=17)
        return complex(proved.omega), complex(proved.A)

    def do_find_sequence(self) -> None:
        """Do nothing: values are computed on demand."""

    @cached_property
    def _sampled_lists(self) -> _SampleLists:
        if self._curve is None:
            self._curve = load_or_prove_segments(self._request)[0]
        lists = _SampleLists([], [], [], [])
        for a, solution in sample_adaptively(self, self.a_max).items():
            lists.insert_sample(a, solution)
        return lists

    def _get_lists(self) -> _SampleLists:
        lists = self._sampled_lists
        while self._stored:
            lists.insert_sample(*self._stored.popitem())
        return lists

    @property
    def a(self) -> list[float]:
        """Ascending spins from 0 to `a_max`, and those of calls with `store=True`."""
        return self._get_lists().a

    @property
    def omega(self) -> list[np.complex128]:
        """M omega at each spin of `a`."""
        return self._get_lists().omega

    @property
    def A(self) -> list[np.complex128]:
        """The separation constant at each spin of `a`."""
        return self._get_lists().A

    @property
    def C(self) -> list[NDArray[np.complex128]]:
        """The mixing vector at each spin of `a`."""
        return self._get_lists().C

    def __repr__(self) -> str:
        return f"<KerrSpinSeq of kerrball with s={self.s}, l={self.l}, m={self.m}, n={self.n}>"

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            raise make_coverage_error(f"KerrSpinSeq.{name}")


if not TYPE_CHECKING:
    __getattr__ = make_module_getattr("qnm.spinsequence")
