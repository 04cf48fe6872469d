"""Test the limits and precautions on the operator sheet, and who is told to act on them."""

from dataclasses import replace

import pytest

from lumped import Case, Cylinder, HardnessReading, Requirements, Stage, Study, Until, ready_cycle
from lumped.model.case import Load, Ranges
from lumped.model.equipment import Equipment
from lumped.model.stage import Bath
from lumped.report.blocks import Bullets, Conclusion, Paragraph, Table
from lumped.report.compare.view import View
from lumped.report.documents.operator_sheet import HAND_BACK, operator_sheet


class Sheet:
    """A sheet's blocks for one case, sorted by where they stand."""

    def __init__(self, case, units="SI", sampled=False, **requirements):
        view = View(Study((case,), requirements=Requirements(**requirements)), units, sampled=sampled)
        self.answer = view.answer_of(view.results[0])
        blocks = list(operator_sheet(view, self.answer.plan.ruling))
        self.handed_back = any(isinstance(b, Conclusion) and b.tone == "bad" and HAND_BACK in b.detail for b in blocks)
        bullets = [block for block in blocks if isinstance(block, Bullets)]
        self.reasons = " ".join(item for block in bullets if block.tone == "bad" for item in block.items)
        self.instructions = " ".join(item for block in bullets if not block.tone for item in block.items)
        self.remarks = " ".join(block.text for block in blocks if isinstance(block, Paragraph))
        self.steps, *others = ([list(map(str, row)) for row in b.rows] for b in blocks if isinstance(b, Table))
        self.measurements = others[0] if others else []


@pytest.fixture
def direct(built_in):
    def make(grade, initial, medium, diameter=0.03, parts=None, until=("time", 300), **stage):
        quench = Stage(Until(*until), medium=built_in.medium(medium), **stage)
        return Case(Cylinder(diameter, 0.2), built_in.material(grade), initial, (quench,), load=Load(parts=parts))

    return make


def test_an_overheated_bath_goes_back_to_the_engineer_with_a_load_that_cures_it(direct):
    case = direct("4140", 845, "oil-fast", parts=30, fluid=60, bath=Bath(0.25))
    sheet = Sheet(case)
    parts = sheet.answer.tank_sizes[0].parts
    assert sheet.answer.plan.ruling.usable
    assert sheet.handed_back
    assert f"load of {parts} parts" in sheet.reasons
    assert "smaller load" not in sheet.instructions
    assert sheet.measurements[-1][2].startswith("≤ 90 °C")
    assert not Sheet(replace(case, load=Load(parts=parts))).handed_back


def test_a_load_too_heavy_for_its_tank_goes_back_to_the_engineer(direct, built_in):
    case = direct("4140", 845, "oil-fast", parts=10)
    for max_load, handed_back in ((5, True), (50, False)):  # the load weighs 11 kg
        tank = Equipment("tank", built_in.medium("oil-fast"), volume=2, temperature=60, max_load=max_load, name="T")
        assert Sheet(case.with_stage(0, case.stages[0].in_equipment(tank))).handed_back == handed_back


def test_a_start_outside_the_grades_range_goes_back_to_the_engineer(direct):
    assert Sheet(direct("4140", 950, "oil-fast")).handed_back


@pytest.mark.parametrize(("medium", "diameter", "too_slow"), [("air-forced", 0.03, False), ("air-still", 0.5, True)])
def test_the_grades_minimum_cooling_rate_has_a_row(direct, medium, diameter, too_slow):
    case = direct("tool-h13", 1025, medium, diameter, until=("core", 100), role="quench", emissivity=0.2)
    sheet = Sheet(case, "US")
    title, expected, required, *blanks = sheet.measurements[0]
    assert (title, required, blanks) == (
        "Core cooling rate, 1800 °F to 1200 °F",
        "≥ 25 °F/min (the grade's practice)",
        ["", ""],
    )
    assert (float(expected.split()[0]) < 25) == sheet.handed_back == too_slow


def test_a_martemper_has_its_range_and_precautions_but_no_working_limit(built_in):
    steel = built_in.material("4140")
    sheet = Sheet(ready_cycle("martemper", Cylinder(0.01), steel, library=built_in))
    low, high = steel.practice.hardening
    assert [f"usually {low:.0f} to {high:.0f} °C" in row[2] for row in sheet.steps[:2]] == [True, False]
    assert [row for row in sheet.steps if "max" in row[2]] == []
    assert "Step 4: the parts and the basket must be dry and free of oil" in sheet.instructions
    temper = [stage.role for stage in sheet.answer.plan.result.stages].index("temper")
    assert f"Step {temper + 1}: temper without delay" in sheet.instructions
    assert [index for index, row in enumerate(sheet.steps) if "without delay" in row[3]] == [temper]


def test_a_warning_of_wet_parts_is_not_repeated(direct, built_in):
    case = direct("4140", 845, "water")
    salt = Stage(Until("time", 3600), medium=built_in.medium("salt-nitrate"), fluid=300)
    instructions = Sheet(replace(case, stages=(*case.stages, salt))).instructions
    assert "Dry the parts" in instructions
    assert "must be dry" not in instructions


def test_water_under_aluminium_has_the_temperature_that_it_is_planned_to_stay_under(direct):
    case = direct("6061", 530, "water", parts=50, fluid=25, bath=Bath(0.2))
    sheet = Sheet(case)
    # 19.1 kg of aluminium, at about 1000 J/(kg·K), cools by 494 K into 198 kg of water.
    assert sheet.answer.plan.on_timers.tanks[0].peak == pytest.approx(25 + 19.1 * 1000 * 494 / (198 * 4190), abs=0.5)
    assert sheet.steps[0][2].startswith("25 °C planned to stay under 37 °C")
    assert "max 40 °C" in Sheet(case, hottest_bath=40).steps[0][2]


@pytest.mark.parametrize(
    ("kelvin", "units", "words"), [(4.9, "SI", "±4 °C"), (5, "US", "±9 °F"), (0.57, "SI", "±0.5 °C")]
)
def test_the_tolerance_is_the_sampled_range_rounded_down(direct, kelvin, units, words):
    case = direct("copper", 500, "air-forced", until=("core", 100))
    case = replace(case, shape=Cylinder(0.01), ranges=Ranges(temperature=kelvin))
    assert f"within {words}." in Sheet(case, units, sampled=True).remarks


def test_a_typed_time_claims_no_tolerance(direct):
    assert "±" not in Sheet(direct("copper", 500, "air-forced"), sampled=True).remarks


@pytest.mark.parametrize(
    ("grade", "cycle", "protected"),
    [("O1", "harden-and-temper", True), ("H13", "vacuum-harden", False), ("6061", "solution-and-age", False)],
)
def test_only_steel_in_an_open_furnace_is_protected_from_decarburisation(built_in, grade, cycle, protected):
    sheet = Sheet(ready_cycle(cycle, Cylinder(0.01), built_in.material(grade), library=built_in))
    assert ("decarburisation" in sheet.instructions) == protected
    assert "same heat of steel" not in sheet.instructions


def test_a_sheet_that_is_corrected_by_a_reading_is_for_that_heat_only(built_in):
    case = ready_cycle("harden-and-temper", Cylinder(0.02), built_in.material("4140"), library=built_in)
    reading = HardnessReading(32, at="surface", after="temper")
    assert "same heat of steel" in Sheet(replace(case, readings=(reading,))).instructions
