"""Read a part from a STEP, STL, OBJ or 3MF file. A file's content tells its format, whatever its name."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from lumped.formats.files import encoding_of, read_user_file, require_small
from lumped.formats.geometry import mesh_files
from lumped.formats.geometry.step import STEP_START, step_triangles
from lumped.formats.geometry.three_mf import three_mf_triangles
from lumped.formats.units import parse_unit
from lumped.model.arrays import Array
from lumped.model.geometry.parts import Cad
from lumped.model.geometry.repairs import Repair
from lumped.model.geometry.surface import MAX_TRIANGLES, Surface
from lumped.model.measures import LENGTH, Measure, tidy
from lumped.model.messages import InputError, Text

if TYPE_CHECKING:
    from lumped.formats.geometry.repairing import CadSolid


MAX_BODIES_LISTED = 6
_EXPORT = "Export the part as a solid, in STEP, STL, OBJ or 3MF."
_OTHER_FORMATS = {  # by how the file begins
    "an IGES file": re.compile(r"\A.{72}S[ 0]{6}1"),
    "a DXF drawing": re.compile(r"\AAutoCAD Binary DXF|^ *0\s+SECTION\s+2\s", re.MULTILINE),
    "a DWG drawing": re.compile(r"\AAC10\d\d"),
    "a Parasolid file": re.compile(r"\*\*PARASOLID"),
    "a PDF": re.compile(r"\A%PDF"),
    "a compressed file": re.compile(r"\A\x1f\x8b"),
}


def cad_of(
    surface: Surface, unit: float | None, name: str, repairs: tuple[Repair, ...] = (), body: int | None = None
) -> Cad:
    """Return the part with this surface. `unit` is the file's unit in metres, and None raises InputError."""
    if unit is None:
        raise InputError("unit", 'is missing. An STL or OBJ file does not say its unit: give unit = "mm" or "in".')
    return Cad(surface, tidy(unit), name, repairs, body)


@dataclass(frozen=True)
class CadFile:
    """The separate bodies of a file, from the largest. `unit` is in metres, or None if the file does not state it."""

    name: str
    bodies: tuple["CadSolid", ...]
    unit: float | None

    def part(self, unit: float | None = None, body: int | None = None) -> Cad:
        """Return the body with this number, counting from 1. A file's own unit wins over `unit`."""
        count = len(self.bodies)
        if body is None and count > 1:
            raise InputError("body", f"is missing. {self.name} holds {count} separate bodies: ", self._choices(unit))
        if body is not None and body not in range(1, count + 1):
            held = "one body. Leave it out" if count == 1 else f"{count} separate bodies. Give 1 to {count}"
            raise InputError("body", f"is {body!r}, but {self.name} holds {held}.")
        number = int(body or 1)
        solid = self.bodies[number - 1]
        if count == 1:
            return cad_of(solid.surface, self.unit or unit, self.name, solid.repairs)
        repairs = (*solid.repairs, Repair("left-out", count - 1))
        return cad_of(solid.surface, self.unit or unit, self.name, repairs=repairs, body=number)

    def _choices(self, unit: float | None) -> Text:
        """Describe the sizes of the largest bodies, so that the user can choose one."""
        choices: list[Text] = []
        for number in range(1, min(len(self.bodies), MAX_BODIES_LISTED) + 1):
            width, height, length = (Measure(size, LENGTH, 3) for size in self.part(unit, number).sizes.values())
            choices.append(Text("; " if choices else "", f"body {number} is ", width, " × ", height, " × ", length))
        more = ", and the rest are smaller" if len(self.bodies) > MAX_BODIES_LISTED else ""
        return Text(*choices, f"{more}. Choose one, like body = 1.")


def _as_text(data: bytes) -> str:
    """Decode a file in which only names may be other than ASCII, so that a wrong code page does no harm."""
    with suppress(InputError):
        return data.decode(encoding_of(data, "")).lstrip("\ufeff")
    return data.removeprefix(b"\xef\xbb\xbf").decode("latin-1")


def _triangles_and_unit(data: bytes) -> tuple[Array, float | None]:
    """Return the triangles [triangle, corner, axis] of a file in any known format, and their unit in metres.

    The readers of STEP and 3MF convert to metres. STL and OBJ state no unit, so theirs is None.
    """
    if data.startswith(b"PK\x03\x04"):  # a 3MF file is a ZIP archive
        return three_mf_triangles(data), 1.0
    if (triangles := mesh_files.binary_stl_triangles(data)) is not None:
        return triangles, None
    text = _as_text(data).replace("\r\n", "\n").replace("\r", "\n")
    if STEP_START in text[:5000]:
        return step_triangles(text), 1.0
    if mesh_files.STL_LOOP.search(text):
        return mesh_files.text_stl_triangles(text), None
    for description, beginning in _OTHER_FORMATS.items():
        if beginning.search(text[:2000]):
            raise InputError("", f"is {description}, which Lumped does not read. {_EXPORT}")
    if mesh_files.OBJ_VERTEX.search(text):
        return mesh_files.obj_triangles(text), None
    raise InputError("", f"is not an STL, STEP, OBJ or 3MF file, or is cut short. {_EXPORT}")


@lru_cache(maxsize=2)
def _bodies_and_unit(data: bytes) -> tuple[tuple["CadSolid", ...], float | None]:
    """Return a file's repaired and joined bodies, from the largest, and their unit in metres if it is stated."""
    from lumped.formats.geometry.repairing import CadSolid, closed_bodies, total_repairs  # loads SciPy

    triangles, unit = _triangles_and_unit(data)
    if len(triangles) > MAX_TRIANGLES:
        problem = f"has {len(triangles):,} triangles, and the limit is {MAX_TRIANGLES:,}."
        raise InputError("", problem, " Export it coarser.")
    if not len(triangles):
        raise InputError("", "holds no surface that can be read. Export the part again, as a solid body.")
    if not np.all(np.abs(triangles) < mesh_files.MAX_COORDINATE):
        raise InputError("", "is damaged: some of its corners are not numbers. Export the part again.")
    bodies, repairs = closed_bodies(triangles)
    if len(bodies) > 1:
        from lumped.formats.geometry.joining import join_touching

        bodies = join_touching(bodies)
    bodies.sort(key=lambda body: -body.surface.volume_and_area[0])
    return tuple(CadSolid(body.surface, total_repairs([*repairs, *body.repairs])) for body in bodies), unit


def parse_cad_file(data: bytes, name: str) -> CadFile:
    """Read every body from the bytes of a file."""
    require_small(len(data), name)
    try:
        return CadFile(name, *_bodies_and_unit(data))
    except InputError as error:
        raise error.inside(name) from None


def parse_cad(data: bytes, name: str, unit: float | None = None, body: int | None = None) -> Cad:
    """Read a part from the bytes of its file. `unit` is in metres."""
    return parse_cad_file(data, name).part(unit, body)


def read_cad(path: str | Path, unit: float | str | None = None, body: int | None = None) -> Cad:
    """Read a part from a STEP, STL, OBJ or 3MF file. Bodies that touch are joined.

    Args:
        path: The CAD file.
        unit: The unit of an STL or OBJ file, as its name or its length in metres: "mm" or 0.001. STEP and 3MF files
            state their own.
        body: Which of several separate bodies to take, counting from 1 for the largest.

    Returns:
        The part. Every repair is listed in its `warnings`, and in those of each result.

    Raises:
        InputError: If the file cannot be read or repaired, or if `unit` or `body` is needed and missing.
    """
    length = parse_unit(unit, LENGTH).to_si(1.0) if isinstance(unit, str) else unit
    return parse_cad(read_user_file(Path(path)), Path(path).name, length, body)
