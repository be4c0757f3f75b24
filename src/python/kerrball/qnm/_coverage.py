"""The error for the parts of `qnm` that are not implemented."""

import sys
from collections.abc import Callable
from typing import NoReturn


class NotCovered(AttributeError, NotImplementedError):
    """A part of the package `qnm` that kerrball.qnm does not implement."""


def make_coverage_error(name: str) -> NotCovered:
    return NotCovered(
        f"{name} is not covered by kerrball.qnm, which has modes_cache, download_data, "
        "cached.KerrSeqCache, spinsequence.KerrSpinSeq, and angular.ells, l_min and swsphericalh_A"
    )


def make_module_getattr(module_name: str) -> Callable[[str], NoReturn]:
    def reject_attribute(name: str) -> NoReturn:
        raise make_coverage_error(f"{module_name}.{name}")

    return reject_attribute


class MissingModuleFinder:
    """It is last in sys.meta_path, so it is called only for modules that were not found."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        package = name.rpartition(".")[0]
        # After install(), "qnm" is a second name of this package.
        if getattr(sys.modules.get(package), "__name__", "") == "kerrball.qnm":
            raise ImportError(str(make_coverage_error(name.removeprefix("kerrball."))), name=name)
