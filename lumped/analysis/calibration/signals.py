"""Treat readings as a signal: estimate their noise, remove their faults, thin them and differentiate them."""

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import median_filter

from lumped.model.arrays import Array
from lumped.model.log import Sensor

MEDIAN_ABSOLUTE_NORMAL = 0.6745  # the median of |x| for a standard normal distribution

# The other settings are estimates.
WINDOW = 7  # readings in a running median: a spike may be three long
RATE_PRECISION = 0.015  # the relative standard deviation that a cooling rate should have
LAGS_IN_A_LOG = 25  # noise is sought at lags that fit into the log at least this often
LONGEST_LAG = 128  # readings
PLATEAU_RATIO = 1.3  # the scatter has levelled off if doubling the lag raises it by less than this factor
MIN_REPEATED_FRACTION = 0.2  # if more readings than this repeat the one before, the logger's last digit shows
STUCK_JUMP = 0.1  # of the whole change
STUCK_STEP_MULTIPLE = 10  # of the usual step between neighbouring readings
SPIKE_NOISE_MULTIPLE = 5  # standard deviations from the running median
MIN_SPIKE = 0.002  # of the whole change
SPIKE_STEP_MULTIPLE = 1.2  # of the local step, which is allowed as well
END_STEP_MULTIPLE = 10  # the same, for the first and the last reading
BACKLASH_MULTIPLE = 3  # standard deviations: a smaller move adds no length to the curve
TEMPERATURE_WEIGHT = 0.65  # of the distance along the curve
TIME_WEIGHT = 0.35
MIN_NOISE_READINGS = 5  # with fewer, the noise is taken as zero (an estimate)


def _scatter(values: Array, lag: int) -> float:
    """Estimate the noise's standard deviation from the differences between readings that are `lag` apart."""
    second_differences = values[2 * lag :] - 2 * values[lag:-lag] + values[: -2 * lag]
    # Third differences leave out the curve's own bend where readings are far apart.
    third_differences = second_differences[lag:] - second_differences[:-lag]
    # White noise of variance 1 gives second differences a variance of 6, and third differences one of 20.
    return float(
        min(np.median(np.abs(second_differences)) / 6**0.5, np.median(np.abs(third_differences)) / 20**0.5)
        / MEDIAN_ABSOLUTE_NORMAL
    )


def _filtered_scatter(values: Array) -> tuple[float, float]:
    """Return the noise's standard deviation, and how many neighbouring readings are correlated.

    A logger's filter correlates neighbours, so the noise shows in full only between readings further apart. Noise
    levels off with the distance, and the curve's own bend does not.
    """
    nearest = last = _scatter(values, 1)
    lag = 2
    while lag <= min(len(values) / LAGS_IN_A_LOG, LONGEST_LAG):
        scatter = _scatter(values, lag)
        if 0 < scatter < PLATEAU_RATIO * last:
            return (nearest, 1.0) if lag == 2 else (scatter, lag / 2)
        last = scatter
        lag *= 2
    return nearest, 1.0


def noise_of(sensor: Sensor) -> float:
    """Return the standard deviation of one reading in kelvin, from its neighbours or the logger's last digit."""
    if len(sensor.time) < MIN_NOISE_READINGS:
        return 0.0
    scatter = _filtered_scatter(sensor.temperature)[0]
    steps = np.abs(np.diff(sensor.temperature))
    resolution = steps[steps > 0].min() if MIN_REPEATED_FRACTION < np.mean(steps == 0) < 1 else 0.0
    return float(max(scatter, resolution / 12**0.5))


def noise_of_means(sensor: Sensor, counts: Array) -> Array:
    """Return the standard deviation of each mean of `counts` neighbouring readings."""
    correlated = _filtered_scatter(sensor.temperature)[1] if len(sensor.time) >= LAGS_IN_A_LOG else 1.0
    return noise_of(sensor) / np.sqrt(np.maximum(counts / correlated, 1))


def _stuck(values: Array) -> NDArray[np.bool_]:
    """Mark runs of one value that the signal jumps to and back from, as when an open contact is logged as 0."""
    starts = np.flatnonzero(np.diff(values, prepend=np.nan) != 0)
    levels = values[starts]
    lengths = np.diff(starts, append=len(values))
    if len(levels) < WINDOW:
        return np.zeros(len(values), bool)
    steps = np.diff(levels)
    usual = median_filter(np.abs(steps), WINDOW, mode="mirror")
    whole_change = np.ptp(median_filter(levels, 5, mode="mirror"))
    jumps = np.abs(steps) > np.maximum(STUCK_JUMP * whole_change, STUCK_STEP_MULTIPLE * usual)
    inside = jumps[:-1] & jumps[1:] & (steps[:-1] * steps[1:] < 0)
    opens_flat = jumps[0] and steps[0] * (levels[-1] - levels[1]) < 0  # a plateau and then a quench is no fault
    return np.repeat(np.r_[opens_flat, inside, jumps[-1] and lengths[-1] > 0], lengths)


def without_faults(sensor: Sensor) -> Sensor:
    """Remove dropouts and spikes. A running median leaves a steady rise or fall alone, however steep."""
    if len(sensor.time) < 2 * WINDOW:
        return sensor
    sensor = sensor.only(~_stuck(sensor.temperature))
    values = sensor.temperature
    middle = median_filter(values, WINDOW, mode="nearest")
    step = median_filter(np.abs(np.diff(middle, append=middle[-2])), WINDOW, mode="mirror")
    min_spike = max(SPIKE_NOISE_MULTIPLE * noise_of(sensor), MIN_SPIKE * float(np.ptp(middle)))
    allowed = min_spike + SPIKE_STEP_MULTIPLE * step
    for end, inward in ((0, slice(1, 4)), (-1, slice(-4, -1))):  # the ends have no median of their own
        middle[end] = np.median(values[inward])
        allowed[end] += END_STEP_MULTIPLE * np.abs(np.diff(middle[inward])).max()
    return sensor.only(np.abs(values - middle) <= allowed)


def thinned(sensor: Sensor, max_points: int) -> tuple[Sensor, Array]:
    """Return means of neighbouring readings, spread evenly along the curve, and how many went into each."""
    count = len(sensor.time)
    if count <= max_points:
        return sensor, np.ones(count)
    # Noise would add length to the curve. Measured on means of many readings, with a backlash, it adds none.
    edges = np.unique(np.linspace(0, count, min(count, 20 * max_points) + 1).astype(int))[:-1]
    sizes = np.diff(edges, append=count)
    levels = np.add.reduceat(sensor.temperature, edges) / sizes
    backlash = BACKLASH_MULTIPLE * noise_of(sensor) / np.sqrt(sizes.mean())
    held = levels[0]
    moves = []
    for level in levels.tolist():
        moved = min(max(held, level - backlash), level + backlash)
        moves.append(abs(moved - held))
        held = moved
    travel = np.cumsum(moves)
    elapsed = sensor.time[edges] - sensor.time[0]
    along = TEMPERATURE_WEIGHT * travel / (travel[-1] or 1) + TIME_WEIGHT * elapsed / elapsed[-1]
    edges = edges[np.unique((along * (max_points - 1)).astype(int), return_index=True)[1]]
    sizes = np.diff(edges, append=count)
    time, temperature = (np.add.reduceat(values, edges) / sizes for values in (sensor.time, sensor.temperature))
    return Sensor(sensor.name, time, temperature, sensor.depth), sizes.astype(float)


def rate_of(sensor: Sensor, scatter: Array) -> Array:
    """Return the cooling rate at each reading, in K/s, from a parabola through its neighbours.

    Each takes as few neighbours as keep the rate's error from each reading's `scatter` within RATE_PRECISION.
    """
    time = sensor.time
    values = sensor.temperature
    rates = np.zeros(len(time))
    for index, now in enumerate(time):
        for reach in (1, 2, 3, 4, 6, 9, 14, 20):
            near = slice(max(min(index - reach, len(time) - 3), 0), max(index + reach + 1, 3))
            offsets = time[near] - now
            width = np.abs(offsets).max()
            weights = np.linalg.pinv(np.vander(offsets / width, 3))[1] / width
            rates[index] = -weights @ values[near]
            if np.linalg.norm(weights * scatter[near]) <= RATE_PRECISION * abs(rates[index]):
                break
    return rates
