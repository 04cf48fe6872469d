"""The media that are compared, with one folded row for the settings of each."""

from dataclasses import replace
from typing import Any

import streamlit as st

from lumped.model.curves import constant_of
from lumped.model.equipment import Equipment
from lumped.model.measures import BATH_VOLUME, TEMPERATURE
from lumped.model.stage import Stage
from lumped.report import words
from lumped.report.media.words import setting_list
from lumped.ui import display, fields, page_state, session
from lumped.ui.editors.stage import heat_transfer_editor, place_options, tank_editor, with_bath
from lumped.ui.open_study import OpenCase, OpenStudy

MAX_ROWS = 8


def _row_key(open_case: OpenCase) -> str:
    return f"medium:{open_case.id}"


def _picker(opened: OpenStudy) -> None:
    options = place_options("shared:media", [case.quench for case in opened.cases if case.medium_id])
    chosen = fields.several("Media", opened.medium_ids, options, "shared:media", placeholder="Choose media", wrap=True)
    if chosen != opened.medium_ids:
        opened.usual.discard("media")
        opened.keep_media(chosen)


def _summary(open_case: OpenCase) -> str:
    """List the settings that the case's name does not tell."""
    quench = open_case.quench
    units = session.units()
    tank = [words.given(quench.bath.volume, BATH_VOLUME, units)] if quench.bath else []
    return ", ".join(text for text in (*setting_list(quench, units, brief=True), *tank) if text not in open_case.name)


def _add_another(opened: OpenStudy, open_case: OpenCase) -> None:
    """Duplicate a case, and open the copy's row in place of its own."""
    with fields.guard():
        copy = opened.duplicate(open_case)
        st.session_state[_row_key(open_case)] = False
        st.session_state[_row_key(copy)] = True


def _liquids_without_a_tank(opened: OpenStudy) -> list[OpenCase]:
    liquids = (case for case in opened.cases if case.quench.medium and case.quench.medium.kind)
    return [case for case in liquids if not (case.quench.bath or case.quench.furnace or case.quench.equipment)]


def _share_tank(opened: OpenStudy, quench: Stage) -> None:
    """Give every liquid that has no tank one of the same size as this stage's."""
    assert quench.bath
    bath = replace(quench.bath, density=None, specific_heat=None)
    for other in _liquids_without_a_tank(opened):
        if constant_of(other.quench.fluid_temperature) is not None:
            opened.set_quench(other, with_bath(other.quench, bath))


def _save_as_tank(opened: OpenStudy, open_case: OpenCase) -> None:
    """Store the case's settings in the library, and put the case in that tank."""
    quench = open_case.quench
    library = session.library()
    assert quench.medium
    volume = quench.bath.volume if quench.bath else None
    size = f" {words.given(volume, BATH_VOLUME, session.units())}" if volume else ""
    name = open_case.name if open_case.named else f"{quench.medium.name},{size} tank"
    temperature = constant_of(quench.fluid_temperature)
    id = library.free_id("equipment", name)
    tank = Equipment("tank", quench.medium, volume=volume, temperature=temperature, name=name, id=id)
    library.save_all([tank])
    session.begin_run()
    opened.set_quench(open_case, replace(quench, equipment=session.catalogue().equipment(id)))
    opened.usual.discard("media")
    st.toast("Saved in the library, where you can rename it and add its limits.")


def _settings(opened: OpenStudy, open_case: OpenCase) -> None:
    key = _row_key(open_case)
    quench = open_case.quench
    with fields.guard():
        if (fluid := constant_of(quench.fluid_temperature)) is not None:
            typed = fields.number("Temperature", fluid, TEMPERATURE, f"{key}:fluid")
            quench = quench if typed == fluid else replace(quench, fluid=typed)
    with fields.guard():
        quench = heat_transfer_editor(quench, key)
    with fields.guard():
        quench = tank_editor(quench, key)
    if quench != open_case.quench:
        opened.usual.discard("media")
        opened.set_quench(open_case, quench)


def _actions(opened: OpenStudy, open_case: OpenCase) -> None:
    key = _row_key(open_case)
    quench = open_case.quench

    def link(label: str, **options: Any) -> bool:
        return st.button(label, type="tertiary", key=f"{key}:{label}", **options)

    link("Compare another setting", icon=":material/add:", on_click=_add_another, args=(opened, open_case))
    if quench.bath and _liquids_without_a_tank(opened):
        link("Same tank for every liquid", icon=":material/done_all:", on_click=_share_tank, args=(opened, quench))
    if quench.medium and not quench.medium.is_gas and not quench.equipment:
        with fields.guard():
            if link("Save as a tank", icon=":material/save:"):
                _save_as_tank(opened, open_case)
    if sum(other.medium_id == open_case.medium_id for other in opened.cases) > 1 or not open_case.medium_id:
        link("Remove this case", icon=":material/delete:", on_click=opened.remove, args=(open_case,))


def _titles(opened: OpenStudy) -> list[tuple[str, str]]:
    opened.name_cases()
    return [(open_case.name, open_case.medium_id) for open_case in opened.cases]


def show(opened: OpenStudy) -> None:
    """Draw the list of media and a row for each case."""
    with fields.guard():
        _picker(opened)
    drawn = _titles(opened)
    with st.container(key="media-rows"):
        for open_case in opened.cases[:MAX_ROWS]:
            if row := page_state.fold(open_case.name, _row_key(open_case), _summary(open_case)):
                with row:
                    _settings(opened, open_case)
                    _actions(opened, open_case)
    if len(opened.cases) > MAX_ROWS:
        display.note("The settings of the other cases are on the Cycle tab.")
    if _titles(opened) != drawn:  # a name follows its settings, which are drawn after it
        st.rerun()
