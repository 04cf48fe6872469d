"""The one verdict: how a case stands, and which of several is recommended. Everything that advises reads this."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from lumped.analysis.cycle.practice import HARSHNESS, quenchant_of
from lumped.analysis.cycle.roles import quench_of
from lumped.analysis.verdict.cracking import CRACKING
from lumped.analysis.verdict.margins import HARDENED_FRACTION, MARGINAL, MARGINAL_AS_PLANNED, NEVER_SURE, is_carburised
from lumped.analysis.verdict.practice import OUTSIDE_PRACTICE, TOO_SLOW, quench_delay
from lumped.analysis.verdict.requirements import STANDINGS, Check, Standing, rate_in_the_quench
from lumped.model.requirements import RateLimit, Requirements
from lumped.model.result import Result
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.scales import rockwell_c_extended

HARD_SURFACE = 45.0  # HRC: a surface this hard has hardened, even if it is bainite; an estimate
QUENCH_SENSITIVE_RANGE = (400.0, 290.0)  # °C
HARDNESS_TIE_HRC = 3.0  # a smaller difference is within the hardness model's own error

# Sort keys that put a case behind every real value.
UNKNOWN_HRC = -100.0
UNKNOWN_MARGIN = -1e9

Aim = Literal["meets", "hardens", "usual", "cools fastest", "quickest", "changes most", "unrelated", "unknown hardness"]
"""What decides among cases: the mildest that `meets` the limits; the mildest that `hardens` as well as the best; the
grade's `usual` quench, where hardness is not predicted; for a solution treatment, that which `cools fastest`; the
`quickest`; or of timed cases that which `changes most`. The last two leave no winner."""


@dataclass(frozen=True)
class Ruling:
    """The verdict on one case: its result, and the result of each requirement."""

    result: Result
    checks: tuple[Check, ...]

    @property
    def standing(self) -> Standing:
        """The worst standing of any requirement, or "stop". A warning in NEVER_SURE makes a pass only "likely"."""
        if self.result.stops:
            return "stop"
        worst: Standing = max((check.standing for check in self.checks), key=STANDINGS.index, default="passes")
        return "likely" if self.checks and worst == "passes" and self.has_warning(*NEVER_SURE) else worst

    @property
    def usable(self) -> bool:
        """Whether the case neither fails a requirement nor has a stop."""
        return self.standing in ("passes", "likely", "not judged")

    def has_warning(self, *codes: str) -> bool:
        """Return whether the result has a warning with any of these codes."""
        return any(notice.code in codes for notice in self.result.warnings)

    @property
    def risks_cracks(self) -> bool:
        """Whether the quench may crack the part, or is harsher than the grade takes."""
        return self.has_warning(CRACKING, "harsh-quench")

    @property
    def is_marginal(self) -> bool:
        """Whether it meets the specification by a slack quench, close to a limit, or outside the practice."""
        return self.usable and self.has_warning(*MARGINAL)

    @property
    def mildness(self) -> tuple[float, ...]:
        """Lower is milder: with no warning of cracks, and a smaller core-to-surface difference to distort the part."""
        cooling = self.result.cooling
        return self.risks_cracks, cooling.quench_difference or 0.0, cooling.max_rate or 0.0

    @property
    def duration(self) -> float:
        """The likeliest time to the last target, with the handling."""
        return self.result.time + self.result.case.load.handling

    @property
    def nearness(self) -> float:
        """The worst margin of any requirement, as a fraction of its limit."""
        shares = (
            UNKNOWN_MARGIN if check.margin is None else check.margin / max(abs(check.limit), 1e-9)
            for check in self.checks
        )
        return min(shares, default=0.0)


@dataclass(frozen=True)
class Recommendation:
    """Several cases in `order`, the best first, and the `aim` by which they were ordered."""

    aim: Aim
    order: tuple[Ruling, ...]

    @property
    def best(self) -> Ruling | None:
        """The recommended case, or None if no case achieves the aim."""
        first = self.order[0] if self.order and self.aim not in ("unrelated", "unknown hardness") else None
        if first is None or not first.usable:
            return None
        if self.aim == "hardens" and not hardens(first.result):
            return None
        return None if self.aim == "usual" and first.has_warning(TOO_SLOW) else first

    @property
    def quickest(self) -> Ruling | None:
        """The usable case that takes the least time, if there is one."""
        return min((ruling for ruling in self.order if ruling.usable), key=lambda ruling: ruling.duration, default=None)


def quenched_hrc(result: Result) -> tuple[float, float]:
    """Return the as-quenched hardness of the core and of the surface."""
    quenched = result.hardening.as_quenched if result.hardening else None
    if quenched is None or quenched.core.hv is None or quenched.surface.hv is None:
        return UNKNOWN_HRC, UNKNOWN_HRC
    return rockwell_c_extended(quenched.core.hv), rockwell_c_extended(quenched.surface.hv)


def hardens(result: Result) -> bool:
    """Return whether the part hardens anywhere, such as at its surface or a thin end."""
    if result.hardening is None:
        return False
    quenched = result.hardening.as_quenched
    hardest = max((face.hrc or 0.0 for face in quenched.surfaces), default=0.0)
    return quenched.most_martensite >= HARDENED_FRACTION or hardest >= HARD_SURFACE


def _quenches_steel(result: Result) -> bool:
    """Return whether the cycle takes a steel above Ae1, and ends below it."""
    steel = result.case.material.steel
    core = result.history.joined("core")
    return steel is not None and core.max() > critical_temperatures(steel).ae1 > core[-1]


def solution_rate(result: Result) -> float | None:
    """Return the core's mean cooling rate in the range where aluminium alloys are sensitive to the quench."""
    return rate_in_the_quench(result, RateLimit(1.0, *QUENCH_SENSITIVE_RANGE))


def is_solution_treatment(result: Result) -> bool:
    """Return whether the cycle quenches an alloy that is solution treated and aged."""
    practice = result.case.material.practice
    return bool(practice and practice.treatment == "solution") and any(
        stage.role == "quench" for stage in result.stages
    )


def _aim(rulings: Sequence[Ruling], limits: Requirements) -> Aim:
    """Decide what the cases are compared by."""
    results = [ruling.result for ruling in rulings]
    cases = [result.case for result in results]
    if len({(case.shape, case.material) for case in cases}) > 1:
        return "unrelated"
    steel = any(map(_quenches_steel, results))
    solution = any(map(is_solution_treatment, results))
    judged = [check for ruling in rulings for check in ruling.checks if check.standing != "not judged"]
    hardness_judged = any(check.window or check.key == "least_core_martensite" for check in judged)
    if hardness_judged or ((steel or solution) and limits.least_cooling_rate):
        return "meets"
    if len(results) > 1 and any(is_carburised(ruling.result, ruling.checks) for ruling in rulings):
        return "usual"
    if len(results) > 1 and solution:
        return "cools fastest"
    if len(results) > 1 and any(map(hardens, results)):
        return "hardens"
    if len(results) > 1 and steel and not any(result.hardening for result in results):
        return "usual" if cases[0].material.practice else "unknown hardness"
    if len({(case.initial, case.stages[-1].until) for case in cases}) > 1:
        return "unrelated"
    timed = all(stage.until.kind == "time" for case in cases for stage in case.stages)
    return "changes most" if timed else "quickest"


def _tier(ruling: Ruling, aim: Aim) -> tuple[bool, ...]:
    """Return what puts a case behind others whatever its merit, the weightiest first."""
    if not ruling.usable:
        return (True,)
    slack = ruling.has_warning("slack-quench")
    stays_soft = ((aim == "hardens" or slack) and not hardens(ruling.result)) or ruling.has_warning(TOO_SLOW)
    return False, stays_soft, ruling.has_warning(*OUTSIDE_PRACTICE, CRACKING), ruling.risks_cracks, slack


def _merit(ruling: Ruling, aim: Aim, hardest: tuple[float, float]) -> tuple[float, ...]:
    """Return the key that orders cases of one tier and standing. Lower is better."""
    result = ruling.result
    if not ruling.usable:
        return -ruling.nearness, ruling.duration
    # A soft load does not count against its case, or a case that was never tried would be advised instead.
    is_marginal = ruling.has_warning(*MARGINAL_AS_PLANNED)
    if aim == "meets":
        return is_marginal, *ruling.mildness
    if aim == "usual":  # with no hardness to go by, a polymer is not preferred to an oil that cools alike
        kind = quenchant_of(quench_of(result.case))
        return is_marginal, HARSHNESS[kind] if kind else math.inf, *ruling.mildness
    if aim == "hardens":
        shortfall = max(best - own for best, own in zip(hardest, quenched_hrc(result), strict=True))
        return max(shortfall, HARDNESS_TIE_HRC), *ruling.mildness
    if aim == "cools fastest":
        return -(solution_rate(result) or 0.0), quench_delay(result.case, result.history) or 0.0
    if aim == "changes most":
        return (-abs(result.stages[-1].core - result.case.initial),)
    return (ruling.duration,)


def recommend(rulings: Sequence[Ruling], limits: Requirements) -> Recommendation:
    """Order the cases, the best first. docs/verdict.md gives the rule for users."""
    aim = _aim(rulings, limits)
    first_tier = min((_tier(ruling, aim) for ruling in rulings), default=())
    leaders = (ruling.result for ruling in rulings if _tier(ruling, aim) == first_tier)
    hardest = max(map(quenched_hrc, leaders), default=(0.0, 0.0))

    def place(ruling: Ruling) -> tuple[object, ...]:
        return _tier(ruling, aim), STANDINGS.index(ruling.standing), _merit(ruling, aim, hardest)

    return Recommendation(aim, tuple(sorted(rulings, key=place)))
