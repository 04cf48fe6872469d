"""A number box on the page takes what a file takes."""

import pytest

from tests.page_driver import Page


def test_a_box_takes_fractions_commas_and_units(without_ranges):
    page = Page("compare")
    for typed, metres in [("1 1/2", 0.0015), ("1,5", 0.0015), ("2 in", 0.0508), ("Ø 30", 0.03)]:
        page.set("Diameter (mm)", typed)
        assert page.app.session_state["open study"].shared.shape.diameter == pytest.approx(metres)
    assert 'Diameter (mm): "kg" is not a unit of length' in page.set("Diameter (mm)", "2 kg").text
    assert "No answer until this is fixed" in page.text
    assert "If you meant 1050 °C" in page.set("Diameter (mm)", 25).set("Start (°C)", "1.050").text


def test_a_long_time_is_shown_as_it_would_be_said():
    page = Page("calibrate").set("Calibrate from", "reading").set("After (s)", "1 h 30 min")
    assert page.app.session_state["calibrate"].reading.time == 5400
    page.set("Calibrate from", "sheet").set("Calibrate from", "reading")
    assert page.widget("After (h)").value == 1.5


def test_a_bare_time_is_in_the_unit_that_the_box_shows():
    page = Page("calibrate").set("Calibrate from", "reading")
    for label, typed, seconds in [
        ("After (s)", "2 h", 7200),
        ("After (h)", "3", 10_800),
        ("After (h)", "0.25", 900),
        ("After (h)", "45 min", 2700),
        ("After (min)", "2", 120),
        ("After (min)", "90 s", 90),
        ("After (s)", "3600", 3600),
        ("After (s)", "30", 30),
    ]:
        assert page.widget(label).label == label
        assert page.set(label, typed).app.session_state["calibrate"].reading.time == seconds


def test_a_choice_can_be_changed_twice_in_a_row():
    page = Page("calibrate").set("Calibrate from", "reading")
    for kind in ("custom", "sphere", "cube"):
        assert page.set("Shape", kind).app.session_state["calibrate"].rig.shape.kind == kind
