"""Find a table of numbers among the comments and header blocks that an instrument writes around it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from lumped.formats.tables.cells import Holds, holds, text_of
from lumped.formats.tables.delimited import SPACES

HEAD = 1000  # rows in which the table must begin
_ABOVE = 6  # rows over the numbers that may belong to the header
_COMMENT = re.compile(r"\s*(?!#N/A)(?:[#!%;]+|//)\s*")
_VALUES = (Holds.NUMBER, Holds.STAMP)


@dataclass(frozen=True)
class Vocabulary:
    """Tests of a row's cells: whether they are a row of units, and whether one is a name that a header would hold."""

    are_units: Callable[[Sequence[str]], bool]
    knows: Callable[[Sequence[str]], bool]


@dataclass(frozen=True)
class Layout:
    """`start` is the index of the first row of numbers. `purity` is the share of the cells below it that are values."""

    start: int
    width: int
    purity: float
    kinds: tuple[Holds, ...]


def is_comment(row: Sequence[Any]) -> bool:
    return bool(row) and isinstance(row[0], str) and bool(_COMMENT.match(row[0]))


def filled_width(row: Sequence[Any]) -> int:
    return max((index for index, cell in enumerate(row, start=1) if text_of(cell)), default=0)


def layout_of(head: Sequence[Sequence[Any]], fewest: int = 2) -> Layout | None:
    """Of rows with at least `fewest` values. The lower rows show which columns hold values, and the table starts at
    the first run of rows like them."""
    rows = {n: [holds(cell) for cell in row] for n, row in enumerate(head) if filled_width(row) and not is_comment(row)}
    numeric = [n for n, kinds in rows.items() if sum(kind in _VALUES for kind in kinds) >= fewest]
    if not numeric:
        return None
    lower = [rows[n] for n in numeric[len(numeric) // 2 :]]
    width = Counter(map(len, lower)).most_common(1)[0][0]
    usual = [Counter(kinds[index] for kinds in lower if index < len(kinds)) for index in range(width)]
    column_kinds = tuple(
        max(_VALUES, key=seen.__getitem__) if any(map(seen.get, _VALUES)) else seen.most_common(1)[0][0]
        for seen in usual
    )
    valued = [index for index, seen in enumerate(usual) if 2 * sum(seen[kind] for kind in _VALUES) > len(lower)]

    def fits(kinds: list[Holds]) -> bool:
        present = [kinds[index] for index in valued if index < len(kinds)]
        return Holds.WORDS not in present and 2 * sum(kind in _VALUES for kind in present) >= max(len(valued), 1)

    order, good = list(rows), [fits(kinds) for kinds in rows.values()]
    start = next((order[n] for n in range(len(good)) if all(good[n : n + 3])), None)
    if start is None:
        return None
    stamps = [index for index in valued if column_kinds[index] == Holds.STAMP]
    while stamps and len(rows.get(start - 1, ())) == width and all(rows[start - 1][n] == Holds.STAMP for n in stamps):
        start -= 1  # a clock counts from its first row, even if that reading failed
    cells = Counter(kind for kinds in lower for kind in kinds)
    values = sum(cells[kind] for kind in _VALUES)
    return Layout(start, width, values / (values + cells[Holds.WORDS]), column_kinds)


def _header_cells(row: Sequence[Any], delimiter: str) -> list[str]:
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


def header_rows(
    head: Sequence[Sequence[Any]], layout: Layout, delimiter: str, words: Vocabulary
) -> tuple[list[str], list[str]]:
    """The row of names and the row of units, either of which may be empty.

    The names are the nearest row above the numbers that has a known name, or failing that the nearest that is full.
    """
    above = [row for row in head[: layout.start] if filled_width(row)][-_ABOVE:]
    valued = sum(kind in _VALUES for kind in layout.kinds)
    units: list[str] = []
    candidates: list[tuple[list[str], bool]] = []
    for row in reversed(above):
        cells = _header_cells(row, delimiter)
        filled = [cell for cell in cells if holds(cell) != Holds.NOTHING]
        full = len(filled) >= max(min(valued, 2) - (not cells[0]), 1) if cells else False
        if not units and not any(words.knows(one) for one, _ in candidates) and words.are_units(filled):
            units, candidates = cells, []
        elif full and len(cells) >= valued / 2 and Holds.STAMP not in map(holds, filled):
            candidates.append((cells, is_comment(row)))
    candidates = [(cells, comment) for cells, comment in candidates if len(cells) >= valued] or candidates
    named = [cells for cells, _ in candidates if words.knows(cells)] or ([units] if words.knows(units) else [])
    names = (named or [cells for cells, _ in sorted(candidates, key=lambda pair: pair[1])] or [units])[0]
    if delimiter == SPACES:  # with words astray, a name could land on the wrong column
        names, units = (
            cells if len(cells) == len(layout.kinds) - (layout.kinds[-1] == Holds.NOTHING) else []
            for cells in (names, units)
        )
    return names, units
