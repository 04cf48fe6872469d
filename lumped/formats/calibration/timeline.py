"""Make a column of times rise strictly. Its stamps may repeat, run newest first, or be out of place."""

import numpy as np
from numpy.typing import NDArray

from lumped.model.arrays import Array
from lumped.model.messages import InputError

# These limits are estimates.
COARSE_CLOCK_SHARE = 0.25  # the share of repeated stamps from which the clock is slower than the readings
MAX_JITTER_STEPS = 5  # usual steps by which a stamp may be out of order


def in_order(seconds: Array, rows: NDArray[np.int64], name: str) -> NDArray[np.int64]:
    """Return the indices of the usable stamps, earliest first. Raise InputError if the time goes back for good."""
    order = np.flatnonzero(np.isfinite(seconds))
    steps = np.diff(seconds[order])
    if (steps < 0).sum() > (steps > 0).sum():
        order, steps = order[::-1], -steps[::-1]
    if not (steps < 0).any():
        return order
    max_jitter = MAX_JITTER_STEPS * np.median(steps[steps > 0])
    before, after = np.r_[0, steps], np.r_[steps, 0]
    # A stray stamp jumps far away from both its neighbours, which are in order themselves.
    stray = (before * after < 0) & (np.minimum(np.abs(before), np.abs(after)) > max_jitter) & (before + after >= 0)
    stray[-1] = steps[-1] < -max_jitter and not stray[-2]  # a last line that was cut off
    order = order[~stray]
    back = np.flatnonzero(np.diff(seconds[order]) < -max_jitter)
    if len(back):
        problem = "the time goes back here. If a second run starts, give it a file of its own; otherwise sort the rows."
        raise InputError(f"{name}, row {rows[order[back[0] + 1]]}", problem)
    return order[np.argsort(seconds[order], kind="stable")]


def with_distinct_times(time: Array, values: Array) -> tuple[Array, Array]:
    """Return times and values with one reading at each time.

    Readings that share a stamp are averaged. If the clock ticks more slowly than the logger reads, they are spread
    evenly over the tick instead.
    """
    is_new_reading = np.r_[True, (np.diff(time) != 0) | (np.diff(values) != 0)]
    starts = np.flatnonzero(np.r_[True, np.diff(time) != 0])
    if len(starts) == len(time):
        return time, values
    counts = np.diff(starts, append=len(time))
    ticks = time[starts]
    if len(starts) < 2 or 1 - len(starts) / len(time) < COARSE_CLOCK_SHARE or is_new_reading.sum() == len(starts):
        return ticks, np.add.reduceat(values, starts) / counts
    tick = np.median(np.diff(ticks))
    widths = np.minimum(np.diff(ticks, append=ticks[-1] + tick), tick)
    usual_count = (
        np.median(counts[1:-1]) if len(counts) > 2 else counts.max()
    )  # the first and last ticks may be cut short
    slots = np.maximum(counts, np.where(np.isin(starts, starts[[0, -1]]), usual_count, 0))
    position = np.arange(len(time)) - np.repeat(starts, counts).astype(float)
    position[: counts[0]] += slots[0] - counts[0]  # the log began part way through its first tick
    return time + position * np.repeat(widths / slots, counts), values
