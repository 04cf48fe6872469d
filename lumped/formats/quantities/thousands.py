"""Decide whether the mark in `1.200` or `1,850` groups thousands or starts decimals.

The two readings differ by a factor of 1,000, so the kind of quantity often rules one of them out.
"""

import math
import re
from dataclasses import dataclass

from lumped.formats.notices import notify
from lumped.model import measures as m
from lumped.model.measures import Kind, Unit
from lumped.model.messages import InputError, warning
from lumped.model.unit_sizes import INCH

# A number that has both readings. The groups are the digits before the mark, the mark, three digits, and the rest.
AMBIGUOUS_NUMBER = re.compile(r"([-+−]?\s*[1-9]\d{0,2})([.,])(\d{3})(?![\d.,]|[eE][-+]?\d| ?[x×*·] ?10)(.*)", re.DOTALL)

# By the kind's name, in SI: below the first limit a value is never given to three decimals, and above the second it
# is hardly met in a shop. The limits in this module are estimates. They only choose between the two readings.
_USUAL_RANGES: dict[str, tuple[float, float]] = {
    m.TEMPERATURE.name: (math.inf, 3000),
    m.DIFFERENCE.name: (0, 500),
    m.TIME.name: (0, 86_400),
    m.LENGTH.name: (0, 12.5),
    m.AREA.name: (0, 20),
    m.VOLUME.name: (0, 200),
    m.MASS.name: (0, 50_000),
    m.DENSITY.name: (25, 23_000),
    m.SPECIFIC_HEAT.name: (100, 15_000),
    m.CONDUCTIVITY.name: (0, 500),
    m.HEAT_TRANSFER.name: (2, 200_000),
    m.COOLING_RATE.name: (0, 500),
    m.POWER.name: (0, 1e6),
    m.POWER_DENSITY.name: (1000, 1e9),
    m.HEAT_CAPACITY.name: (0, 1e8),
    m.CONDUCTANCE.name: (0, 1e5),
    m.PRESSURE.name: (1000, 4e6),
    m.VELOCITY.name: (0.1, 100),
}
_CLEARLY_TOO_LARGE = 10  # times the largest usual value
_SMALLEST_TANK = 0.02  # m³
_AIR_DENSITY = (1.1, 1.3)  # kg/m³: the one light thing whose density is known to three decimals
_MAX_SECTIONS = {
    "thickness": 0.9,
    "wall": 0.9,
    "depth": 0.9,
    "diameter": 3.0,
    "side": 3.0,
    "bore": 3.0,
}  # the largest, m
_IMPRECISE_KINDS = (m.HEAT_TRANSFER.name, m.POWER.name)  # never so well known that anyone writes 5,000 for five
SIXTY_FOURTH_TOLERANCE = 0.002  # of 1/64 in, for a size that was rounded in millimetres (an estimate)


def _is_inch_fraction(metres: float) -> bool:
    """Return whether a length is a whole number of 64ths of an inch, as 3.175 mm is."""
    sixty_fourths = metres / (INCH / 64)
    return sixty_fourths >= 1 and abs(sixty_fourths - round(sixty_fourths)) < SIXTY_FOURTH_TOLERANCE


@dataclass(frozen=True)
class TwoReadings:
    """A number that may have a thousands mark or a decimal mark, with its unit.

    `head` and `tail` are the digits before and after the `mark`. `key` names the field, since a thickness is usually
    smaller than a length.
    """

    head: str
    mark: str
    tail: str
    unit: Unit
    kind: Kind
    key: str = ""

    @property
    def decimal(self) -> float:
        """The number if the mark is a decimal mark."""
        return float(f"{self.head}.{self.tail}".replace("−", "-").replace(" ", ""))

    @property
    def grouped(self) -> float:
        """The number if the mark groups thousands."""
        return float(round(self.decimal * 1000))

    @property
    def is_us_thousands(self) -> bool:
        """Whether this is like `8,000 lb`. People who use US units do not write decimal commas."""
        in_us_unit = self.kind.us != self.kind.si and math.isclose(self.unit.scale, self.kind.us.scale)
        return self.mark == "," and in_us_unit and self._excess() <= 1

    def _excess(self) -> float:
        """Return the ratio of the grouped reading to the largest usual value. Up to 1, that reading is plausible."""
        if self.kind == m.NUMBER:  # a count
            return 1.0
        largest = _USUAL_RANGES.get(self.kind.name, (0, 1e-9))[1]
        if self.kind.name == m.LENGTH.name:
            largest = next((size for word, size in _MAX_SECTIONS.items() if word in self.key.lower()), largest)
        value = self.unit.to_si(self.grouped)
        return math.inf if self.kind == m.TEMPERATURE and value < m.ABSOLUTE_ZERO else abs(value) / largest

    def _decimal_makes_sense(self) -> bool:
        value = abs(self.unit.to_si(self.decimal))
        if self.kind == m.DENSITY and _AIR_DENSITY[0] < value < _AIR_DENSITY[1]:
            return True
        smallest = _SMALLEST_TANK if self.kind == m.BATH_VOLUME else _USUAL_RANGES.get(self.kind.name, (0, 0))[0]
        return value >= smallest and not (self.kind.name in _IMPRECISE_KINDS and self.tail.endswith("00"))

    def as_decimal(self) -> float:
        """Return the decimal reading, and warn if the grouped one is plausible too."""
        from_inches = (
            self.kind == m.LENGTH and self.tail[-1] != "0" and _is_inch_fraction(self.unit.to_si(self.decimal))
        )
        if self.kind != m.NUMBER and self._excess() <= 1 and not from_inches:
            label = f" {self.unit.label}".rstrip()
            read = f'"{self.head}{self.mark}{self.tail}{label}" was read as {self.decimal:g}{label}.'
            fix = f" If you meant {self.grouped:.0f}{label}, write it without the {self._word}."
            notify(warning("thousands-mark", read + fix))
        return self.decimal

    def plausible_reading(self) -> float:
        """Return the only plausible reading. Raise InputError if that does not decide."""
        if self._excess() <= 1 and not self._decimal_makes_sense():
            return self.grouped
        if self._excess() > _CLEARLY_TOO_LARGE:
            return self.decimal
        raise self.refusal()

    @property
    def _word(self) -> str:
        """The name of the mark."""
        return "comma" if self.mark == "," else "point"

    def refusal(self) -> InputError:
        """Return the error that asks the user to say which reading is meant."""
        typed = f"{self.head}{self.mark}{self.tail}"
        problem = f'"{typed}" is ambiguous: the {self._word} could mark thousands or decimals.'
        return InputError("", f"{problem} Write {self.grouped:.0f}, or {typed}0 for the decimal.")
