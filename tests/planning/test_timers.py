from dataclasses import replace

import numpy as np
import pytest

from lumped import Bath, Case, Cylinder, Ranges, Stage, Until, solve, spread
from lumped.analysis.planning.cohort import SAMPLES_AFTER_STAGES, Cohort
from lumped.analysis.planning.sampler import Sampler
from lumped.analysis.planning.spread import covering_timers, rounded
from lumped.analysis.planning.timers import quick_timers
from lumped.formats.compare.study import parse_study
from tests.cases import ALLOY_STEEL, BOILING, COPPER, PLAIN, VARYING, quench

CYCLE = Case(
    Cylinder(0.03),
    PLAIN,
    20,
    [
        Stage(Until("within", 20), h=150, fluid=860),
        Stage(Until("core", 300), h=BOILING, fluid=60),
        Stage(Until("core", 80), h=30, fluid=25),
    ],
)


def test_the_timers_cover_95_per_cent_of_whole_cycles():
    """On fresh samples, every stage must meet its end within its timer."""
    timers = spread(CYCLE).timers
    sampler = Sampler(solve(CYCLE))

    def meets_every_end(offsets):
        return all(sampler.run(offsets, timers[:index]).durations[-1] <= timer for index, timer in enumerate(timers))

    samples = np.random.default_rng(1).uniform(-1, 1, (1500, sampler.dimensions)).tolist()
    assert 0.945 < np.mean(list(map(meets_every_end, samples))) < 0.99


@pytest.mark.parametrize(
    "case",
    [
        quench(),
        quench(Cylinder(0.2), VARYING, h=8000.0),
        quench(Cylinder(0.02, 0.05), VARYING, h=BOILING, until=("core", 75.0)),
        quench(material=COPPER, h=20.0, start=20.0, fluid=600.0, until=("mean", 550.0)),
        replace(quench(), stages=[Stage(Until("core", 400), h=5, fluid=20, emissivity=0.8)]),
        CYCLE,
    ],
)
def test_quick_timers_lie_close_to_the_sampled_ones_and_hardly_below(case):
    ratios = np.divide(quick_timers(solve(case)), spread(case).timers)
    assert np.all((ratios > 0.97) & (ratios < 1.12))


@pytest.mark.parametrize(
    ("seconds", "down", "up"),
    [
        (0.04, 0.04, 0.1),
        (0.3, 0.3, 0.3),
        (9.91, 9.9, 10),
        (12.2, 12, 13),
        (60, 60, 60),
        (341, 340, 345),
        (968, 960, 1020),
        (8701, 8700, 9000),
    ],
)
def test_timers_are_rounded_to_the_steps_of_a_shop(seconds, down, up):
    assert (rounded(seconds, up=False), rounded(seconds, up=True)) == (down, up)


def test_samples_that_go_stage_by_stage_end_as_they_do_in_one_run():
    """The load returns to its tank, which must still be warm."""
    dip = Stage(Until("core", 500), h=BOILING, fluid=40, bath=Bath(0.01, 870, 2000))
    stages = [dip, Stage(Until("time", 20), h=30, fluid=25), replace(dip, until=Until("core", 200))]
    sampler = Sampler(solve(Case(Cylinder(0.03, 0.2), ALLOY_STEEL, 850, stages)))
    cohort = Cohort.at_start(sampler, 8).advanced(30.0).advanced().advanced()
    whole = [sampler.run(sample.offsets, [30.0, None]).durations[-1] for sample in cohort.samples]
    assert cohort.last_durations.tolist() == whole


def with_last_target(case, target):
    return case.with_stage(2, replace(case.stages[2], until=Until("core", target)))


def test_cases_that_begin_alike_share_the_samples_of_those_stages():
    cohorts = [Cohort.at_start(Sampler(solve(case)), 8).advanced() for case in (CYCLE, with_last_target(CYCLE, 90))]
    assert cohorts[0].samples is cohorts[1].samples


@pytest.mark.parametrize(
    "other",
    [
        with_last_target(CYCLE, 90),
        replace(CYCLE, initial=30),
        replace(CYCLE, shape=Cylinder(0.031)),
        replace(CYCLE, material=VARYING),
        replace(CYCLE, ranges=Ranges(size=0.05)),
        CYCLE.with_stage(0, replace(CYCLE.stages[0], h_factor=1.1)),
        CYCLE.with_stage(2, replace(CYCLE.stages[2], fluid=-60)),  # which widens every temperature's range
    ],
)
def test_a_range_does_not_depend_on_what_was_sampled_before(other):
    def sampled(*cases):
        SAMPLES_AFTER_STAGES.clear()
        found = [spread(case, 32) for case in cases][-1]
        return found.low, found.high, found.timers, found.hottest.tolist()

    assert sampled(CYCLE, other) == sampled(other)


@pytest.mark.parametrize(("timers", "count"), [(1, 128), (4, 256)])
def test_timers_that_are_fitted_to_few_samples_cover_95_per_cent_on_average(timers, count):
    """With independent, evenly spread times, the share that a set of timers covers is their product."""
    case = replace(CYCLE, stages=CYCLE.stages[:1] * timers)
    chance = np.random.default_rng(0)
    longest = 1e6  # so long that a timer's rounding does not matter
    fits = [covering_timers(case, lambda *_: chance.uniform(0, longest, count)) for _ in range(300)]
    assert np.prod(np.divide(fits, longest), axis=1).mean() == pytest.approx(0.954, abs=0.005)


def test_a_cycle_with_a_station_fewer_shares_the_samples_of_its_heating():
    shorter = replace(CYCLE, stages=(*CYCLE.stages[:2], replace(CYCLE.stages[1], until=Until("core", 80))))
    cohorts = [Cohort.at_start(Sampler(solve(case)), 8).advanced() for case in (CYCLE, shorter)]
    assert cohorts[0].samples is cohorts[1].samples


def test_a_bearing_steel_has_a_timer_for_every_stage_of_a_martemper(built_in):
    """Its narrow critical range is hard on the kernel, and a sample that fails counts as one that never ends."""
    study = b"""format = 1
    [[case]]
    material = "52100"
    shape = { kind = "sphere", diameter = "30 mm" }
    cycle = "martemper"
    """
    found = spread(parse_study(study, library=built_in).cases[0])
    assert found.never == 0
    assert np.inf not in found.timers
