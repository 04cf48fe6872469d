"""Show one library entry: what it is, every value with its source, and its buttons."""

from dataclasses import replace

import streamlit as st

from lumped.library import Entry, Listing
from lumped.model import measures as m
from lumped.model.curves import as_curve
from lumped.model.material import Material
from lumped.model.medium import Medium
from lumped.report import words
from lumped.report.compare import inputs
from lumped.ui import display, fields, session
from lumped.ui.library import probe
from lumped.ui.library.state import LibraryState


def _material_words(material: Material) -> str:
    """Describe a material's properties at room temperature."""

    def at_room(symbol: str, name: str) -> str:
        value = as_curve(getattr(material, name)).at(m.ROOM_TEMPERATURE)
        return f"{symbol} = {words.shown(value, inputs.MATERIAL_FIELDS[name], session.units())}"

    values = [at_room("k", "conductivity"), at_room("cp", "specific_heat"), at_room("ρ", "density")]
    return f"At {words.shown(m.ROOM_TEMPERATURE, m.TEMPERATURE, session.units())}: {words.listing(values)}."


def _copy(state: LibraryState, entry: Entry) -> None:
    """Open a copy of the entry in the editor."""
    if isinstance(entry, Medium):  # the editor's bath and concentration are those that its h holds for
        entry = replace(
            entry,
            temperature=entry.tested_bath,
            concentration=entry.tested_concentration,
            tested=replace(entry.tested, bath=None, concentration=None),
            variant_of="",
        )
    state.edit(replace(entry, id="", name=f"{entry.name[:110]} (copy)", aliases=()))


def _confirm_deletion(state: LibraryState, entry: Entry) -> None:
    """Show the Delete button, and delete the entry once the user confirms."""
    key = f"library:{state.category}:delete:{entry.id}"
    menu = st.popover("Delete", icon=":material/delete:", key=key, on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(width=380), fields.guard():
        display.callout("warning", f"Delete {entry.name}? This cannot be undone. Saved studies keep its values.")
        with st.container(horizontal=True):
            confirmed = st.button("Yes, delete it", type="primary")
            st.button("Keep it", on_click=st.session_state.update, args=({key: False},))
        if confirmed:
            session.library().delete(state.category, entry.id)
            state.open("", f"{entry.name} was deleted.")
            st.rerun()


def show_actions(state: LibraryState, entry: Entry, listed: Listing) -> None:
    """Show the Copy button, and for the user's own entry also Edit and Delete."""
    st.button("Copy", icon=":material/content_copy:", on_click=_copy, args=(state, entry))
    if not listed.builtin:
        st.button("Edit", icon=":material/edit:", on_click=state.edit, args=(entry,))
        _confirm_deletion(state, entry)


def show_summary(entry: Material | Medium, listed: Listing) -> None:
    """Show the entry's name, a one-line summary, and the basis of its values."""
    summary = _material_words(entry) if isinstance(entry, Material) else probe.outcome_words(entry)
    owner = "Built in and read-only: copy it to change it." if listed.builtin else "Your own entry."
    title = " · ".join(filter(None, [entry.name, entry.family]))
    basis = "Basis" if isinstance(entry, Material) else "Its h"
    display.callout("answer", title, summary, f"{basis}: {listed.basis}. {owner}")
    if entry.note:
        display.note(entry.note)


def show_values(entry: Material | Medium) -> None:
    """Show every value of the entry with its source, and the entry's other names."""
    table = inputs.entry_table(entry, session.units())
    display.table(replace(table, header=("", "Value", "Basis and source")))
    if any(source.quality == "estimate" for _, source in entry.sources):
        display.note("An estimate is typical of its kind, or extends a table past its source. No source confirms it.")
    for line in inputs.curve_lines(entry, session.units()):
        display.note(line)
    others = [alias for alias in entry.aliases if alias not in entry.name]
    known_as = f"Also known as {', '.join(others)}. " if others else ""
    display.note(f'{known_as}In a study file it is "{entry.id}".')
