"""Find whether the furnace's power or the part's section sets a heat-up time."""

from collections.abc import Iterator, Sequence

import numpy as np

from lumped.analysis.cycle.outline import parts_in_furnace
from lumped.analysis.solver.conditions import Conditions
from lumped.model.case import Case
from lumped.model.history import History, Trace
from lumped.model.measures import DUTY, TIME, Measure
from lumped.model.messages import Notice, Text, warning

AT_TEMPERATURE = 10.0  # K from the set point, where a timed stage's heat-up is taken to end: an estimate
# For a lump, the fraction of the heat-up that is spent at full power equals -d(ln time)/d(ln power). Above a half,
# the power therefore matters more than the heat transfer does.
POWER_LIMITED_FRACTION = 0.5


def heat_taken_in(case: Case, trace: Trace) -> float:
    """Return the heat, in J, that the whole load and its fixtures take in during a stage in a furnace."""
    volume = (parts_in_furnace(case) or 0.0) * case.shape.volume_and_area()[0]
    fixtures = case.load.fixture_mass * case.load.fixture_specific_heat
    heat_per_volume = -trace.lost[-1]  # J/m³; a trace counts the heat that the part gives off
    return float(heat_per_volume * volume + fixtures * (trace.mean[-1] - trace.mean[0]))


def heat_up_time(conditions: Conditions, trace: Trace) -> float:
    """Return how long a stage takes to heat the part to its own end, even if a timer then keeps it there."""
    until = conditions.stage.until
    if until.has_target:
        remaining = until.value - trace.column(until.column)
    else:
        margin = until.value if until.kind == "within" else AT_TEMPERATURE
        remaining = conditions.stage.set_point - margin - trace.core
    furthest_past_end = np.maximum.accumulate(-remaining)  # K at each time; it never falls, as interpolation needs
    return float(np.interp(0.0, furthest_past_end, trace.time))


def is_power_limited(conditions: Conditions, trace: Trace) -> bool:
    """Return whether the furnace runs at full power for most of the stage's heat-up."""
    if trace.full_power_time == 0:
        return False
    return trace.full_power_time > POWER_LIMITED_FRACTION * heat_up_time(conditions, trace) > 0


def _explanation(conditions: Conditions, trace: Trace, power: Measure) -> Text:
    """Say whether the section or the furnace's power sets the heat-up time."""
    if trace.full_power_time == 0:
        return Text("the section sets the heat-up time. The load never needs all of the furnace's ", power, ".")
    full_power = Measure(min(trace.full_power_time, heat_up_time(conditions, trace)), TIME)
    if not is_power_limited(conditions, trace):
        cause = "the section sets most of the heat-up time. The load takes all of the furnace's "
        return Text(cause, power, " for only ", full_power, ".")
    cause = "the furnace's power sets the heat-up time. The load takes all of its "
    advice = (
        ", so a lighter load heats sooner. The timer takes this power as exact, and as net of the furnace's losses."
    )
    return Text(cause, power, " for ", full_power, advice)


def furnace_notices(stages: Sequence[Conditions], history: History) -> Iterator[Notice]:
    """Say what sets the heat-up time, for each stage that heats the load in a furnace of known power."""
    for number, (conditions, trace) in enumerate(zip(stages, history.traces, strict=True), start=1):
        furnace = conditions.stage.furnace
        if furnace and heat_up_time(conditions, trace) > 0:
            opening = f"In stage {number}, " if len(stages) > 1 else "Here "
            yield warning("power-limited", opening, _explanation(conditions, trace, Measure(furnace.power, DUTY)))
