import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from benchmarks.hardness_data import samples
from lumped import Case, Composition, Cylinder, Material, Requirements, Stage, Steel, Until, jominy, solve
from lumped.analysis.verdict.ruling import recommend
from lumped.physics.steel import phases
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.kinetics import ferrite_limit, reaction_rates, sigmoid
from lumped.physics.steel.path import path_of, products
from lumped.physics.steel.scales import rockwell_c
from tests.cases import ALLOY_STEEL, BOILING, SHAPES, between, codes, quench, ruling_of

OIL = quench(material=ALLOY_STEEL, h=BOILING, until=("core", 150))
STILL_AIR = Stage(Until("core", 150), h=10, fluid=25, emissivity=0.8)


def steel_of(grain=7, **amounts):
    return phases.generic_steel(Steel(Composition(**amounts), grain))


def test_the_sigmoid_has_its_published_value():
    assert np.interp(0.01, *sigmoid()) == pytest.approx(0.1043, abs=2e-4)


@pytest.mark.parametrize(("name", "published"), [("4140", 24.8), ("4340", 6.4)])
def test_critical_cooling_rates_are_those_of_the_paper(name, published):
    """Li et al. give the rate at which 1 % of bainite forms."""
    steel = next(sample.steel for sample in samples() if (sample.kind, sample.grade) == ("heat", name))
    temperature = np.linspace(100, 800, 2801)
    assert np.trapezoid(reaction_rates(steel, temperature, None)[2], temperature) / 0.1043 == pytest.approx(
        published, rel=0.08
    )


def fine_steps(case, cells, step):
    """Compute the cooling independently: explicit steps on cell centres, with the latent heat as a source."""
    steel = case.material.steel
    stage = case.stages[0]
    rho = case.material.density
    radius = case.shape.diameter / 2
    critical = critical_temperatures(steel)
    grid = np.arange(0, 1000.0, 0.25)
    names = ("SOFT", "AUSTENITE", "MARTENSITE")
    cp, k = (
        [np.interp(grid, (c := getattr(phases, f"{name}_{what}")).xs, c.ys) for name in names]
        for what in ("SPECIFIC_HEAT", "CONDUCTIVITY")
    )
    sensible = rho * np.cumsum(cp, axis=1) * 0.25
    starts = (critical.ae3, critical.ae1, critical.bs, critical.ms)
    gaps = [sensible[1] - sensible[2 if phase == 3 else 0] for phase in range(4)]
    latent = [
        heat + gap - np.interp(start - 60, grid, gap)
        for heat, gap, start in zip(phases.LATENT_HEAT.values(), gaps, starts, strict=True)
    ]
    table = np.array([*cp, *k, *latent, *reaction_rates(steel, grid), ferrite_limit(steel, grid)])
    extents = np.sin(np.linspace(0, np.pi / 2, 400)) ** 2
    sums = np.array(
        [end and quad(lambda x: x ** (0.4 * x - 0.4) * (1 - x) ** (-0.4 * x), 0, end)[0] for end in extents]
    )

    width = radius / cells
    edges = np.linspace(0, radius, cells + 1)
    temperature = np.full(cells, case.initial)
    formed = np.zeros((4, cells))
    summed = np.zeros((3, cells))
    flow = np.zeros(cells + 1)
    h = np.array(stage.h.points).T if stage.emissivity is None else [[0], [stage.h]]
    surface = case.initial
    time = 0.0
    while temperature[0] + (temperature[0] - temperature[1]) / 8 > stage.until.value:
        row = table[:, np.rint(temperature * 4).astype(int)]
        soft = formed[:3].sum(axis=0)
        austenite = 1 - formed.sum(axis=0)
        mix = np.array([soft, austenite, formed[3]])
        capacity = rho * (mix * row[:3]).sum(axis=0)
        conductivity = (mix * row[3:6]).sum(axis=0)
        hot, cold = surface + 273.15, stage.fluid + 273.15
        film = np.interp(surface, *h) + (stage.emissivity or 0) * 5.67e-8 * (hot + cold) * (hot**2 + cold**2)
        half = 2 * conductivity[-1] / width
        surface = (half * temperature[-1] + film * stage.fluid) / (half + film)
        flow[1:-1] = edges[1:-1] * (conductivity[1:] + conductivity[:-1]) / 2 * np.diff(temperature) / width
        flow[-1] = radius * film * (stage.fluid - surface)
        summed[2] = np.maximum(summed[2], np.interp(formed[0] + formed[1], extents, sums) * (row[12] > 0))
        before = np.interp(summed, sums, extents)
        summed += row[10:13] * step
        new = austenite * (np.interp(summed, sums, extents) - before) / np.maximum(1 - before, 1e-9)
        new[0] *= np.maximum(row[13] - formed[0], 0) / (1 - formed[0])
        martensite = np.maximum((1 - soft) * -np.expm1(0.011 * (temperature - critical.ms)) - formed[3], 0)
        change = np.vstack([new, martensite * 0.5])  # the other half in the next steps, or it would overshoot
        temperature = (
            temperature + (step * np.diff(flow) / (np.diff(edges**2) / 2) + (change * row[6:10]).sum(axis=0)) / capacity
        )
        formed += change
        time += step
    return time, formed[:, 0]


@pytest.mark.parametrize(("case", "cells", "step"), [(OIL, 12, 0.01), (replace(OIL, stages=(STILL_AIR,)), 3, 0.15)])
def test_an_independent_integration_agrees(case, cells, step):
    time, formed = fine_steps(case, cells, step)
    result = solve(case)
    assert result.time == pytest.approx(time, rel=0.005)
    path = path_of(case.material.steel, result.history.joined("time"), result.history.joined("core")[:, None])
    assert products(path, np.ones((3, 1, 1))).ravel() == pytest.approx([formed[:2].sum(), formed[2]], abs=0.015)


@settings(max_examples=25)
@given(
    shape=st.sampled_from(SHAPES),
    carbon=st.floats(0.1, 0.8),
    chromium=st.floats(0, 1.2),
    h=between(20, 5000),
    start=st.sampled_from([750.0, 880.0]),
)
def test_energy_is_conserved_and_the_phases_sum_to_one(shape, carbon, chromium, h, start):
    result = solve(quench(shape, steel_of(C=carbon, Mn=0.8, Cr=chromium), h, start, until=("core", 120)))
    assert result.energy.mismatch < 1e-3
    for point in result.hardening.section if result.hardening else ():
        assert sum(point.fractions) == pytest.approx(1, abs=1e-6)
        assert min(point.fractions) > -1e-9


def test_latent_heat_lengthens_the_quench_and_the_lumped_time_too():
    with_heat, without = solve(OIL), solve(replace(OIL, transformation=False))
    assert 1.2 < with_heat.time / without.time < 1.5
    assert with_heat.lumped.time > 1.2 * without.lumped.time
    assert "transformation-off" in codes(without)
    extra = (with_heat.heat_removed - without.heat_removed) / OIL.shape.volume_and_area()[0]
    assert extra == pytest.approx(6.4e8 * -math.expm1(-0.011 * (with_heat.hardening.ms - 145)), rel=0.1)


def test_air_cooling_shows_recalescence():
    core = solve(replace(OIL, material=steel_of(C=0.75, Mn=0.7), stages=(STILL_AIR,))).history.joined("core")
    assert (core - np.minimum.accumulate(core)).max() > 5


def test_a_furnace_supplies_the_heat_of_austenitising_and_the_part_then_hardens():
    heat = Stage(Until("core", 850), h=150, fluid=870)
    cycle = Case(OIL.shape, ALLOY_STEEL, 20, (heat, *OIL.stages))
    result, without = solve(cycle), solve(replace(cycle, transformation=False))
    taken = [-solved.history.traces[0].lost[-1] for solved in (result, without)]
    assert taken[0] - taken[1] == pytest.approx(6.4e8, rel=0.2)
    assert result.hardening.core.hv == pytest.approx(solve(OIL).hardening.core.hv, rel=0.01)


def test_a_part_that_never_got_hot_enough_does_not_harden():
    cool, partly = (solve(replace(OIL, initial=start)) for start in (650, 755))
    assert cool.hardening is None
    assert partly.hardening.core.hv is None
    assert "not-austenitised" in codes(cool) & codes(partly)


def test_a_stage_can_end_at_ms():
    result = solve(replace(OIL, stages=(replace(OIL.stages[0], until=Until("ms")),)))
    assert result.stages[0].core == pytest.approx(539 - 423 * 0.4 - 30.4 * 0.85 - 12.1 - 7.5 * 0.45, abs=0.01)


@pytest.mark.parametrize("id", ["aisi-52100", "tool-o1", "tool-h13", "tool-m2", "stainless-440c", "stainless-17-4ph"])
def test_steels_outside_the_model_get_no_hardness(built_in, id):
    result = solve(replace(OIL, material=built_in.material(id), initial=1000))
    assert result.hardening is None
    assert [notice.severity for notice in result.warnings if notice.code == "no-hardness"] == ["note"]


def test_martensite_still_gives_its_heat_outside_the_model(built_in):
    case = replace(OIL, material=built_in.material("aisi-52100"))
    assert solve(case).time > 1.1 * solve(replace(case, transformation=False)).time


def test_the_mildest_case_that_hardens_is_named():
    results = [solve(quench(Cylinder(0.04), ALLOY_STEEL, h, name=str(h))) for h in (50, 2000, 9000)]

    def best(hrc):
        limits = Requirements(least_core_hardness=hrc)
        return recommend([ruling_of(result, limits) for result in results], limits).best

    assert best(40).result.name == "2000"
    assert best(66) is None


def test_rockwell_follows_astm_e140():
    assert [rockwell_c(hv) for hv in (237, 302, 513, 697, 941)] == [None, 30, 50, 60, None]


def test_the_end_quench_bar_cools_at_its_published_rates():
    test = jominy(ALLOY_STEEL)
    rates = np.interp([7.9, 15.9, 23.8, 31.8, 42.9], 1000 * test.distances, test.rate_at_700)
    assert rates == pytest.approx([30.6, 13.9, 6.7, 3.9, 2.7], rel=0.18)


@pytest.mark.parametrize("amounts", [{"C": 0.8, "Mn": 0.8}, {"C": 0.55, "Si": 1.8}, {"C": 0.4, "Mn": 0.6, "Cr": 1.9}])
def test_hardness_that_is_not_well_tested_warns(amounts):
    assert "hardness-untested" in codes(jominy(steel_of(**amounts)))
    assert not jominy(ALLOY_STEEL).warnings


def test_the_jominy_command(command):
    status, out, _ = command(
        "jominy", "--composition", "c 0,4 %, Mn=0.85 Si=.25 Cr=1 Mo=0.2", "--grain-size", 7, "--json"
    )
    test = json.loads(out)
    assert status == 0
    assert test["distance_mm"][-1] > 50
    assert test["hv"] == pytest.approx(jominy(ALLOY_STEEL).hv)
    assert all(low < hv < high for low, hv, high in zip(test["hv_low"], test["hv"], test["hv_high"], strict=True))
    assert "AISI 4140H" in command("jominy", "aisi-4140")[1]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "either a library id"),
        (["copper"], "no composition"),
        (["aisi-52100"], "carbides"),
        (["--composition", "Mn=1"], "C: is missing"),
        (["--composition", "C=0.4 Mm=1"], "Mm: is not an element"),
        (["--composition", "C=0.4 C=0.5"], "twice"),
        (["--composition", "C=0.38-0.43"], 'cannot be read at "-0.43"'),
        (["--composition", "C=40"], "per cent by weight"),
        (["aisi-4140", "--grain-size", 70], "grain_size"),
    ],
)
def test_the_jominy_command_refuses_bad_input(command, arguments, words):
    status, out, error = command("jominy", *arguments)
    assert (status, out) == (2, "")
    assert words in error


def test_a_material_with_no_steel_has_no_hardening():
    assert solve(quench(material=Material(7850, 600, 25))).hardening is None
