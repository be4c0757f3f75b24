"""Certified quasinormal modes of Kerr black holes.

Units are G = c = M = 1 and the time dependence is exp(-i omega t). Each command of the program
`kerrball` is a function here, and `kerrball.qnm` is a drop-in replacement for the package `qnm`.

>>> complex(mode(l=2, m=2, n=0, a="0.7"))
(0.532600243551018-0.08079287315500766j)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._core import version as __version__  # noqa: F401

if TYPE_CHECKING:
    from ._names import *  # noqa: F403
else:
    # The names are loaded on first use, so that the program starts without numpy.
    def _load_names() -> dict[str, object]:
        names = import_module("._names", __name__)
        globals().update({name: getattr(names, name) for name in names.__all__})
        globals()["__all__"] = names.__all__
        return globals()

    def __getattr__(name: str) -> object:
        if name == "qnm":
            return import_module(".qnm", __name__)
        if (name == "__all__" or not name.startswith("_")) and name in _load_names():
            return globals()[name]
        raise AttributeError(f"module 'kerrball' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(_load_names())
