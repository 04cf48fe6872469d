"""Every repair of a CAD file is reported, and several bodies are joined or chosen among. Sizes are exact."""

import numpy as np
import pytest

from lumped import InputError, Study, read_cad, read_study, solve
from lumped.formats.compare.study import parse_study, study_text
from lumped.formats.geometry.cad import parse_cad
from lumped.model.geometry import starts
from lumped.model.geometry.parts import Step, Stepped
from tests.cases import quench
from tests.geometry.solids import TILT, as_cad, brick, stl_of, triangles_of

HUB = starts.hub(0.12, 0.015, 0.07, 0.035, 0.03)
SOUND = triangles_of(HUB)
RANDOM = np.random.default_rng(0)


def box(low, high):
    """Make a box between two corners, given in millimetres."""
    unit_cube = triangles_of(brick(1, 1, 1)) + 0.5
    return (np.array(low) + unit_cube * np.subtract(high, low)) / 1000


BOX = box((0, 0, 0), (20, 30, 50))


def read(*pieces, body=None):
    return parse_cad(stl_of(np.concatenate(pieces)), "part.stl", 0.001, body)


def severities(warnings):
    return [(warning.code, warning.severity) for warning in warnings if warning.code.startswith("cad-")]


def without_bore(*steps):
    """Make a stepped part that has lost every face of its bore."""
    triangles = triangles_of(Stepped(steps), 48)
    radii = np.hypot(triangles[..., 0], triangles[..., 1])
    return triangles[radii.max(axis=1) > 0.501 * max(step.bore for step in steps)]


BLIND_BORE_LOST = without_bore(Step(0.1, 0.05), Step(0.1, 0.15, 0.022))
HARMLESS = {
    "inside out": (SOUND[:, ::-1], "reversed"),
    "some reversed": (np.where(RANDOM.random(len(SOUND))[:, None, None] < 0.3, SOUND[:, ::-1], SOUND), "reversed"),
    "some twice": (np.concatenate([SOUND, SOUND[::7]]), "duplicates"),
    "double-sided": (np.concatenate([SOUND, SOUND[:, ::-1]]), "duplicates"),
    "cracked": (SOUND + RANDOM.normal(0, 2e-7, SOUND.shape), "cracks"),
    "lost triangles": (np.delete(SOUND, [3, 500], axis=0), "triangles"),
    "a scrap": (np.concatenate([SOUND, SOUND[:1] + 1]), "sheets"),
    "a datum plane": (np.concatenate([SOUND, box((-900, -900, 9), (900, 900, 10))[-2:]]), "sheets"),
    "a fin on an edge": (np.concatenate([SOUND, [[*SOUND[200, :2], [0.2, 0.2, 0.2]]]]), "sheets"),
}


@pytest.mark.parametrize("defect", HARMLESS)
def test_a_harmless_repair_is_a_note(defect):
    triangles, kind = HARMLESS[defect]
    part = read(triangles)
    assert part.volume_and_area() == pytest.approx(HUB.volume_and_area(), rel=0.002)  # the facets' error
    assert [repair.kind for repair in part.repairs] == [kind]
    assert severities(part.warnings) == [("cad-repaired", "note")]


def test_a_sound_file_has_no_warning():
    assert read(SOUND).warnings == as_cad(HUB, tilted=True).warnings == ()


@pytest.mark.parametrize("bore", [0.003, 0.022])
def test_a_through_bore_that_has_lost_its_wall_is_refused(bore):
    with pytest.raises(InputError, match="wall of a bore is missing"):
        read(without_bore(Step(0.1, 0.2, bore)) @ TILT.T)


def test_a_patch_that_may_fill_a_bore_is_a_check_also_after_saving():
    part = read(BLIND_BORE_LOST)
    assert part.repairs[0].width == pytest.approx(22, abs=0.1)
    study = Study((quench(part, method="lumped"),))
    reopened = parse_study(study_text(study).encode())
    assert reopened == study
    assert severities(solve(reopened.cases[0]).warnings) == [("cad-repaired", "check")]


def test_a_damaged_body_is_never_dropped_quietly():
    small, large = box((90, 0, 0), (99, 9, 9)), box((90, 0, 0), (190, 90, 90))
    assert severities(read(BOX, small[2:]).warnings) == [("cad-repaired", "check")]
    with pytest.raises(InputError, match="open mesh"):
        read(BOX, large[2:])
    scattered = large + RANDOM.normal(0, 1e-3, large.shape)
    assert severities(read(BOX, scattered).warnings) == [("cad-repaired", "check")]


TOUCHING = {  # the second body, and the volume and area of the two as one, in millimetres
    "a boss on a face": (box((20, 10, 10), (30, 20, 20)), 31000, 6600),
    "a whole face": (box((20, 0, 0), (40, 30, 50)), 60000, 9400),
    "a mirror image": ((BOX * [-1, 1, 1])[:, ::-1], 60000, 9400),
    "a shared edge and part of a face": (box((20, 0, 0), (40, 10, 50)), 40000, 8600),
    "overlapping": (box((10, 10, 10), (30, 20, 20)), 31000, 6600),
    "overlapping from one edge": (box((0, 0, 0), (40, 10, 50)), 40000, 8600),
}


@pytest.mark.parametrize("tilt", [np.eye(3), TILT], ids=["square", "tilted"])
@pytest.mark.parametrize("contact", TOUCHING)
def test_bodies_that_touch_are_joined(contact, tilt):
    other, volume, area = TOUCHING[contact]
    part = read(BOX @ tilt.T, other @ tilt.T)
    assert part.volume_and_area() == pytest.approx((volume * 1e-9, area * 1e-6), rel=5e-4)  # each grows by 1e-5
    assert severities(part.warnings) == [("cad-bodies", "note")]


def test_two_halves_cool_as_the_whole_whatever_the_order_of_their_triangles():
    halves = np.concatenate([box((0, 0, 0), (20, 30, 25)), box((0, 0, 25), (20, 30, 50))]) @ TILT.T
    joined = read(np.random.default_rng(1).permutation(halves))
    assert solve(quench(joined)).time == pytest.approx(solve(quench(read(BOX))).time, rel=0.01)


def test_a_pin_whose_facets_do_not_match_its_bore_is_joined_with_a_check():
    bush = Stepped((Step(0.04, 0.05, 0.02),))
    pin = Stepped((Step(0.02, 0.05),))
    part = read(triangles_of(bush, 48), triangles_of(pin, 40))
    assert part.volume_and_area()[1] == pytest.approx(Stepped((Step(0.04, 0.05),)).volume_and_area()[1], rel=0.01)
    assert ("cad-bodies", "check") in severities(part.warnings)


def test_a_sealed_cavity_is_not_filled_quietly():
    inner = box((5, 5, 5), (15, 25, 45))
    with pytest.raises(InputError, match="sealed cavity"):
        read(BOX, inner[:, ::-1])
    assert ("cad-bodies", "check") in severities(read(BOX, inner).warnings)
    cup = triangles_of(Stepped((Step(0.04, 0.01), Step(0.04, 0.03, 0.02))))
    with pytest.raises(InputError, match="sealed cavity"):
        read(cup, box((-30, -30, 40), (30, 30, 50)))


@pytest.mark.parametrize("corner", [(40, 0, 0), (20, 30, 0)], ids=["apart", "meeting at an edge"])
def test_one_of_several_separate_bodies_is_chosen(tmp_path, corner):
    file = tmp_path / "two.stl"
    file.write_bytes(stl_of(np.concatenate([box(corner, np.add(corner, (10, 10, 50))), BOX])))
    with pytest.raises(InputError, match="2 separate bodies: body 1 is 20 mm × 30 mm × 50 mm; body 2 is 10 mm"):
        read_cad(file, "mm")
    with pytest.raises(InputError, match="Give 1 to 2"):
        read_cad(file, "mm", body=3)
    assert read_cad(file, "mm", body=1).volume_and_area()[0] == pytest.approx(30e-6)
    (tmp_path / "study.toml").write_text(
        '[[case]]\nmaterial = "4140"\ninitial = "850 degC"\nstage = [{ medium = "oil", until = { time = "9 s" } }]\n'
        'shape = { kind = "cad", file = "two.stl", unit = "mm", body = 2 }'
    )
    study = read_study(tmp_path / "study.toml")
    part = parse_study(study_text(study).encode()).cases[0].shape
    assert (part.body, part.volume_and_area()[0]) == (2, pytest.approx(5e-6))
    assert severities(part.warnings) == [("cad-bodies", "note")]


@pytest.mark.parametrize(("scale", "unit"), [(1 / 25.4, 0.001), (4, 0.0254)])
def test_a_size_that_suggests_the_wrong_unit_is_a_check(scale, unit):
    assert severities(parse_cad(stl_of(BOX * scale), "part.stl", unit).warnings) == [("cad-size", "check")]
