"""Show the Library page: look up, plot, add and exchange materials, media and equipment."""

from collections.abc import Iterable, Sequence
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lumped.formats.compare.study import free_name
from lumped.library import Category, Listing
from lumped.library.entries import SINGULAR
from lumped.model.equipment import Equipment
from lumped.model.material import Material
from lumped.model.medium import Medium
from lumped.model.messages import InputError
from lumped.report.drawing.colours import PALETTE
from lumped.ui import display, fields, page_state, session
from lumped.ui.editors.entries import entry_options
from lumped.ui.library import card, editor, equipment, exchange, finder, probe, properties
from lumped.ui.library.state import LibraryState, state_of

_CATEGORIES: dict[str, Category] = {"Materials": "materials", "Media": "media", "Equipment": "equipment"}
_NO_EQUIPMENT = (
    "Store your own tanks and furnaces here, and pick them in studies and parts lists.",
    "Add one with New equipment, or import a table of them.",
)
_DETAILS = {
    "materials": ["Properties", "Values and sources", "End quench"],
    "media": ["Curves and probe", "Values and sources", "All on the probe"],
}


def _by_name(category: Category, ids: Iterable[str]) -> dict[str, Any]:
    """Return those of the entries that are still in the library, each under a distinct name."""
    entries: dict[str, Any] = {}
    for id in dict.fromkeys(ids):
        try:
            entry = session.catalogue().entry(category, id)
        except InputError:
            continue
        entries[free_name(entry.name, entries)] = entry
    return entries


def _plotted(state: LibraryState) -> dict[str, Any]:
    """Ask which entries to plot beside the open one, and return them all by name."""
    key = f"library:{state.category}:plotted"
    beside = _by_name(state.category, state.plotted).values()
    with st.container(horizontal=True):
        options = entry_options(state.category, key, beside)
        state.plotted = fields.several(
            "Plot it with", [entry.id for entry in beside], options, key, max_selections=len(PALETTE) - 1
        )
    return _by_name(state.category, [state.chosen, *state.plotted])


def _details(state: LibraryState, entry: Material | Medium, listings: Sequence[Listing]) -> None:
    """Show the open tab of an entry's details."""
    tab, place = page_state.tabs(_DETAILS[state.category], f"library:{state.category}:tab")
    with place:
        if tab == "Values and sources":
            card.show_values(entry)
        elif tab == "Properties":
            properties.show_together(_plotted(state))
        elif tab == "Curves and probe":
            probe.show_together(_plotted(state))
        elif isinstance(entry, Material):
            properties.show_end_quench(entry)
        else:
            probe.show_ranked(_by_name("media", (row.id for row in listings[: probe.MAX_RANKED])))


def _browse(state: LibraryState, buttons: DeltaGenerator) -> None:
    """Show the list of entries beside the chosen entry."""
    blank = equipment.blank("tank") if state.category == "equipment" else editor.BLANK[state.category]
    buttons.button(f"New {SINGULAR[state.category]}", icon=":material/add:", on_click=state.edit, args=(blank,))
    if not session.catalogue().search(state.category, limit=1):
        display.callout("answer", *_NO_EQUIPMENT)
        return
    left, right = st.columns([2, 3], gap="medium")
    with left:
        listings = finder.show(state)
    listed = next((row for row in listings if row.id == state.chosen), None)
    if listed:
        entry = session.catalogue().entry(state.category, state.chosen)
        with buttons:
            card.show_actions(state, entry, listed)
        with right:
            if isinstance(entry, Equipment):
                equipment.show(state, entry)
            else:
                card.show_summary(entry, listed)
                _details(state, entry, listings)


def show() -> None:
    """Show the page."""
    buttons = display.header("Library")
    tab, place = page_state.tabs([*_CATEGORIES, "Import and export"], "library:tab")
    if tab not in _CATEGORIES:
        with place:
            exchange.show()
        return
    state = state_of(_CATEGORIES[tab])
    with place:
        with st.container():
            if state.message:
                display.callout("success", state.message)
                state.message = ""
        if state.draft:
            editor.show(state, state.draft, buttons)
        else:
            _browse(state, buttons)
