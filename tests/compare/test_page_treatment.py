"""Choosing a material and a treatment. Expected temperatures are the library's ranges, or what was typed."""

from dataclasses import replace

import pytest

from lumped import Study, Until, open_library
from lumped.analysis.cycle.practice import hardening_temperature
from lumped.formats.compare.study import study_text
from lumped.library.cycles import READY_CYCLES, cycles_for, ready_cycle
from lumped.model.readings import TimeReading
from lumped.model.warning_codes import WARNING_CODES
from tests.compare.page_support import (
    click_in_stage_menu,
    cycle_tab,
    media,
    medium_row,
    opened,
    roles,
    stages,
    study_of,
    upload,
)
from tests.reloading import reloaded

D2 = "tool-d2"
ALUMINIUM = "aluminium-6061"


def follows_its_practice(page):
    low, high = opened(page).shared.material.practice.hardening
    return all(low <= hardening_temperature(case) <= high for case in study_of(page).cases)


def test_the_temperature_and_the_media_follow_the_grade_also_after_a_reload(page):
    assert follows_its_practice(page.set("Material", D2))
    assert media(page)[0] == "air-still"
    assert "water" not in media(page)
    page = reloaded(page, "compare").set("Material", ALUMINIUM)
    assert follows_its_practice(page)
    assert media(page) == ["water", "polymer"]
    start = page.widget("Start (°C)").value
    page.set("Material", "copper")  # it has no practice
    assert (page.widget("Start (°C)").value, media(page)) == (start, ["water", "polymer"])


def test_a_typed_temperature_and_chosen_media_stay_also_after_a_reload(page):
    page.set("Media", ["oil-fast"]).set("Material", D2)
    assert follows_its_practice(page)
    page = reloaded(page.set("Start (°C)", 990), "compare").set("Material", "aisi-1045")
    assert (page.widget("Start (°C)").value, media(page)) == (990, ["oil-fast"])


def test_a_bath_that_was_set_in_the_table_counts_as_chosen(page):
    cycle_tab(page).set("Stage 1 temperature", 71).set("Material", ALUMINIUM)
    assert (media(page)[0], stages(page)[0].fluid) == ("oil-fast", 71)


@pytest.mark.parametrize("material", ["aisi-4140", ALUMINIUM])
def test_every_treatment_has_an_answer_and_is_recognised(page, material):
    page.set("Media", ["polymer"]).set("Material", material).open("compare:tab", "Cycle")
    cycles = cycles_for(open_library().material(material))
    assert page.widget("Treatment").options == [READY_CYCLES[cycle].title for cycle in cycles]
    for cycle in reversed(cycles):
        assert page.set("Treatment", cycle).widget("Treatment").value == cycle
        assert media(page) == list(READY_CYCLES[cycle].media or ["polymer"])
        assert len(opened(page).view().results) == len(media(page))
        assert cycle == "normalise" or follows_its_practice(page)
    assert len(stages(page)) == 1


def test_an_unedited_treatment_becomes_the_new_grades_even_by_way_of_copper(page):
    page.set("Media", ["water"]).set("Treatment", "harden-and-temper").set("Material", "copper")
    assert page.set("Material", ALUMINIUM).widget("Treatment").value == "solution-and-age"
    assert follows_its_practice(page)
    assert "temper" not in roles(page)


def test_an_edited_cycle_and_an_own_cycle_come_back_also_after_a_reload(page):
    cycle_tab(page.set("Media", ["oil-fast"]).set("Treatment", "heat-and-quench")).set("Stage 2 end", "45 min")
    edited = stages(page)
    assert edited[1].until.value == 2700
    page = cycle_tab(reloaded(page.set("Treatment", "direct-quench"), "compare"))
    assert stages(page.set("Treatment", "heat-and-quench")) == edited
    own = stages(click_in_stage_menu(page, 4, "Add a stage after"))
    assert page.widget("Treatment").value == "own"
    assert stages(page.set("Treatment", "normalise").set("Treatment", "own")) == own


def test_a_typed_salt_bath_outlasts_another_grade_and_another_treatment(page):
    page.set("Treatment", "martemper").set("Media", ["salt-nitrate"])
    medium_row(page).set("Temperature (°C)", 245)
    assert page.set("Material", "tool-o1").widget("Temperature (°C)").value == 245
    assert page.set("Treatment", "austemper").widget("Temperature (°C)").value >= 300
    assert stages(reloaded(page, "compare").set("Treatment", "martemper"))[3].fluid == 245


def ready(cycle, grade, medium, shape, units="SI"):
    library = open_library()
    return ready_cycle(cycle, shape, library.material(grade), medium=library.medium(medium), units=units)


def has_its_own_ready_stages(page, cycle, grade):
    cases = zip(study_of(page).cases, media(page), strict=True)
    return all(case.stages == ready(cycle, grade, medium, case.shape).stages for case, medium in cases)


@pytest.mark.parametrize("cycle", ["harden-and-temper", "vacuum-harden"])
def test_each_medium_gets_the_ready_cycles_wash_and_take_out_temperature(page, cycle):
    page.set("Media", ["nitrogen-6bar"]).set("Treatment", cycle).set("Media", ["nitrogen-6bar", "oil-fast"])
    assert ["wash" in roles(page, case) for case in (0, 1)] == [False, True]
    assert has_its_own_ready_stages(page, cycle, "aisi-4140")
    page = reloaded(page, "compare").set("Media", ["oil-hot", "nitrogen-6bar"]).set("Material", "aisi-4340")
    assert has_its_own_ready_stages(page, cycle, "aisi-4340")


def test_the_oil_keeps_its_wash_until_the_stages_are_edited_and_then_gets_a_warning(page):
    page.set("Media", ["air-still"]).set("Treatment", "harden-and-temper").set("Media", ["air-still", "oil-fast"])
    cycle_tab(page).set("Stage 6 end", "3 h")
    assert (roles(page, 1)[4], stages(page, 1)[6].until.value) == ("wash", 3 * 3600)
    assert WARNING_CODES["oil-into-furnace"].title not in page.text
    opened(page).cases[1].own["readings"] = (TimeReading(stage=6, time=1800),)  # the heat-up to the temper
    page.set("Stage 4 end", 100)
    assert (roles(page, 1), opened(page).cases[1].readings[0].stage) == (roles(page, 0), 5)
    assert WARNING_CODES["oil-into-furnace"].title in page.text
    assert stages(reloaded(page, "compare"), 1) == stages(page, 1)


def test_a_medium_that_is_chosen_in_the_table_gets_its_wash(page):
    page.set("Media", ["nitrogen-6bar"]).set("Treatment", "harden-and-temper")
    assert has_its_own_ready_stages(cycle_tab(page).set("Stage 4 medium", "oil-hot"), "harden-and-temper", "aisi-4140")


@pytest.mark.parametrize(("cycle", "medium"), [("vacuum-harden", "nitrogen-6bar"), ("normalise", "air-still")])
def test_a_reopened_ready_cycle_follows_the_grade(page, cycle, medium):
    case = ready(cycle, "aisi-4140", medium, opened(page).shared.shape)
    upload(page, study_text(Study((case,))).encode()).set("Material", "tool-h13")
    assert stages(page) == ready(cycle, "tool-h13", medium, case.shape).stages


def test_a_reopened_cycle_keeps_its_edits_with_another_grade(page):
    case = ready("harden-and-temper", "aisi-4140", "oil-fast", opened(page).shared.shape)
    edited = case.with_stage(1, replace(case.stages[1], until=Until("time", 2700)))
    upload(page, study_text(Study((edited,))).encode()).set("Material", "tool-o1")
    assert (stages(page)[1].until.value, follows_its_practice(page)) == (2700, True)


def test_martensite_is_asked_only_of_a_steel_unless_it_has_a_limit(page):
    def is_offered():
        return any(box.label.startswith("Min core martensite") for box in page.app.text_input)

    page.set("Media", ["water"]).open("fold:Specification").set("Min core martensite (%)", 50).set("Material", "copper")
    assert is_offered()  # so that the limit can be cleared
    page.set("Min core martensite (%)", None).run()
    assert not is_offered()


def test_a_title_that_an_earlier_release_gave_still_follows_the_part(page):
    case = replace(study_of(page).cases[0], material=open_library().material("copper"))
    upload(page, study_text(Study((case,), title="25 mm Copper, pure bar")).encode())
    assert study_of(page.set("Diameter (mm)", 30)).title == "30 mm Copper bar (pure)"
