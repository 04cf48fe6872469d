import pytest

from lumped.ui.planning import sweeps
from lumped.ui.planning.page import QUESTIONS
from tests.page_driver import Page


@pytest.fixture
def page():
    return Page("plan")


def test_the_library_is_ranked_against_the_requirements(page):
    assert "is the mildest quench that hardens the part" in page.text
    assert "Brine 10 % is quickest" in page.text
    assert "Furnace: " in page.text  # among those with no answer
    page.set("Rank", "Oil").set("Min", 45.0)
    assert "is the mildest quench that meets the specification" in page.text


def test_asking_backwards(page):
    page.open("plan:tab", "Ask backwards").set("Wanted time (s)", 2.0)
    assert "No constant h from" in page.text
    assert "The shortest time is" in page.text
    assert "Set a requirement" in page.set("Find the", "largest").text
    assert "The largest diameter that meets every requirement is" in page.set("Max cycle time (s)", 120.0).text


def test_every_input_can_be_swept_and_mapped(page, monkeypatch):
    monkeypatch.setattr(sweeps, "POINTS_PER_LINE", 4)
    monkeypatch.setattr(sweeps, "POINTS_PER_MAP_SIDE", 4)
    page.open("plan:tab", "What if")
    for name in ("h", "fluid", "initial", "target"):
        assert len(page.set("Vary", name).app.get("vega_lite_chart")) == 1
    assert len(page.set("And, for a map of this case", "fluid").app.get("vega_lite_chart")) == 1
    assert "same value" in page.set("From (°C)", page.widget("To (°C)").value).text


def test_narrower_ranges_shorten_the_timer_in_compare_too(page):
    page.open("plan:tab", "How sure?")
    assert "h matters most" in page.text
    assert "Specific heat matters most" in page.set("h ± (%)", 1.0).text
    assert all(case.ranges.h == 0.01 for case in page.app.session_state["open study"].study().cases)


def test_a_case_with_no_answer_breaks_no_tab(page):
    page.open("plan:tab", "Parts list")
    assert "Solved 5 of 5 rows" in page.text
    page.go_to("compare").set("Media", ["oil-fast"]).set("Target (°C)", 10.0).go_to("plan")
    for tab in QUESTIONS:
        assert page.open("plan:tab", tab).app.get("html")
    assert "never reaches 10 °C" in page.text
