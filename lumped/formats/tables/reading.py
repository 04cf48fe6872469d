"""A user's file as rows with named columns. A file's fault is raised at once, and a cell's when it is read."""

import math
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from lumped.formats.files import WINDOWS_CODE_PAGE, decode_text, encoding_of, require_small
from lumped.formats.tables.decimals import DecimalMark, decimal_mark, split_cell
from lumped.formats.tables.delimited import likely_delimiters, records
from lumped.formats.tables.headers import Column, Headers, unit_of
from lumped.formats.tables.workbooks import FORMULA_ERROR, is_workbook, sheets
from lumped.formats.tables.writing import unguarded
from lumped.model.measures import NUMBER, Unit
from lumped.model.messages import InputError

MOST_ROWS = 100_000
_TITLE_ROWS = 50  # the header is looked for this far down
_NOT_GIVEN = frozenset(["", "-", "–", "—", "n/a", "N/A", "NA"])


def tidy_text(text: str) -> str:
    """Text without the differences that cannot be seen: outer and no-break spaces, and accents typed apart."""
    return text.strip() if text.isascii() else unicodedata.normalize("NFC", text).replace("\u00a0", " ").strip()


@dataclass
class _Placed:
    """A column as this file has it."""

    column: Column
    index: int
    header: str
    unit: Unit | None = None
    values: dict[str, float | None] = field(default_factory=dict)  # of the texts read so far: lists repeat a lot


@dataclass
class Table:
    """`notes` say what was passed over or assumed, for the user to see."""

    name: str
    delimiter: str  # empty for a workbook
    rows: list["Row"] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    placed: dict[str, _Placed] = field(default_factory=dict)
    mark: DecimalMark = "unstated"


@dataclass(slots=True)
class Row:
    """`number` is the row's in the file, as a spreadsheet shows it. A column that the file lacks reads as empty."""

    table: Table = field(repr=False)
    number: int
    cells: list[Any]
    misaligned: bool = False

    def place(self, key: str = "") -> str:
        """Where the row or one of its cells is, for the `field` of an InputError."""
        header = self.table.placed[key].header if key in self.table.placed else key
        return f"{self.table.name}, row {self.number}" + (f', column "{header}"' if key else "")

    def _cell(self, key: str) -> Any:
        if self.misaligned:
            advice = "Put quotes round any cell that holds the separator, or give the column a header."
            raise InputError(self.place(), f"has more cells than there are headers. {advice}")
        placed = self.table.placed.get(key)
        cell = self.cells[placed.index] if placed and placed.index < len(self.cells) else ""
        if cell == FORMULA_ERROR:
            raise InputError(self.place(key), "holds a formula with no result. Mend it, or type the value.")
        return cell

    def text(self, key: str) -> str:
        cell = self._cell(key)
        if not isinstance(cell, str):
            return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
        return tidy_text(unguarded(cell.strip()) if self.table.delimiter else cell)

    def value(self, key: str) -> float | None:
        """The stored (SI, °C) value, or None for an empty cell. A unit in the cell comes before the header's."""
        cell = self._cell(key)
        if cell == "":
            return None
        placed = self.table.placed[key]
        try:
            if not isinstance(cell, str):
                return _value(cell, placed, self.table.mark)
            if cell not in placed.values:
                placed.values[cell] = _value(cell.strip(), placed, self.table.mark)
            return placed.values[cell]
        except InputError as error:
            raise InputError(self.place(key), error.problem) from None


def _value(cell: Any, placed: _Placed, mark: DecimalMark) -> float | None:
    kind = placed.column.kind or NUMBER
    if cell in _NOT_GIVEN:
        return None
    if isinstance(cell, str):
        number, written = split_cell(cell.removeprefix("'"), mark)
    elif type(cell) in (int, float):
        number, written = cell, ""
    else:
        raise InputError("", f"holds {cell}, which is not a number. Format the cell as a number and type it again.")
    unit = (written and unit_of(written, kind)) or placed.unit or (NUMBER.si if kind == NUMBER else None)
    if unit is None:
        ways = f'in the header, like "{placed.column.header}", or in the cell, like "{kind.example}"'
        raise InputError("", f"{number:g} has no unit. Give it {ways}.")
    value = unit.to_si(number)
    if not math.isfinite(value):
        raise InputError("", f'"{cell}" is too large.')
    return value


def read_table(data: bytes, name: str, columns: Sequence[Column], most_rows: int = MOST_ROWS) -> Table:
    """Read CSV or a workbook, whichever the bytes are. The header is the first row that has every required column."""
    require_small(len(data), name)
    headers = Headers(columns)
    required = [column for column in columns if column.required]
    notes = []
    if is_workbook(data):
        delimiter, grids = "", sheets(data, name)
        titles = _with_header(grids, headers, required, name)
        if len(titles) > 1:
            first, second, *_ = titles
            raise InputError(name, f'the sheets "{first}" and "{second}" both hold such a table. Hide or delete one.')
        ((title, start),) = titles.items()
        rows: Iterable[list[Any]] = grids[title]
    else:
        text = decode_text(data, name)
        heads = {delimiter: _head(records(text, delimiter, name)) for delimiter in likely_delimiters(text)}
        delimiter, start = next(iter(_with_header(heads, headers, required, name).items()))
        rows = records(text, delimiter, name)
        if encoding_of(data, name) == WINDOWS_CODE_PAGE:
            notes.append("The file was read as Western Windows text. If its names look wrong, save it as UTF-8.")
    table = Table(name, delimiter, notes=notes)
    (number, header), *body = _filled(islice(enumerate(rows, start=1), start, None), most_rows, name)
    _place_columns(table, Row(table, number, header), headers)
    table.rows = [Row(table, number, cells) for number, cells in body if cells != header]
    _take_row_of_units(table)
    if not table.rows:
        raise InputError(name, "has a header but no rows under it.")
    _mark_misaligned(table, header)
    table.mark = decimal_mark(_numeric_texts(table), delimiter)
    return table


def _head(rows: Iterator[list[str]]) -> list[list[str]]:
    head: list[list[str]] = []
    with suppress(InputError):  # quotes make no sense under the wrong delimiter
        head.extend(islice(rows, _TITLE_ROWS))
    return head


def _with_header(
    grids: dict[str, list[list[Any]]], headers: Headers, required: list[Column], name: str
) -> dict[str, int]:
    """The index of the header row in each grid that has one. With none, the error says what the nearest lacks."""
    starts, fewest_missing = {}, required
    for key, rows in grids.items():
        for index, cells in enumerate(rows[:_TITLE_ROWS]):
            found = {match[0] for cell in set(cells) if isinstance(cell, str) and (match := headers.match(cell))}
            missing = [column for column in required if column not in found]
            if found and not missing:
                starts[key] = index
                break
            fewest_missing = min(fewest_missing, missing, key=len)
    if not starts:
        wanted = ", ".join(f'"{column.header}"' for column in fewest_missing)
        raise InputError(name, f"has no header row with {wanted}. Add the column, or check its spelling.")
    return starts


def _filled(rows: Iterable[tuple[int, list[Any]]], most: int, name: str) -> Iterator[tuple[int, list[Any]]]:
    """Rows that are neither empty nor a comment: a lone first cell that starts with #."""
    count = 0
    for number, cells in rows:
        first = str(cells[0]).strip() if cells else ""
        if first[:1] in ("", "#") and not any(str(cell).strip() for cell in cells[1:]):
            continue
        if count > most:
            raise InputError(name, f"is over the limit of {most:,} rows. Split it.")
        count += 1
        yield number, cells


def _place_columns(table: Table, row: Row, headers: Headers) -> None:
    unknown = []
    for index, cell in enumerate(row.cells):
        header = " ".join(str(cell).split())
        match = headers.match(header)
        if match is None:
            unknown += [header] if header else []
            continue
        column, unit = match
        if column.key in table.placed:
            other = table.placed[column.key].header
            raise InputError(row.place(), f'the columns "{other}" and "{header}" mean the same. Remove one.')
        table.placed[column.key] = _Placed(column, index, header)
        try:
            table.placed[column.key].unit = unit_of(unit, column.kind) if column.kind else None
        except InputError as error:
            raise InputError(row.place(column.key), error.problem) from None
    for header in unknown:
        meant = headers.resembling(header)
        if meant and meant.key not in table.placed:  # passing over it would lose its values unseen
            raise InputError(row.place(header), f'is not a known column. Did you mean "{meant.header}"?')
        table.notes.append(f'The column "{header[:40]}" was not used.')


def _take_row_of_units(table: Table) -> None:
    """A first row that holds units and no numbers belongs to the header."""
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
    """An unquoted separator pushes the cells after it to the right, where they would be read as other values."""
    width = max(index for index, cell in enumerate(header, start=1) if str(cell).strip())
    usual = max(len(header), min(len(row.cells) for row in table.rows))
    for row in table.rows:
        if len(row.cells) > width and table.delimiter:
            row.misaligned = len(row.cells) > usual or any(cell.strip() for cell in row.cells[width:])


def _numeric_texts(table: Table) -> set[str]:
    indices = [placed.index for placed in table.placed.values() if placed.column.kind]
    cells = {row.cells[index] for index in indices for row in table.rows if index < len(row.cells)}
    return {cell for cell in cells if isinstance(cell, str)}
