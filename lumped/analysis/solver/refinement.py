"""Solve on ever finer grids until two in a row agree."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from lumped.analysis.solver.marching import Run
from lumped.analysis.solver.properties import PartProperties
from lumped.model.case import Case
from lumped.model.geometry.parts import Cad
from lumped.model.shapes import Meshed, Shape
from lumped.physics.conduction.record import CORE, MEAN, SURFACE, TIME

Ends = Sequence[Sequence[float]]  # the last row of each stage's record


@dataclass(frozen=True)
class RefinementPlan:
    """How a kind of shape is refined: the promised relative accuracy in time, and the intervals to try in turn."""

    accuracy: float
    intervals: tuple[int, ...]
    max_nodes: int
    max_work: float = math.inf  # nodes times steps
    min_intervals: int = 0  # a grid with no more than these is never too costly
    # The shares of that accuracy which the estimated error must stay within. A front of transformation converges less
    # evenly, and so do cut cells. They are estimates.
    safety: float = 0.6
    steel_safety: float = 0.4
    # Two grids may agree by luck. If this is set, the error is taken to fall no faster than at second order.
    limit_convergence: bool = False


PLANS = {
    1: RefinementPlan(accuracy=0.002, intervals=(8, 16, 32, 64, 128, 256), max_nodes=5_000, limit_convergence=True),
    2: RefinementPlan(accuracy=0.005, intervals=(6, 12, 20, 32, 52), max_nodes=20_000),
    3: RefinementPlan(accuracy=0.01, intervals=(4, 8, 13, 20), max_nodes=60_000, steel_safety=0.5),
}
SECTION_PLAN = RefinementPlan(accuracy=0.01, intervals=(4, 7, 11, 17, 26), max_nodes=120_000, max_work=3e7)
PRISM_PLAN = RefinementPlan(
    accuracy=0.01, intervals=(4, 6, 9, 13, 19), max_nodes=200_000, max_work=3e7, steel_safety=0.5
)  # a section with a length
CAD_PLAN = RefinementPlan(accuracy=0.03, intervals=(5, 8, 12, 18), max_nodes=160_000, max_work=2e7, safety=0.4)
STEP_TOLERANCE = 0.4  # over the intervals, so that steps shrink with the cells and both errors fall fourfold
SHORT_STAGE_FRACTION = 0.1  # a stage shorter than this share of the cycle is held to that share's error, not its own


def plan_for(shape: Shape) -> RefinementPlan:
    """Return the plan of refinement for a shape."""
    if isinstance(shape, Cad):
        return CAD_PLAN
    if isinstance(shape, Meshed):
        return SECTION_PLAN if shape.dimensions == 2 else PRISM_PLAN
    return PLANS[shape.dimensions or 1]


def allowed_error(plan: RefinementPlan, properties: PartProperties) -> float:
    """Return the largest estimated error at which a grid is accepted."""
    return plan.accuracy * (plan.steel_safety if properties.steel.active else plan.safety)


def grid_error(
    case: Case, coarse: Ends, fine: Ends, ratio: float, difference: float = 0.0, change: float = 1.0
) -> float:
    """Estimate the relative error on the finer grid, by Richardson extrapolation at second order.

    It comes from the largest relative difference in a stage's duration, or in its end temperatures against the whole
    change. `ratio` is that of the grids' intervals. `difference` and `change`, in K, bring in the temperatures from
    before the ends.
    """
    min_duration = max(SHORT_STAGE_FRACTION * sum([end[TIME] for end in fine]), 1e-300)
    time_error = 0.0
    for before, end in zip(coarse, fine, strict=True):
        time_error = max(time_error, abs(before[TIME] - end[TIME]) / max(end[TIME], min_duration))
        for place in (CORE, SURFACE, MEAN):
            difference = max(difference, abs(before[place] - end[place]))
            change = max(change, abs(end[place] - case.initial))
    return max(time_error, 2 * difference / change) / (ratio**2 - 1)  # second order


@dataclass(frozen=True, eq=False)
class Refined:
    """The runs on the last two grids, with the intervals and the estimated error of the finer one."""

    coarse: Run
    fine: Run
    intervals: int
    error: float


def _is_too_costly(plan: RefinementPlan, run: Run, ratio: float, axes: int) -> bool:
    """Return whether a grid that is `ratio` times finer than this run's is more than the plan allows."""
    return len(run.grid.volume) * ratio**axes > plan.max_nodes or work_of(run, ratio, axes) > plan.max_work


def work_of(run: Run, ratio: float, axes: int) -> float:
    """Estimate the nodes times the steps of a grid that is `ratio` times finer than this run's."""
    return run.node_steps * ratio ** (axes + 1)


def refine(
    plan: RefinementPlan,
    allowed: float,
    axes: int,
    run_with: Callable[[int], Run],
    error_of: Callable[[Run, Run, float], float],
) -> Refined:
    """Go through the plan's grids until one is within the `allowed` error, or is the finest that the plan allows.

    `run_with` takes a grid's intervals. `error_of` takes the last two runs, and the ratio of their intervals.
    """
    coarsest, *finer = plan.intervals
    run = run_with(coarsest)
    refined = Refined(run, run, coarsest, error=0.0)
    for intervals in finer:
        ratio = intervals / refined.intervals
        is_checked = refined.intervals > coarsest
        is_too_costly = intervals > plan.min_intervals and _is_too_costly(plan, refined.fine, ratio, axes)
        if is_checked and (refined.error <= allowed or is_too_costly):
            break
        run = run_with(intervals)
        error = error_of(refined.fine, run, ratio)
        if plan.limit_convergence:
            error = max(error, refined.error / ratio**2)
        refined = Refined(refined.fine, run, intervals, error)
    return refined
