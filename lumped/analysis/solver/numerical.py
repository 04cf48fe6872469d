"""Lay out a case's grid, and run the case on it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lumped.analysis.solver.bores import hollows_of
from lumped.analysis.solver.conditions import Conditions
from lumped.analysis.solver.gauge import WATCHED
from lumped.analysis.solver.marching import Run, run_stages
from lumped.analysis.solver.meshes import body_of, meshed_grid, place_of, thin_wall_error
from lumped.analysis.solver.properties import PartProperties, properties_of, transforms
from lumped.analysis.solver.refinement import (
    STEP_TOLERANCE,
    allowed_error,
    grid_error,
    plan_for,
    refine,
    work_of,
)
from lumped.model.arrays import Array
from lumped.model.case import Case
from lumped.model.geometry.parts import Cad
from lumped.model.result import EnergyBalance, GridCheck
from lumped.model.shapes import Meshed, Plate, Shape
from lumped.physics.conduction.grid import Grid, layered_grid, lump_grid, solid_grid
from lumped.physics.conduction.record import CORE, GENERATED, LINE, LOST, MEAN, TIME

# All of these are estimates. `python -m benchmarks.accuracy` measures the error that results on regular shapes.
LUMP_TOLERANCE = 0.002  # the step tolerance of the lumped method
CHECKING_INTERVALS = 3  # of the extra coarse mesh that checks a CAD part's first one
CORE_JUMP_THRESHOLD = 0.01  # K between the core and the mean, below which a change of side is rounding

# The skin is the layer under the surface that the grid must resolve.
SKIN_DEPTHS = 10  # times k/h: the layer across which most of a severe quench's gradient lies
PENETRATION_FACTOR = 3  # times √(α·t): how deep the heat reaches in a time t
MAX_PENETRATION_RATIO = 30  # the skin is no thinner than that depth over this, however high h is
MAX_SKIN_RATIO = 2  # a grid serves for a skin that is up to this many times thinner than its own
MAX_SKIN_PASSES = 4

# Factors on the step tolerance of a part with more than one axis.
GENTLE_BIOT = 0.3  # on V/As: a stage with less is gentle
GENTLE_MESH_FACTOR = 0.65
QUENCHED_STEEL_FACTOR = 1.5

# The fraction of the remaining progress bar that a run takes.
FIRST_RUN_PROGRESS = 0.1
LATER_RUN_PROGRESS = 0.5


def skin_depth(properties: PartProperties, stages: Sequence[Conditions], durations: Sequence[float]) -> float:
    """Return the thickness, in m, of the thinnest surface layer that matters.

    It is set by the highest h, or by how deep the heat reaches in the shortest stage.
    """
    highest_h = max(1e-9, *[max(stage.h.ys) for stage in stages])
    skin = SKIN_DEPTHS * properties.lowest_conductivity / highest_h
    shortest = min(filter(None, durations), default=math.inf)
    penetration = PENETRATION_FACTOR * math.sqrt(properties.lowest_diffusivity * shortest)
    if math.isfinite(penetration):
        skin = max(skin, penetration / MAX_PENETRATION_RATIO)
    return min(skin, penetration)


def resolves(skin: float, reach: float, needed: float) -> bool:
    """Return whether a grid that was laid out for this skin will do for the one that turned out to be needed."""
    return needed > min(skin, reach) / MAX_SKIN_RATIO


def depth_of_core(shape: Shape) -> float:
    """Return how deep under the surface a point may lie."""
    return body_of(shape).depth if isinstance(shape, Meshed) else shape.axes[0].span


def grid_for(case: Case, skin: float, intervals: int) -> Grid:
    """Return the case's grid, graded to resolve the `skin`, with a probe at each of its points."""
    if isinstance(case.shape, Meshed):
        places = [place_of(case.shape, point) for point in case.points]
        faces = [body_of(case.shape).face_middles] if transforms(case) else []
        return meshed_grid(case.shape, skin, intervals, places + faces)
    if isinstance(case.shape, Plate) and case.layers:
        return layered_grid(case.shape, skin, intervals, case.places)
    return solid_grid(case.shape.axes, skin, intervals, case.places)


def lump_of(case: Case) -> Grid:
    """Return the grid of the lumped method, which has one node for each material."""
    volumes = [volume for _, volume in case.portions]
    area = case.shape.volume_and_area()[1]
    return lump_grid(volumes, area, len(case.points), hollows_of(case.shape).views)


def run_on(
    grid: Grid, case: Case, stages: Sequence[Conditions], tolerance: float, properties: PartProperties | None = None
) -> Run:
    """Run the stages on a grid, from the case's uniform initial temperature."""
    properties = properties or properties_of(case)
    return run_stages(grid, properties, stages, properties.uniform_state(grid.material, case.initial), tolerance)


def run_lumped(case: Case, stages: Sequence[Conditions]) -> Run:
    """Run the stages with one temperature for the whole part."""
    return run_on(lump_of(case), case, stages, LUMP_TOLERANCE)


def _core_jumps(record: Array) -> bool:
    """Return whether a mesh's core goes from its hottest node to its coldest, or back, during the stage."""
    lead = record[:, CORE] - record[:, MEAN]
    return bool(lead.max() > CORE_JUMP_THRESHOLD and lead.min() < -CORE_JUMP_THRESHOLD)


def _is_a_hold(stages: Sequence[Conditions], index: int) -> bool:
    """Return whether a stage only keeps the part where the stage before has brought it to its target."""
    if index == 0:
        return False
    before = stages[index - 1]
    return before.until.kind != "time" and before.stage.station == stages[index].stage.station


def _differences_during_stages(case: Case, stages: Sequence[Conditions], coarse: Run, fine: Run) -> tuple[float, float]:
    """Return half the largest difference between two grids' cores in timed stages, and the core's largest change.

    The difference is halved because `grid_error` doubles it.

    By the end of a timed stage both grids may have settled, so their cores are compared along it. A hold needs no such
    check, since the time of the stage before it has checked the grid in the same surroundings.

    Two meshes never make their core's jump at the same instant, so in such a stage the deepest point is compared.
    """
    difference = 0.0
    change = 1.0
    for index, stage in enumerate(stages):
        if stage.until.kind == "time" and not _is_a_hold(stages, index):
            coarse_record, record = coarse.records[index], fine.records[index]
            column = LINE if fine.grid.line_probes and (_core_jumps(coarse_record) or _core_jumps(record)) else CORE
            core = np.interp(coarse_record[:, TIME], record[:, TIME], record[:, column])
            difference = max(difference, float(np.abs(core - coarse_record[:, column]).max()) / 2)
            change = max(change, float(np.abs(core - case.initial).max()))
    return difference, change


def _tolerance_factor(case: Case, stage: Conditions, properties: PartProperties) -> float:
    """Return the factor on a stage's step tolerance.

    With more than one axis a finer grid is costly, so the steps are fitted to where the error comes from. In a gentle
    stage it comes from the steps, and in a quenched steel nearly all from the cells.
    """
    gentle = max(stage.h.ys) * case.shape.volume_over_area / properties.lowest_conductivity < GENTLE_BIOT
    if isinstance(case.shape, Meshed):
        return GENTLE_MESH_FACTOR if gentle else 1.0
    return QUENCHED_STEEL_FACTOR if properties.steel.active and not gentle else 1.0


def _run_graded(case: Case, stages: Sequence[Conditions], skin: float, intervals: int, progress: float) -> Run:
    """Run the stages on the case's grid for this skin. The run takes this fraction of the remaining progress bar."""
    if gauge := WATCHED.get():
        gauge.begin_run(progress)
    properties = properties_of(case)
    leeway = [_tolerance_factor(case, stage, properties) for stage in stages] if case.shape.dimensions > 1 else None
    grid = grid_for(case, skin, intervals)
    state = properties.uniform_state(grid.material, case.initial)
    return run_stages(grid, properties, stages, state, STEP_TOLERANCE / intervals, leeway=leeway)


def _first_run(case: Case, stages: Sequence[Conditions], intervals: int) -> tuple[Run, float]:
    """Return the run on the coarsest grid, and the skin that its grid is graded for.

    A stage that ends on a temperature shows how short it is only once it has been run. So the run is repeated if it
    turns out to need a thinner skin.
    """
    timed_durations = [stage.until.value for stage in stages if stage.until.kind == "time"]
    skin = skin_depth(properties_of(case), stages, timed_durations)
    run = _run_graded(case, stages, skin, intervals, FIRST_RUN_PROGRESS)
    for _ in range(MAX_SKIN_PASSES):
        needed = skin_depth(run.properties, stages, run.durations)
        if isinstance(case.shape, Cad) or resolves(skin, run.grid.reach, needed):  # cut cells are not graded
            break
        skin = needed
        run = _run_graded(case, stages, skin, intervals, FIRST_RUN_PROGRESS)
    return run, skin


def run_numerical(case: Case, stages: Sequence[Conditions]) -> tuple[Run, GridCheck]:
    """Return the run on the first grid that is fine enough, or else on the finest allowed, and its error estimate."""
    plan = plan_for(case.shape)
    axes = case.shape.dimensions
    first_intervals, second_intervals, *_ = plan.intervals
    first, skin = _first_run(case, stages, first_intervals)
    if isinstance(case.shape, Cad) and work_of(first, second_intervals / first_intervals, axes) > plan.max_work:
        # A long cycle on a large mesh: a coarser mesh may show that this one will do.
        plan = replace(plan, intervals=(CHECKING_INTERVALS, *plan.intervals), min_intervals=second_intervals)

    def run_with(intervals: int) -> Run:
        return first if intervals == first_intervals else _run_graded(case, stages, skin, intervals, LATER_RUN_PROGRESS)

    def error_of(coarse: Run, fine: Run, ratio: float) -> float:
        difference, change = _differences_during_stages(case, stages, coarse, fine)
        return grid_error(case, coarse.ends, fine.ends, ratio, difference=difference, change=change)

    refined = refine(plan, allowed_error(plan, first.properties), axes, run_with, error_of)
    coarse = refined.coarse
    fine = refined.fine
    error = refined.error
    if isinstance(case.shape, Meshed):
        severest = max(max(stage.h.ys) for stage in stages)
        error = max(error, thin_wall_error(fine.grid, severest, fine.properties.lowest_conductivity))
    return fine, GridCheck(
        nodes=len(fine.grid.volume),
        coarse_nodes=len(coarse.grid.volume),
        steps=sum(len(record) - 1 for record in fine.records),
        time=sum(fine.durations),
        coarse_time=sum(coarse.durations),
        core=fine.ends[-1][CORE],
        coarse_core=coarse.ends[-1][CORE],
        error=error,
        intervals=refined.intervals,
        skin=skin,
    )


def run_on_checked_grid(case: Case, stages: Sequence[Conditions], check: GridCheck) -> Run:
    """Run the stages on a grid that was found to be fine enough for nearly the same cycle."""
    return _run_graded(case, stages, check.skin, check.intervals, LATER_RUN_PROGRESS)


def energy_balance(case: Case, run: Run) -> EnergyBalance:
    """Compare the fall in enthalpy, recalculated from temperatures and phases, with the heat that left the part."""
    grid = run.grid
    volume = case.shape.volume_and_area()[0]
    states = run.properties.uniform_state(grid.material, case.initial), run.state
    before, after = (run.properties.enthalpy(grid.material, state) for state in states)
    generated, lost = (sum(end[column] for end in run.ends) for column in (GENERATED, LOST))
    released = np.average(before - after, weights=grid.volume)
    return EnergyBalance(float(released * volume), float(generated * volume), float(lost * volume))
