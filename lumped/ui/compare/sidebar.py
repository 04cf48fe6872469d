"""The inputs that all cases share. Those that many studies never need are folded away."""

from dataclasses import replace
from functools import partial

import streamlit as st

from lumped.analysis.cycle.roles import roles_of
from lumped.analysis.verdict.windows import window_to_temper_for
from lumped.library.cycles import cycles_for, usual_cycle
from lumped.model.measures import TEMPERATURE
from lumped.ui import display, fields, page_state
from lumped.ui.compare import furnaces, load, media, treatment
from lumped.ui.editors.entries import material_editor
from lumped.ui.editors.requirements import specification_editor, specification_summary
from lumped.ui.editors.shape import shape_editor
from lumped.ui.editors.stage import ending_kind
from lumped.ui.open_study import OpenStudy

TEMPERING_CYCLE = "harden-and-temper"
END_LABELS = {"time": "Time", "within": "To within"}


def _part(opened: OpenStudy) -> None:
    shape = shape_editor(opened.shared.shape, "shared:shape", material=opened.shared.material)
    with fields.guard():
        opened.shared = replace(opened.shared, shape=shape)
    material = material_editor(opened.shared.material, "shared:material")
    with fields.guard():
        if material.id and material.id != opened.shared.material.id:
            treatment.change_material(opened, material)
        else:
            opened.shared = replace(opened.shared, material=material)


def _start_and_target(opened: OpenStudy) -> None:
    """Edit the start, and the end of a single stage. A cycle that starts in a furnace has these in its table."""
    start, target = st.columns(2)
    with start, fields.guard():
        initial = fields.number("Start", opened.shared.initial, TEMPERATURE, "shared:initial")
        if initial != opened.shared.initial:
            opened.shared = replace(opened.shared, initial=initial)
            opened.usual.discard("temperature")
    until = opened.quench.until
    if len(opened.shared.stages) == 1 and until.kind != "ms":
        with target, fields.guard():
            label = END_LABELS.get(until.kind, "Target")
            value = fields.number(label, until.value, ending_kind(until), f"shared:until:{label}")
            if value != until.value:
                opened.shared = opened.shared.with_stage(0, replace(opened.quench, until=replace(until, value=value)))
                opened.usual.discard("cycle")


def _switch_to(opened: OpenStudy, cycle: str) -> None:
    with fields.guard():
        treatment.use(opened, cycle)
        st.rerun()


def _offer_a_temper(opened: OpenStudy) -> None:
    """Offer the grade's whole cycle if the treatment is only a quench, since a window with a max needs a temper."""
    window = window_to_temper_for(opened.heading.requirements)
    material = opened.shared.material
    only_quenched = set(roles_of(opened.shared)) <= {"heat", "transfer", "quench"}
    wanted = window and window.most and only_quenched and TEMPERING_CYCLE in cycles_for(material)
    if wanted and st.button("Add a temper", type="primary", help="Finds the temper that gives this hardness."):
        _switch_to(opened, usual_cycle(material) or TEMPERING_CYCLE)


def show(opened: OpenStudy) -> None:
    """Draw the sidebar."""
    _part(opened)
    cycle = treatment.current(opened)
    if (chosen := fields.select("Treatment", cycle, treatment.options(opened, cycle), "shared:cycle")) != cycle:
        _switch_to(opened, chosen)
    if not treatment.starts_in_a_furnace(opened.shared):
        _start_and_target(opened)
    media.show(opened)

    if fold := page_state.fold("Load and equipment", "fold:Load", load.summary(opened)):
        with fold:
            load.show(opened)
            furnaces.show(opened)
    if fold := page_state.fold(
        "Specification", "fold:Specification", specification_summary(opened.heading.requirements)
    ):
        with fold:
            specification_editor(opened, partial(_offer_a_temper, opened))

    if own := sum(bool(case.own.keys() & {"shape", "material", "initial", "stages"}) for case in opened.cases):
        cases = "One case has" if own == 1 else f"{own} cases have"
        display.note(f"{cases} settings that override these: see the Cycle tab.")
