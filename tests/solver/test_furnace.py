"""A furnace of limited power: exact solutions, the energy balance, and what the answer says."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

from lumped import (
    Bath,
    Block,
    Case,
    Curve,
    Cylinder,
    Load,
    LumpedError,
    Medium,
    Plate,
    Sphere,
    Stage,
    Step,
    Stepped,
    Tube,
    Until,
    solve,
    spread,
)
from lumped.analysis.findings.furnace import heat_taken_in
from lumped.analysis.geometry.equivalent import stand_in
from lumped.analysis.planning.timers import quick_timers
from lumped.model.stage import Furnace
from lumped.physics.capacitance import KELVIN, STEFAN_BOLTZMANN
from lumped.report.compare.full_steps import calculation_steps
from tests.cases import ALLOY_STEEL, PLAIN, codes

BALL = Sphere(0.04)
SHAFT = Stepped((Step(0.06, 0.05), Step(0.02, 0.1)))
MASS = 100.0
CAPACITY = MASS * 500  # J/K
AREA = MASS / 7800 / BALL.volume_over_area
LOAD = Load(mass=MASS)


def heating(power, shape=BALL, material=PLAIN, until=("mean", 700.0), load=LOAD, method="auto", **stage):
    surroundings = {"h": 200.0, "fluid": 800.0} | stage
    furnace = Furnace(power) if power else None
    return Case(shape, material, 20, (Stage(Until(*until), furnace=furnace, **surroundings),), load=load, method=method)


@pytest.mark.parametrize("power", [5e3, 60e3, 150e3, 1e6])
@pytest.mark.parametrize("fixture", [0.0, 80.0])
def test_a_lump_heats_on_a_straight_line_and_then_on_an_exponential(power, fixture):
    rate = power / (CAPACITY + fixture * 600)
    tau = CAPACITY / (200 * AREA)
    knee = min(max(800 - rate * tau, 20), 700)
    exact = (knee - 20) / rate + tau * math.log((800 - knee) / 100)
    result = solve(heating(power, load=Load(mass=MASS, fixture_mass=fixture), method="lumped"))
    assert result.time == pytest.approx(exact, rel=2e-4)
    assert result.stages[0].power_limited == ((knee - 20) / rate > exact / 2)
    assert "power-limited" in codes(result)


def test_a_radiating_lump_matches_quadrature():
    def intake(temperature):
        radiated = 0.8 * STEFAN_BOLTZMANN * ((900 + KELVIN) ** 4 - (temperature + KELVIN) ** 4)
        return min(AREA * (20 * (800 - temperature) + radiated), 100e3)

    exact = quad(lambda temperature: CAPACITY / intake(temperature), 20, 850)[0]
    case = heating(100e3, until=("core", 850), method="lumped", h=20.0, emissivity=0.8, surroundings=900)
    assert solve(case).time == pytest.approx(exact, rel=2e-4)


def test_a_plate_at_full_power_has_the_parabola_of_a_constant_flux():
    """Once the start has died away, the core lies q·L/(6k) below the mean, and the surface q·L/(3k) above it."""
    flux = 20e3 / (MASS / 7800 / 0.05)
    end = solve(heating(20e3, Plate(0.1), until=("core", 600), h=2000.0)).stages[0]
    assert end.time == pytest.approx(CAPACITY * (580 + flux * 0.05 / 150) / 20e3, rel=1e-3)
    assert end.surface - end.core == pytest.approx(flux * 0.05 / 50, rel=5e-3)


@pytest.mark.parametrize("shape", [BALL, Tube(0.05, 0.02), Cylinder(0.03, 0.3), Block(0.04, 0.02, 0.07), SHAFT])
@pytest.mark.parametrize("material", [PLAIN, ALLOY_STEEL])
def test_the_load_and_its_fixtures_take_in_the_power_and_no_more(shape, material):
    load = Load(mass=MASS, fixture_mass=30)
    case = heating(10e3, shape, material, ("within", 10), load, h=20.0, fluid=850.0, emissivity=0.8)
    result = solve(case)
    trace = result.history.traces[0]
    taken = -trace.lost * MASS / material.density + 30 * 600 * (trace.mean - 20)
    # A steel's fixtures are charged by its mean heat capacity, which is not exact while a front crosses it.
    tolerance = 1e-9 if material is PLAIN else 4e-3
    at_full_power = trace.time < trace.full_power_time
    assert taken[at_full_power] == pytest.approx(10e3 * trace.time[at_full_power], rel=tolerance, abs=1e-3)
    assert heat_taken_in(case, trace) < 10e3 * result.time * (1 + tolerance)
    assert result.stages[0].core == pytest.approx(840, abs=0.01)
    assert result.stages[0].power_limited
    assert result.energy.mismatch < 1e-4


def test_thin_parts_in_a_weak_furnace_need_few_steps():
    """The heat-up lasts 20,000 of the parts' time constants."""
    result = solve(heating(1e3, Cylinder(0.002, 0.05), h=1000.0))
    assert result.time == pytest.approx(CAPACITY * 680 / 1e3, rel=1e-5)
    assert result.grid.steps < 200


def test_a_ramp_that_is_too_fast_is_followed_at_full_power():
    result = solve(heating(10e3, method="lumped", fluid=Curve([(0, 20), (60, 800)]), h=1e5))
    assert result.time == pytest.approx(CAPACITY * 680 / 10e3, rel=1e-3)


def test_ample_power_changes_nothing_and_cooling_is_not_limited():
    assert solve(heating(1e7)).time == pytest.approx(solve(heating(None)).time, rel=2e-3)
    cooling = solve(replace(heating(1.0, until=("mean", 900)), initial=1000))
    assert cooling.time == pytest.approx(solve(heating(None, until=("mean", 410))).time, rel=2e-3)  # both halfway
    assert "power-limited" not in codes(cooling)


def test_a_long_timer_does_not_hide_that_the_power_set_the_heat_up():
    case = heating(10e3)
    assert solve(case, (50_000.0,)).stages[0].power_limited
    assert solve(heating(10e3, until=("time", 50_000))).stages[0].power_limited


def test_parts_that_only_the_tank_counts_are_in_the_furnace_too():
    quench = Stage(Until("mean", 300), h=1000, fluid=20, bath=Bath(1.0, 1000, 4200, parts=400))
    counted = heating(10e3, load=Load(parts=400))
    in_tank = replace(counted, load=Load(), stages=(*counted.stages, quench))
    assert solve(in_tank).stages[0].time == pytest.approx(solve(counted).time, rel=2e-3)


def test_the_stand_in_bar_of_a_real_part_carries_the_same_load():
    case = heating(10e3, SHAFT, load=Load(parts=80))
    assert solve(stand_in(case)).time == pytest.approx(80 * case.mass * 500 * 680 / 10e3, rel=1e-3)


@pytest.mark.parametrize("power", [10e3, 100e3])
@pytest.mark.parametrize("load", [LOAD, Load(parts=380, fixture_mass=20)])
def test_quick_timers_lie_close_to_the_sampled_ones(power, load):
    case = heating(power, load=load)
    assert 0.98 < np.divide(quick_timers(solve(case)), spread(case).timers)[0] < 1.06


def test_at_full_power_the_range_is_that_of_the_heat_capacity():
    """The specific heat is spread evenly over ±5 %, so 95 % of loads need less than 4.5 % more."""
    assert spread(heating(5e3)).high == pytest.approx(1.045 * CAPACITY * 680 / 5e3, rel=4e-3)


def test_the_calculation_shows_no_exponential_that_ignores_the_power():
    titles = [step.title for step in calculation_steps(solve(heating(5e3, method="lumped")), "SI")]
    assert "Furnace power" in titles
    assert not [title for title in titles if title.startswith("Lumped time")]


def test_another_medium_or_a_soak_is_in_the_same_furnace():
    stage = heating(5e3).stages[0]
    assert stage.in_medium(Medium(50.0, 800)).furnace == stage.with_own_h(50.0).furnace == Furnace(5e3)
    assert replace(stage, furnace=None).station == stage.station


@pytest.mark.parametrize(
    ("make", "field"),
    [
        (lambda: solve(heating(5e3, Cylinder(0.03), load=Load(parts=10))), "furnace"),
        (lambda: solve(heating(5e3, method="series")), "method"),
        (lambda: heating(5e3, bath=Bath(1.0, 1000, 4200)), "furnace"),
        (lambda: Furnace(0.0), "power"),
        (lambda: Furnace(math.nan), "power"),
    ],
)
def test_what_cannot_be_solved_is_refused_by_its_field(make, field):
    with pytest.raises(LumpedError, match=field):
        make()
