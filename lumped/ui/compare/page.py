"""Compare: a part in several media, side by side."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lumped.report.compare.view import View
from lumped.ui import background, display, drafts, fields, page_state
from lumped.ui.compare import curves, cycle_tab, details, exports, section, sidebar, studies, verdict
from lumped.ui.open_study import OpenStudy
from lumped.ui.steel.results import show_hardness

TABS = ("Curves", "Cycle", "Section", "Hardness", "Details")
RESULT_TABS = {"Curves": curves.show, "Section": section.show, "Hardness": show_hardness, "Details": details.show}


def _has_hardness(opened: OpenStudy) -> bool:
    materials = [opened.shared.material, *(case.own["material"] for case in opened.cases if "material" in case.own)]
    return any(material.steel or material.tempering for material in materials)


def _solved(opened: OpenStudy, top: DeltaGenerator, answer: DeltaGenerator) -> View | None:
    """Solve the study and show its verdict, unless an input was refused or there is no case."""
    if fields.refused():
        return None
    if not opened.cases:
        with answer:
            display.callout("answer", "Choose one or more media on the left.")
        return None
    with top, display.progress("Solving") as progress:
        view = opened.view(progress)
    with answer.container():
        verdict.show(view, waiting=bool(view.unsampled))
    return view


def _work_out_timers(view: View, answer: DeltaGenerator) -> None:
    """Sample the cases and show each one's timers as they come. Run the page again once all have them."""
    with display.progress("Working out the timers", quiet=2.0) as progress, background.turn(progress):
        for _ in view.spreads_in_turn(progress):  # the recommended case's come first
            with answer.container():
                verdict.show(view, waiting=bool(view.unsampled))
    if not view.unsampled:
        st.rerun()  # the curves, the hardness and the warnings all follow the sampled timers


def show() -> None:
    """Draw the page: the inputs, the quick answer, the open tab, and last the sampled timers."""
    opened = drafts.current()
    with st.sidebar:
        sidebar.show(opened)
    buttons = display.header(opened.title)
    top = st.container()
    answer = st.empty()
    tab, place = page_state.tabs([name for name in TABS if name != "Hardness" or _has_hardness(opened)], "compare:tab")
    results = place.container()
    if tab == "Section":
        with place.container():
            section.points_editor(opened)

    view = _solved(opened, top, answer)
    with results:
        if tab == "Cycle":
            cycle_tab.show(opened, view)
        elif view and view.results:
            RESULT_TABS[tab](view)
    if fields.refused():
        view = None
        with answer:
            display.unanswered(fields.refused())
    if view:
        verdict.show_other_checks(view)
    with top:
        studies.notices(opened)
    with buttons:
        studies.menu(opened)
        exports.show(opened, view)
    drafts.keep()
    if view and view.unsampled:  # last, so that nothing waits for it
        _work_out_timers(view, answer)
