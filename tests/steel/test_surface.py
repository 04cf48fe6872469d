"""The surface of a thick bar. No measurement was found for it, so these are invariants and a converged grid."""

from dataclasses import replace

import numpy as np
import pytest

from lumped import Block, Case, Cylinder, Plate, Stage, Step, Stepped, Until, jominy, solve
from lumped.analysis.planning.plan import plan_of
from lumped.analysis.solver.conditions import conditions_of
from lumped.analysis.solver.numerical import grid_for, run_on
from lumped.analysis.steel.bands import bands
from lumped.analysis.steel.bar import bar_path
from lumped.analysis.steel.hardening import hardening_of
from lumped.analysis.steel.lingering import bounded_by_the_bar
from lumped.model.unit_sizes import SIXTEENTH
from lumped.physics.steel.refit import FITTED
from lumped.physics.steel.scales import in_rockwell
from tests.media.support import input_cases, severities


def bar(library, grade, medium, diameter, length=None):
    stage = Stage(Until("core", 80), medium=library.medium(medium))
    return Case(Cylinder(diameter, length), library.material(f"aisi-{grade}"), 860, (stage,))


def surface_hrc(hardening):
    return float(in_rockwell(hardening.surface.hv))


def test_a_bainitic_surface_is_not_stated_as_sure(built_in):
    (case,) = input_cases("surface-5160-100-oil")
    result = solve(case)
    assert severities(result)["surface-bainite"] == "check"
    assert result.hardening.core.hrc_range[0] <= result.hardening.surface.hrc_range[0] < 45
    assert surface_hrc(solve(replace(case, shape=Cylinder(0.6))).hardening) < surface_hrc(result.hardening) - 5


@pytest.mark.parametrize(("medium", "diameter"), [("oil-conventional", 0.025), ("water", 0.1), ("air-still", 0.025)])
def test_a_surface_that_is_martensite_or_like_its_core_needs_no_check(built_in, medium, diameter):
    assert "surface-bainite" not in severities(solve(bar(built_in, "4140", medium, diameter)))


@pytest.mark.parametrize(("grade", "medium"), [("1045", "oil-conventional"), ("8620", "polymer"), ("4140", "oil-fast")])
def test_the_surface_softens_steadily_with_the_diameter(built_in, grade, medium):
    diameters = np.geomspace(0.1, 0.7, 24)
    steps = np.diff([surface_hrc(solve(bar(built_in, grade, medium, size)).hardening) for size in diameters])
    assert steps.min() > -1.5
    assert steps.max() < 0.5


@pytest.mark.parametrize(("grade", "medium"), [("1045", "oil-conventional"), ("8620", "polymer")])
def test_the_surface_matches_a_converged_grid(built_in, grade, medium):
    case = bar(built_in, grade, medium, 0.48)
    run = run_on(grid_for(case, 0.002, 48), case, conditions_of(case), 0.008)
    converged = hardening_of(case, run.history, run)[0]
    for shape in (case.shape, Cylinder(0.48, 2.4)):
        result = solve(replace(case, shape=shape))
        hardening = result.hardening
        assert hardening.depths == pytest.approx(result.history.depths)
        assert surface_hrc(hardening) == pytest.approx(surface_hrc(converged), abs=0.7)
        assert hardening.core.hv == pytest.approx(converged.core.hv, rel=0.02)


@pytest.mark.parametrize("shape", [Block(0.3, 0.65, 0.7), Stepped((Step(0.3, 0.7), Step(0.28, 0.2)))])
def test_the_surface_of_a_thick_block_or_real_part_is_resolved_on_its_timers(built_in, shape):
    """The surface of so thick a part hardens in the first seconds, before its shape can matter."""
    plate = replace(bar(built_in, "1045", "polymer", 0.3), shape=Plate(0.3))
    run = run_on(grid_for(plate, 0.002, 48), plate, conditions_of(plate), 0.008)
    converged = hardening_of(plate, run.history, run)[0]
    on_timers = plan_of(solve(replace(plate, shape=shape))).on_timers
    assert on_timers.hardening.surface.martensite == pytest.approx(converged.surface.martensite, abs=0.04)


def test_the_bound_leaves_the_end_quench_bar_as_it_is(built_in):
    steel = built_in.material("aisi-5160").steel
    path = bar_path(steel, SIXTEENTH * np.arange(2.0, 41))
    assert bounded_by_the_bar(steel, path, FITTED).formed_at == pytest.approx(path.formed_at, abs=2)


def test_a_low_carbon_boron_steel_lies_in_its_band(built_in):
    (band,) = (band for band in bands().values() if "15B21" in band.name)
    test = jominy(built_in.material("aisi-15b21"))
    hrc = np.interp(band.distances, test.distances, in_rockwell(test.hv))
    assert not (hrc < band.low).any()
    assert not (hrc > band.high).any()
