"""Find a table of numbers among the comments and header blocks that an instrument writes around it.

In this module, `head` is the first rows of the file, and a "value" is a number or a time stamp.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from lumped.formats.tables.cells import Holds, holds, text_of
from lumped.formats.tables.delimited import SPACES

HEAD_ROWS = 1000  # rows in which the table must begin
_MAX_HEADER_ROWS = 6  # rows over the numbers that may belong to the header
_STEADY_ROWS = 3  # rows in succession that must be like the table's, where it starts
_COMMENT = re.compile(r"\s*+(?!#N/A|#[A-Z/0]+[!?]$)(?:[#!%;]+|//)\s*")  # not a spreadsheet's #DIV/0!
_MAX_BLOCK_ROWS = 40  # rows over the numbers in which a row may say what it holds
_NAMES_LABEL = re.compile(r"(?i)(?:ch|chan|channel|tag|signal|label|name)s?[ ._]*(?:names?|no\.?|id|comment)?:?")
_UNITS_LABEL = re.compile(r"(?i)units?:?")
_VALUE_KINDS = (Holds.NUMBER, Holds.STAMP)


@dataclass(frozen=True)
class Vocabulary:
    """What the caller knows about headers, as two tests of a row's cells.

    Attributes:
        are_units: Whether the cells are a row of units.
        knows: Whether one of the cells is the name of a known column.
    """

    are_units: Callable[[Sequence[str]], bool]
    knows: Callable[[Sequence[str]], bool]


@dataclass(frozen=True)
class Layout:
    """The position and the form of a table of numbers.

    `start` is the index of its first row, and `kinds` says what each column holds. `purity` is the share of its filled
    cells that are values.
    """

    start: int
    width: int
    purity: float
    kinds: tuple[Holds, ...]


def is_comment(row: Sequence[Any]) -> bool:
    """Return whether a row starts with a comment sign, such as # or //."""
    return bool(row) and isinstance(row[0], str) and bool(_COMMENT.match(row[0]))


def filled_width(row: Sequence[Any]) -> int:
    """Return the number of cells up to the last one that is not empty."""
    return max((index for index, cell in enumerate(row, start=1) if text_of(cell)), default=0)


def _count_values(kinds: Iterable[Holds]) -> int:
    """Count the cells or columns that hold values."""
    return sum(kind in _VALUE_KINDS for kind in kinds)


def _column_kind(counts: Counter[Holds]) -> Holds:
    """Return what a column holds, from the counts of its cells' kinds. Any value outweighs words and empty cells."""
    if any(counts[kind] for kind in _VALUE_KINDS):
        return max(_VALUE_KINDS, key=lambda kind: counts[kind])
    return counts.most_common(1)[0][0]


def _is_table_row(kinds: list[Holds], value_columns: list[int]) -> bool:
    """Return whether a row has a value in at least half of the columns of values, and words in none of them."""
    present = [kinds[index] for index in value_columns if index < len(kinds)]
    return Holds.WORDS not in present and 2 * _count_values(present) >= max(len(value_columns), 1)


def _first_table_row(rows: dict[int, list[Holds]], value_columns: list[int]) -> int | None:
    """Return the index in the file of the first row from which several in succession are rows of the table."""
    fits = [_is_table_row(kinds, value_columns) for kinds in rows.values()]
    for position, index in enumerate(rows):
        if all(fits[position : position + _STEADY_ROWS]):
            return index
    return None


def layout_of(head: Sequence[Sequence[Any]], min_values: int = 2) -> Layout | None:
    """Return the layout of the table whose rows have at least `min_values` values, or None if there is none.

    The lower half of those rows lies safely below any header block, so it shows which columns hold values. The table
    starts where the rows begin to be like them.
    """
    rows = {  # what each cell holds, by the row's index in the file
        index: [holds(cell) for cell in row]
        for index, row in enumerate(head)
        if filled_width(row) and not is_comment(row)
    }
    numeric_rows = [kinds for kinds in rows.values() if _count_values(kinds) >= min_values]
    if not numeric_rows:
        return None
    lower_rows = numeric_rows[len(numeric_rows) // 2 :]
    width = Counter(map(len, lower_rows)).most_common(1)[0][0]
    columns = [[kinds[index] for kinds in lower_rows if index < len(kinds)] for index in range(width)]
    column_kinds = tuple(_column_kind(Counter(column)) for column in columns)
    value_columns = [index for index, column in enumerate(columns) if 2 * _count_values(column) > len(lower_rows)]
    start = _first_table_row(rows, value_columns)
    if start is None:
        return None

    # A clock counts from its first row, even if that reading failed.
    clocks = [index for index in value_columns if column_kinds[index] == Holds.STAMP]
    while clocks:
        above = rows.get(start - 1, [])
        if len(above) != width or any(above[index] != Holds.STAMP for index in clocks):
            break
        start -= 1

    cells = [kind for kinds in lower_rows for kind in kinds]
    value_count = _count_values(cells)
    purity = value_count / (value_count + cells.count(Holds.WORDS))
    return Layout(start=start, width=width, purity=purity, kinds=column_kinds)


def _header_cells(row: Sequence[Any], delimiter: str) -> list[str]:
    """Return a row's cells as tidy text, without any comment sign."""
    cells = [" ".join(unicodedata.normalize("NFKC", text_of(cell).replace("º", "°")).split()) for cell in row]
    if is_comment(row):
        cells[0] = _COMMENT.sub("", cells[0], count=1)
    if delimiter != SPACES:
        return cells
    joined: list[str] = []
    for cell in filter(None, cells):  # "Time (s)" is one header
        if joined and cell[0] in "([" and joined[-1][0] not in "([":
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def _are_distinct(cells: list[str]) -> bool:
    """Return whether some cells are filled, and no two of those are the same."""
    filled = [cell for cell in cells if cell]
    return 0 < len(set(filled)) == len(filled)


def _labelled_rows(
    head: Sequence[Sequence[Any]], layout: Layout, delimiter: str, label: re.Pattern[str]
) -> list[list[str]]:
    """Return the rows of a header block whose first cell says what the others are, as in "Tag, Core, Bath"."""
    rows = (_header_cells(row, delimiter) for row in head[max(layout.start - _MAX_BLOCK_ROWS, 0) : layout.start])
    last = max((index for index, kind in enumerate(layout.kinds) if kind in _VALUE_KINDS), default=0)
    return [["", *cells[1:]] for cells in rows if len(cells) > max(last, 1) and label.fullmatch(cells[0])]


def other_names(head: Sequence[Sequence[Any]], layout: Layout, delimiter: str, names: list[str]) -> list[list[str]]:
    """Return each column's other names, from a labelled row or a list of channels in the header block."""
    rows = _labelled_rows(head, layout, delimiter, _NAMES_LABEL)
    listed = {text_of(row[0]): text_of(row[1]) for row in head[: layout.start] if len(row) > 1 and row[1] not in names}
    names_by_column = [
        [*(row[index] for row in rows if index < len(row)), listed.get(name, "")] for index, name in enumerate(names)
    ]
    return [[other for other in others if other] for others in names_by_column]


def count_unreadable_rows(head: Sequence[Sequence[Any]], layout: Layout, names: list[str]) -> int:
    """Count the rows between the header and the first valid row that hold readings but could not be read."""
    value_count = _count_values(layout.kinds)
    count = 0
    for row in reversed(head[: layout.start]):
        numbers = _count_values(map(holds, row))
        is_header = bool(row) and text_of(row[-1]) in names and text_of(row[0]) in names
        if is_header or is_comment(row) or len(row) < layout.width or 2 * numbers < value_count:
            break
        count += 1
    return count


class _Candidate(NamedTuple):
    """A row that could be the row of names."""

    cells: list[str]
    is_comment: bool


def _scan_header(
    head: Sequence[Sequence[Any]], layout: Layout, delimiter: str, vocabulary: Vocabulary
) -> tuple[list[_Candidate], list[str]]:
    """Read upwards from the table. Return the rows that could be the names, nearest first, and the row of units.

    The names lie above the units. So the rows below a row of units are dropped, and a row above a known name is never
    taken for the units.
    """
    above = [row for row in head[: layout.start] if filled_width(row)][-_MAX_HEADER_ROWS:]
    value_count = _count_values(layout.kinds)
    units: list[str] = []
    candidates: list[_Candidate] = []
    for row in reversed(above):
        cells = _header_cells(row, delimiter)
        filled = [cell for cell in cells if holds(cell) != Holds.NOTHING]
        min_filled = 2 if value_count >= 2 and cells and cells[0] else 1  # the first column may have no name
        may_be_units = not units and not any(vocabulary.knows(candidate.cells) for candidate in candidates)
        if may_be_units and vocabulary.are_units(filled):
            units = cells
            candidates = []
        elif len(filled) >= min_filled and len(cells) >= value_count / 2 and Holds.STAMP not in map(holds, filled):
            candidates.append(_Candidate(cells, is_comment(row)))
    wide_enough = [candidate for candidate in candidates if len(candidate.cells) >= value_count]
    return wide_enough or candidates, units


def header_rows(
    head: Sequence[Sequence[Any]], layout: Layout, delimiter: str, vocabulary: Vocabulary
) -> tuple[list[str], list[str]]:
    """Return the row of names and the row of units. Either may be empty.

    The names are the nearest row above the numbers that has a known name. If none has, they are a row that is labelled
    as names, or else the nearest full row.
    """
    candidates, units = _scan_header(head, layout, delimiter, vocabulary)
    with_known_name = [candidate.cells for candidate in candidates if vocabulary.knows(candidate.cells)]
    if with_known_name:
        names = with_known_name[0]
    elif vocabulary.knows(units):
        names = units
    else:
        # A row that says what it holds is more reliable than one that is only near. Among the near ones, a comment
        # and a row with repeated cells are the least likely.
        labelled = [cells for cells in _labelled_rows(head, layout, delimiter, _NAMES_LABEL) if _are_distinct(cells)]
        candidates.sort(key=lambda candidate: (candidate.is_comment, not _are_distinct(candidate.cells)))
        likeliest_first = [*labelled, *(candidate.cells for candidate in candidates), units]
        names = likeliest_first[0]
    units = units or next(iter(_labelled_rows(head, layout, delimiter, _UNITS_LABEL)), [])
    if delimiter == SPACES:  # a name of two words would shift the later names to the wrong columns
        width = len(layout.kinds) - (layout.kinds[-1] == Holds.NOTHING)
        names = names if len(names) == width else []
        units = units if len(units) == width else []
    return names, units
