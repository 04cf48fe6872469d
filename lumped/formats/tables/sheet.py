"""Read a user's file as cells under a header row, before any column is given a meaning."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any

from lumped.formats.files import decode_text, require_small
from lumped.formats.notices import noticing
from lumped.formats.tables.delimited import likely_delimiters, records
from lumped.formats.tables.headers import Column, Headers
from lumped.formats.tables.workbooks import is_workbook, sheets
from lumped.model.messages import InputError

MAX_ROWS = 100_000
_TITLE_ROWS = 50  # the header is looked for this far down
_RULE = re.compile(r"[\s:=_–—-]*")  # an empty cell, or a part of a line drawn under the header

# The ways to see a file as rows: by each sheet's title for a workbook, and by each delimiter for text.
Grids = dict[str, list[list[Any]]]


@dataclass(frozen=True)
class Sheet:
    """A header row and the filled rows under it. Rows are numbered from 1, as a spreadsheet shows them.

    Attributes:
        name: The file's name, for messages.
        delimiter: The character between the cells of a text file. It is empty for a workbook.
        header_number: The number of the header row.
        header: Its cells.
        rows: The number and the cells of each row under it.
        notes: The warnings that arose while the file's text was decoded.
    """

    name: str
    delimiter: str
    header_number: int
    header: list[Any]
    rows: list[tuple[int, list[Any]]]
    notes: list[str]

    @property
    def headers(self) -> list[str]:
        """The header's cells as text, with single spaces."""
        return [" ".join(str(cell).split()) for cell in self.header]


def read_sheet(data: bytes, name: str, headers: Headers, max_rows: int = MAX_ROWS) -> Sheet:
    """Read CSV or a workbook, whichever the bytes are."""
    require_small(len(data), name)
    notes = []
    if is_workbook(data):
        delimiter = ""
        grids = sheets(data, name)
        titles = _header_indices(grids, headers, name)
        if len(titles) > 1:
            first, second, *_ = titles
            raise InputError(name, f'the sheets "{first}" and "{second}" both hold such a table. Hide or delete one.')
        title, start = next(iter(titles.items()))
        rows: Iterable[list[Any]] = grids[title]
    else:
        with noticing() as notices:
            text = decode_text(data, name)
        if not text.strip():
            raise InputError(name, "is empty.")
        notes = [notice.message for notice in notices]
        heads = {delimiter: _head(records(text, delimiter, name)) for delimiter in likely_delimiters(text)}
        delimiter, start = next(iter(_header_indices(heads, headers, name).items()))
        rows = records(text, delimiter, name)
    numbered_rows = islice(enumerate(rows, start=1), start, None)
    (header_number, header), *body = _filled(numbered_rows, max_rows, name)
    body = [(number, cells) for number, cells in body if cells != header]  # a printout repeats it on each page
    return Sheet(name=name, delimiter=delimiter, header_number=header_number, header=header, rows=body, notes=notes)


def _head(rows: Iterator[list[str]]) -> list[list[str]]:
    """Return the first rows, among which the header is looked for."""
    head: list[list[str]] = []
    with suppress(InputError):  # quotes make no sense under the wrong delimiter
        head.extend(islice(rows, _TITLE_ROWS))
    return head


def _columns_named(cells: Sequence[Any], headers: Headers) -> set[Column]:
    """Return the known columns that these cells name."""
    return {match[0] for cell in set(cells) if isinstance(cell, str) and (match := headers.match(cell))}


def _header_indices(grids: Grids, headers: Headers, name: str) -> dict[str, int]:
    """Return the index of the header row in each grid that has one. It is the first with every required column."""
    if not headers.required:
        return _likeliest_header(grids, headers, name)
    starts = {}
    fewest_missing = headers.required
    for key, rows in grids.items():
        for index, cells in enumerate(rows[:_TITLE_ROWS]):
            present = _columns_named(cells, headers)
            missing = [column for column in headers.required if column not in present]
            if not missing:
                starts[key] = index
                break
            fewest_missing = min(fewest_missing, missing, key=len)
    if not starts:
        wanted = ", ".join(f'"{column.header}"' for column in fewest_missing)
        raise InputError(name, f"has no header row with {wanted}. Add the column, or check its spelling.")
    return starts


def _likeliest_header(grids: Grids, headers: Headers, name: str) -> dict[str, int]:
    """Return the index of the row that names the most columns, in each grid that has such a row.

    If no row names two, it is the first row with the most words, and the user can then match its headers.
    """
    scores = {}
    for key, rows in grids.items():
        for index, cells in enumerate(rows[:_TITLE_ROWS]):
            words = [cell for cell in cells if isinstance(cell, str) and re.match(r"[\s#(\[]*[^\W\d]", cell)]
            known = len(_columns_named(words, headers))
            if words and not (len(words) == 1 and words[0].lstrip().startswith("#")):
                # Tuples compare in order, so two known names outrank any number of unknown words.
                scores[key, index] = (known, 0) if known > 1 else (0, len(words))
    if not scores:
        raise InputError(name, "has no header row. Give each column a name, in a row above the values.")
    best = max(scores.values())
    starts: dict[str, int] = {}
    for (key, index), score in scores.items():
        if score == best:
            starts.setdefault(key, index)
    return starts


def _filled(rows: Iterable[tuple[int, list[Any]]], max_rows: int, name: str) -> Iterator[tuple[int, list[Any]]]:
    """Yield the rows that are not empty, a ruled line, or a comment (a lone first cell that starts with #)."""
    count = 0
    for number, cells in rows:
        first = str(cells[0]).strip() if cells else ""
        starts_blank_or_comment = first.startswith("#") or _RULE.fullmatch(first)
        if starts_blank_or_comment and all(_RULE.fullmatch(str(cell)) for cell in cells[1:]):
            continue
        if count > max_rows:
            raise InputError(name, f"is over the limit of {max_rows:,} rows. Split it.")
        count += 1
        yield number, cells
