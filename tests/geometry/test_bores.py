"""A bore exchanges heat only as far as it can see out or be flushed, or else it warns."""

import math

import pytest

from lumped import Case, Medium, Stage, Tube, Until, solve
from lumped.analysis.solver.bores import hollows_of
from lumped.analysis.solver.methods import stage_times
from lumped.model.geometry import starts
from lumped.model.geometry.parts import Extruded, Step, Stepped
from lumped.physics.capacitance import KELVIN, STEFAN_BOLTZMANN
from tests.cases import COPPER, PLAIN
from tests.geometry.solids import as_cad

BUSH = Stepped((Step(0.04, 0.06, 0.03),))
OIL = Medium(1000, 50)


def radiating(shape, emissivity, **case):
    stage = Stage(Until("mean", 400), h=0, fluid=-KELVIN, emissivity=emissivity)
    return stage_times(Case(shape, COPPER, 800, (stage,), **case))[0]


def by_formula(volume, black_area):
    """Return the exact answer for a lump that radiates to absolute zero."""
    cubes = (400 + KELVIN) ** -3 - (800 + KELVIN) ** -3
    return COPPER.density * COPPER.specific_heat * volume * cubes / (3 * STEFAN_BOLTZMANN * black_area)


@pytest.mark.parametrize("method", ["numerical", "lumped"])
def test_a_long_tube_radiates_from_its_outside_alone(method):
    tube = Tube(0.04, 0.036)
    expected = by_formula(tube.volume_and_area()[0], 0.3 * math.pi * 0.04)
    assert radiating(tube, 0.3, method=method) == pytest.approx(expected, rel=0.003)


@pytest.mark.parametrize("shape", [Tube(0.04, 0.03, 0.06), BUSH, "stl"])
def test_a_black_bore_radiates_what_its_wall_sees_of_its_ends(shape):
    """By reciprocity, from the view factor between two coaxial discs."""
    s = 2 + (0.06 / 0.015) ** 2
    ends = 2 * math.pi * 0.015**2 * (1 - (s - math.sqrt(s * s - 4)) / 2)
    volume, area = BUSH.volume_and_area()
    expected = by_formula(volume, area - math.pi * 0.03 * 0.06 + ends)
    assert radiating(as_cad(BUSH) if shape == "stl" else shape, 1.0) == pytest.approx(expected, rel=0.015)


def test_an_angle_radiates_as_the_string_stretched_round_it():
    """Hottel's rule for long bodies."""
    string = 2 * 0.05 + 2 * 0.005 + math.hypot(0.045, 0.045)
    perimeter = 4 * 0.05
    assert 1 - hollows_of(starts.angle(0.05, 0.05, 0.005)).hidden == pytest.approx(string / perimeter, rel=0.005)


SQUARE = ((0, 0), (0.05, 0), (0.05, 0.05), (0, 0.05))
HOLE = ((0.02, 0.02), (0.03, 0.02), (0.03, 0.03), (0.02, 0.03))


@pytest.mark.parametrize(
    ("shape", "cooling", "severity"),
    [
        (Tube(0.08, 0.003), {"medium": OIL}, "check"),
        (Tube(0.08, 0.003), {"h": 1000, "fluid": 50}, "check"),
        (Tube(0.08, 0.05), {"medium": OIL}, "check"),
        (Tube(0.08, 0.05), {"h": 1000, "fluid": 50}, "note"),
        (Tube(0.12, 0.09, 0.03), {"medium": OIL}, None),
        (Tube(0.04, 0.036), {"h": 0, "fluid": 20, "emissivity": 0.8}, None),
        (starts.hub(0.12, 0.015, 0.07, 0.035, 0.03), {"medium": OIL}, None),
        (Stepped((Step(0.05, 0.02), Step(0.05, 0.08, 0.015))), {"medium": OIL}, "check"),
        (Extruded(SQUARE, (HOLE,)), {"medium": OIL}, "check"),
        (Extruded(SQUARE, (HOLE,), 0.015), {"medium": OIL}, None),
    ],
)
def test_only_a_bore_too_deep_to_flush_warns(shape, cooling, severity):
    warnings = solve(Case(shape, PLAIN, 850, (Stage(Until("core", 300), **cooling),))).warnings
    assert {notice.code: notice.severity for notice in warnings}.get("bore-unflushed") == severity


def grooved_ring(depth):
    """Make a ring of 52 × 44 × 15 mm, with two grooves of 1 mm width in its bore."""
    bores = [0.044, 0.044 + 2 * depth, 0.044, 0.044 + 2 * depth, 0.044]
    lengths = [0.001, 0.001, 0.011, 0.001, 0.001]
    return Stepped(tuple(Step(0.044 + 2 * depth + 0.0044, *sizes) for sizes in zip(lengths, bores, strict=True)))


def bore_codes(shape, **cooling):
    warnings = solve(Case(shape, PLAIN, 850, (Stage(Until("core", 300), **cooling),), method="lumped")).warnings
    return {notice.code for notice in warnings if notice.code.startswith("bore-")}


@pytest.mark.parametrize("form", [lambda shape: shape, as_cad], ids=["steps", "stl"])
def test_a_shallow_seal_groove_is_flushed_and_a_deep_slot_is_not(form):
    assert bore_codes(form(grooved_ring(0.0018)), medium=OIL) == set()
    assert bore_codes(form(grooved_ring(0.012)), medium=OIL) == {"bore-unflushed"}


def test_a_shoulder_is_not_taken_for_a_bore():
    in_air = {"h": 10, "fluid": 20, "emissivity": 0.8}
    assert bore_codes(Stepped((Step(0.06, 0.1), Step(0.12, 0.1))), **in_air) == set()
    assert bore_codes(BUSH, **in_air) == {"bore-radiation"}
