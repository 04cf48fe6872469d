"""Find the limits that the operator sheet prints: of each bath, of the set points, and of the cooling rate."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from lumped.analysis.cycle.practice import (
    hardening_stages,
    hardening_temperature,
    only_cools_in_air,
    practice_of,
)
from lumped.analysis.cycle.roles import stages_with_role
from lumped.analysis.planning.plan import Plan
from lumped.analysis.planning.sampler import temperature_range
from lumped.analysis.verdict.cautions import working_limit_of
from lumped.analysis.verdict.practice import core_rate_from
from lumped.model import measures as m
from lumped.model.case import Case
from lumped.model.liquids import WATER_BASED
from lumped.model.measures import Units
from lumped.model.sources import source_of
from lumped.report import words

ESTIMATE = " (estimate)"


class RateRule(NamedTuple):
    """A grade's minimum cooling rate between two temperatures, and the core's `expected` rate there, in K/s."""

    minimum: float
    upper: float
    lower: float
    expected: float | None

    @property
    def is_broken(self) -> bool:
        """Whether the core is expected to cool more slowly than the grade needs."""
        return self.expected is not None and self.expected < self.minimum


def rate_rule(plan: Plan) -> RateRule | None:
    """Return the grade's rule on the cooling rate, if it has one and the cycle has a quench."""
    practice = practice_of(plan.case.material)
    quenches = stages_with_role(plan.case, "quench")
    if not (practice and practice.min_cooling_rate and quenches):
        return None
    minimum, upper, lower = practice.min_cooling_rate
    expected = core_rate_from(plan.on_timers.history, quenches[0], upper, lower)
    return RateRule(minimum=minimum, upper=upper, lower=lower, expected=expected)


def bath_limit_words(plan: Plan, index: int, units: Units) -> str:
    """Give the highest temperature that a step's bath may reach, or nothing if no limit applies.

    A salt or a bed is held at its set point, far below its working limit, which would be read as the process window.
    """
    stage = plan.case.stages[index]
    medium = stage.medium
    required = plan.requirements.hottest_bath if stage.bath else None
    if medium and medium.kind in ("oil", *WATER_BASED):
        working = working_limit_of(plan.case, stage, plan.on_timers.stages[index].role)
        if working is not None and (required is None or working < required):
            estimated = source_of(medium.sources, "working_limit").quality == "estimate"
            return words.shown(working, m.TEMPERATURE, units) + (ESTIMATE if estimated else "")
    return "" if required is None else words.given(required, m.TEMPERATURE, units)


def bath_words(plan: Plan, index: int, units: Units) -> Iterator[str]:
    """Yield a bath's limit, and the temperature that the timers assume its tank stays under.

    An oil's quench changes little as it warms, so its limit is enough.
    """
    limit = bath_limit_words(plan, index, units)
    if limit:
        yield f"max {limit}"
    medium = plan.case.stages[index].medium
    if limit and medium and medium.kind == "oil":
        return
    unit = m.TEMPERATURE.unit(units)
    for tank in plan.on_timers.tanks:
        if tank.stage == index and tank.heat > 0 and not plan.result.stops:
            yield f"planned to stay under {math.ceil(unit.from_si(tank.peak))} {unit.label}"


def hardening_step(case: Case) -> int | None:
    """Return the index of the first step at the hardening temperature, or None if no step heats for a quench."""
    return next(iter(hardening_stages(case)), None)


def hardening_range_words(plan: Plan, units: Units) -> str:
    """Give the grade's range of hardening or solution temperature, or nothing if it does not apply to this cycle."""
    case = plan.case
    practice = practice_of(case.material)
    quenches = stages_with_role(case, "quench")
    if practice is None or not quenches:
        return ""
    if only_cools_in_air(case.stages[quenches[0]], practice):
        return ""
    low, high = practice.hardening
    # Some temperatures outside the range are accepted, such as a quench straight from carburising.
    if not (low <= hardening_temperature(case) <= high or plan.ruling.has_warning("too-cold", "too-hot")):
        return ""
    unit = m.TEMPERATURE.unit(units)
    span = " to ".join(dict.fromkeys(f"{unit.from_si(end):.0f}" for end in (low, high)))
    estimated = case.material.practice is None or source_of(case.material.sources, "practice").quality == "estimate"
    return f"usually {span} {unit.label}{ESTIMATE if estimated else ''}"


def tolerance_words(plan: Plan, units: Units) -> str:
    """Say how far the set points were varied for the timers, rounded down, or nothing if none was sampled."""
    unit = m.DIFFERENCE.unit(units)
    tolerance = m.tidy(unit.from_si(temperature_range(plan.case)))
    rounded = math.floor(tolerance) or math.floor(m.tidy(10 * tolerance)) / 10
    if plan.spread is None or not rounded:
        return ""
    subject = "They hold for set points" if len(plan.settings) > 1 else "The timer holds for a set point"
    return f"{subject} within ±{rounded:g} {unit.label}."
