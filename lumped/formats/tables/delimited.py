"""Text whose cells are separated by tabs, semicolons or commas."""

import csv
import io
import re
from collections.abc import Iterator

from lumped.model.messages import InputError

_DELIMITERS = "\t;,|"  # a tie goes to the earlier, since a comma may only be a decimal mark
SPACES = " "  # any run of them; only a table of numbers can be told to be set out so
_SAMPLE = 100_000  # characters


def likely_delimiters(text: str) -> list[str]:
    """Every delimiter, the one found on the most lines first."""
    lines = re.sub(r'"[^"\n]*"', "", text[:_SAMPLE]).split("\n")
    return sorted(_DELIMITERS, key=lambda delimiter: -sum(delimiter in line for line in lines))


def records(text: str, delimiter: str, name: str) -> Iterator[list[str]]:
    """The cells of each row, empty rows included. Quotes are strict: one left open would swallow the rows below."""
    if delimiter == SPACES:
        text = text.replace("\t", SPACES)
    separator = re.escape(delimiter)
    if '" ' in text:  # columns padded to line up
        text = re.sub(rf'((?:^|{separator}) *"(?:[^"]|"")*+") +(?={separator}|$)', r"\1", text, flags=re.MULTILINE)
    rows_read = 0
    try:
        for cells in csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True):
            rows_read += 1
            yield cells
    except csv.Error:
        problem = 'a cell starts with a quotation mark (") but does not end with one, or is far too long. Mend it.'
        raise InputError(f"{name}, row {rows_read + 1}", problem) from None
