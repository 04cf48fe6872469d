"""The cycle that the operator runs: a case's timers, the run on those timers, and the verdict on that run."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from lumped.analysis.parallel import Progress
from lumped.analysis.planning.soak import soak_notices
from lumped.analysis.planning.spread import Spread, spread
from lumped.analysis.planning.timers import quick_timers
from lumped.analysis.solve import solve_on_timers
from lumped.analysis.verdict.margins import margin_notices
from lumped.analysis.verdict.requirements import Check, checks
from lumped.analysis.verdict.ruling import Ruling
from lumped.model.case import Case
from lumped.model.messages import LumpedError, Notice, gravest_first
from lumped.model.requirements import NO_REQUIREMENTS, Requirements
from lumped.model.result import Result, Timers

NEAR_TIME_LIMIT = 0.15  # a quick timer that is within this fraction of a time limit is sampled: an estimate


@dataclass(frozen=True, eq=False)
class Plan:
    """A case as the shop will run it.

    `to_targets` is the run in which every stage lasts until its own end, and `on_timers` the run on the `timers`. A
    case with a stop has no timers. `spread` is None where the timers are quick ones, or none are needed.
    """

    to_targets: Result
    on_timers: Result
    timers: Timers
    spread: Spread | None
    requirements: Requirements

    @property
    def case(self) -> Case:
        """The case that was planned."""
        return self.to_targets.case

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """The result of each requirement."""
        has_timers = not self.on_timers.stops and math.inf not in self.timers
        return tuple(checks(self.on_timers, self.requirements, has_timers))

    @cached_property
    def warnings(self) -> tuple[Notice, ...]:
        """The warnings of the run on the timers and of its margins, most severe first."""
        return gravest_first([*self.on_timers.warnings, *margin_notices(self.on_timers, self.checks)])

    @cached_property
    def result(self) -> Result:
        """The answer as it is reported: the times to the targets, with the outcome of the run on the timers."""
        run = self.on_timers
        return replace(
            self.to_targets, hardening=run.hardening, tanks=run.tanks, throughput=run.throughput, warnings=self.warnings
        )

    @cached_property
    def ruling(self) -> Ruling:
        """The verdict with its grounds, by which cases are compared."""
        return Ruling(self.result, self.checks)

    @property
    def verdict(self) -> str:
        """One of "passes", "likely", "not judged", "fails" and "stop"."""
        return self.ruling.standing

    @property
    def settings(self) -> list[float]:
        """What the operator sets for each stage: its timer, or its own time. Infinite where no timer is safe."""
        stages = zip(self.on_timers.stages, self.timers, strict=True)
        return [stage.time if timer is None else timer for stage, timer in stages]


def needs_timers(result: Result) -> bool:
    """Return whether some stage ends on a temperature, and the case may be run at all."""
    return result.time > 0 and not result.stops and any(stage.until.kind != "time" for stage in result.case.stages)


def _warnings(to_targets: Result, on_timers: Result) -> list[Notice]:
    """Join the warnings of both runs. The timers come from the run to the targets, so its warnings on time hold."""
    repeated = {(notice.code, notice.severity) for notice in on_timers.warnings}
    about_time = (notice for notice in to_targets.warnings if notice.about == "time")
    return [*on_timers.warnings, *(notice for notice in about_time if (notice.code, notice.severity) not in repeated)]


def _spread_or_none(case: Case, progress: Progress | None) -> Spread | None:
    try:
        return spread(case, progress=progress)
    except LumpedError:  # on the sampler's coarse grid, a target at the very edge of reach can be out of it
        return None


def _is_near_time_limit(result: Result, timers: Timers, limit: float | None) -> bool:
    """Return whether the cycle's time on these timers is too near its limit for quick timers to decide."""
    cycle = sum(stage.time if timer is None else timer for stage, timer in zip(result.stages, timers, strict=True))
    return limit is not None and abs((cycle + result.case.load.handling) / limit - 1) < NEAR_TIME_LIMIT


def plan_of(
    to_targets: Result,
    requirements: Requirements = NO_REQUIREMENTS,
    *,
    sampled: bool = False,
    progress: Progress | None = None,
) -> Plan:
    """Find the timers of a solved case, and solve it on them. Unless they are `sampled`, they are the quick ones."""
    case = to_targets.case
    no_timers: Timers = (None,) * len(case.stages)
    timers = no_timers
    time_spread = None
    on_timers = to_targets
    if needs_timers(to_targets):
        time_spread = _spread_or_none(case, progress) if sampled else None
        timers = time_spread.timers if time_spread else quick_timers(to_targets)
        if not sampled and _is_near_time_limit(to_targets, timers, requirements.longest_cycle):
            deciding = _spread_or_none(case, progress)
            timers = deciding.timers if deciding else timers
        on_timers = solve_on_timers(to_targets, timers)
    warnings = _warnings(to_targets, on_timers)
    if on_timers.stops:
        timers = no_timers
        time_spread = None
    else:
        warnings += soak_notices(on_timers, sampled=sampled)
    on_timers = replace(on_timers, warnings=gravest_first(warnings))
    return Plan(to_targets, on_timers, timers=timers, spread=time_spread, requirements=requirements)
