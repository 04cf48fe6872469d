"""Store what a browser tab has open as drafts in the library, and name them in the tab's address.

A session writes only to drafts that it created. One that it finds in its address is read, and the first change goes to
a new draft. So two tabs never overwrite each other, whichever servers they use.
"""

import json
import secrets
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any, get_args

import streamlit as st

from lumped.library.drafts import DraftKind
from lumped.library.summaries import Summary
from lumped.model.messages import LumpedError
from lumped.ui import display, session

SLOTS_KEY = "autosave"
WARNING_PLACE_KEY = "autosave warning"
KINDS: tuple[DraftKind, ...] = get_args(DraftKind)


@dataclass
class Slot:
    """A slot holds the draft of one page.

    `address` is the id to read the draft from, and `own_id` is the id to write it to. `kept` is the page's state as it
    was last stored or restored. `problem` says why the last write failed.
    """

    kind: DraftKind
    address: str = ""
    own_id: str = field(default_factory=lambda: secrets.token_hex(8))
    kept: object = None
    problem: str = ""

    def read(self) -> dict[str, Any] | None:
        """Return the content of the draft, or None if there is none."""
        return content_of(self.address) if self.address else None

    def write(self, state: object, content: dict[str, Any], summary: Summary | None = None) -> None:
        """Store the content for this state. If that fails, say so at once."""
        text = json.dumps(content | {"units": session.units()})
        try:
            session.library().drafts.save(self.own_id, text, self.kind, summary)
        except LumpedError as error:
            self.problem = f"What you have entered will not survive a reload, so download it. {error}"
        else:
            self.address = self.own_id
            self.kept = state
            self.problem = ""
        _show_address()
        _show_problem()


def content_of(id: str) -> dict[str, Any] | None:
    """Return a draft's content, or None if it is gone or damaged."""
    try:
        content = json.loads(session.library().drafts.text(id) or "null")
    except ValueError:
        return None
    return content if isinstance(content, dict) else None


def slot(kind: DraftKind) -> Slot:
    """Return this browser tab's slot for one kind of draft."""
    return st.session_state[SLOTS_KEY][kind]


def start_new(kind: DraftKind) -> Slot:
    """Leave the page's draft as it is in the library, and begin another."""
    st.session_state[SLOTS_KEY][kind] = Slot(kind)
    return slot(kind)


def begin_run(page: str) -> None:
    """Restore the drafts that the address names, and their units, if the session is new."""
    st.session_state[WARNING_PLACE_KEY] = st.empty()
    if SLOTS_KEY not in st.session_state:
        slots = {kind: Slot(kind, st.query_params.get(kind, "")) for kind in KINDS}
        contents = (slots[kind].read() for kind in sorted(KINDS, key=lambda kind: kind != page))  # this page's first
        content = next(filter(None, contents), None)
        units = content.get("units") if content else session.library().preferences.get("units")
        session.adopt_units("US" if units == "US" else "SI")
        st.session_state[SLOTS_KEY] = slots
    _show_address()
    _show_problem()
    _rerun_on_reconnection()


@st.fragment(run_every=timedelta(days=1))
def _rerun_on_reconnection() -> None:
    """Make the browser run the page as soon as it reconnects, as it does for any page with a timed fragment.

    Otherwise the first edit after a server restart would start the new session, whose restored draft would replace it.
    """


def _show_address() -> None:
    """Write the id of each draft into the browser's address."""
    for kind in KINDS:
        address = slot(kind).address
        if address and st.query_params.get(kind) != address:
            st.query_params[kind] = address
        elif not address and kind in st.query_params:
            del st.query_params[kind]


def _show_problem() -> None:
    """Show the first failure to store a draft, or clear the message if there is none."""
    place = st.session_state[WARNING_PLACE_KEY]
    problem = next(filter(None, (slot(kind).problem for kind in KINDS)), None)
    if problem:
        with place:
            display.callout("warning", problem)
    else:
        place.empty()
