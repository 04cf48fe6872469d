"""Solve a parts list row by row, and return the user's own sheet with the answers added."""

import re
import threading
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lumped.analysis.parallel import Progress, in_chunks
from lumped.analysis.planning.parts_list import PlannedRow, or_error, planned, time_only
from lumped.formats.compare.study import read_study
from lumped.formats.files import read_user_file, require_writable, write_atomically
from lumped.formats.planning.list_headers import is_answered
from lumped.formats.planning.matches import Matches
from lumped.formats.planning.parts_list import SELF_SUFFICIENT_COLUMNS, PartsList
from lumped.formats.tables import Cell, Row, Table, write_table
from lumped.formats.tables.writing import STANDARD_CSV, CsvStyle, unguarded
from lumped.library import open_library
from lumped.model.case import Study
from lumped.model.measures import Units
from lumped.model.messages import InputError, LumpedError
from lumped.model.requirements import Requirements
from lumped.model.result import Result
from lumped.report.planning.list_rows import MARGINAL_OUTCOME, UNJUDGED, answer_cells, failure_cells

# Like JSON keys, these headers are a contract.
HEADER = ("name", "time_s", "error", "warnings", "method", "row")
FULL_HEADER = ("lumped_time_s", "lumped_error", "biot", "largest_difference_K", "core_hv", "core_hrc")
ADVICE = ("timer_s", "verdict", "reason", "core_hrc", "core_hrc_range", "surface_hrc", "core_hv", "warnings", "error")
DETAILS = ("other_timers", "solved_as", "notes")
SPECIFICATION = (
    "outcome",
    "predicted",
    "predicted_range",
    "predicted_scale",
    "predicted_at",
    "found_temper_C",
    "advice",
)
_TEXT_COLUMNS = {"name", "error", "warnings", "method", "verdict", "reason", "core_hrc_range", *DETAILS}
_TEXT_COLUMNS |= set(SPECIFICATION) - {"predicted", "found_temper_C"}
_ADDED_COLUMNS = {*HEADER, *FULL_HEADER, *ADVICE, *DETAILS, *SPECIFICATION}
LONG_LIST = 2000  # rows, from which a list that needs no study gets times only, which is several times quicker
_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,10})(?:\.\d{0,5}[1-9])?")  # whose text a spreadsheet would show unchanged
_SWAP_MARKS = str.maketrans(",.", ".,")


@dataclass(frozen=True)
class Batch:
    """A batch is a solved parts list: its header and rows, notes on the whole list, and the style of its CSV."""

    header: tuple[str, ...]
    rows: list[list[Cell]]
    notes: list[str]
    csv_style: CsvStyle = STANDARD_CSV

    def column(self, name: str) -> list[Cell]:
        """Return the cells under this header."""
        index = self.header.index(name)
        return [row[index] for row in self.rows]

    @property
    def errors(self) -> list[str]:
        """Return the error of each row that has no answer."""
        return [str(error) for error in self.column("error") if error]

    @property
    def summary(self) -> str:
        """Count the rows that were solved, stopped, failed or warned about, in a few sentences."""
        failed = len(self.errors)
        warned = sum(map(bool, self.column("warnings")))
        verdicts = Counter(self.column("verdict"))
        marginal = self.column("outcome").count(MARGINAL_OUTCOME) if "outcome" in self.header else 0
        parts = [
            f"Solved {len(self.rows) - failed:,} of {len(self.rows):,} {'row' if len(self.rows) == 1 else 'rows'}.",
            failed and "Each of the others says why it has no answer.",
            verdicts["stop"] and f"Stopped, with no timer: {verdicts['stop']:,}.",
            verdicts["fails"] and f"Failing a requirement: {verdicts['fails']:,}.",
            marginal and f"Marginal: {marginal:,}.",
            verdicts[UNJUDGED] and f"Not judged: {verdicts[UNJUDGED]:,}.",
            warned and f"With warnings: {warned:,}.",
        ]
        return " ".join(part for part in parts if isinstance(part, str))


def run_batch(
    table: str | Path,
    output: str | Path,
    *,
    full: bool = False,
    progress: Progress | None = None,
    defaults: str | Path | Study | None = None,
    times_only: bool = False,
    units: Units = "SI",
) -> Batch:
    """Solve a parts list, and write it with the answers added. A bad row gets its reason, and the others are solved.

    Args:
        table: The list, as a text table or a workbook with a part in each row.
        output: The file to write, ending in .csv or .xlsx.
        full: Whether to add the lumped check, and to give timers and hardness however long the list is.
        progress: A function that is called with the share of the work that is done, from 0 to 1.
        defaults: A study, or its file. Its first case and its requirements give whatever a row leaves out.
        times_only: Whether to leave out timers and hardness, which is several times quicker. `full` overrides it.
        units: "SI" or "US", for the text of the answers. A column of numbers has the unit that its header names.

    Returns:
        The header and the rows that were written, with notes on the whole list.

    Raises:
        LumpedError: If the list or the study cannot be read, or the output cannot be written.
    """
    source = Path(table)
    target = Path(output)
    library = open_library()
    write_table(target.name, "Times", [])  # a wrong ending is refused before the work, not after it
    require_writable(target, inputs=[source])
    study = read_study(defaults, library) if isinstance(defaults, str | Path) else defaults
    parts = PartsList(read_user_file(source), source.name, library, study, Matches.load_from(library), units)
    solved = solve_parts(parts, full=full, progress=progress, times_only=times_only, units=units)
    write_atomically(target, write_table(target.name, "Times", [solved.header, *solved.rows], solved.csv_style))
    return solved


def _own_columns(parts: PartsList, added: Sequence[str]) -> dict[int, str]:
    """Return the user's headers by their index.

    The columns of an earlier answer are dropped, and any other header that clashes with an added one is marked.
    """
    headers = parts.sheet.headers
    answered = is_answered(parts.sheet)
    filled = {index for row in parts.table.rows[:100] for index, cell in enumerate(row.cells) if cell != ""}
    name = parts.table.placed["name"].index if "name" in parts.table.placed else None
    return {
        index: f"{header.removesuffix(' (yours)')} (yours)" if header in added else header
        for index, header in enumerate(headers)
        if (header or index in filled)
        and not (answered and header in _ADDED_COLUMNS)
        and (index, header) != (name, "name")
    }


def _csv_style(table: Table) -> CsvStyle:
    """Return the list's own separator and decimal mark. Where no number shows a mark, semicolons imply a comma."""
    if not table.delimiter:
        return STANDARD_CSV
    has_commas = table.mark == "," or (table.mark == "unknown" and table.delimiter == ";")
    return CsvStyle(table.delimiter, "," if has_commas else ".")


def _own_cell(cell: Any, from_text: bool, decimal_mark: str) -> Cell:
    """Return a user's cell as it was. A plain number from a text file becomes a number, which a workbook can add up."""
    if not isinstance(cell, str):
        return cell if type(cell) in (int, float) else str(cell)
    number = cell.translate(_SWAP_MARKS) if decimal_mark == "," else cell
    if from_text and _NUMBER.fullmatch(number):
        return float(number)
    return unguarded(cell) if from_text else cell


def solve_parts(
    parts: PartsList,
    full: bool = False,
    progress: Progress | None = None,
    times_only: bool = False,
    units: Units = "SI",
) -> Batch:
    """Solve every row. A bad row gets its reason, and the others are solved. `full` adds the lumped check.

    A list that needs no study starts with the columns of HEADER, where programs look for them. Any other starts with
    its own columns, and keeps its own separator and decimal mark.
    """
    table = parts.table
    rows = table.rows
    complete = parts.usual is None and table.placed.keys() >= SELF_SUFFICIENT_COLUMNS
    brief = not full and (times_only or (complete and len(rows) >= LONG_LIST))
    advice = ("verdict", "notes") if brief else (*ADVICE, *DETAILS)
    extra = FULL_HEADER if full else ()
    added = list(dict.fromkeys((*HEADER, *extra, *advice) if complete else (*advice, *HEADER, *extra)))
    if not brief:
        added += SPECIFICATION
    own = _own_columns(parts, added)
    if not complete and "name" in table.placed and table.placed["name"].index not in own:  # it stays in its place
        added.remove("name")
        own = dict(sorted((own | {table.placed["name"].index: "name"}).items()))
    unused = [parts.ignored_column_warning(index) for index in table.unused if index in own]
    blank = {key: "" if key in _TEXT_COLUMNS else None for key in added}
    style = STANDARD_CSV if complete else _csv_style(table)
    stopped = threading.Event()

    def line(row: Row, outcome: PlannedRow | Result | LumpedError, unjudged: str = "") -> list[Cell]:
        if isinstance(outcome, LumpedError):
            placed = isinstance(outcome, InputError) and outcome.field.startswith(row.place())
            cells = failure_cells(("" if placed else f"{row.place()}: ") + outcome.text.show(units), unused, units)
        else:
            cells = answer_cells(outcome, unused, units, unjudged)
        cells = blank | cells | {"name": parts.name_of(row), "row": row.number}
        user_cells = [
            _own_cell(row.cells[index], from_text=bool(table.delimiter), decimal_mark=style.decimal_mark)
            if index < len(row.cells)
            else ""
            for index in own
        ]
        added_cells = [cells[key] for key in added]
        return added_cells + user_cells if complete else user_cells + added_cells

    def in_full(row: Row) -> list[Cell]:
        """Solve and judge a row. If its hardness cannot be read, it still gets its time, but no verdict."""
        limits = or_error(parts.requirements_of, row)
        judged = limits if isinstance(limits, Requirements) else Requirements()

        def plan(row: Row) -> PlannedRow:
            case = parts.case_of(row)
            return planned(case, judged, with_lumped=full, find_temper=parts.finds_temper(row), units=parts.units)

        return line(row, or_error(plan, row), "" if limits is judged else str(limits))

    def briefly(row: Row) -> list[Cell]:
        return line(row, or_error(lambda row: time_only(parts.case_of(row)), row))

    def lines(chunk: Sequence[Row]) -> list[list[Cell]]:
        solve_row = briefly if brief else in_full
        return [solve_row(row) for row in chunk if not stopped.is_set()]

    try:
        solved = in_chunks(lines, rows, progress)
    finally:
        stopped.set()  # after Ctrl-C, or a change on the page, the rows in hand are not worth finishing
    stale = {parts.ignored_column_warning(index).message for index in table.unused if index not in own}
    notes = [note for note in table.notes if note not in stale]
    if brief and not times_only:
        notes.append(f"A list of {LONG_LIST:,} rows or more gets times only. Add --full for timers and hardness.")
    return Batch((*added, *own.values()) if complete else (*own.values(), *added), solved, notes, style)
