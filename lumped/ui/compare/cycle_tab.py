"""The Cycle tab: one case's stages and timers, its readings from real loads, and its other settings."""

import streamlit as st

from lumped.analysis.planning.study import Answer
from lumped.report.compare.view import View
from lumped.ui import display, fields, page_state
from lumped.ui.compare import cases, cycle_table, readings
from lumped.ui.open_study import OpenCase, OpenStudy


def _picked(opened: OpenStudy, view: View | None) -> OpenCase:
    """Return the case to show: the recommended one until another is chosen, or until this one is edited."""
    by_id = {open_case.id: open_case for open_case in opened.cases}
    shown = cases.current(opened, view)
    if len(by_id) == 1:
        return shown
    with st.container(horizontal=True, vertical_alignment="center"):
        names = {id: open_case.name for id, open_case in by_id.items()}
        picked = by_id[
            fields.select("Case", shown.id, names, cases.CHOSEN_CASE_KEY, width=280, label_visibility="collapsed")
        ]
        own = "stages" in picked.own
        edits = "This case has its own cycle." if own else "Edits apply to every case, except the quench's medium."
        display.note(f"{edits} The operator sheet is for this case.")
    if picked is not shown:
        cases.choose(picked)
    return picked


def _answer_of(open_case: OpenCase, view: View | None) -> Answer | None:
    if view is None:
        return None
    return next((view.answer_of(result) for result in view.results if result.name == open_case.name), None)


def _inputs(opened: OpenStudy) -> object:
    """Return a value that changes with anything that this tab can edit."""
    each_case = [(case.name, case.named, case.quench, dict(case.own)) for case in opened.cases]
    return opened.heading, opened.shared, each_case


def show(opened: OpenStudy, view: View | None) -> None:
    """Draw the tab. It shows what was solved, so it is drawn after the solve, and an edit runs the page again."""
    if not opened.cases:
        return
    opened.name_cases()
    before = _inputs(opened)
    open_case = _picked(opened, view)
    answer = _answer_of(open_case, view)
    cycle_table.show(opened, open_case, answer)
    readings.show(opened, open_case, answer)
    if fold := page_state.fold("More settings", "fold:Case"):
        with fold:
            cases.show(opened, open_case)
    if _inputs(opened) != before:
        cases.choose(open_case)
        fields.end_run()
        st.rerun()
    readings.show_new_outcome(settled=not (view and view.unsampled))
