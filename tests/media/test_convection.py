import subprocess
import sys
from dataclasses import astuple
from itertools import product

import pytest

from lumped.model.medium import ATMOSPHERE, GASES, GasFlow
from lumped.model.shapes import Block, Cube, Custom, Cylinder, Plate, Sphere, Tube
from lumped.physics.media.convection import gas_convection, gas_h
from lumped.physics.media.gases import coolprop_state, gas_state

STILL = GasFlow("air")
FAN = GasFlow("air", velocity=10)
SHAPES = [
    Sphere(0.02),
    Cylinder(0.025),
    Cylinder(0.2, 0.01),
    Plate(0.01),
    Cube(0.05),
    Block(0.02, 0.04),
    Block(0.1, 0.01, 0.1),
    Tube(0.05, 0.04, 0.3),
    Custom(1e-5, 5e-3),
    Custom(characteristic_length=0.004),
]


def codes(flow, shape, fluid=25):
    return [notice.code for notice in gas_h(flow, shape, fluid, 25, 850)[1]]


@pytest.mark.parametrize("gas", ["air", "nitrogen", "helium", "argon"])
def test_the_table_of_gases_agrees_with_coolprop(gas):
    for atmospheres, temperature in product((0.01, 0.5, 1, 1.5, 6, 13, 20, 25, 40), range(-95, 1700, 17)):
        state = gas, atmospheres * ATMOSPHERE, temperature
        assert astuple(gas_state(*state)) == pytest.approx(astuple(coolprop_state(*state)), rel=4e-3)  # chords


def test_a_usual_gas_does_not_load_coolprop():
    script = (
        "import sys; from lumped.physics.media.convection import *; assert 'ht' not in sys.modules;"
        "gas_h(GasFlow('helium', pressure=2e6, velocity=5), Sphere(0.02), 25, 25, 850);"
        "assert 'CoolProp' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_a_cylinder_in_cross_flow_agrees_with_hilperts_independent_fit():
    working = gas_convection(FAN, Cylinder(0.0127), 26, 128)
    assert working.reynolds == pytest.approx(10 * 0.0127 / 20.9e-6, rel=0.02)  # air's ν at 350 K
    assert working.nusselt == pytest.approx(0.193 * working.reynolds**0.618 * 0.7 ** (1 / 3), rel=0.1)
    assert working.h == pytest.approx(working.nusselt * 0.030 / 0.0127, rel=0.02)


def test_a_sphere_in_a_stream_agrees_with_ranz_and_marshalls_independent_fit():
    working = gas_convection(FAN, Sphere(0.005), 25, 75)
    assert working.nusselt == pytest.approx(2 + 0.6 * working.reynolds**0.5 * 0.7 ** (1 / 3), rel=0.1)


def test_a_laminar_plate_agrees_with_the_boundary_layer_solution():
    working = gas_convection(FAN, Plate(0.01), 25, 26)
    assert working.nusselt == pytest.approx(0.664 * working.reynolds**0.5 * working.prandtl ** (1 / 3), rel=0.01)


@pytest.mark.parametrize(
    ("shape", "rule"),
    [(Cylinder(0.1), 1.32 * (60 / 0.1) ** 0.25), (Plate(0.01), 1.42 * (60 / 0.5) ** 0.25)],
)
def test_still_air_agrees_with_the_simplified_rules_for_air(shape, rule):
    assert gas_convection(STILL, shape, 20, 80).h == pytest.approx(rule, rel=0.25)  # the rules are that rough


def test_a_sphere_in_gas_at_rest_only_conducts():
    assert gas_convection(STILL, Sphere(0.01), 25, 25).nusselt == 2
    assert gas_convection(GasFlow("air", velocity=1e-9), Sphere(0.01), 25, 25).nusselt == pytest.approx(2, rel=1e-3)


@pytest.mark.parametrize("shape", SHAPES, ids=repr)
@pytest.mark.parametrize("fluid", [25, 400, 860])
def test_the_curve_follows_the_sum_and_a_draught_only_adds(shape, fluid):
    still, fan = (gas_h(flow, shape, fluid, 20, 860)[0] for flow in (STILL, FAN))
    assert (still.xs[0], still.xs[-1]) == (20, 860)
    assert min(still.ys) > 0
    for surface in (20, 100, fluid - 0.3, fluid - 4, 600, 850):
        assert still.at(surface) == pytest.approx(gas_convection(STILL, shape, fluid, surface).h, rel=4e-3)
        assert fan.at(surface) > still.at(surface)


def test_pressure_and_a_light_gas_raise_h():
    h = {gas: gas_convection(GasFlow(gas, 6e5, 20), Cylinder(0.025), 40, 500).h for gas in GASES}
    assert h["helium"] > h["nitrogen"] > h["argon"]
    # Re goes as the pressure, and Nu as about Re^0.6 here.
    doubled = gas_convection(GasFlow("nitrogen", 12e5, 20), Cylinder(0.025), 40, 500).h
    assert doubled / h["nitrogen"] == pytest.approx(2**0.6, rel=0.05)


@pytest.mark.parametrize("gas", GASES)
@pytest.mark.parametrize("pressure", [1e3, 1e7])
def test_the_extremes_of_the_input_give_an_h_and_a_warning(gas, pressure):
    curve, notices = gas_h(GasFlow(gas, pressure, 10), Cylinder(0.025), -273.15, -273.15, 5000)
    assert min(curve.ys) > 0
    # The code is shared with a correlation's range, so only the wording shows which range was left.
    assert any(notice.code == "gas-range" and "range of its properties" in notice.message for notice in notices)


def test_warnings_come_only_where_they_are_due():
    assert codes(STILL, Cylinder(0.025)) == codes(FAN, Cube(0.05)) == []
    assert codes(FAN, Sphere(1.0)) == codes(STILL, Cylinder(5e-6)) == ["gas-range"]
    assert codes(GasFlow("air", velocity=200), Cylinder(0.025)) == ["gas-range"]
    assert codes(STILL, Plate(0.01)) == codes(FAN, SHAPES[-1]) == ["gas-shape"]
