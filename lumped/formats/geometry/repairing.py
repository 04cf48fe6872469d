"""Make closed bodies of loose triangles. Small defects are repaired and recorded, and the rest are refused.

A "shell" is a set of triangles that are joined by their edges.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from lumped.formats.geometry.holes import EXPORT_AGAIN, MAX_CRACK_WIDTH, MAX_PATCHED_AREA, MissingBoreError, patch_holes
from lumped.formats.geometry.topology import (
    Array,
    Indices,
    connected_groups,
    distinct_rows,
    edges_of,
    face_areas,
    find_shells,
)
from lumped.model.geometry.repairs import REPAIR_KINDS, Repair
from lumped.model.geometry.surface import Surface
from lumped.model.messages import InputError

# These limits are estimates.
MIN_VOLUME_RATIO = 1e-7  # of volume to area^1.5: a surface with less encloses nothing
WELD_GAPS = (1e-6, 1e-5, MAX_CRACK_WIDTH)  # of the part's size, tried in turn
SPECK_AREA = 1e-4  # of the area that is not flat: a loose scrap as small as this is dropped
FLATNESS = 1e-4  # of a shell's size: one that is thinner is a flat sheet
MAX_SHELLS = 200
MIN_BODY_FACES = 4  # a tetrahedron's


@dataclass(frozen=True)
class CadSolid:
    """A closed body of a CAD file, with the repairs that it needed. It is `inside_out` if it was so in the file."""

    surface: Surface
    repairs: tuple[Repair, ...] = ()
    inside_out: bool = False


def total_repairs(repairs: Iterable[Repair]) -> tuple[Repair, ...]:
    """Add up the repairs of each kind, and leave out the kinds that were not needed."""
    made = [repair for repair in repairs if repair.count]
    by_kind = {kind: [repair for repair in made if repair.kind == kind] for kind in REPAIR_KINDS}
    return tuple(
        Repair(kind, sum(repair.count for repair in alike), max(repair.width for repair in alike))
        for kind, alike in by_kind.items()
        if alike
    )


def _with_three_corners(faces: Indices) -> Indices:
    """Return the faces whose three corners are all different."""
    return faces[(faces != faces[:, [1, 2, 0]]).all(axis=1)]


def _without_duplicates(faces: Indices) -> Indices:
    """Remove repeated faces. Two that lie back to back are both kept if they are where two bodies touch."""
    if not len(faces):
        return faces
    distinct = faces[np.sort(distinct_rows(np.sort(faces, axis=1))[0])]
    if len(distinct) == len(faces) or edges_of(distinct).sharing.max() <= 2:
        return distinct
    lowest_first = np.take_along_axis(faces, (faces.argmin(axis=1)[:, None] + np.arange(3)) % 3, axis=1)
    return faces[np.sort(distinct_rows(lowest_first)[0])]


def _weld(triangles: Array) -> tuple[Array, Indices, list[Repair]]:
    """Merge corners that are in one place, and then those that face each other across a crack."""
    corners = triangles.reshape(-1, 3)
    first, place = distinct_rows(corners)
    vertices = corners[first]
    given = _with_three_corners(place.reshape(-1, 3))
    faces = _without_duplicates(given)
    repairs = [Repair("duplicates", len(given) - len(faces))]
    for gap in WELD_GAPS:
        edges = edges_of(faces)
        loose = np.union1d(edges.starts[edges.sharing == 1], edges.ends[edges.sharing == 1])
        if not len(loose):
            break
        reach = gap * np.ptp(vertices, axis=0).max()
        near = KDTree(vertices[loose]).query(vertices[loose], k=4, distance_upper_bound=reach)[1]
        corner, rank = np.nonzero(near < len(loose))
        labels = connected_groups(len(vertices), loose[corner], loose[near[corner, rank]])
        kept = np.unique(labels, return_index=True)[1]
        faces = _without_duplicates(_with_three_corners(kept[labels][faces]))
        if gap > WELD_GAPS[0]:  # anything closer is one corner, rounded in two ways
            repairs.append(Repair("cracks", len(vertices) - len(kept)))
    return vertices, faces, repairs


def require_closed(surface: Surface) -> Surface:
    """Return the surface if it is closed and encloses a volume. Otherwise raise InputError."""
    edges = edges_of(surface.faces.astype(np.int64))
    if np.bincount(edges.label, np.sign(edges.ends - edges.starts)).any():
        problem = "is not a closed surface: it has loose or inner faces, or folds over itself."
        raise InputError("", problem, EXPORT_AGAIN)
    volume, area = surface.volume_and_area
    if not volume > MIN_VOLUME_RATIO * area**1.5:
        raise InputError("", "encloses no volume: it is a sheet with no thickness.", EXPORT_AGAIN)
    return surface


def _close_shell(vertices: Array, faces: Indices, reverse: NDArray[np.bool_]) -> CadSolid:
    """Make a body of one shell, whose faces agree once those in `reverse` are reversed."""
    used, corners = np.unique(np.where(reverse[:, None], faces[:, ::-1], faces), return_inverse=True)
    vertices, faces, repairs = patch_holes(vertices[used], corners.reshape(-1, 3))
    surface = Surface(vertices.astype(np.float32), faces.astype(np.int32))
    if surface.volume_and_area[0] < 0:
        surface = Surface(surface.vertices, surface.faces[:, ::-1])
        reverse = ~reverse
    repairs.append(Repair("reversed", int(reverse.sum())))
    return CadSolid(require_closed(surface), total_repairs(repairs), inside_out=bool(reverse.mean() > 0.5))


def _is_flat(triangles: Array) -> bool:
    """Return whether the triangles lie in one plane."""
    corners = triangles.reshape(-1, 3)
    spreads = np.linalg.eigvalsh(np.cov(corners.T))
    return bool(spreads[0] < FLATNESS**2 * spreads[2])


def closed_bodies(triangles: Array) -> tuple[list[CadSolid], tuple[Repair, ...]]:
    """Return the closed bodies among the triangles, and the repairs that concern the whole file.

    Cracks are welded, duplicate faces and stray sheets dropped, faces turned outwards and small holes patched.
    """
    vertices, faces, repairs = _weld(triangles)
    if len(faces) < MIN_BODY_FACES:
        raise InputError("", "is an open mesh: it has too few triangles to enclose anything.", EXPORT_AGAIN)
    shell, reverse = find_shells(vertices, faces)
    shell = np.unique(shell, return_inverse=True)[1]
    areas = np.bincount(shell, face_areas(vertices, faces))
    candidates = np.flatnonzero(np.bincount(shell) > 2)
    candidates = candidates[np.argsort(-areas[candidates], kind="stable")]  # so that specks come last

    bodies: list[CadSolid] = []
    errors: list[InputError] = []
    closed_area = open_area = 0.0
    for number, label in enumerate(candidates):
        if areas[label] < SPECK_AREA * (closed_area + open_area):
            break
        if number == MAX_SHELLS:
            raise InputError("", f"holds more than {MAX_SHELLS} bodies or loose surfaces. Export one part alone.")
        in_shell = shell == label
        try:
            bodies.append(_close_shell(vertices, faces[in_shell], reverse[in_shell]))
            closed_area += areas[label]
        except MissingBoreError:
            raise
        except InputError as error:
            if not _is_flat(vertices[faces[in_shell]]):
                errors.append(error)
                open_area += areas[label]
    if open_area > closed_area:  # the part itself is what is damaged
        raise errors[0]
    if not bodies:
        raise InputError("", "is an open mesh: its triangles do not join up into a body.", EXPORT_AGAIN)
    sheets = len(areas) - len(bodies) - len(errors)
    sheet_area = areas.sum() - closed_area - open_area
    may_be_a_body = (
        sheets >= MIN_BODY_FACES and sheet_area > MAX_PATCHED_AREA * closed_area
    )  # one whose faces have come apart
    repairs += [Repair("open-bodies", len(errors)), Repair("open-bodies" if may_be_a_body else "sheets", sheets)]
    return bodies, total_repairs(repairs)
