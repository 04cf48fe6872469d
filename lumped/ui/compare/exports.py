"""The buttons for the operator sheet and the full report, and the menu of their settings."""

from dataclasses import replace

import streamlit as st

from lumped.report.compare.view import View
from lumped.report.documents.export import report_bytes
from lumped.ui import downloads
from lumped.ui.open_study import OpenStudy

MENU = "report:menu"


def show(opened: OpenStudy, view: View | None) -> None:
    """Draw the buttons and their menu. The buttons are disabled while no case has an answer."""
    names = [result.name for result in view.results] if view else []

    def offer(label: str, ending: str, sheet: bool = False) -> None:
        def make() -> bytes:
            setup = replace(downloads.page_setup(names), sheet_only=sheet)
            return report_bytes(opened.view(), ending, setup)  # with the title block as it is now

        title = f"{opened.title} operator sheet" if sheet else opened.title
        downloads.button(label, title, ending, make, primary=sheet, disabled=not names)

    buttons = st.container(horizontal=True, width="content")
    menu = st.popover(
        "Options",
        icon=":material/tune:",
        help="Part number, title block and other formats",
        key=MENU,
        on_change="rerun",
    )
    block = opened.heading.report
    if menu.open:
        with menu, st.container(width=620):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                downloads.case_picker(names)
                other_formats = st.container(horizontal=True, width="content")
            block = downloads.report_settings(block, opened.title + "".join(names))
    else:
        block = downloads.as_last_typed(block)
    opened.heading = replace(opened.heading, report=block)
    with buttons:
        offer("Operator sheet", ".pdf", sheet=True)
        offer("Full report", ".pdf")
    if menu.open:
        with other_formats:
            offer("Workbook", ".xlsx")
            offer("Curves as CSV", ".csv")
