"""Save the result as a medium, and take it to Compare."""

from dataclasses import replace

import streamlit as st

from lumped.model import measures as m
from lumped.model.liquids import AGITATIONS
from lumped.model.medium import Medium
from lumped.model.messages import InputError, LumpedError
from lumped.report.calibration.answers import Fit
from lumped.report.calibration.medium import WorkingConditions, at_working_conditions, medium_of
from lumped.ui import display, drafts, fields, page_state, session
from lumped.ui.calibration.state import CalibrationState
from lumped.ui.editors.entries import entry_options
from lumped.ui.editors.medium import AGITATION_HELP, medium_settings

NOT_STATED = ""


def _name(state: CalibrationState) -> str:
    """Suggest a name for the new medium."""
    if state.source != "log":
        return "My oil, from its data sheet" if state.source == "sheet" else "My medium, from one reading"
    if state.opened.synthetic:
        return "Synthetic example oil"
    return state.opened.log.name.rpartition(".")[0][:100] or "My tank"


def _save(
    state: CalibrationState, fit: Fit, name: str, like: Medium | None, working: WorkingConditions | None
) -> Medium:
    """Store the fit as a medium, and return it. Saving the same medium again does not make a second copy."""
    library = session.library()
    synthetic = state.source == "log" and state.opened.synthetic
    medium = medium_of(fit, name, library.free_id("media", name), state.opened.log.name, like, synthetic=synthetic)
    if working:
        medium = at_working_conditions(medium, working)
    for listed in library.media(name):
        if listed.name == medium.name:
            if library.medium(listed.id) == replace(medium, id=listed.id):
                return library.medium(listed.id)
            raise InputError("name", "another medium has this name. Choose a new one, or delete that in the Library.")
    library.save_medium(medium)
    session.begin_run()
    return medium


def _as_tested(state: CalibrationState) -> Medium | None:
    """Return the library medium that the result is a kind of, at the settings of the test.

    The settings are not asked for an oil's data sheet, which is always of a still bath.
    """
    if not state.like:
        return None
    like = session.catalogue().medium(state.like)
    key = f"calibrate:tested:{state.like}"
    if like.agitation_choices == AGITATIONS and (state.source != "sheet" or like.kind != "oil"):
        with st.container(width=360), fields.guard():
            display.note("During the test:")
            like = page_state.remembered(key, like, lambda medium: medium_settings(medium, key))
    return like


def _working_inputs(working: WorkingConditions) -> WorkingConditions:
    """Edit the oil's working temperature, agitation and flash point."""
    key = "calibrate:working"
    left, middle, right = st.columns(3)
    with left:
        temperature = fields.number("Working temperature", working.temperature, m.TEMPERATURE, f"{key}:temperature")
    with middle:
        levels = {level: level.capitalize() for level in AGITATIONS}
        agitation = fields.select("Working agitation", working.agitation, levels, f"{key}:level", help=AGITATION_HELP)
    with right:
        help = "From the data sheet. If it is left empty, a typical oil's is used and shown as an estimate."
        flash_point = fields.optional_number(
            "Flash point", working.flash_point, m.TEMPERATURE, f"{key}:flash", placeholder="typical", help=help
        )
    return WorkingConditions(temperature, agitation, flash_point)


def _working_conditions(state: CalibrationState) -> WorkingConditions | None:
    """Ask how an oil from a data sheet is run, so that it is compared with other oils at its real settings."""
    if state.source != "sheet" or (state.like and session.catalogue().medium(state.like).kind != "oil"):
        return None
    with st.container(width=620), fields.guard():
        display.note("A data sheet tests the oil still. It is saved as you run it in your tank:")
        return page_state.remembered("calibrate:working", WorkingConditions(), _working_inputs)
    return None  # an input was refused, so nothing is saved


def show(state: CalibrationState, fit: Fit) -> None:
    """Show the inputs and buttons that save the fit as a medium."""
    key = f"calibrate:name:{state.source}:{state.uploads if state.source == 'log' else ''}"
    above = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = page_state.remembered(key, _name(state), lambda value: fields.text("Name of the medium", value, key))
        kinds = {NOT_STATED: "As its h suggests"} | entry_options("media", "calibrate:like")
        help = (
            "It is drawn beside the result, which then responds to a bath and agitation as that kind does, and has "
            "its density and flash point."
        )
        state.like = fields.select(
            "It is a kind of",
            state.like if state.like in kinds else NOT_STATED,
            kinds,
            "calibrate:like",
            help=help,
            width=230,
        )
        save = st.button("Save", icon=":material/save:")
        compare = st.button("Save and compare", type="primary", icon=":material/compare_arrows:")
    like = _as_tested(state)
    with above:
        working = _working_conditions(state)
    if not (save or compare) or fields.refused():
        return
    try:
        medium = _save(state, fit, name, like, working)
        if compare and medium.id not in drafts.current().medium_ids:
            drafts.current().add_medium(medium.id)
    except LumpedError as error:
        display.problem(error, "Not saved")
        return
    if compare:
        session.go_to("compare")
    display.callout("success", f'"{medium.name}" is in the library, and among the media on every page.')
