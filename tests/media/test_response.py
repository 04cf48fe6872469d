"""How liquids respond: against measurements, and against what must hold on any section."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from benchmarks import liquids
from lumped import Bath, Curve, Cylinder, Load, Medium, Plate, Sphere, solve
from lumped.analysis.media.heat_transfer import curve_of, heat_transfer_of
from lumped.analysis.solver.methods import history_of, stage_times
from lumped.model.liquids import AGITATIONS
from tests.cases import BOILING, PLAIN, between
from tests.media.support import TEST_BAR, quenched

OILS = ("oil-fast", "oil-conventional", "oil-hot")
BOILERS = ("water", "brine", "polymer", *OILS)
SECTIONS = st.builds(lambda kind, size: kind(size), st.sampled_from([Plate, Cylinder, Sphere]), between(0.001, 0.3))
SURFACES = np.arange(100.0, 1001.0, 10)
quickly = settings(max_examples=25)


def time_of(case):
    return sum(stage_times(case))


def table(curve):
    return np.interp(SURFACES, curve.xs, curve.ys)


def test_measured_spheres_in_water(built_in):
    """A positive error in the rate is too quick, which is the unsafe side."""
    errors = liquids.sphere_errors(built_in, built_in.medium("water"))
    assert min(errors) > -0.25
    assert max(errors) < 0.15


@pytest.mark.parametrize("bar", liquids.MEASUREMENTS["tank"]["bars"], ids=lambda bar: str(bar["size_mm"][0]))
def test_measured_bars_are_never_much_too_quick(built_in, bar):
    errors = np.array(list(liquids.tank_errors(built_in, bar).values()))
    assert np.abs(errors).mean() < 0.08
    assert errors.min() > -0.1
    assert errors.max() < 0.25


@pytest.mark.parametrize("id", BOILERS)
def test_the_section_law_stops_near_the_measured_sizes(built_in, id):
    def h(diameter):
        return table(curve_of(built_in.medium(id), 40, diameter / 4))

    assert h(0.001) == pytest.approx(h(0.01))
    assert h(0.6) == pytest.approx(h(0.08))
    assert (h(0.6) < 1.05 * h(4 * TEST_BAR.volume_over_area)).all()


@pytest.mark.parametrize("id", ["oil-conventional", "oil-fast"])
def test_bars_in_mild_oil_cool_as_the_chart_says(built_in, id):
    """By hardness they miss it by up to a quarter, but on the soft side."""
    bars = list(liquids.bar_errors(built_in, built_in.medium(id)))
    assert max(abs(bar.by_rate) for bar in bars) < 0.15
    assert all(bar.in_range and bar.by_hardness > -0.15 for bar in bars)


def test_the_chart_for_mild_water_lies_in_the_stated_range(built_in):
    assert {bar.in_range for bar in liquids.bar_errors(built_in, built_in.medium("water"))} == {True}


def test_hot_water_is_far_slower(built_in):
    times = [liquids.on_the_probe(built_in, built_in.medium("water"), bath).time_to_200 for bath in (20, 40, 60, 80)]
    assert times == sorted(times)
    assert times[-1] > 2.5 * times[0]


def test_an_oil_responds_far_less_to_its_bath(built_in):
    cold, warm = (time_of(quenched(built_in.medium("oil-fast"), to=400, fluid=bath)) for bath in (30, 80))
    assert 1 < warm / cold < 1.15


def test_a_calibration_s_range_covers_the_time_measured_on_the_other_bar(built_in):
    for id in ("water", "polymer-5", "oil-fast"):
        for _, measured, _, low, high in liquids.carried_over(built_in, id):
            assert measured / 2 < low <= measured <= high < 2 * measured


@quickly
@given(
    shape=SECTIONS, level=st.sampled_from([None, *AGITATIONS]), steel=st.sampled_from(["aisi-1018", "stainless-304"])
)
def test_cold_water_passes_800_to_500_before_any_oil(built_in, shape, level, steel):
    """On thin sheet and wire, water's vapour film can make it the slower, and nothing measured says otherwise."""
    assume(shape.volume_over_area > 0.002)

    def passage(id, **bath):
        case = quenched(built_in.medium(id).adjusted(level), shape, built_in.material(steel), to=490, **bath)
        (trace,) = history_of(case).traces
        early, late = np.interp([-800, -500], -np.minimum.accumulate(trace.core), trace.time)
        return late - early

    assert passage("water", fluid=25) < min(map(passage, OILS))


@quickly
@given(shape=SECTIONS, id=st.sampled_from([*BOILERS, "salt-nitrate", "brine-grossmann"]))
def test_more_agitation_is_never_slower(built_in, shape, id):
    times = [time_of(quenched(built_in.medium(id).agitated(level), shape, to=300)) for level in AGITATIONS]
    assert times == sorted(times, reverse=True)


@quickly
@given(shape=SECTIONS, bath=st.floats(15, 60), to=st.floats(120, 700))
def test_more_polymer_is_never_faster(built_in, shape, bath, to):
    mixes = (built_in.medium("polymer").adjusted(concentration=share) for share in (0, 0.05, 0.1, 0.2, 0.4))
    times = [time_of(quenched(mix, shape, to=to, fluid=bath)) for mix in mixes]
    assert times == sorted(times)
    assert time_of(quenched(built_in.medium("water"), shape, to=to, fluid=bath)) < times[2]


@quickly
@given(shape=SECTIONS, id=st.sampled_from(["water", "brine", "polymer"]), to=st.floats(120, 700))
def test_a_warmer_water_based_bath_is_never_faster(built_in, shape, id, to):
    times = [time_of(quenched(built_in.medium(id), shape, to=to, fluid=bath)) for bath in (10, 25, 40, 55, 70, 85)]
    assert times == sorted(times)


@given(baths=st.tuples(st.floats(0, 95), st.floats(0, 95)), stated=st.floats(15, 60))
def test_a_curve_that_peaks_high_gains_nothing_from_a_warmer_bath(baths, stated):
    own = Medium(BOILING, stated, family="Water")
    cold, warm = (table(curve_of(own, bath, 0.01)) * (SURFACES - bath) for bath in sorted(baths))
    assert (warm <= 1.05 * cold).all()  # a table's corners are cut as its points move


@given(id=st.sampled_from(BOILERS), bath=st.floats(0, 95), size=between(2e-4, 0.15), share=st.floats(0, 0.4))
def test_h_changes_smoothly_with_every_setting(built_in, id, bath, size, share):
    def h(bath=bath, size=size, share=share):
        medium = built_in.medium(id)
        return table(curve_of(medium.adjusted(concentration=share) if id == "polymer" else medium, bath, size))

    for nudged in (h(bath=bath + 0.01), h(size=size * 1.001), h(share=share + 1e-4)):
        assert nudged == pytest.approx(h(), rel=0.01)


@pytest.mark.parametrize("id", ["water", "polymer", "oil-fast"])
def test_nothing_jumps_at_the_conditions_of_the_data(built_in, id):
    medium = built_in.medium(id)
    medium = medium.adjusted(concentration=medium.tested_concentration)
    assert curve_of(medium, 40, TEST_BAR.volume_over_area) == medium.h
    assert table(curve_of(medium, 40.01, TEST_BAR.volume_over_area)) == pytest.approx(table(medium.h), rel=0.01)


@pytest.mark.parametrize("level", AGITATIONS)
def test_agitation_keeps_the_boiling_stages_and_grossmann_s_ratio(built_in, level):
    severities = dict(zip(AGITATIONS, (0.95, 1.05, 1.25, 1.45, 1.8, 4.0), strict=True))
    water = built_in.medium("water")
    here, still = (table(curve_of(water.agitated(agitation), 25, 0.005)) for agitation in (level, "still"))
    assert (here / still)[SURFACES >= 200] == pytest.approx(severities[level] / severities["still"])


@pytest.mark.parametrize("id", ["water", "oil-fast"])
@pytest.mark.parametrize("held", [30.0, 47.0, 71.0])
def test_a_schedule_reads_the_curve_of_the_bath_that_it_has_reached(built_in, id, held):
    """It leaves its first temperature at once, so it must equal a steady bath at the second."""
    steady, stepped = (
        time_of(quenched(built_in.medium(id), Cylinder(0.02), fluid=fluid))
        for fluid in (held, Curve([(0, 20), (1e-3, held)]))
    )
    assert stepped == pytest.approx(steady, rel=0.025)


def test_a_warming_tank_weakens_the_quench(built_in):
    def in_tank(medium):
        return solve(quenched(medium, Cylinder(0.02, 0.1), load=Load(parts=100), fluid=40, bath=Bath(0.05)))

    water = replace(built_in.medium("water"), tested=replace(built_in.medium("water").tested, size=None))
    following, fixed = in_tank(water), in_tank(replace(water, responds=False))
    at_its_end = time_of(quenched(water, Cylinder(0.02, 0.1), fluid=following.stages[0].fluid))
    assert 1.03 * fixed.time < following.time < at_its_end


@pytest.mark.parametrize("family", ["Water", "Quench oils", "Polymer"])
def test_an_own_medium_responds_from_its_own_conditions(family):
    own = Medium(BOILING, 55, family=family, agitation="good")
    typed = replace(quenched(own).stages[0], medium=None, h=BOILING, fluid=55)
    as_stated = time_of(quenched(own))
    assert as_stated == time_of(replace(quenched(own), stages=(typed,)))
    assert time_of(quenched(own.agitated("still"))) > 1.1 * as_stated
    assert own.agitated("still").agitated("good") == own
    fixed = time_of(quenched(replace(own, responds=False), fluid=80))
    assert (time_of(quenched(own, fluid=80)) > 1.2 * fixed) == (own.kind != "oil")


def test_a_constant_h_stays_constant_and_a_typed_one_stays_as_typed(built_in):
    own = Medium(400, 200, family="Salt", agitation="still")
    salt = quenched(own.agitated("good"), Sphere(0.02), PLAIN, to=300, fluid=250)
    assert solve(salt).method == "series"
    assert solve(salt).stages[0].h.ys == pytest.approx([400 * 0.45 / 0.275])
    typed = replace(salt.stages[0], medium=None, h=BOILING, bath=Bath(0.001, 1000, 4000))
    found = heat_transfer_of(replace(salt, stages=(typed,)), 0)
    assert (found.h, found.by_bath, found.basis) == (BOILING, (), "user")


@pytest.mark.parametrize("bath", [-50, 0, 99.999, 100, 400])
@pytest.mark.parametrize("stated", [20, 100, 150])
def test_any_bath_gives_a_usable_curve(bath, stated):
    curve = curve_of(Medium(BOILING, stated, family="Water"), bath, 0.01)
    assert all(0 < h < math.inf for h in curve.ys)
    assert all(before < after for before, after in pairwise(curve.xs))
