"""One small table, written in the ways that people and spreadsheets write it."""

import datetime
import io
import zipfile

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from lumped.formats.tables import Column, read_table, workbooks, write_csv, write_table, write_workbook
from lumped.model.measures import DENSITY, LENGTH, TEMPERATURE
from lumped.model.messages import InputError

COLUMNS = [
    Column("name", required=True),
    Column("density", DENSITY, ("rho",), required=True),
    Column("start_temperature", TEMPERATURE),
    Column("length", LENGTH),
]
PLAIN = "name,density (kg/m³),start temperature (°C)\nÖse,7850,20.5\nPin,2700,100\n"
EXPECTED = [("Öse", 7850, 20.5), ("Pin", 2700, 100)]


def table_of(source, **options):
    return read_table(source.encode() if isinstance(source, str) else source, "parts.csv", COLUMNS, **options)


def values(source):
    return [(row.text("name"), row.value("density"), row.value("start_temperature")) for row in table_of(source).rows]


def workbook(fill):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"default_date_format": "d-mmm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row("B3", ["name", "density (kg/m3)", "start temperature (°C)"])
        sheet.write_row("B4", [4140, 7850])
        fill(sheet)
    return data.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(encoding):
    assert values(PLAIN.encode(encoding)) == EXPECTED
    assert bool(table_of(PLAIN.encode(encoding)).notes) == (encoding == "cp1252")


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace("\n", ",\n"),
        PLAIN.replace("20.5", '"20,5"'),
        PLAIN.replace("7850", '"7,850"'),
        PLAIN.replace(",", ";").replace(".", ",").replace("7850", "7.850"),
        PLAIN.replace("7850", "7 850"),
        PLAIN.replace("Ö", "\u00a0O\u0308"),
        PLAIN.replace("Öse", ",kg/m3,degC\nÖse"),
        PLAIN.replace("Öse,", ' "Öse"  , '),
        PLAIN.replace("7850", "7.85 g/cm3").replace("100", "212 °F"),
        "Parts; March, week 2\n\n" + PLAIN.replace("Pin", ",,\n# checked\nPin") + "\n\n",
        " NAME , Rho [KG/M3] ,Start-Temperature °C\nÖse,7850,20.5\nPin,2700,100",
        "name,density_kg_m3,start_temperature_K\nÖse,7850,293.65\nPin,2700,373.15",
        "name;density, g/cm³;start temperature in °C\nÖse;7,850;20,5\nPin;2,700;100",
        "name,density,start temperature\n,kg/m3,°C\nÖse,7850,20.5\nPin,2700,100",
    ],
)
def test_layouts(text):
    assert values(text) == EXPECTED


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("name;density (kg/m3)\nA;1,204", r'row 2, column "density \(kg/m3\)": "1,204" is ambiguous'),
        ("name;density (kg/m3)\nA;1.204", "ambiguous"),
        ('name,density (kg/m3)\nA,"1,204"', "ambiguous"),
        ("name\tdensity (kg/m3)\nA\t1,204\nB\t1.5\nC\t2,5", "ambiguous"),
        ("name,density (kg/m3)\nA,7,850", "row 2: has more cells"),
        ("name,density (kg/m3),start temperature (C),length (mm)\nA,7850,20,\nB,7,850,20,", "row 3: has more cells"),
        ("name,density\nA,7850", "has no unit"),
        ("name;density (kg/m3)\nA;2,5\nB;1.125 kg/m3", "row 3.*ambiguous"),
        ("name,density (kg/m3)\n,g/cm3\nA,7.85", "row 2.*another unit"),
        (PLAIN.encode() + b"\xd6se,1,1", "mixes two"),
        ("name,density (mm)\nA,7850", "row 1.*not a unit of density"),
        ("name,density (kg/m3)\n\nA,nan", "row 3.*number"),
        ("name,density (kg/m3),rho (kg/m3)\nA,1,2", "mean the same"),
        ("name,density (kg/m3),lenght (mm)\nA,1,2", r'Did you mean "length \(mm\)"'),
        ('name,density (kg/m3)\nA,1\n"B,2\nC,3', "row 3.*quotation mark"),
        ("name,mass\nA,1", r'no header row with "density \(kg/m³\)"'),
        ("name,density (kg/m3)\n", "no rows"),
        ("", "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r\x81", "not text"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (workbook(lambda sheet: sheet.write("D4", datetime.date(2024, 5, 20))), "row 4.*not a number"),
        (workbook(lambda sheet: sheet.write_formula("D4", "=1/0", None, "#DIV/0!")), "row 4.*formula"),
        (workbook(lambda sheet: sheet.write_formula("D4", "=1+1", None, "")), "row 4.*formula"),
        (workbook(lambda sheet: sheet.write("XFD1048576", 1)), "limit of 30,000,000 cells"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_a_fault_is_named(source, message):
    with pytest.raises(InputError, match=f"^parts.csv.*{message}"):
        values(source)


@pytest.mark.parametrize("brackets", ["（{}）", " ［{}］", "\u3000【{}】"])
def test_a_unit_may_be_in_full_width_brackets(brackets):
    density = brackets.format("g/cm³")
    start = brackets.format("°F")
    assert values(f"name,density{density},start temperature{start}\nPin,2.7,212") == [("Pin", 2700, 100)]
    assert values(f"name,density,start temperature\n,{density},{start}\nPin,2.7,212") == [("Pin", 2700, 100)]
    with pytest.raises(InputError, match="Did you mean"):
        values(f"name,density (kg/m3),start temprature{start}\nPin,2700,212")


def test_rows_keep_their_numbers_and_unused_columns_are_noted():
    table = table_of("Title\nname,density (kg/m3),colour\nA,1,red\n\nB,2,blue")
    assert [row.number for row in table.rows] == [3, 5]
    assert table.notes == ['The column "colour" was not used.']


def test_a_workbook_gives_a_formulas_result_and_a_numeric_name_as_typed():
    assert values(workbook(lambda sheet: sheet.write_formula("D4", "=4*5", None, 20))) == [("4140", 7850, 20)]


def test_the_one_sheet_with_the_table_is_found():
    rows = [["name", "density (kg/m3)"], ["A", 1.125]]
    assert values(write_workbook({"Notes": [["Read me"]], "Parts": rows})) == [("A", 1.125, None)]
    with pytest.raises(InputError, match='"Old" and "New"'):
        values(write_workbook({"Old": rows, "New": rows}))


def test_limits(monkeypatch):
    assert len(table_of(PLAIN, max_rows=2).rows) == 2
    with pytest.raises(InputError, match="limit of 1 rows"):
        table_of(PLAIN, max_rows=1)
    with pytest.raises(InputError, match="20 MB"):
        table_of(bytes(20 * 2**20 + 1))
    monkeypatch.setattr(workbooks, "LARGEST_UNPACKED", 1000)
    with pytest.raises(InputError, match="unpacks to over"):
        table_of(workbook(lambda sheet: None))


def test_text_is_never_written_as_a_formula():
    rows = [["=1+1", "+1", "-1", "@A1", " =1", "{=1}", -1.5]]
    assert write_csv(rows).decode("utf-8-sig") == "'=1+1,'+1,'-1,'@A1,' =1,{=1},-1.5\r\n"
    assert b"<f" not in zipfile.ZipFile(io.BytesIO(write_workbook({"A": rows}))).read("xl/worksheets/sheet1.xml")


@pytest.mark.parametrize("name", ["parts.csv", "parts.xlsx"])
@settings(max_examples=30, deadline=None)
@given(texts=st.lists(st.text("=+-@'\",;\t\n #a1°<>", min_size=1).map(str.strip), min_size=1))
def test_any_text_comes_back_as_it_was_written(name, texts):
    texts = [*texts, "<r>&</r>", "_x0041_", "'=1"]
    data = write_table(name, "Parts", [["name", "density (kg/m3)"], *([text, 1.125] for text in texts)])
    assert values(data) == [(text, 1.125, None) for text in texts]
