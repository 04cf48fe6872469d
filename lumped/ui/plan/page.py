"""Plan: rank the media, ask backwards, ask what if, ask how sure, and run a parts list."""

from dataclasses import replace

import streamlit as st

from lumped.model.case import FailedCase
from lumped.model.measures import TEMPERATURE
from lumped.report import words
from lumped.ui import display, fields, session
from lumped.ui.bench import Bench, Slot, current
from lumped.ui.editors.requirements import requirements_editor
from lumped.ui.plan import backwards, certainty, parts, ranking, sweeps
from lumped.ui.plan.question import Question

PARTS = "Parts list"
QUESTIONS = {
    "Which medium?": ranking.show,
    "Ask backwards": backwards.show,
    "What if": sweeps.show,
    "How sure?": certainty.show,
}


def _sidebar(bench: Bench) -> Slot:
    by_id = {slot.id: slot for slot in bench.slots}
    slot = by_id[
        fields.pick("Start from this case of Compare", {id: one.name for id, one in by_id.items()}, "plan:case")
    ]
    if not isinstance(case := bench.case_of(slot), FailedCase):
        units = session.units()
        stages = "; then ".join(f"{stage.label} {words.until_words(stage.until, units)}" for stage in case.stages)
        start = words.given(case.initial, TEMPERATURE, units)
        display.note(f"{words.part_words(case.shape, case.material.name, units)} from {start}. {stages}.")
    st.markdown("**Requirements**")
    bench.heading = replace(bench.heading, requirements=requirements_editor(bench.heading.requirements, across=1))
    return slot


def show() -> None:
    bench = current()
    with st.sidebar:
        slot = _sidebar(bench) if bench.slots else None
    display.header("Plan")
    tab, place = fields.tabs([*QUESTIONS, PARTS], "plan:tab")
    with place:
        if tab == PARTS:
            parts.show()
        elif slot is None:
            display.callout("answer", "Compare has no case yet. Choose a medium there first.")
        elif isinstance(case := bench.case_of(slot), FailedCase):
            display.problem(case.error, case.name)
        elif not display.unanswered(fields.refused()):
            QUESTIONS[tab](Question(bench, slot, case))
