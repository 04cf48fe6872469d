"""Real parts in study files, and CAD files that are sound or beyond repair."""

import numpy as np
import pytest

from lumped import Study, read_cad, read_study
from lumped.formats.compare.study import parse_study, study_text
from lumped.formats.geometry.cad import parse_cad
from lumped.formats.geometry.corners import corners_text, parse_corners
from lumped.model.geometry import starts
from lumped.model.geometry.parts import Hexagon, Step, Stepped
from lumped.model.measures import LENGTH
from lumped.model.messages import InputError
from tests.cases import quench
from tests.geometry.solids import TILT, as_cad, brick, step_of_box, stl_of, triangles_of

HUB = starts.hub(0.12, 0.015, 0.07, 0.035, 0.03)
SOUND = triangles_of(HUB)
BOX = triangles_of(brick(0.02, 0.03, 0.05))
CASE = """
[[case]]
material = {{ density = "7800 kg/m3", specific_heat = "500 J/kgK", conductivity = "25 W/mK" }}
initial = "850 degC"
stage = [{{ h = "1000 W/m2K", fluid = "50 degC", until = {{ core = "200 degC" }} }}]
shape = {{ {} }}
"""


def read(shape):
    return parse_study(CASE.format(shape).encode()).cases[0]


def test_a_saved_study_carries_every_shape_and_each_surface_once():
    cad = as_cad(HUB)
    shapes = [HUB, Hexagon(0.04), starts.cone(0.0762, 0.0254, 0.0762), starts.spur_gear(0.1, 20, 0.02, 0.03), cad]
    study = Study(tuple(quench(shape, name=str(n)) for n, shape in enumerate([*shapes, cad.scaled(2)])))
    text = study_text(study)
    assert parse_study(text.encode()) == study
    assert text.count(cad.surface.digest) == 3
    assert 'unit = "in"' in text
    damaged = parse_study((text[:-40] + '"\n').encode()).cases
    assert "damaged" in str(damaged[-1].error)
    assert damaged[0] == study.cases[0]


def test_a_cad_file_is_found_beside_its_study(tmp_path):
    (tmp_path / "box.stl").write_bytes(stl_of(BOX))
    (tmp_path / "study.toml").write_text(CASE.format('kind = "cad", file = "box.stl", unit = "in"'))
    assert read_study(tmp_path / "study.toml").cases[0].shape.sizes["width"] == pytest.approx(20 * 0.0254)
    (tmp_path / "study.toml").write_text(CASE.format('kind = "cad", file = "box.stl"'))
    assert "does not say its unit" in str(read_study(tmp_path / "study.toml").cases[0].error)
    assert "does not come with" in str(read(f"kind = 'cad', file = '{tmp_path / 'box.stl'}', unit = 'mm'").error)


def step(diameter, bore=0):
    return f'{{ diameter = "{diameter} mm", length = "9 mm", bore = "{bore} mm" }}'


TURNED = 'kind = "revolved", unit = "mm", outline = '
DRAWN = 'kind = "extruded", unit = "mm", outline = '


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        (f'kind = "stepped", steps = [{step(20)}, {step(50, 20)}]', "steps 1 and 2 do not touch"),
        (f'kind = "stepped", steps = [{step(20)}, {step(20, 5)}, {step(20)}]', "closed at both ends"),
        (f'kind = "stepped", steps = [{step(20, 20)}]', "less than the diameter"),
        (f'kind = "stepped", steps = [{", ".join([step(20)] * 51)}]', "1 to 50 steps"),
        (TURNED + "[[-1, 0], [5, 0], [5, 5]]", "crosses the axis"),
        (TURNED + "[[0, 0], [5, 0], [5, 5], [0, 5], [2, 2]]", "seals a cavity"),
        (DRAWN + "[[0, 0], [4, 4], [4, 0], [0, 4]]", r"itself near \(2 mm, 2 mm\)"),
        (DRAWN + "[[0, 0], [1, 1], [2, 2]]", "no area"),
        (DRAWN + "[[0, 0], [4, 0], [0, 4]], holes = [[[5, 5], [6, 5], [5, 6]]]", "hole lies outside"),
        (DRAWN + str([[n, n * n] for n in range(2002)]), "2,000 corners"),
        ('kind = "extruded", outline = [[0, 0], [4, 0], [0, 4]]', "unit: is missing"),
    ],
    ids=lambda value: value[:30],
)
def test_a_drawing_that_is_no_part_names_its_fault(shape, words):
    with pytest.raises(InputError, match=words):
        raise read(shape).error


BEYOND_MENDING = {
    "open mesh": stl_of(BOX[2:]),
    "cut short": stl_of(SOUND)[:-70],
    "not numbers": stl_of(BOX * [1, 1, np.nan]),
    "not an STL": b"",
    "no surface": b"ISO-10303-21;\nHEADER;ENDSEC;END-ISO-10303-21;",
}


@pytest.mark.parametrize("words", BEYOND_MENDING)
def test_a_file_beyond_mending_names_its_fault(words):
    with pytest.raises(InputError, match=f"^part.stl: .*{words}"):
        parse_cad(BEYOND_MENDING[words], "part.stl", 0.001)


def test_a_step_file_says_its_own_unit():
    part = parse_cad(step_of_box(20, 30, 50), "box.step", unit=0.0254)
    assert list(part.sizes.values()) == pytest.approx([0.02, 0.03, 0.05])
    assert part.volume_and_area()[0] == pytest.approx(0.02 * 0.03 * 0.05)


def test_corners_are_read_as_typed_or_pasted():
    rings = parse_corners("0, 0\n20\t0\n[0,30]\n\n1,5; 1\n2 1\n1/2 in, 2", LENGTH.si)
    assert rings == [((0, 0), (0.02, 0), (0, 0.03)), ((0.0015, 0.001), (0.002, 0.001), (0.0127, 0.002))]
    assert parse_corners(corners_text(rings, LENGTH.si), LENGTH.si) == rings


@pytest.mark.parametrize("row", ["20", "20,", "20\t", "\t30", "1,5\t", "1,5", "1,5;", "1 1/2"])
def test_a_half_filled_row_of_corners_is_refused(row):
    with pytest.raises(InputError, match="line 3: needs two numbers"):
        parse_corners(f"0\t0\n20\t0\n{row}\n0\t30", LENGTH.si)


def test_a_scaled_part_keeps_its_proportions():
    for shape in (Stepped((Step(0.02, 0.03, 0.01),)), starts.angle(0.05, 0.04, 0.005), as_cad(HUB)):
        assert shape.scaled(2).volume_over_area == pytest.approx(2 * shape.volume_over_area)


def test_a_part_that_lies_askew_is_measured_along_its_own_axes(tmp_path):
    (tmp_path / "askew.stl").write_bytes(stl_of(triangles_of(brick(0.03, 0.01, 0.02)) @ TILT.T))
    assert list(read_cad(tmp_path / "askew.stl", "mm").sizes.values()) == pytest.approx([0.01, 0.02, 0.03], rel=1e-4)
