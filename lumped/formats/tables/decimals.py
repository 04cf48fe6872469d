"""Decide whether a file writes 1.5 or 1,5. Most numbers show it, but `7,850` and `7.850` do not."""

import re
from collections.abc import Iterable

from lumped.formats.quantities.thousands import AMBIGUOUS_NUMBER
from lumped.formats.units import DecimalMark, split_quantity
from lumped.model.messages import AmbiguousNumberError

# A number that can be read in only one way, whatever the file's decimal mark.
UNAMBIGUOUS_NUMBER = re.compile(r"-?\d{1,15}(?:\.(?!\d{3}$)\d+)?", re.ASCII)
# The last mark of a number, unless it could be the grouping of 7,850 or 1,234,567.
_DECIMAL_MARK_PATTERN = r"(?m)^[-+−]?(?![1-9]\d{{0,2}}(?:{0}\d{{3}})+(?![\d.,]))[\d.,' \u00a0\u202f]*{0}\d+(?![\d.,])"
_SHOWS_POINT = re.compile(_DECIMAL_MARK_PATTERN.format(r"\."))
_SHOWS_COMMA = re.compile(_DECIMAL_MARK_PATTERN.format(","))


def decimal_mark(cells: Iterable[str], delimiter: str) -> DecimalMark:
    """Return the decimal mark that these cells show. Semicolons between cells only hint at decimal commas."""
    text = "\n".join(cell.strip()[:40] for cell in cells)
    point = "." in text and _SHOWS_POINT.search(text)
    comma = "," in text and _SHOWS_COMMA.search(text)
    if point and comma:
        return "unknown"
    if point or comma:
        return "." if point else ","
    return "unknown" if delimiter == ";" else "unstated"


def split_cell(cell: str, mark: DecimalMark) -> tuple[float, str]:
    """Return the number in an instrument's cell, and the unit after it. The kind of quantity need not be known."""
    if UNAMBIGUOUS_NUMBER.fullmatch(cell):
        return float(cell), ""
    if match := AMBIGUOUS_NUMBER.fullmatch(cell):
        head, separator, tail, rest = match.groups()
        if mark == separator or (mark, separator) == ("unstated", "."):
            cell = f"{head}.{tail}{rest}"
        elif mark in (".", ",") and not rest:  # a cell with its own unit was typed, maybe in another style
            cell = f"{head}{tail}{rest}"
        else:
            word = "comma" if separator == "," else "point"
            raise AmbiguousNumberError(
                "",
                f'"{cell[:40]}" is ambiguous: the {word} could mark thousands or decimals, and the other numbers do '
                f"not settle it. Write {head}{tail}, or {head}{separator}{tail}0 for the decimal.",
            )
    return split_quantity(cell)
