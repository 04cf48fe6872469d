"""Choose the grid: solve on a coarse and a finer one, and refine until the two agree."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lumped.analysis.body import Body, body_of
from lumped.analysis.conditions import Conditions
from lumped.analysis.marching import Run, run_stages
from lumped.model.case import Case
from lumped.model.result import EnergyBalance, GridCheck
from lumped.model.shapes import Plate
from lumped.physics.conduction import march as kernel
from lumped.physics.conduction.grid import Grid, layered_grid, lump_grid, solid_grid

Ends = Sequence[Sequence[float]]  # the last row of each stage's record


@dataclass(frozen=True)
class Plan:
    """The promised relative accuracy in time, and the intervals per axis to try in turn."""

    accuracy: float
    intervals: tuple[int, ...]
    most_nodes: int


PLANS = {
    1: Plan(0.002, (8, 16, 32, 64, 128, 256), 5_000),
    2: Plan(0.005, (6, 12, 20, 32, 52), 20_000),
    3: Plan(0.01, (4, 8, 13, 20), 60_000),
}
STEP_TOLERANCE = 0.4  # over the intervals, so that steps shrink with the cells and both errors fall fourfold
LUMP_TOLERANCE = 0.002
SAFETY = 0.6  # of the promised accuracy, which the estimated error must stay within
STEEL_SAFETY = 0.4  # a front of transformation converges less evenly
SKIN_DEPTHS = 10  # of k/h: the layer under the surface across which most of a severe quench's gradient lies
SHORT_STAGE = 0.1  # a stage shorter than this share of the cycle is held to that share's error, not its own


def skin_depth(body: Body, stages: Sequence[Conditions], durations: Sequence[float]) -> float:
    """The thinnest layer that matters: under the severest h, or the heat's reach in the shortest stage."""
    skin = SKIN_DEPTHS * body.lowest_conductivity / max(1e-9, *[max(stage.h.ys) for stage in stages])
    shortest = min(filter(None, durations), default=math.inf)
    reach = 3 * math.sqrt(body.lowest_diffusivity * shortest)
    return min(max(skin, reach / 30) if math.isfinite(reach) else skin, reach)


def resolves(skin: float, reach: float, needed: float) -> bool:
    """Whether a grid that was laid out for this skin will do for the one that turned out to be needed."""
    return needed > min(skin, reach) / 2


def grid_for(case: Case, skin: float, intervals: int) -> Grid:
    if isinstance(case.shape, Plate) and case.layers:
        return layered_grid(case.shape, skin, intervals)
    return solid_grid(case.shape.axes, skin, intervals)


def lump_of(case: Case) -> Grid:
    return lump_grid([volume for _, volume in case.portions], case.shape.volume_and_area()[1])


def run_on(grid: Grid, case: Case, stages: Sequence[Conditions], tolerance: float, body: Body | None = None) -> Run:
    body = body or body_of(case)
    return run_stages(grid, body, stages, body.uniform_state(grid.material, case.initial), tolerance)


def run_lumped(case: Case, stages: Sequence[Conditions]) -> Run:
    return run_on(lump_of(case), case, stages, LUMP_TOLERANCE)


def allowed_error(plan: Plan, body: Body) -> float:
    return plan.accuracy * (STEEL_SAFETY if body.steel.active else SAFETY)


def grid_error(case: Case, coarse: Ends, fine: Ends, ratio: float, moved: float = 0.0, change: float = 1.0) -> float:
    """The error on the finer grid, from the largest relative difference in a stage's duration, or in its end
    temperatures against the whole change. `moved` and `change` bring in those from before the ends."""
    floor, times = max(SHORT_STAGE * sum([end[kernel.TIME] for end in fine]), 1e-300), 0.0
    for before, end in zip(coarse, fine, strict=True):
        times = max(times, abs(before[kernel.TIME] - end[kernel.TIME]) / max(end[kernel.TIME], floor))
        for place in (kernel.CORE, kernel.SURFACE, kernel.MEAN):
            moved, change = max(moved, abs(before[place] - end[place])), max(change, abs(end[place] - case.initial))
    return max(times, 2 * moved / change) / (ratio**2 - 1)  # second order


def _on_the_way(case: Case, coarse: Run, fine: Run) -> tuple[float, float]:
    """By the end of a timed stage both grids may have settled, so their cores are compared along it."""
    moved, change = 0.0, 1.0
    for index, stage in enumerate(case.stages):
        if stage.until.kind == "time":
            rough, record = coarse.records[index], fine.records[index]
            core = np.interp(rough[:, kernel.TIME], record[:, kernel.TIME], record[:, kernel.CORE])
            moved = max(moved, float(np.abs(core - rough[:, kernel.CORE]).max()) / 2)
            change = max(change, float(np.abs(core - case.initial).max()))
    return moved, change


def run_numerical(case: Case, stages: Sequence[Conditions]) -> tuple[Run, GridCheck]:
    """The run on the first grid that is fine enough, or failing that the finest allowed."""
    plan, body = PLANS[len(case.shape.axes)], body_of(case)

    def run(skin: float, intervals: int) -> Run:
        return run_on(grid_for(case, skin, intervals), case, stages, STEP_TOLERANCE / intervals, body)

    skin = skin_depth(body, stages, [stage.until.value for stage in stages if stage.until.kind == "time"])
    fine = run(skin, plan.intervals[0])
    for _ in range(4):  # a stage that ends on a temperature shows how short it is only once it has been run
        needed = skin_depth(body, stages, fine.durations)
        if resolves(skin, fine.grid.reach, needed):
            break
        skin = needed
        fine = run(skin, plan.intervals[0])
    allowed = allowed_error(plan, body)
    for before, intervals in zip(plan.intervals, plan.intervals[1:], strict=False):
        coarse, fine = fine, run(skin, intervals)
        error = grid_error(case, coarse.ends, fine.ends, intervals / before, *_on_the_way(case, coarse, fine))
        if error <= allowed or len(fine.grid.volume) * 2 ** len(case.shape.axes) > 2 * plan.most_nodes:
            break
    steps = sum(len(record) - 1 for record in fine.records)
    cores = fine.ends[-1][kernel.CORE], coarse.ends[-1][kernel.CORE]
    sizes = len(fine.grid.volume), len(coarse.grid.volume), steps
    return fine, GridCheck(*sizes, sum(fine.durations), sum(coarse.durations), *cores, error)


def energy_balance(case: Case, run: Run) -> EnergyBalance:
    """The fall in enthalpy, worked out afresh from temperatures and phases, and the heat that crossed the surface."""
    grid, volume = run.grid, case.shape.volume_and_area()[0]
    states = run.body.uniform_state(grid.material, case.initial), run.state
    before, after = (run.body.enthalpy(grid.material, state) for state in states)
    generated, lost = (sum(end[column] for end in run.ends) for column in (kernel.GENERATED, kernel.LOST))
    released = np.average(before - after, weights=grid.volume)
    return EnergyBalance(float(released * volume), float(generated * volume), float(lost * volume))
