"""Library: look up, plot, add and exchange materials and media."""

from collections.abc import Iterable, Sequence
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lumped.formats.study import free_name
from lumped.library import Entry, Listing, Shelf
from lumped.library.entries import SINGULAR
from lumped.model.material import Material
from lumped.model.messages import InputError
from lumped.report.view import PALETTE
from lumped.ui import display, fields, session
from lumped.ui.editors.entries import entry_options
from lumped.ui.library import card, editor, exchange, finder, probe, properties
from lumped.ui.library.desk import Desk, desk_of

_SHELVES: dict[str, Shelf] = {"Materials": "materials", "Media": "media"}
_DETAILS = {
    "materials": ["Properties", "Values and sources", "End quench"],
    "media": ["Curves and probe", "Values and sources", "All on the probe"],
}


def _by_name(shelf: Shelf, ids: Iterable[str]) -> dict[str, Any]:
    """The entries that are still in the library, under names that differ."""
    entries: dict[str, Any] = {}
    for id in dict.fromkeys(ids):
        try:
            entry = session.catalogue().entry(shelf, id)
        except InputError:
            continue
        entries[free_name(entry.name, entries)] = entry
    return entries


def _plotted(desk: Desk) -> dict[str, Any]:
    """The open entry, and those that the user sets beside it."""
    key, beside = f"library:{desk.shelf}:plotted", _by_name(desk.shelf, desk.plotted).values()
    with st.container(horizontal=True):
        options = entry_options(desk.shelf, key, beside, aliases=False)
        desk.plotted = fields.several(
            "Plot it with", [entry.id for entry in beside], options, key, max_selections=len(PALETTE) - 1
        )
    return _by_name(desk.shelf, [desk.chosen, *desk.plotted])


def _details(desk: Desk, entry: Entry, found: Sequence[Listing]) -> None:
    tab, place = fields.tabs(_DETAILS[desk.shelf], f"library:{desk.shelf}:tab")
    with place:
        if tab == "Values and sources":
            card.show_values(entry)
        elif tab == "Properties":
            properties.show_together(_plotted(desk))
        elif tab == "Curves and probe":
            probe.show_together(_plotted(desk))
        elif isinstance(entry, Material):
            properties.show_end_quench(entry)
        else:
            probe.show_ranked(_by_name("media", (row.id for row in found[: probe.MOST_RANKED])))


def _browse(desk: Desk, buttons: DeltaGenerator) -> None:
    blank = editor.BLANK[desk.shelf]
    buttons.button(f"New {SINGULAR[desk.shelf]}", icon=":material/add:", on_click=desk.edit, args=(blank,))
    left, right = st.columns([2, 3], gap="medium")
    with left:
        found = finder.show(desk)
    if listed := next((row for row in found if row.id == desk.chosen), None):
        entry = session.catalogue().entry(desk.shelf, desk.chosen)
        with buttons:
            card.show_actions(desk, entry, listed)
        with right:
            card.show_summary(entry, listed)
            _details(desk, entry, found)


def show() -> None:
    buttons = display.header("Library")
    tab, place = fields.tabs([*_SHELVES, "Import and export"], "library:tab")
    if tab not in _SHELVES:
        with place:
            exchange.show()
        return
    desk = desk_of(_SHELVES[tab])
    with place:
        with st.container():
            if desk.message:
                display.callout("success", desk.message)
                desk.message = ""
        if desk.draft:
            editor.show(desk, desk.draft, buttons)
        else:
            _browse(desk, buttons)
