"""Describe a study's inputs with their sources, and the assumptions and references that its run rests on."""

from collections.abc import Iterable, Iterator, Sequence

from lumped.analysis.planning.sampler import h_range, ranges_of, temperature_range
from lumped.analysis.solver.conditions import conditions_of
from lumped.analysis.solver.properties import transforms
from lumped.library.entries import DECIDING_FIELDS, basis_words
from lumped.model import measures as m
from lumped.model.case import Case
from lumped.model.curves import Curve
from lumped.model.material import Material
from lumped.model.measures import Kind, Units
from lumped.model.medium import Medium
from lumped.model.result import Result
from lumped.model.sources import TYPED, Source, source_of
from lumped.model.stage import Power, Stage
from lumped.model.steel import ELEMENTS
from lumped.physics.steel.phases import PHASE_SOURCE
from lumped.report import words
from lumped.report.blocks import Table
from lumped.report.geometry.part import geometry_assumptions
from lumped.report.geometry.words import shape_words
from lumped.report.media.steps import gas_convections
from lumped.report.media.words import (
    factor_range_words,
    medium_assumptions,
    medium_references,
    medium_values,
    setting_words,
)
from lumped.report.steel.practice_values import practice_values
from lumped.report.steel.words import steel_assumptions, steel_references

INCROPERA = "Incropera, DeWitt, Bergman and Lavine, Fundamentals of Heat and Mass Transfer, chapter 5."
KINETICS_REFERENCE = (
    "Li, Niebuhr, Meekisho and Atteridge, Metall. Mater. Trans. B 29 (1998) 661: the form of the kinetics."
)
CENGEL = "Çengel and Ghajar, Heat and Mass Transfer: Fundamentals and Applications, chapter 4."
TIME_STEP_REFERENCE = "Verwer, Spee, Blom and Hundsdorfer, SIAM J. Sci. Comput. 20 (1999) 1456: the time steps."

MAX_LISTED_POINTS = 60  # of a table
MATERIAL_FIELDS: dict[str, Kind] = {
    "density": m.DENSITY,
    "specific_heat": m.SPECIFIC_HEAT,
    "conductivity": m.CONDUCTIVITY,
    "emissivity": m.NUMBER,
    "melting_point": m.TEMPERATURE,
}


def entry_values(entry: Material | Medium, units: Units) -> Iterator[tuple[str, str, Source | None]]:
    """Yield the title, text and source of each value of a library entry."""
    if isinstance(entry, Medium):
        yield from medium_values(entry, units)
        return
    for field, kind in MATERIAL_FIELDS.items():
        if field == "conductivity" and not entry.has_conductivity:
            yield "Conductivity", "Not given", None
        elif (value := getattr(entry, field)) is not None:
            yield words.title_of(field), words.value_words(value, kind, units), source_of(entry.sources, field)
    if steel := entry.steel:
        amounts = ", ".join(f"{amount:g} {name}" for name in ELEMENTS if (amount := getattr(steel.composition, name)))
        ms = (
            ""
            if steel.martensite_start is None
            else f"; Ms {words.given(steel.martensite_start, m.TEMPERATURE, units)}"
        )
        yield (
            "Composition (wt %)",
            f"{amounts}; ASTM grain size {steel.grain_size:g}{ms}",
            source_of(entry.sources, "steel"),
        )
        if steel.jominy:
            readings = (f"{words.given(depth, m.LENGTH, units)}: {hrc:g}" for depth, hrc in steel.jominy)
            yield "This heat's end quench (HRC)", ";  ".join(readings), TYPED
        if reading := steel.temper_reading:
            temper = words.given(reading.temperature, m.TEMPERATURE, units)
            yield "This heat, tempered", f"{reading.hardness:g} HRC after {temper}", TYPED
    yield from practice_values(entry, units)


def entry_table(entry: Material | Medium, units: Units) -> Table:
    """Tabulate a library entry's values and their sources."""
    rows = tuple((name, value, str(source or "")) for name, value, source in entry_values(entry, units))
    return Table((entry.name, "Value", "Source"), rows, (1.1, 2, 2.4), numeric_from=3)


def trust_words(material: Material) -> str:
    """Say in a few words what a material's main properties rest on, for a picker."""
    basis = basis_words(
        "materials", (source_of(material.sources, field).quality for field in DECIDING_FIELDS["materials"])
    )
    return basis if ":" in basis else f"ρ, cp, k: {basis}"


def entries_of(cases: Iterable[Case]) -> list[Material | Medium]:
    """Return each material and medium that the cases use, once."""
    cases = list(cases)
    materials = [material for case in cases for material, _ in case.portions]
    return list(dict.fromkeys([*materials, *(stage.medium for case in cases for stage in case.stages if stage.medium)]))


def curve_table(title: str, curve: Curve, kind: Kind, units: Units, against: Kind = m.TEMPERATURE) -> str:
    """Write the points of a table in one line that a checker can read off."""
    x_unit = against.unit(units)
    y_unit = kind.unit(units)
    points = ";  ".join(
        f"{m.figures(x_unit.from_si(x), 4)}: {m.figures(y_unit.from_si(y), 4)}"
        for x, y in curve.points[:MAX_LISTED_POINTS]
    )
    more = " … (the attached study file has the rest)" if len(curve.points) > MAX_LISTED_POINTS else ""
    return f"{title}, as {x_unit.label}: {y_unit.label}.  {points}{more}"


def curve_lines(entry: Material | Medium | Stage, units: Units) -> Iterator[str]:
    """Yield a line for each value of an entry or a stage that is a table."""
    kinds = {"specific_heat": m.SPECIFIC_HEAT, "conductivity": m.CONDUCTIVITY, "h": m.HEAT_TRANSFER}
    for field, kind in kinds.items():
        value = getattr(entry, field, None)
        if isinstance(value, Curve):
            yield curve_table("h" if field == "h" else words.title_of(field), value, kind, units)
    if isinstance(entry, Stage) and isinstance(entry.fluid, Curve):
        yield curve_table("Fluid", entry.fluid, m.TEMPERATURE, units, m.TIME)


def power_words(power: Power, units: Units) -> str:
    """Describe the heat that is generated in the part."""
    return "power " + words.value_words(power.level, m.POWER_DENSITY if power.per_volume else m.POWER, units, m.TIME)


def stage_words(stage: Stage, emissivity: float, units: Units) -> str:
    """Describe a stage's conditions: its medium, settings, radiation, power and equipment."""
    where = (
        stage.medium.name
        if stage.medium
        else f"h = {words.value_words(stage.h or 0.0, m.HEAT_TRANSFER, units)} (your value)"
    )
    parts = [f"{where} at {setting_words(stage, units)}"]
    if stage.h_factor != 1:
        parts.append(f"h × {stage.h_factor:g}")
    if emissivity:
        to = "" if stage.surroundings is None else f" to {words.given(stage.surroundings, m.TEMPERATURE, units)}"
        parts.append(f"radiation with ε = {emissivity:g}{to}")
    if stage.power:
        parts.append(power_words(stage.power, units))
    if stage.furnace:
        parts.append(f"furnace power {words.given(stage.furnace.power, m.DUTY, units)}")
    if stage.load_factor is not None:
        parts.append(f"heat transfer × {m.figures(stage.load_factor, 2)}, fitted to a load thermocouple")
    if stage.bath:
        parts.append(f"tank of {words.given(stage.bath.volume, m.BATH_VOLUME, units)}")
    return "; ".join(parts)


def stage_table(result: Result, units: Units) -> Table:
    """Tabulate each stage's conditions, its time and the temperatures at its end."""
    rows = tuple(
        (
            f"{number}. {words.stage_title(result, number - 1)}",
            f"{stage_words(stage, stage_result.emissivity, units)}; {words.until_words(stage.until, units)}",
            m.shop_time(stage_result.time),
            *(
                m.figures(m.TEMPERATURE.unit(units).from_si(round(value, 2)))
                for value in (stage_result.core, stage_result.surface, stage_result.mean)
            ),
        )
        for number, (stage, stage_result) in enumerate(zip(result.case.stages, result.stages, strict=True), start=1)
    )
    ends = (m.TEMPERATURE.titled(place, units) for place in ("Core", "Surface", "Mean"))
    return Table(("Stage", "Conditions", "Time", *ends), rows, (1.1, 4.6, 1, 1, 1.2, 1.1), numeric_from=2)


def part_lines(result: Result, units: Units) -> Iterator[str]:
    """Yield sentences on the part: its shape, material, start, layers and load."""
    case = result.case
    yield (
        f"{shape_words(case.shape, units)}; {case.material.name}; "
        f"starts at {words.given(case.initial, m.TEMPERATURE, units)}."
    )
    if case.layers:
        layers = (f"{words.given(layer.thickness, m.LENGTH, units)} of {layer.material.name}" for layer in case.layers)
        yield f"Layers, from the inside out: {words.listing(list(layers))}."
    if case.emissivity is not None:
        yield f"Emissivity of its surface: {case.emissivity:g}."
    if load := load_words(result, units):
        yield f"Load: {load}."


def load_words(result: Result, units: Units) -> str:
    """Describe the load by its count, mass and fixture, or return nothing for one part alone."""
    load = result.case.load
    throughput = result.throughput
    if not (load.parts or load.mass or result.tanks):
        return ""
    parts = throughput.parts and f"{m.figures(throughput.parts)} {'part' if throughput.parts == 1 else 'parts'}"
    mass = throughput.mass and words.shown(throughput.mass, m.MASS, units)
    fixture = load.fixture_mass and f"on a fixture of {words.given(load.fixture_mass, m.MASS, units)}"
    return ", ".join(text for text in (parts, mass, fixture) if text)


def range_words(result: Result, units: Units) -> str:
    """List the ranges of the inputs that were sampled."""
    case = result.case
    ranges = ranges_of(result)
    spans = dict.fromkeys(
        factor_range_words(h_range(case, conditions.heat_transfer)) for conditions in conditions_of(case)
    )
    shares = {
        "k": ranges.conductivity,
        "cp": ranges.specific_heat,
        "emissivity": ranges.emissivity,
        "size": ranges.size,
    }
    rest = ", ".join(f"{name} ±{m.figures(100 * share)} %" for name, share in shares.items())
    return (
        f"h {' and '.join(spans)}, {rest}, temperatures ±{words.shown(temperature_range(case), m.DIFFERENCE, units, 2)}"
    )


def assumptions(results: Sequence[Result]) -> tuple[str, ...]:
    """Return the assumptions that these results rest on, each once."""
    return tuple(dict.fromkeys(text for result in results for text in _assumptions(result)))


def _assumptions(result: Result) -> Iterator[str]:
    case = result.case
    stages = case.stages
    yield "The part starts at one temperature, and its density and size stay constant."
    yield "The medium reaches every cooled face alike. Packed parts, blind holes and trapped vapour cool more slowly."
    yield "The lumped method gives the whole part one temperature; it counts as valid below Bi = 0.1, with Bi on V/As."
    yield from geometry_assumptions(result)
    if case.shape.axes:
        yield "The core is the point that lags most, and the surface is the surface point nearest to it."
    if case.shape.dimensions and case.shape.endless:
        yield "A plate, or a bar with no length given, is long: no heat passes through its ends or edges."
    if result.energy:
        yield "Tables are linear between their points and flat beyond their ends."
    yield from medium_assumptions(result)
    if any(stage_result.emissivity for stage_result in result.stages):
        yield "The part radiates as a grey body that sees only its surroundings, not other parts."
    if any(stage.bath is None for stage in stages):
        yield "Without a tank volume, the medium keeps its temperature."
    if result.tanks:
        yield "A bath is well stirred and loses no heat. The fixture follows the parts' mean temperature."
    if any(stage.power for stage in stages):
        yield "Heat is generated evenly through the part."
    if case.layers:
        yield "Layers touch with no resistance between them."
    if transforms(case):
        yield "Steel becomes austenite as soon as it is hot enough; dissolving carbides may need a longer soak."
        yield "Austenite and martensite have a generic steel's properties, and the latent heats are typical values."
    yield from steel_assumptions(result)


def references(results: Sequence[Result]) -> tuple[str, ...]:
    """Return the works that these results used, each once."""
    works = [INCROPERA, CENGEL]
    if any(result.energy for result in results):
        works.append(TIME_STEP_REFERENCE)
    if any(transforms(result.case) for result in results):
        works += [KINETICS_REFERENCE, f"Properties of the phases: {PHASE_SOURCE.citation}."]
    works += [work for result in results for work in (*steel_references(result), *medium_references(result))]
    works += [f"Convection: {gas.citation}." for result in results for _, _, gas in gas_convections(result)]
    for entry in entries_of(result.case for result in results):
        works += [
            f"Data: {source.citation}." for _, source in entry.sources if source.citation and source != PHASE_SOURCE
        ]
    return tuple(dict.fromkeys(works))
