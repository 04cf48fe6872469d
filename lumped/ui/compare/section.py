"""The Section tab: temperatures across the part, and the points that are followed in it."""

from dataclasses import replace

import streamlit as st

from lumped.model import measures as m
from lumped.report.compare import charts
from lumped.report.compare.view import View
from lumped.ui import display, fields, page_state
from lumped.ui.compare.picker import pick_result
from lumped.ui.editors.points import at_depth
from lumped.ui.geometry.results import show_part
from lumped.ui.open_study import OpenStudy


def points_editor(opened: OpenStudy) -> None:
    """Add and remove the points that are followed. A point that something refers to stays."""
    shared = opened.shared
    if not shared.shape.dimensions:
        return
    left, right = st.columns([1, 3])
    with left, fields.guard():
        key = f"points:add:{page_state.settings().setdefault('points added', 0)}"
        if (depth := fields.optional_number("Follow a depth", None, m.LENGTH, key, "under the surface")) is not None:
            opened.shared = replace(shared, points=tuple(dict.fromkeys([*shared.points, at_depth(depth)])))
            page_state.settings()["points added"] += 1  # an empty box for the next
            st.rerun()
    if shared.points:
        names = {point.name: point.name for point in shared.points}
        with right, fields.guard():
            kept = {*fields.several("Points", list(names), names, "points:kept"), *opened.points_in_use()}
            opened.shared = replace(shared, points=tuple(point for point in shared.points if point.name in kept))


def show(view: View) -> None:
    """Draw the temperatures across the part, for one case and at one time."""
    solid = [result for result in view.results if result.history.depths.any() and result.time > 0]
    if not solid:
        display.note("A lumped part has one temperature throughout.")
        return
    left, right = st.columns(2)
    with left:
        result = view.plan_of(pick_result(sorted(solid, key=lambda result: result is not view.best))).on_timers
    with right:
        default_time = float(f"{result.cooling.largest_difference_time or 0:.3g}")
        time = page_state.remembered(
            "section:time",
            None,
            lambda value: fields.optional_number(
                "Across the section at", value, m.TIME, "section:time", f"{default_time:g}"
            ),
        )
    show_part(view, result, time)
    left, right = st.columns(2)
    with left:
        display.chart(charts.depths_plot(result, view.units), "depths")
    with right:
        plot = charts.section_plot(view, default_time if time is None else max(time, 0.0))
        display.chart(plot, "section")
        if not plot:
            display.note("Every case has ended by then.")
