"""Run one stage, step by step, to its end."""

import math
from typing import NamedTuple

import numpy as np

from lumped.model.arrays import Array
from lumped.physics.conduction.constants import ABSOLUTE_ZERO, HOTTEST
from lumped.physics.conduction.control import KINK_NOISE, MAX_SPIKE_KELVIN, error_ratio, first_step, growth, shrinkage
from lumped.physics.conduction.flows import h_corner, heat_flows, schedule_at
from lumped.physics.conduction.grid import Grid
from lumped.physics.conduction.jit import entry, inner, merged
from lumped.physics.conduction.landing import (
    MAX_TRIES,
    TARGET_TOLERANCE,
    Bracket,
    Goal,
    landing_step,
    narrowed,
    side_of,
    way_to_go,
)
from lumped.physics.conduction.nodes import settle
from lumped.physics.conduction.record import (
    CORE,
    FLUID,
    FULL_POWER,
    GENERATED,
    LINE,
    LOST,
    MEAN,
    SURFACE,
    TIME,
    is_mesh,
    observe,
    surface_temperature,
)
from lumped.physics.conduction.steady import Wait, has_settled, is_final, slowest_time
from lumped.physics.conduction.step import VECTORS, Instant, Work, take_step, total_volume
from lumped.physics.conduction.tables import Exposure, Transformation

# How a stage stands. SETTLED is a steady state short of its end, and EXHAUSTED means that its steps are used up.
REACHED, SETTLED, RUNAWAY, EXHAUSTED, UNDER_WAY, CANCELLED = range(6)
SHARE, CANCEL = range(2)  # a gauge: the share of the stage that is done, and a flag that another thread may raise
MAX_STEPS = 400_000
MAX_NODE_STEPS = 2e8

# These are estimates.
MAX_ATTEMPTS = 200  # at one step, including those that land it on the target
MAX_FAILED_ATTEMPTS = 100
MAX_STRETCH = 1.05  # a step is lengthened by up to this factor to end on a schedule's corner or the timer
CREEP_TIME_CONSTANTS = 5  # after so many, a part that hardly changes has crossed its target by rounding alone


class Problem(NamedTuple):
    """What stays the same throughout a stage."""

    grid: Grid
    table: Array
    steel: Transformation
    exposure: Exposure
    goal: Goal
    gauge: Array


class StepState(NamedTuple):
    """What one step hands to the next."""

    rows: int
    step: float
    wait: Wait


@merged
def _step_into(
    problem: Problem,
    work: Work,
    state: Array,
    new: Array,
    record: Array,
    stepping: StepState,
    now: Instant,
    stop: float,
) -> tuple[int, float, float]:
    """Take one step: fill `new` and the record's next row.

    The step shrinks until it is accurate. If it then passes the target, the step that lands on the target is found.
    Returns how the stage stands, the next step, and the largest change of a node.
    """
    grid, table, steel, exposure, goal, _ = problem
    first = record[0]
    last = record[stepping.rows - 1]
    row = record[stepping.rows]
    time = last[TIME]
    drive = abs(last[MEAN] - last[FLUID])
    side = side_of(goal, first)
    timed = goal.ending == TIME
    to_go = drive if timed else way_to_go(goal, last, side)
    step = stepping.step
    bracket = Bracket(0.0, to_go, 0.0, 0.0, min(stepping.rows, 0))
    noise = (KINK_NOISE if timed else min(KINK_NOISE, 1e-3 * to_go)) if steel.active else 0.0
    for attempt in range(MAX_ATTEMPTS):
        size = stop - time if step * MAX_STRETCH > stop - time and not bracket.tries else step
        lost, error, largest, spike = take_step(grid, table, steel, exposure, now, state, size, work, new)
        if not bracket.tries:
            corner = h_corner(exposure, now.fluid, last[SURFACE], surface_temperature(grid, new))
            ratio = error_ratio(goal.tolerance, error, largest, to_go, drive, corner * size / (time + size), noise)
            ratio = max(ratio, spike / (MAX_SPIKE_KELVIN * goal.tolerance))
            if not (ratio <= 1 and math.isfinite(lost)):
                if attempt > MAX_FAILED_ATTEMPTS:
                    break
                step = size * shrinkage(ratio)
                continue
            step = size * growth(goal.tolerance, ratio, largest, drive, retried=attempt > 0)

        row[TIME] = stop if size == stop - time else time + size
        row[LOST] = last[LOST] + lost / now.volume
        row[GENERATED] = last[GENERATED] + size * (now.power + size * now.power_slope / 2)
        row[FULL_POWER] = last[FULL_POWER] + (size if now.at_full_power else 0.0)
        observe(grid, exposure, new, now.volume, first[MEAN], row)

        gap = 1.0 if timed else way_to_go(goal, row, side)
        if gap > 0 and not bracket.tries:
            return (REACHED if timed and row[TIME] == goal.target else UNDER_WAY), step, largest
        if abs(gap) < TARGET_TOLERANCE or bracket.tries > MAX_TRIES:
            # Rounding can carry a part over a target that it only ever nears.
            settled = largest < TARGET_TOLERANCE and stepping.wait.time_constants > CREEP_TIME_CONSTANTS
            return (SETTLED if settled else REACHED), step, largest
        bracket = narrowed(bracket, size, gap)
        step = landing_step(bracket)
    return RUNAWAY, step, 0.0


@inner
def _share_done(goal: Goal, first: Array, row: Array) -> float:
    if goal.ending == TIME:
        return row[TIME] / goal.target
    side = side_of(goal, first)
    return 1 - way_to_go(goal, row, side) / way_to_go(goal, first, side)


@inner
def _advance(
    problem: Problem, work: Work, state: Array, new: Array, record: Array, stepping: StepState
) -> tuple[int, StepState]:
    """Step on until the stage ends or the record is full."""
    grid = problem.grid
    exposure = problem.exposure
    goal = problem.goal
    volume = total_volume(grid)
    while stepping.rows < len(record):
        last = record[stepping.rows - 1]
        row = record[stepping.rows]
        wait = stepping.wait
        _, fluid_slope, fluid_corner = schedule_at(exposure.fluid, exposure.fluid_period, last[TIME])
        power, power_slope, power_corner = schedule_at(exposure.power, exposure.power_period, last[TIME])
        stop = min(fluid_corner, power_corner, goal.target if goal.ending == TIME else math.inf)
        loss, at_full_power = heat_flows(grid, exposure, state, last[FLUID], power, work.gain, work.faces)
        now = Instant(
            fluid=last[FLUID],
            fluid_slope=fluid_slope,
            power=power,
            power_slope=power_slope,
            mean=last[MEAN],
            loss=loss,
            volume=volume,
            at_full_power=at_full_power,
        )
        slowest = slowest_time(grid, state, work.faces, volume)
        if stepping.step == 0:
            stepping = StepState(stepping.rows, first_step(grid, state, work.gain, slowest), wait)

        outcome, step, largest = _step_into(problem, work, state, new, record, stepping, now, stop)
        if outcome == RUNAWAY:
            return outcome, stepping
        for quantity in range(len(state)):
            for i in range(len(grid.volume)):
                state[quantity, i] = new[quantity, i]

        problem.gauge[SHARE] = _share_done(goal, record[0], row)
        if problem.gauge[CANCEL]:
            outcome = CANCELLED
        elif not ABSOLUTE_ZERO - 1 < row[CORE] < 2 * HOTTEST:
            outcome = RUNAWAY
        elif outcome == UNDER_WAY and goal.ending != TIME and is_final(exposure, fluid_corner, power_corner):
            taken = row[TIME] - last[TIME]
            wait = Wait(wait.time_constants + taken / slowest, wait.seconds + taken)
            outcome = SETTLED if has_settled(exposure, wait, row[TIME], taken / slowest, largest) else outcome
        stepping = StepState(stepping.rows + 1, step, wait)
        if outcome != UNDER_WAY:
            return outcome, stepping
    return EXHAUSTED, stepping


@entry
def march(
    grid: Grid,
    table: Array,
    steel: Transformation,
    exposure: Exposure,
    ending: int,
    target: float,
    tolerance: float,
    state: Array,
    gauge: Array,
) -> tuple[int, Array]:
    """Advance `state` in place through one stage. Returns how it ended, and the record; heats in it are per volume."""
    nodes = len(grid.volume)
    faces = grid.faces.shape[1]
    goal = Goal(ending, target, tolerance)
    meshed = len(grid.stride) == 0
    by_face = np.zeros((7, faces))
    vectors = np.zeros((VECTORS + 1, nodes))
    factors = np.zeros((2, len(grid.stride), nodes))
    by_link = np.zeros((2, grid.pairs.shape[1]))
    by_node = np.zeros((6, nodes if meshed else 0))
    rows = np.zeros(nodes, np.int64)
    work = Work(
        gain=vectors[VECTORS],
        faces=by_face[:3],
        trial_faces=by_face[3:6],
        sinks=by_face[6],
        factors=factors,
        by_link=by_link,
        by_node=by_node,
        vectors=vectors,
        rows=rows,
    )
    new = np.zeros(state.shape)
    record = np.empty((256, LINE + (0 if is_mesh(grid) else len(grid.positions)) + len(grid.probes)))

    start = record[0]
    start[TIME] = start[LOST] = start[GENERATED] = start[FULL_POWER] = 0.0
    settle(table, steel, grid.material, rows, state)
    observe(grid, exposure, state, total_volume(grid), start[TIME], start)
    if ending == TIME:
        already_met = target == 0
    else:
        already_met = way_to_go(goal, start, side_of(goal, start)) <= 10 * TARGET_TOLERANCE
    if already_met:
        return REACHED, record[:1]

    problem = Problem(grid, table, steel, exposure, goal, gauge)
    max_rows = int(min(MAX_STEPS, MAX_NODE_STEPS / nodes))
    # A literal 1 would make Numba compile the loop a second time.
    stepping = StepState(min(max_rows, 1), 0.0, Wait(0.0, 0.0))
    while True:
        outcome, stepping = _advance(problem, work, state, new, record, stepping)
        if outcome != EXHAUSTED or stepping.rows >= max_rows:
            return outcome, record[: stepping.rows]
        longer = np.empty((min(4 * stepping.rows, max_rows), record.shape[1]))
        for row in range(stepping.rows):
            for column in range(record.shape[1]):
                longer[row, column] = record[row, column]
        record = longer
