"""Convert clock times and dates to seconds."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from lumped.formats.tables.cells import match_stamp, text_of
from lumped.model.arrays import Array
from lumped.model.measures import Unit
from lumped.model.unit_sizes import DAY, HOUR, MINUTE

MAX_DATES = 1000
WRAP_TOLERANCE = 0.1  # of a clock's period: a jump this near to the period is the clock starting again (an estimate)


class NeedsUnit(Exception):
    """Raised for a stamp such as 12:30, which may be hours and minutes, or minutes and seconds."""


def _days(dates: Sequence[str]) -> Array:
    """Return each date as days after the earliest.

    01/02 and 02/02 may be a day or a month apart. The order of day and month that makes the log shortest is used.
    """
    import pandas as pd

    candidates = []
    for day_first in (False, True):
        parsed = pd.to_datetime(pd.Series(dates[:MAX_DATES]), format="mixed", dayfirst=day_first, errors="coerce")
        candidates.append((parsed - parsed.min()).dt.days.reindex(range(len(dates))).to_numpy(float))
    return min(candidates, key=lambda days: np.ptp(days[np.isfinite(days)]) if np.isfinite(days).any() else 0)


def _zone(text: str) -> float:
    """Return the offset in seconds of a time zone such as +01:00."""
    digits = re.sub(r"\D", "", text).ljust(4, "0")
    return (-1 if text[0] == "-" else 1) * (int(digits[:2]) * HOUR + int(digits[2:]) * MINUTE)


def _unwrapped(seconds: Array, periods: Sequence[float]) -> Array:
    """Add a period, such as a day, to the times after each point where the clock starts again from zero."""
    known = np.isfinite(seconds)
    falls = -np.diff(seconds[known], prepend=seconds[known][:1])
    turns = np.zeros(len(falls))
    for period in periods:
        turns += period * np.sign(falls) * (np.abs(np.abs(falls) - period) < WRAP_TOLERANCE * period)
    seconds[known] += np.cumsum(turns)
    return seconds


def clock_seconds(cells: Sequence[Any], dates: Sequence[Any] | None, unit: Unit | None) -> Array:
    """Return a column of clock times in seconds, with NaN for any other cell.

    `dates` is a separate column of dates, if the log has one. `unit` is that of the last part of a stamp such as 12:30.
    """
    seconds = np.full(len(cells), np.nan)
    date_of = np.zeros(len(cells), int)  # the number of each cell's date in `date_numbers`
    date_numbers = {"": 0}
    has_no_hours = False
    for index, cell in enumerate(cells):
        match = (type(cell) is str and match_stamp(cell[:80])) or match_stamp(text_of(cell)[:80])
        if not match or not (match[2] or (match[1] and not isinstance(cell, str))):  # a workbook's midnight is a date
            continue
        date, first, second, third, fraction, am_or_pm, zone = match.groups("")
        hours = int(first or 0)
        if am_or_pm:
            hours = hours % 12 + (12 if am_or_pm[0] in "pP" else 0)
        part_second = float(f"0.{fraction}")
        if third or am_or_pm or date:
            offset = _zone(zone) if zone else 0
            seconds[index] = hours * HOUR + int(second or 0) * MINUTE + int(third or 0) + part_second - offset
        elif unit is None and not fraction:
            raise NeedsUnit
        else:  # two parts: hours and minutes, or minutes and seconds
            scale = 1.0 if fraction or unit is None else unit.scale
            seconds[index] = (hours * 60 + int(second) + part_second) * scale
            has_no_hours = scale == 1
        if match.string.lstrip("'").startswith(("-", "−")):  # before a logger's trigger
            seconds[index] *= -1
        date_of[index] = date_numbers.setdefault(date or (text_of(dates[index]) if dates else ""), len(date_numbers))
    if len(date_numbers) > 1:
        days = np.append(math.nan, _days(list(date_numbers)[1:]))
        if np.isfinite(days).any():
            seconds += (days[date_of] - np.nanmin(days)) * DAY
    return _unwrapped(seconds, [HOUR] if has_no_hours else [DAY, DAY / 2])
