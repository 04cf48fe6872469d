"""Kinds of quantity, and how each is shown in SI and in US units."""

import math
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from lumped.model.unit_sizes import BTU, DEGREE_F, FOOT, HOUR, INCH, KSI, MINUTE, POUND, PSI, US_GALLON

Units = Literal["SI", "US"]
Numbers = TypeVar("Numbers", bound=Any)  # a float or an array

ABSOLUTE_ZERO = -273.15  # °C
ROOM_TEMPERATURE = 20.0  # °C
SLOW_RATE_LIMIT = 2.0  # K/s: a slower cooling rate is shown per minute


def tidy(value: float) -> float:
    """Drop the rounding noise of a unit conversion, so that equal inputs give equal cases."""
    return float(f"{value:.12g}")


@dataclass(frozen=True)
class Unit:
    """A unit of measure. A number in this unit is stored as (number − zero) · scale."""

    label: str
    scale: float = 1.0
    zero: float = 0.0

    def to_si(self, number: float) -> float:
        """Convert a number in this unit to the stored value, in SI or °C."""
        return tidy((number - self.zero) * self.scale)

    def from_si(self, value: Numbers) -> Numbers:
        """Convert a stored value, or an array of them, to this unit."""
        return value / self.scale + self.zero


@dataclass(frozen=True)
class Kind:
    """A kind of quantity: its name in messages, the unit it is stored in, and the units it is shown in."""

    name: str
    stored: str
    example: str
    si: Unit
    us: Unit

    def unit(self, units: Units) -> Unit:
        """Return the unit that this kind is shown in, in a system of units."""
        return self.us if units == "US" else self.si

    def titled(self, title: str, units: Units) -> str:
        """Return a label or column header with its unit, such as "Diameter (mm)"."""
        label = self.unit(units).label
        return f"{title} ({label})" if label else title


def _kind(name: str, stored: str, example: str, us: Unit | None = None, si: Unit | None = None) -> Kind:
    """Make a kind. `si` defaults to the stored unit, and `us` to the SI unit."""
    si = si or Unit(stored)
    return Kind(name=name, stored=stored, example=example, si=si, us=us or si)


NUMBER = _kind("number", "", "0.8")
FRACTION = _kind("fraction", "", "90 %", si=Unit("%", 0.01))
HARDNESS = _kind("hardness", "", "50 HRC", si=Unit("HRC"))
TIME = _kind("time", "s", "30 s")
LENGTH = _kind("length", "m", "25 mm", Unit("in", INCH), Unit("mm", 1e-3))
CALCULATION_LENGTH = _kind("length", "m", "0.025 m", Unit("ft", FOOT))  # for a calculation whose units must cancel
AREA = _kind("area", "m²", "120 cm²", Unit("in²", INCH**2), Unit("cm²", 1e-4))
VOLUME = _kind("volume", "m³", "200 cm³", Unit("in³", INCH**3), Unit("cm³", 1e-6))
BATH_VOLUME = _kind("volume", "m³", "1000 L", Unit("gal", US_GALLON), Unit("L", 1e-3))
MASS = _kind("mass", "kg", "200 kg", Unit("lb", POUND))
MASS_RATE = _kind("mass flow", "kg/s", "500 kg/h", Unit("lb/h", POUND / HOUR), Unit("kg/h", 1 / HOUR))
TEMPERATURE = _kind("temperature", "°C", "850 °C", Unit("°F", DEGREE_F, 32.0))
DIFFERENCE = _kind("temperature difference", "K", "10 K", Unit("°F", DEGREE_F), Unit("°C"))
COOLING_RATE = _kind("cooling rate", "K/s", "30 K/s", Unit("°F/s", DEGREE_F), Unit("°C/s"))
SLOW_RATE = _kind("cooling rate", "K/s", "28 °C/min", Unit("°F/min", DEGREE_F / MINUTE), Unit("°C/min", 1 / MINUTE))
DENSITY = _kind("density", "kg/m³", "7850 kg/m³", Unit("lb/ft³", POUND / FOOT**3))
SPECIFIC_HEAT = _kind("specific heat", "J/(kg·K)", "480 J/(kg·K)", Unit("Btu/(lb·°F)", BTU / POUND / DEGREE_F))
CONDUCTIVITY = _kind("conductivity", "W/(m·K)", "25 W/(m·K)", Unit("Btu/(h·ft·°F)", BTU / HOUR / FOOT / DEGREE_F))
HEAT_TRANSFER = _kind(
    "heat-transfer coefficient", "W/(m²·K)", "1000 W/(m²·K)", Unit("Btu/(h·ft²·°F)", BTU / HOUR / FOOT**2 / DEGREE_F)
)
ENERGY = _kind("energy", "J", "50 kJ", Unit("Btu", BTU), Unit("kJ", 1e3))
POWER = _kind("power", "W", "15 W", Unit("Btu/h", BTU / HOUR))
DUTY = _kind("power", "W", "40 kW", Unit("kBtu/h", 1e3 * BTU / HOUR), Unit("kW", 1e3))
POWER_DENSITY = _kind("power per volume", "W/m³", "50000 W/m³", Unit("Btu/(h·ft³)", BTU / HOUR / FOOT**3))
HEAT_CAPACITY = _kind("heat capacity", "J/K", "180 J/K", Unit("Btu/°F", BTU / DEGREE_F))
CONDUCTANCE = _kind("conductance", "W/K", "1.6 W/K", Unit("Btu/(h·°F)", BTU / HOUR / DEGREE_F))
PRESSURE = _kind("pressure", "Pa", "6 bar", Unit("psi", PSI), Unit("bar", 1e5))
STRENGTH = _kind("stress", "Pa", "900 MPa", Unit("ksi", KSI), Unit("MPa", 1e6))
VELOCITY = _kind("velocity", "m/s", "10 m/s", Unit("ft/s", FOOT))


def figures(number: float, digits: int = 3) -> str:
    """Write a number to so many significant digits. It keeps every digit before the point, and no trailing zeros."""
    if number == 0 or not math.isfinite(number):
        return f"{abs(number):g}"
    exponent = math.floor(math.log10(abs(number)))
    if -4 < exponent < 7:
        text = f"{number:.{max(0, digits - 1 - exponent)}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
    else:
        mantissa, power = f"{number:.{digits - 1}e}".split("e")
        text = f"{float(mantissa):g}e{int(power)}"
    return "−" + text[1:] if number < 0 else text


# The choice between seconds, minutes and hours is made here, and nowhere else.
SECONDS = TIME.si
MINUTES = Unit("min", MINUTE)
HOURS = Unit("h", HOUR)
LONG_TIME = 10 * MINUTE  # from here on, a time is counted in minutes and its seconds no longer matter
VERY_LONG_TIME = 3 * HOUR  # from here on, a chart's axis is in hours


def time_unit(seconds: float) -> Unit:
    """Return the single unit for times up to this one, as on a chart's axis."""
    if seconds < LONG_TIME:
        return SECONDS
    return MINUTES if seconds < VERY_LONG_TIME else HOURS


def spoken_unit(seconds: float | None) -> Unit:
    """Return the unit for an input box: minutes or hours if a long time is a round number of them, or else seconds."""
    if seconds is None or seconds < LONG_TIME or seconds % MINUTE:
        return SECONDS
    return HOURS if seconds >= HOUR and seconds % (HOUR / 2) == 0 else MINUTES


def set_time(seconds: float) -> str:
    """Write a time that someone chose or will set, exactly, as a timer shows it: "5 min 45 s" or "2 h 30 min"."""
    if seconds < MINUTE or not math.isfinite(seconds):
        return f"{figures(seconds, 4)} s"
    hours, rest = divmod(round(seconds, 1), HOUR)
    minutes, rest = divmod(rest, MINUTE)
    parts = ((hours, HOURS), (minutes, MINUTES), (rest, SECONDS))
    return " ".join(f"{figures(amount, 4)} {unit.label}" for amount, unit in parts if amount)


def shop_time(seconds: float) -> str:
    """Write a calculated time in the form of `set_time`, to about the precision that it is known to."""
    if seconds < MINUTE or not math.isfinite(seconds):
        return f"{figures(seconds)} s"
    step = 1 if seconds < LONG_TIME else MINUTE
    return set_time(step * round(seconds / step))


def total_time(seconds: float) -> str:
    """Write a sum of timers. A long one is rounded up to a whole minute."""
    return set_time(seconds if seconds < LONG_TIME else MINUTE * math.ceil(tidy(seconds / MINUTE)))


def rate_kind(rate: float) -> Kind:
    """Return the kind in which to show a cooling rate. The slow rates of furnaces and gases are given per minute."""
    return SLOW_RATE if rate < SLOW_RATE_LIMIT else COOLING_RATE


@dataclass(frozen=True)
class Measure:
    """A stored value with its kind, so that it can be shown in any system of units.

    `digits` is the number of significant digits, three by default. A time without `digits` is written by `shop_time`,
    and one with `digits` in seconds.
    """

    value: float
    kind: Kind
    digits: int | None = None

    def show(self, units: Units = "SI") -> str:
        """Write the value with its unit."""
        if self.kind == TIME and self.digits is None:
            return shop_time(self.value)
        unit = self.kind.unit(units)
        number = unit.from_si(self.value)
        if self.kind == TEMPERATURE:  # a scale with an arbitrary zero has no meaningful tiny values
            number = round(number, 2 if self.digits is None else 4)
        return f"{figures(number, self.digits or 3)} {unit.label}".strip()


SET_POINT_STEPS: dict[Units, float] = {"SI": 5, "US": 10}  # in °C and °F


def round_temperature(celsius: float, units: Units) -> float:
    """Round a temperature to the step in which a furnace is set."""
    unit = TEMPERATURE.unit(units)
    step = SET_POINT_STEPS[units]
    return unit.to_si(step * round(unit.from_si(celsius) / step))
