"""A case's other settings: its name, its method, and whatever it does not share with the other cases."""

from dataclasses import replace

import streamlit as st

from lumped.model.measures import NUMBER, TEMPERATURE
from lumped.report import words
from lumped.report.compare.view import View
from lumped.ui import fields, page_state
from lumped.ui.compare import treatment
from lumped.ui.editors.entries import material_editor
from lumped.ui.editors.shape import shape_editor
from lumped.ui.open_study import OpenCase, OpenStudy

CHOSEN_CASE_KEY = "cases:chosen"


def choose(open_case: OpenCase) -> None:
    """Make the Cycle tab show this case."""
    page_state.settings()[CHOSEN_CASE_KEY] = open_case.id


def chosen(opened: OpenStudy) -> OpenCase | None:
    """Return the case that was last chosen or edited in the Cycle tab, if the study still has it."""
    chosen_id = page_state.settings().get(CHOSEN_CASE_KEY)
    return next((open_case for open_case in opened.cases if open_case.id == chosen_id), None)


def current(opened: OpenStudy, view: View | None) -> OpenCase:
    """Return the case of the Cycle tab and the operator sheet: the chosen one, the recommended one, or the first."""
    best = view.best.name if view and view.best else None
    return chosen(opened) or next((open_case for open_case in opened.cases if open_case.name == best), opened.cases[0])


def _duplicate(opened: OpenStudy, open_case: OpenCase) -> None:
    with fields.guard():
        choose(opened.duplicate(open_case))


def _own_switches(opened: OpenStudy, open_case: OpenCase, key: str) -> None:
    """Draw the switches that take an input out of the shared ones. An input that is switched off is parked."""
    titles = {
        "stages": "Its own cycle",
        "shape": "Its own part",
        "material": "Its own material",
        "initial": "Its own start",
    }
    if "load" in open_case.own | open_case.parked:
        titles["load"] = "Its own load"
    with st.container(horizontal=True, gap="medium"), fields.guard():
        for name, title in titles.items():
            if not fields.toggle(title, name in open_case.own, f"{key}:own:{name}"):
                if name in open_case.own:
                    open_case.parked[name] = open_case.own.pop(name)
            elif name not in open_case.own:
                shared = opened.stages_around(open_case.quench) if name == "stages" else getattr(opened.shared, name)
                open_case.own[name] = open_case.parked.pop(name, shared)
                opened.set_quench(open_case, open_case.quench)  # it may have changed while its stages were parked


def _own_editors(opened: OpenStudy, open_case: OpenCase, key: str) -> None:
    if not open_case.own.keys() & {"shape", "material", "initial"}:
        return
    left, right = st.columns(2, gap="medium")
    if "shape" in open_case.own:
        with left:
            material = open_case.own.get("material", opened.shared.material)
            open_case.own["shape"] = shape_editor(open_case.own["shape"], f"{key}:shape", material=material)
    with right if "shape" in open_case.own else left, fields.guard():
        if "material" in open_case.own:
            open_case.own["material"] = material_editor(open_case.own["material"], f"{key}:material")
        if "initial" in open_case.own:
            initial = fields.number("Start of this case", open_case.own["initial"], TEMPERATURE, f"{key}:initial")
            open_case.own["initial"] = replace(opened.shared, initial=initial).initial


def _for_all_cases(opened: OpenStudy) -> None:
    shared = opened.shared
    help = "For every stage in a furnace or a gas: about 0.8 for scaled steel, and 0.1 to 0.3 for bright metal."
    emissivity = fields.optional_number(
        "Part's emissivity", shared.emissivity, NUMBER, "shared:emissivity", "the material's", help
    )
    initial = shared.initial
    if treatment.starts_in_a_furnace(shared):  # otherwise the start is in the sidebar
        initial = fields.number("Start", initial, TEMPERATURE, "cycle:initial")
    opened.shared = replace(shared, emissivity=emissivity, initial=initial)


def _set_own(opened: OpenStudy, open_case: OpenCase, name: str, value: object) -> None:
    """Give the case its own value of a field, unless that is the shared value."""
    if value == getattr(opened.shared, name):
        open_case.own.pop(name, None)
    else:
        open_case.own[name] = value


def _method(opened: OpenStudy, open_case: OpenCase, key: str) -> None:
    fields_of_case = vars(opened.shared) | open_case.own
    method = fields.select("Method", fields_of_case["method"], words.METHOD_WORDS, f"{key}:method")
    _set_own(opened, open_case, "method", method)
    if fields_of_case["material"].steel:
        label = "Steel transforms, with latent heat"
        transforms = fields.toggle(label, fields_of_case["transformation"], f"{key}:transforms")
        _set_own(opened, open_case, "transformation", transforms)


def show(opened: OpenStudy, open_case: OpenCase) -> None:
    """Draw the settings under "More settings"."""
    key = f"case:{open_case.id}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        opened.rename(open_case, fields.text("Name of this case", open_case.name, f"{key}:name"))
        st.button("Duplicate", icon=":material/content_copy:", on_click=_duplicate, args=(opened, open_case))
        st.button("Remove", icon=":material/delete:", on_click=opened.remove, args=(open_case,))
    _own_switches(opened, open_case, key)
    _own_editors(opened, open_case, key)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"), fields.guard():
        _for_all_cases(opened)
        _method(opened, open_case, key)
