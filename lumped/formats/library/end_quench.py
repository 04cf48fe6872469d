"""Read end-quench (Jominy) readings from pasted text: a row of distances over a row of HRC, or a pair on each line."""

import re
from collections.abc import Sequence
from contextlib import suppress

from lumped.model.measures import LENGTH, tidy
from lumped.model.messages import InputError
from lumped.model.unit_sizes import INCH, SIXTEENTH

MAX_PASTED_LENGTH = 5000  # characters of pasted text that are read
_MIN_HARDNESS_TO_DISTANCE = 1.5  # the first HRC is at least this many times the second distance (an estimate)
_NUMBER = re.compile(r"(\d+(?:[.,]\d+)?)(?:/(\d+))?")
_EXAMPLE = "Paste the distances on one line and the HRC on the next, or one distance and its HRC on each line."

MILLIMETRE = LENGTH.si.scale
J_LABEL = r"J ?[0-9]+(?:[.,][0-9](?![0-9]))?(?: ?(?:mm|/16))?"
_J_PARTS = re.compile(r"J ?([0-9]+(?:[.,][0-9](?![0-9]))?) ?(mm|/16)?", re.IGNORECASE)
# The numbers that certificates use: sixteenths of an inch after SAE, and millimetres after ISO.
_INCH_NUMBERS = {*range(1, 17), *range(18, 33, 2)}
_METRIC_NUMBERS = {1.5, 3, 5, 7, 9, 10, 11, 13, 15, *range(20, 85, 5)}


def _unit_of_series(numbers: set[float]) -> float:
    """Return the unit in m of J numbers that fit only one standard's series. Otherwise raise InputError."""
    in_inches, in_millimetres = numbers <= _INCH_NUMBERS, numbers <= _METRIC_NUMBERS
    if in_inches == in_millimetres:
        first = f"J{min(numbers):g}"
        advice = f'Write each like "{first} mm" or "{first}/16".'
        raise InputError("", f"these J numbers do not show whether they are mm or sixteenths of an inch. {advice}")
    return SIXTEENTH if in_inches else MILLIMETRE


def label_distances(labels: Sequence[str]) -> list[float]:
    """Return the distances in m of labels such as J4, J9 mm or J8/16.

    J4 is four sixteenths of an inch and J25 is 25 mm, since only one standard has each. J9 could be either, so the
    other labels must decide.
    """
    parts = [(float(number.replace(",", ".")), unit.lower()) for number, unit in _J_PARTS.findall(" ".join(labels))]
    bare = {number for number, unit in parts if not unit}
    units = {"mm": MILLIMETRE, "/16": SIXTEENTH, "": _unit_of_series(bare) if bare else 0.0}
    return [tidy(number * units[unit]) for number, unit in parts]


def stated_unit(text: str) -> float | None:
    """Return the unit in m that the J numbers of pasted readings imply, or None if they imply none."""
    parts = _J_PARTS.findall(text[:MAX_PASTED_LENGTH])
    if parts and not re.search("mm|/", text, re.IGNORECASE):
        with suppress(InputError):
            return _unit_of_series({float(number.replace(",", ".")) for number, _ in parts})
    return None


def _numbers(line: str, unit: float) -> list[float]:
    """Return the numbers on a line, with distances counted in `unit` metres. A fraction is always of an inch.

    Commas separate the numbers, unless something else does.
    """
    if ", " in line or not re.search(r"\d[^\d,.]+\d", line):
        line = line.replace(",", " ")
    numbers = []
    for digits, denominator in _NUMBER.findall(line):
        number = float(digits.replace(",", "."))
        if denominator:
            number *= INCH / unit / max(float(denominator), 1)
        numbers.append(number)
    return numbers


def _is_distances_over_hardnesses(rows: list[list[float]]) -> bool:
    """Return whether two rows of two numbers are two distances over two hardnesses, and not two pairs."""
    return len(rows) == 2 and rows[1][0] > rows[0][1] * _MIN_HARDNESS_TO_DISTANCE


def parse_end_quench(text: str, unit: float) -> tuple[tuple[float, float], ...]:
    """Return pairs of m and HRC. The text's distances count in `unit` metres. Labels such as J and HRC are ignored."""
    text = re.sub(
        r"\([^()\n]*[a-z][^()\n]*\)", " ", text[:MAX_PASTED_LENGTH], flags=re.IGNORECASE
    )  # "(1/16 in)" in a heading
    lines = text.splitlines()
    rows = [numbers for line in lines if (numbers := _numbers(line, unit))]
    if len(rows) == 1 and len(rows[0]) % 2 == 0:  # J1=57 J2=56 ...
        pairs = list(zip(rows[0][::2], rows[0][1::2], strict=True))
    elif all(len(row) == 2 for row in rows) and not _is_distances_over_hardnesses(rows):
        pairs = [(distance, hrc) for distance, hrc in rows]
    elif len(rows) == 2 and len(rows[0]) == len(rows[1]):
        pairs = list(zip(*rows, strict=True))
    else:
        counts = f"there are {len(rows[0])} distances but {len(rows[1])} hardnesses. " if len(rows) == 2 else ""
        raise InputError("End-quench readings", counts or "cannot be read. ", _EXAMPLE)
    if text.strip() and not pairs:
        raise InputError("End-quench readings", "hold no numbers. ", _EXAMPLE)
    return tuple((distance * unit, hrc) for distance, hrc in pairs)
