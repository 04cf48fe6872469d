import csv
import io

import pytest
from python_calamine import CalamineWorkbook

from lumped import Case, Cylinder, Stage, Until, solve
from lumped.analysis.planning.parts_list import time_only
from lumped.analysis.planning.plan import plan_of
from lumped.formats.planning.parts_list import PartsList
from lumped.formats.tables import write_workbook

HEADER = "name,material,shape,diameter (mm),length (mm),initial (°C),medium,fluid (°C),target (°C)\n"
GOOD = "Shaft,aisi-4140,cylinder,25.5,,850,oil-fast,60,150\n"


@pytest.fixture
def batch(command, tmp_path):
    def run(data, *flags):
        (tmp_path / "parts.csv").write_bytes(data.encode() if isinstance(data, str) else data)
        status, _, error = command("batch", tmp_path / "parts.csv", "-o", tmp_path / "times.csv", *flags)
        written = (tmp_path / "times.csv").read_text("utf-8-sig") if status < 2 else ""
        return status, list(csv.DictReader(io.StringIO(written))), error

    return run


@pytest.fixture(scope="module")
def shaft(built_in):
    oil = Stage(Until("core", 150), medium=built_in.medium("oil-fast"), fluid=60)
    return solve(Case(Cylinder(0.0255), built_in.material("aisi-4140"), 850, (oil,)))


@pytest.mark.parametrize(
    "data",
    [
        HEADER + GOOD,
        (
            "Week 12\n\n"
            + HEADER.upper().replace(",", ";").replace("(MM)", "[mm]")
            + "Shaft;AISI 4140;Bar;25,5;;850;Oil-fast;60;150"
        ).encode("cp1252"),
        "Part\tmaterial\tshape\tdia\tstart\tmedium\tbath\ttarget\n"
        "Shaft\taisi-4140\tcylinder\t2.55 cm\t1562 °F\toil-fast\t60 C\t302 F".encode("utf-16"),
        write_workbook(
            {
                "Parts": [
                    HEADER.strip().split(","),
                    ["Shaft", "aisi-4140", "cylinder", 25.5, None, 850, "oil-fast", 60, 150],
                ]
            }
        ),
    ],
    ids=["clean", "european", "units in cells", "workbook"],
)
def test_a_row_gives_what_solve_gives(batch, shaft, data):
    status, (row,), _ = batch(data)
    assert (status, row["name"], row["error"]) == (0, "Shaft", "")
    assert float(row["time_s"]) == pytest.approx(shaft.time, rel=1e-5)


def test_full_adds_the_lumped_check_and_hardness(batch, shaft):
    (row,) = batch(HEADER + GOOD, "--full")[1]
    assert [float(row[key]) for key in ("lumped_error", "core_hv")] == pytest.approx(
        [shaft.lumped.error, plan_of(shaft).on_timers.hardening.core.hv], rel=1e-5
    )


def test_a_bad_row_gets_its_reason_and_the_others_are_solved(batch):
    faults = [
        ("25.5", "-1", 'column "diameter (mm)": must be greater than zero'),
        ("25.5", "", "is missing, and a cylinder needs it"),
        ("25.5", "thick", "does not start with a number"),
        ("cylinder", "cube", "a cube has only side"),
        ("cylinder", "disc", "a disc needs it"),
        ("cylinder", "cylindre", 'Did you mean "cylinder"'),
        ("aisi-4140", "aisi-414", 'column "material": unknown material'),
        ("oil-fast", "", 'column "medium": give a medium'),
        (",150", ",60", "only ever nears"),
        (",150", ",", "is empty"),
        (",150", ",-400", 'column "target (°C)": −400 °C is below absolute zero'),
        ("Shaft", "Shaft, long", "more cells than there are headers"),
    ]
    status, rows, error = batch(HEADER + "".join(GOOD.replace(old, new) for old, new, _ in faults) + GOOD)
    assert (status, "Solved 1 of 13 rows" in error) == (1, True)
    for number, (row, (_, _, words)) in enumerate(zip(rows, faults, strict=False), start=2):
        assert row["error"].startswith(f"parts.csv, row {number}")
        assert words in row["error"]
        assert row["time_s"] == ""
    assert float(rows[-1]["time_s"]) > 0


@pytest.mark.parametrize(
    "row",
    [
        "aluminium-6061,sphere,20,,700,water,80,200",
        "copper,sphere,20,,850,oil-grossmann,170,200",
        "stainless-304,sphere,20,,850,nitrogen-6bar,,200",
        "tool-d2,sphere,20,,1500,water,,200",
        "copper,sphere,20,,100,water,40,200",
        "aisi-4140,sphere,20,,850,water,,100",
        "cast-iron-grey,sphere,20,,850,water,,200",
    ],
)
def test_a_rows_warnings_are_those_of_the_full_solution(built_in, row):
    parts = PartsList(f"{HEADER}x,{row}".encode(), "parts.csv", built_in)
    case = parts.case_of(parts.table.rows[0])
    found, every = ({notice.code for notice in result.warnings} for result in (time_only(case), solve(case)))
    assert found
    assert found == every


def test_a_size_that_was_passed_over_warns_in_every_row(batch):
    (row,) = batch(HEADER.replace("length (mm)", "axial (mm)") + GOOD)[1]
    assert row["warnings"] == 'The column "axial (mm)" was not used.'


def test_a_name_is_never_a_formula(batch):
    assert batch(HEADER + GOOD.replace("Shaft", "=1+1"))[1][0]["name"] == "'=1+1"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (HEADER.replace("material", "stuff") + GOOD, 'no header row with "material"'),
        (HEADER + GOOD * 100_001, "limit of 100,000"),
    ],
    ids=["column", "limit"],
)
def test_a_file_that_cannot_be_used_is_refused(batch, data, words):
    status, _, error = batch(data)
    assert (status, words in error) == (2, True)


def test_the_template_solves_and_the_input_is_never_overwritten(command, tmp_path):
    parts = tmp_path / "parts.xlsx"
    times = tmp_path / "times.xlsx"
    assert command("batch", "--template", "-o", parts)[0] == 0
    assert "is the input file too" in command("batch", parts, "-o", parts)[2]
    assert command("batch", parts, "-o", times)[0] == 0
    _, *rows = CalamineWorkbook.from_path(times).get_sheet_by_index(0).to_python()
    assert [row[1] > 0 for row in rows] == [True] * 5
    before = times.read_bytes()
    assert "exists already" in command("batch", "--template", "-o", times)[2]
    assert times.read_bytes() == before
