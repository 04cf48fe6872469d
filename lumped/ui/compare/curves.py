"""The Curves tab."""

import streamlit as st

from lumped.report.compare import charts
from lumped.report.compare.view import View
from lumped.ui import display, fields, page_state
from lumped.ui.calibration import MEASURED

HEIGHT = 240  # with the answer and the table above it and a row of warnings below, this fits a laptop's screen
MAX_CASES_WITH_SURFACE = 6  # with more, their surfaces would hide the cores
MEASURED_HELP = "The log that was last fitted on the Calibrate page, from its immersion on."


def _drawing(view: View, measured: bool) -> charts.Drawing:
    """Show the controls of the temperature chart, and return what they ask for."""
    surface = len(view.results) <= MAX_CASES_WITH_SURFACE
    if measured:  # the log counts from its immersion, in seconds
        return charts.Drawing(surface=surface, quench_only=any(len(result.stages) > 1 for result in view.results))
    long_cycle = charts.hides_its_quench(view.results)
    options = {"usual": "Quench", "cycle": "Whole cycle"} if long_cycle else {"usual": "Temperature"}
    options |= {"lumped": "Lumped curve", "ranges": "Likely range"}

    def choose(chosen: str) -> str:
        chosen = chosen if chosen in options else "usual"
        return fields.buttons("Chart", chosen, options, f"curves:chart:{long_cycle}", label_visibility="collapsed")

    chosen = page_state.remembered("curves:chart", "usual", choose)
    quench_only = long_cycle and chosen in ("usual", "lumped")
    usual = quench_only or (not long_cycle and charts.prefers_log_time(view.results))
    return charts.Drawing(
        surface=surface and chosen in ("usual", "cycle"),
        lumped=chosen == "lumped",
        log_time=page_state.switch("Log time", usual, f"curves:log:{usual}"),
        quench_only=quench_only,
        ranges=chosen == "ranges",
    )


def show(view: View) -> None:
    """Draw the temperatures against time, and the cooling rates."""
    # On a wide screen the style sheet moves the switches beside the tabs. On a narrow one it stacks the charts.
    switches = st.container(key="curve-switches", horizontal=True, gap="medium", vertical_alignment="center")
    left, right = st.container(key="curves").columns([3, 2])
    with switches:
        measured = MEASURED in st.session_state and page_state.switch(
            "Measured log", default=False, key="curves:measured", help=MEASURED_HELP
        )
        drawing = _drawing(view, measured)
    if drawing.ranges:
        with display.progress("Working out the ranges") as progress:
            view.work_out_spreads(progress)
    temperatures = charts.temperature_plot(view, drawing)
    rates = charts.rate_plot(view)
    rates.legend = False
    if measured:
        from lumped.ui.calibration import overlay  # only now, so that the first page need not load the fitting

        overlay.draw(st.session_state[MEASURED], view, temperatures, rates, drawing.quench_only)
    temperatures.legend = bool(measured)  # the table above has each case's colour
    height = HEIGHT + (100 if measured else 0)
    with left:
        display.chart(temperatures, "temperature", height)
    with right:
        display.chart(rates, "rate", height)
    if len(view.results) > charts.MAX_DRAWN:
        display.note(f"The charts show the first {charts.MAX_DRAWN} cases.")
