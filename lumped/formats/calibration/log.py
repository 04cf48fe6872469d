"""Read the columns of a temperature logger's file, and find which hold the time and which the sensors."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from lumped.formats.calibration import labels
from lumped.formats.tables import Readings, read_readings, tidy_text
from lumped.formats.tables.cells import Holds, numbers_of, text_of
from lumped.formats.tables.decimals import DecimalMark
from lumped.model.arrays import Array
from lumped.model.measures import TEMPERATURE, TIME, Kind, Unit
from lumped.model.messages import InputError, suggestion

MAX_ROWS = 1_000_000
LONGEST_NAME = 80
MAX_UNIT_LABELS = 20
# These limits tell a column of times from one of temperatures. They are estimates.
MAX_REVERSED_SHARE = 0.02  # of the steps in the main direction
MAX_TRAVEL_RATIO = 9  # of the sum of all the steps' sizes to the net change
MAX_STEP_RATIO = 3  # of the 85th percentile of the steps to the 15th
_UNIT_HEADER = re.compile(r"(?i)(?:\w+[ _])?(?:units?|einheit)[ _.]?\d*")
_NUMBERED = re.compile(r"(?i)(?:t|tc|temp|temperature|ch|channel)[\s_-]*(\d+)")


@dataclass(eq=False)
class LogColumn:
    """One column of a log.

    Attributes:
        name: Its header, made unique within the file.
        place: The file and the column, as a message names them.
        holds: The kind of its cells, such as numbers or time stamps.
        stated: Its cell in the row of units, if the file has one.
        cells: Its cells as the file has them, one for each row.
        mark: The decimal mark of the file.
        other_names: Its names in the block of text above the table.
        unit_labels: The texts of a column of units beside it.
    """

    name: str
    place: str
    holds: Holds
    stated: str
    cells: list[Any] = field(repr=False)
    mark: DecimalMark
    other_names: tuple[str, ...] = ()
    unit_labels: tuple[str, ...] = ()

    @cached_property
    def _read(self) -> tuple[Array, set[str]]:
        """The column's numbers, and the units that are written in its cells."""
        try:
            return numbers_of(self.cells, self.mark)
        except InputError as error:
            raise error.inside(self.place) from None

    @property
    def numbers(self) -> Array:
        """The column's numbers in the file's own unit, with NaN for any other cell."""
        return self._read[0]

    def unit(self, kind: Kind) -> Unit | None:
        """Return the unit that the cells, the row of units or the header give, or None. Refuse two different units."""
        in_cells = self._read[1] if self.holds == Holds.NUMBER else set()
        named = {labels.unit_named(text, kind) for text in in_cells}
        named |= {labels.unit_named(text, kind) or labels.unit_in(text, kind) for text in self.unit_labels}
        named.add(labels.unit_named(self.stated, kind) or labels.unit_in(self.name, kind))
        named.discard(None)
        if len(named) > 1:
            units = " and ".join(sorted(unit.label for unit in named if unit))
            raise InputError(self.place, f"gives its values in both {units}. Keep to one unit.")
        return named.pop() if named else None

    def is_headed_as(self, kind: Kind) -> bool:
        """Return whether the header or the row of units gives a unit of this kind."""
        return bool(labels.unit_in(self.name, kind) or labels.unit_named(self.stated, kind))

    @property
    def is_clock(self) -> bool:
        """Whether the column holds clock times, and not only dates."""
        return self.holds == Holds.STAMP and any(":" in text_of(cell) for cell in self.cells[:20])

    @property
    def is_part_of_a_time(self) -> bool:
        """Whether the column is named by a unit of time, like the milliseconds beside some loggers' clocks."""
        return any(labels.unit_named(text, TIME) for text in (self.name, self.stated) if len(text) > 1)

    @cached_property
    def runs_one_way(self) -> bool:
        """Whether the numbers run one way, up or down, unlike a noisy temperature or a clock's milliseconds."""
        steps = np.diff(self.numbers[np.isfinite(self.numbers)])
        backward, forward = sorted([int((steps > 0).sum()), int((steps < 0).sum())])
        if forward == 0 or backward > MAX_REVERSED_SHARE * forward:
            return False
        return bool(np.abs(steps).sum() < MAX_TRAVEL_RATIO * abs(steps.sum()))


@dataclass(frozen=True, eq=False)
class Log:
    """A logger's file as columns. `temperature_unit` is the unit that its header block names for the whole file."""

    name: str
    columns: list[LogColumn]
    readings: Readings = field(repr=False)
    temperature_unit: Unit | None

    @cached_property
    def time_columns(self) -> list[LogColumn]:
        """The columns that could be the time.

        Elapsed times with a unit come first, then clocks, then times with no unit.
        """
        numeric = [
            column
            for column in self.columns
            if column.holds == Holds.NUMBER
            and not labels.names_counter(column.name)
            and not column.is_headed_as(TEMPERATURE)
        ]
        with_time_unit = [column for column in numeric if column.is_headed_as(TIME)]
        with_time_name = [column for column in numeric if labels.names_time(column.name)]
        candidates = [
            *(column for column in with_time_unit if column.runs_one_way),
            *(column for column in self.columns if column.is_clock),
            *(column for column in with_time_name if column.runs_one_way),
        ]
        if not candidates:
            candidates = [*with_time_unit, *with_time_name]
        if not candidates:  # with no header to go by, a time steps more evenly than any temperature
            even = [column for column in numeric if column.runs_one_way and _steps_evenly(column.numbers)]
            candidates = even if len(even) == 1 else []
        return list(dict.fromkeys(candidates))

    @cached_property
    def sensor_columns(self) -> list[LogColumn]:
        """The columns of numbers that are neither times nor row counters."""
        others = [
            column
            for column in self.columns
            if column not in self.time_columns and not labels.names_counter(column.name)
        ]
        return [column for column in others if column.holds == Holds.NUMBER and not column.is_part_of_a_time]

    def column(self, wanted: str) -> LogColumn:
        """Return the column that the user names. Raise InputError if there is none, or more than one.

        The name may be its header with or without the unit, another name from the header block, its number counting
        from 1, or a short form such as `t2` for `TC_2`.
        """
        wanted = " ".join(tidy_text(wanted).split())
        for fits in _name_tests(wanted):
            matches = [column for column in self.columns if fits(column.name)]
            if len(matches) > 1:
                raise InputError(
                    self.name, f'"{wanted}" could be "{matches[0].name}" or "{matches[1].name}". Say which.'
                )
            if matches:
                return matches[0]
        matches = [column for column in self.columns if _plain(wanted) in map(_plain, column.other_names)]
        is_number = wanted.isdecimal() and 1 <= int(wanted[:9]) <= len(self.columns)
        if len(matches) == 1 and not is_number:
            return matches[0]
        if is_number:
            return self.columns[int(wanted) - 1]
        names = [column.name for column in self.columns if column.holds in (Holds.NUMBER, Holds.STAMP)]
        raise InputError(self.name, f'has no column "{wanted[:LONGEST_NAME]}". {suggestion(wanted, names)}')


def _plain(name: str) -> str:
    """Return a name without case, spaces or punctuation, for comparing names."""
    return re.sub(r"[\W_]", "", name.casefold()) or name


def _name_tests(wanted: str) -> list[Callable[[str], bool]]:
    """Return the tests of whether a column's name is the wanted one, from the strictest to the loosest."""
    wanted_channel = _NUMBERED.fullmatch(wanted)

    def is_same_channel(name: str) -> bool:
        channel = _NUMBERED.fullmatch(labels.without_unit(name))
        return bool(wanted_channel and channel and channel[1] == wanted_channel[1])

    return [
        lambda name: name == wanted,
        lambda name: labels.without_unit(name) == wanted,
        lambda name: _plain(name) == _plain(wanted),
        lambda name: _plain(labels.without_unit(name)) == _plain(labels.without_unit(wanted)),
        lambda name: _plain(labels.without_last_unit(name)) == _plain(labels.without_unit(wanted)),
        is_same_channel,
    ]


def _steps_evenly(numbers: Array) -> bool:
    """Return whether most of the steps between the numbers are about the same size."""
    steps = np.abs(np.diff(numbers[np.isfinite(numbers)]))
    low, high = np.percentile(steps, [15, 85])
    return bool(high < MAX_STEP_RATIO * low)


def _labview_times(readings: Readings) -> list[Any] | None:
    """Return the times of a LabVIEW file that leaves X_Value empty and gives only the step, or None for other files."""
    steps = [row[1] for row in readings.preamble if row[:1] == ["Delta_X"] and len(row) > 1]
    if not steps or readings.names[0] != "X_Value" or readings.kinds[0] != Holds.NOTHING:
        return None
    is_reading = np.array([not text_of(first) for first in readings.columns[0]])
    is_reading &= np.isfinite(numbers_of(readings.columns[1], readings.mark)[0])
    step = numbers_of(steps, readings.mark)[0][-1]
    earlier_readings = np.cumsum(is_reading) - 1
    return np.where(is_reading, earlier_readings * step, np.nan).tolist()


def _labels_beside(readings: Readings, index: int) -> list[str]:
    """Return the texts of a "Unit" column that follows this one. Handheld meters write "T1 KTemp C" in each row."""
    beside = index + 1
    if beside == len(readings.names) or readings.kinds[index : beside + 1] != (Holds.NUMBER, Holds.WORDS):
        return []
    if not _UNIT_HEADER.fullmatch(readings.names[beside]):
        return []
    return [text for text in map(text_of, dict.fromkeys(readings.columns[beside])) if text][:MAX_UNIT_LABELS]


def read_log(data: bytes, name: str) -> Log:
    """Read a log from the bytes of a text file or a workbook."""
    readings = read_readings(data, name, MAX_ROWS, labels.VOCABULARY)
    columns: list[LogColumn] = []
    for index, header in enumerate(readings.names):
        title = header[:LONGEST_NAME] or f"Column {index + 1}"
        if header and readings.names.count(header) > 1:
            title = f"{title} (column {index + 1})"
        beside = _labels_beside(readings, index)
        channel = _NUMBERED.match(beside[0]) if beside else None
        others = tuple(readings.other_names[index])
        if channel and header.lower() == "value":  # a handheld meter names the channel only beside each value
            others = (*others, title)
            title = channel[0]
        cells = readings.columns[index]
        holds = readings.kinds[index]
        if index == 0 and (times := _labview_times(readings)):
            cells = times
            holds = Holds.NUMBER
        stated = "s" if header == "X_Value" else readings.units[index]  # LabVIEW's time is in seconds
        place = f'{name}, column "{title}"'
        columns.append(
            LogColumn(
                name=title,
                place=place,
                holds=holds,
                stated=stated,
                cells=cells,
                mark=readings.mark,
                other_names=others,
                unit_labels=tuple(beside),
            )
        )
    return Log(name, columns, readings, labels.temperature_unit_of(readings.preamble))
