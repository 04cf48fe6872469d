from dataclasses import replace

import numpy as np
import pytest

from lumped.analysis.calibration.data_sheet import DataSheet, fit_data_sheet
from lumped.analysis.calibration.reading import Reading, fit_reading
from lumped.analysis.calibration.rig import Rig
from lumped.model.messages import InputError
from lumped.model.shapes import Custom, Cylinder
from tests.calibration.support import BALL, OIL, long_bar, sphere_series

TIMES = np.linspace(0, 150, 7501)


@pytest.mark.parametrize(("place", "depth"), [("core", None), ("surface", 0.0)])
@pytest.mark.parametrize("rig", [BALL, replace(BALL, initial=20, fluid=300)], ids=["cooling", "heating"])
def test_one_reading_gives_back_the_h_of_the_exact_series(rig, place, depth):
    fit = fit_reading(rig, Reading(float(sphere_series(rig, 800, np.array([60.0]), depth)[0]), 60, place))
    assert fit.h == pytest.approx(800, rel=1e-3)
    assert fit.low < 800 < fit.high


def test_a_lump_follows_the_closed_form():
    fit = fit_reading(replace(BALL, shape=Custom(characteristic_length=0.001)), Reading(30 + 570 / np.e, 100))
    assert (fit.h, fit.lumped) == pytest.approx((39.5, 39.5), rel=1e-3)  # ρ·cp·Lc/τ


@pytest.mark.parametrize(
    ("rig", "reading", "message"),
    [
        (BALL, Reading(100, 2), "conduction inside the part alone"),
        (BALL, Reading(30, 60), "must lie between"),
        (BALL, Reading(100, 0), "greater than zero"),
        (replace(BALL, emissivity=0.9), Reading(500, 5000), "next to no h"),
        (replace(BALL, shape=Custom(characteristic_length=0.02)), Reading(100, 60), "can only be lumped"),
    ],
)
def test_an_impossible_reading_is_refused(rig, reading, message):
    with pytest.raises(InputError, match=message):
        fit_reading(rig, reading)


@pytest.fixture(scope="module")
def probe(built_in):
    return Rig(Cylinder(0.0125), built_in.material("inconel-600"), 850, 40)


def sheet_values(probe, h):
    """Return a data sheet's values for this h, by the independent solver."""
    centre = long_bar(probe.material, 0.0125, h, TIMES)
    rate = -np.gradient(centre, TIMES)
    times = np.interp([-600, -400, -200], -centre, TIMES)
    return rate.max(), centre[rate.argmax()], np.interp(-300, -centre, rate), *times


def test_a_data_sheet_is_met_and_predicts_a_bar(probe):
    sheet = sheet_values(probe, OIL)
    fit = fit_data_sheet(probe, DataSheet(*sheet))
    assert sheet_values(probe, fit.h) == pytest.approx(sheet, rel=0.02)
    predicted, true = (np.interp(-300, -long_bar(probe.material, 0.04, h, TIMES), TIMES) for h in (fit.h, OIL))
    assert predicted == pytest.approx(true, rel=0.05)
    assert not fit.warnings


def test_figures_that_contradict_each_other(probe):
    with pytest.raises(InputError, match="even at the maximum rate"):
        fit_data_sheet(probe, DataSheet(50, 600, 6, 2, 10, 40))
    assert fit_data_sheet(probe, DataSheet(100, 800, 90, 30, 35, 100)).warnings
