"""Show the Network page, which couples several lumps."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lumped.analysis.network.result import NetworkResult
from lumped.analysis.network.solve import solve_network
from lumped.formats.compare.study import openable_bytes
from lumped.formats.network import network_text, parse_network
from lumped.model.measures import TIME
from lumped.model.messages import LumpedError
from lumped.model.network import Network
from lumped.report.network import calculation, chart, sheet
from lumped.report.network.diagram import MAX_SHOWN, diagram
from lumped.report.network.export import network_csv, network_pdf
from lumped.ui import display, downloads, fields, page_state, session
from lumped.ui.network import node, storage, tables
from lumped.ui.network.draft import EXAMPLES, Draft, example, open_network

TABS = ["Nodes", "Links", "Shape and schedule", "Results", "Calculation"]
MENU_KEY = "network:menu"
PROBLEM_KEY = "network:problem"
MAX_WARNINGS = 4
MAX_ROWS = 2000
CHART_HEIGHT = 330  # pixels


def _open(key: str, read: Callable[[Any], Network]) -> None:
    """Open the network that the input with this key has chosen. This is that input's callback."""
    if chosen := st.session_state[key]:
        try:
            open_network(read(chosen))
        except LumpedError as error:
            st.session_state[PROBLEM_KEY] = error
        st.session_state[MENU_KEY] = False


def _file_menu(draft: Draft, network: Network | None) -> None:
    """Show the menu that renames, downloads and opens a network."""
    menu = st.popover("File", icon=":material/folder_open:", key=MENU_KEY, on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(width=480):
        title = fields.text("Title", draft.title, "network:title") or draft.title
        if title != draft.title:
            draft.title = title
            st.rerun()
        make = (lambda: openable_bytes(network_text(network), draft.title)) if network else bytes
        downloads.button("Network file", draft.title, ".toml", make, disabled=network is None)
        upload = "network:upload", lambda file: parse_network(file.getvalue(), file.name, session.catalogue())
        st.file_uploader(
            "Open a network file, or its PDF report", ["toml", "pdf"], key=upload[0], on_change=_open, args=upload
        )
        pick = "network:example", example
        st.selectbox(
            "Open an example", list(EXAMPLES), None, EXAMPLES.__getitem__, key=pick[0], on_change=_open, args=pick
        )


def _report_buttons(draft: Draft, result: NetworkResult | None) -> None:
    """Show the report's settings and its download buttons."""
    options = st.popover("Report", icon=":material/description:", key="network:report", on_change="rerun")
    units = session.units()
    if options.open:
        with options, st.container(width=560):
            block = downloads.report_settings(draft.report, draft.title + "".join(row.name for row in draft.nodes))
            if block != draft.report:
                draft.report = block
                st.rerun()
            histories = partial(network_csv, result, units) if result else bytes
            downloads.button("Histories as CSV", draft.title, ".csv", histories, disabled=not result)
    else:
        draft.report = downloads.as_last_typed(draft.report)
    report = partial(network_pdf, result, units, downloads.page_setup()) if result else bytes
    downloads.button("PDF", draft.title, ".pdf", report, primary=True, disabled=not result)


def _drawn(result: NetworkResult) -> list[str]:
    """Return the names of the nodes to chart. The user chooses only if there are too many to draw them all."""
    names = {name: name for name in result.network.named}
    usual = chart.usually_drawn(result)
    if len(result.network.lumps) <= chart.USUALLY_DRAWN:
        return usual

    def edit(chosen: list[str]) -> list[str]:
        known = [name for name in chosen if name in names]
        return fields.several("Nodes to draw", known, names, "network:drawn", max_selections=chart.MAX_DRAWN, wrap=True)

    return page_state.remembered("network:drawn", usual, edit)


def _pictures(result: NetworkResult, settings: DeltaGenerator, left: DeltaGenerator, right: DeltaGenerator) -> None:
    """Show the chart's settings, the temperature chart and the diagram, each in its container."""
    with settings:
        units = session.units()
        log_time = page_state.switch("Log time", default=False, key="network:log")
        drawn = _drawn(result)
    with left:
        display.chart(chart.history_plot(result, drawn, units, log_time), "network:chart", CHART_HEIGHT)
    with right:
        if drawing := diagram(result, chart.colours(result.network, drawn), units):
            display.picture(drawing, "The nodes and their links")
        else:
            display.note(f"A network of over {MAX_SHOWN} nodes is not drawn.")


def _results(result: NetworkResult) -> None:
    """Show the tables of nodes, time constants and links."""
    units = session.units()
    for table in (
        sheet.node_table(result, units),
        sheet.time_constant_table(result),
        calculation.link_table(result, units),
    ):
        if table.rows:
            display.table(replace(table, rows=table.rows[:MAX_ROWS]))
        if len(table.rows) > MAX_ROWS:
            display.note(f"The first {MAX_ROWS:,} of {len(table.rows):,} rows.")


def _warnings(result: NetworkResult) -> None:
    """Show the first few warnings, and fold the rest away."""
    remaining = result.warnings[bool(result.stops) :]  # the first stop stands where the answer would
    display.warnings(remaining[:MAX_WARNINGS])
    if more := remaining[MAX_WARNINGS:]:
        with st.expander(f"More warnings ({len(more)})"):
            display.warnings(more)


def _solved(draft: Draft) -> tuple[Network | None, NetworkResult | None]:
    """Return the network and its result. If either cannot be had, show why and return None for it.

    The last good answer is not kept, since it could be mistaken for an answer to these inputs.
    """
    network = None
    try:
        if fields.refused():
            raise fields.refused()[0]
        network = draft.network()
        with st.spinner("Solving"):
            return network, solve_network(network)
    except LumpedError as error:
        display.unanswered([error])
        return network, None


def show() -> None:
    """Show the page."""
    draft = storage.current()
    buttons = display.header(draft.title)
    top = st.container()
    # The height is fixed, so that the tables do not jump up when there is no answer.
    with st.container(height=CHART_HEIGHT + 10, border=False):
        settings, *pictures = st.columns([1.6, 6, 5])
    with settings:
        draft.duration = fields.number("Duration", draft.duration, TIME, "network:duration")
    tab, place = page_state.tabs(TABS, "network:tab")
    with place:
        if tab == "Nodes":
            tables.edit_nodes(draft)
        elif tab == "Links":
            tables.edit_links(draft)
        elif tab == "Shape and schedule":
            node.show(draft)
    storage.keep(draft)  # before the solve, which may be slow
    with top:
        if refusal := st.session_state.pop(PROBLEM_KEY, None):
            display.problem(refusal, "The file was not opened")
        network, result = _solved(draft)
    with buttons:
        _file_menu(draft, network)
        _report_buttons(draft, result)
    storage.keep(draft)  # the menus edit the title and the title block
    if result is None:
        return
    with top:
        first, *others = sheet.answer(result, session.units())
        display.headline("bad" if result.stops else "", first, " ".join(others))
        _warnings(result)
    _pictures(result, settings, *pictures)
    with place:
        if tab == "Results":
            _results(result)
        elif tab == "Calculation":
            display.steps(calculation.steps(result, session.units()))
            display.bullets("Assumptions", calculation.assumptions(result))
