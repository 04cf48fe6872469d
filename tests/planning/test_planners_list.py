"""Lists as planners keep them. A row's expected answer is what `solve` gives for the case written out in full."""

import csv
import io
from dataclasses import replace
from pathlib import Path

import pytest

import lumped as lp
from lumped.analysis.planning.timers import quick_timers
from lumped.formats.compare.study import parse_study
from lumped.formats.planning.matches import Matches
from lumped.formats.planning.parts_list import PartsList
from lumped.formats.tables import write_csv
from lumped.model.geometry.parts import Hexagon
from lumped.report.planning.parts_list import solve_parts
from tests.page_driver import Page

TABLES = Path(__file__).parents[1] / "fixtures" / "inputs" / "tables"
STUDY = """
requirements = { least_core_hardness = "50 HRC" }
[[case]]
material = "aisi-4140"
shape = { kind = "cylinder", diameter = "25 mm", length = "200 mm" }
initial = "850 C"
load = { parts = 5, handling = "1 min" }
stage = [
    { medium = "air-still", until = { time = "8 s" } },
    { medium = "oil-fast", fluid = "50 C", bath = { volume = "8000 L" }, until = { core = "150 C" } },
]
"""


@pytest.fixture(scope="module")
def study(built_in):
    return parse_study(STUDY.encode(), library=built_in)


@pytest.fixture
def opened(built_in, study):
    return lambda text, study=study, matches=None: PartsList(text.encode(), "list.csv", built_in, study, matches)


def case_of(parts):
    return parts.case_of(parts.table.rows[0])


def answers(parts):
    solved = solve_parts(parts)
    return [dict(zip(solved.header, row, strict=True)) for row in solved.rows]


@pytest.fixture
def batch(command, tmp_path):
    def run(name, *flags):
        status, _, said = command("batch", TABLES / name, "-o", tmp_path / "out.csv", *flags)
        written = (tmp_path / "out.csv").read_text("utf-8-sig") if status < 2 else ""
        return list(csv.DictReader(io.StringIO(written))), said

    return run


def test_a_planners_sheet_comes_back_with_its_answers(batch, tmp_path, study, built_in):
    assert "--defaults" in batch("planner.csv")[1]
    (tmp_path / "study.toml").write_text(STUDY)
    rows, said = batch("planner.csv", "--defaults", tmp_path / "study.toml")
    assert "Solved 6 of 6" in said
    assert list(rows[4].items())[:6] == list(
        zip(
            ["Part number", "Grade", "Dia (in)", "Length (in)", "Qty", "Quench"],
            ["P-1005", "EN19", '2 1/2"', "10", "25", "polymer"],
            strict=True,
        )
    )
    usual = study.cases[0]
    result = lp.solve(replace(usual, shape=lp.Cylinder(0.03175, 0.1524), load=replace(usual.load, parts=80)))
    found = [float(rows[1][key]) for key in ("time_s", "timer_s", "core_hrc")]
    timers = quick_timers(result)
    assert found == pytest.approx([result.time, timers[1], lp.solve(result.case, timers).hardening.core.hrc], rel=1e-5)
    assert "Conventional oil" in rows[0]["solved_as"]
    assert (rows[2]["verdict"], rows[5]["verdict"]) == ("passes", "not judged")  # 304 has no hardness model


def test_names_and_signs_as_typed(batch):
    rows, said = batch("names.csv")
    assert "Solved 8 of 8" in said
    assert len({rows[index]["time_s"] for index in (0, 1, 3, 6, 7)}) == 1
    assert "200 × 20 mm AISI 4140 disc" in rows[5]["solved_as"]


def test_a_point_that_may_mark_thousands_warns_in_its_row(batch):
    for flags in ([], ["--times-only"]):
        plain, grouped = batch("point-thousands.csv", *flags)[0]
        assert ("1200 mm" in plain["warnings"], "If you meant 1200 mm" in grouped["warnings"]) == (False, True)


def test_the_oils_temperature_is_the_baths(batch, built_in):
    stage = lp.Stage(lp.Until("core", 150), medium=built_in.medium("oil-fast"), fluid=110)
    time = lp.solve(lp.Case(lp.Cylinder(0.02), built_in.material("4140"), 850, (stage,))).time
    assert float(batch("bath-column.csv")[0][0]["time_s"]) == pytest.approx(time, rel=1e-5)


def test_another_code_page_is_to_be_saved_again(batch):
    assert "save it as UTF-8" in batch("gbk.csv")[1]


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("Grade,Size (mm)\n4140,Ø30 x 90", lp.Cylinder(0.03, 0.09)),
        ("Grade,Size\n4140,1 x 2 x 4 in", lp.Block(0.0508, 0.0254, 0.1016)),
        ("Form,OD (mm),Wall (mm)\npipe,60,5", lp.Tube(0.06, 0.05)),
        ("OD (mm),ID,Length (mm)\n60,1 in,80", lp.Tube(0.06, 0.0254, 0.08)),
        ("ID,Dia (mm),Weight (kg)\n17,30,2", lp.Cylinder(0.03, 0.2)),
        ("Shape,AF (mm)\nhex bar,19", Hexagon(0.019)),
        ("Material,Grade,Thk (mm)\n4140,A,3", lp.Plate(0.003)),
    ],
)
def test_the_sizes_tell_the_shape(opened, text, shape):
    found = case_of(opened(text)).shape
    assert (found.kind, found.sizes) == (shape.kind, pytest.approx(shape.sizes))


def test_a_short_length_from_the_study_is_to_be_checked(opened):
    notices = [case_of(opened(f"Grade,Dia (mm)\n4140,{size}")).notices for size in (20, 150)]
    assert [(notice.code, notice.severity) for (notice,) in notices] == [
        ("size-from-study", "note"),
        ("size-from-study", "check"),
    ]


def test_a_size_in_an_unknown_column_is_never_replaced_by_the_studys(opened):
    (row,) = answers(opened("Grade,Stock (in),Length (in)\n4140,4,20"))
    assert (row["timer_s"], 'column "Stock (in)"' in row["error"]) == (None, True)


def test_headings_remarks_and_a_code_fence_are_no_parts(opened):
    parts = opened("```csv\nPart,Grade,Dia (mm)\nMonday,,\nA,4140,30\nSigned: J. Smith\n```\n")
    assert ([row.number for row in parts.table.rows], parts.table.notes) == (
        [4],
        ["Left out, with nothing to solve: rows 3, 5."],
    )


def test_a_row_sets_its_quench_and_keeps_the_studys_tank(opened):
    stage = case_of(opened("Grade,Quench,Agitation,Conc (%)\n4140,polymer,Good,12")).stages[1]
    assert stage.medium.settings == {"agitation": "good", "concentration": 0.12}
    assert (stage.fluid, stage.bath.volume) == (None, 8)  # the oil's 50 °C is not the polymer's


def test_the_quantity_is_the_load_and_a_fire_risk_gets_no_timer(opened):
    few, many = answers(opened("Part,Grade,Qty (pcs),Target (C)\nA,4140,10,\nB,4140,9000,250"))
    assert (few["verdict"], many["verdict"], many["timer_s"]) == ("passes", "stop", None)
    assert "flash point" in many["reason"]


def test_a_row_sets_the_furnace_and_the_temper_of_a_whole_cycle(opened, built_in):
    heat = '[{ medium = "furnace", fluid = "860 C", until = { core = "850 C" } },'
    whole = parse_study(
        STUDY.replace('"850 C"', '"20 C"').replace("stage = [", f"stage = {heat}").encode(), library=built_in
    )
    case = case_of(opened("Grade,Furnace temp (C),Temper (C),Temper time (h)\n4140,900,550,3", whole))
    first, *_, last = case.stages
    assert (case.initial, first.fluid, first.until.value) == (20, 900, 890)
    assert (last.fluid, last.until) == (550, lp.Until("time", 10_800))


@pytest.mark.parametrize(
    ("text", "limits"),
    [("28-32 HRC", (28, 32)), ("50 min", (50, None)), ("HRC 50", (50, None)), ("≤ 35", (None, 35)), ("45±2", (43, 47))],
)
def test_a_rows_hardness_is_its_requirement(opened, text, limits):
    parts = opened(f"Grade,Hardness\n4140,{text}")
    assert parts.requirements_of(parts.table.rows[0]) == lp.Requirements(hardness=lp.HardnessLimit(*limits))


def test_a_hardness_on_another_scale_is_not_judged(opened):
    (row,) = answers(opened("Grade,Hardness (HRB)\n4140,60"))
    assert (row["verdict"], "HRC, HV or HB" in row["reason"], row["time_s"] > 0) == ("not judged", True, True)


def test_a_column_that_was_passed_over_is_named_and_kept(opened):
    (row,) = answers(opened("Grade,Customer,Wash temp (°C),method\n4140,=Acme,70,ours"))
    assert (row["Customer"], row["method (yours)"], row["method"]) == ("=Acme", "ours", "numerical")
    assert ('"Wash temp (°C)" was not used' in row["warnings"], '"Customer" was not used' in row["notes"]) == (
        True,
        True,
    )


def test_an_answer_can_be_solved_again(opened):
    first = solve_parts(opened("Part,Grade,Dia (mm)\nA,4140,30"))
    second = solve_parts(opened(write_csv([first.header, *first.rows]).decode()))
    assert (second.header, second.rows) == (first.header, first.rows)


def test_matches_made_on_the_page_serve_the_next_list_and_the_command(tmp_path, study):
    text = "Sorte,Maß,Kunde\nHaus 7,30,Acme\n"
    page = Page("plan").open("plan:tab", "Parts list")
    page.app.session_state["parts:file"] = "liste.csv", text.encode()
    assert "no column that Lumped recognises" in page.run().text
    page.set("Column 1", "material").set("Column 2", "diameter (mm)")
    assert "Solved 0 of 1" in page.text
    assert "Solved 1 of 1" in page.set("Name 1", "aisi-4340").text
    assert Matches.load_from(lp.open_library()).name("material", "haus 7") == "aisi-4340"
    (tmp_path / "next.csv").write_text(text.replace("30", "40"), "utf-8")
    solved = lp.run_batch(tmp_path / "next.csv", tmp_path / "out.xlsx", defaults=study)
    assert "40 × 200 mm AISI 4340 bar" in solved.column("solved_as")[0]
    assert '"Haus 7" was taken as AISI 4340' in solved.column("notes")[0]
