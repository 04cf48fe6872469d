"""Draw the charts of a calibration."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from lumped.analysis.calibration.checks import Curves
from lumped.analysis.calibration.data_sheet import SheetFit
from lumped.analysis.calibration.reading import ReadingFit
from lumped.analysis.calibration.result import LogFit
from lumped.analysis.calibration.signals import thinned
from lumped.analysis.findings.curve_values import CoolingCurve
from lumped.analysis.media.heat_transfer import curve_of
from lumped.model.arrays import Array
from lumped.model.curves import Curve, as_curve
from lumped.model.log import Sensor
from lumped.model.measures import COOLING_RATE, DIFFERENCE, HEAT_TRANSFER, TEMPERATURE, Unit, Units, time_unit
from lumped.model.medium import GasFlow, Medium
from lumped.report.calibration import answers
from lumped.report.calibration.answers import Fit
from lumped.report.compare import charts
from lumped.report.drawing.colours import colour
from lumped.report.drawing.plot import Plot
from lumped.report.drawing.specs import GREY, Scale

MAX_DOTS = 45  # measured points along a line: few enough that the line shows between them
MAX_LINE_POINTS = 200
MAX_LOG_POINTS = 400
FIT_COLOUR = colour(2)
LIBRARY_COLOUR = GREY
# In finding the nearest medium, a bath this many kelvins away counts as much as a factor of e on h (an estimate).
BATH_DISTANCE_SCALE = 300
FITTED_LABEL = "Fitted"


def _spaced_indices(count: int, max_count: int) -> NDArray[np.int64]:
    """Return up to `max_count` evenly spaced indices into `count` items."""
    return np.unique(np.linspace(0, count - 1, max_count).round().astype(int))


def _colours(names: Sequence[str]) -> dict[str, str]:
    """Give each sensor a colour. The first gets that of the fit."""
    return {name: colour((2, 0, 1)[number] if number < 3 else number) for number, name in enumerate(names)}


def _time_scale(start: float, end: float) -> Scale:
    """Return a time axis in seconds, the unit in which the immersion is typed."""
    return Scale("Time in the log (s)", domain=(float(start), float(end)))


def log_plot(sensors: Sequence[Sensor], marks: Mapping[str, float], units: Units) -> Plot:
    """Plot the whole log, with a labelled rule at each of the `marks`."""
    times = [time for sensor in sensors for time in sensor.time[[0, -1]]] + list(marks.values())
    scale = _time_scale(min(times), max(times))
    plot = Plot(scale, charts.temperature_scale(units), _colours([sensor.name for sensor in sensors]))
    for sensor in sensors:
        outline = thinned(sensor, MAX_LOG_POINTS)[0]
        plot.line(sensor.name, outline.time, TEMPERATURE.unit(units).from_si(outline.temperature))
    for label, time in marks.items():
        plot.mark(time, label)
    return plot


def _time_plot(fit: LogFit, y: Scale, units: Units) -> Plot:
    """Start a plot over the fitted span of time, with a colour for each sensor."""
    start = min(fit.immersion, *(track.sensor.time[0] for track in fit.tracks))
    names = [answers.sensor_words(track.sensor, units) for track in fit.tracks]
    return Plot(_time_scale(start, fit.end), y, _colours(names), legend=len(names) > 1)


def fit_plot(fit: LogFit, units: Units) -> Plot:
    """Plot the measured points over the fitted line."""
    plot = _time_plot(fit, charts.temperature_scale(units), units)
    degrees = TEMPERATURE.unit(units)
    for name, track in zip(plot.colours, fit.tracks, strict=True):
        time = track.sensor.time
        indices = _spaced_indices(len(track.fitted), MAX_DOTS)
        plot.line(name, time, degrees.from_si(track.fitted))
        plot.points(name, time[indices], degrees.from_si(track.sensor.temperature[indices]), what=f"{name}, measured")
    plot.mark(fit.immersion, "Immersion")
    return plot


def residual_plot(fit: LogFit, units: Units) -> Plot:
    """Plot each sensor's residual, measured minus fitted, against time."""
    plot = _time_plot(fit, Scale(DIFFERENCE.titled("Residual", units), zero=True), units)
    plot.legend = False
    for name, track in zip(plot.colours, fit.tracks, strict=True):
        plot.line(name, track.sensor.time, DIFFERENCE.unit(units).from_si(track.residuals))
    return plot


def _surface_range(fit: Fit) -> tuple[float, float]:
    """Return the range of surface temperatures for which the fit holds."""
    if isinstance(fit.h, Curve):
        return fit.h.xs[0], fit.h.xs[-1]
    surface = (fit.simulation.quench if isinstance(fit, LogFit) else fit.result.history).joined("surface")
    return float(surface.min()), float(surface.max())


def _h_in_the_test(medium: Medium, fit: Fit) -> Curve:
    """Return a library medium's h at the test's bath temperature and section."""
    return curve_of(medium, fit.rig.fluid, fit.rig.shape.volume_over_area)


def nearest_medium(fit: Fit, media: Sequence[Medium]) -> Medium | None:
    """Return the medium whose h, on a log scale, and whose bath temperature are nearest to the fit's."""
    surfaces = np.linspace(*_surface_range(fit), 30)
    fitted = as_curve(fit.h)

    def distance(medium: Medium) -> float:
        other = _h_in_the_test(medium, fit)
        ratio = np.interp(surfaces, fitted.xs, fitted.ys) / np.maximum(np.interp(surfaces, other.xs, other.ys), 1e-3)
        return float(np.abs(np.log(ratio)).mean()) + abs(medium.temperature - fit.rig.fluid) / BATH_DISTANCE_SCALE

    return min((medium for medium in media if not isinstance(medium.h, GasFlow)), key=distance, default=None)


def h_plot(fit: Fit, reference: Medium | None, units: Units) -> Plot:
    """Plot the fitted h with its 95 % band, beside a library medium's. It is dashed where the log does not fix it."""
    degrees = TEMPERATURE.unit(units)
    unit = HEAT_TRANSFER.unit(units)
    reference_label = f"Library: {reference.name}" if reference else ""
    low, high = _surface_range(fit)
    surfaces, h = np.array(as_curve(fit.h).between(low, high) if not isinstance(fit.h, Curve) else fit.h.points).T
    reference_points = (
        np.array(_h_in_the_test(reference, fit).between(low, high)).T
        if reference and not isinstance(reference.h, GasFlow)
        else None
    )
    top = unit.from_si(1.25 * max(h.max(), 0 if reference_points is None else reference_points[1].max()))
    scales = (
        Scale(TEMPERATURE.titled("Surface temperature", units)),
        Scale(HEAT_TRANSFER.titled("h", units), domain=(0, float(top))),
    )
    plot = Plot(*scales, {FITTED_LABEL: FIT_COLOUR, reference_label: LIBRARY_COLOUR})
    # Whether the log fixes h, for each segment of the curve.
    determined = np.ones(len(surfaces) - 1, bool)
    if isinstance(fit, LogFit):
        plot.band(
            FITTED_LABEL,
            degrees.from_si(surfaces),
            unit.from_si(h / fit.uncertainty),
            unit.from_si(h * fit.uncertainty),
        )
        if fit.model == "boiling":
            determined = np.array(
                [any(start <= surface < end for start, end in fit.determined) for surface in surfaces[:-1]]
            )
    solid_style = "Fixed by the log" if isinstance(fit, LogFit) else ""
    # Runs of segments that are all fixed, or all guessed. Each is drawn as one line.
    pieces = np.split(np.arange(len(determined)), np.flatnonzero(np.diff(determined)) + 1)
    if reference_points is not None:  # first, so that the solid line is the first style
        plot.line(reference_label, degrees.from_si(reference_points[0]), unit.from_si(reference_points[1]), solid_style)
    for piece in sorted(pieces, key=lambda piece: not determined[piece[0]]):
        ends = slice(piece[0], piece[-1] + 2)
        plot.line(
            FITTED_LABEL,
            degrees.from_si(surfaces[ends]),
            unit.from_si(h[ends]),
            solid_style if determined[piece[0]] else "Smooth guess",
        )
    return plot


def _rate_plot(colours: Mapping[str, str], units: Units, cooling: bool = True) -> Plot:
    """Start a plot of temperature against cooling or heating rate."""
    title = COOLING_RATE.titled("Cooling rate" if cooling else "Heating rate", units)
    return Plot(Scale(title, zero=True), charts.temperature_scale(units), colours)


def _rate_axes(curve: CoolingCurve, max_count: int, units: Units, sign: int = 1) -> tuple[Array, Array]:
    """Return up to `max_count` rates and their temperatures, in the shown units. `sign` is −1 for heating."""
    indices = _spaced_indices(len(curve.time), max_count)
    rates = np.maximum(sign * curve.rate[indices], 0)
    return COOLING_RATE.unit(units).from_si(rates), TEMPERATURE.unit(units).from_si(curve.temperature[indices])


def rate_plot(fit: LogFit, curves: Curves, units: Units) -> Plot:
    """Plot temperature against rate: as measured, as fitted, and by the lumped method."""
    sign = 1 if fit.rig.initial > fit.rig.fluid else -1
    plot = _rate_plot(
        {"Measured": colour(0), FITTED_LABEL: FIT_COLOUR, "Lumped, same h": GREY}, units, cooling=sign > 0
    )
    plot.points("Measured", *_rate_axes(curves.measured, MAX_DOTS, units, sign))
    plot.line(FITTED_LABEL, *_rate_axes(curves.fitted, MAX_LINE_POINTS, units, sign))
    plot.line("Lumped, same h", *_rate_axes(curves.lumped, MAX_LINE_POINTS, units, sign))
    return plot


def sheet_plot(fit: SheetFit, units: Units) -> Plot:
    """Plot the probe's cooling rate in the fitted curve, with the data sheet's two rates as points."""
    plot = _rate_plot({"Data sheet": colour(0), "Probe in this curve": FIT_COLOUR}, units)
    sheet = fit.sheet
    plot.line("Probe in this curve", *_rate_axes(CoolingCurve.of(fit.result.history.traces), MAX_LINE_POINTS, units))
    rates, temperatures = np.array([[sheet.max_rate, sheet.rate_at_300], [sheet.max_rate_temperature, 300]])
    plot.points("Data sheet", COOLING_RATE.unit(units).from_si(rates), TEMPERATURE.unit(units).from_si(temperatures))
    return plot


def reading_plot(fit: ReadingFit, units: Units) -> Plot:
    """Plot the part's temperatures with the fitted h, and the reading as a point."""
    history = fit.result.history
    degrees = TEMPERATURE.unit(units)
    clock = time_unit(fit.reading.time)
    places = ("core", "surface", "mean") if history.depths.any() else ("core",)
    colours = {"Reading": colour(0)} | {
        place.capitalize(): shade for place, shade in zip(places, (FIT_COLOUR, colour(1), GREY), strict=False)
    }
    plot = Plot(Scale(f"Time ({clock.label})", zero=True), charts.temperature_scale(units), colours)
    times = charts.drawn_times(history)
    for place in places:
        plot.line(place.capitalize(), clock.from_si(times), degrees.from_si(history.sample(place, times)))
    plot.points("Reading", clock.from_si(fit.reading.time), degrees.from_si(fit.reading.temperature))
    return plot


def add_measured(
    temperatures: Plot, rates: Plot, fit: LogFit, curves: Sequence[Curves], longest: float, units: Units
) -> None:
    """Draw a log over a comparison's two charts, whose times count from the quench and end at `longest`."""
    clock = Unit("s") if temperatures.x.log else time_unit(longest)
    sign = 1 if fit.rig.initial > fit.rig.fluid else -1
    for number, (track, sensor_curves) in enumerate(zip(fit.tracks, curves, strict=True)):
        name = f"Log: {track.sensor.name}"
        measured = sensor_curves.measured
        shown = np.flatnonzero((measured.time <= longest) & (measured.time > charts.LOG_AXIS_START * measured.time[-1]))
        indices = shown[_spaced_indices(len(shown), MAX_DOTS)] if len(shown) else shown
        temperatures.colours = rates.colours = {**temperatures.colours, name: colour(-1 - number)}
        temperatures.points(
            name, clock.from_si(measured.time[indices]), TEMPERATURE.unit(units).from_si(measured.temperature[indices])
        )
        if track.sensor.depth is None:
            rates.points(name, *_rate_axes(measured, MAX_DOTS, units, sign))
