"""Which study is open in this browser tab, which saved study it came from, and its draft."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from lumped.about import DATA_FOLDER
from lumped.formats.compare.study import parse_stored_study, read_study, study_text
from lumped.model.case import Case, FailedCase
from lumped.model.measures import Units
from lumped.model.messages import InputError, LumpedError
from lumped.ui import autosave, display, fields, session
from lumped.ui.earlier_cycle import EarlierCycle
from lumped.ui.open_study import OpenStudy
from lumped.ui.study_list import summary_of

EXAMPLES = DATA_FOLDER / "examples"
FIRST_EXAMPLES: dict[Units, str] = {"SI": "shaft", "US": "shaft-us"}
OPEN = "open study"
ORIGIN = "study origin"
EXAMPLE_UNITS_KEY = "untouched example's units"


@dataclass(frozen=True)
class Origin:
    """The saved study that Save replaces. `digest` is that of its text when this tab last opened or saved it."""

    id: int
    title: str
    digest: str


def origin() -> Origin | None:
    """Return the saved study that the open one came from, if any."""
    return st.session_state.get(ORIGIN)


def set_origin(saved: Origin | None) -> None:
    """Record which saved study Save is to replace."""
    st.session_state[ORIGIN] = saved


def _state(opened: OpenStudy) -> object:
    """Return a value that changes when the draft must. Errors never compare equal, so their cases' text stands in."""
    study = opened.stored()
    cases = [
        [(case.name, case.typed) if isinstance(case, FailedCase) else case for case in cases]
        for cases in (study.cases, study.set_aside)
    ]
    return replace(study, cases=(), set_aside=()), cases, origin()


def keep() -> None:
    """Store the open study as this tab's draft, if it has changed."""
    if OPEN not in st.session_state:
        return
    opened = current()
    slot = autosave.slot("study")
    state = _state(opened)
    if state == slot.kept:
        return
    st.session_state.pop(EXAMPLE_UNITS_KEY, None)
    study = opened.stored()
    empty = not study.cases
    if empty:  # a study's text needs a case, so the shared inputs stand in
        study = replace(study, cases=study.set_aside[:1], set_aside=study.set_aside[1:])
    text = study_text(study)
    content: dict[str, Any] = {"study": text, "no_cases": empty, "media_before": opened.media_before}
    content["usual"] = sorted(opened.usual)
    content["earlier_cycles"] = {name: cycle.as_json(opened.cases) for name, cycle in opened.earlier_cycles.items()}
    if saved := origin():
        content |= {"saved": saved.id, "saved_title": saved.title, "saved_digest": saved.digest}
    slot.write(state, content, summary_of(study, text))


def _restored(content: dict[str, Any] | None) -> tuple[OpenStudy, Origin | None]:
    if not content or not isinstance(content.get("study"), str):
        raise InputError("", "That work is no longer in the library. It may have been deleted in another window.")
    study = parse_stored_study(content["study"], session.catalogue())
    if content.get("no_cases"):
        study = replace(study, cases=(), set_aside=(*(c for c in study.cases if isinstance(c, Case)), *study.set_aside))
    opened = OpenStudy(study)
    opened.media_before = content.get("media_before", [])
    opened.usual = set(content.get("usual", opened.usual))
    for name, stored in content.get("earlier_cycles", {}).items():
        with suppress(LumpedError):  # the study matters more than a cycle that it has left
            opened.earlier_cycles[name] = EarlierCycle.from_json(stored, opened.cases)
    if content.get("empty"):  # a draft of format 2 holds the cases that were set aside as its cases
        opened.keep_media([])
    if not content.get("saved"):
        return opened, None
    return opened, Origin(content["saved"], content.get("saved_title", ""), content.get("saved_digest", ""))


def make_current(opened: OpenStudy, saved: Origin | None = None) -> None:
    """Open this study in a draft of its own. The study that was open stays among the drafts."""
    session.adopt_units(opened.heading.units or session.units())
    st.session_state[OPEN] = opened
    st.session_state.pop(EXAMPLE_UNITS_KEY, None)
    set_origin(saved)
    autosave.start_new("study")
    fields.show_afresh()


def example(name: str) -> OpenStudy:
    """Return one of the installed examples, prepared by the author who was last typed."""
    study = read_study(EXAMPLES / f"{name}.toml", session.catalogue())
    author = str(session.library().preferences.get(session.AUTHOR, ""))
    opened = OpenStudy(replace(study, report=replace(study.report, prepared_by=author)))
    opened.titled = False  # an example's title must not head the report on another part
    return opened


def start_anew() -> None:
    """Open the first example as a new study, in which every input follows the grade."""
    opened = example(FIRST_EXAMPLES[session.units()])
    opened.heading = replace(opened.heading, units=None)
    opened.usual = {"temperature", "media", "cycle"}
    make_current(opened)
    autosave.slot("study").kept = _state(opened)
    st.session_state[EXAMPLE_UNITS_KEY] = session.units()


def _take_up_address() -> None:
    slot = autosave.slot("study")
    try:
        opened, saved = _restored(slot.read())
    except LumpedError as error:
        display.problem(error, "The study at this address was not opened")
        start_anew()
    else:
        st.session_state[OPEN] = opened
        set_origin(saved)
        slot.kept = _state(opened)


def current() -> OpenStudy:
    """Return the open study. A new session opens the one in its address, or else the first example."""
    if OPEN not in st.session_state and autosave.slot("study").address:
        _take_up_address()
    elif OPEN not in st.session_state or st.session_state.get(EXAMPLE_UNITS_KEY, session.units()) != session.units():
        start_anew()  # the opening example has round sizes in either system of units
    return st.session_state[OPEN]


def reopen(id: str) -> None:
    """Open a copy of a draft, since another tab may be editing it."""
    make_current(*_restored(autosave.content_of(id)))


def send_to_compare(cases: Iterable[Case]) -> None:
    """Add cases to the open study, leaving out those that it has already, and go there."""
    opened = current()
    for case in cases:
        if not any(opened.case_of(other) == replace(case, name=other.name) for other in opened.cases):
            opened.add_case(case)
    session.go_to("compare")
