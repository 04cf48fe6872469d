"""Decide whether a stage's end is already met or can never be met, and explain it.

In these functions `number` is the stage's number from 1, or 0 if the case has only one stage.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from lumped.analysis.media.cautions import medium_notices
from lumped.analysis.solver.conditions import Conditions, resting_temperature
from lumped.model.curves import Curve, constant_of, period_of, values_of
from lumped.model.history import Trace
from lumped.model.measures import DIFFERENCE, TEMPERATURE, TIME, Measure, Units
from lumped.model.messages import DangerError, LumpedError, Notice, Text, degrees, warning
from lumped.model.warning_codes import Severity

TEMPERATURE_TOLERANCE = 1e-4  # K
MIN_SPAN_FOR_A_TARGET = 0.01  # K: no target is suggested within a smaller span
MIN_SHOWN_DIFFERENCE = 0.05  # K: a message treats temperatures that are closer as the same


def already_met(conditions: Conditions, watched: float, fluid: float) -> bool:
    """Return whether the stage starts at its target, or past it with nothing to drive it back."""
    until = conditions.until
    if until.kind == "time":
        return until.value == 0
    if until.kind == "within":
        return abs(watched - fluid) <= until.value + TEMPERATURE_TOLERANCE
    from_above = conditions.stage.until.kind == "ms" or conditions.cools_down
    if abs(watched - until.value) <= TEMPERATURE_TOLERANCE or (from_above and watched < until.value):
        return True
    if conditions.powered:
        return False
    schedule = (fluid,) if conditions.bath_gain else values_of(conditions.fluid)
    side = math.copysign(1, watched - until.value)
    return side * (resting_temperature(conditions, schedule[-1]) - watched) >= -TEMPERATURE_TOLERANCE and all(
        side * (resting_temperature(conditions, extreme) - until.value) > 0
        for extreme in (min(schedule), max(schedule))
    )


def require_reachable(conditions: Conditions, number: int, coldest: float, hottest: float, fluid: float) -> None:
    """Refuse at once a target that lies outside everything between the part and its resting temperature."""
    until = conditions.until
    if until.kind in ("time", "within") or conditions.powered or constant_of(conditions.fluid) is None:
        return
    rest = resting_temperature(conditions, fluid)
    if math.isnan(rest):
        if not coldest < until.value < hottest:
            raise _unreachable(conditions, number, "with h = 0 and no radiation, no heat flows. Give an h.")
    elif not min(coldest, rest) < until.value < max(hottest, rest):
        cause = "the fluid is at " if rest == fluid else "convection and radiation balance at "
        nearest = min(max(rest, coldest), hottest)
        if abs(nearest - rest) < TEMPERATURE_TOLERANCE:
            raise _unreachable(conditions, number, cause, degrees(rest), ", and so is the part. Change one of them.")
        raise _unreachable(
            conditions, number, cause, degrees(rest), ", which the part only ever nears. ", _advice(nearest, rest)
        )


@dataclass(frozen=True)
class _RoundTarget(Measure):
    """A temperature a little short of this one, coming from `start`, that is round in the reader's units."""

    start: float = 0.0

    def show(self, units: Units = "SI") -> str:
        unit = self.kind.unit(units)
        start, limit = unit.from_si(self.start), unit.from_si(self.value)
        step = min(10.0, 10 ** math.floor(math.log10(abs(start - limit) / 4)))
        side = math.copysign(1, start - limit)
        return degrees(unit.to_si(side * math.ceil(side * limit / step + 0.5) * step), 5).show(units)


def _advice(start: float, limit: float) -> Text:
    """Suggest a target that the part can reach."""
    if abs(start - limit) < MIN_SPAN_FOR_A_TARGET:
        return Text("End the stage after a time instead.")
    return Text(
        "Choose a target such as ", _RoundTarget(limit, TEMPERATURE, start=start), ", or end the stage after a time."
    )


def _unreachable(conditions: Conditions, number: int, *reason: str | Measure | Text) -> LumpedError:
    until = conditions.until
    goal = (
        Text("core never comes within ", Measure(until.value, DIFFERENCE), " of the fluid")
        if until.kind == "within"
        else Text(f"{until.watched} never reaches ", degrees(until.value, 5))
    )
    return LumpedError("unreachable", f"In stage {number} the " if number else "The ", goal, ": ", *reason)


def never_ends(conditions: Conditions, number: int, trace: Trace) -> LumpedError:
    """Explain a stage that was run to a steady state, or a steady cycle, short of its end."""
    until = conditions.until
    medium = conditions.stage.medium
    fluids, surfaces = ((float(values.min()), float(values.max())) for values in (trace.fluid, trace.surface))
    for notice in medium_notices(medium, fluids, surfaces, conditions.role) if medium else ():
        if notice.severity == "stop":  # advice on another target would lead straight into it
            return DangerError("unreachable", notice, "The part never reaches its target in this bath.")
    if until.kind == "within":
        closest = Measure(float(abs(trace.core - trace.fluid).min()), DIFFERENCE)
        return _unreachable(conditions, number, "it comes no nearer than ", closest, ". Allow more than that.")
    watched = trace.column(until.column)
    nearest = float(watched.max() if until.value > watched[0] else watched.min())
    if conditions.bath_gain:
        reason = Text("the load brings the bath to ", degrees(float(trace.fluid[-1])), " (a larger bath would help)")
    elif period_of(conditions.fluid) or conditions.power_period:
        reason = Text("the part settles into a steady swing")
    elif isinstance(conditions.fluid, Curve) and constant_of(conditions.fluid) is None:
        reason = Text("the schedule ends at ", degrees(conditions.fluid.ys[-1]))
    else:
        reason = Text("the part comes to a steady state at ", degrees(float(watched[-1])))
    reached = Text(", and the nearest it gets is ", degrees(nearest), ". ")
    return _unreachable(conditions, number, reason, reached, _advice(float(watched[0]), nearest))


def runs_away(number: int, trace: Trace) -> LumpedError:
    """Return the error for a temperature that leaves every physical range."""
    return LumpedError(
        "runaway",
        f"In stage {number} the" if number else "The",
        " temperature runs away, to ",
        degrees(float(trace.core[-1])),
        " after ",
        Measure(trace.duration, TIME),
        ". Check the power, h and their units.",
    )


def too_long(number: int, trace: Trace) -> LumpedError:
    """Return the error for a stage that has used up its steps."""
    return LumpedError(
        "too-long",
        f"Stage {number}" if number else "The run",
        f" has not ended after {len(trace.time):,} steps (",
        Measure(trace.duration, TIME),
        ", core at ",
        degrees(float(trace.core[-1])),
        "). Shorten it, or replace a schedule that switches very often by its mean.",
    )


def met_in_passing(conditions: Conditions, number: int, trace: Trace) -> Iterator[Notice]:
    """Warn of an end that is met, but probably not in the way that the user meant."""
    until = conditions.until
    stage = f"Stage {number}" if number else "This"
    fluid = conditions.fluid
    if until.kind == "within" and isinstance(fluid, Curve) and abs(fluid.ys[-1] - trace.fluid[-1]) > until.value:
        early = Text(
            f"{stage} ends while the fluid is at ", degrees(float(trace.fluid[-1])), ", before its schedule reaches "
        )
        yield warning(
            "met-in-passing", early, degrees(fluid.ys[-1]), ". End it on a temperature instead.", severity="stop"
        )
    if until.has_target and trace.duration and not conditions.powered and constant_of(fluid) is not None:
        change = until.value - float(trace.column(until.column)[0])
        if change * (resting_temperature(conditions, float(trace.fluid[-1])) - until.value) < 0:
            passing = Text(
                f"{stage} ends as the {until.watched} {'falls' if change < 0 else 'rises'} through ",
                degrees(until.value),
            )
            mean = Text(" while the part evens out; its mean is then ", degrees(float(trace.mean[-1])))
            yield warning("met-in-passing", passing, mean, ". To wait for it to return, put a timed stage first.")


def takes_no_time(conditions: Conditions, number: int, trace: Trace, severity: Severity) -> Notice:
    """Return the warning for a stage whose end is met as it starts."""
    until = conditions.until
    start = float(trace.column(conditions.until.column)[0])
    subject = f"Stage {number}" if number else "This"
    opening = f"{subject} takes no time: the {until.watched} "
    if until.has_target and abs(start - until.value) > MIN_SHOWN_DIFFERENCE:
        side = Text(f"was already {'below' if start < until.value else 'above'} its target of ", degrees(until.value))
        state = Text(
            side,
            " when the stage began (at ",
            degrees(start),
            ", with the medium at ",
            degrees(float(trace.fluid[0])),
            ")",
        )
    else:
        state = Text(
            "starts at ",
            degrees(start),
            ", which already meets its end in a medium at ",
            degrees(float(trace.fluid[0])),
        )
    return warning("already-met", opening, state, ". Check the target and the temperatures.", severity=severity)
