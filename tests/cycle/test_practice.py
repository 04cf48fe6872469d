"""A grade's practice, the ready cycles, and the four outcomes. Ranges and tables are the makers', from the library."""

import json
from dataclasses import replace

import pytest

from lumped import (
    Cylinder,
    HardnessLimit,
    InputError,
    Plate,
    Requirements,
    Study,
    TensileLimit,
    Until,
    ready_cycle,
    roles_of,
    solve,
)
from lumped.analysis.cycle.tempers import with_temper
from lumped.analysis.planning.plan import plan_of
from lumped.formats.compare.study import parse_study, study_text
from lumped.formats.hardness import parse_hardness
from lumped.library.cycles import usual_cycle
from lumped.report.compare.charts import Drawing, temperature_plot
from lumped.report.compare.comparison import main_rows
from lumped.report.compare.view import View
from tests.cases import codes
from tests.cycle.support import FOLDER, message_of, plan_in, severities, view_of

BAR = Cylinder(0.02)


def job(library, grade, cycle, *media, shape=BAR, **requirements):
    material = library.material(grade) if isinstance(grade, str) else grade
    cases = [
        ready_cycle(cycle, shape, material, medium=name and library.medium(name), library=library, name=name or "Usual")
        for name in media or [None]
    ]
    return View(Study(cases, requirements=Requirements(**requirements), find_temper=True))


@pytest.mark.parametrize(
    ("name", "code", "severity", "words"),
    [
        ("underheated-4340", "too-cold", "check", "is hardened at 8"),
        ("underheated-d2", "too-cold", "stop", "is hardened at 9"),
        ("overheated-1045", "too-hot", "check", "grain growth"),
        ("aluminium-slow-transfer", "quench-delay", "check", "is 10 s"),
        ("recipe-slack-1045", "slack-quench", "check", "martensite"),
        ("recipe-slack-4140", "slack-quench", "check", "martensite"),
    ],
)
def test_a_cycle_outside_the_practice_is_never_a_plain_pass(built_in, name, code, severity, words):
    plan = plan_in(name, built_in)
    assert severities(plan)[code] == severity
    assert words in message_of(plan, code)
    assert plan.verdict == ("stop" if severity == "stop" else "likely")
    assert view_of(name, built_in).headline.text.startswith(("Marginal: run a trial", "Far too cold"))


def test_a_case_inside_the_practice_is_recommended_over_one_outside(built_in):
    view = view_of("underheated", built_in)
    assert ["too-cold" in severities(plan) for plan in view.plans] == [True, False]
    assert view.best.name == "850"


def test_what_cannot_be_predicted_is_not_judged(built_in, command):
    cases = json.loads(command("run", FOLDER / "practice" / "cannot-predict.toml", "--json")[1])["cases"]
    assert [(case["verdict"], case["requirements"][0]["verdict"]) for case in cases] == [("not judged",) * 2] * 2
    assert "carburised" in cases[1]["requirements"][0]["reason"]


def test_the_core_of_a_carburised_part_is_still_judged(built_in):
    case_hardness = HardnessLimit(58, 62, "surface")
    view = job(built_in, "8620", "harden-and-temper", "oil", hardness=case_hardness, least_core_hardness=22)
    assert [check.standing for check in view.plans[0].checks] == ["likely", "not judged"]
    assert view.results[0].case.stages[-2].set_point <= 200
    assert "The core has" in view.headline.reason


def test_brinell_is_judged_and_shown_in_brinell(built_in):
    view = view_of("brinell", built_in)
    (check,) = view.plans[0].checks
    assert (check.least, check.most) == pytest.approx((32, 36), abs=0.6)
    assert "HB" in view.headline.reason
    assert "HRC" not in " ".join(str(cell) for row in main_rows(view) for cell in (row.label, *row.cells))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("32 HRC", (32, "HRC")),
        ("HRC32", (32, "HRC")),
        ("300HBW", (300, "HB")),
        ("300 HBW 10/3000", (300, "HB")),
        ("BHN 302", (302, "HB")),
        ("550 HV10", (550, "HV")),
        ("550 HV 0.5", (550, "HV")),
        ("HV 300", (300, "HV")),
    ],
)
def test_a_hardness_as_drawings_give_it(text, expected):
    assert parse_hardness(text) == expected


@pytest.mark.parametrize("text", ["32", "90 HRB", "32 HRC 300 HB", "900 MPa"])
def test_a_hardness_with_no_one_known_scale_is_refused(text):
    with pytest.raises(InputError):
        parse_hardness(text)


def test_a_tensile_strength_gets_its_temper(built_in):
    view = job(built_in, "4140", "harden-and-temper", tensile=TensileLimit(900e6, 1100e6, scale="ksi"))
    assert view.results[0].hardening.core.tensile == pytest.approx(1000e6, rel=0.03)
    assert "ksi" in view.headline.reason


def test_sound_practice_is_told_from_a_sure_pass(built_in):
    narrow, wide = (
        job(built_in, "4140", "harden-and-temper", hardness=HardnessLimit(*ends)) for ends in ((28, 32), (22, 40))
    )
    assert (narrow.plans[0].verdict, narrow.plans[0].ruling.is_marginal) == ("likely", False)
    assert narrow.headline.text.endswith("and check the first piece.")
    assert wide.plans[0].verdict == "passes"
    assert wide.headline.reason.startswith("This meets the specification")


def test_a_hardness_at_the_edge_of_its_window_is_marginal(built_in):
    result = solve(ready_cycle("harden-and-temper", BAR, built_in.material("4340"), library=built_in))
    hrc = plan_of(result).result.hardening.core.hrc
    assert "near-limit" in severities(plan_of(result, Requirements(hardness=HardnessLimit(hrc - 0.3, hrc + 4))))


def test_a_suppliers_table_gives_the_temper_and_never_a_sure_pass(built_in):
    table = ((200, 50), (300, 48), (500, 54), (600, 46), (650, 36))
    steel = replace(built_in.material("H13"), tempering=table)
    view = job(built_in, steel, "vacuum-harden", hardness=HardnessLimit(49, 51))
    recipe = view.recipe(view.results[0])
    assert recipe.temperature == 550
    assert recipe.other_side < 500
    assert "assumes full hardening" in view.headline.reason
    assert job(built_in, steel, "vacuum-harden", hardness=HardnessLimit(40, 60)).plans[0].verdict == "likely"


def test_the_table_is_not_used_where_the_part_may_not_harden(built_in):
    view = job(built_in, "O1", "harden-and-temper", "air", "water", "oil", hardness=HardnessLimit(58, 62))
    assert [plan.verdict for plan in view.plans] == ["not judged", "likely", "likely"]
    assert ("harsh-quench" in severities(view.plans[1]), view.best.name) == (True, "oil")


@pytest.mark.parametrize(
    ("grade", "medium", "diameter", "verdict", "code"),
    [
        ("52100", "oil", 0.025, "likely", None),
        ("52100", "oil", 0.1, "not judged", "quench-too-slow"),
        ("52100", "salt", 0.1, "not judged", "quench-too-slow"),
        ("O1", "oil", 0.04, "likely", None),
        ("O1", "oil", 0.12, "likely", "thick-section"),
        ("A2", "nitrogen-2bar", 0.08, "likely", None),
        ("A2", "nitrogen-2bar", 0.25, "likely", "thick-section"),
        ("1095", "water", 0.06, "likely", "thick-section"),
    ],
)
def test_a_suppliers_table_is_not_trusted_for_a_thick_part(built_in, grade, medium, diameter, verdict, code):
    view = job(built_in, grade, "harden-and-temper", medium, shape=Cylinder(diameter), hardness=HardnessLimit(58, 62))
    (plan,) = view.plans
    assert plan.verdict == verdict
    assert severities(plan).keys() & {"quench-too-slow", "thick-section"} == {code} - {None}
    assert plan.ruling.is_marginal == (code == "thick-section")


def test_o1_gets_its_commonest_hardness_inside_its_usual_tempering_range(built_in):
    view = job(built_in, "O1", "harden-and-temper", "oil", hardness=HardnessLimit(58, 60))
    assert not severities(view.plans[0]).keys() & {"unusual-temper", "near-limit"}


def test_a_carburised_part_goes_into_oil_before_a_polymer(built_in):
    limit = HardnessLimit(58, 62, "surface")
    assert job(built_in, "8620", "harden-and-temper", "polymer", "oil-fast", hardness=limit).best.name == "oil-fast"


def test_an_austempered_part_that_is_too_hard_needs_a_hotter_bath_and_no_temper(built_in):
    view = job(built_in, "5160", "austemper", shape=Cylinder(0.008), hardness=HardnessLimit(40, 45))
    assert view.headline.reason.endswith("A hotter bath gives softer bainite.")


def test_a_part_that_is_too_thick_to_austemper_is_marginal_even_with_no_specification(built_in):
    view = job(built_in, "1045", "austemper", shape=Cylinder(0.04))
    assert view.plans[0].ruling.is_marginal
    assert [notice.code for notice in view.headline.stated_warnings] == ["pearlite-first"]


def test_a_long_hold_does_not_push_the_start_of_the_quench_off_a_log_axis(built_in):
    view = job(built_in, "5160", "austemper", shape=Cylinder(0.008))
    lines = temperature_plot(view, Drawing(quench_only=True)).figure().data["lines"]
    start = view.plans[0].on_timers.stages[2].surface
    assert lines[lines["n"] == 0]["y"].min() > start - 0.25 * (start - view.results[0].stages[3].fluid)


@pytest.mark.parametrize(
    ("grade", "medium", "warned"), [("8620", "water", 1), ("8620", "oil", 0), ("1045", "water", 0)]
)
def test_water_is_not_advised_for_a_carburising_grade_without_a_word_on_the_case(built_in, grade, medium, warned):
    assert job(built_in, grade, "harden-and-temper", medium).headline.reason.count("carburised") == warned


def test_the_makers_cooling_rate_picks_the_gas(built_in):
    view = job(built_in, "H13", "vacuum-harden", "nitrogen-2bar", "helium-20bar", shape=Plate(0.18))
    assert ["quench-too-slow" in severities(plan) for plan in view.plans] == [True, False]
    assert view.best.name == "helium-20bar"


def test_a_solution_treatment_is_compared_by_its_quench(built_in):
    view = job(built_in, "6061", "solution-and-age", "polymer", "water", shape=Plate(0.01))
    assert [row.label for row in main_rows(view)[:2]] == ["Quench delay", "Cooling rate, 400 °C to 290 °C"]
    assert view.best.name == "water"
    assert "Strength is not predicted" in view.headline.reason


def test_every_grade_goes_through_its_usual_cycle(built_in):
    about_temperatures = {"too-cold", "too-hot", "unusual-temper", "temper-too-hot", "not-austenitised", "overheated"}
    found = {}
    for material in built_in.entries("materials"):
        if cycle := usual_cycle(material):
            result = solve(ready_cycle(cycle, BAR, material, library=built_in))
            found[material.id] = {stop.code for stop in result.stops} | codes(result) & about_temperatures
    assert len(found) > 80
    assert {id: warnings for id, warnings in found.items() if warnings} == {}


@pytest.mark.parametrize(
    ("cycle", "grade", "roles"),
    [
        ("harden-and-temper", "4140", "heat heat transfer quench wash temper temper cool"),
        ("vacuum-harden", "D2", "heat heat heat quench temper temper cool temper temper cool"),
        ("martemper", "4340", "heat heat transfer quench cool wash temper temper cool"),
        ("austemper", "5160", "heat heat transfer quench cool wash"),
        ("normalise", "1045", "heat heat cool"),
        ("solution-and-age", "7075", "heat heat transfer quench age age cool"),
    ],
)
def test_a_file_names_a_ready_cycle_and_is_saved_with_its_stages(built_in, cycle, grade, roles):
    text = f'[[case]]\nmaterial = "{grade}"\nshape = {{ kind = "bar", diameter = "20 mm" }}\ncycle = "{cycle}"'
    study = parse_study(text.encode(), library=built_in)
    assert list(roles_of(study.cases[0])) == roles.split()
    assert parse_study(study_text(study).encode()).cases == study.cases
    assert not solve(study.cases[0]).stops


def test_a_ready_cycles_quench_takes_any_key_of_a_stage(built_in):
    text = """[[case]]
    material = "4140"
    shape = { kind = "bar", diameter = "20 mm" }
    initial = "860 °C"
    cycle = "harden-and-temper"
    quench = { medium = "polymer", concentration = "15 %", fluid = "35 °C", until = { time = "2 min" } }"""
    (case,) = parse_study(text.encode(), library=built_in).cases
    quench = case.stages[3]
    assert (case.initial, case.stages[0].fluid) == (20, 860)
    assert (quench.medium.concentration, quench.fluid, quench.until) == (0.15, 35, Until("time", 120))


def test_a_cycle_that_does_not_suit_the_material_is_refused(built_in):
    with pytest.raises(InputError, match="solution-and-age"):
        ready_cycle("harden-and-temper", BAR, built_in.material("6061"), library=built_in)


def test_a_temper_of_three_seconds_is_queried(built_in):
    case = with_temper(ready_cycle("harden-and-temper", BAR, built_in.material("4140"), library=built_in), 600)
    assert "implausible-time" not in codes(solve(case))
    assert "implausible-time" in codes(solve(case.with_stage(6, replace(case.stages[6], until=Until("time", 3)))))


def test_a_carburised_part_goes_into_oil_and_is_warned_against_water(built_in):
    case_hardness = HardnessLimit(58, 62, "surface")
    view = job(built_in, "8620", "direct-quench", "water", "air-still", "oil-fast", hardness=case_hardness)
    assert view.best.name == "oil-fast"
    assert ["harsh-quench" in severities(plan) for plan in view.plans] == [True, False, False]
