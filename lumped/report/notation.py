"""Write numbers as they go into a formula: in units that cancel, so that a pocket calculator gives the result."""

from lumped.model import measures as m
from lumped.model.measures import Kind, Unit, Units, figures
from lumped.model.unit_sizes import MINUTE

DIGITS = 4


class Notation:
    """A notation writes the numbers of a calculation in one system of units.

    SI calculations are in metres, joules and seconds. US ones are in feet, Btu and hours, with 3600 s/h written out.
    """

    def __init__(self, units: Units) -> None:
        self.units = units
        self.metre = m.CALCULATION_LENGTH.unit(units)
        self.joule = m.ENERGY.us if units == "US" else Unit("J")
        self.to_seconds = " × 3600 s/h" if units == "US" else ""
        self.to_hours = " / 3600 s/h" if units == "US" else ""

    def number(self, value: float, kind: Kind = m.NUMBER) -> str:
        """Write a value without its unit, in brackets if it is negative. A temperature gets one more digit."""
        text = figures(kind.unit(self.units).from_si(value), DIGITS + (kind == m.TEMPERATURE))
        return f"({text})" if text.startswith("−") else text

    def __call__(self, value: float, kind: Kind) -> str:
        """Write a value with its unit."""
        return m.Measure(value, kind, DIGITS + (kind == m.TEMPERATURE)).show(self.units)

    def extent(self, value: float, power: int = 1) -> str:
        """Write a length, an area (`power` 2) or a volume (`power` 3), without its unit."""
        return figures(value / self.metre.scale**power, DIGITS)

    def extent_unit(self, power: int = 1) -> str:
        """Return the unit of a length, an area or a volume."""
        return self.metre.label + ("", "", "²", "³")[power]

    def length(self, value: float) -> str:
        """Write a length with its unit."""
        return f"{self.extent(value)} {self.metre.label}"

    def seconds(self, value: float) -> str:
        """Write a time in seconds, and from one minute on also in minutes."""
        text = f"{figures(value, DIGITS)} s"
        return f"{text} = {figures(value / MINUTE, DIGITS)} min" if value >= MINUTE else text

    def heat_per_volume(self, value: float) -> str:
        """Write a heat per volume, given in J/m³, without its unit."""
        return figures(self.joule.from_si(value) * self.metre.scale**3, DIGITS)
