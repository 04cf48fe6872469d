"""Keep what belongs to a page and to no model: its own settings, and which of its folds and tabs are open."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lumped.ui import display, fields, session

Value = TypeVar("Value")


def settings() -> dict[str, Any]:
    """Return the settings of the pages that belong to no model, by key."""
    return session.kept("settings", dict)


def remembered(key: str, default: Value, edit: Callable[[Value], Value]) -> Value:
    """Edit a setting of the page that belongs to no model. `edit` draws its input and returns the new value."""
    stored = settings()
    stored[key] = edit(stored.get(key, default))
    return stored[key]


def switch(label: str, default: bool, key: str, help: str | None = None) -> bool:
    """Show a toggle that is only a setting of the page."""
    return remembered(key, default, lambda value: fields.toggle(label, value, key, help))


def pick(label: str, options: Mapping[Value, str], key: str, **widget_options: Any) -> Value:
    """Show a choice that is only a setting of the page. The first option is the default."""
    first = next(iter(options))
    return remembered(
        key,
        first,
        lambda value: fields.select(label, value if value in options else first, options, key, **widget_options),
    )


def fold(title: str, key: str, summary: str = "") -> DeltaGenerator | None:
    """Show an expander, and return it only while it is open, so that its content runs only then.

    While it is closed, its title is followed by the `summary`.
    """
    # Streamlit takes an expander with another label for a new, closed one, unless its state is set in the same run.
    st.session_state[key] = st.session_state.get(key, False)
    closed = not st.session_state[key]
    label = display.literal(f"{title}: {summary}" if summary and closed else title)
    expander = st.expander(label, key=key, on_change="rerun")
    return expander if expander.open else None


def tabs(names: Sequence[str], key: str) -> tuple[str, DeltaGenerator]:
    """Show tabs, and return the name and the container of the open one, so that only its content runs."""
    stored = settings()
    if key not in st.session_state:  # the page has just been opened: go back to where it was left
        stored[f"{key}:first"] = stored.get(key)
    first = stored[f"{key}:first"]
    places = st.tabs(names, key=key, on_change="rerun", default=first if first in names else None)
    stored[key], place = next(
        ((name, place) for name, place in zip(names, places, strict=True) if place.open), (names[0], places[0])
    )
    return stored[key], place
