"""Show the Calibrate page, which turns a thermocouple log, one reading or a data sheet into a medium."""

from collections.abc import Sequence
from contextlib import suppress

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lumped.analysis.calibration.data_sheet import fit_data_sheet
from lumped.analysis.calibration.reading import fit_reading
from lumped.analysis.calibration.result import LogFit
from lumped.formats.calibration import Unsure, fit_selection
from lumped.model.messages import InputError, LumpedError, Notice
from lumped.report.calibration import answers
from lumped.report.calibration.answers import Fit
from lumped.ui import display, fields, page_state, session
from lumped.ui.calibration import MEASURED, columns, results, saving, sidebar
from lumped.ui.calibration.state import CalibrationState, current

COLUMNS_TAB = "Columns and timing"
TITLES = {"reading": "h from one reading", "sheet": "A boiling curve from an oil's data sheet"}
SYNTHETIC_NOTE = "This log is no measurement: Lumped's solver made it, and added noise. Upload your own on the left."
_CHOICE_LABELS = {"time_column": "Time column", "time_unit": "Time in", "temperature_unit": "Temperatures in"}


def _problem(error: LumpedError) -> None:
    """Show an error. If the log's reader needs a choice from the user, name the input for it."""
    if isinstance(error, Unsure):
        error = InputError(error.field, error.problem, f' Set "{_CHOICE_LABELS[error.choice]}" under {COLUMNS_TAB}.')
    display.problem(error, "No answer")


def _fitted(state: CalibrationState) -> tuple[Fit, Sequence[Notice]]:
    """Return the fit for the chosen source, and the warnings from reading the log."""
    rig = state.rig
    opened = state.opened
    with display.progress("Fitting", quiet=0.1) as progress:
        if state.source == "reading":
            return session.latest("calibration", (rig, state.reading), lambda: fit_reading(rig, state.reading)), ()
        if state.source == "sheet":
            fit = session.latest("calibration", (rig, state.sheet), lambda: fit_data_sheet(rig, state.sheet, progress))
            return fit, ()
        arguments = state.selection, rig, state.model, state.timing
        return session.latest(
            "calibration", (opened, arguments), lambda: fit_selection(opened.log, *arguments, progress)
        )


def _answer(state: CalibrationState, bar: DeltaGenerator, place: DeltaGenerator) -> Fit | None:
    """Fit, and show the answer or the error in `place`. The progress bar goes in `bar`."""
    if fields.refused():
        with place:
            display.unanswered(fields.refused())
        return None
    try:
        with bar:
            fit, notes = _fitted(state)
    except LumpedError as error:
        with place:
            _problem(error)
        return None
    with place:
        display.callout("answer", *answers.answer(fit, session.units()))
        display.warnings(fit.warnings)
        if notes:
            display.note(" ".join(note.text.show(session.units()) for note in notes))
        saving.show(state, fit)
    return fit


def _confirm(state: CalibrationState) -> None:
    """Allow the log to be fitted, and go back to the first tab."""
    state.confirmed = True
    page_state.settings().pop("calibrate:tab", None)


def _new_log(state: CalibrationState) -> None:
    """Preview a new log. Nothing is fitted until the user has confirmed the page's guesses."""
    with st.container(horizontal=True, vertical_alignment="center"):
        check = (
            f"It will be fitted as a {answers.rig_words(state.rig, session.units())}; the wrong part gives a wrong h "
            "that fits just as well. Check the part and temperatures on the left, and the sensors below."
        )
        display.callout("answer", f"{len(state.opened.log.readings.rows):,} rows read. Is this the test?", check)
        st.button("Fit", type="primary", icon=":material/play_arrow:", on_click=_confirm, args=(state,), width=120)
    problems = st.container()
    left, right = st.columns([2, 3], gap="medium")
    with left:
        columns.inputs(state)
    try:
        with right:
            columns.preview(state, None)
    except LumpedError as error:
        with problems:
            _problem(error)


def _log(state: CalibrationState) -> None:
    """Show the fit to a confirmed log, and the open tab."""
    bar = st.empty()
    answer = st.container()
    first, *others = (name for name in results.LOG_TABS if name != "Table of h" or state.model == "boiling")
    tab, place = page_state.tabs([first, COLUMNS_TAB, *others], "calibrate:tab")
    if tab == COLUMNS_TAB:
        left, right = place.columns([2, 3], gap="medium")
        with left:
            columns.inputs(state)
    any_fit = _answer(state, bar, answer)
    fit = any_fit if isinstance(any_fit, LogFit) else None
    if fit:
        st.session_state[MEASURED] = fit
    if tab == COLUMNS_TAB:
        with right, suppress(LumpedError):  # the answer's place has it already
            columns.preview(state, fit)
    elif fit:
        with place:
            results.LOG_TABS[tab](state, fit)


def show() -> None:
    """Show the page."""
    with display.progress("Making the example"):
        state = current()
    with st.sidebar:
        sidebar.show(state)
    opened = state.opened
    log_title = "A synthetic example log" if opened.synthetic else opened.log.name
    display.header(TITLES.get(state.source, log_title))
    if state.source != "log":
        fit = _answer(state, st.empty(), st.container())
        if fit and not isinstance(fit, LogFit):
            st.space(28)  # a chart's toolbar rises above it, and would cover "Save and compare"
            results.without_a_log(state, fit)
        return
    with st.container():
        if state.refusal:
            display.problem(state.refusal, "Not opened")
            st.button("Go back to the open log", on_click=setattr, args=(state, "refusal", None))
            return
        if opened.synthetic:
            display.note(SYNTHETIC_NOTE)
    if state.confirmed:
        _log(state)
    else:
        _new_log(state)
