"""The cells of a workbook's sheets."""

import io
import re
import zipfile
from pathlib import PurePosixPath
from typing import Any
from xml.etree import ElementTree

from lumped.model.messages import InputError

LARGEST_UNPACKED = 200 * 2**20
MOST_CELLS = 30_000_000  # a sheet is read as one rectangle, so a stray far cell could take all the memory
FORMULA_ERROR = "#ERROR!"

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_EXTENT = re.compile(rb'<dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')
_FAILED_FORMULA = re.compile(rb'<c r="([A-Z]+)(\d+)"(?:[^>]* t="e"|(?![^>]* t="str")[^>]*><f>[^<]*</f>(?!<v>[^<]))')


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _XLS))


def sheets(data: bytes, name: str) -> dict[str, list[list[Any]]]:
    """The rows of each visible sheet, from row 1. A cell is text, a number, or what else the sheet holds."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        failures = _inspect(data, name) if data.startswith(_ZIP) else {}
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        found: dict[str, list[list[Any]]] = {
            sheet.name: workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        }
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # on a damaged file the reader may panic, and a panic is not an Exception
        problem = "is damaged, has a password, or is not a workbook. Save it again as .xlsx or CSV."
        raise InputError(name, problem) from error
    for title, rows in found.items():
        for row, column in failures.get(title, []):
            rows.extend([] for _ in range(row - len(rows)))
            rows[row - 1].extend([""] * (column - len(rows[row - 1])))
            rows[row - 1][column - 1] = FORMULA_ERROR
    return found


def _inspect(data: bytes, name: str) -> dict[str, list[tuple[int, int]]]:
    """Enforce the limits, and find the row and column of each formula with no result, which would read as empty."""
    failures = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            raise InputError(name, f"unpacks to over the limit of {LARGEST_UNPACKED // 2**20} MB. Split it.")
        for title, member in _sheet_members(archive).items():
            xml = archive.read(member)
            extent = _EXTENT.search(xml[:5000])
            if extent and _column_number(extent[1]) * int(extent[2]) > MOST_CELLS:
                problem = f'the sheet "{title}" spans over the limit of {MOST_CELLS:,} cells.'
                raise InputError(name, problem, " Copy the table to a new workbook.")
            if b"<f>" in xml or b't="e"' in xml:
                failures[title] = [(int(row), _column_number(letters)) for letters, row in _FAILED_FORMULA.findall(xml)]
    return failures


def _sheet_members(archive: zipfile.ZipFile) -> dict[str, str]:
    """The file that holds each sheet of an .xlsx workbook."""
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
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
