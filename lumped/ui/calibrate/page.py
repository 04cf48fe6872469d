"""Calibrate: a thermocouple log, one reading or a data sheet becomes a medium of the engineer's own."""

from collections.abc import Sequence
from contextlib import suppress

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lumped.analysis.fitting.data_sheet import fit_data_sheet
from lumped.analysis.fitting.reading import fit_reading
from lumped.analysis.fitting.result import LogFit
from lumped.formats.logs import Unsure, fit_selection
from lumped.model.messages import InputError, LumpedError, Notice
from lumped.report import fit_words
from lumped.report.fit_words import Fit
from lumped.ui import display, fields, session
from lumped.ui.calibrate import MEASURED, columns, results, saving, sidebar
from lumped.ui.calibrate.desk import Desk, current

COLUMNS_TAB = "Columns and timing"
TITLES = {"reading": "h from one reading", "sheet": "A boiling curve from an oil's data sheet"}
SYNTHETIC = "This log is no measurement: Lumped's solver made it, and added noise. Upload your own on the left."
_BOXES = {"time_column": "Time column", "time_unit": "Time in", "temperature_unit": "Temperatures in"}


def _problem(error: LumpedError) -> None:
    if isinstance(error, Unsure):
        error = InputError(error.field, error.problem, f' Set "{_BOXES[error.choice]}" under {COLUMNS_TAB}.')
    display.problem(error, "No answer")


def _fitted(desk: Desk) -> tuple[Fit, Sequence[Notice]]:
    rig, opened = desk.rig, desk.opened
    with display.progress("Fitting", quiet=0.1) as progress:
        if desk.source == "reading":
            return session.latest("calibration", (rig, desk.reading), lambda: fit_reading(rig, desk.reading)), ()
        if desk.source == "sheet":
            return session.latest(
                "calibration", (rig, desk.sheet), lambda: fit_data_sheet(rig, desk.sheet, progress)
            ), ()
        asked = desk.selection, rig, desk.model, desk.timing
        return session.latest("calibration", (opened, asked), lambda: fit_selection(opened.log, *asked, progress))


def _answer(desk: Desk, bar: DeltaGenerator, place: DeltaGenerator) -> Fit | None:
    if fields.refused():
        with place:
            display.unanswered(fields.refused())
        return None
    try:
        with bar:
            fit, notes = _fitted(desk)
    except LumpedError as error:
        with place:
            _problem(error)
        return None
    with place:
        display.callout("answer", *fit_words.answer(fit, session.units()))
        display.warnings(fit.warnings)
        if notes:
            display.note(" ".join(note.text.show(session.units()) for note in notes))
        saving.show(desk, fit)
    return fit


def _confirm(desk: Desk) -> None:
    desk.confirmed = True
    fields.settings().pop("calibrate:tab", None)


def _new_log(desk: Desk) -> None:
    """Nothing is fitted until the user has looked at the page's guesses."""
    with st.container(horizontal=True, vertical_alignment="center"):
        check = (
            f"It will be fitted as a {fit_words.part_words(desk.rig, session.units())}; the wrong part gives a wrong h "
            "that "
            "fits just as well. Check the part and temperatures on the left, and the sensors below."
        )
        display.callout("answer", f"{len(desk.opened.log.readings.rows):,} rows read. Is this the test?", check)
        st.button("Fit", type="primary", icon=":material/play_arrow:", on_click=_confirm, args=(desk,), width=120)
    problems = st.container()
    left, right = st.columns([2, 3], gap="medium")
    with left:
        columns.inputs(desk)
    try:
        with right:
            columns.preview(desk, None)
    except LumpedError as error:
        with problems:
            _problem(error)


def _log(desk: Desk) -> None:
    bar, answer = st.empty(), st.container()
    first, *others = (name for name in results.LOG_TABS if name != "Table of h" or desk.model == "boiling")
    tab, place = fields.tabs([first, COLUMNS_TAB, *others], "calibrate:tab")
    if tab == COLUMNS_TAB:
        left, right = place.columns([2, 3], gap="medium")
        with left:
            columns.inputs(desk)
    found = _answer(desk, bar, answer)
    fit = found if isinstance(found, LogFit) else None
    if fit:
        st.session_state[MEASURED] = fit
    if tab == COLUMNS_TAB:
        with right, suppress(LumpedError):  # the answer's place has it already
            columns.preview(desk, fit)
    elif fit:
        with place:
            results.LOG_TABS[tab](desk, fit)


def show() -> None:
    with display.progress("Making the example"):
        desk = current()
    with st.sidebar:
        sidebar.show(desk)
    opened = desk.opened
    display.header(TITLES.get(desk.source) or ("A synthetic example log" if opened.synthetic else opened.log.name))
    if desk.source != "log":
        if (fit := _answer(desk, st.empty(), st.container())) and not isinstance(fit, LogFit):
            results.without_a_log(desk, fit)
        return
    with st.container():
        if desk.refusal:
            display.problem(desk.refusal, "Not opened")
            st.button("Go back to the open log", on_click=setattr, args=(desk, "refusal", None))
            return
        if opened.synthetic:
            display.note(SYNTHETIC)
    (_log if desk.confirmed else _new_log)(desk)
