"""The Compare page as a whole: its answer, its sidebar, and what survives a reload."""

import pytest

from lumped import Medium, open_library
from lumped.about import DOCS_FOLDER
from lumped.analysis import solve as solving
from lumped.model.requirements import HardnessLimit, TensileLimit
from lumped.report.compare.view import View
from lumped.ui import manual
from lumped.ui.compare.page import TABS
from lumped.ui.editors import entries
from tests.compare.page_support import medium_row, more_settings, names, opened, study_of
from tests.page_driver import plain_text
from tests.reloading import reloaded

OIL_WINS = "Fast oil is the mildest quench that hardens the part about as well as any"


def test_it_opens_on_a_solved_comparison_and_every_tab_shows(page):
    assert OIL_WINS in page.text
    assert "Water is quickest" in page.text
    assert len(TABS) <= 5
    for tab in TABS:
        assert "Lumped formula" in page.open("compare:tab", tab).text
    assert "Energy balance" in page.open("details:Calculation, step by step").open("details:Sources").text
    assert not any(word in page.text for word in ("endless", "not valid", "TOML", "Basis of h"))


def test_unchanged_cases_are_not_solved_again(page):
    before = solving._solve_unnamed.cache_info().misses
    more_settings(page).set("Stage 1 temperature", 47.0).set("Name of this case", "Warm oil").set("Units", "US")
    assert (
        solving._solve_unnamed.cache_info().misses == before + 2
    )  # the one changed case, to its target and on its timer


def test_every_shape_has_an_answer(page):
    page.set("Media", ["oil-fast"])
    for kind in ("tube", "block", "cube", "plate", "sphere", "cylinder"):
        assert "Fast oil: the core" in page.set("Shape", kind).text
    assert "Too thick for a lumped answer" in page.set("Shape", "custom").text


def test_bad_input_is_named_and_hides_the_old_answer(page):
    assert "diameter: must be greater than zero" in page.set("Diameter (mm)", -5.0).text.lower()
    assert "mildest" not in page.text
    page.set("Diameter (mm)", 25.0).set("Target (°C)", 30.0)
    assert "Fast oil: The core never reaches 30 °C" in page.text
    assert "Water is the mildest" in page.text


@pytest.mark.parametrize("longest_list", [entries.MOST_OPTIONS, 3])
def test_a_material_is_found_by_any_of_its_names(page, monkeypatch, longest_list):
    monkeypatch.setattr(entries, "MOST_OPTIONS", longest_list)
    page.set("Media", []).type_option("Material", "304L")
    assert opened(page).shared.material == open_library().material("304L")
    assert "42CrMo4" not in " ".join(page.widget("Material").options)
    assert opened(page.type_option("Material", "42CrMo4")).shared.material.id == "aisi-4140"
    assert "unobtainium" in page.type_option("Material", "unobtainium").text
    assert opened(page).shared.material.id == "aisi-4140"


def test_a_case_is_duplicated_and_given_its_own_part(page):
    more_settings(page).click("Duplicate").set("Its own part", True).set("Diameter (mm)", 50.0)
    sizes = {case.name: case.shape.diameter for case in study_of(page).cases}
    assert (sizes["Fast oil"], sizes["Fast oil (2)"]) == (0.025, 0.05)
    assert "none is ranked above another" in page.text
    assert "Fast oil (2)" not in page.click("Remove").text


def test_a_requirement_changes_the_recommendation(page):
    page.open("fold:Specification").set("Min", 45.0).set("Measured at", "core")
    assert "Fast oil is the mildest quench that meets the specification." in page.text
    assert "Fails" in page.text
    middle = View(study_of(page)).results[2].hardening.core.hrc
    assert "Marginal" in page.set("Min", middle - 0.5).text
    assert "No case meets the specification" in page.set("Min", 65.0).text


def test_a_requirement_can_name_a_depth(page):
    page.open("fold:Specification").set("Min", 45.0).set("Measured at", " depth")
    assert "Hardness at 5 mm deep ≥ 45 HRC" in page.set("Under the surface (mm)", 5.0).text
    assert [point.depth for point in study_of(page).cases[0].points] == [0.005]
    assert study_of(page.set("Measured at", "core")).cases[0].points == ()


def test_the_title_follows_the_part_until_it_is_typed_also_after_saving(page):
    page.open("study:menu").click("Save").run()
    assert study_of(page.set("Material", "copper")).title == "25 mm Copper bar (pure)"
    assert study_of(page.click("Open").run().set("Diameter (mm)", 30.0)).title == "30 mm AISI 4140 bar"
    assert study_of(page.set("Title", "My study").set("Diameter (mm)", 31.0)).title == "My study"


def test_a_plate_can_have_a_load(page):
    page.set("Media", ["water"]).set("Shape", "plate").open("fold:Load").set("Parts", 10)
    medium_row(page).set("Tank (L)", 2000)
    assert "Give the mass of one part" in page.text
    assert "25 °C → " in page.set("Mass of one part (kg)", 20).text


def test_a_tank_is_never_dropped_for_a_medium_that_states_no_liquid(page):
    open_library().save_medium(Medium(900, 50, id="mine", name="Mine"))
    medium_row(page.run().set("Length (mm)", 100).set("Media", ["mine"])).set("Tank (L)", 5)
    assert study_of(page).cases[0].stages[0].bath.density == page.widget("Liquid's density (kg/m³)").value


def test_the_opening_example_is_round_in_us_units_until_it_is_touched(page):
    assert page.set("Units", "US").widget("Diameter (in)").value == 1
    assert page.set("Start (°F)", 1562).set("Units", "SI").widget("Diameter (mm)").value == 25.4


def test_the_address_opens_the_study_again_with_its_units_and_the_cases_set_aside(page):
    medium_row(page.set("Units", "US")).set("Temperature (°F)", 150).open("report:menu").set("Prepared by", "R. Smith")
    before = study_of(page.set("Treatment", "martemper"))
    again = reloaded(page, "compare")
    assert study_of(again) == before
    assert medium_row(again.set("Treatment", "direct-quench")).widget("Temperature (°F)").value == 150


def test_a_study_with_no_media_survives_too(page):
    again = reloaded(page.set("Diameter (mm)", 33.0).set("Media", []), "compare")
    assert (again.widget("Diameter (mm)").value, names(again)) == (33, [])


def test_a_specification_is_given_and_judged_in_the_drawings_scale(page):
    def limits():
        return study_of(page).requirements

    page.set("Media", ["oil-fast"]).open("fold:Specification").set("Scale", "HB").set("Min", 269).set("Max", 321)
    assert limits().hardness == HardnessLimit(269, 321, "surface", "HB")
    assert "269 to 321 HB" in page.click("Add a temper").text
    page.set("Scale", "MPa")
    assert limits().hardness is None
    assert page.widget("Min").value == pytest.approx(900, rel=0.03)  # ISO 18265 gives about 900 MPa for 269 HB
    assert "850 to 1000 MPa" in page.set("Min", 850).set("Max", 1000).text.replace(",", "")
    assert limits().tensile == TensileLimit(850e6, 1000e6, "surface", "MPa")
    assert "No answer" in page.set("Min", 1100).text
    assert "No answer" not in page.set("Max", 1200).text
    assert limits().tensile == TensileLimit(1100e6, 1200e6, "surface", "MPa")


def test_a_point_that_a_tensile_limit_names_cannot_be_removed(page):
    page.set("Media", ["oil-fast"]).open("fold:Specification").set("Scale", "MPa").set("Min", 900)
    page.set("Measured at", "half radius").open("fold:Specification", False).open("compare:tab", "Section")
    assert [point.name for point in opened(page.set("Points", [])).shared.points] == ["half radius"]


@pytest.mark.parametrize(("start", "parts", "severity"), [(700, 1, "check"), (850, 200, "stop")])
def test_every_stop_and_check_of_the_leading_case_is_in_the_verdict(page, start, parts, severity):
    page.set("Media", ["oil-fast"]).set("Length (mm)", 300).set("Start (°C)", start).set("Target (°C)", 300)
    medium_row(page.open("fold:Load").set("Parts", parts)).set("Tank (L)", 200)
    (result,) = View(study_of(page)).results
    warnings = [warning for warning in result.warnings if warning.severity != "note"]
    assert severity in {warning.severity for warning in warnings}
    verdict = next(
        part.proto.body for part in page.app.get("html") if 'class="lumped-callout answer' in part.proto.body
    )
    for warning in warnings:
        assert warning.text.show("SI") in plain_text(verdict)
    assert plain_text(verdict).startswith("Fire risk") == (severity == "stop")


def test_a_name_in_a_label_is_not_read_as_markdown(page):
    more_settings(page).set("Name of this case", "![a](b) *x*")
    assert any(fold.label.startswith(r"\!\[a\]\(b\) \*x\*") for fold in page.app.sidebar.expander)
    assert names(page.set("Name of this case", ""))[0] == "Fast oil"
    assert "*x*" not in page.text


def test_help_shows_each_topic_that_is_installed(page, monkeypatch):
    monkeypatch.setitem(manual.TOPICS, "missing", "Missing")
    installed = [topic for topic in manual.TOPICS if (DOCS_FOLDER / f"{topic}.md").exists()]
    page.set("Media", []).open("help:menu")
    assert page.app.selectbox(key="help:topic").options == [manual.TOPICS[topic] for topic in installed]
    assert {"guide", "cycles", "warnings"} <= set(installed)
    for topic in installed:
        page.app.selectbox(key="help:topic").set_value(topic)
        heading = (DOCS_FOLDER / f"{topic}.md").read_text(encoding="utf-8").splitlines()[0]
        assert page.run().app.markdown[-1].value.startswith(heading)
