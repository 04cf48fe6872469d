"""The second temper that saves a load which came out too hard."""

from dataclasses import replace

from lumped.analysis.cycle.roles import visits, with_roles
from lumped.analysis.cycle.tempers import main_temper_stages, with_set_point, with_temper
from lumped.analysis.planning.plan import plan_of
from lumped.analysis.planning.readings.diagnosis import Observation
from lumped.analysis.planning.readings.weighing import READING_SIGMA
from lumped.analysis.planning.recipe import recipe
from lumped.analysis.solve import solve
from lumped.analysis.verdict.hardness import uses_its_table
from lumped.analysis.verdict.windows import window_to_temper_for
from lumped.model.case import MAX_STAGES, Case
from lumped.model.measures import DIFFERENCE, SET_POINT_STEPS, Units
from lumped.model.messages import LumpedError
from lumped.model.readings import Correction
from lumped.model.requirements import Requirements
from lumped.physics.steel.embrittlement import brittle_range

MAX_STEPS_COOLER = 4


def _tempered_again(case: Case, first: float, second: float) -> Case | None:
    """Return the cycle as it was run, followed by its main temper once more at another temperature."""
    case = with_roles(with_temper(case, first))
    visit = next(visit for visit in visits(case, "temper") if visit[0] in main_temper_stages(case))
    again = [with_set_point(case.stages[index], second) for index in visit]
    stages = (*case.stages, *again)
    return replace(case, stages=stages) if len(stages) <= MAX_STAGES else None


def retemper(case: Case, observation: Observation, requirements: Requirements, units: Units) -> float | None:
    """Find the temperature at which the same temper, run again, brings a load that is too hard into the window.

    The load's own reading corrects its hardness, whatever other loads gave. The first temper has done part of the work,
    so the second is as hot as a single one would be, or a little cooler. Returns None if the load is not too hard, or
    if no such temper is safe.
    """
    reading = observation.reading
    window = window_to_temper_for(requirements)
    first = reading.taken_on.temper if reading.taken_on and reading.after == "temper" else None
    if window is None or first is None or reading.at != window.at or observation.hrc <= window.ends[1]:
        return None
    case = replace(case, corrections=(Correction(reading.at, observation.residual, READING_SIGMA, first),))
    single = recipe(case, requirements, units)
    if single is None or single.temperature is None:
        return None
    step = DIFFERENCE.unit(units).to_si(SET_POINT_STEPS[units])
    steel = None if single.brittle or uses_its_table(case.material) else case.material.steel
    margins = {}
    for second in (single.temperature - count * step for count in range(MAX_STEPS_COOLER + 1)):
        embrittles = steel is not None and brittle_range(steel, second) is not None
        if second < first or embrittles or (twice := _tempered_again(case, first, second)) is None:
            break
        try:
            plan = plan_of(solve(twice), requirements)
        except LumpedError:
            continue
        check = next(check for check in plan.checks if check.key == window.key)
        if check.margin is not None and check.margin >= 0 and not plan.result.stops:
            margins[second] = check.margin
    return max(margins, key=margins.__getitem__, default=None)
