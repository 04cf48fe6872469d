"""The frame of every page: navigation, the style sheet, and errors shown as messages."""

from functools import partial
from importlib import import_module

import streamlit as st

from lumped.model.messages import LumpedError
from lumped.ui import background, display, fields, session

# Each is a package of lumped.ui with a module `page`, which is imported when the page is first opened.
PAGES = {
    "compare": ":material/compare_arrows:",
    "calculator": ":material/calculate:",
    "plan": ":material/tune:",
    "calibrate": ":material/thermostat:",
    "network": ":material/hub:",
    "library": ":material/menu_book:",
}


def show_page(name: str) -> None:
    background.note_a_run()
    display.add_styles()
    fields.begin_run()
    try:
        session.begin_run()
        import_module(f"lumped.ui.{name}.page").show()
    except LumpedError as error:
        display.problem(error)
    else:
        fields.end_run()


def main() -> None:
    st.set_page_config(page_title="Lumped", page_icon="🌡️", layout="wide", initial_sidebar_state=330)
    pages = {
        name: st.Page(
            partial(show_page, name), title=name.capitalize(), icon=icon, url_path=name, default=name == "compare"
        )
        for name, icon in PAGES.items()
    }
    st.session_state["pages"] = pages
    st.navigation(list(pages.values()), position="top").run()
