"""The temper for a drawing's hardness."""

from dataclasses import replace

import pytest

from lumped import Curve, Requirements, Stage, Until, solve
from lumped.analysis.cycle.tempers import temper_stages, with_temper
from lumped.analysis.planning import recipe as recipes
from lumped.analysis.planning.plan import plan_of
from lumped.model.measures import TEMPERATURE
from lumped.model.requirements import HardnessLimit
from lumped.report.steel.recipe import recipe_advice, recipe_words
from tests.cases import PLAIN, quench
from tests.steel.cycles import AIR, DEEP, OIL, bar, hrc, temper

SHAFT = bar(0.05, OIL, *temper(450))
WINDOW = HardnessLimit(32, 36, "half")


def recipe(case, limit, units="SI"):
    return recipes.recipe(case, Requirements(hardness=limit), units)


def at_half_radius(case, temperature):
    return hrc(plan_of(solve(with_temper(case, temperature))).on_timers.hardening.points["half"])


def test_the_recipe_centres_the_place_and_its_span_is_what_solving_finds():
    found = recipe(SHAFT, WINDOW)
    low, high = found.span
    assert (found.outlook, found.hold, found.temperature % 5) == ("likely", 7200, 0)
    assert found.hardness_at("half").softest == at_half_radius(SHAFT, found.temperature) == pytest.approx(34, abs=0.3)
    assert at_half_radius(SHAFT, low + 5) < 36 < at_half_radius(SHAFT, low - 10)
    assert at_half_radius(SHAFT, high - 5) > 32 > at_half_radius(SHAFT, high + 10)
    assert "reading from one load narrows" in " ".join(recipe_advice(found, "SI"))


def test_the_recipe_does_not_depend_on_the_temper_now_set():
    found = recipe(SHAFT, WINDOW)
    assert recipe(found.case, WINDOW).case == recipe(with_temper(SHAFT, 760), WINDOW).case == found.case


def test_a_longer_hold_takes_a_cooler_temper_and_fahrenheit_is_round():
    assert recipe(bar(0.05, OIL, *temper(450, 36_000)), WINDOW).temperature < recipe(SHAFT, WINDOW).temperature - 20
    fahrenheit = TEMPERATURE.unit("US").from_si(recipe(SHAFT, WINDOW, "US").temperature)
    assert fahrenheit == pytest.approx(round(fahrenheit, -1))


def test_it_says_when_no_temper_does():
    slack = recipe(bar(0.2, OIL, *temper(450)), HardnessLimit(45, 50))
    assert (slack.outlook, slack.temperature, slack.span) == ("too soft", None, None)
    assert recipe_words(slack, "SI").startswith("No temper gives 45 to 50 HRC: the part reaches only")
    assert recipe(bar(0.012, OIL, *temper(450, 600), material=DEEP), HardnessLimit(most=21)).outlook == "too hard"
    uneven = recipe(bar(0.1, replace(OIL, h=9000), *temper(450)), HardnessLimit(40, 43, "surface"))
    assert uneven.temperature
    assert not uneven.together


def test_a_brittle_range_is_avoided_where_there_is_a_choice():
    pin = bar(0.012, OIL, *temper(450), material=DEEP)
    wide, narrow = (recipe(pin, HardnessLimit(*window)) for window in ((46, 56), (47, 50)))
    assert wide.span[1] > 300
    assert wide.temperature <= 250
    assert (wide.brittle, narrow.brittle.name) == (None, "tempered martensite embrittlement")


def test_a_limit_with_one_end_is_met_by_the_whole_range():
    pin = bar(0.012, OIL, *temper(450), material=DEEP)
    least, most = recipe(pin, HardnessLimit(least=28)), recipe(pin, HardnessLimit(most=33))
    assert least.outlook == most.outlook == "sure"
    assert 28 <= least.hardness_at("core").low < 29
    assert 32 < most.hardness_at("core").high <= 33


def test_a_temper_is_known_by_what_it_does():
    furnace = Stage(Until("core", 840), h=100, fluid=860)
    salt = Stage(Until("time", 600), h=500, fluid=350)
    preheat = replace(furnace, until=Until("core", 500), fluid=550)
    transfer = replace(AIR, until=Until("time", 10))
    whole = replace(bar(0.03, preheat, furnace, transfer, OIL, *temper(560), *temper(540)), initial=20)
    assert temper_stages(whole) == [4, 5, 7, 8]
    assert [stage.fluid for stage in with_temper(whole, 600).stages[3:]] == [50, 600, 600, 25, 580, 580, 25]
    for none in (bar(0.03, OIL), bar(0.03, transfer, salt, AIR), quench(material=PLAIN)):
        assert recipe(none, WINDOW) is None
    assert recipe(SHAFT, HardnessLimit(32, 36, "bore")) is None


def test_a_ramp_keeps_its_foot_and_a_target_follows_the_temper():
    ramp = Stage(Until("core", 500), h=80, fluid=Curve([(0, 100), (3600, 520)]))
    moved = with_temper(bar(0.03, OIL, ramp), 400).stages[1]
    assert moved.fluid.ys == (100, 400)
    assert 380 < moved.until.value < 400
