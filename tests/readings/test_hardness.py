"""Hardness readings. Expected values are the readings themselves, a cycle that is solved apart, or invariants."""

import json
from dataclasses import replace

import pytest

from lumped import read_study, solve, write_study
from lumped.analysis.cycle.practice import with_hardening_temperature
from lumped.analysis.cycle.roles import compared_stage, visits
from lumped.analysis.cycle.tempers import with_set_point, with_temper
from lumped.analysis.planning.plan import plan_of
from lumped.analysis.planning.readings.circumstances import tied_to, why_not_applied
from lumped.analysis.planning.readings.diagnosis import as_it_was_run, prediction_for
from lumped.analysis.verdict.windows import from_hrc
from lumped.model.readings import HardnessReading
from lumped.model.shapes import Cylinder
from lumped.model.stage import Until
from lumped.report.compare.readings import UNSEEN_CAUSES, cause_lists, readings_table
from lumped.report.compare.view import View
from tests.readings.support import answer_in, answer_with, hardness, severities, study_with, view_with


def predicted(run, after="temper", at="surface"):
    return prediction_for(run, HardnessReading(50, at, after))


def expected(answer, after="temper", at="surface"):
    return predicted(answer.plan.on_timers, after, at)


def width(prediction):
    return prediction.high - prediction.low


def cause_codes(answer):
    return [cause.code for cause in next(found for found in answer.assessments if found.diagnosed).causes]


@pytest.fixture(scope="module")
def plain(built_in):
    return answer_with(built_in)


@pytest.fixture(scope="module")
def too_hard(built_in):
    return answer_with(built_in, hardness(34))


def test_a_tempered_reading_inside_the_range_narrows_it_there_and_nowhere_else(plain, too_hard):
    assert [(found.inside, found.applied) for found in too_hard.assessments] == [(True, True)]
    assert 3 < width(expected(too_hard)) < width(expected(plain)) / 1.5
    assert width(expected(too_hard, at="core")) > 0.8 * width(expected(plain, at="core"))
    assert expected(too_hard, "quench") == expected(plain, "quench")


def test_the_corrected_temper_centres_a_heat_that_keeps_its_offset(plain, too_hard):
    offset = 34 - expected(plain).softest
    uncorrected = plan_of(solve(with_temper(plain.plan.case, too_hard.recipe.temperature))).on_timers
    assert too_hard.recipe.temperature > plain.recipe.temperature
    assert predicted(uncorrected).softest + offset == pytest.approx(30, abs=1)


def test_the_second_temper_brings_the_hard_load_into_the_window(plain, too_hard):
    second = too_hard.retemper(too_hard.assessments[0].reading)
    case = plain.plan.case
    again = [with_set_point(case.stages[index], second) for index in visits(case, "temper")[0]]
    twice = plan_of(solve(replace(case, stages=(*case.stages, *again)))).on_timers
    assert 34 - (expected(plain).softest - predicted(twice).softest) == pytest.approx(30, abs=1)


def test_a_later_load_does_not_change_the_second_temper_of_an_earlier_one(built_in, too_hard):
    both = answer_with(built_in, hardness(34), hardness(30))
    first, second = (both.retemper(found.reading) for found in both.assessments)
    assert (first, second) == (too_hard.retemper(too_hard.assessments[0].reading), None)


def test_the_verdict_asks_for_no_reading_once_it_has_one(built_in):
    for phrase in ("Heats differ", "A hardness reading"):
        assert phrase in view_with(built_in).headline.detail
        assert phrase not in view_with(built_in, hardness(34)).headline.detail


@pytest.mark.parametrize("scale", ["HV", "HB"])
def test_a_reading_in_another_scale_does_the_same(built_in, too_hard, scale):
    answer = answer_with(built_in, hardness(f"{from_hrc(34, scale):.1f} {scale}"))
    assert answer.recipe.temperature == too_hard.recipe.temperature
    assert expected(answer).softest == pytest.approx(expected(too_hard).softest, abs=0.1)


def test_a_reading_as_quenched_narrows_only_that_range_and_says_so(built_in, plain):
    before = expected(plain, "quench", "core")
    answer = answer_with(built_in, hardness(before.softest + 3, "quench", "core"))
    after = expected(answer, "quench", "core")
    assert before.softest + 2 < after.softest < before.softest + 3
    assert width(after) < width(before) / 2
    assert expected(answer, "quench").high <= expected(plain, "quench").high + 0.01
    assert expected(answer) == expected(plain)
    assert "does not narrow the tempered range" in readings_table(answer, "SI").rows[0][-1]


def test_a_reading_outside_the_range_moves_the_temper_with_a_check_and_narrows_nothing(built_in, plain):
    answer = answer_with(built_in, hardness(expected(plain).low - 2))
    (check,) = (notice for notice in answer.plan.warnings if notice.code == "reading-outside")
    assert answer.assessments[0].inside is False
    assert answer.recipe.temperature < plain.recipe.temperature - 50
    assert width(expected(answer)) > 0.8 * width(expected(plain))
    assert check.severity == "check"
    assert "assume that the fault stays. Remove the reading" in check.message


@pytest.mark.parametrize("reading", [hardness(68, "quench"), hardness(60)])
def test_a_reading_that_no_cause_explains_changes_nothing(built_in, plain, reading):
    """4140 cannot be 68 HRC, nor 60 HRC after any temper."""
    answer = answer_with(built_in, reading)
    (found,) = answer.assessments
    assert (found.inside, found.applied, found.causes) == (False, False, ())
    assert answer.plan.case == plain.plan.case
    assert (answer.plan.timers, answer.plan.verdict) == (plain.plan.timers, plain.plan.verdict)
    assert answer.retemper(found.reading) is None
    assert severities(answer, "reading-outside") == {"check"}
    assert list(cause_lists(answer, "SI"))[-1][1] == UNSEEN_CAUSES


def test_a_soft_quench_is_not_made_up_for_by_a_cooler_temper(built_in, plain):
    answer = answer_with(built_in, hardness(33, "quench"), hardness(22))
    assert not any(found.applied for found in answer.assessments)
    assert answer.recipe.temperature == plain.recipe.temperature
    assert cause_codes(answer)
    assert "over-temper" not in cause_codes(answer)


def test_a_reading_before_the_temper_points_to_the_temper_and_gives_the_size(built_in, plain):
    hotter = solve(with_temper(as_it_was_run(plain.plan.on_timers), plain.recipe.temperature + 60))
    soft = hardness(predicted(hotter).softest)
    assert len(cause_codes(answer_with(built_in, soft))) > 1
    both = answer_with(built_in, hardness(expected(plain, "quench").softest, "quench"), soft)
    assert cause_codes(both) == ["over-temper"]
    (size,) = (part.value for part in both.assessments[1].causes[0].text.parts if not isinstance(part, str))
    assert size == pytest.approx(60, abs=8)


def test_readings_at_two_places_tell_a_short_soak_from_a_cold_furnace(built_in):
    """A cold furnace leaves the surface soft too. After a short soak, a thick bar's surface can still harden."""
    values = {"material": "4340", "diameter": 150}
    sound = answer_with(built_in, **values)
    core = hardness(30, "quench", "core")
    soft_throughout = answer_with(built_in, core, hardness(30, "quench"), **values)
    soft_inside = answer_with(built_in, core, hardness(expected(sound, "quench").softest - 3, "quench"), **values)
    assert cause_codes(soft_throughout)[0] == "cold-furnace"
    assert "cold-furnace" not in cause_codes(soft_inside)


def test_a_table_steel_is_corrected_after_the_temper_only(built_in):
    values = {"material": "O1", "diameter": 20, "window": (56, 58)}
    plain = answer_with(built_in, **values)
    answer = answer_with(built_in, hardness(expected(plain).softest + 2), hardness(64, "quench"), **values)
    tempered, as_quenched = answer.assessments
    assert (tempered.inside, as_quenched.inside, as_quenched.applied) == (True, None, False)
    assert answer.recipe.temperature > plain.recipe.temperature
    assert answer.retemper(tempered.reading) >= answer.recipe.temperature
    assert 56 <= expected(answer).softest <= 58


def test_a_reading_is_tied_to_its_part_and_cycle(built_in, plain):
    case = plain.plan.case
    reading = tied_to(case, HardnessReading(34, after="temper"))
    quench = compared_stage(case)
    hold = visits(case, "temper")[0][-1]
    changed = {
        "section": replace(case, shape=Cylinder(0.06)),
        "material": replace(case, material=built_in.material("4340")),
        "medium": case.with_stage(quench, case.stages[quench].in_medium(built_in.medium("water"))),
        "hardening temperature": with_hardening_temperature(case, 900),
        "transfer": case.with_stage(quench - 1, replace(case.stages[quench - 1], until=Until("time", 90))),
        "tempering time": case.with_stage(hold, replace(case.stages[hold], until=Until("time", 20_000))),
        "no temper": replace(case, stages=case.stages[: quench + 1]),
    }
    for word, other in changed.items():
        assert word in why_not_applied(other, reading)
    assert why_not_applied(with_temper(case, 630), reading) is None
    assert why_not_applied(replace(case, shape=Cylinder(0.0405), name="Other"), reading) is None


def test_a_reading_from_another_part_changes_nothing(built_in, too_hard):
    study = study_with(built_in, diameter=60)
    case = replace(study.cases[0], readings=(too_hard.assessments[0].reading,))
    answer = answer_in(View(replace(study, cases=(case,))))
    assert answer.plan.case == answer_with(built_in, diameter=60).plan.case
    assert severities(answer, "reading-not-applied") == {"check"}
    assert answer.retemper(case.readings[0]) is None


def test_tied_readings_survive_a_file_and_reach_the_json(built_in, plain, too_hard, command, tmp_path):
    study = study_with(built_in, hardness(34))
    study = replace(study, cases=(replace(study.cases[0], readings=(too_hard.assessments[0].reading,)),))
    write_study(study, tmp_path / "study.toml")
    assert read_study(tmp_path / "study.toml", built_in) == study
    (case,) = json.loads(command("run", tmp_path / "study.toml", "--json")[1])["cases"]
    (reading,) = case["readings"]
    assert (reading["inside"], reading["causes"]) == (True, [])
    assert plain.recipe.temperature < reading["retemper_C"] <= case["recipe"]["temper_C"] + 5
    assert [stage["power_limited"] for stage in case["stages"]] == [False] * len(case["stages"])
