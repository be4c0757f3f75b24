"""Result classes from a command's document, by the annotations of their fields."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields, is_dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np

from ._balls import BallBase
from ._call import Document
from ._input import to_exact, to_fraction
from ._tables import Records

Record = TypeVar("Record")
Converter = Callable[[Any], Any]


def _to_float(x: Any) -> float:
    return float(to_fraction("value", x) if isinstance(x, str) and "/" in x else x)


def _to_complex(x: Any) -> complex:
    exact = to_exact("value", x) if isinstance(x, str) else x
    return complex(*exact) if isinstance(exact, tuple) else complex(exact)


_SCALAR_CONVERTERS: dict[object, Converter] = {
    Fraction: partial(to_fraction, "value"),
    Decimal: Decimal,
    float: _to_float,
    complex: _to_complex,
}


@cache
def get_converter(annotation: Any) -> Converter:
    """Return the function that converts a value of a document to the annotated type.

    None becomes an empty container, unless the annotation admits None.
    """
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (Union, UnionType):
        convert = get_converter(next(kind for kind in arguments if kind is not NoneType))
        return lambda x: None if x is None else convert(x)
    if origin is np.ndarray or "NDArray" in str(origin):
        return lambda items: np.array([_to_float(x) for x in items or []])
    if origin is dict and arguments[0] is int:
        convert = get_converter(arguments[1])
        return lambda terms: {term["l"]: convert(term["coefficient"]) for term in terms or []}
    if origin is tuple:
        return lambda record: tuple(map(get_converter(arguments[0]), record.values()))
    if isinstance(origin, type) and issubclass(origin, Sequence):
        container = list if origin is Sequence else origin
        return lambda items: container(map(get_converter(arguments[0]), items or []))  # type: ignore[call-arg]
    if is_dataclass(annotation):
        return partial(read_record, annotation)  # type: ignore[arg-type]
    if origin is None and isinstance(annotation, type) and issubclass(annotation, BallBase):
        return annotation._from_value
    return _SCALAR_CONVERTERS.get(annotation, lambda x: x)


@cache
def _get_field_converters(record_type: Any) -> list[tuple[str, Converter]]:
    annotations = get_type_hints(record_type)
    return [(field.name, get_converter(annotations[field.name])) for field in fields(record_type)]


def read_record(record_type: type[Record], row: Document, /, **overrides: object) -> Record:
    """Build a dataclass from the keys that have its fields' names, and from `overrides`."""
    values = {
        name: convert(row.get(name))
        for name, convert in _get_field_converters(record_type)  # type: ignore[arg-type]
        if name not in overrides
    }
    return record_type(**values, **overrides)


def read_records(record_type: type[Record], rows: Iterable[Document] | None) -> Records[Record]:
    return Records(read_record(record_type, row) for row in rows or [])
