"""Step control: whether a step was accurate enough, and how long the next may be."""

import math

from lumped.model.arrays import Array
from lumped.physics.conduction.grid import Grid
from lumped.physics.conduction.jit import inner
from lumped.physics.conduction.nodes import C

# The constants here are estimates. `python -m benchmarks.accuracy` measures the error that results.

# The error of a step is held to a share of the change it makes, which bounds the error in time. This share of the
# way still to go is allowed on top, so that the first instants and turning points need no tiny steps.
REMAINING_FRACTION = 0.01
# The estimate of a step's error passes through zero where a curve inflects, and is blind to a steel's nose within the
# step. So no step is planned to change a node by more than the tolerance times this share of the difference from the
# fluid, plus this many kelvin.
MAX_CHANGE_FRACTION = 3.0
MAX_CHANGE_KELVIN = 300.0
CORNER_ERROR = 2.0  # times the tolerance squared: the error in time that one corner of h may cause
# Martensite forms on cooling and stays on warming, so a steel at rest below Ms sits on a kink, where a long step
# magnifies rounding. An error of so many kelvin is let through: that moves the kink aside, and the noise dies.
KINK_NOISE = 2e-3
# A node that is heated past Ae1 or Ae3 is left with a spike, which the next step wipes out. It is held to the tolerance
# times this many kelvin all the same, since a spike in the core could end the stage early.
MAX_SPIKE_KELVIN = 60.0
MAX_NODE_ERROR_RATIO = 20.0  # times what is allowed: the most that one node may have where errors are pooled
MIN_STEP_FACTOR = 0.2
MAX_STEP_FACTOR = 4.0
RETRY_TARGET = 0.8  # the error ratio that a repeated step aims at
GROWTH_TARGET = 0.75  # the error ratio that the next step aims at
GROWTH_EXPONENT = 0.7  # below 1, which damps swings in the step's size


@inner
def first_step(grid: Grid, state: Array, gain: Array, slowest: float) -> float:
    """Return a first step, in s, that changes the fastest node by about a kelvin."""
    step = min(slowest * 1e-3, 1e3)
    for i in range(len(grid.volume)):
        step = min(step, state[C, i] * grid.volume[i] / max(abs(gain[i]), 1e-200))
    return step


@inner
def step_error(errors: Array, changes: Array, pooled: bool) -> tuple[float, float]:
    """Return the step's error and its largest change, from those of the nodes.

    In a steel some node is always passing a kink, and a mesh has a few tiny cells. Those errors stay where they are and
    soon decay, so there the errors are `pooled`: their root mean square is set against that of the changes.
    """
    error = largest = 0.0
    for i in range(len(errors)):
        error = max(error, errors[i])
        largest = max(largest, changes[i])
    if not pooled:
        return error, largest
    error_squares = change_squares = 0.0
    for i in range(len(errors)):
        error_squares += errors[i] * errors[i]
        change_squares += changes[i] * changes[i]
    return min(
        error, max(largest * math.sqrt(error_squares / (change_squares + 1e-300)), error / MAX_NODE_ERROR_RATIO)
    ), largest


@inner
def error_ratio(
    tolerance: float, error: float, largest: float, to_go: float, drive: float, corner: float, noise: float
) -> float:
    """Return a step's error over the error that is allowed.

    `drive` is the part's difference from the fluid. `corner` is the share of h that the step skipped at a corner of its
    curve, weighted by the step's share of the time. An error of `noise` is always allowed.
    """
    ratio = error / (tolerance * (largest + REMAINING_FRACTION * min(to_go, drive + 1e-3) + 1e-7) + noise)
    return math.sqrt(corner / CORNER_ERROR) / tolerance if corner > CORNER_ERROR * (ratio * tolerance) ** 2 else ratio


@inner
def shrinkage(ratio: float) -> float:
    """Return the factor on a step that has failed, because its error is too large or is NaN."""
    return max(RETRY_TARGET / ratio, MIN_STEP_FACTOR) if ratio > 1 else MIN_STEP_FACTOR


@inner
def growth(tolerance: float, ratio: float, largest: float, drive: float, retried: bool) -> float:
    """Return the factor from a step that was accepted to the next one."""
    max_change = tolerance * (MAX_CHANGE_FRACTION * drive + MAX_CHANGE_KELVIN)
    by_error = (GROWTH_TARGET / max(ratio, 1e-3)) ** GROWTH_EXPONENT
    return min(by_error, 1.0 if retried else MAX_STEP_FACTOR, max_change / (largest + 1e-9))
