"""Read from a log's headers which column is the time, and each column's unit."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from lumped.formats.tables.headers import unit_of
from lumped.formats.tables.layout import Vocabulary
from lumped.formats.units import parse_unit
from lumped.model.measures import TEMPERATURE, TIME, Kind, Unit
from lumped.model.messages import InputError

TIME_UNITS = ("s", "ms", "min", "h")
TEMPERATURE_UNITS = ("°C", "°F", "K")
USUAL_UNITS = {TIME: TIME_UNITS, TEMPERATURE: TEMPERATURE_UNITS}

_TIME = re.compile(
    r"(?i:time|elapsed|zeit|temps\b|tiempo|tempo\b|dauer|duration|date|datum|x_value|clock|millis|epoch)"
    r"|^t(?:$|[ _]*[(\[/]|_[a-z]+$)"
)
_COUNTER = re.compile(
    r"(?i)(?:(?:sample|scan|sweep|record|reading|row|line|point|index|id|no|nr|n|number|count)[\s._#]*)+|#"
)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_THERMOCOUPLE_TYPE = re.compile(r"(?i)type?[-_ ]?k\b|\bk[-_ ]?type?")
_DEGREES = re.compile(r"(?i)(?:[°^]|deg ?)[CF]")
_TEMPERATURE_UNIT = re.compile(r"(?i)°\s?[CF]\b|\bdeg(?:rees?)?\.?\s?[CF]\b|celsius|fahrenheit|kelvin")
MAX_UNIT_LENGTH = 20  # characters; a cell this long is not a unit (an estimate)


def names_time(header: str) -> bool:
    """Return whether a header names the time. A lone capital T is a temperature."""
    return bool(_TIME.search(header))


def names_counter(header: str) -> bool:
    """Return whether a header names a count of the rows, such as `Sample no`."""
    return bool(_COUNTER.fullmatch(header))


def unit_named(text: str, kind: Kind) -> Unit | None:
    """Return the unit that a text names, under its usual label if it has one, or None if the text is no such unit."""
    with suppress(InputError):
        if unit := unit_of(re.sub(r"[�?^*](?=\w$)|[�?]", "°", text), kind):
            usual = (parse_unit(label, kind) for label in USUAL_UNITS[kind])
            return next((known for known in usual if abs(known.to_si(1) - unit.to_si(1)) < 1e-9), unit)
    return None


def _are_units(cells: Sequence[str]) -> bool:
    """Return whether a row holds units. `Seconds, TC1` is a row of names, and `No., Time, ms, degC` a row of units."""
    short = [cell for cell in cells if len(cell) < MAX_UNIT_LENGTH and not cell[-1].isdigit()]
    times, temperatures = (sum(bool(unit_named(cell, kind)) for cell in short) for kind in (TIME, TEMPERATURE))
    if any(_DEGREES.fullmatch(cell) for cell in short) and len(cells) > 2:
        return True
    return bool(cells) and times + temperatures >= len(cells) / (2 if temperatures else 1)


VOCABULARY = Vocabulary(_are_units, lambda cells: any(map(names_time, cells)))


def without_unit(header: str) -> str:
    """Return a header without its text in brackets."""
    return _BRACKETED.sub("", header).strip()


def unit_in(header: str, kind: Kind) -> Unit | None:
    """Return the unit in a header's brackets or last word: `TC1 (°F)`, `time_ms`, `TempC`. `Probe C` has none."""
    header = _THERMOCOUPLE_TYPE.sub("", header)
    words = re.findall(r"[^\s_/,()\[\]-]+", re.sub(r"(?<=[a-z]{3})(?=[A-Z])|(?<=\w)(?=°)", " ", without_unit(header)))
    last = words[-1:] if len(words) > 1 or (words and len(words[0]) > 1) else []
    says_temperature = re.search(r"(?i)temp|deg|°|[_/]\s?\w$", without_unit(header))
    if kind == TEMPERATURE and last and len(last[0]) == 1 and not says_temperature:
        last = []  # "Probe C"
    if kind == TIME and header.lower() == "millis":
        last = ["ms"]
    for text in [*reversed(_BRACKETED.findall(header)), *last]:
        if text.strip().lower() in ("r", "t"):  # these are types of thermocouple
            continue
        if unit := unit_named(text, kind):
            return unit
    return None


def temperature_unit_of(preamble: Iterable[list[str]]) -> Unit | None:
    """Return the unit of temperature that a header block's lines about units name, if they name exactly one."""
    lines = (" ".join(row) for row in preamble)
    named = {
        unit_named(text, TEMPERATURE)
        for line in lines
        if "unit" in line.lower()
        for text in _TEMPERATURE_UNIT.findall(line)
    }
    return named.pop() if len(named) == 1 else None


def without_last_unit(header: str) -> str:
    """Return a header without the unit of temperature at its end: `core` for `core_degF` or `core °C`."""
    return re.sub(r"(?i)[\s_/,]+(?:°|deg)?\s?[CFK]$|°[CF]$", "", without_unit(header))
