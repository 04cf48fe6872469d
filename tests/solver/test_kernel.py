"""The kernel's steps where a steel is stiff, and its cache."""

import ast
from pathlib import Path

import numpy as np
import pytest

from lumped import Block, Case, Composition, Cylinder, Sphere, Stage, Steel, Step, Stepped, Until, solve
from lumped.analysis.solver.conditions import conditions_of
from lumped.analysis.solver.numerical import grid_for, run_on
from lumped.physics.conduction import constants, jit
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.phases import generic_steel
from tests.cases import ALLOY_STEEL, PLAIN, quench


@pytest.mark.parametrize("below", [2, 10, 60])
def test_a_long_hold_below_ms_takes_few_steps(below):
    fluid = critical_temperatures(ALLOY_STEEL.steel).ms - below
    result = solve(quench(Cylinder(0.006), ALLOY_STEEL, fluid=fluid, until=("time", 20 * 3600)))
    assert result.grid.steps < 500
    assert result.stages[0].core == pytest.approx(fluid, abs=0.01)


def test_ferrite_that_keeps_up_with_its_equilibrium_needs_no_tiny_steps():
    """At a hundredth of the rate it is a hundred times as stiff."""
    mild = generic_steel(Steel(Composition(C=0.2, Mn=0.45, Si=0.2)))
    slow, slower = (solve(quench(Cylinder(0.02), mild, h, 900, until=("core", 740))) for h in (1, 0.01))
    assert max(slow.grid.steps, slower.grid.steps) < 500
    assert slower.time == pytest.approx(100 * slow.time, rel=0.01)
    assert slower.energy.mismatch < 1e-4


def test_a_front_of_austenite_crosses_a_mesh_in_few_steps():
    """A step for every few nodes that it passes would be over a thousand."""
    flange = Stepped((Step(0.16, 0.003), Step(0.04, 0.05)))
    assert solve(quench(flange, ALLOY_STEEL, 150, start=20, fluid=860, until=("core", 840))).grid.steps < 400


def test_a_front_of_austenite_crosses_a_large_block_in_few_steps():
    """Split by axes, it takes several times as many. The reference has another grid, and much shorter steps."""
    case = quench(Block(0.3, 0.7, 1.4), ALLOY_STEEL, 200, start=20, fluid=810, until=("core", 800))
    stages = conditions_of(case)
    run, reference = (
        run_on(grid_for(case, 0.01, n), case, stages, tolerance) for n, tolerance in ((7, 0.05), (4, 0.01))
    )
    assert len(run.records[0]) < 200
    assert run.durations == pytest.approx(reference.durations, rel=0.01)


@pytest.mark.parametrize("shape", [Sphere(0.03), Cylinder(0.1), Cylinder(0.03, 0.06)])
def test_a_core_that_is_heated_through_a_narrow_critical_range_has_no_spike(shape):
    """In a furnace the core only rises, and never passes the surface. A spike could end the stage far too early."""
    bearing_steel = generic_steel(Steel(Composition(C=1.0, Mn=0.35, Si=0.25, Cr=1.45)))
    for h in np.geomspace(80, 400, 40):
        case = quench(shape, bearing_steel, float(h), start=20, fluid=840, until=("within", 10))
        trace = run_on(grid_for(case, 1.0, 8), case, conditions_of(case), 0.05).history.traces[0]
        assert (np.maximum.accumulate(trace.core) - trace.core).max() < 3
        assert (trace.core - trace.surface).max() < 3


def test_the_jump_of_a_meshed_core_is_not_taken_for_an_error_of_the_grid():
    """The part enters the furnace with a hot inside. One step of a shaft is a cylinder, which has a regular grid."""
    stages = (Stage(Until("time", 60), h=5000, fluid=25), Stage(Until("time", 1500), h=300, fluid=550))
    shapes = Stepped((Step(0.1, 0.2),)), Cylinder(0.1, 0.2)
    meshed, regular = (solve(Case(shape, PLAIN, 850, stages)) for shape in shapes)
    assert meshed.grid.error < 0.01
    assert meshed.stages[1].mean == pytest.approx(regular.stages[1].mean, abs=1)


def test_the_kernel_takes_outside_numbers_only_from_those_that_name_its_cache():
    sources = list(Path(jit.__file__).parent.glob("*.py"))
    assert "march" in [source.stem for source in sources]
    for source in sources:
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and ".conduction" not in node.module:
                numbers = {name.name for name in node.names if name.name.isupper()}
                assert numbers <= set(constants.__all__ if source.stem == "constants" else ()), source.name


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_a_damaged_cache_is_rebuilt(ending, tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "CACHE_FOLDER", tmp_path)

    def twice(x):
        return 2 * x

    assert jit.entry(twice)(1.0) == 2
    (file,) = tmp_path.glob(f"*/*.{ending}")
    file.write_bytes(file.read_bytes()[:40])
    assert jit.entry(twice)(1.0) == 2
    again = jit.entry(twice)
    assert again(1.0) == 2
    assert again.stats.cache_hits
