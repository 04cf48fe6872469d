"""Show media on the standard probe: their boiling curves, their cooling curves and their data-sheet values."""

import math
from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from lumped.analysis.calibration.rig import PROBE, PROBE_ALLOY, PROBE_START
from lumped.analysis.solve import outcome_of
from lumped.library.probe import probe_case
from lumped.model import measures as m
from lumped.model.case import Case, FailedCase, Study
from lumped.model.medium import Medium
from lumped.model.result import Result
from lumped.report import words
from lumped.report.blocks import BLANK, Table
from lumped.report.compare import charts, comparison
from lumped.report.compare.view import View
from lumped.report.drawing.plot import Plot
from lumped.report.drawing.specs import Scale
from lumped.report.geometry.words import part_words
from lumped.report.media.charts import WIDE_SPAN
from lumped.report.media.words import basis_words
from lumped.ui import display, page_state, session

MAX_RANKED = 60


def _case(medium: Medium) -> Case:
    """Return the case of the standard probe in this medium."""
    return probe_case(medium, session.catalogue().material(PROBE_ALLOY))


def _view(media: Mapping[str, Medium]) -> View:
    """Solve the standard probe in each medium."""
    cases = tuple(replace(_case(medium), name=name) for name, medium in media.items())
    with display.progress("Solving") as progress:
        return View(Study(cases), session.units(), progress=progress)


def outcome_words(medium: Medium) -> str:
    """Say in one sentence how fast the medium cools the standard probe."""
    with display.progress("Solving"):
        result = outcome_of(_case(medium))
        units = session.units()
    if isinstance(result, FailedCase):
        return f"The standard probe has no answer in it: {result.error.text.show(units)}"
    start, end = (words.shown(value, m.TEMPERATURE, units) for value in (result.case.initial, result.stages[0].core))
    sentence = f"By calculation, it takes the standard probe from {start} to {end} in {m.shop_time(result.time)}"
    rate = result.cooling.max_rate
    temperature = result.cooling.max_rate_temperature
    if rate and temperature:
        fastest_at = words.shown(temperature, m.TEMPERATURE, units)
        sentence += f", fastest at {fastest_at}: {words.shown(rate, m.COOLING_RATE, units)}"
    return sentence + "."


def _h_plot(view: View) -> Plot:
    """Plot h as the solver used it, so that the computed h of a gas is drawn too."""
    degrees = m.TEMPERATURE.unit(view.units)
    unit = m.HEAT_TRANSFER.unit(view.units)
    curves = {result.name: result.stages[0].h.between(*result.history.span()) for result in view.results}
    all_peaks = (max(h for _, h in points) for points in curves.values())
    peaks = [peak for peak in all_peaks if peak] or [1.0]
    h_scale = Scale(m.HEAT_TRANSFER.titled("h", view.units), log=max(peaks) > WIDE_SPAN * min(peaks), zero=True)
    plot = Plot(Scale(m.TEMPERATURE.titled("Surface temperature", view.units)), h_scale, view.colours)
    for name, points in curves.items():
        plot.line(name, [degrees.from_si(x) for x, _ in points], [unit.from_si(h) for _, h in points])
    return plot


def _method_note(view: View) -> None:
    """Explain how the values were computed, and show the warnings."""
    size = part_words(PROBE, "alloy 600", view.units)
    display.note(
        f"The probe is a {size}, read at its centre, from {words.given(PROBE_START, m.TEMPERATURE, view.units)}; it "
        "goes cold into a furnace. These values are computed from each medium's h, and are no better than it: they "
        "are not a laboratory's test. A liquid is at its usual bath and agitation, where a data sheet's oil is still. "
        "A gas's h is for this probe, without radiation, which the values include."
    )
    failures = [
        f"{outcome.name}: {outcome.error.text.show(view.units)}"
        for outcome in view.outcomes
        if isinstance(outcome, FailedCase)
    ]
    if lines := [*failures, *view.notice_lines("stop", "check")]:
        with st.expander(f"Warnings ({len(lines)})"):
            display.callout("warning", *lines)


def show_together(media: Mapping[str, Medium]) -> None:
    """Show the h curves, cooling curves and data-sheet values of a few media."""
    view = _view(media)
    if view.results:
        left, right = st.columns(2)
        with left:
            display.chart(_h_plot(view), "library:h", 340)
        with right:
            by_rate = page_state.switch("Show the probe's cooling rate", default=False, key="library:rate")
            plot = charts.rate_plot(view) if by_rate else charts.temperature_plot(view, charts.Drawing(surface=False))
            plot.legend = False  # the chart beside it has one
            display.chart(plot, "library:probe", 255)
        display.comparison(view, comparison.data_sheet_rows(view))
    _method_note(view)


def _ranked_row(result: Result, units: m.Units) -> tuple[str, ...]:
    """Return one medium's row of the ranking."""
    cooling = result.cooling
    values = [
        *((rate, m.COOLING_RATE) for rate in (cooling.max_rate, cooling.rate_at_300)),
        *((time, m.TIME) for time in (cooling.time_to_600, cooling.time_to_400, cooling.time_to_200)),
    ]
    cells = [words.shown(value, kind, units) if value is not None else BLANK for value, kind in values]
    return result.name, basis_words(result.stages[0].h_basis), *cells


def show_ranked(media: Mapping[str, Medium]) -> None:
    """Show a table of the media, ordered by the probe's time to 200 °C."""
    view = _view({name: medium for name, medium in media.items() if not medium.variant_of} or media)
    labels = {
        degrees: words.shown(degrees, m.TEMPERATURE, view.units).replace(" ", "\N{NO-BREAK SPACE}")
        for degrees in (600, 400, 300, 200)
    }
    times = (f"To {labels[degrees]}" for degrees in (600, 400, 200))
    ranked = sorted(view.results, key=lambda result: result.cooling.time_to_200 or math.inf)
    display.note(f"The listed media, up to {MAX_RANKED}, by the time that the probe takes to {labels[200]}.")
    header = ("Medium", "Its h is", "Fastest", f"At {labels[300]}", *times)
    display.table(Table(header, tuple(_ranked_row(result, view.units) for result in ranked), numeric_from=2))
    _method_note(view)
