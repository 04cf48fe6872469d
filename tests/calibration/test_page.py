"""The Calibrate page, without a browser. Logs are from the exact series, with h = 800 W/(m²·K)."""

import re

import pytest

from lumped import open_library
from tests.calibration.support import BALL, as_csv, ball_log
from tests.page_driver import Page


def uploaded(text, name="run.csv"):
    page = Page("calibrate")
    page.app.file_uploader[0].set_value((name, text.encode(), "text/csv"))
    return page.run()


def fitted_h(page):
    return float(re.search(r"h = (\d+) ", page.text)[1])


@pytest.fixture
def ball():
    page = uploaded(as_csv(ball_log(), "Time (s),<b>TC1</b> (°C)"))
    assert "Is this the test?" in page.text and "h peaks" not in page.text
    assert page.widget("Start (°C)").value == pytest.approx(600, abs=2)
    test = page.app.session_state["calibrate"].tests["log"]
    test.rig = BALL
    test.probe = False
    return page.run().set("Find", "constant").click("Fit")


def test_the_example_says_that_it_is_synthetic_and_so_does_its_medium():
    page = Page("calibrate")
    assert "no measurement" in page.text and "h peaks at" in page.text
    assert "Time to 400 °C" in page.open("calibrate:tab", "Cooling values").text
    page.set("It is a kind of", "oil-fast").click("Save").click("Save")
    (row,) = open_library().media("synthetic")
    medium = open_library().medium(row.id)
    assert (row.quality, medium.flash_point) == ("computed", open_library().medium("oil-fast").flash_point)
    assert (
        "another medium has this name"
        in page.set("Find", "constant").set("Name of the medium", "Water").set("Find", "boiling").click("Save").text
    )


def test_a_log_outlives_pages_and_units_and_is_drawn_in_compare(ball):
    assert fitted_h(ball) == pytest.approx(800, rel=0.01)
    ball.open("calibrate:tab", "Columns and timing").set("Immersion (s)", 10.3)
    answer = ball.text
    assert "Immersion is at 10.3 s" in answer and "<b>TC1</b>" in answer

    ball.set("Units", "US").go_to("compare").set("Measured log", True)
    assert "No case here is that part" in ball.text
    assert "No case here" not in ball.click("Add the tested part").text
    assert ball.go_to("calibrate").set("Units", "SI").text == answer


def test_a_bad_input_or_file_takes_the_answer_away(ball):
    assert "h = " not in ball.set("Diameter (mm)", -1).text
    assert "never warms" in ball.set("Diameter (mm)", 40).set("Medium (°C)", 900).text
    ball.set("Medium (°C)", 30).app.file_uploader[0].set_value(("note.txt", b"no log today", "text/plain"))
    assert "Not opened: note.txt: holds no table" in ball.run().text and "h = " not in ball.text
    assert fitted_h(ball.click("Go back to the open log")) == pytest.approx(800, rel=0.01)


def test_a_unit_that_is_not_settled_is_asked_for():
    page = uploaded(as_csv(ball_log(end=60), "t,TC1"))
    assert 'Set "Temperatures in"' in page.text
    assert "No answer" not in page.set("Temperatures in", "°C").text


def test_without_a_log():
    page = Page("calibrate").set("Calibrate from", "reading").set("Units", "US")
    page.set("Start (°F)", 300).set("Reading (°F)", 200)
    assert "from 300 °F to 200 °F in 1 min" in page.text
    assert "no h is that quick" in page.set("After (s)", 0.5).text
    assert "meets all six values within" in page.set("Calibrate from", "sheet").text


def test_an_oil_from_a_data_sheet_is_saved_as_the_shop_runs_it():
    page = Page("calibrate").set("Calibrate from", "sheet").set("Working temperature (°C)", 70)
    page.set("Working agitation", "good").set("Flash point (°C)", 65).click("Save")
    assert not open_library().media("My oil")

    page.set("Flash point (°C)", 190).click("Save")
    (row,) = open_library().media("My oil")
    oil = open_library().medium(row.id)
    assert (oil.temperature, oil.level, oil.flash_point) == (70, "good", 190)
    assert (oil.tested_bath, oil.tested_level) == (40, "still")
