"""Formatting that prints only proved digits."""

import re
from decimal import Decimal, localcontext

from ._rectangles import EXACT, Interval

# A format specification with a precision: the text before it, the precision and the type.
PRECISION_SPEC = re.compile(r"(?s)(.*)\.(\d+)([eEfFgGn%]?)")


def format_interval(interval: Interval, prefix: str, precision: int, code: str) -> str:
    """Format to the highest precision, up to `precision`, at which all points round alike.

    Return "?" if there is none, as the program's table format does.
    """
    centre, radius = interval
    low, high = interval.get_endpoints()
    is_fixed = code in ("f", "F", "%")
    if radius:
        leading_exponent = 0 if is_fixed else centre.adjusted()
        precision = min(precision, leading_exponent - radius.adjusted() + 1)
    # Rounding is monotonic, so the two endpoints decide for the whole interval.
    with localcontext(EXACT):
        for digits in range(precision, -1 if is_fixed or code in ("e", "E") else 0, -1):
            spec = f".{digits}{code.replace('n', 'g')}"
            if len({Decimal(format(x, spec).rstrip("%")) for x in (low, high)}) == 1:
                return format(high, f"{prefix}.{digits}{code}")
    return "?"
