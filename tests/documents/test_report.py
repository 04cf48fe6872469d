import csv
import io
import math
import re
import sys
import zipfile
from dataclasses import replace

import pytest
from PIL import Image
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from lumped import (
    Block,
    Case,
    Cylinder,
    HardnessLimit,
    LumpedError,
    Power,
    Requirements,
    Sphere,
    Stage,
    Study,
    TitleBlock,
    Tube,
    Until,
    read_study,
    ready_cycle,
    solve,
    solve_study,
    write_report,
)
from lumped.about import DATA_FOLDER, VERSION
from lumped.analysis.cycle.tempers import temper_temperature
from lumped.model.case import Ranges
from lumped.model.readings import HardnessReading
from lumped.report.compare.charts import rate_plot
from lumped.report.compare.comparison import cooling_rows
from lumped.report.compare.full_steps import calculation_steps
from lumped.report.compare.inputs import range_words, references
from lumped.report.compare.view import View
from tests.cases import BOILING, COPPER, VARYING, quench

ODD_NAMES = ["=1+1", '#panic("x")', "![a](b)", "Härteöl Ωμέγα Закалка", "<r>x</r>"]
BALL = quench(Sphere(0.01), COPPER, 20, 150, 25, ("core", 50), name="Ball")
TIMED = quench(Sphere(0.01), COPPER, 20, 150, 25, ("time", 60))  # with no range to work out


@pytest.fixture
def written(tmp_path):
    def write(study, ending, **options):
        write_report(study, tmp_path / f"report{ending}", **options)
        return (tmp_path / f"report{ending}").read_bytes()

    return write


def sheets(data):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(data)).pages]


def test_the_first_page_has_the_answer_and_the_calculation_follows(written, built_in):
    study = replace(
        read_study(DATA_FOLDER / "examples" / "hardening.toml", built_in),
        report=TitleBlock(project="Gearbox", document="C-17", revision="B"),
    )
    logo = io.BytesIO()
    Image.new("RGB", (40, 20)).save(logo, "JPEG")
    data = written(study, ".pdf", units="US", paper="Letter", logo=logo.getvalue())
    pages = sheets(data)
    first = (
        "Gearbox",
        "C-17",
        "mildest quench that meets the specification",
        "Set the quench timer to",
        "Start 1550 °F",
        "Transfer Still air 77 °F 10 s",
        "≥ 45 HRC",
        "Temperature (°F)",
        "Prepared by",
        "Checked by",
    )
    assert [words for words in first if words not in pages[0]] == []
    assert all(f"Lumped {VERSION} Page {n} of {len(pages)}" in page for n, page in enumerate(pages, start=1))
    rest = (
        "Hrnjica",
        "Grid-refinement check",
        "Energy balance",
        "Passes",
        "Assumptions",
        "Niebuhr",
        "Core hardness",
    )
    assert [words for words in rest if words not in " ".join(pages)] == []
    reader = PdfReader(io.BytesIO(data))
    assert (reader.pages[0].mediabox.width, reader.pages[0].mediabox.height) == (612, 792)
    assert [len(page.images) for page in reader.pages] == [1] + [0] * (len(pages) - 1)  # the charts are vector


@pytest.mark.parametrize("units", ["SI", "US"])
def test_a_ball_in_three_media_has_every_step_on_four_pages(written, built_in, units):
    cases = tuple(
        Case(
            Sphere(0.05),
            built_in.material("copper"),
            500,
            (Stage(Until("core", 50), medium=built_in.medium(key)),),
            name=key,
        )
        for key in ("air-still", "air-forced", "water")
    )
    pages = sheets(written(Study(cases), ".pdf", units=units))
    assert len(pages) <= 4
    for page in pages[1:]:  # each opens with a heading, or names the section that it continues
        assert page.startswith(("Curves", "1 ", "2 ", "3 ", "3.", "4 ", "5 "))
    text = "".join("".join(pages).split())
    steps = [step for case in cases for step in calculation_steps(solve(case), units)]
    assert [step.title for step in steps].count("Biot number") == len(cases)
    for step in steps:
        cells = [str(cell) for row in step.table.rows for cell in row] if step.table else []
        assert [part for part in (step.title, step.numbers, *cells) if "".join(part.split()) not in text] == []


def test_the_first_page_has_the_recipe_and_another_cases_fire_risk(written, built_in):
    oil = Stage(Until("time", 120), medium=built_in.medium("oil-fast"))
    furnace = Stage(Until("time", 7200), medium=built_in.medium("furnace-circulating"), fluid=300)
    case = Case(Cylinder(0.02), built_in.material("4140"), 850, (oil, furnace), name="Cool oil")
    too_hot = replace(case, stages=(replace(oil, fluid=170),), name="Hot")
    study = Study((case, too_hot), requirements=Requirements(hardness=HardnessLimit(32, 38)), find_temper=True)
    temper = temper_temperature(solve_study(study)[0].case)
    first = sheets(written(study, ".pdf"))[0]
    assert temper != temper_temperature(case)
    assert re.search(rf"Use Cool oil, then temper [^.]*{temper:g} °C", first)
    assert "Do not use Hot. Fire risk: Fast oil reaches 170 °C" in first


def test_the_report_has_the_readings(written, built_in):
    case = read_study(DATA_FOLDER / "examples" / "shaft.toml", built_in).cases[0]
    study = Study((replace(case, readings=(HardnessReading(44, "surface", "quench"),)),))
    assert "Readings from real loads: Fast oil" in " ".join(sheets(written(study, ".pdf")))


def test_files_for_programs_keep_their_headers_in_kelvin(written):
    assert "core cooling rate (K/s)" in written(Study((TIMED,)), ".csv").decode()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(written(Study((TIMED,)), ".xlsx")))
    header = workbook.get_sheet_by_name("Summary").to_python()[4]
    assert {"maximum cooling rate (K/s)", "largest core-to-surface difference (K)"} <= set(header)


def test_only_the_references_that_were_used(written, built_in):
    text = " ".join(sheets(written(Study((BALL,)), ".pdf")))
    assert "Incropera" in text
    assert not any(name in text for name in ("Niebuhr", "Verwer", "Churchill"))
    # A steel bar that hardens after a transfer in air does use all three.
    bar = ready_cycle("harden-and-temper", Cylinder(0.025), built_in.material("aisi-4140"), library=built_in)
    used = " ".join(references([solve(bar)]))
    assert [name for name in ("Niebuhr", "Verwer", "Churchill") if name not in used] == []


def test_twelve_long_names_fit_on_the_first_page(written):
    cases = tuple(replace(TIMED, name=f"{n} " + "Long name of a case " * 5, initial=100 + n) for n in range(12))
    first = sheets(written(Study(cases, title="W" * 90), ".pdf"))[0]
    assert "12. 11 Long name" in first
    assert "Checked by" in first


def test_names_stay_text_everywhere(written):
    study = Study(tuple(replace(BALL, name=name) for name in ODD_NAMES), title=ODD_NAMES[1])
    text = " ".join(sheets(written(study, ".pdf")))
    assert [name for name in ODD_NAMES if name not in text] == []
    workbook = written(study, ".xlsx")
    summary = CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_name("Summary").to_python()
    assert [row[0] for row in summary[5:]] == ODD_NAMES
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(workbook)).read("xl/worksheets/sheet1.xml")
    names = {row["case"] for row in csv.DictReader(io.StringIO(written(study, ".csv").decode("utf-8-sig")))}
    assert names == {"'=1+1", *ODD_NAMES[1:]}


def test_a_character_that_no_font_has_is_reported(written):
    first = sheets(written(Study((replace(BALL, name="Oil \U0010fffd"),)), ".pdf"))[0]
    assert "No font here has U+10FFFD" in first
    assert "Oil [U+10FFFD]" in first


@pytest.mark.parametrize("units", ["SI", "US"])
def test_the_workbooks_formulas_give_the_lumped_answer(written, units):
    archive = zipfile.ZipFile(io.BytesIO(written(Study((BALL,)), ".xlsx", units=units)))
    assert "xl/charts/chart2.xml" in archive.namelist()
    cells = {"LN": math.log, "EXP": math.exp}
    sheet = archive.read("xl/worksheets/sheet4.xml").decode()
    column = re.findall(r'<c r="(B\d+)"(?: s="\d+")?>(?:<f>(.*?)</f>)?<v>(.*?)</v>', sheet)
    assert [name for name, formula, _ in column if formula] == [f"B{row}" for row in range(14, 20)]
    for name, formula, value in column:
        cells[name] = eval(formula, cells) if formula else float(value)
        assert cells[name] == pytest.approx(float(value))
    assert (cells["B16"], cells["B17"]) == pytest.approx((286.6, 461.3), abs=0.05)


def on_a_calculator(numbers):
    text = numbers.replace(" s/h", "").translate(str.maketrans({"×": "*", "−": "-", "²": "**2", "³": "**3", "π": "pi"}))
    return eval(text, {"pi": math.pi, "ln": math.log, "exp": math.exp})


@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize(
    "case",
    [
        BALL,
        quench(Sphere(0.05), h=300, until=("time", 100)),
        quench(Block(0.04, 0.02, 0.07), start=-20, fluid=300),
        quench(Tube(0.05, 0.02, 0.1), VARYING, BOILING),
        replace(BALL, stages=(replace(BALL.stages[0], power=Power(0.05)),)),
    ],
    ids=range(5),
)
def test_each_steps_numbers_give_its_result(case, units):
    checked = 0
    for step in calculation_steps(solve(case), units):
        if re.fullmatch(r"(?:[\d.e×−+/() ²³π-]|ln|exp|s/h)+", step.numbers) and (
            shown := re.search(r"(?:= |at )(−?[\d.]+(?:e-?\d+)?)", step.result)
        ):
            assert on_a_calculator(step.numbers) == pytest.approx(on_a_calculator(shown[1]), rel=2e-3), step
            checked += 1
    assert checked >= 2


@pytest.mark.skipif(sys.platform != "linux", reason="the limit is Linux's")
def test_too_little_address_space_is_a_message(written, monkeypatch):
    monkeypatch.setattr("resource.getrlimit", lambda _: (8 << 30, 8 << 30))
    with pytest.raises(LumpedError) as raised:
        written(Study((BALL,)), ".pdf")
    assert raised.value.code == "address-space"


def test_the_sheet_alone_for_a_chosen_case_on_the_paper_of_its_units(written):
    data = written(Study((BALL, replace(BALL, name="Other")), units="US"), ".pdf", sheet_only=True, case="Other")
    (sheet,) = sheets(data)
    assert "Cycle: Other" in sheet
    assert PdfReader(io.BytesIO(data)).pages[0].mediabox.height == 792


def test_a_long_study_gives_a_short_report_that_reopens(written, tmp_path):
    study = Study(tuple(replace(TIMED, name=f"Ball {n}", initial=100.0 + n) for n in range(30)))
    text = " ".join(sheets(written(study, ".pdf")))
    assert "30. Ball 29" in text
    assert "3.24 Ball 23" in text
    assert "3.25 Ball" not in text
    assert read_study(tmp_path / "report.pdf").cases == study.cases


def in_media(library, material, *media, **stage):
    return tuple(
        Case(
            Sphere(0.05),
            library.material(material),
            500,
            (Stage(Until("core", 100), medium=library.medium(key), **stage),),
            name=key,
        )
        for key in media
    )


def test_the_range_of_h_that_is_sampled_is_set_against_the_mediums_own(built_in):
    air, water = map(solve, in_media(built_in, "copper", "air-still", "water"))

    def range_steps(result):
        return [step for step in calculation_steps(result, "SI") if step.title.startswith("Range of h")]

    assert range_steps(air) == []
    (step,) = range_steps(water)
    assert range_words(water, "SI").startswith(f"h {step.result},")
    assert "own range, −20 % to +25 %, is widened" in step.note
    assert "in material, " in step.note
    (stated,) = range_steps(solve(replace(water.case, ranges=Ranges(h=0.1))))
    assert stated.result == "−10 % to +10 %"


@pytest.mark.parametrize(("material", "shown"), [("copper", False), ("6061", False), ("tool-h13", True)])
def test_grossmanns_h_is_shown_only_for_steel(built_in, material, shown):
    view = View(Study(in_media(built_in, material, "water")))
    assert view.results[0].cooling.grossmann
    assert any("Grossmann" in row.label for row in cooling_rows(view)) == shown


@pytest.mark.parametrize(("other", "log"), [("water", True), ("air-forced", False)])
def test_rates_that_differ_widely_get_a_logarithmic_axis(built_in, other, log):
    assert rate_plot(View(Study(in_media(built_in, "copper", "air-still", other)))).x.log == log
