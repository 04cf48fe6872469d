"""Solve together the rows of a parts list that differ only in size and temperatures.

It takes the same grids and steps as `run_numerical`, for plain cooling of a solid with one axis. Whatever else it
meets, it leaves to that.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from lumped.analysis.body import Body, body_of
from lumped.analysis.conditions import Conditions, conditions_of
from lumped.analysis.exact import what_varies
from lumped.analysis.marching import exposure_of
from lumped.analysis.numerical import PLANS, STEP_TOLERANCE, allowed_error, grid_error, grid_for, resolves, skin_depth
from lumped.model.case import Case
from lumped.model.medium import GasFlow
from lumped.physics.conduction.alike import march_each
from lumped.physics.conduction.grid import grading_for
from lumped.physics.conduction.march import CORE, TIME

End = list[float]

CLEAR = 0.01  # K between the target and both the start and the fluid; nearer than that needs a closer look


@dataclass(slots=True)
class _Quench:
    index: int
    case: Case
    conditions: Conditions
    reach: float
    fluid: float


def _march(group: Sequence[_Quench], body: Body, skin: float, intervals: int) -> list[End]:
    first = group[0]
    quenches = np.array([(one.reach / first.reach, one.fluid, one.conditions.until.value) for one in group])
    starts = body.start_states(np.zeros(len(group), np.int64), np.array([one.case.initial for one in group]))
    grid, exposure = grid_for(first.case, skin, intervals), exposure_of(first.conditions, first.fluid)
    return march_each(
        grid, body.table, body.steel, exposure, CORE, STEP_TOLERANCE / intervals, quenches, starts
    ).tolist()


def _refined(group: Sequence[_Quench], body: Body) -> dict[int, tuple[Conditions, End]]:
    plan, stages, solved = PLANS[1], [group[0].conditions], {}
    skin, allowed = skin_depth(body, stages, []), allowed_error(plan, body)
    pending = [
        (one, end)
        for one, end in zip(group, _march(group, body, skin, plan.intervals[0]), strict=True)
        if end[TIME] > 0 and resolves(skin, one.reach, skin_depth(body, stages, [end[TIME]]))
    ]
    for before, intervals in pairwise(plan.intervals):
        ends = _march([one for one, _ in pending], body, skin, intervals) if pending else []
        unsettled = []
        for (one, coarse), fine in zip(pending, ends, strict=True):
            if math.isnan(fine[TIME]):
                continue
            if grid_error(one.case, [coarse], [fine], intervals / before) <= allowed:
                solved[one.index] = one.conditions, fine
            else:
                unsettled.append((one, fine))
        pending = unsettled
    return solved


def solve_alike(cases: Sequence[Case]) -> dict[int, tuple[Conditions, End]]:
    """Of cases such as `timing` takes, the conditions and the record's last row of those that it solved, by index."""
    groups: dict[tuple[Body, Hashable], list[_Quench]] = defaultdict(list)
    skins: dict[Hashable, float] = {}
    for index, case in enumerate(cases):
        axes, stage = case.shape.axes, case.stages[0]
        fluid = stage.fluid_temperature
        if len(axes) != 1 or axes[0].inner or isinstance(stage.heat_transfer, GasFlow) or not isinstance(fluid, float):
            continue
        stages = conditions_of(case)
        if not (fluid + CLEAR < stage.until.value < case.initial - CLEAR and what_varies(case, stages)):
            continue
        body, reach = body_of(case), axes[0].outer
        around = body, stages[0].h, stages[0].emissivity
        skin = skins.get(around) or skins.setdefault(around, skin_depth(body, stages, []))
        layout = axes[0].curvature, grading_for(reach, min(skin, reach))
        groups[body, (around, layout)].append(_Quench(index, case, stages[0], reach, fluid))
    return {index: found for (body, _), group in groups.items() for index, found in _refined(group, body).items()}
