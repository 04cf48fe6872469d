"""The buttons for the operator sheet and the full report, and the menu of their settings."""

from dataclasses import replace

import streamlit as st

from lumped.report.compare.view import View
from lumped.report.documents.export import report_bytes
from lumped.ui import downloads
from lumped.ui.compare import cases
from lumped.ui.open_study import OpenStudy

MENU = "report:menu"


def _offer(opened: OpenStudy, label: str, ending: str, disabled: bool, case: str | None = None) -> None:
    """Draw the button of a report on the whole study. Its first page is for `case`, or else the recommended one."""

    def make() -> bytes:
        return report_bytes(opened.view(), ending, replace(downloads.page_setup(), case=case))

    help = f"Its first page is for {case}, which the Cycle tab shows." if case else ""
    downloads.button(label, opened.title, ending, make, disabled=disabled, help=help)


def _offer_sheet(opened: OpenStudy, view: View | None, answered: list[str]) -> None:
    """Draw the button of the operator sheet, which is for the case that the Cycle tab shows."""
    name = cases.current(opened, view).name if view else ""

    def make() -> bytes:
        return report_bytes(opened.view(), ".pdf", replace(downloads.page_setup(), case=name, sheet_only=True))

    help = f"For {name}." if name in answered else f"{name or 'The study'} has no answer."
    if view and view.best and view.best.name != name:
        help += f" The recommended case is {view.best.name}."
    if len(opened.cases) > 1:
        help += " Choose the case in the Cycle tab."
    title = f"Sheet {name} {opened.title}"  # the case comes early, since a long file name is cut short
    downloads.button("Operator sheet", title, ".pdf", make, primary=True, disabled=name not in answered, help=help)


def show(opened: OpenStudy, view: View | None) -> None:
    """Draw the buttons and their menu. The buttons are disabled while no case has an answer."""
    names = [result.name for result in view.results] if view else []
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
            other_formats = st.container(horizontal=True)
            block = downloads.report_settings(block, opened.title + "".join(names))
    else:
        block = downloads.as_last_typed(block)
    opened.heading = replace(opened.heading, report=block)
    with buttons:
        _offer_sheet(opened, view, names)
        chosen = cases.chosen(opened)
        _offer(opened, "Full report", ".pdf", not names, chosen.name if chosen and chosen.name in names else None)
    if menu.open:
        with other_formats:
            _offer(opened, "Workbook", ".xlsx", not names)
            _offer(opened, "Curves as CSV", ".csv", not names)
