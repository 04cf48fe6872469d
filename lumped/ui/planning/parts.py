"""Solve a parts list: the user uploads their own sheet, and downloads it with the timers added."""

from dataclasses import replace
from functools import partial

import streamlit as st

from lumped.analysis.parallel import Progress
from lumped.formats.planning.columns import template_rows
from lumped.formats.planning.list_headers import list_sheet
from lumped.formats.planning.matches import Matches
from lumped.formats.planning.parts_list import PartsList
from lumped.formats.tables import Cell, write_csv, write_workbook
from lumped.model.case import Study
from lumped.model.measures import set_time
from lumped.model.messages import LumpedError
from lumped.report import blocks
from lumped.report.blocks import Tone
from lumped.report.planning.list_rows import MARGINAL_OUTCOME, NO_ANSWER, UNJUDGED
from lumped.report.planning.parts_list import Batch, solve_parts
from lumped.ui import display, downloads, fields, session
from lumped.ui.drafts import current
from lumped.ui.open_study import OpenCase
from lumped.ui.planning import matching
from lumped.ui.planning.question import worked_out

FILE = "parts:file"  # the session's key for the file's name and bytes
UPLOAD = "parts:upload"  # the uploader's key
MAX_SHOWN = 100
_VERDICT_TONES: dict[str, Tone] = {
    NO_ANSWER: "bad",
    "stop": "bad",
    "fails": "bad",
    UNJUDGED: "",
    "likely": "good",
    "passes": "good",
}


def _keep_upload() -> None:
    """Keep the uploaded file's bytes, since the uploader loses them when the page is left."""
    if file := st.session_state[UPLOAD]:
        st.session_state[FILE] = file.name, file.getvalue()


def _hardness(row: dict[str, Cell]) -> str | blocks.Cell:
    """Show what the drawing asks for, in its scale, or else the core's hardness."""
    if row["predicted_scale"]:
        value, span, scale, place = (row[f"predicted{end}"] for end in ("", "_range", "_scale", "_at"))
    else:
        value = row["core_hrc"]
        span = row["core_hrc_range"]
        scale = "HRC"
        place = "core"
    if not isinstance(value, float):
        return blocks.Cell(f"{span} {scale}", detail=str(place)) if row["predicted_scale"] else blocks.BLANK
    likely = f"({span}) ".replace(" to ", "\xa0to\xa0") if span else ""
    return blocks.Cell(f"{value:.0f}\xa0{scale}", detail=f"{likely}{place}")


def _line(row: dict[str, Cell]) -> tuple[str | blocks.Cell, ...]:
    """Return the cells that the page shows for one solved row."""
    timer = row["timer_s"]
    verdict = str(row["verdict"])
    outcome = str(row["outcome"])
    outcome_cell: str | blocks.Cell = blocks.BLANK
    if outcome:
        outcome_cell = blocks.Cell(outcome, "warning" if outcome == MARGINAL_OUTCOME else _VERDICT_TONES[verdict])
    reason = str(row["error"] or row["reason"])
    remarks = [str(row["advice"]), reason, "" if verdict == "stop" else str(row["warnings"]), str(row["other_timers"])]
    return (
        str(row["name"]).replace("-", "-\u2060"),  # a part number is not broken at its hyphens
        blocks.Cell(set_time(timer).replace(" ", "\xa0"), "strong") if isinstance(timer, float) else blocks.BLANK,
        outcome_cell,
        _hardness(row),
        blocks.Cell(" ".join(filter(None, remarks)), detail=str(row["solved_as"])),
    )


def _table(solved: Batch) -> None:
    """Show the download buttons and the solved rows. Rows that need attention come first."""
    trouble = [_VERDICT_TONES.get(str(verdict)) == "bad" for verdict in solved.column("verdict")]
    marginal = [outcome == MARGINAL_OUTCOME for outcome in solved.column("outcome")]
    order = sorted(range(len(trouble)), key=lambda index: (not trouble[index], not marginal[index]))[:MAX_SHOWN]
    lines = tuple(_line(dict(zip(solved.header, solved.rows[index], strict=True))) for index in order)
    header = ("Part", "Quench timer", "Verdict", "Hardness", "Warnings, and what was solved")
    rows = [solved.header, *solved.rows]
    with st.container(horizontal=True):
        downloads.button(
            "Your sheet as a workbook", "quench times", ".xlsx", partial(write_workbook, {"Times": rows}), primary=True
        )
        downloads.button("As CSV", "quench times", ".csv", partial(write_csv, rows, solved.csv_style))
    display.table(blocks.Table(header, lines, numeric_from=len(header)))
    if len(trouble) > MAX_SHOWN:
        display.note(f"{MAX_SHOWN} of {len(trouble):,} rows, those that need attention first. A download has all.")


def _answer(name: str, data: bytes, defaults: Study | None, matches: Matches) -> tuple[Batch, list[tuple[str, str]]]:
    """Solve the list. Return it with the names that need a match or have one, as (column, word) pairs."""
    catalogue = session.catalogue()
    units = session.units()

    def work(progress: Progress) -> tuple[Batch, list[tuple[str, str]]]:
        progress(0.0)
        parts = PartsList(data, name, catalogue, defaults, matches, units)
        return solve_parts(parts, full=True, progress=progress, units=units), parts.unknown_names()

    return worked_out("Solving the list", (name, data, defaults, matches, catalogue, units), work)


def show(open_case: OpenCase | None = None) -> None:
    """Show the Parts list tab. What a row leaves out comes from `open_case`, or else the open study's first case."""
    answer = st.container()
    left, right = st.columns([4, 1], vertical_alignment="bottom", gap="medium")
    with left:
        label = "Your list, with a part in each row. What it leaves out comes from the case on the left."
        st.file_uploader(label, ["csv", "tsv", "txt", "xlsx", "xls"], key=UPLOAD, on_change=_keep_upload)
    with right:
        downloads.button("Template", "parts list", ".xlsx", lambda: write_workbook({"Parts": template_rows()}))
    name, data = st.session_state.get(FILE) or ("The template's five parts", write_csv(template_rows()))
    opened = current()
    defaults = replace(opened.heading, cases=(opened.case_of(open_case or opened.cases[0]),)) if opened.cases else None
    stored = matches = Matches.load_from(session.library())
    solved = None
    unknown: list[tuple[str, str]] = []
    with answer:
        if display.unanswered(fields.refused()):
            return
        sheet = session.latest("parts sheet", (name, data, stored), lambda: list_sheet(data, name, stored), keep=1)
        try:
            solved, unknown = _answer(name, data, defaults, stored)
            trouble = solved.errors or {"stop", "fails"} & set(solved.column("verdict"))
            display.callout("warning" if trouble else "answer", f"{name}: {solved.summary}", " ".join(solved.notes))
        except LumpedError as error:
            display.problem(error)
    if unknown:
        with st.expander("Match your names", expanded=any(not stored.name(*pair) for pair in unknown)):
            matches = matching.names_editor(unknown, matches)
    unmatched = solved is None or (len(solved.errors) == len(solved.rows) and not unknown)
    with st.expander("Match your columns", expanded=unmatched):
        matches = matching.columns_editor(sheet, matches)
    if matches != stored:
        matches.save_to(session.library())
        st.rerun()
    if solved:
        _table(solved)
