"""Warnings about values that are possible, but more likely have a wrong unit or decimal mark.

Every usual range in this module is an estimate.
"""

from collections.abc import Iterator

from lumped.model.curves import Curve, Property, as_curve, values_of
from lumped.model.material import Material
from lumped.model.measures import (
    CONDUCTIVITY,
    DENSITY,
    HEAT_TRANSFER,
    SPECIFIC_HEAT,
    TEMPERATURE,
    Kind,
    Measure,
)
from lumped.model.medium import GasFlow, Medium
from lumped.model.messages import InputError, Notice, Text, degrees, warning

_UsualRange = tuple[str, Property | None, float, float, Kind]  # name, value, min, max, kind

_MAX_HEAT_CAPACITY_PER_VOLUME = 6e6  # J/(m³·K): water holds 4.2e6, and hardly any solid more
_MAX_SOFT_STEEL_SPECIFIC_HEAT = 1000.0  # J/(kg·K): a steel's cp passes this only with the heat of transformation in it

PPM = 1e-4  # per cent
# In per cent by weight. These are estimates, set above the richest grades that we know of.
_POSSIBLE_AMOUNTS = {
    "B": 0.1, "N": 1.0, "P": 0.5, "S": 0.6, "Al": 12.0, "Ti": 4.0, "Nb": 6.0, "Si": 7.0, "Cu": 6.0, "Mo": 12.0,
    "V": 19.0, "W": 22.0, "Co": 30.0, "Mn": 30.0, "Cr": 32.0, "Ni": 40.0,
}  # fmt: skip
_USUAL_AMOUNTS = {"B": 0.01, "N": 0.25, "P": 0.15, "S": 0.4, "Al": 1.5, "Ti": 0.6, "Nb": 1.0}
_GIVEN_IN_PPM = ("B", "N", "P", "S", "Al", "Ti", "Nb")
MAX_INSULATOR_DENSITY = 4000  # kg/m³ (an estimate)


def require_possible_amount(element: str, amount: float) -> None:
    """Raise an InputError for an amount of an element, in per cent, that no steel has.

    The readers of files call this. An entry that is already stored only gets a warning.
    """
    if amount > _POSSIBLE_AMOUNTS.get(element, amount):
        in_ppm = f"Is it in ppm? {amount:g} ppm is {amount * PPM:g} %."
        advice = in_ppm if element in _GIVEN_IN_PPM else "Give per cent by weight, and check the decimal mark."
        raise InputError(element, f"no hardenable steel has {amount:g} %. {advice}")


def queries(entry: Material | Medium) -> tuple[Notice, ...]:
    """Return the warnings to show before a material or a medium is saved or used."""
    if isinstance(entry, Material):
        texts = [*_outside(_material_ranges(entry)), *_material_conflicts(entry), *_unusual_amounts(entry)]
    else:
        texts = [*_outside(_medium_ranges(entry)), *_medium_conflicts(entry)]
    return tuple(warning("implausible", text) for text in texts)


def _material_ranges(material: Material) -> Iterator[_UsualRange]:
    """Yield each value of a material with its usual range."""
    # Below 25, it is any solid's g/cm³ typed as kg/m³.
    density: tuple[float, float] = (7000, 9000) if material.steel else (25, 23_000)
    yield "density", material.density, *density, DENSITY
    yield "specific heat", material.specific_heat, 100, 6000, SPECIFIC_HEAT
    if material.steel:
        conductivity: tuple[float, float] = (8.0, 90.0)
    else:
        conductivity = (0.3 if material.density > MAX_INSULATOR_DENSITY else 0.01, 2500)
    if material.has_conductivity:
        yield "conductivity", material.conductivity, *conductivity, CONDUCTIVITY
    yield "melting point", material.melting_point, 1000 if material.steel else -40, 4000, TEMPERATURE


def _medium_ranges(medium: Medium) -> Iterator[_UsualRange]:
    """Yield each value of a medium with its usual range."""
    min_h = 0 if medium.transparent else 20
    for h in dict.fromkeys([medium.h, *(level.h for level in medium.agitations)]):
        if not isinstance(h, GasFlow):
            yield "h", h, min_h, 100_000, HEAT_TRANSFER
    yield "temperature", medium.temperature, -200, 1400, TEMPERATURE
    yield "density", medium.density, 0.05 if medium.transparent else 400, 14_000, DENSITY
    yield "specific heat", medium.specific_heat, 100, 6000, SPECIFIC_HEAT


def _outside(ranges: Iterator[_UsualRange]) -> Iterator[Text]:
    """Yield a question about each value that is outside its usual range."""
    for name, value, low, high, kind in ranges:
        unusual = [level for level in values_of(value) if not low <= level <= high] if value is not None else []
        if unusual:
            usual = Text(Measure(low, kind), " to ", Measure(high, kind))
            advice = ". Check the unit and the decimal mark."
            yield Text(f"Is the {name} really ", Measure(unusual[0], kind, 4), "? The usual range is ", usual, advice)


def _material_conflicts(material: Material) -> Iterator[Text]:
    """Yield a sentence for each pair of a material's values that do not fit together."""
    specific_heat = as_curve(material.specific_heat)
    if material.density * min(specific_heat.ys) > _MAX_HEAT_CAPACITY_PER_VOLUME:
        yield Text("Density times specific heat is more than any known solid's. Check both values and their units.")
    has_peak = isinstance(material.specific_heat, Curve) and max(specific_heat.ys) > _MAX_SOFT_STEEL_SPECIFIC_HEAT
    if material.steel and has_peak:
        yield Text(
            "The specific heat seems to hold the heat of transformation, which the composition would add a second "
            "time. Remove the peak, or the composition."
        )


def _unusual_amounts(material: Material) -> Iterator[Text]:
    """Yield a question about each element of which a steel has unusually much."""
    if material.steel is None:
        return
    for element, usual in (_POSSIBLE_AMOUNTS | _USUAL_AMOUNTS).items():
        amount = getattr(material.steel.composition, element)
        if amount > usual:
            advice = "Check the decimal mark, and whether it is in ppm."
            yield Text(f"Does the steel really have {amount:g} % {element}? Few have over {usual:g} %. {advice}")


def _medium_conflicts(medium: Medium) -> Iterator[Text]:
    """Yield a sentence for each pair of a medium's values that do not fit together."""
    for name, limit in (("flash point", medium.flash_point), ("working limit", medium.working_limit)):
        if limit is not None and limit < medium.temperature:
            bath = degrees(medium.temperature)
            yield Text(f"The {name}, ", degrees(limit), ", is below the bath's temperature, ", bath, ". Check both.")
    if isinstance(medium.h, GasFlow) and not medium.transparent:
        yield Text("A computed gas's h holds no radiation. Mark the medium as transparent, so that it is added.")


def beyond_table(what: str, curve: Curve, temperature: float) -> Notice:
    """Return the warning that a run reaches a temperature outside a property's table."""
    covers = Text(f"{what} is tabulated from ", degrees(curve.xs[0]), " to ", degrees(curve.xs[-1]))
    held = Text(", and the run reaches ", degrees(temperature), ". The last value was held; check it for this range.")
    return warning("beyond-table", covers, held)
