"""The grid solver, against the exact series, an independent integration and its own invariants."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import accuracy
from benchmarks.baselines import Bar, method_of_lines
from lumped import Block, Cube, Curve, Cylinder, InputError, Layer, Material, Plate, Power, Sphere, Stage, Until, solve
from lumped.analysis.solver.conditions import conditions_of
from lumped.analysis.solver.methods import stage_times
from lumped.analysis.solver.numerical import grid_for, run_numerical, run_on, skin_depth
from lumped.analysis.solver.properties import properties_of
from lumped.physics.conduction.march import march
from tests.cases import ALLOY_STEEL, BOILING, ONE_AXIS, PLAIN, PROMISED_ACCURACY, SHAPES, VARYING, between, quench


def time_on(case, intervals, tolerance):
    return run_on(grid_for(case, 1.0, intervals), case, conditions_of(case), tolerance).durations[0]


@given(
    st.sampled_from(SHAPES),
    between(0.004, 30),
    between(5, 3e4),
    st.floats(0.03, 0.97),
    st.sampled_from(["core", "surface", "mean"]),
)
def test_the_grid_meets_the_series_from_a_foil_to_a_forging(shape, scale, h, share, place):
    case = quench(shape.scaled(scale), h=h, until=(place, 50 + 800 * share))
    numerical = replace(case, method="numerical")
    error = abs(stage_times(numerical)[0] / stage_times(case)[0] - 1)
    if error > PROMISED_ACCURACY[len(shape.axes)]:  # then the finest grid is too coarse, and the answer must say so
        result = solve(numerical)
        assert "accuracy" in {notice.code for notice in result.warnings}
        assert error <= result.grid.error


@pytest.mark.parametrize("shape", [*ONE_AXIS, Cylinder(0.03, 0.05)], ids=repr)
def test_second_order_in_space(shape):
    case = quench(shape, h=4000, until=("mean", 300))
    errors = [time_on(case, intervals, 5e-4) - solve(case).time for intervals in (6, 12)]
    assert math.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.15)


def test_second_order_in_time():
    case = quench(material=VARYING, h=Curve([(0, 500), (900, 3000)]))
    runs = [run_on(grid_for(case, 1.0, 8), case, conditions_of(case), tolerance) for tolerance in (4e-3, 1e-3, 2e-5)]
    errors = [run.durations[0] - runs[-1].durations[0] for run in runs]
    assert math.log(errors[0] / errors[1]) / math.log(
        len(runs[1].records[0]) / len(runs[0].records[0])
    ) == pytest.approx(2, abs=0.3)


@pytest.mark.parametrize("factor", [0.3, 1, 4])
def test_a_boiling_quench_meets_an_independent_integration(factor):
    case = quench(material=VARYING, h=BOILING.scaled(factor))
    assert solve(case).time == pytest.approx(method_of_lines(Bar(case), 80, 1e-7), rel=0.002)


def test_a_long_timed_stage_is_accurate_on_the_way_too():
    severe = quench(Cylinder(0.05), VARYING, h=Curve([(100, 4000), (200, 9000), (650, 1100), (750, 500)]))
    timed = solve(replace(severe, stages=(replace(severe.stages[0], until=Until("time", 600)),)))
    assert timed.cooling.time_to_200 == pytest.approx(method_of_lines(Bar(severe), 120, 1e-7), rel=0.002)


def test_library_cases_meet_a_converged_grid(built_in):
    cases = [case for case in accuracy.random_cases(built_in, 1, 60, seed=5) if not case.material.steel]
    errors = [accuracy.error_of(case) for case in cases]
    assert len(errors) >= 20
    assert [case for case, error in zip(cases, errors, strict=True) if error is None] == []  # every case solves
    assert max(map(abs, errors)) < PROMISED_ACCURACY[1]


@settings(max_examples=40)
@given(
    st.sampled_from(SHAPES),
    between(0.1, 4),
    st.floats(0, 1),
    st.sampled_from([0, 2e5]),
    st.sampled_from(["auto", "lumped"]),
)
def test_energy_is_conserved(shape, factor, emissivity, power, method):
    stage = Stage(
        Until("mean", 300),
        h=BOILING.scaled(factor),
        fluid=40,
        emissivity=emissivity,
        power=Power(power, per_volume=True),
    )
    result = solve(replace(quench(shape, VARYING, method=method), stages=(stage,)))
    assert result.energy.mismatch < 1e-6
    # Against the handbook sum, which is off only by the spread of cp over the section.
    expected = 7900 * VARYING.specific_heat.mean(300, 850) * 550 * shape.volume_and_area()[0]
    assert result.energy.released == pytest.approx(expected, rel=0.01)


def test_a_narrow_peak_in_specific_heat_is_not_stepped_over():
    peaked = replace(PLAIN, specific_heat=Curve([(599.9, 500), (600, 1e6), (600.1, 500)]))
    result = solve(quench(Sphere(0.002), peaked, h=10, method="lumped"))
    held = 7800 * 0.002 / 6 * (1e6 - 500) * 0.1 / (10 * 550)
    assert result.time == pytest.approx(solve(quench(Sphere(0.002), h=10, method="lumped")).time + held, rel=1e-3)


def test_whole_numbers_do_not_compile_the_kernel_again():
    steel = replace(ALLOY_STEEL, steel=replace(ALLOY_STEEL.steel, martensite_start=300))
    stage = Stage(Until("time", 5), h=10, fluid=20, emissivity=1, surroundings=30, power=Power(1, per_volume=True))
    for shape in (Sphere(1), Plate(1, layers=(Layer(1, PLAIN),))):
        solve(replace(quench(shape, steel, start=900), stages=(stage,)))
    assert len(march.signatures) == 1


def test_layers_of_the_same_material_are_one_plate():
    layered = Plate(0.01, layers=(Layer(0.002, PLAIN), Layer(0.003, PLAIN)))
    assert solve(quench(layered)).time == pytest.approx(solve(quench(Plate(0.02))).time, rel=0.002)
    one_sided = replace(layered, layered_faces=1)
    assert solve(quench(one_sided)).time == pytest.approx(solve(quench(Plate(0.015))).time, rel=0.002)


def test_a_light_coating_acts_as_a_resistance_in_series():
    result = solve(quench(Plate(0.02, layers=(Layer(0.001, Material(0.1, 100, 0.5)),)), h=1000))
    assert result.time == pytest.approx(solve(quench(Plate(0.02), h=1 / (1 / 1000 + 0.001 / 0.5))).time, rel=0.002)
    assert result.biot_terms.conductivity == pytest.approx(0.011 / (0.01 / 25 + 0.001 / 0.5))
    assert result.biot == pytest.approx(1000 * (0.01 / 25 + 0.001 / 0.5))


def test_temperatures_between_steps_and_at_depth_meet_the_series():
    exact, numerical = solve(quench(h=3000)), solve(quench(h=3000, method="numerical"))
    times = np.linspace(0.5, 0.99 * exact.time, 23)
    for depth in (0, 0.0015, 0.0125):
        assert numerical.history.at_depth(depth, times) == pytest.approx(exact.history.at_depth(depth, times), abs=1)
    assert exact.at(2 * exact.time) is None


def test_the_long_sides_of_a_severely_quenched_block_get_fewer_nodes_and_keep_its_accuracy():
    cube, block = (quench(shape, h=40_000.0) for shape in (Cube(0.3), Block(0.3, 0.7, 1.4)))
    stages = conditions_of(block)
    skin = skin_depth(properties_of(block), stages, ())
    assert len(grid_for(block, skin, 8).volume) < len(grid_for(cube, skin, 8).volume) / 3
    exact = solve(replace(block, method="series")).time
    assert sum(run_numerical(block, stages)[0].durations) == pytest.approx(exact, rel=PROMISED_ACCURACY[3])


@pytest.mark.parametrize("share", [0.003, 0.1, 0.55, 1.3])
def test_a_run_on_timers_agrees_with_the_same_stage_ended_on_that_time(share):
    """Unless the timer is short, it keeps the grid of the run to the targets. The timed stage finds its own."""
    case = quench(Cylinder(0.2), VARYING, h=BOILING)
    timer = share * solve(case).time
    on_timer = solve(case, (timer,)).stages[0]
    timed = solve(case.with_stage(0, replace(case.stages[0], until=Until("time", timer)))).stages[0]
    assert (on_timer.core, on_timer.surface) == pytest.approx((timed.core, timed.surface), abs=2)


def test_a_timer_ends_a_stage_that_never_reaches_its_target():
    assert solve(quench(material=VARYING, until=("core", 40.0)), (30.0,)).time == 30


def test_timers_are_one_for_each_stage():
    with pytest.raises(InputError, match="for each stage"):
        solve(quench(), (30.0, 60.0))
