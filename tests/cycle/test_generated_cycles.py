"""Shop cycles that are put together at random, from a fixed seed, with the role that each stage was made for."""

import random
from dataclasses import replace

import pytest

from lumped import Bath, Case, Cylinder, HardnessLimit, Load, Requirements, Study, roles_of, solve
from lumped.analysis.cycle.tempers import with_temper
from lumped.analysis.planning.plan import plan_of
from lumped.report.compare.view import View
from tests.cycle.support import stage


def shop_cycle(seed, library):
    """Return a case whose stages state no roles, and the roles that they were generated with."""
    chance = random.Random(seed)
    steps = []

    def add(role, *what, **keys):
        steps.append((role, stage(library, *what, **keys)))

    def heat(role, medium, temperature):
        if chance.random() < 0.7:
            add(role, medium, "within", 15, temperature)
        add(role, medium, "time", chance.choice([3600, 7200]), temperature)

    hot = chance.randint(840, 880)
    initial = 20
    if chance.random() < 0.25:
        heat("heat", "furnace", 900)
        add("cool", "air", "core", chance.choice([60, 300, 550]))
    if chance.random() < 0.3:
        heat("heat", "furnace", chance.choice([600, 650]))
    if steps or chance.random() < 0.5:
        heat("heat", chance.choice(["furnace", "salt-chloride"]), hot)
    else:
        initial = hot
    if chance.random() < 0.5:
        add("transfer", "air", *chance.choice([("time", 5), ("time", 30), ("core", hot - 40)]))

    tank = Bath(chance.choice([0.3, 1.0])) if chance.random() < 0.7 else None
    match chance.choice(["oil", "polymer", "gas", "interrupted", "marquench"]):
        case "oil":
            add("quench", chance.choice(["oil", "oil-fast"]), "core", chance.choice([120, 150]), bath=tank)
        case "polymer":
            add("quench", "polymer", "core", 120, bath=tank)
        case "gas":
            add("quench", "nitrogen-10bar", "core", 450)
            add("quench", "nitrogen-2bar", "core", 80)
        case "interrupted":
            add("quench", "water", *chance.choice([("time", 3), ("core", 600)]))
            add("quench", "oil", "core", 120)
        case "marquench":
            add("quench", "salt", "within", 20, chance.choice([200, 330]))
            add("cool", "air", "core", 100)
    if chance.random() < 0.5:
        add("wash", "water", "time", 300, chance.choice([50, 70]))
    if chance.random() < 0.3:
        add("freeze", "air-forced", "within", 15, -80)

    temperatures = [180] * (chance.random() < 0.3) + [chance.randint(300, 530)] * chance.randint(1, 3)
    for temperature in temperatures:
        heat("temper", chance.choice(["furnace-circulating", "furnace", "salt"]), temperature)
        add("cool", chance.choice(["air", "air-forced", "water"]), "core", 60)
    roles, stages = zip(*steps, strict=True)
    shape = Cylinder(chance.choice([0.02, 0.035, 0.06]))
    material = library.material(chance.choice(["4140", "4340", "5160", "1045"]))
    return Case(shape, material, initial, stages, load=Load(mass=40) if tank else Load()), roles


def test_the_inferred_roles_are_the_generated_ones(built_in):
    cycles = {seed: shop_cycle(seed, built_in) for seed in range(300)}
    assert [seed for seed, (case, roles) in cycles.items() if roles_of(case) != roles] == []


def test_running_the_advice_gives_no_stop_and_meets_the_limit(built_in):
    tempers = volumes = 0
    for seed in range(24):
        case, _ = shop_cycle(seed, built_in)
        lowest = random.Random(seed).choice([24, 30, 38, 46])
        hardness = Requirements(hardness=HardnessLimit(lowest, lowest + 5))
        view = View(Study([case], requirements=hardness))
        (result,) = view.results
        if (recipe := view.recipe(result)) and recipe.temperature:
            tempers += 1
            assert plan_of(solve(with_temper(case, recipe.temperature)), hardness).ruling.usable, seed
        for size in view.answer_of(result).tank_sizes:
            volumes += 1
            tank = case.stages[size.stage]
            plan = plan_of(solve(case.with_stage(size.stage, replace(tank, bath=Bath(size.volume)))))
            assert not plan.result.stops, seed
            assert plan.result.tanks[0].swing == pytest.approx(size.rise * 0.95, abs=size.rise * 0.05), seed
    assert tempers > 8
    assert volumes > 2
