"""Warnings about a solved case: where it has left its data, or come near a limit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lumped.analysis.cycle.roles import compared_stage
from lumped.analysis.findings.curve_values import CoolingCurve
from lumped.analysis.media.cautions import medium_notices
from lumped.analysis.solver import endings
from lumped.analysis.solver.conditions import Conditions
from lumped.analysis.solver.geometry_warnings import geometry_notices
from lumped.analysis.verdict.equipment import equipment_notices
from lumped.analysis.verdict.hazards import carry_over_notices, reaction_notices
from lumped.analysis.verdict.materials import Reach, material_notices, overrun_notices
from lumped.analysis.verdict.practice import practice_notices
from lumped.analysis.verdict.shop import load_notices, radiation_notices, role_notices, time_notices
from lumped.model.case import Case
from lumped.model.history import History, Trace
from lumped.model.liquids import WATER_BASED
from lumped.model.measures import FRACTION, Measure, figures
from lumped.model.messages import Notice, Text, warning
from lumped.model.result import GridCheck
from lumped.model.stage import HEATING_ROLES, Role, Stage
from lumped.model.warning_codes import Severity
from lumped.physics.capacitance import VALID_BIOT

# These thresholds are estimates.
OVERRUNS = (1.3, 1.8)  # a timer over the likeliest time, and over that of a part at the quick end of its ranges
HIGH_BIOT = 0.2  # from here a lumped time for the core is short by about a tenth or more
MAX_LUMPED_ERROR = 0.15  # of the time: a larger error is reported even if Bi is low
# A steel's cooling rate at a temperature is taken over this span, since the heat of transformation holds it up.
RATE_SPAN_ABOVE = 50  # K
RATE_SPAN_BELOW = 150
TARGET_TOLERANCE = 1  # K: a stage that starts this near its target has not missed it
LAYER_TRANSFORMS_ABOVE = 700  # °C


def _reach(history: History) -> Reach:
    """Return the temperatures and cooling rates that the run takes the material through."""

    def cooling_rate(temperature: float) -> float:
        curve = CoolingCurve.of(history.traces)
        mean_rate = curve.mean_rate(temperature + RATE_SPAN_ABOVE, temperature - RATE_SPAN_BELOW)
        return mean_rate or curve.rate_at(temperature) or 0.0

    return Reach(*history.span(), float(history.joined("core").max()), cooling_rate)


def _on_the_timer(reach: Reach, stages: Sequence[Conditions], history: History, overrun: float) -> Reach:
    """Extend the reach as if each stage that ends on a temperature lasted `overrun` times as long.

    Meanwhile the surface is taken to approach the medium's temperature exponentially.
    """
    ends = [reach.low, reach.high]
    for conditions, trace in zip(stages, history.traces, strict=True):
        fluid = float(trace.fluid[-1])
        first, last = float(trace.surface[0]), float(trace.surface[-1])
        if conditions.until.kind != "time" and (last - fluid) * (first - last) > 0:
            ends.append(fluid + (last - fluid) * ((last - fluid) / (first - fluid)) ** (overrun - 1))
    return replace(reach, low=min(ends), high=max(ends))


def _skipped_stage_severity(case: Case, index: int, trace: Trace) -> Severity:
    """Return how serious it is that a stage takes no time.

    A quench that never happens, or a furnace that never gets the part to its target, leaves nothing to time.
    """
    quench = compared_stage(case)
    until = case.stages[index].until
    missed = until.has_target and abs(trace.column(until.column)[0] - until.value) > TARGET_TOLERANCE
    if index == quench or (index < quench and missed):
        return "stop"
    return "check" if missed else "note"


def _is_hot_water_quench(case: Case, stage: Stage) -> bool:
    """Return whether this is a solution treatment's water quench.

    Aluminium is quenched in hot water on purpose, to distort it less. Water's working limit is for steel.
    """
    practice = case.material.practice
    medium = stage.medium
    return bool(practice and practice.treatment == "solution" and medium and medium.kind == "water")


def working_limit_of(case: Case, stage: Stage, role: Role | None) -> float | None:
    """Return the working limit of a stage's bath, if it has one that applies. Water's limit is for quenching steel."""
    medium = stage.medium
    if medium is None or medium.is_gas or _is_hot_water_quench(case, stage):
        return None
    return None if medium.kind in WATER_BASED and role in ("wash", *HEATING_ROLES) else medium.working_limit


def cautions(case: Case, stages: Sequence[Conditions], history: History, grid: GridCheck | None) -> Iterator[Notice]:
    """Yield the warnings about a solved case's materials, media, stages, equipment and geometry."""
    reach = _reach(history)
    for material, _ in case.portions:
        yield from material_notices(material, reach)
        if material.melting_point is not None or material.limits:
            yield from overrun_notices(
                material, reach, *(_on_the_timer(reach, stages, history, overrun) for overrun in OVERRUNS)
            )
    for layer in case.layers:
        if layer.material.steel and reach.high > LAYER_TRANSFORMS_ABOVE:
            text = f"The layer of {layer.material.name} is taken not to transform. Make it the plate's own material."
            yield warning("layer-steel", text)
    yield from radiation_notices(case, stages)
    yield from load_notices(case)
    yield from reaction_notices(case)
    yield from carry_over_notices(stages, history)
    yield from role_notices(stages, history)
    yield from time_notices(stages)
    yield from equipment_notices(case)
    yield from practice_notices(case, history)
    for index, (conditions, trace) in enumerate(zip(stages, history.traces, strict=True)):
        number = index + 1 if len(stages) > 1 else 0
        for notice in conditions.notices:  # a wash only has to clean the part, so its h hardly matters
            yield replace(notice, severity="note") if conditions.role == "wash" else notice
        yield from endings.met_in_passing(conditions, number, trace)
        if trace.duration == 0 and conditions.until.kind != "time":
            yield endings.takes_no_time(conditions, number, trace, _skipped_stage_severity(case, index, trace))
        elif conditions.stage.medium:
            fluids, surfaces = ((float(values.min()), float(values.max())) for values in (trace.fluid, trace.surface))
            for notice in medium_notices(conditions.stage.medium, fluids, surfaces, conditions.role):
                if not (notice.code == "bath-limit" and _is_hot_water_quench(case, conditions.stage)):
                    yield notice
    yield from geometry_notices(case, stages, grid)


def lumped_notices(case: Case, biot: float, error: float | None) -> Iterator[Notice]:
    """Warn where an answer that is only lumped may be wrong. `error` is known if the shape has a fuller answer."""
    fix = 'Use the method "auto".' if case.shape.dimensions else "Use the nearest regular shape."
    if not case.material.has_conductivity:
        yield warning("no-conductivity", "No conductivity was given, so the lumped method could not be checked.")
    elif biot >= VALID_BIOT:
        text = f"Too thick for a lumped answer: Bi = {figures(biot)} is not below 0.1, so the core will take longer. "
        yield warning("lumped-invalid", text, fix, severity="stop" if biot >= HIGH_BIOT else "check")
    elif abs(error or 0) > MAX_LUMPED_ERROR:
        off = Text("Despite the low Bi, this lumped time is ", Measure(abs(error or 0), FRACTION, 2), " off. ")
        yield warning("lumped-misleads", off, fix)
