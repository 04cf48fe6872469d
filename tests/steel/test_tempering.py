"""Tempering along each point's history, and austempering."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from lumped import Stage, Until, solve
from lumped.model.steel import TemperReading
from lumped.physics.steel.path import path_of
from lumped.physics.steel.tempering import tempers_along
from tests.cases import ALLOY_STEEL, codes
from tests.steel.cycles import AIR, DEEP, OIL, bar, hrc, severities, temper, width


def pin(*stages, **readings):
    return solve(bar(0.012, OIL, *stages, material=DEEP, **readings))


def tempers_of(*corners):
    """Return the tempers in a history of (time, temperature) pairs, after a quench that ends at time 0."""
    times, temperatures = np.array([(-10, 850), *corners]).T
    time = np.interp(np.linspace(0, len(times) - 1, 400 * (len(times) - 1) + 1), range(len(times)), times)
    return tempers_along(DEEP.steel, path_of(DEEP.steel, time, np.interp(time, times, temperatures)[:, None]))


def test_a_hold_has_its_hollomon_jaffe_parameter():
    (found,) = tempers_of((0, 20), (1, 500), (36_001, 500), (36_002, 20))
    assert (found.share[0], found.severity[0]) == pytest.approx((1, 773.15 * 17 / 16 - 273.15), abs=0.01)


def test_a_slow_heat_up_counts_as_an_independent_sum_has_it():
    kelvin = np.linspace(100, 600, 20_001) + 273.15
    hours = 10 / 580 * (kelvin[1] - kelvin[0])
    expected = brentq(lambda severity: np.sum(hours / 10 ** (16 * (severity / kelvin - 1))) - 1, 500, 1000) - 273.15
    assert tempers_of((0, 20), (36_000, 600), (36_001, 20))[0].severity[0] == pytest.approx(expected, abs=0.1)


def test_martensite_that_forms_after_a_temper_waits_for_the_next():
    once = (0, 270), (1, 550), (3601, 550), (3611, 20)
    (only,) = tempers_of(*once)
    (first, second) = tempers_of(*once, (3612, 200), (7212, 200), (7213, 20))
    assert 0.1 < only.share[0] == first.share[0] < 0.5
    assert (first.share[0] + second.share[0], second.severity[0]) == pytest.approx((1, 200), abs=0.1)


def test_a_tempered_pin_is_as_hard_as_grange_measured_and_was_as_quenched_before():
    result = pin(*temper(538, 7200))
    quenched = pin().hardening
    assert hrc(result.hardening.core) == pytest.approx(39.2, abs=2)  # his, after 2 h at 538 °C
    assert result.hardening.core.tensile == pytest.approx(3.12e6 * result.hardening.core.hv)
    assert result.hardening.as_quenched.points["half"].hv == pytest.approx(quenched.points["half"].hv, rel=2e-3)
    assert (result.hardening.tempered, quenched.tempered, quenched.as_quenched) == (True, False, quenched)


def test_two_tempers_do_what_one_of_their_whole_time_does():
    twice, once = (pin(*stages).hardening.core for stages in (temper(560, h=900) * 2, temper(560, 14_400, h=900)))
    assert twice.hv == pytest.approx(once.hv, rel=3e-3)
    assert twice.hv < 0.98 * pin(*temper(560, h=900)).hardening.core.hv


def test_a_temper_never_hardens_and_a_slack_core_stays_the_softer():
    for temperature in (110, 180, 420, 650):
        found = solve(bar(0.08, replace(OIL, h=6000), *temper(temperature))).hardening
        assert all(
            after.hv <= before.hv for after, before in zip(found.section, found.as_quenched.section, strict=True)
        )
        assert found.core.hv_low < found.core.hv < found.surface.hv < found.surface.hv_high


def test_a_surface_tempers_itself_after_an_interrupted_quench():
    result = solve(bar(0.08, Stage(Until("time", 20), h=9000, fluid=25), AIR))
    assert hrc(result.hardening.as_quenched.surface) > hrc(result.hardening.surface) + 8
    assert severities(result)["self-tempered"] == "check"


def test_a_reading_corrects_the_curve_and_narrows_it_near_its_own_temper():
    usual = {at: pin(*temper(at, h=900)).hardening.core for at in (560, 200)}
    reading = TemperReading(560, 7200, hrc(usual[560]) - 3)
    read = {at: pin(*temper(at, h=900), temper_reading=reading).hardening.core for at in usual}
    assert hrc(read[560]) == pytest.approx(reading.hardness, abs=0.2)
    assert width(read[560]) < 0.6 * width(usual[560])
    assert (hrc(read[200]), width(read[200])) == pytest.approx((hrc(usual[200]), width(usual[200])), abs=0.5)
    assert "temper-misfit" in codes(pin(*temper(560), temper_reading=replace(reading, hardness=20)))


@pytest.mark.parametrize(
    ("molybdenum", "temperature", "severity"),
    [(0.2, 200, None), (0.2, 320, "check"), (0.2, 500, "note"), (0, 500, "check"), (0, 600, None)],
)
def test_embrittlement_is_warned_of(molybdenum, temperature, severity):
    composition = replace(ALLOY_STEEL.steel.composition, Mo=molybdenum)
    result = solve(bar(0.012, OIL, *temper(temperature), composition=composition))
    assert severities(result).get("embrittlement") == severity


def test_a_temper_that_is_too_hot_or_too_early_says_so():
    hot = solve(bar(0.012, OIL, *temper(760)))
    assert hot.hardening.core.hv is None
    assert "temper-too-hot" in codes(hot)
    assert "temper-early" in codes(solve(bar(0.04, replace(OIL, until=Until("core", 380)), *temper(600))))


def austempered(bath, seconds, material=ALLOY_STEEL):
    return solve(bar(0.006, Stage(Until("time", seconds), h=1500, fluid=bath), material=material))


def test_austempering_is_harder_in_the_cooler_bath_and_is_called_an_estimate():
    cool, warm = austempered(340, 7200), austempered(450, 7200)
    assert hrc(cool.hardening.core) > hrc(warm.hardening.core) + 8
    assert cool.hardening.core.fractions[1] > 0.99
    assert codes(cool) & {"austempered", "austemper-short"} == {"austempered"}


def test_a_short_austemper_is_told_from_a_marquench():
    assert "austemper-short" in codes(austempered(320, 720, DEEP))
    assert codes(austempered(340, 120)) & {"marquench-bainite", "austemper-short"} == {"marquench-bainite"}
    assert not codes(austempered(320, 30, DEEP)) & {"austempered", "austemper-short"}


def test_a_plain_heating_run_has_no_check_about_hardness():
    result = solve(replace(bar(0.03, *temper(560)), initial=20))
    assert severities(result)["not-austenitised"] == "note"


@pytest.mark.parametrize(("h", "celsius", "warned"), [(60, 600, True), (60, 300, False), (3000, 600, False)])
def test_a_hard_pearlitic_core_is_not_stated_as_sure_after_a_hot_temper(h, celsius, warned):
    cooling = Stage(Until("core", 70), h=h, fluid=25, role="quench")
    result = solve(bar(0.06, cooling, *temper(celsius)))
    assert ("pearlite-tempered" in codes(result)) == warned
