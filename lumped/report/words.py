"""Parts, stages and answers in words. Page, command and report all use these."""

import math
from collections.abc import Mapping, Sequence

from lumped.analysis import requirements as judge
from lumped.analysis.spread import Spread, is_deadline
from lumped.model import measures
from lumped.model.case import Case, Method, Requirements
from lumped.model.curves import Curve, Pulse, Schedule, Sine
from lumped.model.measures import DIFFERENCE, LENGTH, TEMPERATURE, TIME, Kind, Measure, Units, duration, figures
from lumped.model.result import Result, Structure
from lumped.model.shapes import Block, Custom, Cylinder, Plate, Shape, Tube, size_kind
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
EARLY_TARGET = 0.4  # of the way to the medium: a target this near the start is often one that must not be passed
NO_GUARANTEE = (
    "The range reflects the stated ranges of h, the properties, the size and the temperatures. It is no guarantee."
)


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


def hardness_words(structure: Structure) -> str:
    if structure.hv is None:
        return "–"
    return f"{structure.hv:.0f} HV" if structure.hrc is None else f"{structure.hrc:.0f} HRC, {structure.hv:.0f} HV"


def misleads(result: Result) -> bool:
    """Whether Bi says that lumped is valid, while its time is far off, as for an early surface target."""
    return result.lumped.valid and abs(result.lumped.error or 0) > 0.15


def lumped_verdict(result: Result, units: Units) -> str:
    """Whether the lumped method holds here, and how far off it is."""
    check, biot = result.lumped, biot_words(result.biot)
    verdict = (
        f"Lumped is valid: Bi = {biot} is below 0.1."
        if check.valid
        else f"Lumped is not valid: Bi = {biot} is not below 0.1."
    )
    if check.time is None:
        return f"{verdict} A lumped part would never reach this end."
    if check.error is not None:
        size, way = figures(abs(check.error) * 100, 2), "short" if check.error < 0 else "long"
        off = "within 0.01 % of the full answer" if abs(check.error) < 1e-4 else f"{size} % too {way}"
        caution = " Despite the low Bi, do not rely on it here." if misleads(result) else ""
        return f"{verdict} Its time, {duration(check.time)}, is {off}.{caution}"
    if check.core_error is not None:
        off = shown(round(abs(check.core_error), 3), DIFFERENCE, units, 2)
        return f"{verdict} It puts the core {off} too {'cold' if check.core_error < 0 else 'hot'} at the end."
    return verdict if result.case.shape.axes else f"{verdict} A custom shape has no fuller answer to check it against."


def outcome_words(result: Result, units: Units) -> str:
    """Such as "the core of the 25 mm AISI 4140 bar reaches 150 °C in 95 s"."""
    case, until = result.case, result.case.stages[-1].until
    part, time = part_words(case.shape, case.material.name, units), duration(result.time)
    if len(case.stages) > 1:
        time = f"{time}, all {len(case.stages)} stages counted".replace("all 2", "both")
    if until.kind == "time":
        return f"the core of the {part} is at {shown(result.stages[-1].core, TEMPERATURE, units)} after {time}"
    place, _, goal = until_words(until, units).removeprefix("until the ").partition(" ")
    return f"the {place} of the {part} {goal} in {time}"


def _others(best: Result, results: Sequence[Result]) -> str:
    others = sorted((result for result in results if result is not best), key=lambda result: result.time)
    if len(others) > 3:
        return f"; next is {others[0].name} at {duration(others[0].time)}"
    return ", against " + listing([f"{duration(other.time)} for {other.name}" for other in others]) if others else ""


def all_timed(case: Case) -> bool:
    return all(stage.until.kind == "time" for stage in case.stages)


def answer(results: Sequence[Result], limits: Requirements, units: Units) -> tuple[Result | None, str]:
    """The recommended case, and the one sentence that answers the question."""
    if not results:
        return None, "No case has an answer yet."
    best = judge.recommended(results, limits)
    if best is None:
        if not any(map(judge.reaches_its_target, results)):
            return None, "No case has an answer: the part starts at or past a target. See the warnings."
        failed = {one.title.show(units).lower() for r in results for one in judge.check(r, limits) if not one.passed}
        return None, f"No case meets every requirement. Each fails on {' or '.join(sorted(failed))}."
    outcome = outcome_words(best, units)
    if judge.asks_for_hardening(limits) and best.hardening:
        core = hardness_words(best.hardening.core).partition(",")[0]
        return best, f"{best.name} is the mildest case that hardens the part ({core} at the core): {outcome}."
    if limits:
        return best, f"{best.name} is the quickest case that meets every requirement: {outcome}."
    if len(results) == 1:
        return best, f"{best.name}: {outcome}."
    if all(all_timed(result.case) for result in results):
        best = max(results, key=lambda result: abs(result.stages[-1].core - result.case.initial))
        return best, f"{best.name} changes the core most: {outcome_words(best, units)}."
    if len({result.throughput.handling for result in results}) > 1:
        return best, f"{best.name} has the shortest cycle, handling included: {outcome}."
    others = _others(best, list(filter(judge.reaches_its_target, results)))
    return best, f"{best.name} is quickest: {outcome}{others}."


def range_words(spread: Spread) -> str:
    if math.isinf(spread.high):
        return "may never end" if math.isinf(spread.low) else f"{duration(spread.low)} or more"
    low, high = duration(spread.low), duration(spread.high)
    return f"{low.split()[0] if low.split()[1] == high.split()[1] else low} to {high}"


def timer_words(case: Case, spread: Spread) -> str:
    """The setting of each stage that ends on a temperature."""
    timers = [(index, time) for index, time in enumerate(spread.timers) if time is not None]
    if any(math.isinf(time) for _, time in timers):
        return "none is safe"
    return ", ".join(
        ("at most " if is_deadline(case, index) else "")
        + duration(time)
        + (f" ({case.stages[index].label})" if len(case.stages) > 1 else "")
        for index, time in timers
    )


def timer_advice(best: Result, spreads: Mapping[str, Spread]) -> str:
    spread = spreads.get(best.name)
    if spread is None:
        return ""
    if math.isinf(spread.high):
        return f"No timer setting is safe: in {spread.never * 100:.0f} % of the samples the target is never reached."
    advice = f"Set the timer to {timer_words(best.case, spread)}: that covers 95 % of the stated input ranges."
    start, end = best.case.initial, best.stages[0]
    if len(best.stages) == 1 and abs(start - end.core) < EARLY_TARGET * abs(start - end.fluid):
        return f"{advice} If instead the part must not get that far, allow at most {duration(spread.low)}."
    return advice
