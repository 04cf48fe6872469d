"""How sure is a time? The inputs' ranges are carried through the solver by seeded quasi-Monte Carlo."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lumped.analysis.cycle.roles import roles_of
from lumped.analysis.parallel import Progress, part_of
from lumped.analysis.planning.cohort import Cohort
from lumped.analysis.planning.memo import Memo
from lumped.analysis.planning.sampler import Sampler
from lumped.analysis.solve import solve
from lumped.analysis.solver.marching import Run
from lumped.model.arrays import Array
from lumped.model.case import Case
from lumped.model.measures import tidy
from lumped.model.messages import require_between
from lumped.model.result import Timers
from lumped.physics.conduction.record import CORE, TIME

# By the shape's number of axes. Sobol's points want a power of two.
SAMPLES = {0: 1024, 1: 1024, 2: 256, 3: 128}
SAMPLES_FOR_SEVERAL_TIMERS = {0: 256, 1: 256, 2: 128, 3: 64}  # each sample is then solved again on the timers
# With several timers, the range of the total time uses at most this many samples. It varies less than one stage's.
RANGE_SAMPLES = 128
COVERAGE = 0.95  # the fraction of loads that the timers must be long enough for
BAND_OVERRUN = 1.02  # the band of core temperatures is drawn to this multiple of the longest likely time
MAX_NODE_STEPS = 4e7  # over all samples: a long cycle gets fewer samples, so that it takes seconds
MIN_SAMPLES = 32
MAX_SAMPLES = 100_000
CACHE_SIZE = 64
# The steps in which a shop sets a timer, in seconds: each is the longest time that it applies to, and the step.
TIMER_STEPS = ((10.0, 0.1), (60.0, 1.0), (600.0, 5.0), (7200.0, 60.0), (math.inf, 300.0))


@dataclass(frozen=True, eq=False)
class Spread:
    """The 5th and 95th percentiles of the cycle's time, and of the core's temperature at `times`.

    `timers` has a time for each stage that ends on a temperature: with all of them set, 95 % of the samples meet every
    stage's end. A percentile is infinite where too many samples never end. A case with a stop has no timers.
    """

    samples: int
    low: float
    high: float
    timers: Timers
    never: float
    times: Array
    coolest: Array
    hottest: Array


def rounded(seconds: float, up: bool) -> float:
    """Round a time, up or down, to a step that a shop sets on a timer. A positive time never becomes zero."""
    if not 0 < seconds < math.inf:
        return seconds
    step = next(step for longest, step in TIMER_STEPS if seconds <= longest)
    steps = (math.ceil if up else math.floor)(tidy(seconds / step))
    return tidy(steps * step) if steps else seconds


def _core(records: Sequence[Array], times: Array) -> Array:
    """Return the core's temperature at these times of the cycle, from the records of its stages."""
    first, *others = records
    start = first[-1, TIME]
    core = np.interp(times, first[:, TIME], first[:, CORE])
    for record in others:
        later = times >= start
        core[later] = np.interp(times[later] - start, record[:, TIME], record[:, CORE])
        start += record[-1, TIME]
    return core


def is_deadline(case: Case, index: int) -> bool:
    """Return whether a stage's timer is an upper limit. Only a transfer's is: staying too long is what does harm."""
    return roles_of(case)[index] == "transfer"


def _allowed_misses(samples: int, timers: int) -> float:
    """Return how many of the samples may miss their timers, so that 95 % of fresh ones meet them all.

    Timers that are fitted to n samples, of which k miss, are on average missed by (k + timers)/(n + 1) of fresh ones.
    Each timer is set by one sample, which costs as much as a miss (the theory of distribution-free tolerance regions).
    """
    return (1 - COVERAGE) * (samples + 1) - timers


def covering_timers(case: Case, times_of: Callable[[int, list[float]], Array]) -> Timers:
    """Find timers with which 95 % of the samples meet every stage's end.

    `times_of` gives each sample's time for a stage, with the stages before it lasting so long. The samples that may
    miss are shared out over the stages, and one that has missed already costs nothing more. A stage that too many
    samples never finish gets an infinite timer; the stages after it are timed as if it lasted as long as any did.
    """
    open_ended = sum(stage.until.kind != "time" for stage in case.stages)
    durations: list[float] = []
    timers: list[float | None] = []
    missed = np.zeros(1, bool)
    for index, stage in enumerate(case.stages):
        if stage.until.kind == "time":
            timers.append(None)
            durations.append(stage.until.value)
            continue
        side = -1 if is_deadline(case, index) else 1
        times = side * times_of(index, durations)
        missed = missed | np.zeros(len(times), bool)
        share = (1 + sum(timer is not None for timer in timers)) / open_ended
        spare = max(int(_allowed_misses(len(times), open_ended) * share) - int(missed.sum()), 0)
        timer = rounded(side * float(np.sort(times[~missed])[-1 - spare]), up=side > 0)
        timers.append(timer)
        if math.isfinite(timer):
            missed |= times > side * timer
        durations.append(timer if math.isfinite(timer) else float(abs(times[np.isfinite(times)]).max(initial=0.0)))
    return tuple(timers)


def _timers(cohort: Cohort, first_times: Array, correction: Array, progress: Progress | None) -> Timers:
    """Find the timers, from the samples as they enter the first stage that needs one, and their times for that stage.

    Each later timer holds with the stages before it on theirs: a part that a furnace's timer leaves hotter than its
    target takes longer to cool.
    """
    stages = cohort.sampler.case.stages
    first = cohort.stages_done

    def share(index: int, start: float, end: float) -> Progress | None:
        return part_of(progress, (index + start) / len(stages), (index + end) / len(stages))

    def times_of(index: int, durations: list[float]) -> Array:
        nonlocal cohort
        if index == first:
            return first_times
        for earlier in range(cohort.stages_done, index):
            cohort = cohort.advanced(durations[earlier], share(earlier, 0.5, 1))
        return cohort.advanced(progress=share(index, 0, 0.5)).last_durations * correction[index]

    return covering_timers(cohort.sampler.case, times_of)


def _sample_count(sampler: Sampler, coarse: Run, timers: int) -> int:
    """Return the usual number of samples for the part's shape, or fewer if one sample's run is long."""
    axes = 0 if sampler.lumped else sampler.case.shape.dimensions
    usual = SAMPLES_FOR_SEVERAL_TIMERS if timers > 1 else SAMPLES
    node_steps = coarse.node_steps * (2 if timers > 1 else 1)  # to the targets, and again on the timers
    affordable = 2 ** int(math.log2(MAX_NODE_STEPS / node_steps))
    return max(min(usual[axes], affordable), MIN_SAMPLES)


def _spread(case: Case, samples: int | None, progress: Progress | None) -> Spread:
    """Sample the case on a coarse grid, and scale each stage's times to agree with the full solution."""
    result = solve(case)
    durations = np.array([stage.time for stage in result.stages])
    sampler = Sampler(result)
    coarse = sampler.unmoved()
    correction = np.divide(durations, coarse.durations, out=np.ones(len(durations)), where=durations > 0)
    correction[~np.isfinite(correction)] = 1.0
    open_ended = [index for index, stage in enumerate(case.stages) if stage.until.kind != "time"]
    count = samples or _sample_count(sampler, coarse, timers=len(open_ended))

    first_open = open_ended[0] if open_ended else None
    several_timers = len(open_ended) > 1
    range_count = min(count, RANGE_SAMPLES) if several_timers and samples is None else count
    first_share = 0.35 if several_timers else 1.0
    to_targets = part_of(progress, 0, first_share)
    cohort = entering = Cohort.at_start(sampler, count)
    first_times = np.empty(0)
    totals = np.zeros(range_count)
    for index in range(len(durations)):
        before = cohort
        cohort = cohort.advanced(progress=part_of(to_targets, index / len(durations), (index + 1) / len(durations)))
        times = cohort.last_durations * correction[index]
        totals += times[:range_count]
        # Up to the first stage with a timer, this run also serves the timers, and so needs every sample.
        if index == first_open:
            entering = before
            first_times = times
            cohort = cohort.first(range_count)
    low, high = np.quantile(totals, [1 - COVERAGE, COVERAGE], method="inverted_cdf")

    timers: Timers = (None,) * len(durations)
    if first_open is not None and not result.stops:
        timers = _timers(entering, first_times, correction, part_of(progress, first_share, 1))
    if progress:
        progress(1.0)

    end = max(float(durations.sum()), 1e-9)
    times = np.union1d(np.geomspace(end * 1e-3, 3 * end, 90), np.linspace(0, 2 * end, 61))
    times = times[times <= high * BAND_OVERRUN]
    cores = [_core(sample.curves, times) for sample in cohort.samples if sample] or [_core(coarse.records, times)]
    coolest, hottest = np.quantile(cores, [1 - COVERAGE, COVERAGE], axis=0)
    never = cohort.samples.count(None) / range_count
    return Spread(
        samples=count,
        low=float(low),
        high=float(high),
        timers=timers,
        never=never,
        times=times,
        coolest=coolest,
        hottest=hottest,
    )


_spreads: Memo[Spread] = Memo(CACHE_SIZE)


def spread(case: Case, samples: int | None = None, progress: Progress | None = None) -> Spread:
    """Find the range of times that follows from `case.ranges`. It reflects those ranges alone, and is no guarantee.

    Args:
        case: The part and its stages, with the inputs' `ranges`.
        samples: How many samples to run, from 32 to 100,000. By default it depends on the cost of the case.
        progress: A function that is called with the fraction of the work that is done.

    Returns:
        The 5th and 95th percentiles of the time in seconds and of the core's temperature in °C, and the timers.

    Raises:
        LumpedError: The case has no answer, or `samples` is out of range.
    """
    if samples is not None:
        require_between("samples", samples, MIN_SAMPLES, MAX_SAMPLES)
        return _spread(case, samples, progress)
    return _spreads.get(replace(case, name=""), lambda: _spread(case, None, progress))
