"""The shipped constants against the measurements. The benchmarks cross-validate them, which takes too long for here."""

import numpy as np
import pytest

from benchmarks import hardness, tempering
from benchmarks.hardness_data import samples
from lumped import Composition, Steel
from lumped.analysis.steel.bands import bands
from lumped.library.builtin import entries
from lumped.physics.steel.kinetics import reaction_rates
from lumped.physics.steel.tempering import tempered_martensite


@pytest.fixture(scope="module")
def predictions():
    return hardness.predictions()


@pytest.mark.parametrize(("kind", "most"), [("band", 2.3), ("boron band", 3.5)])
def test_hardness_follows_the_middle_of_the_bands(predictions, kind, most):
    score = hardness.score(predictions, kind)
    assert score.mean_error < most
    assert abs(score.bias) < 0.8
    assert score.hardest < 8


def test_hardness_and_martensite_follow_the_measured_heats(predictions):
    assert hardness.score(predictions, "heat").mean_error < 2.3
    assert np.abs(hardness.martensite_errors(predictions)).mean() < 0.08


@pytest.mark.parametrize("kind", hardness.KINDS)
def test_few_heats_lie_outside_the_range(predictions, kind):
    score = hardness.score(predictions, kind)
    assert max(score.under, score.over) < 0.1


def test_ten_readings_predict_the_rest_of_a_heat():
    for sample in (heat for heat in samples() if heat.kind == "heat"):
        measured, (middle, low, high) = hardness.with_certificate(sample)
        assert np.abs(middle - measured).mean() < 1.6
        assert np.mean((low <= measured) & (measured <= high)) > 0.85


def test_tempering_follows_the_hardened_steels_and_the_bars():
    assert np.abs(tempering.hardened_errors({})).mean() < 2
    assert np.abs(tempering.bar_errors({})).mean() < 0.08


@pytest.mark.parametrize("element", ["C", "Mn", "Ni", "Cr", "Mo", "B"])
def test_no_element_speeds_a_reaction_up(element):
    """The rates are compared at each nose. Each element also lowers the start temperatures, except that chromium raises
    Ae1.
    """
    temperature = np.arange(300.0, 850)
    for base in ({"C": 0.15, "Mn": 0.5}, {"C": 0.4, "Mn": 0.8, "Cr": 0.8, "Mo": 0.2}, {"C": 0.55, "Mn": 0.7}):
        more = base | {element: base.get(element, 0) + (0.002 if element == "B" else 0.05)}
        before, after = (
            reaction_rates(Steel(Composition(**amounts)), temperature).max(axis=1) for amounts in (base, more)
        )
        assert (after <= before).all()


def test_a_hotter_temper_is_never_harder():
    for band in bands().values():
        assert np.diff(tempered_martensite(band.composition, np.arange(100.0, 760, 5))).max() <= 0


def test_each_band_is_a_grade_of_the_library_at_its_middle():
    steels = {entry.id: entry.steel for entry in entries("materials")}
    assert {id: steels[id] for id in bands()} == {id: Steel(band.composition) for id, band in bands().items()}
