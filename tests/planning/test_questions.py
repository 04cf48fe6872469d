import math
from dataclasses import replace

import pytest
from scipy import stats

from lumped import (
    Bath,
    Case,
    Curve,
    Custom,
    Cylinder,
    FailedCase,
    InputError,
    Load,
    Medium,
    Ranges,
    RateLimit,
    Requirements,
    Sphere,
    Stage,
    Until,
    largest_section,
    rank_media,
    sensitivities,
    solve,
    solve_for,
    spread,
    sweep,
)
from lumped.analysis.calculator.question import Question, calculate
from lumped.analysis.planning.variables import variables_of
from tests.cases import ALLOY_STEEL, BOILING, COPPER, PLAIN, VARYING, quench

LUMP = quench(Custom(characteristic_length=0.001), h=100)  # τ = 39 s
LOG = math.log(800 / 150)
EXACT = Ranges(h=0.0, conductivity=0, specific_heat=0, emissivity=0, size=0, temperature=0.0)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("h", 3900 * LOG / 60),
        ("size", 60 * 100 / (3.9e6 * LOG)),
        ("fluid", (200 - 850 * math.exp(-60 / 39)) / -math.expm1(-60 / 39)),
    ],
)
def test_asking_backwards_inverts_the_closed_form(name, expected):
    assert solve_for(LUMP, name, 60).values == pytest.approx([expected], rel=1e-4)


def test_the_gas_pressure_that_meets_a_time(built_in):
    case = Case(Cylinder(0.025), VARYING, 850, (Stage(Until("core", 200), medium=built_in.medium("nitrogen-6bar")),))
    (pressure,) = solve_for(case, "pressure", 100).values
    at_that = replace(case.stages[0], medium=case.stages[0].medium.adjusted(pressure=pressure))
    assert solve(replace(case, stages=(at_that,))).time == pytest.approx(100, rel=0.002)


def test_no_h_beats_conduction():
    found = solve_for(quench(), "h", 1)
    assert found.values == ()
    assert min(found.times) == pytest.approx(math.log(1.602 * 800 / 150) / 2.405**2 * 0.0125**2 * 3.9e6 / 25, rel=0.01)


def test_several_answers_are_all_given():
    """Each way of starting, far above the target or far below it, takes the time once."""
    heat = Stage(Until("within", 5), h=50, fluid=500)
    cool = Stage(Until("core", 200), h=100, fluid=50)
    case = replace(LUMP, stages=(heat, cool))
    wanted = 78 * math.log(200 / 5) + 39 * math.log(3)
    assert solve_for(case, "initial", wanted).values == pytest.approx([300, 700], abs=8)


def test_the_largest_section_passes_and_a_larger_one_does_not():
    found = largest_section(LUMP, Requirements(longest_cycle=200))
    at, beyond = (
        spread(replace(LUMP, shape=Custom(characteristic_length=found.largest * more))).timers[0] for more in (1, 1.01)
    )
    assert at <= 200 < beyond
    assert found.largest < 0.85 * 200 * 100 / (3.9e6 * LOG)  # the size whose likeliest time is 200 s
    assert largest_section(LUMP, Requirements(longest_cycle=0.01)).largest is None
    assert largest_section(LUMP, Requirements(longest_cycle=1e6)).largest == math.inf
    with pytest.raises(InputError, match="Set a limit"):
        largest_section(LUMP, Requirements())


def test_a_sweep_maps_the_passing_region():
    trials = sweep(LUMP, {"h": [50, 200], "fluid": [50, 250]}, Requirements(least_cooling_rate=RateLimit(15)))
    assert [trial.passed for trial in trials] == [False, False, True, False]
    assert [trial.time for trial in trials[::2]] == pytest.approx([78 * LOG, 19.5 * LOG])
    assert trials[1].error.code == "unreachable"


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"sise": [1]}, 'mean "size"'),
        ({"pressure": [1]}, "has none"),
        ({"h": range(101), "size": range(100)}, "limit is 10,000"),
    ],
)
def test_a_sweep_that_cannot_be_done_is_refused_at_once(inputs, words):
    with pytest.raises(InputError, match=words):
        sweep(LUMP, inputs)


def test_every_input_reads_back_what_was_written(built_in):
    transfer = Stage(Until("time", 5), medium=built_in.medium("air-still"))
    oil = Stage(Until("core", 150), medium=built_in.medium("oil-fast"), bath=Bath(1))
    for stages in ((transfer, oil), (transfer,)):
        case = Case(Sphere(0.02), PLAIN, 850, stages, load=Load(parts=5))
        for variable in variables_of(case).values():
            value = variable.read(case) + 1 if variable.levels else 1.1 * variable.read(case) + 0.001
            assert variable.read(variable.write(case, value)) == pytest.approx(value)


def test_media_rank_by_time_or_else_by_mildness():
    media = [
        Medium(h, fluid, name=name)
        for name, h, fluid in (
            ("oven", 50, 900),
            ("air", 30, 20),
            ("oil", 1500, 50),
            ("salt", 900, 300),
            ("water", 8000, 20),
        )
    ]
    case = quench(Cylinder(0.03), ALLOY_STEEL)
    assert rank_media(case, media)[0].name == "oil"  # it hardens this steel as well as water does
    ranked = rank_media(replace(case, material=PLAIN), media)
    assert [outcome.name for outcome in ranked] == ["water", "oil", "air", "oven", "salt"]
    assert [isinstance(outcome, FailedCase) for outcome in ranked] == [False] * 3 + [True] * 2
    assert [outcome.name for outcome in rank_media(case, media, Requirements(least_core_hardness=45))][:3] == [
        "oil",
        "water",
        "air",
    ]


def test_the_range_of_a_lump_follows_from_that_of_h():
    found = spread(replace(LUMP, ranges=replace(EXACT, h=0.2)))
    time = 39 * LOG
    low, high = (time / h for h in stats.loguniform(0.8, 1.2).ppf([0.95, 0.05]))
    assert (found.low, found.high) == pytest.approx((low, high), rel=0.004)
    assert found.high <= found.timers[0] <= 1.02 * found.high


def test_the_timer_covers_full_solutions_at_random_inputs():
    case = quench(material=VARYING, h=BOILING)
    found = spread(case)
    assert found.high == spread(case, 1024).high  # it is seeded
    times = []
    for h, k, cp, size, start, fluid in stats.uniform(-1, 2).rvs((400, 6), random_state=1).tolist():
        material = replace(
            VARYING,
            conductivity=VARYING.conductivity.scaled(1 + 0.1 * k),
            specific_heat=VARYING.specific_heat.scaled(1 + 0.05 * cp),
        )
        moved = quench(
            Cylinder(0.025 * (1 + 0.01 * size)),
            material,
            BOILING.scaled(0.8 * 1.5 ** ((h + 1) / 2)),
            850 + 4.8 * start,
            50 + 4.8 * fluid,
        )
        times.append(sweep(moved, {})[0].time)
    assert sum(time <= found.high for time in times) / 400 == pytest.approx(0.95, abs=0.025)


def test_timers_hold_when_they_are_used_together():
    stages = Stage(Until("core", 850), h=100, fluid=1100), Stage(Until("core", 780), h=20, fluid=20)
    case = replace(LUMP, initial=20, stages=stages)
    timed = [
        replace(stage, until=Until("time", timer)) for stage, timer in zip(stages, spread(case).timers, strict=True)
    ]
    heated, cooled = solve(replace(case, stages=timed)).stages
    assert heated.core > 850
    assert cooled.core < 780


def test_cooling_on_the_way_to_the_quench_gets_a_deadline():
    case = replace(LUMP, stages=(Stage(Until("core", 780), h=20, fluid=20), LUMP.stages[0]))
    (air, _) = solve(case).stages
    (deadline, timer) = spread(case).timers
    assert deadline < 0.9 * air.time
    assert timer > 39 * math.log(730 / 150)


def test_the_walls_of_a_furnace_are_as_uncertain_as_its_fluid():
    stage = Stage(Until("core", 850), h=0, fluid=870, emissivity=0.8)
    implied, given = (
        spread(replace(LUMP, initial=20, stages=(variant,))) for variant in (stage, replace(stage, surroundings=870))
    )
    assert given.high == pytest.approx(implied.high, rel=0.005)


def test_with_no_ranges_there_is_no_spread():
    case = quench(material=ALLOY_STEEL, h=BOILING, ranges=EXACT)
    assert (spread(case).low, spread(case).high) == pytest.approx([solve(case).time] * 2, rel=1e-6)


def test_a_target_at_the_edge_of_reach_has_no_safe_timer():
    found = spread(quench(until=("core", 52)))
    assert found.high == math.inf
    assert found.never == pytest.approx((4.8 - 2) / 9.6, abs=0.02)


def test_the_tornado_of_a_lump():
    found = {effect.input: (effect.at_low, effect.at_high) for effect in sensitivities(LUMP)}
    time = 39 * LOG
    assert next(iter(found)) == "h"
    assert found["h"] == pytest.approx((time / 0.8, time / 1.2), rel=1e-3)
    assert found["Specific heat"] == pytest.approx((0.95 * time, 1.05 * time), rel=1e-3)
    assert not found.keys() & {"Conductivity", "Emissivity"}


@pytest.mark.parametrize(("unknown", "expected"), [("h", 20), ("size", 0.01)])
def test_the_calculator_finds_the_textbook_sphere_backwards(unknown, expected):
    wrong = quench(Sphere(0.01 if unknown == "h" else 0.5), COPPER, 999 if unknown == "h" else 20, 150, 25)
    found = calculate(Question(wrong, unknown, 50, 461.26))
    assert found.lumped == pytest.approx(expected, rel=1e-4)
    assert found.result.time == pytest.approx(461.26, rel=1e-5)


def test_the_calculator_says_when_no_h_will_do():
    found = calculate(Question(quench(material=replace(PLAIN, conductivity=Curve([(0, 20), (900, 30)]))), "h", 200, 1))
    assert (found.result, found.answers.values) == (None, ())
