"""Search and filter a category, and choose an entry from the list."""

from collections.abc import Sequence
from functools import lru_cache, partial

import pandas as pd
import streamlit as st

from lumped.library import Category, Listing
from lumped.ui import display, fields, page_state, session
from lumped.ui.editors.entries import MOST_OPTIONS
from lumped.ui.library.state import LibraryState

_ANY_FAMILY = "\n"  # no family's name, since those are one line
_KINDS = {"all": "All entries", "own": "My own", "sourced": "No estimates"}
_EXAMPLES = {"materials": "4140, 42CrMo4", "media": "oil, PAG, nitrogen", "equipment": "tank, furnace, oil"}
ROW_HEIGHT = 30  # pixels
MAX_VISIBLE_ROWS = 18


@lru_cache(maxsize=4)
def _families(category: Category, revision: session.Catalogue) -> dict[str, str]:
    """Return the options of the family filter. `revision` only makes the cache follow changes to the library."""
    return {_ANY_FAMILY: "All families"} | {
        family: family or "No family" for family in session.library().families(category)
    }


def _matching(state: LibraryState) -> tuple[list[Listing], bool]:
    """Show the search and the filters.

    Return the entries to list, the user's own first, and whether more entries match than are listed.
    """
    category = state.category
    key = f"library:{category}"
    places = st.columns([1.1, 1, 1], gap="xsmall")
    with places[0]:
        box = partial(fields.text, "Search", key=f"{key}:search", placeholder=_EXAMPLES[category])
        search = page_state.remembered(f"{key}:search", "", box)
    with places[1]:
        family = page_state.pick("Family", _families(category, session.catalogue()), f"{key}:family")
    with places[2]:
        kind = "all" if category == "equipment" else page_state.pick("Show", _KINDS, f"{key}:kind")
    filters = {"family": None if family == _ANY_FAMILY else family, "own": kind == "own", "sourced": kind == "sourced"}
    find = partial(session.catalogue().listing, category, search, **filters)
    matches = find(limit=MOST_OPTIONS + 1)
    rows = matches[:MOST_OPTIONS]
    if len(matches) > len(rows) and all(row.id != state.chosen for row in rows):
        rows = find(id=state.chosen) + rows[:-1]  # a long list must not lose the open entry
    return sorted(rows, key=lambda row: row.builtin), len(matches) > MOST_OPTIONS


def _clicked(state: LibraryState, key: str, ids: Sequence[str]) -> None:
    """Open the entry whose row or cell was clicked."""
    selection = st.session_state[key].selection
    for row in [cell[0] for cell in selection.cells] or selection.rows:
        state.open(ids[row])


def show(state: LibraryState) -> list[Listing]:
    """Show the list, and return its entries. The state's chosen entry is one of them, unless there are none."""
    rows, more = _matching(state)
    ids = [row.id for row in rows]
    if not rows:
        display.note("Nothing matches. Use fewer words, or clear the filters.")
        return rows
    if state.chosen not in ids:
        state.chosen = ids[0]
    table = pd.DataFrame(
        {
            "Name": [row.name if row.builtin else f"★ {row.name}" for row in rows],
            "Family": [row.family for row in rows],
            "Basis": [row.basis for row in rows],
        }
    )
    if state.category == "equipment":
        table = table.drop(columns="Basis").assign(Kind=[row.kind.capitalize() for row in rows])
    # A selection is kept by position, so another list is another widget.
    key = f"library:{state.category}:list:{hash(tuple(ids))}"
    st.session_state[key] = {"selection": {"rows": [ids.index(state.chosen)], "cells": []}}
    st.dataframe(
        table,
        key=key,
        on_select=partial(_clicked, state, key, ids),
        selection_mode=["single-row-required", "single-cell"],
        hide_index=True,
        row_height=ROW_HEIGHT,
        height=ROW_HEIGHT * min(len(rows), MAX_VISIBLE_ROWS) + 38,
    )
    count = f"The first {len(rows)} matches: search to see others." if more else f"{len(rows)} found."
    display.note(count + ("" if rows[0].builtin else " ★ marks your own."))
    return rows
