"""How sure is a time? The inputs' ranges are carried through the solver by seeded quasi-Monte Carlo."""

import math
import threading
from collections import OrderedDict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from lumped.analysis.body import body_of
from lumped.analysis.conditions import conditions_of, given_temperatures
from lumped.analysis.marching import Run, run_stages
from lumped.analysis.methods import chosen_method
from lumped.analysis.numerical import PLANS, STEP_TOLERANCE, grid_for, lump_of, run_on, skin_depth
from lumped.analysis.parallel import Progress, mapped
from lumped.analysis.solve import solve
from lumped.model.case import Case
from lumped.model.curves import Curve, shifted
from lumped.model.measures import ABSOLUTE_ZERO
from lumped.model.messages import LumpedError, require_between
from lumped.model.stage import Stage
from lumped.physics.conduction import march as kernel
from lumped.physics.conduction import nodes

Array = NDArray[np.float64]

SAMPLES = {0: 1024, 1: 1024, 2: 256, 3: 128}  # by the shape's number of axes; Sobol's points want a power of two
COVERED = 0.95
TYPED_H_RANGE = (0.8, 1.2)
TEMPERATURE_SHARE = 0.006
WORK = 4e7  # node-steps: a long cycle gets fewer samples, so that it takes seconds
FEWEST = 32
LEVELS = 128  # values that each input takes, so that samples can share their tables
KEPT = 64


@dataclass(frozen=True, eq=False)
class Spread:
    """The 5th and 95th percentiles of the cycle's time, and of the core's temperature at `times`.

    `timers` has, for each stage that ends on a temperature, the time that covers 95 % of the samples, rounded up. A
    percentile is infinite where that many samples never end.
    """

    samples: int
    low: float
    high: float
    timers: tuple[float | None, ...]
    never: float
    times: Array
    coolest: Array
    hottest: Array


def h_range(case: Case, stage: Stage) -> tuple[float, float]:
    if case.ranges.h is not None:
        return 1 - case.ranges.h, 1 + case.ranges.h
    return stage.medium.h_range if stage.medium else TYPED_H_RANGE


def temperature_range(case: Case) -> float:
    low, high = given_temperatures(case)
    stated = TEMPERATURE_SHARE * (high - low) if case.ranges.temperature is None else case.ranges.temperature
    return min(stated, low - ABSOLUTE_ZERO)


def _rounded_up(seconds: float) -> float:
    """To what a timer can be set to: three digits at most, and whole seconds or minutes once there are enough."""
    if not 0 < seconds < math.inf:
        return seconds
    unit = 1.0 if seconds < 1000 else 60.0 if seconds < 3 * 3600 else 3600.0
    number = seconds / unit
    step = unit * 10.0 ** (math.floor(math.log10(number)) - (2 if number >= 100 else 1))
    return math.ceil(seconds / step) * step


class _Sampler:
    """Runs the case with its inputs moved. It uses the coarsest grid, whose error cancels in the ratio of two runs."""

    def __init__(self, case: Case, durations: Sequence[float]) -> None:
        self.case, self.stages, self.body = case, conditions_of(case), body_of(case)
        self.lumped = chosen_method(case, self.stages) == "lumped"
        intervals = PLANS[len(case.shape.axes) or 1].intervals[0]
        self.tolerance = STEP_TOLERANCE / intervals
        skin = skin_depth(self.body, self.stages, durations)
        self.grid = lump_of(case) if self.lumped else grid_for(case, skin, intervals)
        stations = list(dict.fromkeys(stage.station for stage in case.stages))
        self.station_of = [stations.index(stage.station) for stage in case.stages]
        self.dimensions = 5 + 2 * len(stations)
        self.kelvin = temperature_range(case)
        self.h = cache(self._h)

    def _h(self, index: int, offset: float) -> Curve:
        low, high = h_range(self.case, self.case.stages[index])
        return self.stages[index].h.scaled(low * (high / low) ** ((offset + 1) / 2))

    def unmoved(self) -> Run:
        return run_on(self.grid, self.case, self.stages, self.tolerance, self.body)

    def run(self, offsets: Sequence[float]) -> Run:
        """`offsets` place each input in its range, from −1 to 1. All but h are spread evenly; h, on a log scale."""
        ranges = self.case.ranges
        conductivity, capacity, size, initial, emissivity, *by_station = offsets
        heat, length = 1 + capacity * ranges.specific_heat, 1 + size * ranges.size
        stages = [
            replace(
                conditions,
                h=self.h(index, by_station[2 * station]),
                fluid=shifted(conditions.fluid, by_station[2 * station + 1] * self.kelvin),
                emissivity=min(conditions.emissivity * (1 + emissivity * ranges.emissivity), 1.0),
            )
            for index, (conditions, station) in enumerate(zip(self.stages, self.station_of, strict=True))
        ]
        state = self.body.uniform_state(self.grid.material, self.case.initial + initial * self.kelvin)
        state[nodes.H] *= heat
        body = self.body.scaled(heat, 1 + conductivity * ranges.conductivity)
        return run_stages(self.grid.scaled(length), body, stages, state, self.tolerance)


def _core(run: Run, times: Array) -> Array:
    first, *others = run.records
    start, core = first[-1, kernel.TIME], np.interp(times, first[:, kernel.TIME], first[:, kernel.CORE])
    for record in others:
        later = times >= start
        core[later] = np.interp(times[later] - start, record[:, kernel.TIME], record[:, kernel.CORE])
        start += record[-1, kernel.TIME]
    return core


def _spread(case: Case, samples: int | None, progress: Progress | None) -> Spread:
    from scipy.stats import qmc

    durations = np.array([stage.time for stage in solve(case).stages])
    sampler = _Sampler(case, durations.tolist())
    coarse = sampler.unmoved()
    correction = np.divide(durations, coarse.durations, out=np.ones(len(durations)), where=durations > 0)
    correction[~np.isfinite(correction)] = 1.0
    work = len(coarse.grid.volume) * sum(map(len, coarse.records))
    affordable = max(2 ** int(math.log2(WORK / work)), FEWEST)
    count = samples or min(SAMPLES[0 if sampler.lumped else len(case.shape.axes)], affordable)
    points = qmc.Sobol(sampler.dimensions, rng=0).random_base2(math.ceil(math.log2(count)))[:count]
    points = 2 * (np.floor(points * LEVELS) + 0.5) / LEVELS - 1
    end = max(float(durations.sum()), 1e-9)
    times = np.union1d(np.geomspace(end * 1e-3, 3 * end, 90), np.linspace(0, 2 * end, 61))

    def one(offsets: list[float]) -> tuple[list[float], Array] | None:
        try:
            run = sampler.run(offsets)
        except LumpedError:
            return None
        return run.durations, _core(run, times)

    answers = mapped(one, points.tolist(), progress)
    never = [math.inf] * len(durations)
    stage_times = np.array([answer[0] if answer else never for answer in answers]) * correction
    low, high = np.quantile(stage_times.sum(axis=1), [1 - COVERED, COVERED], method="inverted_cdf")
    covering = np.quantile(stage_times, COVERED, axis=0, method="inverted_cdf")
    timers = tuple(
        None if stage.until.kind == "time" else _rounded_up(float(time))
        for stage, time in zip(case.stages, covering, strict=True)
    )
    cores = np.array([answer[1] for answer in answers if answer] or [_core(coarse, times)])
    shown = times <= high * 1.02
    coolest, hottest = np.quantile(cores[:, shown], [1 - COVERED, COVERED], axis=0)
    share = answers.count(None) / count
    return Spread(count, float(low), float(high), timers, share, times[shown], coolest, hottest)


_known: OrderedDict[Case, Spread] = OrderedDict()  # not lru_cache: a page must ask what is known without waiting
_lock = threading.Lock()


def known_spread(case: Case) -> Spread | None:
    """The spread, if it has been worked out already."""
    with _lock:
        return _known.get(replace(case, name=""))


def spread(case: Case, samples: int | None = None, progress: Progress | None = None) -> Spread:
    """The range of times that follows from `case.ranges`. It reflects those ranges alone, and is no guarantee."""
    if samples is not None:
        require_between("samples", samples, FEWEST, 100_000)
        return _spread(case, samples, progress)
    found = known_spread(case) or _spread(case, None, progress)
    with _lock:
        _known[replace(case, name="")] = found
        while len(_known) > KEPT:
            _known.popitem(last=False)
    return found
