"""Plot the properties of several materials together, and a steel's end quench against its grade's band."""

from collections.abc import Mapping

import numpy as np
import streamlit as st

from lumped.analysis.steel.bands import Reference, band_of, bands
from lumped.analysis.steel.jominy import EndQuench, jominy
from lumped.model import measures as m
from lumped.model.curves import Curve, as_curve
from lumped.model.material import Material
from lumped.model.messages import InputError
from lumped.report import words
from lumped.report.blocks import BLANK, Table
from lumped.report.compare import charts, inputs
from lumped.report.drawing.colours import colour
from lumped.report.drawing.plot import Plot
from lumped.report.drawing.specs import Scale
from lumped.report.steel import charts as steel_charts
from lumped.report.steel.words import rockwell_range
from lumped.ui import display, page_state, session

MIN_PLOTTED_SPAN = (20.0, 100.0)  # °C: constants are drawn over this span, if no table beside them is wider
SIXTEENTHS = (1, 4, 8, 12, 16, 24, 32)  # of an inch from the quenched end, for the table


def _property_plot(materials: Mapping[str, Material], name: str, units: m.Units) -> Plot:
    """Plot one property against temperature, with a line for each material."""
    kind = inputs.MATERIAL_FIELDS[name]
    colours = {label: colour(index) for index, label in enumerate(materials)}
    plot = Plot(charts.temperature_scale(units), Scale(kind.titled(words.title_of(name), units), zero=True), colours)
    values = {label: getattr(material, name) for label, material in materials.items()}
    tabulated = [x for value in values.values() if isinstance(value, Curve) for x in value.xs]
    span = min(*tabulated, *MIN_PLOTTED_SPAN), max(*tabulated, *MIN_PLOTTED_SPAN)
    for label, value in sorted(values.items(), key=lambda pair: not isinstance(pair[1], Curve)):
        is_tabulated = isinstance(value, Curve) and len(value.points) > 1
        x, y = np.array(value.points if is_tabulated else as_curve(value).between(*span)).T
        style = "Tabulated" if is_tabulated else "One value only"
        plot.line(label, m.TEMPERATURE.unit(units).from_si(x), kind.unit(units).from_si(y), style)
    return plot


def show_together(materials: Mapping[str, Material]) -> None:
    """Show the conductivity and the specific heat of the materials."""
    for name, place in zip(("conductivity", "specific_heat"), st.columns(2), strict=True):
        with place:
            display.chart(_property_plot(materials, name, session.units()), f"library:{name}", 380)
    if any(material.steel for material in materials.values()):
        display.note(
            "A hardenable steel's curves are its soft structure's. The solver adds austenite, martensite and the heat "
            "of transformation."
        )


def _band(material: Material) -> Reference | None:
    """Return the hardenability band of the steel's grade.

    For a steel that has none, such as a heat from a mill certificate, the user may choose any grade's band.
    """
    if own := band_of(material):
        return own
    grades = {"": "None"} | {id: band.name for id, band in bands().items()}
    return bands().get(page_state.pick("Set against the band of", grades, f"library:band:{material.id}"))


def _hardness_table(test: EndQuench, units: m.Units) -> Table:
    """Tabulate the hardness at the usual distances from the quenched end."""
    indices = [sixteenth - 1 for sixteenth in SIXTEENTHS]
    hrc = test.hrc
    distances = (m.figures(m.LENGTH.unit(units).from_si(test.distances[index])) for index in indices)
    rockwell = ("HRC", *(BLANK if hrc[index] is None else f"{hrc[index]:.0f}" for index in indices))
    spans = ("Range", *(rockwell_range(*test.hrc_range[index]) for index in indices))
    vickers = ("HV", *(f"{test.hv[index]:.0f}" for index in indices))
    return Table((m.LENGTH.titled("From the end", units), *distances), (rockwell, spans, vickers))


def show_end_quench(material: Material) -> None:
    """Simulate the steel's Jominy test, and show it as a chart and a table."""
    try:
        with display.progress("Simulating the end quench"):
            test = jominy(material)
    except InputError as error:
        display.callout("warning", error.text.show(session.units()))
        return
    display.warnings(test.warnings)
    band = _band(material)
    display.chart(steel_charts.jominy_plot(test, band, session.units()), "library:jominy", 320)
    display.table(_hardness_table(test, session.units()))
    against = f", against the band of {band.name}" if band else ""
    display.note(f"A simulated Jominy test{against}. Nine heats in ten lie in the range.")
