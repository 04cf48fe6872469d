"""Parts, stages and values in words. Page, command and report all use these."""

from collections.abc import Sequence

from lumped.analysis.conditions import main_stage
from lumped.model import measures
from lumped.model.case import Case, Method
from lumped.model.curves import Curve, Pulse, Schedule, Sine
from lumped.model.measures import DIFFERENCE, LENGTH, TEMPERATURE, TIME, Kind, Measure, Units, duration, figures
from lumped.model.result import Structure
from lumped.model.shapes import Block, Custom, Cylinder, Plate, Shape, Tube, size_kind
from lumped.model.sources import QUALITY_WORDS, source_of
from lumped.model.stage import Until

METHOD_WORDS: dict[Method, str] = {
    "auto": "Automatic",
    "lumped": "Lumped",
    "series": "Exact series",
    "numerical": "Numerical",
}
SHAPE_WORDS = {
    "cylinder": "Bar or disc",
    "sphere": "Sphere",
    "plate": "Plate",
    "cube": "Cube",
    "block": "Block or square bar",
    "tube": "Tube or ring",
    "custom": "Any shape (lumped only)",
}


def shown(value: float, kind: Kind, units: Units, digits: int | None = None) -> str:
    return Measure(value, kind, digits).show(units)


def given(value: float, kind: Kind, units: Units) -> str:
    """An input, with the digits that it was typed with."""
    return duration(value) if kind == TIME and value >= 1000 and value % 60 == 0 else shown(value, kind, units, 4)


def title_of(key: str) -> str:
    return key.replace("_", " ").capitalize()


def listing(items: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def signed_percent(fraction: float) -> str:
    return "under 0.01 %" if abs(fraction) < 1e-4 else f"{'+' if fraction > 0 else ''}{figures(100 * fraction, 2)} %"


def biot_words(biot: float) -> str:
    """Never rounded up to the limit that it is below."""
    return figures(min(biot, 0.0999) if biot < 0.1 else biot)


def part_words(shape: Shape, material: str, units: Units) -> str:
    """Such as "25 × 100 mm AISI 4140 bar"."""
    if isinstance(shape, Custom):
        return f"{material} part"
    unit = LENGTH.unit(units)
    sizes = " × ".join(figures(unit.from_si(size), 4) for size in shape.sizes.values())
    noun = shape.kind
    if isinstance(shape, Cylinder):
        noun = "disc" if shape.length and shape.length < shape.diameter / 2 else "bar"
    elif isinstance(shape, Block) and shape.endless:
        noun = "rectangular bar"
    elif isinstance(shape, Tube) and shape.length and shape.length < shape.outer_diameter / 2:
        noun = "ring"
    elif isinstance(shape, Plate) and shape.layers:
        noun = "layered plate"
    return f"{sizes} {unit.label} {material} {noun}"


def shape_words(shape: Shape, units: Units) -> str:
    parts = [f"{name.replace('_', ' ')} {given(size, size_kind(name), units)}" for name, size in shape.sizes.items()]
    if isinstance(shape, Plate):
        parts.append("cooled on both faces" if shape.cooled_faces == 2 else "cooled on one face")
    elif shape.endless and shape.axes:
        parts.append("endless")
    return f"{shape.kind.capitalize()}: {', '.join(parts)}"


def per_words(shape: Shape, units: Units) -> tuple[float, str]:
    """What an endless shape's heat and mass are counted per: the factor to that unit, and its words."""
    if not shape.endless:
        return 1.0, ""
    metre = measures.SUM_LENGTH.unit(units)
    flat = isinstance(shape, Plate | Custom)
    return metre.scale ** (2 if flat else 1), f" per {metre.label}{'²' if flat else ''}"


def until_words(until: Until, units: Units) -> str:
    if until.kind == "time":
        return f"for {given(until.value, TIME, units)}"
    if until.kind == "within":
        return f"until the core is within {given(until.value, DIFFERENCE, units)} of the medium"
    target = "Ms" if until.kind == "ms" else given(until.value, TEMPERATURE, units)
    return f"until the {'core' if until.kind == 'ms' else until.kind} reaches {target}"


def value_words(value: Schedule, kind: Kind, units: Units, against: Kind = TEMPERATURE) -> str:
    """A constant, a table or a pattern, in brief."""
    if isinstance(value, Sine):
        swing = given(value.amplitude, DIFFERENCE if kind == TEMPERATURE else kind, units)
        return f"{given(value.mean, kind, units)} ± {swing}, a sine of period {duration(value.period)}"
    if isinstance(value, Pulse):
        on, off = given(value.on, kind, units), given(value.off, kind, units)
        return f"{on} for {duration(value.on_time)}, then {off} for {duration(value.off_time)}, repeated"
    if not isinstance(value, Curve):
        return given(value, kind, units)
    low = figures(kind.unit(units).from_si(min(value.ys)))
    over = f"{shown(value.xs[0], against, units)} to {shown(value.xs[-1], against, units)}"
    return f"{low} to {shown(max(value.ys), kind, units)}, tabulated from {over}"


def h_basis(case: Case) -> str:
    """How far the quench's h can be trusted."""
    medium = case.stages[main_stage(case.stages)].medium
    return QUALITY_WORDS[source_of(medium.sources if medium else (), "h").quality]


def hardness_words(structure: Structure) -> str:
    if structure.hv is None:
        return "–"
    return f"{structure.hv:.0f} HV" if structure.hrc is None else f"{structure.hrc:.0f} HRC, {structure.hv:.0f} HV"


def short_hardness(structure: Structure) -> str:
    """In HRC alone, or in HV where the steel is too soft for that scale."""
    return hardness_words(structure).partition(",")[0]


def all_timed(case: Case) -> bool:
    return all(stage.until.kind == "time" for stage in case.stages)
