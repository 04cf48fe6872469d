"""A thick part's surface: a grid that resolves its quick first cooling, and the wider range of its bainite."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from lumped.analysis.solver.conditions import Conditions
from lumped.analysis.solver.marching import Run
from lumped.analysis.solver.numerical import grid_for, run_on, skin_depth
from lumped.analysis.solver.refinement import STEP_TOLERANCE, plan_for
from lumped.analysis.steel.estimate import Estimate
from lumped.model.case import Case
from lumped.model.geometry.parts import Cad
from lumped.model.measures import FRACTION, Measure
from lumped.model.messages import LumpedError, Notice, warning
from lumped.model.shapes import Meshed
from lumped.physics.conduction.grid import NODE, WETTED, Grid
from lumped.physics.steel.scales import in_rockwell

# The grid for a stage's time can be far too coarse for the surface's first seconds. An outer cell that is thinner than
# either of these leaves the surface's hardness within about 0.5 HRC of its converged value.
MAX_OUTER_CELL = 1.5e-3  # m
MAX_OUTER_CELL_OF_SKIN = 1 / 30
SKIN_REFINEMENT = 12
COSTLY_SKIN_REFINEMENT = 4

# No measured surface has checked the model, so these are estimates. Over this span of its share of bainite, the low
# end of a surface's range falls by up to this natural logarithm of HV, but not below the core's own low end.
BAINITE_SPAN = (0.25, 0.5)
MAX_SOFTENING = 0.25
MIN_REPORTED_WIDENING_HRC = 1.0


def _outer_cell(grid: Grid) -> float:
    """Return the thickness of the cell under the surface, in m. On a mesh it is the mean over the surface."""
    if not grid.line_probes:
        return float(grid.positions[-1] - grid.positions[-2])
    surface_nodes = np.unique(grid.faces[NODE])  # each holds half of a cell
    return float(2 * grid.volume[surface_nodes].sum() / grid.areas[WETTED].sum())


def with_resolved_surface(case: Case, stages: Sequence[Conditions], run: Run) -> Run:
    """Return the run, or the same cycle on a grid that crowds towards the surface if its own is too coarse there.

    For a meshed part, or a block with three finite sides, that second run is costly. They get it only when every stage
    is timed, as in the run that a verdict is about. The cells of a CAD part cannot crowd.
    """
    is_costly = isinstance(case.shape, Meshed) or case.shape.dimensions > 2
    is_timed = all(stage.until.kind == "time" for stage in stages)
    if len(run.grid.positions) < 3 or case.layers or isinstance(case.shape, Cad) or (is_costly and not is_timed):
        return run
    skin = skin_depth(run.properties, stages, ())
    if _outer_cell(run.grid) < max(MAX_OUTER_CELL, MAX_OUTER_CELL_OF_SKIN * skin):
        return run
    intervals = plan_for(case.shape).intervals[1]
    thinner_skin = skin / (COSTLY_SKIN_REFINEMENT if is_costly else SKIN_REFINEMENT)
    grid = grid_for(case, min(thinner_skin, skin_depth(run.properties, stages, run.durations)), intervals)
    try:
        return run_on(grid, case, stages, STEP_TOLERANCE / intervals, run.properties)
    except LumpedError:  # a target that the first grid only just reached
        return run


def with_softer_surfaces(hardness: Estimate, surfaces: Sequence[int], core: int) -> Estimate:
    """Lower the range of the points in `surfaces` by their share of bainite. A temper cannot raise it again."""
    if hardness.before_temper:
        quenched = with_softer_surfaces(hardness.before_temper, surfaces, core)
        return replace(hardness, low=np.minimum(hardness.low, quenched.low), before_temper=quenched)
    columns = list(surfaces)
    low = hardness.low.copy()
    softening = np.interp(hardness.shares[1, columns], BAINITE_SPAN, (0, MAX_SOFTENING))
    low[columns] = np.minimum(low[columns], np.maximum(low[columns] * np.exp(-softening), hardness.low[core]))
    return replace(hardness, low=low)


def surface_notices(before: Estimate, after: Estimate, surfaces: Sequence[int]) -> Iterator[Notice]:
    """Warn of a surface that is mostly bainite, if that has widened its range from `before` to `after`."""
    widening = in_rockwell(before.low) - in_rockwell(after.low)
    widened = [column for column in surfaces if widening[column] >= MIN_REPORTED_WIDENING_HRC]
    bainite = max((float(after.shares[1, column]) for column in widened), default=-math.inf)
    if bainite >= BAINITE_SPAN[1]:
        share = "The surface is about ", Measure(round(bainite, 1), FRACTION), " bainite, and may be much softer than "
        fix = "shown, so its range is widened downwards. No measured bar has checked this hardness: test a part."
        yield warning("surface-bainite", *share, fix)
