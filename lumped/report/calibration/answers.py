"""Describe a calibration in text and tables, for both the page and the command."""

import math
from collections.abc import Sequence

import numpy as np

from lumped.analysis.calibration.checks import Curves
from lumped.analysis.calibration.data_sheet import MAX_SHEET_ERROR, SHEET_VALUES, SheetFit
from lumped.analysis.calibration.reading import TIME_UNCERTAINTY, ReadingFit
from lumped.analysis.calibration.result import MAX_DETERMINED_FACTOR, LogFit
from lumped.analysis.calibration.rig import Rig
from lumped.analysis.findings.curve_values import CoolingCurve
from lumped.model import measures as m
from lumped.model.curves import Curve
from lumped.model.log import Sensor
from lumped.model.measures import Kind, Units, figures, set_time, shop_time
from lumped.physics.capacitance import VALID_BIOT
from lumped.report import words
from lumped.report.blocks import BLANK, Cell, Table
from lumped.report.geometry.words import part_words
from lumped.report.words import biot_words

Fit = LogFit | ReadingFit | SheetFit

# A log that has few of the standard values gets the times to these shares of the way to the medium's temperature.
FALLBACK_SHARES = (0.5, 0.75, 0.9)
MIN_STANDARD_ROWS = 5
MIN_REPORTED_TRANSFER = 0.5  # s


def value_titles(units: Units) -> dict[str, tuple[str, Kind]]:
    """Return the title and kind of each standard value of a cooling curve, by its name in CoolingFigures."""

    def at(celsius: float) -> str:
        return words.given(celsius, m.TEMPERATURE, units)

    return {
        "max_rate": ("Maximum rate", m.COOLING_RATE),
        "max_rate_temperature": ("Maximum is at", m.TEMPERATURE),
        "rate_at_300": (f"Rate at {at(300)}", m.COOLING_RATE),
        **{f"time_to_{level}": (f"Time to {at(level)}", m.TIME) for level in (600, 400, 200)},
    }


def _number(value: float, kind: Kind, units: Units, digits: int = 3) -> str:
    """Write a value without its unit, rounded to this many significant digits."""
    return figures(float(f"{kind.unit(units).from_si(value):.{digits}g}"), digits)


def rounded(value: float, kind: Kind, units: Units, digits: int = 3) -> str:
    """Write a fitted value with its unit. It is rounded even before the decimal point, since it is not exact."""
    return f"{_number(value, kind, units, digits)} {kind.unit(units).label}"


def _between(low: float, high: float, kind: Kind, units: Units) -> str:
    """Write an interval, whose upper end may be infinite."""
    if math.isinf(high):
        return f"{rounded(low, kind, units)} or more"
    return f"{_number(low, kind, units)} to {rounded(high, kind, units)}"


def moment(seconds: float) -> str:
    """Write a time in a log to a tenth of a second, however long the log has run."""
    return f"{figures(round(seconds, 1), 9)} s"


def sensor_words(sensor: Sensor, units: Units) -> str:
    """Name a sensor and its place in the part."""
    if sensor.depth:
        return f"{sensor.name} at a depth of {words.given(sensor.depth, m.LENGTH, units)}"
    return f"{sensor.name} at the {'core' if sensor.depth is None else 'surface'}"


def rig_words(rig: Rig, units: Units) -> str:
    """Describe the tested part."""
    return part_words(rig.shape, rig.material.name, units)


def _peak(curve: Curve, units: Units) -> str:
    """Say how high h peaks, and at what surface temperature."""
    surface, h = max(curve.points, key=lambda point: point[1])
    where = rounded(surface, m.TEMPERATURE, units, 2)
    return f"h peaks at {rounded(h, m.HEAT_TRANSFER, units, 2)}, with the surface near {where}"


def determined_words(fit: LogFit, units: Units) -> str:
    """Say for which surface temperatures the log determines h."""
    ranges = [_between(low, high, m.TEMPERATURE, units) for low, high in fit.determined]
    return f"The log fixes h for a surface at {words.listing(ranges)}." if ranges else "The log fixes no part of h."


def _test_words(fit: LogFit, units: Units) -> str:
    """Say what the fit rests on, since a curve can follow the log well for the wrong part too."""
    start, fluid = (words.shown(level, m.TEMPERATURE, units) for level in (fit.rig.initial, fit.rig.fluid))
    sensors = words.listing([sensor_words(track.sensor, units) for track in fit.tracks])
    return f"It rests on a {rig_words(fit.rig, units)}, from {start} into {fluid}, read by {sensors}."


def _log_answer(fit: LogFit, units: Units) -> list[str]:
    rms = words.shown(fit.rms, m.DIFFERENCE, units, 2)
    air = (
        f", with the part as cooled as by {shop_time(round(fit.transfer, 1))} in air"
        if fit.transfer > MIN_REPORTED_TRANSFER
        else ""
    )
    follows = f"The fit {'misses the log by' if fit.poor else 'follows the log within'} {rms} RMS."
    timing = f"{follows} Immersion is at {moment(fit.immersion)}{air}."
    if fit.model == "boiling":
        guess = (
            ", but the log does not fix that peak"
            if fit.uncertainty[np.argmax(fit.curve.ys)] > MAX_DETERMINED_FACTOR
            else ""
        )
        headline = f"{_peak(fit.curve, units)}{guess}."
        detail = determined_words(fit, units)
    else:
        scatter, whole = (_between(*fit.interval(whole=whole), m.HEAT_TRANSFER, units) for whole in (False, True))
        headline = f"h = {rounded(fit.curve.ys[0], m.HEAT_TRANSFER, units)}; the 95 % confidence interval is {scatter}."
        detail = f"With the usual uncertainty in the material's properties, it is {whole}."
    return [
        f"Poor fit, not to be relied on: {headline}" if fit.poor else headline,
        detail,
        timing,
        _test_words(fit, units),
    ]


def _reading_answer(fit: ReadingFit, units: Units) -> list[str]:
    rig = fit.rig
    reading = fit.reading
    start, end = (words.given(level, m.TEMPERATURE, units) for level in (rig.initial, reading.temperature))
    takes = (
        f"takes the {reading.place} of the {rig_words(rig, units)} from {start} to {end} in {set_time(reading.time)}"
    )
    span = _between(fit.low, fit.high, m.HEAT_TRANSFER, units)
    lumped = f"{rounded(fit.lumped, m.HEAT_TRANSFER, units)}, {words.signed_percent(fit.lumped / fit.h - 1)}"
    valid = "" if fit.result.biot < VALID_BIOT else ", too high for it"
    return [
        f"h = {rounded(fit.h, m.HEAT_TRANSFER, units)} {takes}.",
        f"With {TIME_UNCERTAINTY * 100:g} % of uncertainty in the time or the heat capacity, it is {span}. "
        "It is a mean over these temperatures, and a boiling liquid differs widely outside them.",
        f"The lumped formula{' with no radiation' if rig.emissivity else ''} would give {lumped}; "
        f"Bi = {biot_words(fit.result.biot)} here{valid}.",
    ]


def _sheet_answer(fit: SheetFit, units: Units) -> list[str]:
    worst = math.ceil(100 * max(abs(fit.error(name)) for name in SHEET_VALUES))
    return [
        f"{'Poor fit: the' if fit.poor else 'The'} curve meets all six values within {worst} %. {_peak(fit.h, units)}.",
        "Between those values it has an oil's usual shape. A data sheet is for still oil in a laboratory: "
        "an agitated tank cools faster, so log your own when you can.",
    ]


def answer(fit: Fit, units: Units) -> list[str]:
    """Return the headline of a fit, and the lines under it."""
    if isinstance(fit, LogFit):
        return _log_answer(fit, units)
    return _reading_answer(fit, units) if isinstance(fit, ReadingFit) else _sheet_answer(fit, units)


def _cell(value: float | None, kind: Kind, units: Units) -> str:
    return BLANK if value is None else words.shown(value, kind, units)


def _time_to(curve: CoolingCurve, level: float, cooling: bool) -> float | None:
    """Return when the curve reaches a temperature. A heating curve is mirrored, so that it can be read as cooling."""
    sign = 1 if cooling else -1
    return CoolingCurve(curve.time, sign * curve.temperature, curve.rate).time_to(sign * level)


def cooling_table(fit: LogFit, curves: Curves, title: str, units: Units) -> Table:
    """Tabulate one sensor's cooling times and rates, beside those of the fit and of the lumped method."""
    compared = curves.measured, curves.fitted, curves.lumped
    columns = [curve.cooling_values() for curve in compared]
    rig = fit.rig
    cooling = rig.initial > rig.fluid
    rows = [
        (label, *(_cell(getattr(column, name), kind, units) for column in columns))
        for name, (label, kind) in value_titles(units).items()
        if cooling and getattr(columns[0], name) is not None
    ]
    for share in FALLBACK_SHARES if len(rows) < MIN_STANDARD_ROWS else ():
        level = float(np.round(rig.initial + share * (rig.fluid - rig.initial)))
        times = [_time_to(curve, level, cooling) for curve in compared]
        if times[0] is not None:
            rows.append(
                (f"Time to {words.given(level, m.TEMPERATURE, units)}", *(_cell(time, m.TIME, units) for time in times))
            )
    return Table((title, "Measured", "Fitted", "Lumped, same h"), tuple(rows))


def sheet_table(fit: SheetFit, units: Units) -> Table:
    """Tabulate the data sheet's values beside those of the fitted curve, with the error of each."""
    rows = []
    for name, (label, kind) in value_titles(units).items():
        wanted = getattr(fit.sheet, name)
        fitted = getattr(fit.result.cooling, name)
        error = fit.error(name)
        error_text = (
            f"{error * 100:+.1f} %"
            if kind != m.TEMPERATURE
            else words.shown(round(fitted - wanted), m.DIFFERENCE, units)
        )
        verdict = Cell(
            error_text.replace("-0.0", "+0.0").replace("-", "−"), "good" if abs(error) <= MAX_SHEET_ERROR else "bad"
        )
        rows.append((label, words.given(wanted, kind, units), words.shown(fitted, kind, units), verdict))
    return Table(("", "Data sheet", "This curve", "Error"), tuple(rows))


def curve_table(curve: Curve, uncertainty: Sequence[float], units: Units) -> Table:
    """Tabulate h against the surface temperature.

    `uncertainty` is empty, or has for each point the factor by which h may be higher or lower.
    """
    header = (m.TEMPERATURE.titled("Surface", units), m.HEAT_TRANSFER.titled("h", units), "95 % interval")
    degrees = m.TEMPERATURE.unit(units)
    unit = m.HEAT_TRANSFER.unit(units)
    rows = [(figures(degrees.from_si(x), 4), figures(unit.from_si(h))) for x, h in curve.points]
    if not len(uncertainty):
        return Table(header[:2], tuple(rows))
    spans = (
        _number(h / factor, m.HEAT_TRANSFER, units)
        + (" or more" if math.isinf(factor) else f" to {_number(h * factor, m.HEAT_TRANSFER, units)}")
        for h, factor in zip(curve.ys, uncertainty, strict=True)
    )
    return Table(header, tuple((*row, span) for row, span in zip(rows, spans, strict=True)))
