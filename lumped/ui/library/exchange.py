"""Import a table of entries after a preview, and export entries or a template to fill in."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import pandas as pd
import streamlit as st

from lumped.formats.library.exporting import export_entries, template
from lumped.formats.library.importing import Preview, commit_import, preview_import
from lumped.library import Category, Entry, Library
from lumped.library.entries import CATEGORIES
from lumped.model.equipment import Equipment
from lumped.model.messages import Text
from lumped.model.sources import Source
from lumped.report.compare import inputs
from lumped.report.media.equipment import equipment_values
from lumped.ui import display, downloads, fields, page_state, session

MAX_SHOWN = 200
_ENDINGS = {".xlsx": "workbook", ".csv": "CSV"}


@dataclass
class _Upload:
    """This keeps the uploaded file, which the uploader loses when the page is left.

    `number` is part of the uploader's key, so raising it empties the uploader.
    """

    name: str = ""
    data: bytes = b""
    number: int = 0
    message: str = ""

    def take(self, key: str) -> None:
        """Keep the file of the uploader with this key."""
        file = st.session_state[key]
        self.clear()
        self.name, self.data = (file.name, file.getvalue()) if file else ("", b"")

    def clear(self, message: str = "") -> None:
        """Forget the file, and set the message that the next run shows."""
        self.name = ""
        self.data = b""
        self.number += 1
        self.message = message

    def preview(self, category: Category) -> Preview:
        """Return what importing the file would do."""
        inputs_key = category, self.number, session.catalogue()  # any write to the library gives another catalogue
        return session.latest(
            "import", inputs_key, lambda: preview_import(session.library(), category, self.data, self.name), keep=1
        )


def _exported(library: Library, category: Category, ending: str, *, own: bool) -> bytes:
    """Return a file of the category's entries: only the user's own, or all of them."""
    return export_entries(category, library.entries(category, own=own), category + ending)


def _export(category: Category) -> None:
    """Show the download buttons for the template, the user's own entries and all entries."""
    any_own = bool(session.catalogue().listing(category, limit=1, own=True))
    offers: dict[str, tuple[str, Callable[[str], bytes]]] = {
        "Template": ("Examples to fill in and import.", lambda ending: template(category, category + ending)),
        "Mine": (
            "Your own entries, for a colleague or a backup.",
            partial(_exported, session.library(), category, own=True),
        ),
        "All": (
            "Every entry, with its curves and sources.",
            partial(_exported, session.library(), category, own=False),
        ),
    }
    for title, (purpose, make) in offers.items():
        display.note(purpose)
        with st.container(horizontal=True):
            for ending, form in _ENDINGS.items():
                empty = title == "Mine" and not any_own
                downloads.button(
                    f"{title} as {form}", f"{category} {title}", ending, partial(make, ending), disabled=empty
                )


def _lines(texts: list[Text]) -> list[str]:
    """Return the first messages in the page's units, and a count of the rest."""
    more = [f"… and {len(texts) - MAX_SHOWN:,} more."] if len(texts) > MAX_SHOWN else []
    return [text.show(session.units()) for text in texts[:MAX_SHOWN]] + more


def _values(entry: Entry) -> Iterator[tuple[str, str, Source | None]]:
    """Yield the name, text and source of each value of the entry."""
    if isinstance(entry, Equipment):
        return equipment_values(entry, session.units())
    return inputs.entry_values(entry, session.units())


def _show_entries(preview: Preview) -> None:
    """Show the values as they were read, so that a misread unit can be seen before it is stored."""
    entries = [*(("Add", entry) for entry in preview.new), *(("Replace", entry) for entry in preview.changed)]
    rows = [
        {"": action, "Name": entry.name} | {name: text for name, text, _ in _values(entry)}
        for action, entry in entries[:MAX_SHOWN]
    ]
    st.dataframe(pd.DataFrame(rows), hide_index=True, placeholder="")
    if len(entries) > MAX_SHOWN:
        display.note(f"The first {MAX_SHOWN} of {len(entries):,}.")


def _import(category: Category, upload: _Upload) -> None:
    """Show the preview of an import, and store the entries when the user presses Import."""
    preview = upload.preview(category)
    key = f"library:import:{category}:{upload.number}"
    if preview.errors:
        display.callout("error", f"{upload.name} cannot be imported. Fix these:", *_lines(preview.errors))
        return
    if not (preview.new or preview.changed):
        display.callout("answer", f"{upload.name} holds nothing that the library does not have.", *preview.notes)
        return
    display.callout(
        "answer",
        f"Preview of {upload.name}: {preview.counts}.",
        "Nothing is stored until you press Import.",
        *preview.notes,
    )
    _show_entries(preview)
    if preview.queries:
        display.callout("warning", *_lines(preview.queries))
    accepted = not preview.queries or st.checkbox("These values are right", key=f"{key}:accept")
    replacing = not preview.changed or st.checkbox("Replace my entries of the same id", key=f"{key}:replace")
    if st.button("Import", type="primary", disabled=not (accepted and replacing)):
        commit_import(session.library(), preview, accept_queried=accepted, replace=replacing)
        upload.clear(f"{category.capitalize()}: {preview.counts}.")
        st.rerun()


def show() -> None:
    """Show the Import and export tab."""
    upload = session.kept("library:upload", _Upload)
    left, right = st.columns([3, 2], gap="large")
    with left:
        names = {category: category.capitalize() for category in CATEGORIES}
        category = page_state.remembered(
            "library:exchanged",
            CATEGORIES[0],
            lambda value: fields.buttons("A table of", value, names, "library:exchanged"),
        )
        key = f"library:file:{upload.number}"
        endings = ["csv", "tsv", "txt", "xlsx", "xls"]
        st.file_uploader("Import a CSV file or a workbook", endings, key=key, on_change=upload.take, args=(key,))
        display.note("An entry takes a row, and each point of a curve another. Units go in the header or the cell.")
    with right:
        _export(category)
    if upload.message:
        display.callout("success", upload.message)
        upload.message = ""
    if upload.name:
        with fields.guard():
            _import(category, upload)
        st.button("Discard the file", on_click=upload.clear)
