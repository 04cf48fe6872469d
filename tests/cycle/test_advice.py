"""The verdict is for the cycle on its timers, and advice holds when it is followed."""

import random
from dataclasses import replace

import numpy as np
import pytest

from lumped import (
    Bath,
    Case,
    Cylinder,
    HardnessLimit,
    Load,
    Plate,
    Requirements,
    Study,
    Tube,
    Until,
    plan_cycle,
    ready_cycle,
    solve,
    spread,
    write_report,
)
from lumped.analysis.planning.timers import quick_timers
from lumped.analysis.solve import solve_afresh
from lumped.analysis.solver.conditions import conditions_of
from lumped.model.curves import as_curve
from lumped.report.compare.view import View
from lumped.report.documents.json_output import study_json
from lumped.report.documents.summary_page import subject_of, summary_page
from tests.cases import quench
from tests.cycle.support import message_of, plan_in, severities, stage, view_of


@pytest.mark.parametrize("name", ["recipe-overheats-salt", "recipe-oil-temper-past-flash"])
def test_a_temper_that_its_bath_cannot_give_needs_a_furnace(built_in, name):
    view = view_of(name, built_in)
    assert view.recipe(view.results[0]).temperature is None
    assert "needs a furnace" in view.headline.detail
    assert not View(replace(view.study, find_temper=True)).results[0].stops


def test_the_sheet_has_the_hardness_of_the_run_on_the_timers(built_in):
    view = view_of("interrupted-hardness-not-on-timer", built_in)
    plan = view.plans[0]
    timers = zip(plan.case.stages, plan.timers, strict=True)
    timed = [replace(stage, until=Until("time", time)) for stage, time in timers]
    by_hand = solve(replace(plan.case, stages=timed)).hardening.core.hrc
    assert plan.ruling.checks[0].value == pytest.approx(by_hand, abs=0.25)  # the two may have different grids
    assert by_hand > plan.to_targets.hardening.core.hrc + 5
    rows = [row for block in summary_page(view, subject_of(view, None)) for row in getattr(block, "rows", ())]
    assert next(row[1] for row in rows if row[0] == "Core hardness").startswith(f"{by_hand:.0f} HRC")


def test_the_crack_check_follows_the_timer_below_ms(built_in):
    plan = plan_in("take-out-above-ms", built_in)
    assert plan.on_timers.stages[0].core < plan.result.hardening.ms < plan.to_targets.stages[0].core
    assert severities(plan)["cracking"] == "check"


def test_a_timed_heating_is_judged_on_its_range(built_in):
    plan = plan_in("timed-soak-barely-through", built_in)
    furnace = plan.case.stages[0]
    through = plan.case.material.practice.hardening[0] - 15
    needed = spread(replace(plan.case, stages=[replace(furnace, until=Until("core", through))])).timers[0]
    assert f"at least {needed / 60:.0f} min" in message_of(plan, "soak-short")
    assert "soak-short" not in severities(
        plan_cycle(plan.case.with_stage(0, replace(furnace, until=Until("time", needed))))
    )


def fresh_time(case, chance):
    """Solve the case in the ordinary way, with every input drawn afresh from its range."""

    def factor(fraction):
        return 1 + chance.uniform(-fraction, fraction)

    ranges = case.ranges
    (bath,) = case.stages
    kelvin = ranges.temperature or 0.006 * (case.initial - bath.fluid)
    low, high = (1 - ranges.h, 1 + ranges.h) if ranges.h else conditions_of(case)[0].heat_transfer.range
    material = replace(
        case.material,
        density=case.material.density * factor(ranges.specific_heat),
        conductivity=as_curve(case.material.conductivity).scaled(factor(ranges.conductivity)),
    )
    bath = replace(
        bath, fluid=bath.fluid + chance.uniform(-kelvin, kelvin), h_factor=low * (high / low) ** chance.random()
    )
    initial = case.initial + chance.uniform(-kelvin, kelvin)
    shape = case.shape.scaled(factor(ranges.size))
    return solve_afresh(Case(shape, material, initial, [bath]), in_full=False).time


@pytest.mark.parametrize("own_ranges", [True, False])
def test_a_polymers_timer_covers_fresh_ordinary_solves(built_in, own_ranges):
    """With 400 solves, the coverage has a standard deviation of 1.1 %."""
    case = plan_in("timer-ignores-bath-range", built_in).case
    case = case if own_ranges else replace(case, ranges=type(case.ranges)())
    timer = spread(case).timers[0]
    chance = random.Random(1)
    assert 0.93 <= np.mean([fresh_time(case, chance) <= timer for _ in range(400)]) <= 0.99
    assert 0.97 < quick_timers(solve(case))[0] / timer < 1.12


@pytest.mark.parametrize("name", ["crack-5160-100-water", "crack-9260-water", "crack-stepped-shaft"])
def test_oil_is_recommended_over_water_that_may_crack(built_in, name):
    view = view_of(name, built_in)
    assert ["cracking" in severities(plan) for plan in view.plans] == [True, False]
    assert view.best.name == "oil"


@pytest.mark.parametrize(
    ("grade", "cracks"),
    [("420", True), ("D2", True), ("15B35", True), ("1045", False), ("4130", False), ("8620", False), ("304", False)],
)
def test_which_grades_crack_in_water(built_in, grade, cracks):
    case = replace(plan_in("crack-420-water", built_in).case, material=built_in.material(grade))
    assert ("cracking" in severities(solve(case))) == cracks


def test_the_only_quench_that_hardens_leads_with_its_risk(built_in):
    cases = [
        Case(Cylinder(0.06), built_in.material("4140"), 850, [stage(built_in, medium, "core", 100)], name=medium)
        for medium in ("air", "water")
    ]
    view = View(Study(cases))
    assert view.headline.text.startswith("Only a quench with a risk of cracks hardens the part. water")
    assert "milder" not in view.headline.detail + message_of(view.best, "cracking")


@pytest.mark.parametrize(
    ("name", "code", "severity"),
    [
        ("wet-part-into-salt", "wet-into-salt", "check"),
        ("oily-part-into-nitrate", "oil-into-salt", "check"),
        ("nitrate-into-chloride", "nitrate-carried-over", "stop"),
        ("out-of-oil-hot", "hot-out-of-oil", "check"),
    ],
)
def test_what_is_carried_from_stage_to_stage(built_in, name, code, severity):
    assert severities(plan_in(name, built_in))[code] == severity


def test_washing_and_drying_clears_the_warnings_but_a_transfer_does_not(built_in):
    case = plan_in("oily-part-into-nitrate", built_in).case
    oil, *rest = case.stages
    wash = stage(built_in, "water", "time", 300, 60)
    move = stage(built_in, "air", "time", 20)
    dry = stage(built_in, "furnace-circulating", "core", 110, 130)
    found = [
        severities(solve(replace(case, stages=[oil, *between, *rest]))).keys() & {"oil-into-salt", "wet-into-salt"}
        for between in ([move], [wash, move], [wash, dry, move])
    ]
    assert found == [{"oil-into-salt"}, {"wet-into-salt"}, set()]


def test_reactivity_survives_renaming(built_in):
    metal = built_in.material("magnesium").edited(name="AZ31")
    bath = replace(
        stage(built_in, "salt", "time", 60, 400), medium=replace(built_in.medium("salt"), name="Pot 2", id="")
    )
    assert [stop.code for stop in solve(Case(Cylinder(0.02), metal, 20, [bath])).stops] == ["reacts"]


def test_the_sheet_says_whether_a_hold_includes_the_heat_up(built_in):
    assert "for 1 h from loading" in view_of("recipe-time-in-furnace", built_in).headline.text
    assert severities(plan_in("recipe-time-in-furnace", built_in))["temper-short"] == "check"
    assert "for 2 h at temperature" in view_of("wash-and-water-cool", built_in).headline.text


def test_a_surface_requirement_holds_for_the_thin_end_too(built_in):
    plan = plan_in("recipe-stepped-thin-end", built_in)
    softest, hardest = plan.result.hardening.extremes_at("surface")
    assert hardest.hrc > softest.hrc + 4
    narrow = Requirements(hardness=HardnessLimit(softest.hrc - 1, softest.hrc + 3, "surface"))
    assert replace(plan, requirements=narrow).verdict == "fails"
    assert plan.ruling.usable == (softest.hrc >= 30 and hardest.hrc <= 36)


def test_a_tubes_bore_is_a_surface(built_in):
    case = Case(Tube(0.12, 0.03), built_in.material("4140"), 850, [stage(built_in, "oil", "core", 100)])
    hardening = solve(case).hardening
    assert set(hardening.surfaces) == {hardening.section[0], hardening.section[-1]}


def test_the_tank_volume_meets_the_limit(built_in):
    view = view_of("tank-volume", built_in)
    plan = view.plans[0]
    (size,) = view.answer_of(view.results[0]).tank_sizes

    def verdict_with(volume):
        larger = plan.case.with_stage(0, replace(plan.case.stages[0], bath=Bath(volume)))
        return plan_cycle(larger, plan.requirements).verdict

    assert size.volume == pytest.approx(1.38, rel=0.04)
    assert (verdict_with(size.volume), verdict_with(0.96 * size.volume)) == ("passes", "fails")
    assert f"A tank of {size.volume * 1000:.0f} L" in view.headline.detail


def test_an_oil_past_its_working_limit_gets_a_tank_and_a_load_that_cure_it(built_in):
    def case_with(volume, parts):
        oil = stage(built_in, "oil-fast", "core", 150, bath=Bath(volume))
        load = Load(parts=parts, fixture_mass=40)
        return Case(Cylinder(0.03, 0.2), built_in.material("304"), 850, [oil], load=load)

    view = View(Study([case_with(1.0, 100)]))
    (size,) = view.answer_of(view.results[0]).tank_sizes
    assert (severities(view.plans[0])["bath-limit"], view.plans[0].ruling.usable) == ("check", True)
    assert f"A load of {size.parts} parts keeps" in view.headline.reason
    assert (view.headline.tone, "overheats its bath" in view.headline.text) == ("warning", True)
    assert f"a tank of {size.volume * 1000:.0f} L keeps" in view.headline.reason
    for cured in map(plan_cycle, (case_with(size.volume, 100), case_with(1.0, size.parts))):
        assert "bath-limit" not in severities(cured)
        assert cured.on_timers.tanks[0].peak < 90  # the oil's working limit
    assert "bath-limit" in severities(plan_cycle(case_with(1.0, round(1.08 * size.parts))))
    assert "tank of" not in View(Study([case_with(1.5, 100)])).headline.reason  # it rises, but within its limit


@pytest.mark.parametrize(("temper", "washed", "warnings"), [(600, True, 0), (600, False, 1), (150, False, 0)])
def test_an_oily_part_is_washed_before_a_hot_furnace(built_in, temper, washed, warnings):
    case = ready_cycle("harden-and-temper", Cylinder(0.02), built_in.material("4140"), library=built_in)
    stages = [replace(step, fluid=temper) if step.role == "temper" else step for step in case.stages]
    result = solve(replace(case, stages=[step for step in stages if washed or step.role != "wash"]))
    assert [notice.code for notice in result.warnings].count("oil-into-furnace") == warnings


def test_cooling_after_the_tempers_is_not_most_of_a_vacuum_cycle(built_in):
    case = ready_cycle("vacuum-harden", Plate(0.05), built_in.material("H13"), library=built_in)
    result = solve(case)
    assert sum(step.time for step in result.stages if step.role == "cool") < result.time / 3  # in still air, over half


def test_the_answer_does_not_depend_on_what_was_solved_before():
    study = Study([quench(h=1234.0)], requirements=Requirements(longest_cycle=1000))
    before = study_json(View(study))
    spread(study.cases[0])
    assert study_json(View(study)) == before


def test_cases_with_one_name_stay_apart(tmp_path):
    study = Study([quench(h=500.0), quench(h=2000.0)])
    first, second = study_json(View(study, sampled=True), ranges=True)["cases"]
    assert first["range"]["timers_s"][0] > 2 * second["range"]["timers_s"][0]
    write_report(study, tmp_path / "curves.csv")
    assert {line.split(",")[0] for line in (tmp_path / "curves.csv").read_text("utf-8").splitlines()[1:]} == {
        "Case",
        "Case (2)",
    }
