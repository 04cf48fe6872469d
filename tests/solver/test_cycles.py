"""Stages, radiation, schedules, power, the tank and the figures of a cycle."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lumped import (
    Bath,
    Case,
    Curve,
    Custom,
    Load,
    LumpedError,
    Medium,
    Power,
    Pulse,
    Sine,
    Sphere,
    Stage,
    Until,
    solve,
)
from lumped.analysis.cycle.roles import compared_stage
from tests.cases import (
    ALLOY_STEEL,
    BOILING,
    ONE_AXIS,
    PLAIN,
    PROMISED_ACCURACY,
    SHAPES,
    VARYING,
    between,
    codes,
    quench,
)

LUMP = Custom(1e-5, 1e-2)  # with PLAIN, 39 J/K; at h = 100, 1 W/K and τ = 39 s
TAU = 39.0
OIL = Medium(BOILING, 50, density=870, specific_heat=2000, flash_point=180, working_limit=90, name="Oil")


def lump(*stages, start=850.0, **case):
    return Case(LUMP, PLAIN, start, stages, **case)


@settings(max_examples=40)
@given(
    st.sampled_from(SHAPES),
    st.sampled_from([VARYING, ALLOY_STEEL]),
    st.floats(0.05, 0.9),
    st.booleans(),
    st.sampled_from(["auto", "lumped"]),
)
def test_splitting_a_stage_changes_nothing(shape, material, share, by_time, method):
    stage = Stage(Until("core", 200), medium=OIL, bath=Bath(0.02))
    case = Case(shape, material, 850, (stage,), method=method, load=Load(mass=2, fixture_mass=0.5))
    whole = solve(case)
    first = Until("time", share * whole.time) if by_time else Until("mean", 850 - 600 * share)
    split = solve(replace(case, stages=(replace(stage, until=first), stage)))
    assert split.time == pytest.approx(whole.time, rel=PROMISED_ACCURACY[len(shape.axes)])
    assert split.tanks[0].peak == pytest.approx(whole.tanks[0].peak, abs=0.1)


@settings(max_examples=40)
@given(st.sampled_from(SHAPES), between(1, 50), between(0.3, 10), st.floats(0, 20))
def test_heat_lost_by_the_load_is_gained_by_the_bath(shape, mass, volume, fixture):
    stage = Stage(Until("core", 250), medium=OIL, bath=Bath(volume))
    result = solve(Case(shape, PLAIN, 850, (stage,), load=Load(mass=mass, fixture_mass=fixture)))
    lost = (mass * 500 + fixture * 600) * (850 - result.stages[0].mean)
    assert volume * 870 * 2000 * (result.stages[0].fluid - 50) == pytest.approx(lost, rel=1e-6)


def test_a_lump_in_a_small_bath_follows_the_exact_solution():
    """Two capacities on one conductance: 10 × 39 J/K and 1950 J/K, which meet at 175 °C."""
    stage = Stage(Until("core", 300), h=100, fluid=40, bath=Bath(1e-3, 1000, 1950, allowed_rise=10))
    result = solve(lump(stage, load=Load(parts=10, handling=20)))
    (tank,) = result.tanks
    assert result.time == pytest.approx(TAU / 1.2 * math.log(675 / 125), rel=1e-4)
    assert (tank.peak, tank.volume_needed) == pytest.approx((150, 11e-3), rel=1e-4)
    assert tank.cooler_duty == pytest.approx(390 * 550 / (result.time + 20), rel=1e-4)


def test_a_hot_bath_warns_with_its_margins():
    result = solve(
        Case(Sphere(0.05), PLAIN, 850, (Stage(Until("core", 200), medium=OIL, bath=Bath(0.01)),), load=Load(parts=11))
    )
    assert {"flash-point", "bath-limit"} <= codes(result)
    assert result.tanks[0].flash_margin == pytest.approx(180 - result.tanks[0].peak)


def test_radiation_in_a_vacuum_follows_the_exact_solution():
    """Incropera's equation 5.18."""
    result = solve(lump(Stage(Until("core", 300), h=0, fluid=900, emissivity=0.6, surroundings=20)))
    wall = 293.15

    def integral(kelvin):
        return math.log((kelvin + wall) / (kelvin - wall)) + 2 * math.atan(kelvin / wall)

    assert result.time == pytest.approx(
        3900 / (4 * 0.6 * 5.670374e-8 * wall**3) * (integral(573.15) - integral(1123.15)), rel=2e-4
    )


def test_a_lump_lags_a_ramp_by_its_time_constant():
    result = solve(lump(Stage(Until("time", 900), h=100, fluid=Curve([(0, 20), (1000, 520)])), start=20))
    assert result.stages[0].core == pytest.approx(20 + 0.5 * (900 - TAU), abs=0.01)


def test_a_lump_attenuates_a_sine():
    result = solve(lump(Stage(Until("time", 2000), h=100, fluid=Sine(100, 50, 200)), start=100))
    trace = result.history.traces[0]
    assert trace.core[trace.time > 1000].max() - 100 == pytest.approx(
        50 / math.hypot(1, math.tau / 200 * TAU), rel=2e-3
    )


def test_switched_power_settles_on_the_exact_peak():
    result = solve(lump(Stage(Until("time", 1010), h=100, fluid=20, power=Power(Pulse(80, 10, 30))), start=20))
    assert result.stages[0].core - 20 == pytest.approx(80 * math.expm1(-10 / TAU) / math.expm1(-40 / TAU), rel=1e-3)


@pytest.mark.parametrize("shape", ONE_AXIS[:4], ids=repr)
def test_generation_gives_the_parabolic_steady_state(shape):
    stage = Stage(Until("time", 1e5), h=500, fluid=20, power=Power(1e7, per_volume=True))
    end = solve(Case(shape, PLAIN, 20, (stage,))).stages[0]
    (axis,) = shape.axes
    assert end.surface == pytest.approx(20 + 1e7 * shape.volume_over_area / 500, rel=1e-4)
    assert end.core - end.surface == pytest.approx(1e7 * axis.outer**2 / (50 * (axis.curvature + 1)), rel=1e-3)


def test_a_stage_ends_within_so_much_of_the_medium():
    assert solve(quench(until=("within", 10))).time == pytest.approx(solve(quench(until=("core", 60))).time)


@pytest.mark.parametrize("method", ["auto", "lumped", "numerical"])
@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"until": Until("core", 50)}, "only ever nears. Choose a target such as 60 °C"),
        ({"until": Until("core", 20)}, "the fluid is at 50 °C"),
        ({"h": 0}, "no heat flows"),
        ({"power": Power(1e7, per_volume=True), "h": 200}, "steady state at (410|383) °C"),
        ({"bath": Bath(1e-4, 1000, 1000)}, "brings the bath to"),
        ({"fluid": Sine(250, 100, 5)}, "steady swing"),
        ({"fluid": Curve([(0, 20), (5, 300)])}, "schedule ends at 300 °C"),
        ({"h": 1, "emissivity": 0.9, "surroundings": 500}, "balance at"),
    ],
)
def test_an_end_that_never_comes_is_explained(changes, words, method):
    case = quench(Sphere(0.04), method=method)
    with pytest.raises(LumpedError, match=words) as raised:
        solve(replace(case, stages=(replace(case.stages[0], **changes),)))
    assert raised.value.code == "unreachable"


def test_a_stage_that_is_already_met_takes_no_time_and_says_so():
    first = quench().stages[0]
    result = solve(replace(quench(), stages=(first, replace(first, until=Until("core", 400)))))
    assert result.stages[1].time == 0
    assert "already-met" in codes(result)


def test_an_end_that_is_met_in_passing_warns():
    water = Stage(Until("time", 3), h=8000, fluid=30)
    temper = Stage(Until("core", 560), h=100, fluid=580)
    ramp = Stage(Until("within", 10), h=100, fluid=Curve([(0, 20), (3600, 850)]))
    assert "met-in-passing" in codes(solve(replace(quench(), stages=(water, temper))))
    assert "met-in-passing" in codes(solve(lump(ramp, start=200)))
    assert not codes(solve(quench()))


def test_one_tank_stays_warm_when_h_changes_and_a_forgotten_bath_warns():
    first = Stage(Until("time", 20), h=100, fluid=40, bath=Bath(1e-4, 1000, 1950))
    second = replace(first, h=50, until=Until("core", 300))
    assert [tank.peak for tank in solve(lump(first, second)).tanks] == pytest.approx([150], rel=1e-4)
    assert "bath-reset" in codes(solve(lump(first, replace(second, bath=None))))


def test_the_volume_for_an_allowed_rise_gives_no_more_than_that():
    stage = Stage(Until("within", 20), h=100, fluid=40, bath=Bath(1e-4, 1000, 1950))
    enough = replace(stage.bath, volume=solve(lump(stage)).tanks[0].volume_needed)
    assert solve(lump(replace(stage, bath=enough))).tanks[0].peak == pytest.approx(60, abs=0.01)


def test_a_slipped_decimal_mark_warns():
    assert "implausible" in codes(solve(quench(material=replace(PLAIN, density=7.85))))


@pytest.mark.parametrize(
    ("media", "main"),
    [
        ([30, "helium-20bar"], 1),
        (["salt-chloride", "nitrogen-10bar"], 1),
        (["furnace-circulating", "air-still"], 1),
        (["air-still", "oil-hot", "air-blast"], 1),
        (["furnace"], 0),
    ],
)
def test_the_quench_is_told_from_the_furnace_and_the_transfer(built_in, media, main):
    until = Until("time", 10)
    stages = [
        Stage(until, h=medium, fluid=20) if medium == 30 else Stage(until, medium=built_in.medium(medium))
        for medium in media
    ]
    assert (
        compared_stage(replace(quench(start=20 if media[0] == "furnace-circulating" else 850), stages=stages)) == main
    )


def test_a_start_above_the_melting_point_warns():
    assert "melting" in codes(solve(quench(material=replace(PLAIN, melting_point=660))))


def test_cooling_figures_of_an_exponential():
    cooling = solve(lump(Stage(Until("core", 100), h=100, fluid=50))).cooling
    assert (cooling.max_rate, cooling.max_rate_temperature) == pytest.approx((800 / TAU, 850), rel=1e-3)
    assert cooling.rate_at_300 == pytest.approx(250 / TAU, rel=1e-3)
    times = cooling.time_to_600, cooling.time_to_400, cooling.time_to_200, cooling.time_800_500
    assert times == pytest.approx(
        [TAU * math.log(ratio) for ratio in (800 / 550, 800 / 350, 800 / 150, 750 / 450)], rel=1e-4
    )
    assert cooling.rate_400_290 == pytest.approx(110 / (TAU * math.log(350 / 240)), rel=1e-4)
    assert cooling.grossmann == pytest.approx(100 * 0.0254 / 50)


def test_the_slowest_station_sets_the_pace():
    heat = Stage(Until("time", 500), h=100, fluid=860)
    air = Stage(Until("time", 600), h=10, fluid=20)
    flow = solve(lump(heat, heat, air, start=20, load=Load(parts=30, handling=200))).throughput
    assert (flow.cycle, flow.pace, flow.limiting) == (1800, 1200, 0)
    assert (flow.per_hour(flow.parts), flow.per_hour(flow.mass)) == pytest.approx((90, 90 * 0.078))
