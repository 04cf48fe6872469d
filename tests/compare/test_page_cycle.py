"""The Cycle table. It must show what was solved, and every edit must reach the cases that it is meant for."""

import re

import pytest

from lumped import Equipment, open_library
from lumped.analysis.cycle.tempers import temper_temperature
from lumped.model.measures import set_time
from tests.compare.page_support import (
    click_in_stage_menu,
    cycle_tab,
    medium_row,
    more_settings,
    opened,
    roles,
    stages,
    study_of,
    upload,
)
from tests.page_driver import Page

FIND_TEMPER = "Find the temper that gives the required hardness"
HEAT_AND_QUENCH = ["heat", "heat", "transfer", "quench"]
TEMPER_CELLS = ("Stage 6 temperature", "Stage 7 temperature")


@pytest.fixture
def two_cases(page):
    """Set up oil and water, after a heat-up, a soak and a transfer. The table shows the oil."""
    return cycle_tab(page.set("Media", ["oil-fast", "water"]).set("Treatment", "heat-and-quench"))


@pytest.fixture
def tempered(page):
    page.set("Media", ["oil-fast"]).open("fold:Specification").set("Min", 32).set("Max", 36).click("Add a temper")
    return cycle_tab(page)


def solved_temper(page):
    view = opened(page).view()
    return temper_temperature(view.plan_of(view.results[0]).case)


def shows_temper(page, temperature):
    cells = {page.widget(label).value for label in TEMPER_CELLS}
    return cells == {f"{temperature:g} °C"} and solved_temper(page) == temperature


def timers(page):
    bodies = (part.proto.body for part in page.app.get("html"))
    return re.findall(r'class="lumped-value"><b>(.*?)</b>', "".join(bodies))


def test_the_table_shows_the_found_temper_until_one_is_typed(tempered):
    found = solved_temper(tempered)
    assert 500 <= found < 600  # shops temper 4140 to this hardness at about 540 °C
    assert shows_temper(tempered, found)
    assert f"{found:g} °C" in tempered.text
    assert shows_temper(tempered.set("Stage 7 temperature", 450), 450)
    assert not tempered.widget(FIND_TEMPER).value
    assert shows_temper(tempered.set(FIND_TEMPER, True), found)
    assert shows_temper(tempered.set(FIND_TEMPER, False).set("Min", 20), found)


def test_the_found_temper_stays_in_a_cases_own_cycle_when_finding_is_switched_off(tempered):
    found = solved_temper(tempered)
    assert shows_temper(more_settings(tempered).set("Its own cycle", True).set(FIND_TEMPER, False), found)


def test_a_typed_temper_is_fixed_even_if_its_repeat_is_hotter(page):
    page.set("Media", ["air-still"]).set("Material", "tool-h13").set("Treatment", "harden-and-temper")
    cycle_tab(page.open("fold:Specification").set("Min", 44).set("Max", 48)).set("Stage 5 temperature", 560)
    assert roles(page).count("temper") >= 4
    assert page.set("Min", 40).widget("Stage 5 temperature").value == "560 °C"


def test_the_timers_are_those_of_the_plan_and_add_up():
    text = 'material = "copper"\ninitial = "300 C"\nshape = { kind = "sphere", diameter = "20 mm" }\n'
    text += (
        'stage = [{ medium = "air-still", until = { time = "90 s" } }, { medium = "water", until = { core = "50 C" } }]'
    )
    page = cycle_tab(upload(Page("compare"), f"[[case]]\n{text}".encode()))
    view = opened(page).view()
    first, second = view.plan_of(view.results[0]).settings
    assert (first, second > view.results[0].stages[1].time * 0.99) == (90, True)
    assert timers(page) == [set_time(90), set_time(second), set_time(90 + second)]


def test_an_edit_of_the_heat_up_also_moves_the_soak_in_every_case(two_cases):
    library = open_library()
    library.save_equipment(Equipment("furnace", library.medium("furnace"), power=45e3, name="Box", id="box"))
    two_cases.set("Length (mm)", 200).set("Stage 1 temperature", 865).set("Stage 1 medium", "equipment box")
    for case in (0, 1):
        heat_up, soak, *_ = stages(two_cases, case)
        assert [(stage.fluid, stage.place, stage.furnace.power) for stage in (heat_up, soak)] == [
            (865, "Box", 45e3)
        ] * 2
    assert two_cases.widget("Stage 2 temperature").value == "865 °C"
    assert stages(two_cases.set("Material", "aisi-1045"))[0].fluid == 865


def test_a_quenchs_end_is_shared_and_its_medium_is_not(two_cases):
    two_cases.set("Stage 4 end", 120).set("Stage 4 medium", "polymer").set("Stage 4 temperature", "104 °F")
    quenches = [stages(two_cases, case)[3] for case in (0, 1)]
    assert [(stage.medium.id, stage.until.value) for stage in quenches] == [("polymer", 120), ("water", 120)]
    assert [stage.fluid_temperature for stage in quenches] == pytest.approx([40, 25])
    assert two_cases.widget("Media").value == ["polymer", "water"]


def test_stages_are_added_moved_and_removed_in_every_case(two_cases):
    click_in_stage_menu(two_cases, 4, "Add a stage after")
    click_in_stage_menu(two_cases, 5, "Add a stage after").set("Stage 6 medium", "water").set("Stage 6 role", "wash")
    assert [stage.medium.id for stage in stages(two_cases, 1)[3:]] == ["water", "air-still", "water"]
    click_in_stage_menu(two_cases, 6, "Move up")
    assert roles(two_cases, 0) == roles(two_cases, 1) == [*HEAT_AND_QUENCH, "wash", "cool"]
    click_in_stage_menu(two_cases, 3, "Remove this stage")
    assert [stages(two_cases, case)[2].medium.id for case in (0, 1)] == ["oil-fast", "water"]
    assert (two_cases.widget("Stage 3 role").value, two_cases.widget("Stage 5 end").value) == ("quench", "60 s")


def test_an_edit_that_replaces_the_quench_gives_the_case_its_own_cycle(two_cases):
    water = stages(two_cases, 1)
    two_cases.set("Stage 3 role", "quench")
    assert (roles(two_cases), stages(two_cases, 1)) == (["heat", "heat", "quench", "quench"], water)
    assert "This case has its own cycle" in two_cases.text


def test_editing_a_mild_case_leaves_the_others_their_media_in_the_same_place(page):
    """Copper is not hardened, so its severest stage counts as the quench."""
    page.set("Material", "copper").set("Start (°C)", 200).set("Media", ["water", "air-still"])
    click_in_stage_menu(cycle_tab(page), 1, "Add a stage after").set("Stage 2 medium", "air-forced")
    cycle_tab(page, 1).set("Stage 2 end", 75)
    assert [[stage.medium.id for stage in stages(page, case)] for case in (0, 1)] == [
        ["water", "air-forced"],
        ["air-still", "air-forced"],
    ]
    assert stages(page)[1].until.value == 75


def test_a_cases_own_cycle_is_its_alone_and_comes_back_with_todays_bath(two_cases):
    def transfers():
        return [stages(two_cases, case)[2].until.value for case in (0, 1)]

    more_settings(two_cases).set("Its own cycle", True).set("Stage 3 end", 17)
    assert transfers() == [17, 10]
    medium_row(two_cases.set("Its own cycle", False)).set("Temperature (°C)", 71)
    assert transfers() == [10, 10]
    entered = study_of(two_cases.set("Its own cycle", True)).cases
    assert (transfers(), stages(two_cases)[3].fluid) == ([17, 10], 71)
    assert study_of(two_cases.set("Media", []).set("Media", ["oil-fast", "water"])).cases == entered


def test_a_refused_cell_hides_the_answer_and_the_timers_until_it_is_fixed(two_cases):
    before = stages(two_cases)
    assert "30 min" in timers(two_cases)
    assert "No answer until this is fixed" in two_cases.set("Stage 2 end", "a while").text
    assert (set(timers(two_cases)), stages(two_cases)) == ({"none"}, before)
    assert "Core hardness" not in two_cases.text
    assert two_cases.widget("Operator sheet").disabled
    assert two_cases.run().widget("Stage 2 end").value == "a while"
    assert "Core hardness" in two_cases.set("Stage 2 end", 40).text
    assert "40 min" in timers(two_cases)


def test_a_case_that_cannot_be_solved_still_shows_its_table(page):
    cycle_tab(page.set("Media", ["oil-fast"]).set("Target (°C)", 30))
    assert "never reaches 30 °C" in page.text
    assert (timers(page), page.widget("Stage 1 end").value) == (["none"], "30 °C")
    assert "never reaches" not in page.set("Stage 1 end", 140).text
    assert page.widget("Target (°C)").value == 140


def test_media_that_are_not_in_the_library_keep_their_names(page):
    def stage(name):
        return (
            f'{{ medium = {{ name = "{name}", h = "500 W/m2K", temperature = "20 C" }}, until = {{ time = "9 s" }} }}'
        )

    text = '[[case]]\nmaterial = "copper"\ninitial = "300 C"\nshape = { kind = "sphere", diameter = "20 mm" }\n'
    cycle_tab(upload(page, f"{text}stage = [{stage('First')}, {stage('Second')}]".encode()))
    assert [page.widget(f"Stage {number} medium").options[0] for number in (1, 2)] == ["First", "Second"]
