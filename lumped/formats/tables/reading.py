"""Read a user's file as rows with named columns.

An error in the file as a whole is raised at once. An error in a cell is raised when that cell is read.
"""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from lumped.formats.notices import noticing, notify
from lumped.formats.tables.decimals import UNAMBIGUOUS_NUMBER, decimal_mark
from lumped.formats.tables.headers import Column, Headers, unit_of, without_count_word
from lumped.formats.tables.sheet import MAX_ROWS, Sheet, read_sheet
from lumped.formats.tables.workbooks import FORMULA_ERROR
from lumped.formats.tables.writing import unguarded
from lumped.formats.units import DecimalMark, NoUnitError, parse_quantity
from lumped.model.measures import NUMBER, Unit
from lumped.model.messages import InputError, Notice

NOT_GIVEN = frozenset(["", "-", "–", "—", "n/a", "N/A", "NA"])
_TOTAL = re.compile(r"(?i)(?:grand |sub-? ?)?(?:totals?|sum|summe|gesamt|average)\b:?(.*)", re.DOTALL)


def tidy_text(text: str) -> str:
    """Remove the differences that cannot be seen: outer spaces, no-break spaces, and accents that are typed apart."""
    return text.strip() if text.isascii() else unicodedata.normalize("NFC", text).replace("\u00a0", " ").strip()


@dataclass
class _Placed:
    """A known column's position, header and unit in one file."""

    column: Column
    index: int
    header: str
    unit: Unit | None = None
    # The value and the warnings of each text that has been read so far. Lists repeat the same texts often.
    values: dict[str, tuple[float | None, list[Notice]]] = field(default_factory=dict)


@dataclass
class Table:
    """The rows of a file, with its known columns in `placed` by their keys.

    `notes` tell the user what was ignored or assumed. `mark` is the file's decimal mark.
    """

    name: str
    delimiter: str  # empty for a workbook
    rows: list["Row"] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    placed: dict[str, _Placed] = field(default_factory=dict)
    mark: DecimalMark = "unstated"
    unused: dict[int, str] = field(default_factory=dict)  # the headers that were ignored, by their index


@dataclass(slots=True)
class Row:
    """One row of a table. A column that the file lacks reads as empty.

    `number` is the row's number as a spreadsheet shows it. A `misaligned` row has more cells than there are headers.
    """

    table: Table = field(repr=False)
    number: int
    cells: list[Any]
    misaligned: bool = False

    def place(self, key: str = "") -> str:
        """Describe where the row or one of its cells is, for the `field` of an InputError."""
        header = self.table.placed[key].header if key in self.table.placed else key
        return f"{self.table.name}, row {self.number}" + (f', column "{header}"' if key else "")

    def _cell(self, key: str) -> Any:
        if self.misaligned:
            advice = "Put quotes round any cell that holds the separator, or give the column a header."
            raise InputError(self.place(), f"has more cells than there are headers. {advice}")
        placed = self.table.placed.get(key)
        cell = self.cells[placed.index] if placed and placed.index < len(self.cells) else ""
        if cell == FORMULA_ERROR:
            raise InputError(self.place(key), "holds a formula with no result. Fix it, or type the value.")
        return cell

    def text(self, key: str) -> str:
        """Return the text of the cell in the column with this key."""
        cell = self._cell(key)
        if not isinstance(cell, str):
            return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
        return tidy_text(unguarded(cell.strip()) if self.table.delimiter else cell)

    def value(self, key: str) -> float | None:
        """Return a cell's value in SI units or °C, or None if it is empty. Its own unit overrides the header's."""
        cell = self._cell(key)
        if cell == "":
            return None
        placed = self.table.placed[key]
        try:
            if not isinstance(cell, str):
                return _value(cell, placed, self.table.mark)
            if cell not in placed.values:
                with noticing() as notices:
                    placed.values[cell] = _value(cell.strip(), placed, self.table.mark), notices
        except InputError as error:
            raise InputError(self.place(key), error.problem) from None
        value, notices = placed.values[cell]
        for notice in notices:
            notify(notice)
        return value


def _value(cell: Any, placed: _Placed, mark: DecimalMark) -> float | None:
    """Convert a cell to SI units or °C. Return None for a cell that says that no value is given."""
    kind = placed.column.kind or NUMBER
    if cell in NOT_GIVEN:
        return None
    if not isinstance(cell, str) and type(cell) not in (int, float):
        raise InputError("", f"holds {cell}, which is not a number. Format the cell as a number and type it again.")
    if kind == NUMBER and isinstance(cell, str):
        cell = without_count_word(tidy_text(cell))
    unit = placed.unit or (NUMBER.si if kind == NUMBER else None)
    if unit and (not isinstance(cell, str) or UNAMBIGUOUS_NUMBER.fullmatch(cell)):  # most cells need no parsing
        value = unit.to_si(float(cell))
        if math.isfinite(value):
            return value
    try:
        return parse_quantity(str(cell).removeprefix("'"), kind, placed.column.key, unit, mark)
    except NoUnitError:
        ways = f'in the header, like "{placed.column.header}", or in the cell, like "{kind.example}"'
        shown = cell if isinstance(cell, str) else f"{cell:g}"
        raise InputError("", f"{shown} has no unit. Give it {ways}.") from None


def read_table(data: bytes, name: str, columns: Sequence[Column], max_rows: int = MAX_ROWS) -> Table:
    """Read CSV or a workbook, whichever the bytes are. The header is the first row that has every required column."""
    headers = Headers(columns)
    return table_of(read_sheet(data, name, headers, max_rows), headers)


def table_of(sheet: Sheet, headers: Headers) -> Table:
    """Match a sheet's headers to the known columns, and leave out its rows of units and totals."""
    table = Table(sheet.name, sheet.delimiter, notes=list(sheet.notes))
    _place_columns(table, Row(table, sheet.header_number, sheet.headers), headers)
    for number, cells in sheet.rows:
        if _is_total(cells):
            table.notes.append(f"Row {number} was taken for a total, and left out.")
        else:
            table.rows.append(Row(table, number, cells))
    _take_row_of_units(table)
    if not table.rows:
        raise InputError(sheet.name, "has a header but no rows under it.")
    _mark_misaligned(table, sheet.header)
    table.mark = decimal_mark(_numeric_texts(table), sheet.delimiter)
    return table


def _is_total(cells: list[Any]) -> bool:
    """Return whether a row is a total.

    Its first filled cell is a word such as "Total". With more words, as in "Total weight", the row must be mostly
    empty.
    """
    first = next((cell for cell in cells if cell != ""), "")
    total = _TOTAL.fullmatch(first.strip(" *")) if isinstance(first, str) else None
    return total is not None and (not total[1] or 2 * sum(cell != "" for cell in cells) <= len(cells))


def _place_columns(table: Table, row: Row, headers: Headers) -> None:
    """Record the position and the unit of each known column in the table, and note the other columns."""
    for index, header in sorted(enumerate(row.cells), key=lambda pair: headers.rank(pair[1])):
        match = headers.match(header)
        other = table.placed.get(match[0].key) if match else None
        if other and not other.column.first_of_several and headers.rank(header) == headers.rank(other.header):
            raise InputError(row.place(), f'the columns "{other.header}" and "{header}" mean the same. Remove one.')
        if match is None or other:
            if header:
                table.unused[index] = header
            continue
        column, unit = match
        table.placed[column.key] = _Placed(column, index, header)
        try:
            table.placed[column.key].unit = unit_of(unit, column.kind) if column.kind else None
        except InputError as error:
            raise InputError(row.place(column.key), error.problem) from None
    for header in table.unused.values():
        meant = headers.resembling(header)
        # To ignore a misspelt column would lose its values without the user seeing it.
        if meant and meant.key not in table.placed and not meant.first_of_several:
            raise InputError(row.place(header), f'is not a known column. Did you mean "{meant.header}"?')
        table.notes.append(f'The column "{header[:40]}" was not used.')


def _take_row_of_units(table: Table) -> None:
    """Give the first row's units to the columns and remove that row, if it holds units and no numbers."""
    try:
        units = [
            (placed, unit)
            for row in table.rows[:1]
            for key, placed in table.placed.items()
            if placed.column.kind and (unit := unit_of(row.text(key), placed.column.kind))
        ]
    except InputError:
        return
    for placed, unit in units:
        if placed.unit and not math.isclose(placed.unit.to_si(1), unit.to_si(1)):
            raise InputError(table.rows[0].place(placed.column.key), "gives another unit than its header. Remove one.")
        placed.unit = unit
    if units:
        del table.rows[0]


def _mark_misaligned(table: Table, header: list[Any]) -> None:
    """Mark the rows that have too many cells.

    An unquoted separator pushes the later cells to the right, where they would be read as other values.
    """
    width = max(index for index, cell in enumerate(header, start=1) if str(cell).strip())
    usual_width = max(len(header), min(len(row.cells) for row in table.rows))
    for row in table.rows:
        if len(row.cells) > width and table.delimiter:
            row.misaligned = len(row.cells) > usual_width or any(cell.strip() for cell in row.cells[width:])


def _numeric_texts(table: Table) -> set[str]:
    """Return the distinct texts in the columns that hold quantities."""
    indices = [placed.index for placed in table.placed.values() if placed.column.kind]
    cells = {row.cells[index] for index in indices for row in table.rows if index < len(row.cells)}
    return {cell for cell in cells if isinstance(cell, str)}
