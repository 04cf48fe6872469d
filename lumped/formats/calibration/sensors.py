"""Turn the chosen columns of a log into sensors: in seconds and °C, in order, and without their faulty readings."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import median_filter

from lumped.analysis.calibration.signals import without_faults
from lumped.formats.calibration.clock import DAY, NeedsUnit, clock_seconds
from lumped.formats.calibration.labels import TEMPERATURE_UNITS
from lumped.formats.calibration.log import Log, LogColumn
from lumped.formats.calibration.pairing import clock_of
from lumped.formats.calibration.timeline import in_order, with_distinct_times
from lumped.formats.tables.cells import Holds
from lumped.formats.units import parse_unit
from lumped.model.arrays import Array
from lumped.model.log import Sensor
from lumped.model.measures import ABSOLUTE_ZERO, TEMPERATURE, TIME, Unit, figures, set_time
from lumped.model.messages import HOTTEST, InputError, Notice, Text, degrees, warning

MIN_EPOCH_SECONDS = 1e8  # s: a larger time is a date, counted from 1970
SERIAL_DAYS = (30_000, 80_000)  # a spreadsheet's dates, from 1982 to 2119
COLDEST_READING = -460  # absolute zero in °F, which is lower than in any other unit
# These limits are estimates. The two tolerances are shares of the difference between the start and the medium.
START_TOLERANCE = 0.15
END_TOLERANCE = 0.01
MIN_USABLE_SHARE = 0.1  # of a channel's readings: with fewer, the channel is dead
MAX_SERIAL_SPAN = 2  # days that a log with a spreadsheet's dates may last


class Unsure(InputError):
    """Raised when the file does not settle one of the selection's choices. `choice` names that field of Selection."""

    def __init__(self, choice: str, field: str, *parts: str | Text) -> None:
        super().__init__(field, *parts)
        self.choice = choice


@dataclass(frozen=True)
class Channel:
    """A column's name, and its sensor's depth in metres. A depth of None means the core."""

    column: str
    depth: float | None = None


@dataclass(frozen=True)
class Selection:
    """What to read from a log. A choice that is left empty is taken from the file."""

    channels: tuple[Channel, ...]
    time_column: str = ""
    time_unit: str = ""
    temperature_unit: str = ""


def _time_column(log: Log, selection: Selection, sensor: LogColumn) -> LogColumn:
    """Return the column of times that the user chose, or else the one that belongs to this sensor."""
    clock = log.column(selection.time_column) if selection.time_column else clock_of(log, sensor)
    if clock is None:
        raise Unsure("time_column", log.name, "no column is clearly the time.")
    return clock


def _with_milliseconds(log: Log, clock: LogColumn, seconds: Array) -> Array:
    """Add the milliseconds in the next column, if it holds them, to the clock's whole seconds."""
    for column in log.columns[log.columns.index(clock) + 1 :][:1]:
        if column.is_part_of_a_time and column.unit(TIME) == parse_unit("ms", TIME) and not column.runs_one_way:
            part = np.nan_to_num(column.numbers) / 1000
            if part.max() < 1 and not np.nansum(seconds % 1):
                return seconds + part
    return seconds


def _seconds(log: Log, column: LogColumn, selection: Selection, notes: list[Notice]) -> tuple[Array, bool]:
    """Return a column's times in seconds, and whether they are times of day and not elapsed times.

    Times of day are later counted from the first reading. A warning about an assumed unit is added to `notes`.
    """
    unit = parse_unit(selection.time_unit, TIME) if selection.time_unit else column.unit(TIME)
    if column.holds == Holds.STAMP:
        hint = re.search(r"(?i)(h+:mm)(?!:)|(?<!:)(m+:ss)", f"{column.name} {column.stated}")
        unit = unit or (hint and Unit("", 60.0 if hint[1] else 1.0))
        nearest = sorted(log.columns, key=lambda other: abs(log.columns.index(other) - log.columns.index(column) + 0.5))
        dates = next((other.cells for other in nearest if other.holds == Holds.STAMP and not other.is_clock), None)
        try:
            seconds = _with_milliseconds(log, column, clock_seconds(column.cells, dates, unit))
        except NeedsUnit:
            problem = "a time like 12:30 could end in minutes or in seconds."
            raise Unsure("time_unit", column.place, problem) from None
    else:
        seconds = column.numbers * (unit.scale if unit else 1.0)
    if not np.isfinite(seconds).any():
        raise Unsure("time_column", column.place, "holds no times.")
    is_date = float(np.nanmedian(seconds)) > MIN_EPOCH_SECONDS
    if column.holds != Holds.STAMP and unit is None:
        median = np.nanmedian(seconds)
        if median > 1000 * MIN_EPOCH_SECONDS:  # milliseconds since 1970
            seconds /= 1000
        elif SERIAL_DAYS[0] < median < SERIAL_DAYS[1] and np.nanmax(seconds) - np.nanmin(seconds) < MAX_SERIAL_SPAN:
            seconds = seconds * DAY
            is_date = True
        elif not is_date:
            notes.append(
                warning("assumed-seconds", f'The column "{column.name}" has no unit, and was read as seconds.')
            )
    # A clock that starts below zero counts from a trigger, and keeps its own zero.
    return seconds, is_date or (column.holds == Holds.STAMP and float(np.nanmin(seconds)) >= 0)


def _possible(values: Array) -> NDArray[np.bool_]:
    """Return which values could be a temperature in some unit. Loggers write 9999 or −999 for an open contact."""
    return (values > COLDEST_READING) & (values < HOTTEST)


def _likely_unit(column: LogColumn, values: Array, expected: tuple[float, float] | None) -> Unit:
    """Return the only unit in which the readings begin at the stated start, or else end at the medium's temperature.

    Raise Unsure if no unit clearly does.
    """
    smoothed = median_filter(values[:: 1 + len(values) // 5000], 7, mode="mirror")
    if expected:
        initial, fluid = expected
        units = [parse_unit(label, TEMPERATURE) for label in TEMPERATURE_UNITS]
        start = smoothed.max() if initial > fluid else smoothed.min()
        for reading, wanted, tolerance in ((start, initial, START_TOLERANCE), (smoothed[-1], fluid, END_TOLERANCE)):
            errors = [abs(unit.to_si(reading) - wanted) for unit in units]
            nearest, next_nearest, _ = sorted(errors)
            if nearest <= tolerance * abs(initial - fluid) and 2 * nearest < next_nearest:
                return units[errors.index(nearest)]
    problem = f"has no unit, and runs between {figures(smoothed.max(), 4)} and {figures(smoothed.min(), 4)}"
    against = Text(", which does not clearly match a start at ", degrees(expected[0]), ".") if expected else "."
    raise Unsure("temperature_unit", column.place, problem, against)


def _sensor(
    log: Log,
    channel: Channel,
    selection: Selection,
    *,
    time: Array,
    order: NDArray[np.int64],
    expected: tuple[float, float] | None,
    notes: list[Notice],
) -> Sensor:
    """Return a channel's readings in °C, without faults. Warnings are added to `notes`.

    `order` holds the indices of the usable rows, earliest first, and `time` their times in seconds.
    """
    column = log.column(channel.column)
    values = column.numbers[order]
    usable = _possible(values)
    if usable.sum() < MIN_USABLE_SHARE * len(values) or not usable.any():
        live = [f'"{other.name}"' for other in log.sensor_columns if other is not column][:6]
        problem = "has no temperatures: the channel is dead or open."
        raise InputError(column.place, problem, f" The other columns are {', '.join(live)}." if live else "")
    unit = parse_unit(selection.temperature_unit, TEMPERATURE) if selection.temperature_unit else None
    unit = unit or column.unit(TEMPERATURE) or log.temperature_unit
    merged = Sensor(column.name, *with_distinct_times(time[usable], values[usable]), channel.depth)
    ticks = np.unique(time[usable])
    were_spread = len(ticks) < len(merged.time)
    tick = float(np.median(np.diff(ticks))) if were_spread else 0.0
    if tick > 1:
        spread = f"The clock moves only every {set_time(tick)}, so the readings were taken to be evenly spaced."
        # Only a tick that was logged from end to end shows how often the logger read.
        notes.append(warning("coarse-clock", spread, severity="note" if len(ticks) > 2 else "check"))
    raw = without_faults(merged)
    if unit is None and np.ptp(raw.temperature) < 1:
        raise InputError(
            column.place,
            f"is flat: it stays near {figures(raw.temperature[0], 4)}. Choose a sensor that was in the part.",
        )
    if unit is None:
        unit = _likely_unit(column, raw.temperature, expected)
        assumption = (
            f"The temperatures have no unit. They were read as {unit.label}, which agrees with those of the test."
        )
        notes.append(warning("assumed-unit", assumption))
    celsius = (raw.temperature - unit.zero) * unit.scale
    sensor = Sensor(column.name, raw.time, celsius, channel.depth).only(celsius > ABSOLUTE_ZERO)
    if lost := int((~usable).sum()) + len(merged.time) - len(sensor.time):
        faults = f'Spikes, gaps and faults were left out of "{column.name}": {lost:,} of {len(values):,} readings.'
        notes.append(warning("left-out", faults))
    return sensor


def likely_channels(log: Log) -> tuple[Channel, ...]:
    """Suggest the sensors for the user to confirm: the columns that change at least half as much as any other.

    The one that lags most comes first, since it is likely to be at the core.
    """
    swings = {}
    lags = {}
    for column in log.sensor_columns:
        values = column.numbers[_possible(column.numbers)]
        low, high = np.percentile(values, [0.5, 99.5]) if len(values) else (0.0, 0.0)
        swings[column.name] = high - low
        middle = (low + high) / 2
        early = (values - middle) * (middle - np.median(values[-5:])) > 0 if high > low else []
        lags[column.name] = np.count_nonzero(early)  # readings on the far side of halfway from the end
    if not swings:
        raise InputError(log.name, "has no column of temperatures beside the time.")
    live = [name for name, swing in swings.items() if swing >= max(swings.values()) / 2]
    return tuple(map(Channel, sorted(live, key=lambda name: -lags[name])))


def sensors_of(
    log: Log, selection: Selection, expected: tuple[float, float] | None = None
) -> tuple[list[Sensor], list[Notice]]:
    """Return the chosen sensors, and warnings about what was assumed or left out.

    `expected` is the part's initial temperature and the medium's, in °C. They can settle the unit of a column that
    names none.
    """
    if not selection.channels:
        raise InputError("sensors", "none is chosen. Choose the column of one that was in the part.")
    notes: list[Notice] = []
    columns = [log.column(channel.column) for channel in selection.channels]
    clocks = [_time_column(log, selection, column) for column in columns]
    for column in columns:
        if column in clocks or columns.count(column) > 1:
            raise InputError(column.place, "is chosen twice. Each sensor, and the time, needs a column of its own.")
    times = {clock: _seconds(log, clock, selection, notes) for clock in dict.fromkeys(clocks)}
    first = min((np.nanmin(seconds) for seconds, of_day in times.values() if of_day), default=0.0)
    sensors = []
    for channel, column, clock in zip(selection.channels, columns, clocks, strict=True):
        seconds, is_time_of_day = times[clock]
        if is_time_of_day:
            seconds = seconds - first
        order = in_order(seconds, log.readings.rows, log.name)
        if len(order) < 2 or seconds[order[0]] == seconds[order[-1]]:
            raise InputError(clock.place, "is too short: it holds only one time. Log for longer, or more often.")
        if not selection.time_column and clock is not log.time_columns[0]:
            notes.append(warning("own-clock", f'"{column.name}" was read against "{clock.name}".'))
        untimed = int(np.isfinite(column.numbers).sum() - np.isfinite(column.numbers[order]).sum())
        if lost := untimed + log.readings.unreadable_rows:
            rows = "1 row was" if lost == 1 else f"{lost:,} rows were"
            notes.append(warning("left-out", f"{rows} left out, with no usable time or with misaligned cells."))
        sensors.append(
            _sensor(log, channel, selection, time=seconds[order], order=order, expected=expected, notes=notes)
        )
    return sensors, list(dict.fromkeys(notes))
