"""Save the result as a medium, and take it to Compare."""

from dataclasses import replace

import streamlit as st

from lumped.model.medium import Medium
from lumped.model.messages import InputError, LumpedError
from lumped.report.fit_medium import medium_of
from lumped.report.fit_words import Fit
from lumped.ui import bench, display, fields, session
from lumped.ui.calibrate.desk import Desk
from lumped.ui.editors.entries import entry_options

NOT_STATED = ""


def _name(desk: Desk) -> str:
    if desk.source != "log":
        return "My oil, from its data sheet" if desk.source == "sheet" else "My medium, from one reading"
    return (
        "Synthetic example oil" if desk.opened.synthetic else desk.opened.log.name.rpartition(".")[0][:100] or "My tank"
    )


def _save(desk: Desk, fit: Fit, name: str, like: Medium | None) -> Medium:
    """Pressing again does not make a second copy."""
    library = session.library()
    synthetic = desk.source == "log" and desk.opened.synthetic
    medium = medium_of(fit, name, library.free_id("media", name), desk.opened.log.name, like, synthetic)
    for listed in library.media(name):
        if listed.name == medium.name:
            if library.medium(listed.id) == replace(medium, id=listed.id):
                return library.medium(listed.id)
            raise InputError("name", "another medium has this name. Choose a new one, or delete that in the Library.")
    library.save_medium(medium)
    session.begin_run()
    return medium


def show(desk: Desk, fit: Fit) -> None:
    key = f"calibrate:name:{desk.source}:{desk.uploads if desk.source == 'log' else ''}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = fields.remembered(key, _name(desk), lambda value: fields.text("Name of the medium", value, key))
        kinds = {NOT_STATED: "Not stated"} | entry_options("media", "calibrate:like", aliases=False)
        help = "It is drawn beside the result, and lends it a density, flash point and working limit."
        desk.like = fields.select(
            "It is a kind of",
            desk.like if desk.like in kinds else NOT_STATED,
            kinds,
            "calibrate:like",
            help=help,
            width=230,
        )
        save = st.button("Save", icon=":material/save:")
        compare = st.button("Save and compare", type="primary", icon=":material/compare_arrows:")
    if not (save or compare):
        return
    try:
        medium = _save(desk, fit, name, session.catalogue().medium(desk.like) if desk.like else None)
        if compare and medium.id not in bench.current().medium_ids:
            bench.current().add_medium(medium)
    except LumpedError as error:
        display.problem(error, "Not saved")
        return
    if compare:
        session.go_to("compare")
    display.callout("success", f'"{medium.name}" is in the library, and among the media on every page.')
