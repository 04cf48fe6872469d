"""Run one stage: choose the steps, land on its end, and notice when that end will never come."""

import math

import numpy as np
from numpy.typing import NDArray

from lumped.model.measures import ABSOLUTE_ZERO
from lumped.model.messages import HOTTEST
from lumped.physics.conduction.flows import SURE, h_corner, heat_flows, interval_of, value_and_slope
from lumped.physics.conduction.grid import Grid
from lumped.physics.conduction.jit import entry, inner
from lumped.physics.conduction.nodes import C, K, T, settle
from lumped.physics.conduction.step import Instant, Work, mean_temperature, take_step
from lumped.physics.conduction.tables import Exposure, Transformation

Array = NDArray[np.float64]

# Columns of the record, which has a row for each step. The first line's temperatures follow from LINE on.
# LOWEST_K is the least conductivity of the part's own material along that line.
TIME, CORE, SURFACE, MEAN, FLUID, LOST, GENERATED, LOWEST_K, LINE = range(9)
WITHIN = -1  # a stage ends on the column TIME, CORE, SURFACE or MEAN, or with the core within so much of the fluid
REACHED, SETTLED, RUNAWAY, EXHAUSTED = range(4)

ON_TARGET = 1e-5  # K
# The error of a step is held to a share of the change it makes, which bounds the error in time. This share of the
# way still to go is allowed on top, so that the first instants and turning points need no tiny steps.
SLACK = 0.01
# The estimate of a step's error passes through zero where a curve inflects, and is blind to a steel's nose within the
# step. So no step is planned to change a node by more than the tolerance times this share of the difference from the
# fluid, plus this many kelvin.
STRIDE_SHARE, STRIDE_KELVIN = 3.0, 300.0
CORNER = 2.0  # times the tolerance squared: the error in time that one corner of h may cause
SETTLED_AFTER = 20  # time constants
FOREVER = 1e11  # s
MAX_STEPS, MAX_NODE_STEPS = 400_000, 2e8


@inner
def core_temperature(grid: Grid, state: Array) -> float:
    """On a line cooled at both ends, the top (or bottom) of the parabola through the most lagging node."""
    if not grid.two_sided:
        return state[T, 0]
    x, last = grid.positions, len(grid.positions) - 1
    bulge = 0.0
    for i in range(last + 1):
        bulge += state[T, i] - (state[T, 0] + state[T, last]) / 2
    sign, peak = (1.0 if bulge >= 0 else -1.0), 0
    for i in range(last + 1):
        if sign * state[T, i] > sign * state[T, peak]:
            peak = i
    if peak == 0 or peak == last or x[peak - 1] == x[peak] or x[peak + 1] == x[peak]:
        return state[T, peak]
    before = (state[T, peak] - state[T, peak - 1]) / (x[peak] - x[peak - 1])
    after = (state[T, peak + 1] - state[T, peak]) / (x[peak + 1] - x[peak])
    bend = (after - before) / (x[peak + 1] - x[peak - 1])
    slope = before + bend * (x[peak] - x[peak - 1])
    return state[T, peak] - (slope * slope / (4 * bend) if bend != 0 else 0.0)


@inner
def _schedule_at(table: Array, period: float, time: float) -> tuple[float, float, float]:
    """A schedule's value and slope just after this time, and the time of its next corner."""
    nudged = time * (1 + 1e-13)  # a step that ended on a corner may fall a rounding short of it
    start = math.floor(nudged / period) * period if period > 0 else 0.0
    interval = interval_of(table, nudged - start)
    value, slope = value_and_slope(table, interval, time - start)
    if interval < table.shape[1]:
        return value, slope, start + table[0, interval]
    return value, slope, start + period + table[0, 1] if period > 0 else math.inf


@inner
def _observe(grid: Grid, exposure: Exposure, state: Array, volume: float, first_mean: float, row: Array) -> None:
    """Fill a row of the record whose TIME and LOST are set."""
    row[CORE], row[SURFACE] = core_temperature(grid, state), state[T, len(grid.positions) - 1]
    row[MEAN] = mean_temperature(grid, state, volume)
    row[FLUID] = _schedule_at(exposure.fluid, exposure.fluid_period, row[TIME])[0] + exposure.bath_gain * row[LOST]
    if exposure.fixture_gain > 0 and row[TIME] > 0:
        row[FLUID] += exposure.fixture_gain * (first_mean - row[MEAN])
    row[LOWEST_K] = math.inf
    for i in range(len(grid.positions)):
        row[LINE + i] = state[T, i]
        if grid.material[i] == 0:
            row[LOWEST_K] = min(row[LOWEST_K], state[K, i])


@inner
def _to_go(row: Array, ending: int, target: float, side: float) -> float:
    """How far the watched temperature is from ending the stage; negative once past."""
    return side * (row[CORE] - row[FLUID]) - target if ending == WITHIN else side * (row[ending] - target)


@inner
def _slowest_time(grid: Grid, state: Array, faces: Array, volume: float) -> float:
    """An upper bound on the time constant with which the part now nears a steady state."""
    held, conductance, lowest = 0.0, 0.0, state[K, 0]
    for i in range(len(grid.volume)):
        held += state[C, i] * grid.volume[i]
        lowest = min(lowest, state[K, i])
    for face in range(faces.shape[1]):
        conductance += faces[SURE, face]
    return held / max(conductance, 1e-200) + held / volume * grid.reach**2 / lowest


@inner
def _advance(
    grid: Grid,
    table: Array,
    steel: Transformation,
    exposure: Exposure,
    ending: int,
    target: float,
    tolerance: float,
    state: Array,
    new: Array,
    work: Work,
    record: Array,
    count: int,
    carried: Array,
) -> tuple[int, int]:
    """Step on from row count − 1 until the stage ends or the record is full (EXHAUSTED).

    `carried` holds the next step, and the time constants and the time that have passed under the final conditions.
    """
    volume = 0.0
    for cell in grid.volume:
        volume += cell
    if count == 0:
        settle(table, steel, grid.material, work.rows, state)
        _observe(grid, exposure, state, volume, 0.0, record[0])
        count = 1
    first = record[0]
    side = math.copysign(1.0, first[CORE] - first[FLUID] if ending == WITHIN else first[ending] - target)
    if count == 1 and (target == 0 if ending == TIME else _to_go(first, ending, target, side) <= 10 * ON_TARGET):
        return REACHED, count
    period = max(exposure.fluid_period, exposure.power_period)
    step = carried[0]

    while count < len(record):
        last, row = record[count - 1], record[count]
        time = last[TIME]
        _, fluid_slope, fluid_corner = _schedule_at(exposure.fluid, exposure.fluid_period, time)
        power, power_slope, power_corner = _schedule_at(exposure.power, exposure.power_period, time)
        stop = min(fluid_corner, power_corner, target if ending == TIME else math.inf)
        loss = heat_flows(grid, exposure, state, last[FLUID], power, work.gain, work.faces)
        now = Instant(last[FLUID], fluid_slope, power, power_slope, last[MEAN], loss, volume)
        slowest = _slowest_time(grid, state, work.faces, volume)
        if step == 0:  # the first step moves the fastest node by about a kelvin
            step = min(slowest * 1e-3, 1e3)
            for i in range(len(grid.volume)):
                step = min(step, state[C, i] * grid.volume[i] / max(abs(work.gain[i]), 1e-200))
        to_go = abs(last[MEAN] - last[FLUID]) if ending == TIME else _to_go(last, ending, target, side)
        slack = SLACK * min(to_go, abs(last[MEAN] - last[FLUID]) + 1e-3) + 1e-7
        stride = tolerance * (STRIDE_SHARE * abs(last[MEAN] - last[FLUID]) + STRIDE_KELVIN)

        # Shrink the step until it is accurate; then, if it passes the target, find the step that lands on it.
        short, short_gap, long, long_gap, landings, largest = 0.0, to_go, 0.0, 0.0, 0, 0.0
        for attempt in range(200):
            size = stop - time if step * 1.05 > stop - time and not landings else step
            lost, error, largest = take_step(grid, table, steel, exposure, now, state, size, work, new)
            if not landings:
                ratio = error / (tolerance * (largest + slack))
                # A step sees h only at its ends, and so misses a corner between them. Its share of the time counts.
                missed = h_corner(exposure, last[SURFACE], new[T, len(grid.positions) - 1]) * size / (time + size)
                if missed > CORNER * (ratio * tolerance) ** 2:
                    ratio = math.sqrt(missed / CORNER) / tolerance
                if not (ratio <= 1 and math.isfinite(lost)):
                    if attempt > 100:
                        return RUNAWAY, count
                    step = size * (max(0.8 / ratio, 0.2) if ratio > 1 else 0.2)
                    continue
                step = size * min((0.75 / max(ratio, 1e-3)) ** 0.7, 1.0 if attempt else 4.0, stride / (largest + 1e-9))
            row[TIME] = stop if size == stop - time else time + size
            row[LOST] = last[LOST] + lost / volume
            row[GENERATED] = last[GENERATED] + size * (power + size * power_slope / 2)
            _observe(grid, exposure, new, volume, first[MEAN], row)
            gap = 1.0 if ending == TIME else _to_go(row, ending, target, side)
            if (gap > 0 and not landings) or abs(gap) < ON_TARGET or landings > 20:
                landings += gap <= 0
                break
            landings += 1  # regula falsi; halving the far end's weight stops it from sticking there
            if gap > 0:
                short, short_gap, long_gap = size, gap, long_gap / (2 if landings > 3 else 1)
            else:
                long, long_gap, short_gap = size, gap, short_gap / (2 if landings > 3 else 1)
            step = short + (long - short) * short_gap / (short_gap - long_gap)

        for quantity in range(len(state)):
            for i in range(len(grid.volume)):
                state[quantity, i] = new[quantity, i]
        count += 1
        if not ABSOLUTE_ZERO - 1 < row[CORE] < 2 * HOTTEST:
            return RUNAWAY, count
        if landings:  # rounding can carry a part over a target that it only ever nears
            return (SETTLED if largest < ON_TARGET and carried[1] > 5 else REACHED), count
        if ending == TIME:
            if row[TIME] == target:
                return REACHED, count
        elif (exposure.fluid_period > 0 or fluid_corner == math.inf) and (
            exposure.power_period > 0 or power_corner == math.inf
        ):
            carried[1] += (row[TIME] - time) / slowest
            carried[2] += row[TIME] - time
            still = carried[2] > 3 * period if period > 0 else largest < 1e-3 * max((row[TIME] - time) / slowest, 1e-3)
            if (carried[1] > SETTLED_AFTER and still) or row[TIME] > FOREVER:
                return SETTLED, count
    carried[0] = step
    return EXHAUSTED, count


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
) -> tuple[int, Array]:
    """Advance `state` in place through one stage. Returns how it ended, and the record; heats in it are per volume."""
    nodes, faces = len(grid.volume), grid.faces.shape[1]
    by_node, by_face = np.zeros((6, nodes)), np.zeros((7, faces))
    factors, rows = np.zeros((2, len(grid.stride), nodes)), np.zeros(nodes, np.int64)
    gain, first, second, released, released_first, ends = (
        by_node[0], by_node[1], by_node[2], by_node[3], by_node[4], by_node[5]
    )  # fmt: skip
    work = Work(
        gain, by_face[:3], by_face[3:6], by_face[6], factors, first, second, released, released_first, ends, rows
    )
    new, carried = np.zeros(state.shape), np.zeros(3)
    record = np.empty((256, LINE + len(grid.positions)))
    record[0, TIME] = record[0, LOST] = record[0, GENERATED] = 0.0
    most = int(min(MAX_STEPS, MAX_NODE_STEPS / nodes))
    count = min(most, 0)  # a literal 0 would make Numba compile the loop a second time
    while True:
        outcome, count = _advance(
            grid, table, steel, exposure, ending, target, tolerance, state, new, work, record, count, carried
        )
        if outcome != EXHAUSTED or count >= most:
            return outcome, record[:count]
        longer = np.empty((min(4 * count, most), record.shape[1]))
        for row in range(count):
            for column in range(record.shape[1]):
                longer[row, column] = record[row, column]
        record = longer
