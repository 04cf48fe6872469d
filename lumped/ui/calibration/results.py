"""Show the charts and tables under a calibration's answer."""

from collections.abc import Callable

import streamlit as st

from lumped.analysis.calibration.checks import curves_of
from lumped.analysis.calibration.data_sheet import SheetFit
from lumped.analysis.calibration.reading import ReadingFit
from lumped.analysis.calibration.result import LogFit
from lumped.model.curves import Curve
from lumped.report.calibration import answers, charts
from lumped.report.calibration.answers import Fit
from lumped.report.words import biot_words
from lumped.ui import display, page_state, session
from lumped.ui.calibration.state import CalibrationState

HEIGHT = 440  # pixels
RESIDUAL_HEIGHT = 150
MAX_MEDIA_SEARCHED = 200


def _h_chart(state: CalibrationState, fit: Fit) -> None:
    """Draw the fitted h beside the medium that the user chose, or else the nearest built-in one."""
    catalogue = session.catalogue()
    listed = catalogue.search("media", limit=MAX_MEDIA_SEARCHED)
    ids = [state.like] if state.like else [row.id for row in listed if row.builtin and not row.variant_of]
    reference = charts.nearest_medium(fit, [catalogue.medium(id) for id in ids])
    display.chart(charts.h_plot(fit, reference, session.units()), "h", HEIGHT)


def _fit(state: CalibrationState, fit: LogFit) -> None:
    """Show the fitted temperatures, their residuals and the fitted h."""
    left, right = st.columns(2)
    with left:
        display.note("Measured points over the fitted line, and measured minus fitted.")
        display.chart(charts.fit_plot(fit, session.units()), "fit", HEIGHT - RESIDUAL_HEIGHT)
        display.chart(charts.residual_plot(fit, session.units()), "residuals", RESIDUAL_HEIGHT)
    with right:
        display.note(f"h with its 95 % band, beside the {'chosen' if state.like else 'nearest'} medium of the library.")
        _h_chart(state, fit)


def _cooling_values(state: CalibrationState, fit: LogFit) -> None:
    """Show one sensor's cooling times and rates."""
    units = session.units()
    names = {index: answers.sensor_words(track.sensor, units) for index, track in enumerate(fit.tracks)}
    left, right = st.columns(2, gap="medium")
    with left:
        index = page_state.pick("Sensor", names, "calibrate:figures") if len(names) > 1 else 0
        curves = curves_of(fit, fit.tracks[index])
        display.table(answers.cooling_table(fit, curves, names[index], units))
        display.note(
            "Times count from the immersion. The fit uses conduction through the part. The lumped method gives it one "
            f"temperature, which holds below Bi = 0.1; here Bi = {biot_words(fit.biot)}."
        )
    with right:
        display.chart(charts.rate_plot(fit, curves, units), "rates", HEIGHT)


def _table(state: CalibrationState, fit: LogFit) -> None:
    """Show the fitted h, with its uncertainty, as a table."""
    display.table(answers.curve_table(fit.curve, fit.uncertainty.tolist(), session.units()))


LOG_TABS: dict[str, Callable[[CalibrationState, LogFit], None]] = {
    "Fit": _fit,
    "Cooling values": _cooling_values,
    "Table of h": _table,
}


def without_a_log(state: CalibrationState, fit: ReadingFit | SheetFit) -> None:
    """Show the result of a fit to one reading or to a data sheet."""
    units = session.units()
    left, right = st.columns(2, gap="medium")
    with left:
        if isinstance(fit, SheetFit):
            display.table(answers.sheet_table(fit, units))
            display.chart(charts.sheet_plot(fit, units), "sheet", 270)
        else:
            display.chart(charts.reading_plot(fit, units), "reading", HEIGHT)
    with right:
        _h_chart(state, fit)
    if isinstance(fit.h, Curve):
        with st.expander("Table of h"):
            display.table(answers.curve_table(fit.h, (), units))
