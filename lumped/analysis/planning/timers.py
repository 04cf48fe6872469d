"""Quick timers, for work that cannot sample each of its cases."""

import math
from functools import cache

import numpy as np

from lumped.analysis.findings.curve_values import radiated_share
from lumped.analysis.planning.sampler import PART_INPUTS, Sampler, follows_its_bath
from lumped.analysis.planning.spread import covering_timers
from lumped.model.arrays import Array
from lumped.model.result import Result, Timers

DRAWS = 1024
# The rest are estimates.
MIN_LOG_H_CHANGE = 0.02  # a smaller change of ln h gives no reliable slope, and a lump's slope of −1 is used
NEAR_THE_BATH = 4.0  # times the range of its temperature: nearer than this, the approach to the bath decides the time
SAFETY_FACTOR = 1.01  # so that a quick timer errs on the long side


@cache
def _draws(dimensions: int) -> Array:
    """Return offsets from −1 to 1 as a Latin hypercube: each input is spread evenly, in an order of its own."""
    even = np.tile((np.arange(DRAWS) + 0.5) * 2 / DRAWS - 1, (dimensions, 1))
    return np.random.default_rng(0).permuted(even, axis=1)


def quick_timers(result: Result) -> Timers:
    """Estimate the sampled timers from one more run, with h at its lowest.

    That run gives each stage's slope against h. The slopes against k, cp and the size follow from it, since
    t = (ρ·cp·L²/k)·f(h·L/k). Those against the temperatures follow from the rate at which the stage ends. A boiling
    curve also moves with its bath, so a liquid takes one run more. The slope against a furnace's power is minus the
    fraction of the time that is spent at full power, which is exact for a lump.
    """
    case = result.case
    sampler = Sampler(result)
    stations = max(sampler.station_of) + 1
    # Offsets in the order of PART_INPUTS, whose last is the emissivity, and then h and the fluid for each station.
    lowest_h = [0.0, 0.0, 0.0, 0.0, -1.0, *[-1.0, 0.0] * stations]
    warm_baths = [0.0, 0.0, 0.0, 0.0, -1.0, *[-1.0, 1.0] * stations]
    whole_runs = cache(lambda warm: sampler.run(warm_baths if warm else lowest_h))

    def duration_of(index: int, *, warm: bool) -> float:
        """Return a stage's time with the lowest h. If the whole run never ends, run only as far as this stage."""
        run = whole_runs(warm) or sampler.run(warm_baths if warm else lowest_h, [None] * index)
        return max(run.durations[index], 1e-9) if run else math.inf

    ranges = sampler.case.ranges
    # A stand-in is not the part, so its slope needs a run of its own to start from.
    usual = [stage.time for stage in result.stages] if sampler.case.shape == case.shape else sampler.unmoved().durations
    conductivity, capacity, size, initial, emissivity, *by_station = _draws(len(PART_INPUTS) + 2 * stations)

    def times_of(index: int, _: list[float]) -> Array:
        """Return the stage's time for each draw, scaled from the solved time by each input's slope."""
        trace = result.history.traces[index]
        conditions = sampler.stages[index]
        station = sampler.station_of[index]
        if trace.duration == 0:
            return np.zeros(DRAWS)
        time_at_lowest_h = duration_of(index, warm=False)
        if math.isinf(time_at_lowest_h):
            return np.full(DRAWS, math.inf)
        low, high = sampler.h_ranges[index]
        log_h = np.log(low) + (by_station[2 * station] + 1) / 2 * np.log(high / low)
        radiated = radiated_share(conditions, trace)
        emissivity_range = sampler.emissivity_ranges[index]
        log_total_h = np.log((1 - radiated) * np.exp(log_h) + radiated * (1 + emissivity * emissivity_range))
        lowest_log_h = math.log((1 - radiated) * low + radiated * (1 - emissivity_range))
        if lowest_log_h < -MIN_LOG_H_CHANGE:
            slope = min(math.log(time_at_lowest_h / max(usual[index], 1e-9)) / lowest_log_h, 0.0)
        else:
            slope = -1.0
        times = trace.duration * np.exp(slope * log_total_h) * (1 + capacity * ranges.specific_heat)
        at_full_power = trace.full_power_time / trace.duration
        times *= (1 + conductivity * ranges.conductivity) ** (-1 - slope + at_full_power)
        times *= (1 + size * ranges.size) ** (2 + slope + (sampler.mass_exponent - 2) * at_full_power)

        watched = trace.column(conditions.until.column)
        remaining = watched[-1] - trace.fluid[-1]
        rate = trace.cooling_rate(conditions.until.column)[-1]
        bath = by_station[2 * station + 1]
        time_in_warm_bath = duration_of(index, warm=True) if follows_its_bath(conditions.stage) else math.inf
        if math.isfinite(time_in_warm_bath) and remaining > NEAR_THE_BATH * sampler.kelvin:
            times *= (time_in_warm_bath / time_at_lowest_h) ** bath
        elif conditions.until.kind != "within" and remaining * rate > 0:
            nearer = 1 - bath * sampler.kelvin / remaining
            times += np.where(nearer > 0, -remaining / rate * np.log(np.maximum(nearer, 1e-9)), math.inf)
        times *= 1 + initial * sampler.kelvin / max(abs(watched[0] - watched[-1]), 2 * sampler.kelvin, 1e-9) / 2
        return np.maximum(times, 0) * SAFETY_FACTOR

    return covering_timers(case, times_of)
