"""Real parts against the exact series, against finite elements, and against themselves."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from lumped import Bath, Block, Case, Cylinder, Load, Plate, Point, Sphere, Stage, Tube, Until, solve, spread
from lumped.analysis.geometry.equivalent import equivalent_bar, stand_in
from lumped.analysis.geometry.section_map import section_map
from lumped.analysis.solver import watching
from lumped.analysis.solver.gauge import WATCHED
from lumped.analysis.solver.methods import stage_times
from lumped.model.geometry import starts
from lumped.model.geometry.parts import Extruded, Hexagon, Revolved, Step, Stepped
from lumped.model.material import Material
from lumped.model.messages import InputError
from tests.cases import ALLOY_STEEL, BOILING, PLAIN, codes, quench
from tests.geometry.solids import as_cad, brick

BAR = Stepped((Step(0.04, 0.06),))
TUBE = Stepped((Step(0.05, 0.04, 0.02),))
BRICK = brick(0.02, 0.03, 0.05)
SHAFT = Stepped((Step(0.03, 0.06), Step(0.06, 0.04), Step(0.04, 0.08)))
HALF_TURN = np.linspace(0, np.pi, 100)
BALL = Revolved(0.02 * np.column_stack([np.sin(HALF_TURN), np.cos(HALF_TURN)]))
ASKEW = Extruded(np.array(BRICK.outline) @ [[0.8, 0.6], [-0.6, 0.8]])
TWINS = [
    (BAR, Cylinder(0.04, 0.06)),
    (TUBE, Tube(0.05, 0.02, 0.04)),
    (BRICK, Block(0.02, 0.03, 0.05)),
    (ASKEW, Block(0.02, 0.03)),
    (BALL, Sphere(0.04)),
]


def time_of(shape, **more):
    return stage_times(quench(shape, **more))[0]


@pytest.mark.parametrize(("shape", "regular"), TWINS, ids=["bar", "tube", "block", "askew", "ball"])
@pytest.mark.parametrize(("h", "until"), [(200, ("core", 200)), (5000, ("core", 500)), (2000, ("mean", 400))])
def test_a_section_agrees_with_the_exact_series(shape, regular, h, until):
    assert shape.volume_over_area == pytest.approx(regular.volume_over_area, rel=1e-3)
    assert time_of(shape, h=h, until=until) == pytest.approx(time_of(regular, h=h, until=until), rel=0.01)


@pytest.mark.parametrize(("shape", "regular"), TWINS[:3], ids=["bar", "tube", "block"])
def test_a_tilted_stl_agrees_with_the_exact_series(shape, regular):
    assert time_of(as_cad(shape, tilted=True), h=3000) == pytest.approx(time_of(regular, h=3000), rel=0.03)


def test_an_stl_of_a_stepped_shaft_agrees_with_its_outline():
    assert time_of(as_cad(SHAFT, sectors=48), h=1500) == pytest.approx(time_of(SHAFT, h=1500), rel=0.03)


def test_a_stepped_shaft_agrees_with_finite_elements():
    """The two times are an independent finite-element solution's."""
    given = {"material": Material(7900, 560, 22), "h": 1500, "fluid": 60}
    assert time_of(SHAFT, until=("core", 300), **given) == pytest.approx(73.211, rel=0.01)
    assert time_of(SHAFT, until=("mean", 300), **given) == pytest.approx(44.977, rel=0.01)


def test_the_core_of_a_splined_bar_is_its_middle():
    """Only the roots of the teeth look into the body."""
    angles = np.arange(72) * np.pi / 36
    teeth = (0.02 + 0.002 * (np.arange(72) % 2))[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    result = solve(quench(Extruded(teeth), h=1e6))
    assert result.history.depths[0] == pytest.approx(0.02, rel=0.03)
    assert time_of(Cylinder(0.04), h=1e6) < result.time < time_of(Cylinder(0.044), h=1e6)


def test_a_foil_disc_cools_as_a_plate():
    assert time_of(Stepped((Step(0.3, 1e-4),)), h=50_000) == pytest.approx(time_of(Plate(1e-4), h=50_000), rel=0.01)


def test_heating_waits_for_the_coldest_point():
    heating = {"start": 50, "fluid": 850, "until": ("core", 700)}
    assert time_of(SHAFT, **heating) == pytest.approx(time_of(SHAFT), rel=1e-3)


def test_the_jump_of_the_core_on_reheating_is_no_cooling():
    alone = quench(SHAFT, until=("core", 500))
    furnace = Stage(Until("core", 600), h=5000, fluid=700)
    reheated = solve(replace(alone, stages=(*alone.stages, furnace)))
    assert reheated.cooling.max_rate == pytest.approx(solve(alone).cooling.max_rate, rel=0.03)
    assert reheated.stages[1].mean > 600


def test_a_cycle_in_a_tank_gives_a_steel_what_the_regular_shape_gets():
    stages = (
        Stage(Until("time", 10), h=10, fluid=20, emissivity=0.8),
        Stage(Until("core", 150), h=BOILING, fluid=60, bath=Bath(volume=0.05, density=870, specific_heat=2000)),
    )
    points = (Point("half", depth=0.01),)
    meshed, regular = (
        solve(Case(shape, ALLOY_STEEL, 850, stages, load=Load(parts=5), points=points)) for shape in TWINS[0]
    )
    assert meshed.time == pytest.approx(regular.time, rel=0.01)
    assert meshed.energy.mismatch < 1e-4
    assert meshed.tanks[0].peak == pytest.approx(regular.tanks[0].peak, abs=0.1)
    assert meshed.lumped.time == pytest.approx(regular.lumped.time, rel=1e-6)
    for place in (lambda found: found.core, lambda found: found.surface, lambda found: found.points["half"]):
        assert place(meshed.hardening).hv == pytest.approx(place(regular.hardening).hv, rel=0.02)
    assert section_map(meshed).hv.max() > meshed.hardening.surface.hv > meshed.hardening.core.hv
    assert stand_in(meshed.case).load.mass == pytest.approx(5 * meshed.case.mass)


@pytest.mark.parametrize("shape", [BAR, "stl"])
def test_points_read_what_the_series_gives(shape):
    shape, position = (as_cad(BAR), (0.0, -0.015, 0.05)) if shape == "stl" else (shape, (0.015, 0.05))
    on_line = Point("deep", depth=0.005), Point("half", fraction=0.5)
    until = ("time", 30)
    found = solve(quench(shape, until=until, points=(*on_line, Point("off", position=position))))
    exact = solve(quench(Cylinder(0.04, 0.06), until=until, points=(*on_line, Point("off", position=(0.015, 0.02)))))
    assert found.stages[0].points == pytest.approx(exact.stages[0].points, abs=4)  # 0.5 % of the whole drop
    assert found.stages[0].surface == pytest.approx(exact.stages[0].surface, abs=4)


@pytest.mark.parametrize(
    ("shape", "point", "words"),
    [
        (BAR, Point("p", depth=0.03), "past the core"),
        (TUBE, Point("p", position=(0.0, 0.02)), "outside the part"),
        (BRICK, Point("p", position=(0.0, 0.0, 0.04)), "outside the part"),
        (BAR, Point("p", position=(0.0, 0.0, 0.0)), "r, z"),
    ],
)
def test_a_point_outside_the_part_is_refused(shape, point, words):
    with pytest.raises(InputError, match=words):
        solve(quench(shape, points=(point,)))


def test_a_long_bar_is_its_own_equivalent_and_has_its_range():
    long = quench(Stepped((Step(0.03, 0.3),)), h=BOILING)
    bar = quench(Cylinder(0.03), h=BOILING)
    assert equivalent_bar(solve(long)) == pytest.approx(0.03, rel=0.01)
    assert equivalent_bar(solve(bar)) is None
    assert spread(long, 64).high == pytest.approx(spread(bar, 64).high, rel=0.02)


def test_a_hexagon_lies_between_its_two_circles():
    assert 0.04 < equivalent_bar(solve(quench(Hexagon(0.04)))) < 0.04 / np.cos(np.pi / 6)


def test_the_map_marks_the_thick_step_and_the_thin_end():
    result = solve(quench(SHAFT))
    found = section_map(result)
    assert found.lagging[0] == 0
    assert 0.06 < found.lagging[1] < 0.1
    assert found.leading == pytest.approx([0.015, 0])
    assert found.at(result.time).max() == pytest.approx(200, abs=2)


def test_a_wall_too_thin_for_its_part_says_so():
    shell = Revolved(((0.05, 0), (0.052, 0), (0.202, 0.2), (0.2, 0.2)))
    assert "accuracy" in codes(solve(quench(as_cad(shell, sectors=32), h=50_000, until=("core", 800))))


def test_a_gear_has_the_area_of_its_pitch_circle_and_no_warning():
    """Standard teeth are as wide as their gaps there, and their roots are a little deeper than their tips."""
    gear = replace(starts.spur_gear(0.064, 14, 0.02, 0), length=None)
    assert gear.volume_and_area()[0] == pytest.approx(np.pi * 0.028**2, rel=0.05)
    assert not solve(quench(gear, PLAIN)).warnings


def test_a_watched_solve_goes_on_between_two_callers(monkeypatch):
    monkeypatch.setattr(watching, "POLL", 0.001)
    release = threading.Event()
    begun = []

    def work(case):
        begun.append(WATCHED.get())
        release.wait(30)
        return stage_times(case)

    def leave(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        watching.watched(work, quench(SHAFT), leave)
    assert watching.watched(work, quench(SHAFT), lambda _: release.set()) == stage_times(quench(SHAFT))
    (gauge,) = begun
    assert 0.5 < gauge.share < 1
