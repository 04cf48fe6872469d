"""The commands `lumped run` and `lumped report`."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from lumped.cli import console
from lumped.cli.console import AsJson, AtTimes, UnitChoice, say
from lumped.model.case import FailedCase
from lumped.model.measures import TEMPERATURE, set_time, shop_time
from lumped.model.messages import InputError
from lumped.model.warning_codes import SEVERITIES

if TYPE_CHECKING:
    from lumped.report.compare.view import View

MAX_CASES_PER_TABLE = 6  # more cases are printed in several tables
_SEVERITY_WORDS = {"stop": "STOP", "check": "Warning", "note": "Note"}
StudyFile = Annotated[Path, typer.Argument(metavar="STUDY", help="A study file, or a PDF report that carries one.")]


class PaperChoice(StrEnum):
    """The values of the option --paper."""

    A4 = "A4"
    LETTER = "Letter"

    @property
    def size(self) -> Literal["A4", "Letter"]:
        """The paper's name, as the reports take it."""
        return "Letter" if self is PaperChoice.LETTER else "A4"


UsualPaper = Annotated[
    PaperChoice | None, typer.Option(case_sensitive=False, help="By default A4, and Letter in US units.")
]
StudyUnits = Annotated[
    UnitChoice | None, typer.Option("--units", case_sensitive=False, help="By default the study's own, or else SI.")
]


def _solved(path: Path, chosen: UnitChoice | None, *, sampled: bool) -> "View":
    """Read and solve a study, and print its errors and warnings. With `sampled`, also find the ranges and timers."""
    from lumped.formats.compare.study import read_study
    from lumped.report.compare.view import View

    study = read_study(path)
    units = chosen.units if chosen else study.units or "SI"
    console.announce_compiling()
    with console.progress_bar("Solving") as progress:
        view = View(study, units, progress=progress, sampled=sampled)
        if sampled:
            view.work_out_spreads(progress)
    for outcome in view.outcomes:
        if isinstance(outcome, FailedCase) and not outcome.stops:
            say(f'{path.name}, case "{outcome.name}": {outcome.error.text.show(units)}')
    for outcomes, notice in view.grouped_notices(*SEVERITIES):
        names = ", ".join(outcome.name for outcome in outcomes)
        say(f"{_SEVERITY_WORDS[notice.severity]} ({names}): {notice.text.show(units)}")
    if study.find_temper and not any(map(view.recipe, view.results)):
        say("Note: find_temper has no effect without a hardness to meet, a steel that has one, and a temper stage.")
    return view


def _status(view: "View") -> int:
    """Return the exit status: 0 if every case was solved."""
    failures = [outcome for outcome in view.outcomes if isinstance(outcome, FailedCase)]
    if not view.results and all(isinstance(failure.error, InputError) for failure in failures):
        return console.UNUSABLE
    return console.SOME_FAILED if failures else 0


def _temperature_rows(view: "View", time: float) -> dict[str, list[str]]:
    """Return the rows that --at adds, by their labels. A case that failed or has ended by then shows a dash."""
    from lumped.model.result import Result
    from lumped.report import words

    def cell(celsius: float | None) -> str:
        return "–" if celsius is None else words.shown(celsius, TEMPERATURE, view.units, 4)

    running = [outcome if isinstance(outcome, Result) and outcome.at(time) else None for outcome in view.outcomes]
    rows = {}
    for place in ("core", "surface", "mean"):
        temperatures = [getattr(result.at(time), place) if result else None for result in running]
        rows[f"{place.capitalize()} at {set_time(time)}"] = list(map(cell, temperatures))
    for name in view.point_names:
        temperatures = [
            result.at_point(name, time) if result and name in result.point_cooling else None for result in running
        ]
        rows[f"At {name}, {set_time(time)}"] = list(map(cell, temperatures))
    return rows


def _print_comparison(view: "View", times: Sequence[float], *, ranges: bool) -> None:
    """Print the verdict, and the table that compares the cases."""
    from lumped.report.compare import comparison
    from lumped.report.compare.plant_rows import tank_rows, throughput_rows
    from lumped.report.steel.tables import place_hardness_rows

    waiting = not ranges and any(map(view.awaits_timers, view.results))
    hint = ["Add --ranges for the likely range and the timer setting."] if waiting else []
    reasons = filter(None, [view.headline.reason, *view.headline.details])
    typer.echo("\n".join([view.study.title, "", view.headline.text, *reasons, *hint]))
    rows = comparison.main_rows(view) + place_hardness_rows(view) + comparison.cooling_rows(view)
    if any(len(result.stages) > 1 or result.tanks for result in view.results):
        rows += throughput_rows(view) + tank_rows(view)
    cells = {row.label: list(map(str, row.cells)) for row in rows}
    for time in times:
        cells |= _temperature_rows(view, time)
    names = [outcome.name for outcome in view.outcomes]
    for start in range(0, len(names), MAX_CASES_PER_TABLE):
        columns = slice(start, start + MAX_CASES_PER_TABLE)
        console.print_table(["", *names[columns]], ([label, *row[columns]] for label, row in cells.items()))


def _print_readings(view: "View") -> None:
    """Print how the readings from real loads compare with the prediction, and the likely causes."""
    from lumped.report.compare.readings import cause_lists, readings_table

    for answer in map(view.answer_of, view.results):
        if answer.assessments:
            table = readings_table(answer, view.units)
            typer.echo(f"\nReadings from real loads: {answer.plan.case.name}")
            for reading, predicted, inside, effect in table.rows:
                typer.echo(f"{reading}\n   Predicted: {predicted}   Result: {inside}\n   {effect}")
        for title, lines in cause_lists(answer, view.units):
            typer.echo("\n".join([f"\n{title}:", *(f"- {line}" for line in lines)]))


def run(
    study: StudyFile,
    as_json: AsJson = False,
    at: AtTimes = None,
    units: StudyUnits = None,
    ranges: Annotated[bool, typer.Option("--ranges", help="Add each time's likely range and timer setting.")] = False,
) -> None:
    """Solve every case of a study."""
    from lumped.report.documents.json_output import study_json

    times = console.parse_times(at)
    view = _solved(study, units, sampled=ranges)
    for result in view.results:
        if any(result.at(time) is None for time in times):
            say(f'"{result.name}" ends after {shop_time(result.time)} and has no later temperatures.')
    if as_json:
        console.print_json(study_json(view, times, ranges))
    elif view.results:
        _print_comparison(view, times, ranges=ranges)
        _print_readings(view)
    raise typer.Exit(_status(view))


def report(
    study: StudyFile,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="Ends in .pdf, .xlsx or .csv.")],
    units: StudyUnits = None,
    paper: UsualPaper = None,
    logo: Annotated[Path | None, typer.Option(help="A PNG or JPEG for the first page.")] = None,
    sheet_only: Annotated[bool, typer.Option("--sheet-only", help="The operator sheet, not the full report.")] = False,
    case: Annotated[str | None, typer.Option(help="The case for that sheet, if not the recommended one.")] = None,
) -> None:
    """Write a study's calculation report, workbook or curves."""
    from lumped.formats.files import read_user_file, require_writable, write_atomically
    from lumped.report.documents.export import ending_of, report_bytes
    from lumped.report.documents.pdf import user_text
    from lumped.report.documents.typesetting import PageSetup, logo_png, unprintable, unprintable_words

    ending = ending_of(output)
    require_writable(output)
    page_setup = PageSetup(
        paper.size if paper else None, logo_png(read_user_file(logo)) if logo else None, sheet_only, case
    )
    view = _solved(study, units, sampled=ending != ".csv")
    if view.results:
        if ending == ".pdf" and (missing := unprintable(user_text(view))):
            say(f"Warning: {unprintable_words(missing)}")
        write_atomically(output, report_bytes(view, ending, page_setup))
    say(f"Wrote {output}" if view.results else "No case has an answer, so no report was written.")
    raise typer.Exit(_status(view))
