"""Describe a medium in words."""

from collections.abc import Iterator

from lumped.analysis.media.salt import REFERENCE_BAR
from lumped.model import measures as m
from lumped.model.curves import Curve
from lumped.model.liquids import WATER_BASED
from lumped.model.measures import Kind, Units
from lumped.model.medium import ATMOSPHERE, GasFlow, Medium
from lumped.model.result import Result
from lumped.model.sources import Basis, Source, source_of
from lumped.model.stage import Stage
from lumped.physics.media.salts import salt_convection
from lumped.report import words

MEDIUM_FIELDS: dict[str, Kind] = {
    "density": m.DENSITY,
    "specific_heat": m.SPECIFIC_HEAT,
    "flash_point": m.TEMPERATURE,
    "working_limit": m.TEMPERATURE,
    "freezing_point": m.TEMPERATURE,
    "boiling_point": m.TEMPERATURE,
}
_BASIS_WORDS: dict[Basis, str] = {
    "measured": "Measured",
    "extrapolated": "Scaled from a test",
    "handbook": "Handbook",
    "computed": "Computed",
    "estimate": "Estimate",
    "user": "Your value",
}
AGITATION_REFERENCE = "Agitation: after Grossmann, Asimow and Urban, 1939."
SUBCOOLING_REFERENCE = (
    "Bath temperature: after Gotovskij, 1986, for the film's collapse, and Ivey and Morris, AEEW-R137, 1962, for the "
    "boiling flux."
)
SECTION_REFERENCE = (
    "Section: fitted to bars quenched by Hrnjica and Behrem, 2022, and spheres after French and Klopsch, 1925; an "
    "oil's vapour film after Bromley, 1950."
)


def basis_words(basis: Basis) -> str:
    """Name the basis of an h, which says how far it can be trusted."""
    return _BASIS_WORDS[basis]


def h_words(medium: Medium, units: Units) -> str:
    """Describe a medium's h in brief."""
    h = medium.h
    if medium.is_computed_salt and not isinstance(h, GasFlow):
        bar = words.shown(REFERENCE_BAR.diameter, m.LENGTH, units)
        return f"Computed for the part: {words.value_words(h, m.HEAT_TRANSFER, units)} on a bar of {bar}"
    if not isinstance(h, GasFlow):
        return words.value_words(h, m.HEAT_TRANSFER, units)
    flow = f"at {words.given(h.velocity, m.VELOCITY, units)}" if h.velocity else "still"
    return f"Computed for the part: {h.gas}, {words.shown(h.pressure, m.PRESSURE, units)}, {flow}"


def agitation_words(name: str) -> str:
    """Write a level of agitation as a phrase, such as "still" or "mild agitation"."""
    return name if name == "still" else f"{name} agitation"


def _settings(medium: Medium, units: Units, brief: bool) -> Iterator[str]:
    """Yield the medium's agitation, concentration, pressure and velocity, where they apply."""
    settings = medium.settings
    if "agitation" in settings:
        yield settings["agitation"] if brief else agitation_words(settings["agitation"])
    if "concentration" in settings:
        yield words.given(settings["concentration"], m.FRACTION, units)
    if abs(settings.get("pressure", ATMOSPHERE) / ATMOSPHERE - 1) > 0.02:
        yield words.shown(settings["pressure"], m.PRESSURE, units)
    if settings.get("velocity"):
        yield words.shown(settings["velocity"], m.VELOCITY, units)


def setting_list(stage: Stage, units: Units, brief: bool = False) -> list[str]:
    """List what the shop sets for a stage. If `brief`, the agitation is one word."""
    bath = words.value_words(stage.fluid_temperature, m.TEMPERATURE, units, m.TIME)
    return [bath, *(_settings(stage.medium, units, brief=brief) if stage.medium else ())]


def setting_words(stage: Stage, units: Units) -> str:
    """Write what the shop sets, such as "60 °C, good agitation, 10 %" or "40 °C, 6 bar, 20 m/s"."""
    return ", ".join(setting_list(stage, units))


def conditions_of_data(medium: Medium, units: Units) -> str:
    """Write the conditions that the medium's h holds for before it is scaled."""
    parts = [words.given(medium.tested_bath, m.TEMPERATURE, units)]
    stated = medium.agitation if medium.tested.agitation is None else medium.tested.agitation
    if medium.agitation_choices and not medium.agitations:
        level = agitation_words(medium.tested_level)
        parts.append(level if stated.lower() == medium.tested_level else f"{level} (assumed)")
    elif stated and not medium.is_gas:
        parts.append(f"agitation: {stated}")
    if medium.tested_concentration is not None:
        parts.append(words.given(medium.tested_concentration, m.FRACTION, units))
    if medium.tested.size:
        parts.append(f"a piece of V/As = {words.shown(medium.tested.size, m.LENGTH, units)}")
    return ", ".join(parts)


def factor_range_words(factors: tuple[float, float]) -> str:
    """Write the lowest and highest factor on h as percentages, such as "−20 % to +25 %"."""
    return " to ".join(words.signed_percent(factor - 1) for factor in factors)


def medium_values(medium: Medium, units: Units) -> Iterator[tuple[str, str, Source | None]]:
    """Yield the title, text and source of each value of a medium."""
    yield "h", h_words(medium, units), source_of(medium.sources, "h")
    is_computed = medium.is_computed_salt or isinstance(medium.h, GasFlow)
    own_range = factor_range_words(medium.h_range) + ("" if is_computed else "; wider for a stage unlike its data")
    yield "Own range of h", own_range, source_of(medium.sources, "h_range")
    yield "Data are for", conditions_of_data(medium, units), None
    if medium.temperature_range:
        span = (words.shown(limit, m.TEMPERATURE, units) for limit in medium.temperature_range)
        yield "h holds for a bath at", " to ".join(span), None
    for field, kind in MEDIUM_FIELDS.items():
        value = getattr(medium, field)
        if value is not None:
            yield words.title_of(field), words.value_words(value, kind, units), source_of(medium.sources, field)


def _responding(result: Result) -> Iterator[Medium]:
    """Yield the result's liquids whose h follows the bath, the agitation and the section."""
    media = (stage.medium for stage in result.case.stages)
    return (medium for medium in media if medium and medium.kind and medium.responds)


def medium_assumptions(result: Result) -> Iterator[str]:
    """Yield the assumptions that the result's media add."""
    if any(isinstance(stage.heat_transfer, Curve) for stage in result.case.stages):
        yield "A liquid's h follows the surface's temperature, not the time since immersion, and includes radiation."
    if any(medium.is_computed_salt for medium in _responding(result)):
        yield "The salt is dry, and flows freely round each part. Radiation through it is left out."
    if any(medium.is_computed_salt or medium.level != medium.tested_level for medium in _responding(result)):
        yield "Agitation is a word, not a measured flow: tanks that go by the same word differ."


def medium_references(result: Result) -> Iterator[str]:
    """Yield the references for the way in which each liquid's h was computed or scaled."""
    for medium in _responding(result):
        if medium.is_computed_salt:
            level = medium.level
            bath = medium.temperature
            yield f"Convection: {salt_convection(result.case.shape, level, bath, bath).citation}."
        elif medium.level != medium.tested_level:
            yield AGITATION_REFERENCE
        if isinstance(medium.h, Curve) and medium.kind in WATER_BASED:
            yield SUBCOOLING_REFERENCE
        if isinstance(medium.h, Curve) and medium.tested.size:
            yield SECTION_REFERENCE
