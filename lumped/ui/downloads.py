"""The buttons that give a file, and the settings that reports share across pages.

Streamlit's own deferred download loses its file when the click also ends the typing in a box. So a plain button asks
for the file, the run that follows makes it from the inputs as they then are, and a script hands it to the browser.
"""

import base64
import json
import secrets
from collections.abc import Callable
from dataclasses import dataclass, replace
from time import monotonic

import streamlit as st

from lumped.model.case import TitleBlock
from lumped.model.messages import LumpedError
from lumped.report.documents.export import file_name
from lumped.report.documents.typesetting import PageSetup, Paper, logo_png, unprintable, unprintable_words
from lumped.ui import display, fields, session

_MIME = {
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".csv": "text/csv",
    ".toml": "application/toml",
}
_PAPERS: dict[Paper, str] = {"A4": "A4", "Letter": "Letter"}
REQUESTED_FILE_KEY = "download:wanted"
FINISHED_FILE_KEY = "download:made"
SETUP = "page setup"
OFFERED_FOR = 5.0  # s: a later run may replace this one before the browser has drawn it
_SCRIPT = """<span class="lumped-script"></span><script>{
  const file = FILE, given = (window.lumpedDownloads ??= new Set());
  if (!given.has(file.token)) {
    given.add(file.token);
    const bytes = Uint8Array.from(atob(file.data), (character) => character.charCodeAt(0));
    const href = URL.createObjectURL(new Blob([bytes], {type: file.mime}));
    Object.assign(document.createElement("a"), {href, download: file.name}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }
}</script>"""


@dataclass(frozen=True)
class _Made:
    label: str
    script: str
    time: float


def _ask(label: str) -> None:
    st.session_state[REQUESTED_FILE_KEY] = label


def _make(label: str, name: str, ending: str, make: Callable[[], bytes]) -> None:
    try:
        with st.spinner("", width="content"):
            data = make()
    except LumpedError as error:
        display.problem(error)
    else:
        file = {
            "name": name,
            "mime": _MIME[ending],
            "token": secrets.token_hex(8),
            "data": base64.b64encode(data).decode(),
        }
        st.session_state[FINISHED_FILE_KEY] = _Made(label, _SCRIPT.replace("FILE", json.dumps(file)), monotonic())
    del st.session_state[REQUESTED_FILE_KEY]


def button(
    label: str,
    title: str,
    ending: str,
    make: Callable[[], bytes],
    primary: bool = False,
    disabled: bool = False,
    help: str = "",
) -> None:
    """Draw a button that downloads what `make` returns, in a file that is named after the `title`."""
    st.button(
        label,
        key=f"download:{label}",
        on_click=_ask,
        args=(label,),
        type="primary" if primary else "secondary",
        icon=":material/download:",
        disabled=disabled,
        help=display.literal(help) or None,
    )
    if st.session_state.get(REQUESTED_FILE_KEY) == label:
        if disabled:
            del st.session_state[REQUESTED_FILE_KEY]
        else:
            _make(label, file_name(title, ending), ending, make)  # a file's name has only letters, digits and dashes
    made: _Made | None = st.session_state.get(FINISHED_FILE_KEY)
    if made and made.label == label:
        if monotonic() - made.time < OFFERED_FOR:
            st.html(made.script, unsafe_allow_javascript=True)
        else:
            del st.session_state[FINISHED_FILE_KEY]


def page_setup() -> PageSetup:
    """Return the reports' settings."""
    return st.session_state.get(SETUP) or PageSetup()


def as_last_typed(block: TitleBlock) -> TitleBlock:
    """Return the block while its settings are closed. The click that closed them may also have ended some typing."""
    keys = {name: f"report:{name}" for name in vars(block)}
    typed = {name: st.session_state.pop(key).strip() for name, key in keys.items() if key in st.session_state}
    return _edited(block, typed)


def _edited(block: TitleBlock, typed: dict[str, str]) -> TitleBlock:
    """Return the block with what was typed. A name typed under "Prepared by" becomes the default for new studies."""
    edited = replace(block, **typed)
    if edited.prepared_by != block.prepared_by:
        session.prefer(session.AUTHOR, edited.prepared_by)
    return edited


def report_settings(block: TitleBlock, user_text: str) -> TitleBlock:
    """Edit the title block, the paper and the logo, and return the title block."""
    values = {}
    for row in (("part_number", "project", "document", "revision"), ("objective", "prepared_by", "checked_by")):
        for name, place in zip(row, st.columns(len(row)), strict=True):
            with place:
                title = "Document number" if name == "document" else name.replace("_", " ").capitalize()
                values[name] = fields.text(title, getattr(block, name), f"report:{name}")
    before = page_setup()
    usual = before.for_units(session.units()).paper or "A4"
    paper_place, logo_place = st.columns([1, 3])
    with paper_place:
        paper = fields.buttons("Paper", usual, _PAPERS, "report:paper")
    chosen = before if paper == usual else replace(before, paper=paper)
    if chosen.logo is None:
        if upload := logo_place.file_uploader("Logo", ["png", "jpg", "jpeg"], key="report:logo"):
            with fields.guard():
                chosen = replace(chosen, logo=logo_png(upload.getvalue()))
    elif logo_place.button("Remove the logo"):
        chosen = replace(chosen, logo=None)
    st.session_state[SETUP] = chosen
    if chosen.logo != before.logo:
        st.rerun()
    if missing := unprintable(user_text + "".join(values.values())):
        display.callout("warning", unprintable_words(missing))
    return _edited(block, values)
