"""Perturbations and initial data: expressions, functions and arrays of grid values."""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._call import CommandResult, get_options, run_command
from ._core import BadInput
from ._input import Number, is_array, to_array, to_exact, to_fraction, to_integer, to_object_array
from ._rectangles import enclose_number

GridData = Number | complex | Callable[[float, float], Any] | Iterable[Any]

_DATA_KEYWORDS = ("perturb", "psi", "psi_dot")
_MAX_NODE_COUNT = 2000


def _parse_grid(grid: Any) -> tuple[int, int]:
    parts = re.split("[xX]", grid) if isinstance(grid, str) else to_array("grid", grid).reshape(-1)
    sizes = [to_integer("grid", part) for part in parts]
    if len(sizes) != 2 or min(sizes) < 1 or sizes[0] * sizes[1] > _MAX_NODE_COUNT:
        expected = f"two positive sizes, with at most {_MAX_NODE_COUNT} nodes"
        raise BadInput(f"grid = {grid!r} is invalid: expected {expected}")
    return sizes[0], sizes[1]


def _compute_lobatto_points(count: int) -> NDArray[np.float64]:
    # The sine is exactly odd, so the middle point is exactly 0.
    fractions = np.arange(count - 1, -count, -2) / (count - 1) if count > 1 else np.ones(1)
    return np.sin(np.pi / 2 * fractions)


def _to_exact_part(name: str, x: Any) -> Fraction:
    if isinstance(x, float | np.floating):
        if not np.isfinite(x):
            raise BadInput(f"{name} = {x} is not finite: expected a finite number")
        return Fraction(*x.as_integer_ratio())
    rectangle = enclose_number(x) if hasattr(x, "_mpf_") else None
    return Fraction(rectangle.re.centre) if rectangle else to_fraction(name, x)


def _to_exact_value(name: str, z: Any) -> object:
    if isinstance(z, np.ndarray):
        z = z[()]
    if isinstance(z, float | complex | np.inexact) or hasattr(z, "_mpf_") or hasattr(z, "_mpc_"):
        return _to_exact_part(name, z.real), _to_exact_part(name, z.imag)
    return to_exact(name, int(z) if isinstance(z, bool | np.bool_) else z)


def _convert_grid_data(name: str, data: Any, grid: Any) -> object:
    """Convert to the text of an expression, or to the exact values at the nodes."""
    if isinstance(data, str):
        return os.fsencode(data)
    if not callable(data) and not is_array(data):
        exact = to_exact(name, data)
        return (f"{exact[0]}+({exact[1]})*i" if isinstance(exact, tuple) else str(exact)).encode()
    n1, n2 = _parse_grid(grid)
    if callable(data):
        sigmas, xs = (1 + _compute_lobatto_points(n1)) / 2, _compute_lobatto_points(n2)
        values = to_object_array(data(sigma, x) for sigma in sigmas for x in xs)
    else:
        values = to_array(name, data)
    if values.shape not in ((n1, n2), (n1 * n2,)):
        raise BadInput(f"{name} has the shape {values.shape}: expected {(n1, n2)} or {(n1 * n2,)}")
    return [
        _to_exact_value(f"{name} at the node {divmod(index, n2)}", value)
        for index, value in enumerate(values.flat)
    ]


def run_grid_command(command: str, arguments: Mapping[str, Any]) -> CommandResult:
    """As `run_command`, for a command whose `perturb`, `psi` or `psi_dot` is `GridData`."""
    keywords = dict(arguments)
    grid = keywords["grid"]
    if grid is None:
        grid = get_options(command)["grid"]["default"]
    data = {name: keywords.pop(name, None) for name in _DATA_KEYWORDS}
    values = {name: _convert_grid_data(name, x, grid) for name, x in data.items() if x is not None}
    return run_command(command, keywords, **values)
