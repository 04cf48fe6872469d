"""A load that came out too soft must never leave the answer looking sure."""

from dataclasses import replace

import pytest

from lumped import plan_cycle
from lumped.report.compare.readings import cause_lists, readings_table
from lumped.report.compare.view import View
from tests.readings.support import answer_in, answer_with, hardness, severities, study_with, timed


def _inside_but_low(library, after):
    probe = answer_with(library, hardness(30 if after == "temper" else 55, after)).assessments[0]
    return probe.predicted.low + 1


@pytest.mark.parametrize("after", ["quench", "temper"])
def test_a_soft_reading_inside_its_range_is_diagnosed_and_makes_the_answer_marginal(built_in, after):
    answer = answer_with(built_in, hardness(_inside_but_low(built_in, after), after), diameter=40)
    (assessment,) = answer.assessments
    assert assessment.inside
    assert assessment.diagnosed
    assert severities(answer, "reading-soft") == {"check"}
    assert answer.plan.ruling.is_marginal


def test_a_reading_inside_the_specification_is_not_called_soft(built_in):
    assert not severities(answer_with(built_in, hardness(30)), "reading-soft")


def test_plan_cycle_applies_a_timed_stage(built_in):
    (case,) = study_with(built_in, timed(90)).cases
    assert plan_cycle(case).to_targets.stages[0].time == pytest.approx(90 * 60, rel=0.01)


@pytest.mark.parametrize(
    ("at", "value", "reworked"), [("surface", 26, True), ("surface", 30, False), ("core", 26, False)]
)
def test_only_a_load_below_the_specification_is_tested_and_hardened_again(built_in, at, value, reworked):
    ((reading, _, result, effect),) = readings_table(answer_with(built_in, hardness(value, at=at)), "SI").rows
    assert reading.startswith(f"No. 1: {value} HRC")
    assert "inside the predicted range" in str(result).lower()
    assert ("Below the specification" in str(result)) == reworked
    for advice in ("grind below the skin", "harden this load again", "If the reading is true"):
        assert (advice in effect) == reworked


@pytest.mark.parametrize(("litres", "codes"), [(1000, ["bath-limit"]), (10000, [])])
def test_a_bath_over_its_limit_is_named_before_the_solved_causes(built_in, litres, codes):
    quench = f'quench = {{ medium = "oil-fast", bath = {{ volume = "{litres} L" }} }}'
    answer = answer_with(built_in, hardness(26), more=quench)
    (assessment,) = answer.assessments
    assert [notice.code for notice in assessment.suspects] == codes
    (soft,) = (notice for notice in answer.plan.warnings if notice.code == "reading-soft")
    assert ("likeliest cause" in soft.message) == (not codes)
    assert ("working limit" in next(cause_lists(answer, "SI"))[1][0]) == bool(codes)


def test_a_good_load_at_the_new_temper_ends_the_warning_about_the_soft_one(built_in):
    study = replace(study_with(built_in, hardness(26)), find_temper=True)
    first = answer_in(View(study))
    (soft,) = (assessment.reading for assessment in first.assessments)
    same_load = replace(soft, hardness=29.0)
    next_load = replace(same_load, taken_on=replace(soft.taken_on, temper=first.recipe.temperature))
    for later, still_soft in ((same_load, True), (next_load, False)):
        case = replace(study.cases[0], readings=(soft, later))
        assert bool(severities(answer_in(View(replace(study, cases=(case,)))), "reading-soft")) == still_soft


def test_a_soft_load_does_not_drive_the_advice_to_a_case_that_was_never_tried(built_in):
    study = replace(study_with(built_in, hardness(27)), find_temper=True)
    (tried,) = study.cases
    untried = replace(tried, name="Untried", readings=())
    view = View(replace(study, cases=(tried, untried)))
    assert view.best.name == "Shaft"
    assert view.verdict.best.is_marginal
    assert "A load in Shaft was too soft" in View(replace(study, cases=(untried, tried))).headline.reason
