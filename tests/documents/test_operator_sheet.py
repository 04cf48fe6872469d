import io
from dataclasses import replace

import pytest
from pypdf import PdfReader

from lumped import Cylinder, Requirements, Sphere, Stage, Study, TitleBlock, Until, ready_cycle
from lumped.analysis.verdict.windows import from_hrc
from lumped.model.case import Load
from lumped.model.equipment import Equipment
from lumped.model.measures import set_time
from lumped.model.requirements import HardnessLimit
from lumped.model.warning_codes import WARNING_CODES
from lumped.report.blocks import Table
from lumped.report.compare.view import View
from lumped.report.documents.operator_sheet import operator_sheet
from lumped.report.documents.operator_warnings import BROKEN_LIMITS, INSTRUCTIONS, SHOP_WARNINGS
from lumped.report.documents.pdf import study_pdf
from lumped.report.documents.summary_page import subject_of
from lumped.report.documents.typesetting import PageSetup
from tests.cases import COPPER, quench


def view_of(library, cycle, grade, hardness):
    case = ready_cycle(cycle, Cylinder(0.025), library.material(grade), library=library)
    return View(Study((case,), requirements=Requirements(hardness=hardness), find_temper=True))


def tables(view):
    blocks = operator_sheet(view, subject_of(view, None))
    return [[list(map(str, row)) for row in block.rows] for block in blocks if isinstance(block, Table)]


def pages(view, **setup):
    reader = PdfReader(io.BytesIO(study_pdf(view, PageSetup(sheet_only=True, **setup))))
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def test_each_step_has_its_timer_and_says_when_that_starts(built_in):
    view = view_of(built_in, "harden-and-temper", "aisi-4140", HardnessLimit(300, 340, "core", "HB"))
    steps, hardness = tables(view)
    timers = list(map(set_time, view.plans[0].settings))
    assert [row[3] for row in steps[:4]] == [
        f"{timers[0]} from loading",
        f"{timers[1]} at temperature",
        f"at most {timers[2]}",
        f"{timers[3]} from immersion",
    ]
    assert [row[-3:] for row in steps] == [["", "", ""]] * len(timers)
    assert [row[0] for row in hardness] == [
        f"{place} hardness {state}" for state in ("as quenched", "after the temper") for place in ("Surface", "Core")
    ]
    assert all(" HB (" in row[1] for row in hardness)
    core = view.plans[0].on_timers.hardening.as_quenched.core
    assert hardness[1][1] == f"{from_hrc(core.hrc, 'HB'):.0f} HB (at least {from_hrc(core.hrc_range[0], 'HB'):.0f} HB)"
    assert [index for index, row in enumerate(steps) if "max" in row[2]] == [3]  # a wash is run hot on purpose
    assert steps[3][2].startswith(f"60 °C max {built_in.medium('oil-fast').working_limit:g} °C (estimate)")
    assert hardness[-1][2:] == ["300 to 340 HB", "", ""]


def test_a_tool_steel_has_its_suppliers_hardness(built_in):
    view = view_of(built_in, "vacuum-harden", "tool-h13", HardnessLimit(44, 48, "surface"))
    _, (_, quenched, tempered) = tables(view)
    assert quenched[1] == "Not predicted"
    assert tempered[1:3] == ["about 45.5 HRC (supplier's table; assumes full hardening)", "44 to 48 HRC"]


def test_a_carburised_surface_gets_no_hardness_of_the_steel_under_it(built_in):
    _, hardness = tables(view_of(built_in, "harden-and-temper", "aisi-8620", HardnessLimit(58, 62, "surface")))
    assert [row[1] for row in hardness if row[0].startswith("Surface")] == ["Not predicted"] * 2
    assert [" HRC" in row[1] for row in hardness if row[0].startswith("Core")] == [True] * 2


def test_a_long_cycle_with_many_checks_is_one_page(built_in):
    def step(medium, temperature, minutes):
        return Stage(Until("time", 60 * minutes), medium=built_in.medium(medium), fluid=temperature)

    tank = Equipment("tank", built_in.medium("oil-fast"), volume=0.2, temperature=60, max_load=5, name="Oil tank 2")
    tempers = [step("salt-nitrate", 300, 60), step("water", 25, 5)] * 4
    stages = [step("furnace", 950, 40), step("air-still", 25, 0.2), step("oil-fast", 60, 3).in_equipment(tank)]
    case = quench(Sphere(0.03), built_in.material("aisi-4140"), 1000, 20)
    case = replace(case, initial=20, stages=(*stages, *tempers, *tempers[:4]), load=Load(parts=100))
    limits = Requirements(hardness=HardnessLimit(40, 55))
    view = View(Study((case,), requirements=limits, report=TitleBlock(part_number="SH-60-B")))
    assert sum(notice.severity == "check" for notice in view.results[0].warnings) >= 4
    (page,) = pages(view, paper="Letter")
    wanted = ("Operator sheet", "SH-60-B", "100 parts", "Oil tank 2", "15. ", "Dry the parts", "Split the load")
    assert [words for words in wanted if words not in page] == []

    # The engineer's wording of the other checks stays off the sheet.
    checks = [notice for notice in view.plans[0].warnings if notice.severity == "check"]
    for_the_engineer = [notice for notice in checks if notice.code not in SHOP_WARNINGS]
    assert for_the_engineer
    printed = "".join(page.split())
    assert [notice.code for notice in for_the_engineer if "".join(notice.message.split()) in printed] == []
    assert any("".join(notice.message.split()) in printed for notice in checks if notice.code in SHOP_WARNINGS)


def test_a_stop_leaves_no_timer(built_in):
    view = View(Study((quench(Sphere(0.01), built_in.material("aluminium"), 1000, 900),)))
    assert tables(view)[0][0][3] == "none"
    assert "Do not run this cycle" in pages(view)[0]


def test_no_recommended_case_gives_nothing_to_run():
    balls = (quench(Sphere(size), COPPER, 20, 150, 25, ("time", 60), name=str(size)) for size in (0.01, 0.02))
    (page,) = pages(View(Study(tuple(balls))))
    assert "There is no cycle to run" in page


@pytest.mark.parametrize(
    "codes", [SHOP_WARNINGS, INSTRUCTIONS, BROKEN_LIMITS], ids=["as they are", "reworded", "limits"]
)
def test_the_operators_warnings_have_real_codes(codes):
    assert set(codes) <= set(WARNING_CODES)
