"""Fits to logs from the exact series and from an independent solver, whose h is therefore known."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from lumped.analysis.calibration.checks import curves_of, replay
from lumped.analysis.calibration.log_fit import Timing, fit_log
from lumped.analysis.calibration.rig import Rig
from lumped.analysis.calibration.simulator import Simulator, Trial
from lumped.analysis.solver.methods import history_of
from lumped.model.log import Sensor
from lumped.model.material import Material
from lumped.model.messages import InputError
from lumped.model.shapes import Custom, Cylinder, Sphere
from tests.calibration.support import BALL, OIL, WATER, ball_log, long_bar, sphere_series


def codes(fit):
    return [notice.code for notice in fit.warnings]


@pytest.fixture(scope="module")
def probe(built_in):
    return Rig(Cylinder(0.0125), built_in.material("inconel-600"), 850, 40)


def probe_log(probe, h, in_air=0.0):
    time = np.arange(0, 65, 0.1)
    centre = long_bar(probe.material, 0.0125, h, time - 5, in_air)
    return Sensor("Centre", time, centre + np.random.default_rng(1).normal(0, 0.3, len(time)))


@pytest.mark.parametrize(
    ("rig", "h", "depth", "end"),
    [
        (BALL, 800, None, 200),
        (BALL, 5000, 0.002, 100),
        (replace(BALL, initial=20, fluid=180), 60, None, 1500),
        (Rig(Sphere(0.05), Material(2700, 900, 170), 5, 55), 1900, None, 90),
    ],
    ids=["cooling", "near the surface", "heating", "aluminium"],
)
def test_a_constant_h_and_the_immersion_are_recovered(rig, h, depth, end):
    fit = fit_log(rig, [ball_log(h, rig, 0.1 * end, end, end / 400, 0.1, depth)], "constant")
    assert fit.h == pytest.approx(h, rel=0.01)
    assert fit.immersion == pytest.approx(0.1 * end, abs=0.003 * end)
    assert fit.rms == pytest.approx(0.1, abs=0.04)  # the noise that was added
    assert codes(fit) == []


def test_radiation_is_counted_apart_from_h():
    """The log is of a copper ball, a true lump, integrated by SciPy."""
    time = np.arange(0, 600.0)

    def change(_, t):
        return -(35 * (t - 20) + 0.6 * 5.670e-8 * ((t + 273.15) ** 4 - 293.15**4)) / (8900 * 390 * 0.02 / 6)

    lump = solve_ivp(change, (0, 600), [700.0], dense_output=True, rtol=1e-8).sol(np.maximum(time - 30, 0))[0]
    rig = Rig(Sphere(0.02), Material(8900, 390, 390), 700, 20, emissivity=0.6)
    assert fit_log(rig, [Sensor("TC1", time, lump)], "constant").h == pytest.approx(35, rel=0.01)


def test_the_confidence_interval_holds_the_truth_and_no_more():
    fits = [fit_log(BALL, [ball_log(noise=3, step=2, seed=seed)], "constant") for seed in range(20)]
    assert sum(low < 800 < high for low, high in (fit.interval() for fit in fits)) >= 17
    half_width = np.mean([np.ptp(fit.interval()) / 2 for fit in fits])
    assert half_width == pytest.approx(1.96 * np.std([fit.h for fit in fits]), rel=0.5)


def test_the_wider_interval_is_what_other_properties_would_give():
    log = ball_log(noise=0.05)
    fit = fit_log(BALL, [log], "constant")
    others = [replace(BALL.material, specific_heat=505), replace(BALL.material, conductivity=20.2)]
    by_heat, by_k = (
        np.log(fit_log(replace(BALL, material=material), [log], "constant").h / fit.h) for material in others
    )
    assert np.log(fit.total_uncertainty[0]) == pytest.approx(np.hypot(5 * by_heat, 10 * by_k), rel=0.15)


@pytest.mark.parametrize(
    ("h", "in_air"), [(OIL, 0), (OIL, 3), (WATER, 0), (WATER, 2)], ids=["oil", "oil, air", "water", "water, air"]
)
def test_a_probe_predicts_a_thicker_bar(probe, h, in_air):
    shares = []
    fit = fit_log(probe, [probe_log(probe, h, in_air)], "boiling", progress=shares.append)
    times = np.linspace(0, 150, 1500)
    predicted, true = (np.interp(-300, -long_bar(probe.material, 0.04, curve, times), times) for curve in (fit.h, h))
    assert predicted == pytest.approx(true, rel=0.015)
    assert (fit.immersion, fit.transfer) == pytest.approx((5, in_air), abs=0.5)
    inside = np.abs(np.log([h.at(x) / y for x, y in fit.curve.points])) < np.log(fit.uncertainty)
    assert inside.mean() > 0.75
    assert shares == sorted(shares) and 0 < shares[0] < shares[-1] < 1
    assert codes(fit) == []


def test_two_sensors_give_a_flat_curve_for_a_constant_h():
    fit = fit_log(BALL, [ball_log(), replace(ball_log(depth=0.003, seed=1), name="TC2")], "boiling")
    ((low, high),) = fit.determined
    assert low < 60 and high > 500
    assert fit.curve.extremes(low, high) == pytest.approx((800, 800), rel=0.05)


def test_slopes_do_not_depend_on_the_nudge(probe):
    """With steps of its own choosing, the kernel's noise would be far larger than the smaller change."""
    simulator = Simulator(probe, 5000, 30, rough=True)
    times = np.linspace(0, 30, 100)
    nudged = [Trial(OIL.scaled(1 + nudge), 850) for nudge in (1e-3, 1e-5)]
    large, small = (simulator.slopes(Trial(OIL, 850), nudged, 30, lambda run: run.at(None, times)) / [1e-3, 1e-5]).T
    assert np.abs(large - small).max() < 0.02 * np.abs(large).max()


def test_the_quench_is_found_between_a_furnace_run_and_a_temper():
    quench = ball_log(immersion=3000, end=3400, step=1)
    heating = 600 - 580 * np.exp(-quench.time / 200) + 8 * np.exp(-(((quench.time - 1500) / 300) ** 2))
    tempering = np.maximum(quench.time - 3250, 0) * 2
    log = replace(quench, temperature=quench.temperature + np.where(quench.time < 3000, heating - 600, tempering))
    fit = fit_log(BALL, [log], "constant")
    assert (fit.h, fit.immersion) == pytest.approx((800, 3000), abs=8) and abs(fit.immersion - 3000) < 0.5


def test_uneven_steps_and_a_gap():
    log = ball_log(step=0.1)
    kept = (np.random.default_rng(2).random(len(log.time)) < 0.2) & ((log.time < 40) | (log.time > 60))
    assert fit_log(BALL, [log.only(kept)], "constant").h == pytest.approx(800, rel=0.01)


def test_a_log_that_starts_late_takes_the_stated_start():
    fit = fit_log(BALL, [ball_log(immersion=-20)], "constant")
    assert (fit.h, fit.immersion) == pytest.approx((800, -20), rel=0.02)
    assert codes(fit) == ["starts-late"]


def test_the_users_timing_is_kept():
    fit = fit_log(BALL, [ball_log()], "constant", Timing(immersion=10.2, start=3, end=90))
    assert (fit.immersion, fit.end, fit.tracks[0].sensor.time[0] >= 3) == (10.2, 90, True)
    assert fit.h == pytest.approx(800, rel=0.02)


def test_the_replayed_case_and_the_figures_agree_with_the_series():
    fit = fit_log(BALL, [ball_log()], "constant")
    time = np.linspace(0, 100, 2001)
    exact = sphere_series(BALL, 800, time)
    np.testing.assert_allclose(history_of(replay(fit)).sample("core", time + fit.transfer), exact, atol=1.5)
    curves = curves_of(fit, fit.tracks[0])
    assert curves.measured.time_to(400) == pytest.approx(np.interp(-400, -exact, time), rel=0.01)
    assert curves.measured.cooling_values().max_rate == pytest.approx(-np.gradient(exact, time).min(), rel=0.04)
    assert curves.lumped.time_to(200) == pytest.approx(7900 * 500 * 0.04 / 6 / 800 * np.log(570 / 170), rel=0.01)


def test_a_constant_h_for_a_boiling_quench_is_called_poor(probe):
    assert "poor-fit" in codes(fit_log(probe, [probe_log(probe, OIL)], "constant"))


@pytest.mark.parametrize(
    ("rig", "log", "model", "code"),
    [
        (replace(BALL, fluid=10), ball_log(end=600), "constant", "fluid-differs"),
        (replace(BALL, initial=850), ball_log(), "constant", "start-differs"),
        (BALL, ball_log(h=40000, end=100), "constant", "undetermined"),
        (BALL, ball_log(end=45), "boiling", "ends-early"),
        (replace(BALL, shape=Sphere(0.00004)), ball_log(), "constant", "implausible-h"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_doubtful_fit_says_why(rig, log, model, code):
    assert code in codes(fit_log(rig, [log], model))


@pytest.mark.parametrize(
    ("rig", "log", "timing", "message"),
    [
        (BALL, ball_log(immersion=500), Timing(), "is flat"),
        (BALL, ball_log(step=70), Timing(), "too short"),
        (BALL, ball_log(), Timing(start=90, end=20), "too short"),
        (replace(BALL, fluid=900), ball_log(), Timing(), "never warms"),
        (BALL, replace(ball_log(), depth=0.03), Timing(), "not between the surface and 20 mm"),
        (BALL, ball_log(), Timing(immersion=150), "immersion: must come"),
        (replace(BALL, shape=Custom(characteristic_length=0.02)), ball_log(), Timing(), "can only be lumped"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_fitted_is_refused(rig, log, timing, message):
    with pytest.raises(InputError, match=message):
        fit_log(rig, [log], "constant", timing)
