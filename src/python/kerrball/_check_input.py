"""Conversion of tables in memory to the CSV text that `check` reads."""

import csv
import io
import math
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._balls import Ball, RealBall
from ._core import BadInput
from ._input import format_value, is_array, to_array
from ._modes import Row
from ._tables import Columns, Records


def _format_mpmath(value: Any) -> str:
    """Format all digits of the number, independently of mpmath's current precision."""
    import mpmath

    bits = value._mpf_[3]
    return str(float(value) if bits <= 53 else mpmath.nstr(value, int(bits * math.log10(2))))


def _format_cell(value: object) -> str:
    if value is None or type(value).__name__ == "NAType":
        return ""
    if hasattr(value, "_mpf_"):
        return _format_mpmath(value)
    return str(value.value) if isinstance(value, RealBall) else format_value("a cell", value)


def _is_complex(value: object) -> bool:
    return isinstance(value, complex | np.complexfloating | Ball) or hasattr(value, "_mpc_")


def _format_parts(value: Any) -> tuple[str, str]:
    if _is_complex(value):
        return _format_cell(value.real), _format_cell(value.imag)
    return _format_cell(value), "0" if _format_cell(value) else ""


def _broadcast_columns(columns: Mapping[Any, Any]) -> dict[str, list[Any]]:
    arrays = {}
    for name, column in columns.items():
        # Objects keep every digit of a string, a Decimal or an mpmath number.
        keeps_type = isinstance(getattr(column, "dtype", None), np.dtype)
        if is_array(column) and not keeps_type:
            items = list(column)
            array = (
                to_array(name, items, np.inf)
                if any(map(is_array, items))
                else _to_object_array(items)
            )
        else:
            array = np.asarray(column) if keeps_type else _to_object_array([column]).reshape(())
        arrays[str(name)] = array
    try:
        flat = [list(array.flat) for array in np.broadcast_arrays(*arrays.values())]
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise BadInput(f"the columns do not broadcast together: {shapes}") from None
    return dict(zip(arrays, flat, strict=True))


def _to_object_array(items: list[Any]) -> Any:
    cells = (item.omega if isinstance(item, Row) else item for item in items)
    return np.fromiter(cells, dtype=object, count=len(items))


def _encode_csv(rows: Iterable[Iterable[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode(errors="replace")


def format_columns(columns: Mapping[Any, Any], has_header: bool = True) -> bytes:
    """Broadcast the columns together. A complex one becomes re_NAME and im_NAME."""
    texts: list[list[str]] = []
    for name, column in _broadcast_columns(columns).items():
        if any(map(_is_complex, column)):
            re, im = zip(*map(_format_parts, column), strict=True)
            texts += [[f"re_{name}", *re], [f"im_{name}", *im]]
        else:
            texts.append([name, *map(_format_cell, column)])
    return _encode_csv(list(zip(*texts, strict=True))[0 if has_header else 1 :])


def _get_frame_columns(frame: Any) -> dict[Any, Any]:
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index()
    if not frame.columns.is_unique:
        raise BadInput(
            "the DataFrame has duplicate column names; expected unique names, "
            f"but these repeat: {list(frame.columns[frame.columns.duplicated()])}"
        )
    return dict(frame.items())


def format_table(source: Any) -> bytes | None:
    """Format a DataFrame, a dict of arrays, an array or a list of rows. Return None for paths."""
    if isinstance(source, str | bytes | os.PathLike):
        return None
    if isinstance(source, Row):
        source = Records([source])
    if isinstance(source, Columns):
        return format_columns(source._get_columns())
    if hasattr(source, "reset_index") and hasattr(source, "columns"):
        columns = _get_frame_columns(source)
        return format_columns(
            columns, has_header=not all(isinstance(name, int) for name in columns)
        )
    if isinstance(source, Mapping):
        return format_columns(source)
    if names := getattr(getattr(source, "dtype", None), "names", None):
        return format_columns({name: source[name] for name in names})
    if not is_array(source):
        raise BadInput(f"files is a {type(source).__name__}; expected paths, a table or a function")
    if all(isinstance(item, str | bytes | os.PathLike) for item in source):
        return None
    if all(isinstance(row, Row) for row in source):
        return format_table(Records(source))
    if all(isinstance(row, Mapping) for row in source):
        keys = dict.fromkeys(key for row in source for key in row)
        return format_columns({key: [row.get(key) for row in source] for key in keys})
    if not all(map(is_array, source)) or len(set(map(len, source))) != 1:
        raise BadInput("files is not a table; expected rows of equal length, or the keyword omega")
    return format_columns(dict(enumerate(zip(*source, strict=True))), has_header=False)
