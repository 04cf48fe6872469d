"""Show how each stage's h was found."""

from collections.abc import Iterator

from lumped.analysis.media.distance import departures
from lumped.analysis.media.heat_transfer import heat_transfer_of
from lumped.analysis.media.salt import salt_factor
from lumped.analysis.media.situation import situation_of
from lumped.analysis.planning.sampler import h_range
from lumped.analysis.solver.conditions import conditions_of
from lumped.model import measures as m
from lumped.model.case import Case
from lumped.model.curves import as_curve, values_of
from lumped.model.measures import figures
from lumped.model.medium import GasFlow
from lumped.model.result import Result
from lumped.model.stage import Stage
from lumped.physics.media.convection import Convection, gas_convection
from lumped.physics.media.salts import VELOCITIES, salt_convection
from lumped.report import words
from lumped.report.blocks import Step
from lumped.report.media.liquid_steps import liquid_steps
from lumped.report.media.words import factor_range_words
from lumped.report.notation import Notation

NEGLIGIBLE_FACTOR = 1e-3  # a salt's stated h is rounded


def gas_convections(result: Result) -> Iterator[tuple[int, float, Convection]]:
    """Yield each computed gas stage's index, its surface temperature halfway through, and its convection there."""
    for index, (stage, trace) in enumerate(zip(result.case.stages, result.history.traces, strict=True)):
        flow = stage.heat_transfer
        if isinstance(flow, GasFlow):
            surface = float(trace.surface[0] + trace.surface[-1]) / 2
            yield (
                index,
                surface,
                gas_convection(flow, result.case.shape, as_curve(stage.fluid_temperature).ys[-1], surface),
            )


def _calculation(convection: Convection, fluid: str, notation: Notation, factor: float = 1.0) -> tuple[str, str, str]:
    """Return the formula for h, the same with its numbers, and its result."""
    scaled = abs(factor - 1) > NEGLIGIBLE_FACTOR
    conductivity = notation.number(convection.conductivity, m.CONDUCTIVITY)
    numbers = f"{figures(convection.nusselt, 4)} × {conductivity} / {notation.extent(convection.length)}"
    return (
        f"h = {'factor·' if scaled else ''}Nu·k_{fluid}/L",
        f"{figures(factor)} × {numbers}" if scaled else numbers,
        f"h = {notation(convection.h * factor, m.HEAT_TRANSFER)}",
    )


def _correlation_words(convection: Convection) -> str:
    """Name the correlation for Nu, and the dimensionless numbers that went into it."""
    named = (("Re", convection.reynolds), ("Ra", convection.rayleigh), ("Pr", convection.prandtl))
    numbers = ", ".join(f"{name} = {figures(value)}" for name, value in named if value)
    return f"Nu is for {convection.body}, with {numbers} (correlation: {convection.correlation})."


def _title(stage: Stage, surface: float, notation: Notation) -> str:
    return f"Convection in {stage.label}, with the surface at {words.shown(surface, m.TEMPERATURE, notation.units)}"


def _salt_steps(result: Result, notation: Notation) -> Iterator[Step]:
    """Yield the convection of each stage in a computed salt bath."""
    for stage, trace in zip(result.case.stages, result.history.traces, strict=True):
        medium = stage.medium
        if not (medium and medium.is_computed_salt):
            continue
        surface = float(trace.surface[0] + trace.surface[-1]) / 2
        salt = salt_convection(result.case.shape, medium.level, values_of(stage.fluid_temperature)[0], surface)
        note = _correlation_words(salt)
        if velocity := VELOCITIES[medium.level]:
            flow = words.shown(velocity, m.VELOCITY, notation.units)
            note += f" {medium.level.capitalize()} agitation is taken as a flow of {flow} (an estimate)."
        calculation = _calculation(salt, "salt", notation, salt_factor(medium) * stage.h_factor)
        yield Step(_title(stage, surface, notation), *calculation, note)


def _range_steps(case: Case) -> Iterator[Step]:
    """Yield the range of h that is sampled in each stage, and the reason, where it is not the medium's own."""
    for index, conditions in enumerate(conditions_of(case)):
        medium = conditions.stage.medium
        used = h_range(case, conditions.heat_transfer)
        if medium is None or factor_range_words(used) == factor_range_words(medium.h_range):
            continue
        if case.ranges.h is not None:
            reason = "is replaced by the range that the study states"
        elif used != heat_transfer_of(case, index).range:
            reason = "is changed by the readings from a real load"
        else:
            differences = departures(medium, situation_of(case, index))
            differences.sort(key=lambda departure: departure.lower + departure.higher, reverse=True)
            respects = [departure.respect for departure in differences if departure.lower or departure.higher]
            reason = f"is widened, because this stage differs from its data in {words.listing(respects)}"
        note = f"The medium's own range, {factor_range_words(medium.h_range)}, {reason}."
        yield Step(f"Range of h in {conditions.stage.place}", result=factor_range_words(used), note=note)


def medium_steps(result: Result, notation: Notation) -> Iterator[Step]:
    """Show how the h of each liquid, salt and gas was found, and how far it may be off."""
    yield from liquid_steps(result, notation)
    yield from _salt_steps(result, notation)
    for index, surface, gas in gas_convections(result):
        note = f"{_correlation_words(gas)} Radiation comes on top, with ε = {result.stages[index].emissivity:g}."
        yield Step(_title(result.case.stages[index], surface, notation), *_calculation(gas, "gas", notation), note)
    yield from dict.fromkeys(_range_steps(result.case))
