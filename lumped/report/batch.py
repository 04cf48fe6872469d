"""A parts list, solved row by row into a table of answers."""

from dataclasses import dataclass
from pathlib import Path

from lumped.analysis.batch import full_timing, timing
from lumped.analysis.parallel import Progress, mapped
from lumped.formats.files import read_user_file, require_writable, write_atomically
from lumped.formats.parts import PartsList
from lumped.formats.tables import Cell, Row, write_table
from lumped.library import open_library
from lumped.model.messages import InputError, LumpedError

# Like JSON keys, these headers are a contract.
HEADER = ("name", "time_s", "error", "warnings", "method", "row")
FULL_HEADER = ("lumped_time_s", "lumped_error", "biot", "largest_difference_K", "core_hv", "core_hrc")
ERROR, WARNINGS = HEADER.index("error"), HEADER.index("warnings")


@dataclass(frozen=True)
class Batch:
    header: tuple[str, ...]
    rows: list[list[Cell]]
    notes: list[str]

    def count(self, column: int) -> int:
        return sum(bool(row[column]) for row in self.rows)

    @property
    def summary(self) -> str:
        failed, warned = self.count(ERROR), self.count(WARNINGS)
        solved = f"Solved {len(self.rows) - failed:,} of {len(self.rows):,} {'row' if len(self.rows) == 1 else 'rows'}."
        why = ' The column "error" says why the others have no answer.' if failed else ""
        return solved + why + (f' Read the column "warnings" of {warned:,}.' if warned else "")


def _rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.6g}")


def run_batch(table: str | Path, output: str | Path, *, full: bool = False, progress: Progress | None = None) -> Batch:
    """Solve a parts list into a .csv or .xlsx file."""
    source, target = Path(table), Path(output)
    write_table(target.name, "Times", [])  # a wrong ending is refused before the work, not after it
    require_writable(target, inputs=[source])
    solved = solve_parts(PartsList(read_user_file(source), source.name, open_library()), full, progress)
    write_atomically(target, write_table(target.name, "Times", [solved.header, *solved.rows]))
    return solved


def solve_parts(parts: PartsList, full: bool = False, progress: Progress | None = None) -> Batch:
    """A bad row gets its reason, and the others are solved. `full` adds the lumped check and the hardness."""
    header = HEADER + (FULL_HEADER if full else ())

    def answer(row: Row) -> list[Cell]:
        name = parts.name_of(row)
        try:
            found = (full_timing if full else timing)(parts.case_of(row))
        except LumpedError as error:
            placed = isinstance(error, InputError) and error.field.startswith(row.place())
            reason = str(error) if placed else f"{row.place()}: {error}"
            return [name, None, reason, "", "", row.number, *[None] * (len(header) - len(HEADER))]
        warnings = " ".join([notice.message for notice in found.warnings])
        cells: list[Cell] = [name, _rounded(found.time), "", warnings, found.method, row.number]
        if full:
            lumped = found.lumped_time, found.lumped_error, found.biot
            cells += map(_rounded, (*lumped, found.largest_difference, found.core_hv, found.core_hrc))
        return cells

    return Batch(header, mapped(answer, parts.table.rows, progress), parts.table.notes)
