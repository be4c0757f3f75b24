"""Modes by their labels."""

from typing import TYPE_CHECKING, Any, ClassVar

from ._coverage import make_coverage_error, make_module_getattr
from .spinsequence import KerrSpinSeq

# The end of the sequences that `qnm` downloads.
_DEFAULT_A_MAX = 0.9995


class KerrSeqCache:
    """A cache of modes: calling it with (s, l, m, n) returns that mode's `KerrSpinSeq`.

    As in `qnm`, all instances share their sequences, and the parameters of the newest instance.

    Parameters
    ----------
    init_schw, compute_if_not_found : bool
        Ignored: every mode is available.
    compute_pars : dict, optional
        Keywords for `KerrSpinSeq`, such as `l_max`. Here `a_max` defaults to 0.9995.

    Examples
    --------
    >>> cache = kerrball.qnm.cached.KerrSeqCache()
    >>> cache(s=-2, l=2, m=2, n=0) is kerrball.qnm.modes_cache(s=-2, l=2, m=2, n=0)
    True
    """

    _shared_state: ClassVar[dict[str, Any]] = {"seq_dict": {}}
    seq_dict: dict[tuple[int, int, int, int], KerrSpinSeq]

    def __init__(
        self,
        init_schw: bool = False,
        compute_if_not_found: bool = True,
        compute_pars: dict[str, Any] | None = None,
    ) -> None:
        self.__dict__ = self._shared_state
        self.compute_if_not_found = compute_if_not_found
        self.compute_pars = dict(compute_pars or {})

    def __call__(
        self,
        s: int,
        l: int,
        m: int,
        n: int,
        compute_if_not_found: bool | None = None,
        compute_pars: dict[str, Any] | None = None,
    ) -> KerrSpinSeq:
        key = (s, l, m, n)
        sequence = self.seq_dict.get(key)
        # As in `qnm`, the parameters apply only to the first call for a mode.
        if sequence is None:
            options = dict(self.compute_pars if compute_pars is None else compute_pars)
            options.setdefault("a_max", _DEFAULT_A_MAX)
            sequence = KerrSpinSeq(**{**options, "s": s, "l": l, "m": m, "n": n})
            self.seq_dict[key] = sequence
        return sequence

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            raise make_coverage_error(f"KerrSeqCache.{name}")


def download_data(overwrite: bool = False) -> None:
    """Do nothing: the atlas is part of the package."""


if not TYPE_CHECKING:
    __getattr__ = make_module_getattr("qnm.cached")
