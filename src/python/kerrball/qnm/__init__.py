"""A replacement for the package `qnm` (L. C. Stein, doi:10.21105/joss.01683), with proved modes.

>>> import kerrball.qnm as qnm
>>> omega, A, C = qnm.modes_cache(s=-2, l=2, m=2, n=0)(a=0.68)
>>> print(f"{omega:.10f}", C.shape)
0.5239751043-0.0815126236j (19,)

Any other name of that package raises NotCovered, or an ImportError with the same message.
"""

import sys
from typing import TYPE_CHECKING

from . import angular, cached, spinsequence
from ._coverage import MissingModuleFinder, NotCovered, make_module_getattr
from .cached import download_data

__all__ = [
    "NotCovered",
    "angular",
    "cached",
    "download_data",
    "install",
    "modes_cache",
    "spinsequence",
]

modes_cache = cached.KerrSeqCache()
sys.meta_path.append(MissingModuleFinder())


def install() -> None:
    """Make `import qnm`, and imports of its submodules, return this package in this process.

    Call it before importing a library that uses `qnm`. No file is changed.

    Raises
    ------
    ImportError
        If another `qnm` has been imported: its users would keep it.
    """
    package = sys.modules[__name__]
    if sys.modules.get("qnm") not in (None, package):
        raise ImportError(
            "the package qnm is already imported: call kerrball.qnm.install() before importing "
            "it, or any library that uses it"
        )
    sys.modules["qnm"] = package
    for module in (angular, cached, spinsequence):
        sys.modules[module.__name__.removeprefix("kerrball.")] = module


if not TYPE_CHECKING:
    __getattr__ = make_module_getattr("qnm")
