"""Read the cells of a workbook's sheets.

The library calamine reads the cells. It gives an empty cell for a formula that failed, which would hide the fault. An
.xlsx file is a ZIP archive with an XML file for each sheet, so that XML is searched for such formulas too.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import islice
from pathlib import PurePosixPath
from typing import Any
from xml.etree import ElementTree

from lumped.model.messages import InputError

LARGEST_UNPACKED = 200 * 2**20  # bytes
MAX_CELLS = 30_000_000  # a sheet is read as one rectangle, so a stray far cell could take all the memory
FORMULA_ERROR = "#ERROR!"

_ZIP = b"PK\x03\x04"  # the first bytes of an .xlsx or .ods file
_XLS = b"\xd0\xcf\x11\xe0"
# In these patterns, the first two groups are a cell's column and row. _EXTENT finds a sheet's last cell.
_EXTENT = re.compile(rb'<dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')
# A cell that holds an error, or a formula (plain, shared or array) with no stored result. A text result may be empty.
_FAILED_FORMULA = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?:[^>]* t="e"|(?P<text>[^>]* t="str")?+[^>]*>\s*<f\b(?P<how>[^>]*?)(?:/>|>[^<]*</f>)'
    rb"(?!\s*(?(text)<v\b|<v>[^<])))"
)
_ARRAY_RANGE = re.compile(rb'ref="[A-Z]+\d+:([A-Z]+)(\d+)"')
_MAX_FAILED_CELLS = 1_000_000


def is_workbook(data: bytes) -> bool:
    """Return whether the bytes start as an .xlsx, .ods or .xls file does."""
    return data.startswith((_ZIP, _XLS))


def sheets(data: bytes, name: str) -> dict[str, list[list[Any]]]:
    """Return the rows of each visible sheet by its title, from row 1. A failed formula reads as FORMULA_ERROR."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        failures = _inspect(data, name) if data.startswith(_ZIP) else {}
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        rows_by_title: dict[str, list[list[Any]]] = {
            sheet.name: workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        }
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # on a damaged file the reader may panic, and a panic is not an Exception
        problem = "is damaged, has a password, or is not a workbook. Save it again as .xlsx or CSV."
        raise InputError(name, problem) from error
    for title, rows in rows_by_title.items():
        for row, column in failures.get(title, []):  # the cell may lie beyond those that were read
            rows.extend([] for _ in range(row - len(rows)))
            rows[row - 1].extend([""] * (column - len(rows[row - 1])))
            rows[row - 1][column - 1] = FORMULA_ERROR
    return rows_by_title


def _inspect(data: bytes, name: str) -> dict[str, list[tuple[int, int]]]:
    """Enforce the limits, and find the row and column of each formula with no result, which would read as empty."""
    failures = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            raise InputError(name, f"unpacks to over the limit of {LARGEST_UNPACKED // 2**20} MB. Split it.")
        for title, member in _sheet_members(archive).items():
            xml = archive.read(member)
            extent = _EXTENT.search(xml[:5000])
            if extent and _column_number(extent[1]) * int(extent[2]) > MAX_CELLS:
                problem = f'the sheet "{title}" spans over the limit of {MAX_CELLS:,} cells.'
                raise InputError(name, problem, " Copy the table to a new workbook.")
            if re.search(rb'<f\b|t="e"', xml):
                failures[title] = list(islice(_failed_cells(xml), _MAX_FAILED_CELLS))
    return failures


def _failed_cells(xml: bytes) -> Iterator[tuple[int, int]]:
    """Yield the row and column of each failed formula. An array formula is stored only in its first cell."""
    for formula in _FAILED_FORMULA.finditer(xml):
        top, left = int(formula[2]), _column_number(formula[1])
        array_range = _ARRAY_RANGE.search(formula["how"]) if b't="array"' in (formula["how"] or b"") else None
        bottom, right = (int(array_range[2]), _column_number(array_range[1])) if array_range else (top, left)
        yield from ((row, column) for row in range(top, bottom + 1) for column in range(left, right + 1))


def _sheet_members(archive: zipfile.ZipFile) -> dict[str, str]:
    """Return the name of the archive's file that holds each sheet of an .xlsx workbook."""
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    members = {link.get("Id"): str("/xl" / PurePosixPath(link.get("Target", "")))[1:] for link in links}
    return {
        sheet.get("name", ""): members[value]
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }


def _column_number(letters: bytes) -> int:
    """Convert a column's letters to its number: A is 1, and AA is 27."""
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
