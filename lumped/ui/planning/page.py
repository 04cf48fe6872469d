"""Show the Plan page: rank the media, ask backwards, ask what if, ask how sure, and run a parts list."""

import streamlit as st

from lumped.model.case import FailedCase
from lumped.model.measures import TEMPERATURE
from lumped.report import words
from lumped.report.geometry.words import part_words
from lumped.ui import display, fields, page_state, session
from lumped.ui.drafts import current
from lumped.ui.editors.requirements import specification_editor
from lumped.ui.open_study import OpenCase, OpenStudy
from lumped.ui.planning import backwards, certainty, parts, ranking, sweeps
from lumped.ui.planning.question import Question

PARTS = "Parts list"
QUESTIONS = {
    "Which medium?": ranking.show,
    "Ask backwards": backwards.show,
    "What if": sweeps.show,
    "How sure?": certainty.show,
}


def _sidebar(opened: OpenStudy) -> OpenCase:
    """Ask which case to start from, edit the specification, and return the chosen case."""
    by_id = {open_case.id: open_case for open_case in opened.cases}
    names = {id: open_case.name for id, open_case in by_id.items()}
    open_case = by_id[page_state.pick("Start from this case of Compare", names, "plan:case")]
    case = opened.case_of(open_case)
    if not isinstance(case, FailedCase):
        units = session.units()
        stages = "; then ".join(f"{stage.label} {words.until_words(stage.until, units)}" for stage in case.stages)
        start = words.given(case.initial, TEMPERATURE, units)
        display.note(f"{part_words(case.shape, case.material.name, units)} from {start}. {stages}.")
    st.markdown("**Specification**")
    specification_editor(opened)
    return open_case


def show() -> None:
    """Show the page."""
    opened = current()
    with st.sidebar:
        open_case = _sidebar(opened) if opened.cases else None
    display.header("Plan")
    tab, place = page_state.tabs([*QUESTIONS, PARTS], "plan:tab")
    with place:
        if tab == PARTS:
            parts.show(open_case)
        elif open_case is None:
            display.callout("answer", "Compare has no case yet. Choose a medium there first.")
        elif isinstance(case := opened.case_of(open_case), FailedCase):
            display.problem(case.error, case.name)
        elif not display.unanswered(fields.refused()):
            QUESTIONS[tab](Question(opened, open_case, case))
