"""Readings from real loads on the Cycle tab. Every expected value is what was typed."""

import pytest

from lumped import Equipment, open_library
from lumped.analysis.cycle.tempers import temper_temperature
from lumped.formats.compare.study import parse_study
from lumped.model.readings import TimeReading
from tests.compare.page_support import click_in_stage_menu, cycle_tab, opened, study_of
from tests.reloading import reloaded


@pytest.fixture
def page(page):
    page.opened["fold:Readings"] = True
    return cycle_tab(page.set("Media", ["oil-fast"]))


def readings(page):
    return study_of(page).cases[0].readings


def add(page, label, text):
    page.widget(label).set_value(text)
    return page.click("Add reading")


def test_a_hardness_is_entered_saved_and_removed(page):
    assert "is empty" in page.click("Add reading").text
    assert "No answer" not in add(page, "Reading (HRC)", "hard").text
    assert readings(page) == ()
    assert "55 HRC at the surface, as quenched" in add(page, "Reading (HRC)", "55").text
    assert page.widget("Reading (HRC)").value == ""
    add(page.set("Where", "core"), "Reading (HRC)", "560 HV")
    entered = readings(page)
    assert [(each.hardness, each.scale, each.at) for each in entered] == [(55, "HRC", "surface"), (560, "HV", "core")]
    assert readings(reloaded(page, "compare")) == entered
    page.open("study:menu").click("Save")
    assert parse_study(open_library().studies.text(1).encode()).cases[0].readings == entered
    assert readings(page.click("Remove reading 1")) == entered[1:]
    assert "never reaches" in page.set("Target (°C)", 30).text
    assert readings(page.click("Remove reading 1")) == ()


def test_no_reading_is_added_while_its_temper_is_refused(page):
    page.set("Treatment", "harden-and-temper").set("What was measured", "temper")
    add(page.set("Tempered at (°C)", "hot"), "Reading (HRC)", "30")
    assert readings(page) == ()
    (reading,) = readings(page.set("Tempered at (°C)", 590).click("Add reading"))
    assert (reading.hardness, reading.after, reading.taken_on.temper) == (30, "temper", 590)


def test_a_thermocouple_time_fits_its_stage_is_kept_with_the_furnace_and_moves_with_the_stage(page):
    library = open_library()
    library.save_equipment(Equipment("furnace", library.medium("furnace"), name="Box", id="box"))
    page.set("Length (mm)", 200).set("Treatment", "heat-and-quench").set("Stage 1 medium", "equipment box")
    add(page.set("What was measured", 1), "Reading (min)", "50")
    (reading,) = readings(page)
    assert reading == TimeReading(1, 3000, reading.taken_on)
    (result,) = opened(page).view().results
    assert result.stages[0].time == pytest.approx(3000, rel=0.01)

    page.click("Keep stage 1's fit with the furnace")
    (trial,) = library.equipment("box").trials
    assert (trial.factor, trial.mass) == pytest.approx((result.case.stages[0].load_factor, result.case.mass))
    assert "The library now has" not in page.run().text

    click_in_stage_menu(click_in_stage_menu(page, 1, "Add a stage after"), 2, "Move up")
    assert readings(page) == (TimeReading(2, 3000, reading.taken_on),)


def planned_temper(page):
    return temper_temperature(opened(page).view().results[0].case)


def test_the_temper_box_follows_the_plan_unless_it_was_typed_in(page):
    page.set("Treatment", "harden-and-temper").open("fold:Specification").set("Min", 28).set("Max", 32)
    first = planned_temper(page)
    add(page.set("What was measured", "temper"), "Reading (HRC)", "25")
    second = planned_temper(page)
    assert second < first
    assert page.widget("Tempered at (°C)").value == second
    assert f"type its own, such as {first:.0f} °C" in page.text
    add(page, "Reading (HRC)", "30")
    assert [reading.taken_on.temper for reading in readings(page)] == [first, second]
    assert planned_temper(page) == pytest.approx(second, abs=10)  # the setting that worked stays

    page.set("Max", 36)
    assert page.widget("Tempered at (°C)").value == planned_temper(page) < second
    page.set("Tempered at (°C)", first).set("Max", 32)
    assert page.widget("Tempered at (°C)").value == first
    add(page.set("What was measured", "quench"), "Reading (HRC)", "55")
    assert readings(page)[-1].taken_on.temper == first
    assert page.set("What was measured", "temper").widget("Tempered at (°C)").value == planned_temper(page)
