"""Fit one stage's heat transfer to the time that a thermocouple in the load showed."""

import math
from dataclasses import replace

from lumped.analysis.cycle.roles import roles_of, with_roles
from lumped.analysis.cycle.tempers import with_set_point
from lumped.analysis.planning.timers import quick_timers
from lumped.analysis.solve import solve
from lumped.analysis.solver.methods import stage_times
from lumped.model.case import Case
from lumped.model.equipment import LOAD_FACTORS
from lumped.model.messages import LumpedError
from lumped.model.readings import TimeReading
from lumped.model.stage import HEATING_ROLES

FACTOR_TOLERANCE = 0.002


def with_load_factor(case: Case, index: int, factor: float) -> Case:
    """Put a factor on the heat transfer of a stage, and of every other stage in the same furnace or tank.

    A transfer is left alone: the parts on the outside of a load lose their heat as fast as ever.
    """
    station = case.stages[index].station
    roles = roles_of(case)
    stages = (
        replace(stage, load_factor=factor)
        if other == index or (stage.station == station and roles[other] != "transfer")
        else stage
        for other, stage in enumerate(case.stages)
    )
    return replace(case, stages=tuple(stages))


def as_timed(case: Case, reading: TimeReading) -> Case:
    """Return the cycle up to the stage that was timed, with its furnace at the temperature that it had then."""
    *earlier, timed = with_roles(case).stages[: reading.stage]
    if reading.taken_on and timed.role in HEATING_ROLES:
        timed = with_set_point(timed, reading.taken_on.bath)
    return replace(case, stages=(*earlier, timed))


def predicted_range(case: Case) -> tuple[float, float, float]:
    """Return the likeliest time of a case's last stage, and about its 5 and 95 % points."""
    result = solve(case)
    likeliest = result.stages[-1].time
    timer = quick_timers(result)[-1] or 0.0
    low, high = sorted((timer, likeliest**2 / timer if timer else 0.0))
    return likeliest, low, high


def fitted_factor(case: Case, time: float) -> float | None:
    """Find the factor with which a case's last stage takes this time, or None if no plausible factor does."""
    from scipy.optimize import brentq

    def residual(log_factor: float) -> float:
        try:
            taken = stage_times(with_load_factor(case, len(case.stages) - 1, math.exp(log_factor)))[-1]
        except LumpedError:
            taken = math.inf
        return math.log(min(max(taken / time, 1e-6), 1e6))

    low, high = (math.log(factor) * (1 - 1e-9) for factor in LOAD_FACTORS)
    far_end = high if residual(0.0) > 0 else low
    if residual(0.0) * residual(far_end) > 0:
        return None
    return float(f"{math.exp(brentq(residual, 0.0, far_end, xtol=FACTOR_TOLERANCE)):.4g}")
