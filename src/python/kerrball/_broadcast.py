"""Arguments that broadcast as in numpy, with their values kept exact."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._call import Document, ProgressCallback, emit_warnings, open_progress, run_command
from ._core import BadInput, Unproved
from ._input import require_size, to_array, to_exact, to_fraction, to_integer, to_object_array

Converter = Callable[[str, Any], Any]


def _to_spin(name: str, x: object) -> object:
    if abs(spin := to_fraction(name, x)) > 1:
        raise BadInput(f"{name} = {x} is out of range: expected -1 <= {name} <= 1")
    return spin


_CONVERTERS: dict[str, Converter] = {
    **dict.fromkeys("slmnq", to_integer),
    "a": _to_spin,
    "branch": lambda name, x: str(x).lower(),
}


def _convert_elements(name: str, array: NDArray[Any]) -> NDArray[np.object_]:
    convert = _CONVERTERS.get(name, to_exact)
    return to_object_array(convert(name, x) for x in array.flat).reshape(array.shape)


def broadcast_arguments(arguments: Mapping[str, object]) -> dict[str, NDArray[np.object_]]:
    """Convert the arguments to arrays of exact values with one shape."""
    arrays = {name: to_array(name, value) for name, value in arguments.items()}
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise BadInput(f"the shapes do not broadcast together: {shapes}") from None
    require_size(f"the broadcast shape {shape}", math.prod(shape))
    return {name: np.broadcast_to(_convert_elements(name, x), shape) for name, x in arrays.items()}


def _scale_progress(callback: ProgressCallback, start: float, weight: float) -> ProgressCallback:
    return lambda stage, done: callback(stage if weight == 1 else "proving", start + weight * done)


def run_elementwise(
    command: str,
    arguments: Mapping[str, Any],
    broadcast_names: Sequence[str],
    rows_key: str,
    row_key: str,
    read_rows: Callable[[list[Document]], object],
) -> tuple[NDArray[np.object_], list[str]]:
    """Return the record that `read_rows` builds from each element's rows, and the warnings.

    The last of `broadcast_names` is passed to the command as a list, and each row of the list
    `rows_key` has its value under `row_key`. The command runs once for each value of the others.
    """
    *group_names, list_name = broadcast_names
    if arguments[list_name] is None:
        raise BadInput(f"{list_name} is required")
    group_names = [name for name in group_names if arguments[name] is not None]
    arrays = broadcast_arguments({name: arguments[name] for name in [*group_names, list_name]})
    values = arrays[list_name].ravel()
    groups = defaultdict(list)
    for index, key in enumerate(zip(*(arrays[name].flat for name in group_names), strict=True)):
        groups[key].append(index)
    if len(groups) > 1 and (arguments.get("plot") or arguments.get("output")):
        raise BadInput(
            f"with plot or output, only {list_name} may be an array; "
            f"found {len(groups)} combinations of {', '.join(group_names)}"
        )
    choices = [dict(zip(group_names, key, strict=True)) for key in groups]
    # An invalid label is rejected before any proof.
    require_label = _core.require_mode_label if command == "mode" else _core.validate_label
    for choice in choices:
        if "l" in choice and "m" in choice:
            require_label(*(choice.get(name, 0) for name in "slmn"))

    records = np.empty(values.size, dtype=object)
    messages: list[str] = []
    done_count = 0
    with open_progress(arguments["progress"]) as report_progress:
        for choice, indices in zip(choices, groups.values(), strict=True):
            fractions = done_count / values.size, len(indices) / values.size
            progress = _scale_progress(report_progress, *fractions)
            keywords = {**arguments, **choice, list_name: None, "progress": progress}
            result = run_command(command, keywords, **{list_name: values[indices].tolist()})
            rows = defaultdict(list)
            for row in result.document[rows_key]:
                rows[row[row_key]].append(row)
            for index in indices:
                records[index] = read_rows(rows[values[index]])
            messages += result.warnings
            done_count += len(indices)
            if done_count < values.size:
                progress("", 1)
    return records.reshape(arrays[list_name].shape), messages


def wrap_records(
    records: NDArray[np.object_],
    messages: list[str],
    array_type: Callable[[NDArray[np.object_]], Any],
    required_field: str,
) -> Any:
    """A single record whose `required_field` is None raises Unproved; an array only warns."""
    if records.ndim == 0 and getattr(records.item(), required_field) is None:
        raise Unproved(records.item().cause)
    emit_warnings(*messages)
    return array_type(records) if records.ndim else records.item()
