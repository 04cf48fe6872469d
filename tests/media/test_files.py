"""Liquids in study files, in what earlier versions stored, and in the report."""

from dataclasses import replace
from pathlib import Path

import pytest

from lumped import Cylinder, FailedCase, Medium, Study, read_study, solve, sweep
from lumped.analysis.planning.agitation import at_each_agitation, mildest_within
from lumped.analysis.planning.backwards import solve_for
from lumped.formats.compare.study import parse_study, study_text
from lumped.formats.compare.updates import with_library_values
from lumped.library.documents import entry_from
from lumped.model.liquids import Tested
from lumped.report.media.charts import DATA, USED, h_plot
from lumped.report.media.steps import medium_steps
from lumped.report.media.words import medium_references, setting_words
from lumped.report.notation import Notation
from tests.cases import BOILING
from tests.media.support import quenched, severities

SAVED = Path(__file__).parents[1] / "fixtures" / "format-1" / "study-saved.toml"
# Of the stages in a liquid, by the release that wrote the file. With no transformation, which is the steel's matter.
RELEASED_TIMES = {
    "shaft: Fast oil": 68.194,
    "shaft: Polymer 5 %": 33.581,
    "furnace-cycle: Fast oil": 51.393,
    "aluminium-tank: Water": 13.146,
    "aluminium-tank: Polymer 15 %": 34.858,
}
STUDY = """format = 1
[[case]]
shape = {{ kind = "cylinder", diameter = "25 mm" }}
material = "stainless-304"
initial = "850 °C"
[[case.stage]]
until = {{ core = "200 °C" }}
{}
"""
OWN = 'medium = {{ family = "Water", temperature = "30 °C", h = [["100 °C", "4000 W/m2K"], ["300 °C", "9000 W/m2K"], ["800 °C", "800 W/m2K"]]{} }}\n'  # noqa: E501


def case_of(stage, library):
    return parse_study(STUDY.format(stage).encode(), library=library).cases[0]


def liquid_time(case):
    result = solve(replace(case, transformation=False))
    return next(done.time for stage, done in zip(case.stages, result.stages, strict=True) if stage.medium.kind)


def test_a_study_from_the_last_release_keeps_its_times_until_it_is_updated(built_in):
    study = read_study(SAVED, built_in)
    saved_again = parse_study(study_text(study).encode(), library=built_in)
    for cases in (study.cases, saved_again.cases):
        assert {case.name: liquid_time(case) for case in cases} == pytest.approx(RELEASED_TIMES, rel=3e-3)
    for case in study.cases:
        updated, changed = with_library_values(case, built_in)
        for before, after in zip(case.stages, updated.stages, strict=True):
            assert after.fluid_temperature == before.fluid_temperature
            assert after.medium.responds
            assert before.medium.name in changed or before.medium.is_gas
        assert with_library_values(updated, built_in) == (updated, set())


def test_the_keys_of_a_stage_are_read_and_written(built_in):
    case = case_of('medium = "polymer"\nagitation = "Good"\nconcentration = "18 %"', built_in)
    other = replace(case, name="Other", stages=(replace(case.stages[0], medium=built_in.medium("polymer-5")),))
    assert case.stages[0].medium.settings == {"agitation": "good", "concentration": 0.18}
    assert setting_words(case.stages[0], "SI") == "40 °C, good agitation, 18 %"
    study = Study((case, other))
    assert parse_study(study_text(study).encode(), library=built_in) == study
    assert with_library_values(case, built_in) == (case, set())


def test_a_released_strength_is_the_polymer_at_that_strength(built_in):
    mixed = built_in.medium("polymer-5").adjusted(concentration=0.15)
    times = {solve(quenched(medium)).time for medium in (mixed, built_in.medium("polymer-15"))}
    assert (mixed.name, times) == (
        "Polymer 15 %",
        {solve(quenched(built_in.medium("polymer").adjusted(concentration=0.15))).time},
    )


@pytest.mark.parametrize(
    ("stage", "message"),
    [
        ('medium = "water"\nagitation = "vigorous"', "agitation: .vigorous. is unknown"),
        ('medium = "water"\nconcentration = "10 %"', "applies only to a polymer"),
        ('medium = "polymer"\nconcentration = "90 %"', "at most 60 %"),
        ('medium = "air-still"\nagitation = "good"', "Give its velocity"),
        (OWN.format(', liquid = "polymer"') + 'concentration = "10 %"', "does not say which concentration"),
        (OWN.format(', liquid = "tar"'), "liquid"),
    ],
)
def test_a_setting_that_cannot_be_used(built_in, stage, message):
    failed = case_of(stage, built_in)
    assert isinstance(failed, FailedCase)
    with pytest.raises(ValueError, match=message):
        raise failed.error


def test_a_file_s_own_liquid_responds_once_it_says_so(built_in):
    fixed, following = (
        solve(case_of(OWN.format(key) + 'fluid = "70 °C"', built_in)) for key in ("", ", responds = true")
    )
    assert following.time > 1.3 * fixed.time
    assert severities(fixed) == {"medium-conditions": "check"}
    assert "responds = true" in fixed.warnings[0].message
    for medium in (Medium(BOILING, 40, family="Oil"), Medium(BOILING, 40, liquid="oil", tested=Tested(size=0.004))):
        study = Study((quenched(medium),))
        assert parse_study(study_text(study).encode(), library=built_in) == study


def test_an_own_library_medium_of_the_last_release(built_in):
    stored = {"h": [list(point) for point in BOILING.points], "temperature": 60, "family": "Oil", "sources": {}}
    own = entry_from(stored)
    assert solve(quenched(own, Cylinder(0.01))).stages[0].h == BOILING
    assert solve(quenched(own.agitated("strong"))).time < solve(quenched(own)).time
    sheet = {"family": "Calibrated", "sources": {"h": {"quality": "computed", "citation": "from a data sheet (…)"}}}
    assert entry_from(stored | sheet).density == 870


def test_sweeps_and_asking_backwards(built_in):
    case = quenched(built_in.medium("polymer"), Cylinder(0.02))
    wanted = solve(quenched(built_in.medium("polymer").adjusted(concentration=0.22), Cylinder(0.02))).time
    assert solve_for(case, "concentration", wanted).values == pytest.approx([0.22], rel=0.01)
    trials = at_each_agitation(case)
    assert trials["moderate"].time == solve(case).time
    assert mildest_within(trials, trials["good"].time * 1.001) == "good"
    assert mildest_within(trials, 0.1) is None
    assert sweep(case, {"agitation": [7]})[0].error
    scanned = solve_for(case, "fluid", wanted).scanned
    assert (scanned[0], scanned[-1]) == (0, 100)


def test_the_report_derives_the_curve_that_was_used(built_in):
    result = solve(quenched(built_in.medium("polymer").agitated("good"), Cylinder(0.02), fluid=30))
    changes, curve, _ = medium_steps(result, Notation("SI"))
    rows = {row[0].partition(",")[0]: row[1:] for row in changes.table.rows}
    assert list(rows) == ["Bath", "Agitation", "Polymer", "V/As"]
    assert rows["Agitation"] == ("× 1.16",) * 3  # 1.45 over 1.25
    assert rows["Bath"][1] == "× 1.12"  # (1 + 0.045·70) / (1 + 0.045·60)
    assert float(curve.table.rows[1][4]) == pytest.approx(result.stages[0].h.at(400), abs=1)
    assert len(list(medium_references(result))) == 3
    assert set(h_plot([result], {result.name: "#000"}, "US").figure().data["lines"]["style"]) == {USED, DATA}
