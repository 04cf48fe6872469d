"""The one verdict. Each file in verdicts/ stands for a kind of answer that was unsafe to sign."""

import json
import math
from dataclasses import replace
from pathlib import Path

import pytest

from lumped import (
    Bath,
    Case,
    Cylinder,
    HardnessLimit,
    Load,
    Material,
    Medium,
    Plate,
    RateLimit,
    Requirements,
    Sphere,
    Stage,
    Study,
    Until,
    largest_section,
    rank_media,
    read_study,
    solve,
    spread,
)  # fmt: skip
from lumped.about import DATA_FOLDER
from lumped.report.compare.view import View
from tests.cases import COPPER, PLAIN, codes, quench, ruling_of

FILES = Path(__file__).with_name("verdicts")


@pytest.fixture
def run(command):
    def cases(name, *options):
        found = json.loads(command("run", FILES / f"{name}.toml", "--json", *options)[1])
        return found, found["cases"][0]

    return cases


def severities(case):
    return {warning["code"]: warning["severity"] for warning in case["warnings"]}


def view_of(*cases, **limits):
    return View(Study(cases, requirements=Requirements(**limits)))


def in_media(library, material, *media, shape=Cylinder(0.025), start=850, **case):  # noqa: B008
    stages = {id: [Stage(Until("core", 150), medium=library.medium(id))] for id in media}
    return [Case(shape, library.material(material), start, stages[id], name=id, **case) for id in media]


@pytest.mark.parametrize(
    ("name", "code", "reason"),
    [
        ("flash-point", "flash-point", "Fire risk"),
        ("freezing", "freezing", "Freezing"),
        ("target-already-passed", "already-met", "was already below its target"),
    ],
)
def test_a_stop_stands_in_place_of_the_answer(run, command, name, code, reason):
    study, case = run(name, "--ranges")
    assert (severities(case)[code], case["verdict"], study["recommended"]) == ("stop", "stop", None)
    assert not any(case["range"]["timers_s"])
    printed = command("run", FILES / f"{name}.toml", "--ranges")[1]
    assert reason in printed.splitlines()[2]
    assert "Set the" not in printed


def test_thawing_is_a_stop_too_and_chilling_is_not(built_in):
    beef = built_in.material("beef-lean")
    thawed = solve(quench(Plate(0.04), beef, h=20, start=-18, fluid=10, until=("core", 4)))
    chilled = solve(quench(Plate(0.04), beef, h=20, start=35, fluid=0, until=("core", 4)))
    assert ([stop.code for stop in thawed.stops], chilled.stops) == (["freezing"], ())


def test_a_tank_that_keeps_the_part_from_its_target_still_tells_of_the_fire(built_in):
    (case,) = read_study(FILES / "flash-point.toml", built_in).cases
    view = view_of(replace(case, stages=[replace(case.stages[0], until=Until("core", 150))]))
    assert view.notice_lines("stop")[0].startswith("Fire risk")
    assert "Choose a target" not in str(view.outcomes[0].error)


def test_the_fire_risk_counts_the_heat_that_the_timer_leaves_to_come():
    """A lump of 1 kJ/K at 850 °C and a bath of 7 kJ/K at 50 °C settle at 150 °C, within 27.8 K of the flash point."""
    oil = Medium(1000, 50, density=1000, specific_heat=1000, flash_point=170)
    stage = Stage(Until("core", 400), medium=oil, bath=Bath(0.007))
    result = solve(Case(Plate(0.001), Material(8000, 500, 400), 850, [stage], load=Load(mass=2)))
    assert result.tanks[0].peak == pytest.approx(50 + 450 / 7, rel=1e-3)
    assert result.stops[0].code == "flash-point"
    assert "on to 150 °C" in result.stops[0].message


@pytest.mark.parametrize("options", [(), ("--ranges",)])
def test_a_time_limit_is_judged_on_the_timer(run, built_in, options):
    study, case = run("timer-past-limit", *options)
    timer = spread(read_study(FILES / "timer-past-limit.toml", built_in).cases[0]).timers[0]
    assert case["time_s"] < 90 < timer
    assert (case["requirements"][0]["passed"], study["recommended"]) == (False, None)
    assert case["requirements"][0]["value"] == pytest.approx(timer, rel=0.05)
    assert case["throughput"]["loads_per_hour"] == pytest.approx(3600 / timer, rel=0.05)


def test_cold_water_is_severer_than_oil_on_thin_sheet_and_neither_is_measured(run):
    water, oil = run("thin-sheet")[0]["cases"]
    assert water["cooling"]["time_800_500_s"] < oil["cooling"]["time_800_500_s"]
    assert water["hardening"]["core"]["hv"] > oil["hardening"]["core"]["hv"]
    assert (water["h_basis"], oil["h_basis"]) == ("extrapolated", "extrapolated")


def test_the_top_of_a_band_is_no_plain_pass(run):
    """SAE J1268 has 39 to 55 HRC for 4140H where this core cools."""
    (check,) = run("top-of-band")[1]["requirements"]
    assert not check["passed"]
    assert check["low"] < 45 < 52 < check["high"]


def test_what_went_unflagged_is_modelled_or_warns(run, built_in):
    cases = {case["name"]: case for case in run("unflagged")[0]["cases"]}
    study = {case.name: case for case in read_study(FILES / "unflagged.toml", built_in).cases}
    tube = study["Bore in a vacuum"]  # its wall then heats as a plate of the same V/As does, from one side
    assert cases[tube.name]["time_s"] == pytest.approx(solve(replace(tube, shape=Plate(0.0019, 1))).time, rel=0.02)
    bar = solve(replace(study["Narrow bore"], shape=Cylinder(0.08))).time
    assert cases["Narrow bore"]["time_s"] > 0.9 * bar or any(
        "bore" in code for code in severities(cases["Narrow bore"])
    )
    assert cases["Aluminium foil"]["h_basis"] == "extrapolated"
    assert severities(cases["Slow-cooling data, quenched"])["slow-cooling-only"] == "check"
    assert cases["Self-tempered"]["hardening"]["surface"]["hrc"] < 48
    hot = study["Austempered"]
    cooler = solve(replace(hot, stages=[replace(hot.stages[0], fluid=340.0)]))
    assert cooler.hardening.core.hv > cases["Austempered"]["hardening"]["core"]["hv"] + 40


def test_the_opening_example_recommends_oil_and_names_water_second(built_in):
    view = View(read_study(DATA_FOLDER / "examples" / "shaft.toml", built_in))
    assert view.best.name == "Fast oil"
    assert view.headline.details[-1].startswith("Water is quickest")
    assert not [notice for notice in view.best.warnings if notice.severity != "note"]


def test_a_steel_that_only_water_hardens_gets_water(built_in):
    assert (
        view_of(*in_media(built_in, "aisi-1045", "oil-conventional", "water", shape=Cylinder(0.012))).best.name
        == "water"
    )


def test_a_steel_whose_hardness_is_unknown_gets_its_usual_quench_or_none(built_in):
    cases = in_media(built_in, "tool-h13", "water", "nitrogen-6bar", start=1030)
    assert view_of(*cases).best.name == "nitrogen-6bar"
    unknown = [replace(case, material=replace(case.material, practice=None)) for case in cases]
    assert view_of(*unknown).best is None
    assert view_of(*cases, least_cooling_rate=RateLimit(0.5)).best.name == "nitrogen-6bar"


def test_air_is_not_recommended_because_the_oil_has_a_stop(built_in):
    oil, air = in_media(built_in, "aisi-4140", "oil-fast", "air-still")
    hot = replace(oil, stages=[Stage(Until("core", 200), medium=oil.stages[0].medium, fluid=170)])
    assert view_of(hot, air).best is None


@pytest.mark.parametrize(
    "other", [{"shape": Sphere(0.01)}, {"material": COPPER}, {"until": ("core", 400)}, {"start": 500}]
)
def test_cases_that_are_not_alike_have_no_winner(other):
    assert view_of(quench(name="a"), quench(name="b", h=500.0)).best.name == "a"
    assert view_of(quench(name="a"), quench(name="b", **other)).best is None


def test_a_lumped_only_answer_is_a_stop_at_high_biot():
    found = [solve(quench(Plate(0.02), h=h, method="lumped")).warnings for h in (200, 300, 2500)]  # Bi = h/2500
    assert [[notice.severity for notice in warnings] for warnings in found] == [[], ["check"], ["stop"]]


def test_stops_bind_the_ranking_and_the_largest_section(built_in):
    hot, cool = (replace(built_in.medium("oil-fast"), temperature=bath, name=str(bath)) for bath in (170, 60))
    assert [ranked.name for ranked in rank_media(quench(), [hot, cool])] == ["60", "170"]
    stopped = replace(quench(), stages=[Stage(Until("core", 200), medium=hot)])
    assert largest_section(stopped, Requirements(largest_difference=900)).largest is None


def test_7075_at_its_usual_temperature_does_not_melt(built_in):
    found = [
        codes(solve(in_media(built_in, "aluminium-7075", "water", start=start)[0])) & {"melting", "overheated"}
        for start in (480, 510, 540)
    ]
    assert found == [set(), {"overheated"}, {"melting", "overheated"}]


def test_a_check_widens_the_range(built_in):
    (iron,) = in_media(built_in, "cast-iron-grey", "oil-fast")
    unwarned = replace(iron, material=replace(iron.material, limits=()))
    assert "heat-left-out" in codes(solve(iron))
    assert spread(iron).timers[0] > 1.05 * spread(unwarned).timers[0]


def test_the_emissivity_belongs_to_the_part(built_in):
    heat = Stage(Until("within", 10), medium=built_in.medium("vacuum"), fluid=1030)
    gas = Stage(Until("core", 100), medium=built_in.medium("nitrogen-6bar"))
    scaled = Case(Cylinder(0.05), built_in.material("stainless-304"), 20, [heat, gas])
    bright = solve(replace(scaled, emissivity=0.2))
    one_stage = solve(replace(scaled, stages=[heat, replace(gas, emissivity=0.2)]))
    assert [stage.emissivity for stage in bright.stages] == [0.2, 0.2]
    assert bright.stages[0].time > 3 * solve(scaled).stages[0].time
    assert "emissivity-scaled" in codes(one_stage) - codes(bright)


def test_an_input_with_no_effect_says_so():
    assert "emissivity-unused" in codes(solve(quench(emissivity=0.5)))
    assert "surroundings-unused" in codes(
        solve(replace(quench(), stages=[replace(quench().stages[0], surroundings=20)]))
    )


def test_plates_count_by_their_mass():
    stage = Stage(Until("time", 1e4), h=1000, fluid=20, bath=Bath(1.0, 1000, 4000))
    result = solve(Case(Plate(0.01), PLAIN, 520, [stage], load=Load(parts=10, part_mass=80)))
    assert result.tanks[0].peak == pytest.approx(20 + 500 * 4e5 / 4.4e6, rel=1e-4)
    assert (result.throughput.parts, result.throughput.mass) == (10, pytest.approx(800))


def test_a_furnace_that_is_too_cold_is_not_recommended():
    cold, hot = (
        Case(
            Sphere(0.003),
            PLAIN,
            700,
            [Stage(Until("core", 850), h=100, fluid=furnace), quench().stages[0]],
            name=str(furnace),
        )
        for furnace in (650, 870)
    )
    assert view_of(cold, hot).best.name == "870"


def test_the_cooling_rate_that_is_judged_is_the_quenchs():
    air = Stage(Until("core", 300), h=10, fluid=50)
    furnace = Stage(Until("core", 850), h=100, fluid=870)
    case = Case(Plate(0.002), PLAIN, 850, [air, furnace, Stage(Until("core", 100), h=1000, fluid=50)], method="lumped")
    (check,) = ruling_of(solve(case), Requirements(least_cooling_rate=RateLimit(10))).checks
    assert check.value == pytest.approx(300 / (3.9 * math.log(750 / 450)), rel=1e-3)


def test_requirements_give_margins_and_the_quickest_that_passes():
    cases = [quench(h=h, name=str(h)) for h in (100, 1000, 2000, 20000)]
    view = view_of(*cases, longest_cycle=100, largest_difference=400, least_cooling_rate=RateLimit(10))
    assert [plan.verdict for plan in view.plans] == ["fails", "passes", "passes", "fails"]
    assert view.best.name == "2000"
    assert view.plans[0].ruling.checks[0].margin == pytest.approx(100 - spread(cases[0]).timers[0], rel=0.05)
    assert (
        ruling_of(solve(cases[1]), Requirements(hottest_bath=80)).standing == "not judged"
    )  # with no volume it is not known


def test_a_hardness_passes_on_its_range_and_a_temper_counts(built_in):
    (case,) = in_media(built_in, "aisi-4340", "oil-fast")
    result = solve(case)
    (low, high) = result.hardening.core.hrc_range
    middle = result.hardening.core.hrc
    limits = [
        HardnessLimit(low - 1),
        HardnessLimit((low + middle) / 2),
        HardnessLimit(middle + 1),
        HardnessLimit(most=high + 1),
    ]
    assert [ruling_of(result, Requirements(hardness=limit)).standing for limit in limits] == [
        "passes",
        "likely",
        "fails",
        "passes",
    ]
    temper = Stage(Until("time", 7200), medium=built_in.medium("furnace-circulating"), fluid=593)
    assert view_of(replace(case, stages=[*case.stages, temper]), least_core_hardness=50).best is None


@pytest.mark.parametrize(("furnace", "severity"), [(498, []), (510, ["check"]), (540, ["stop"])])
def test_a_timer_that_would_carry_the_part_on_to_melting(built_in, furnace, severity):
    """2024 starts to melt at 502 °C."""
    stage = Stage(
        Until("core", 490 if furnace != 510 else 480), medium=built_in.medium("furnace-circulating"), fluid=furnace
    )
    result = solve(Case(Cylinder(0.02), built_in.material("2024"), 20, [stage]))
    assert [notice.severity for notice in result.warnings if notice.code == "melting"] == severity


def test_the_safer_quench_is_recommended_and_the_harder_is_named(built_in):
    headline = view_of(*in_media(built_in, "4140", "oil", "water", shape=Cylinder(0.05))).headline
    assert headline.text.startswith("oil is the best quench that hardens the part with no warning of cracks")
    assert headline.details[-1].startswith("water hardens the core further")
    assert "cracking" in codes(solve(in_media(built_in, "O1", "brine", start=810)[0]))


def test_a_timed_quench_leads_with_its_own_time(built_in):
    stages = [
        Stage(Until("time", 300), medium=built_in.medium("oil-hot")),
        Stage(Until("core", 50), medium=built_in.medium("air")),
    ]
    view = view_of(Case(Cylinder(0.015), built_in.material("52100"), 845, stages))
    view.work_out_spreads()
    assert view.headline.text.endswith("Set the quench timer to 5 min.")


def test_nitrate_salt_stops_when_overheated_and_with_magnesium(built_in):
    for material, bath in (("4140", 850), ("magnesium", 420)):
        stage = Stage(Until("time", 60), medium=built_in.medium("salt-nitrate"), fluid=bath)
        assert solve(Case(Cylinder(0.02), built_in.material(material), 20, [stage])).stops


def test_a_hardness_after_a_cycle_that_ends_hot_says_what_it_assumes(built_in):
    stage = Stage(Until("time", 15), medium=built_in.medium("oil"))
    assert "ends-hot" in codes(solve(Case(Cylinder(0.06), built_in.material("4140"), 850, [stage])))
