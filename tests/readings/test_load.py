"""Thermocouple readings and the shop's equipment. Expected values are exact for a lump, or are the readings."""

import math
from dataclasses import replace

import pytest

from lumped import Case, Load, Sphere, Stage, Study, Until, solve
from lumped.analysis.media.load import factor_in_load
from lumped.analysis.planning.readings.circumstances import tied_to, why_not_applied
from lumped.analysis.planning.sampler import Sampler
from lumped.model.equipment import Equipment, LoadTrial
from lumped.model.readings import TimeReading
from lumped.report.compare.inputs import stage_words
from lumped.report.compare.view import View
from tests.cases import COPPER, PLAIN, codes
from tests.readings.support import answer_in, answer_with, severities, timed

BALL = Sphere(0.02)


def answer_for(case):
    return answer_in(View(Study((case,))))


def stage_in(equipment, until, fluid=None):
    return Stage(until, medium=equipment.medium, fluid=fluid).in_equipment(equipment)


def test_the_factor_of_a_lump_is_the_ratio_of_the_times():
    exact = 8933 * 385 * BALL.volume_over_area / 50 * math.log(480 / 20)
    stage = Stage(Until("core", 480), h=50, fluid=500)
    answer = answer_for(Case(BALL, COPPER, 20, (stage,), readings=(TimeReading(1, 2.5 * exact),)))
    assert answer.assessments[0].load_factor == pytest.approx(1 / 2.5, rel=0.01)


def test_a_timed_heat_up_is_fitted_and_its_range_narrows(built_in):
    plain = answer_with(built_in).plan
    answer = answer_with(built_in, timed(90)).plan
    assert answer.to_targets.stages[0].time == pytest.approx(90 * 60, rel=0.01)
    assert 1 < answer.timers[0] / (90 * 60) < 1.2 < plain.timers[0] / plain.to_targets.stages[0].time


def test_other_furnaces_and_the_cooling_borrow_the_fit_with_their_wide_range(built_in):
    plain = answer_with(built_in)
    answer = answer_with(built_in, timed(90))
    factor = answer.assessments[0].load_factor
    for index, stage in enumerate(answer.plan.result.stages):
        assert factor_in_load(answer.plan.case, index) == (factor if stage.role in ("heat", "temper", "cool") else 1)
    temper = [stage.role for stage in answer.plan.result.stages].index("temper")
    margins = [found.plan.timers[temper] / found.plan.to_targets.stages[temper].time for found in (plain, answer)]
    assert answer.plan.timers[temper] > 2 * plain.plan.timers[temper]
    assert margins[1] == pytest.approx(margins[0], rel=0.1)
    assert "check" in severities(plain, "packed-load")
    assert severities(answer, "packed-load") == {"note"}


def test_a_quick_reading_is_queried_and_speeds_up_no_other_stage(built_in):
    temper_heat_up = answer_with(built_in).plan.to_targets.stages[5].time
    answer = answer_with(built_in, timed(0.5 * temper_heat_up / 60, stage=6))
    assert answer.assessments[0].load_factor > 1
    assert factor_in_load(answer.plan.case, len(answer.plan.case.stages) - 1) == 1
    assert severities(answer, "reading-outside") == {"check"}


def test_the_slowest_of_several_loads_sets_the_timer(built_in):
    alone, both = answer_with(built_in, timed(90)), answer_with(built_in, timed(90), timed(50))
    assert both.plan.timers == alone.plan.timers


@pytest.mark.parametrize("reading", [timed(0.1), timed(30, stage=2), timed(30, stage=20)])
def test_an_impossible_time_changes_nothing(built_in, reading):
    answer = answer_with(built_in, reading)
    assert answer.plan.timers == answer_with(built_in).plan.timers
    assert severities(answer, "reading-not-applied") == {"check"}


def test_a_sample_with_a_warmer_bath_keeps_the_load_factor(built_in):
    def time_in_a_warm_bath(**factor):
        stage = Stage(Until("core", 300), medium=built_in.medium("oil-fast"), **factor)
        sampler = Sampler(solve(Case(BALL, PLAIN, 850, (stage,))))
        return sampler.run([0, 0, 0, 0, 0, 0, 1]).durations[0] / sampler.run([0] * 7).durations[0]

    assert time_in_a_warm_bath(load_factor=0.4) == pytest.approx(time_in_a_warm_bath(), rel=0.05)


def test_a_time_is_tied_to_its_load_and_its_end(built_in):
    case = answer_with(built_in).plan.case
    heat_up, quench = (tied_to(case, TimeReading(stage, 300)) for stage in (1, 4))
    first = case.stages[0]
    assert why_not_applied(replace(case, load=Load(mass=210)), heat_up) is None
    assert "load" in why_not_applied(replace(case, load=Load(mass=400)), heat_up)
    assert "end" in why_not_applied(case.with_stage(0, replace(first, until=Until("within", 40))), heat_up)
    assert "temperature" in why_not_applied(case.with_stage(3, replace(case.stages[3], fluid=90)), quench)


@pytest.mark.parametrize(("mass", "shape", "factor"), [(110, BALL, 0.5), (200, BALL, 1), (100, Sphere(0.04), 1)])
def test_a_trial_that_is_kept_with_a_furnace_applies_to_like_loads(built_in, mass, shape, factor):
    furnace = Equipment("furnace", built_in.medium("furnace"), trials=(LoadTrial(100, BALL.volume_over_area, 0.5),))
    kept, untried = (
        solve(Case(shape, COPPER, 20, (stage_in(equipment, Until("core", 480), 500),), load=Load(mass=mass)))
        for equipment in (furnace, replace(furnace, trials=()))
    )
    assert kept.time == pytest.approx(untried.time / factor, rel=0.01)
    assert ("packed-load" in codes(kept)) == (factor == 1)


@pytest.mark.parametrize(("cooler", "limited"), [(10e3, True), (10e6, False)])
def test_the_cooler_must_remove_one_loads_heat_before_the_next(built_in, cooler, limited):
    tank = Equipment("tank", built_in.medium("oil-fast"), volume=2.0, cooler=cooler)
    result = solve(Case(BALL, PLAIN, 850, (stage_in(tank, Until("mean", 150)),), load=Load(mass=100)))
    assert result.throughput.pace == pytest.approx(100 * 500 * 700 / cooler if limited else result.time, rel=0.01)
    assert result.throughput.limited_by_cooler == ("cooler-limited" in codes(result)) == limited


@pytest.mark.parametrize(
    ("set_point", "load", "flagged"),
    [
        (700, Load(mass=100), set()),
        (750, Load(mass=100), {"equipment-temperature"}),
        (120, Load(mass=100), {"equipment-temperature"}),
        (500, Load(mass=90, fixture_mass=20), {"equipment-load"}),
    ],
)
def test_a_cycle_beyond_its_furnace_is_flagged(built_in, set_point, load, flagged):
    furnace = Equipment("furnace", built_in.medium("furnace"), temperature_range=(150, 700), max_load=100, power=45e3)
    stage = stage_in(furnace, Until("within", 10), set_point)
    result = solve(Case(BALL, PLAIN, 20, (stage,), load=load))
    assert codes(result) & {"equipment-temperature", "equipment-load"} == flagged
    assert "furnace power 45 kW" in stage_words(stage, 0, "SI")
