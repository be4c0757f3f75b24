"""Lists and arrays of results, which convert to numpy, pandas and HTML tables."""

import html
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import field, fields, is_dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._balls import Ball, RealBall

Record = TypeVar("Record")

_MAX_DISPLAY_ROWS = 30
_MAX_DISPLAY_DIGITS = 12


def make_hidden_field() -> Any:
    """Declare a dataclass field that appears neither in `repr` nor as a column."""
    return field(repr=False, metadata={"column": False})


def round_centres(balls: Iterable[Ball | None]) -> NDArray[np.complex128]:
    """Round the centres to doubles, with NaN for None."""
    absent = complex(np.nan, np.nan)
    return np.array([absent if ball is None else complex(ball) for ball in balls], dtype=complex)


def _get_cells(record: Any) -> dict[str, Any]:
    """Each mixing coefficient and shift gets a column. An optional field gets one if it is set."""
    cells = {}
    for column in fields(record):
        value = getattr(record, column.name)
        if column.name == "mixing":
            cells.update({f"mixing_{l}": ball for l, ball in (value or {}).items()})
        elif column.name == "shifts":
            cells.update({f"shift_{k}": entry.shift for k, entry in enumerate(value or [], 1)})
        elif column.metadata.get("column", True) and (column.repr or value is not None):
            cells[column.name] = value
    return cells


def _to_columns(records: Sequence[Any]) -> dict[str, list[Any]]:
    rows = [_get_cells(record) for record in records]
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name) for row in rows] for name in names}


def _round_column(column: list[Any]) -> Any:
    types = tuple({type(cell) for cell in column if cell is not None})
    if any(issubclass(cell_type, Ball) for cell_type in types):
        return round_centres(column)
    if any(issubclass(cell_type, RealBall | Fraction | Decimal) for cell_type in types):
        return np.array([np.nan if cell is None else float(cell) for cell in column])
    return column


def _format_cell(cell: object) -> str:
    if isinstance(cell, Ball | RealBall):
        size = max(cell.re.copy_abs(), cell.im.copy_abs()) if isinstance(cell, Ball) else cell.value
        exponent = size.adjusted()
        is_fixed = -4 <= exponent < _MAX_DISPLAY_DIGITS
        precision = _MAX_DISPLAY_DIGITS - 1
        text = format(cell, f".{precision - exponent}f" if is_fixed else f".{precision}e")
        return str(cell) if "?" in text else text
    if isinstance(cell, Fraction):
        return repr(float(cell)) if Fraction(repr(float(cell))) == cell else str(cell)
    if is_dataclass(cell):
        return ", ".join(f"{name} {_format_cell(part)}" for name, part in _get_cells(cell).items())
    return "" if cell is None else str(cell)


class Columns(Generic[Record]):
    """The conversions that lists and arrays of records share."""

    def _get_records(self) -> Sequence[Record]:
        raise NotImplementedError

    def _get_shape(self) -> tuple[int, ...]:
        return (len(self._get_records()),)

    def _get_columns(self) -> dict[str, list[Any]]:
        return _to_columns(self._get_records())

    def _get_notes(self) -> list[str]:
        """Return the caveats that are displayed below the table."""
        return []

    def _get_complex_column(self, name: str) -> NDArray[np.complex128]:
        return round_centres(getattr(row, name) for row in self._get_records()).reshape(
            self._get_shape()
        )

    def _get_real_column(self, name: str) -> NDArray[np.float64]:
        cells = (getattr(row, name) for row in self._get_records())
        return np.array([np.nan if x is None else float(x) for x in cells]).reshape(
            self._get_shape()
        )

    def _get_mixing_column(self) -> dict[int, NDArray[np.complex128]]:
        rows = [getattr(row, "mixing", None) or {} for row in self._get_records()]
        return {
            l: round_centres(row.get(l) for row in rows).reshape(self._get_shape())
            for l in sorted({l for row in rows for l in row})
        }

    def to_pandas(self, balls: bool = False) -> Any:
        """Convert to a pandas DataFrame with one row for each result.

        Parameters
        ----------
        balls : bool
            Whether to keep balls and fractions. By default they are rounded to doubles.

        Returns
        -------
        pandas.DataFrame

        Raises
        ------
        ImportError
            If pandas is not installed.

        Examples
        --------
        >>> kerrball.table(l=2, m=2, a=[0.5, 0.7]).to_pandas()["omega"].dtype
        dtype('complex128')
        """
        import pandas

        columns = self._get_columns()
        for name, column in columns.items():
            if {type(cell) for cell in column} == {int, type(None)}:
                columns[name] = pandas.array(column, dtype="Int64")
            elif balls:
                columns[name] = pandas.Series(column, dtype=object).infer_objects()
            else:
                columns[name] = _round_column(column)
        return pandas.DataFrame(columns)

    def _repr_html_(self) -> str:
        records = self._get_records()
        displayed = records[:_MAX_DISPLAY_ROWS]
        columns = {
            name: [_format_cell(cell) for cell in column]
            for name, column in _to_columns(displayed).items()
            if any(cell is not None for cell in column)
        }

        def format_row(tag: str, cells: Sequence[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(x)}</{tag}>" for x in cells) + "</tr>"

        header = format_row("th", list(columns))
        body = "\n".join(format_row("td", cells) for cells in zip(*columns.values(), strict=True))
        count = f"{len(displayed)} of " * (len(displayed) < len(records)) + f"{len(records)} rows."
        note = " ".join([count, "Only the proved digits of balls are shown.", *self._get_notes()])
        return (
            f"<table><thead>{header}</thead>\n<tbody>{body}</tbody></table>\n"
            f"<p>{html.escape(note)}</p>"
        )


class Records(list[Record], Columns[Record]):
    """A list of results that converts to pandas, and displays as a table in a notebook.

    Examples
    --------
    >>> list(kerrball.slices(a=0.7).to_pandas().columns)
    ['gauge', 'tau', 'sigma', 'r', 't', 'X', 'T']
    """

    def _get_records(self) -> Sequence[Record]:
        return self


class RecordArray(Columns[Record]):
    """Results in the broadcast shape of the arguments. It is indexed as a numpy array is."""

    def __init__(self, records: NDArray[np.object_]) -> None:
        self._array = records

    @property
    def shape(self) -> tuple[int, ...]:
        """The broadcast shape of the arguments."""
        return self._array.shape

    @property
    def flat(self) -> list[Record]:
        """The records in C order."""
        records: list[Record] = self._array.ravel().tolist()
        return records

    def __len__(self) -> int:
        return len(self._array)

    def __getitem__(self, index: Any) -> Any:
        part = self._array[index]
        return type(self)(part) if isinstance(part, np.ndarray) else part

    def __iter__(self) -> Iterator[Any]:
        return (self[index] for index in range(len(self)))

    def __eq__(self, other: object) -> bool:
        is_comparable = isinstance(other, type(self)) and self.shape == other.shape
        return is_comparable and self.flat == other.flat  # type: ignore[attr-defined]

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of shape {self.shape}>"

    def _get_records(self) -> Sequence[Record]:
        return self.flat

    def _get_shape(self) -> tuple[int, ...]:
        return self.shape
