"""The Curves tab."""

import streamlit as st

from lumped.report import charts
from lumped.report.view import View
from lumped.ui import display, fields

HEIGHT = 380


def show(view: View) -> None:
    staged = any(len(result.stages) > 1 for result in view.results)
    with st.container(horizontal=True, gap="medium"):
        surface = fields.switch("Surface", True, "curves:surface")
        lumped = fields.switch("Lumped curve", False, "curves:lumped")
        ranges = fields.switch("Likely range", False, "curves:ranges")
        from_quench = staged and fields.switch("From the quench", False, "curves:from")
        usual = from_quench or charts.prefers_log_time(view.results)
        log_time = fields.switch("Log time", usual, f"curves:log:{usual}")
    if ranges:
        with display.progress("Working out the ranges") as progress:
            view.work_out_spreads(progress)
    left, right = st.columns([3, 2])
    with left:
        display.chart(
            charts.temperature_plot(view, charts.Drawing(surface, lumped, log_time, from_quench, ranges)),
            "temperature",
            HEIGHT,
        )
    with right:
        rates = charts.rate_plot(view)
        rates.legend = False
        display.chart(rates, "rate", HEIGHT)
    if staged:
        display.chart(charts.timeline(view), "timeline", 110 + 30 * min(len(view.results), charts.MOST_DRAWN))
    if len(view.results) > charts.MOST_DRAWN:
        display.note(f"The charts show the first {charts.MOST_DRAWN} cases.")
