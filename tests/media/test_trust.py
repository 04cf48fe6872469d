"""What a result says about its h and its bath: basis, range, and warnings with their severity."""

from dataclasses import replace

import pytest

from lumped import Bath, Case, Cylinder, Load, Medium, Plate, Sphere, Stage, Until, solve
from lumped.analysis.calibration.data_sheet import DataSheet, SheetFit
from lumped.analysis.calibration.reading import Reading, fit_reading
from lumped.analysis.calibration.rig import PROBE, Rig
from lumped.analysis.media.heat_transfer import heat_transfer_of
from lumped.analysis.media.recognition import likely_liquid
from lumped.model.sources import Source
from lumped.report.calibration.medium import medium_of
from tests.cases import BOILING, PLAIN, VARYING
from tests.media.support import TEST_BAR, quenched, severities


def trust(case):
    return heat_transfer_of(case, len(case.stages) - 1)


def width(case):
    low, high = trust(case).range
    return high / low


@pytest.mark.parametrize("id", ["water", "polymer-5", "oil-fast"])
def test_a_curve_is_measured_only_near_its_test(built_in, id):
    medium = built_in.medium(id)
    near = quenched(medium, fluid=40)
    assert (trust(near).basis, trust(near).notices) == ("measured", ())
    assert trust(near).range == pytest.approx(medium.h_range, rel=1e-3)
    assert trust(quenched(medium, Cylinder(0.045), built_in.material("aisi-1018"), fluid=45)).basis == "measured"
    away = {
        "thin": quenched(medium, Plate(0.003), fluid=40),
        "thick": quenched(medium, Cylinder(0.2), fluid=40),
        "aluminium": quenched(medium, material=built_in.material("aluminium-7075"), start=470, fluid=40),
        "heated": quenched(medium, start=5, to=30, fluid=40),
        "warm": quenched(medium, fluid=80),
        "stirred": quenched(medium.agitated("strong"), fluid=40),
        "warming tank": quenched(medium, fluid=40, load=Load(parts=10), bath=Bath(0.05)),
    }
    for how, case in away.items():
        assert (how, trust(case).basis) == (how, "extrapolated")
        assert width(case) > 1.005 * width(near), how
    checked = [how for how, case in away.items() if any(notice.severity == "check" for notice in trust(case).notices)]
    assert checked == ["thin", "thick", "aluminium", "heated"]


def test_the_range_grows_with_the_distance(built_in):
    widths = [width(quenched(built_in.medium("oil-fast"), TEST_BAR.scaled(times))) for times in (1, 1.5, 3, 6)]
    assert widths == sorted(set(widths))


def test_the_direction_of_heat_flow_follows_the_earlier_stages(built_in):
    water = Stage(Until("time", 30), medium=built_in.medium("water"), fluid=40)
    furnace, air = (
        Stage(Until("time", time), medium=built_in.medium(id)) for id, time in (("furnace", 7200), ("air-still", 10))
    )
    assert trust(Case(TEST_BAR, VARYING, 20, (furnace, air, water))).basis == "measured"
    assert trust(Case(TEST_BAR, VARYING, 20, (air, water))).basis == "extrapolated"


@pytest.mark.parametrize("id", ["oil-conventional", "oil-fast", "oil-hot", "polymer", "water", "brine"])
@pytest.mark.parametrize("diameter", [0.012, 0.025, 0.1])
def test_an_ordinary_quench_has_no_check_on_its_medium(built_in, id, diameter):
    result = solve(quenched(built_in.medium(id), Cylinder(diameter), start=900))
    assert {code for code, severity in severities(result).items() if severity != "note"} <= {"hot-out-of-oil"}


@pytest.mark.parametrize(
    ("id", "bath", "code", "severity", "opening"),
    [
        ("oil-conventional", 150, "flash-point", "stop", "Fire risk"),
        ("oil-conventional", 180, "flash-point", "stop", "Fire risk"),
        ("oil-conventional", 100, "bath-limit", "check", "Conventional oil reaches"),
        ("water", 100, "bath-boils", "stop", "The bath boils"),
        ("polymer", 130, "bath-boils", "stop", "The bath boils"),
        ("water", -5, "bath-frozen", "stop", "The bath is frozen"),
        ("salt-nitrate", 100, "bath-frozen", "stop", "The bath is solid"),
    ],
)
def test_a_bath_at_its_limit(built_in, id, bath, code, severity, opening):
    warnings = solve(quenched(built_in.medium(id), Sphere(0.05), to=300, fluid=bath)).warnings
    (notice,) = (found for found in warnings if found.code == code)
    assert (notice.severity, notice.about) == (severity, "bath")
    assert notice.message.startswith(opening)


def test_a_tank_that_the_load_brings_to_the_boil(built_in):
    case = quenched(built_in.medium("water"), load=Load(parts=20), bath=Bath(0.04))
    assert severities(solve(case))["bath-boils"] == "stop"


def test_limits_that_do_not_apply_stay_silent(built_in):
    egg = quenched(Medium(1200, 100, family="Water"), Sphere(0.04), PLAIN, start=5, to=70)
    assert solve(egg).warnings == ()
    assert "bath-frozen" not in severities(solve(quenched(built_in.medium("brine"), fluid=-3)))


def test_an_oil_with_no_flash_point_is_not_passed_in_silence():
    assert severities(solve(quenched(Medium(BOILING, 160, family="Oil")))) == {
        "flash-unknown": "check",
        "hot-out-of-oil": "check",
    }


def test_a_load_in_a_furnace_warns_and_a_transfer_does_not(built_in):
    soak = quenched(built_in.medium("furnace"), start=20, to=800)
    air, oil = (Stage(Until("time", 10), medium=built_in.medium(id)) for id in ("air-still", "oil"))
    transfer = Case(TEST_BAR, VARYING, 850, (air, oil))
    results = [solve(replace(case, load=Load(parts=n))) for case in (soak, transfer) for n in (1, 60)]
    warned = [severities(result).get("packed-load") == "check" for result in results]
    assert warned == [False, True, False, False]


def test_a_calibration_is_measured_only_near_its_own_piece():
    rig = Rig(Sphere(0.03), PLAIN, 800, 40)
    fitted = medium_of(fit_reading(rig, Reading(300, 30)), "Tank", "tank")
    medium = replace(fitted, sources=tuple((dict(fitted.sources) | {"h": Source("measured")}).items()))
    same, larger = (quenched(medium, Sphere(diameter), PLAIN, 800, 350) for diameter in (0.03, 0.09))
    assert (trust(same).basis, trust(larger).basis) == ("measured", "extrapolated")
    assert trust(larger).range[0] < 0.8 * trust(same).range[0]
    assert "extrapolated" not in severities(solve(same))
    assert severities(solve(larger))["extrapolated"] == "check"


def test_an_oil_from_a_data_sheet_keeps_its_tank(built_in):
    rig = Rig(PROBE, built_in.material("inconel-600"), 850, 60)
    fit = SheetFit(rig, DataSheet(90, 600, 6, 6, 11, 40), BOILING, solve(rig.case(BOILING, Until("core", 190))))
    oil = medium_of(fit, "Our oil", "our-oil")
    assert (oil.kind, oil.level, oil.flash_point) == ("oil", "still", 174)
    assert {dict(oil.sources)[field].quality for field in ("density", "specific_heat", "flash_point")} == {"estimate"}
    assert solve(quenched(oil, PROBE, rig.material, to=190)).time == fit.result.time
    in_tank = quenched(built_in.medium("oil-fast"), load=Load(parts=10), bath=Bath(0.05))
    result = solve(replace(in_tank, stages=(in_tank.stages[0].in_medium(oil),)))
    assert severities(result)["flash-point"] == "stop"


def test_a_calibration_takes_the_settings_of_its_kind(built_in):
    fit = fit_reading(Rig(Sphere(0.03), PLAIN, 800, 40), Reading(300, 20))
    tank = medium_of(fit, "Tank", "tank", like=built_in.medium("polymer").adjusted("good", concentration=0.18))
    assert tank.settings == {"agitation": "good", "concentration": 0.18}
    assert trust(quenched(tank, Sphere(0.03), PLAIN)).h.ys == (fit.h,)


@pytest.mark.parametrize("id", ["water", "brine", "polymer", "oil-fast", "oil-conventional", "oil-hot", "salt-nitrate"])
def test_the_library_s_own_liquids_are_recognised_from_their_h(built_in, id):
    medium = built_in.medium(id)
    expected = "water" if medium.boils_at else medium.kind
    assert likely_liquid(medium.h, medium.temperature, 850) == expected
    assert likely_liquid(60, medium.temperature, 850) is None


@pytest.mark.parametrize(("bath", "severities"), [(40, []), (60, ["check"])])
def test_aluminium_in_water_hotter_than_its_data_gets_a_check(built_in, bath, severities):
    stage = Stage(Until("core", 100), medium=built_in.medium("water"), fluid=bath)
    warnings = solve(Case(Plate(0.01), built_in.material("6061"), 530, (stage,))).warnings
    assert [notice.severity for notice in warnings if notice.code in ("medium-conditions", "bath-limit")] == severities
