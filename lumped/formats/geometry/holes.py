"""Patch the holes in a mesh, and tell those that cannot change the part from those that may."""

import numpy as np

from lumped.formats.geometry.topology import Indices, connected_groups, edges_of, face_areas
from lumped.model.arrays import Array
from lumped.model.geometry.repairs import Repair
from lumped.model.geometry.surface import area_vectors
from lumped.model.messages import InputError

EXPORT_AGAIN = " Repair it in your CAD program, and export it as a solid body."
# These limits are estimates.
MAX_PATCHED_AREA = 0.02  # of the shell's area
MAX_CRACK_WIDTH = 1e-4  # of the part's size
MIN_MOUTH_COSINE = 0.5  # between a patch and the faces around it: a bore's mouth lies in a face, or is countersunk
MIN_OPPOSED_COSINE = 0.9  # between one mouth's normal and the reverse of the other's, at the ends of a bore
MAX_AXIS_OFFSET = 0.25  # of a mouth's width: how far the other mouth may lie off its axis
MAX_MOUTHS = 500  # of the largest, which are compared in pairs
MIN_MOUTH_SIDES = 5  # a hole with fewer sides is not taken for the mouth of a bore (an estimate)


class MissingBoreError(InputError):
    """A body has lost the wall of a bore, so that patches would fill the bore."""


def _sum_by_hole(hole: Indices, vectors: Array) -> Array:
    """Add up the vectors of each hole. `hole` gives the hole that each vector belongs to."""
    return np.column_stack([np.bincount(hole, component) for component in vectors.T])


def _unit_vectors(vectors: Array) -> Array:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-300)


def _any_back_to_back(centres: Array, normals: Array, widths: Array) -> bool:
    """Tell whether two openings lie on one axis and face away from each other, as the ends of a bore do."""
    offsets = centres[:, None] - centres[None, :]
    along = (offsets * normals[:, None]).sum(axis=2)
    aside = np.linalg.norm(offsets - along[..., None] * normals[:, None], axis=2)
    opposed = normals @ normals.T < -MIN_OPPOSED_COSINE
    on_one_axis = aside < MAX_AXIS_OFFSET * widths[:, None]
    return bool((opposed & (along > 0) & on_one_axis).any())


def patch_holes(vertices: Array, faces: Indices) -> tuple[Array, Indices, list[Repair]]:
    """Close each hole with a fan of triangles. Raise InputError if the holes are too large for that."""
    edges = edges_of(faces)
    rim = np.flatnonzero(edges.sharing == 1)
    if not len(rim):
        return vertices, faces, []
    starts, ends = edges.starts[rim], edges.ends[rim]
    hole = np.unique(connected_groups(len(vertices), starts, ends)[starts], return_inverse=True)[1]
    sides = np.bincount(hole)
    centres = _sum_by_hole(hole, vertices[starts]) / sides[:, None]
    patches = np.column_stack([ends, starts, len(vertices) + hole])
    vertices = np.concatenate([vertices, centres])
    openings = _sum_by_hole(hole, area_vectors(vertices[patches]))
    opening_areas = np.linalg.norm(openings, axis=1)
    patch_areas = np.bincount(hole, face_areas(vertices, patches))
    allowed = MAX_PATCHED_AREA * face_areas(vertices, faces).sum()
    # A crack's patches face both ways and cancel, so they may be larger than a hole's.
    if opening_areas.sum() > allowed or patch_areas.sum() > 2 * allowed:
        holes = "a hole" if len(sides) == 1 else f"{len(sides):,} holes"
        raise InputError("", f"is an open mesh: its surface has {holes}, too large to repair.", EXPORT_AGAIN)

    lengths = np.linalg.norm(vertices[ends] - vertices[starts], axis=1)
    perimeters = np.bincount(hole, lengths)
    is_crack = 2 * patch_areas < MAX_CRACK_WIDTH * np.ptp(vertices, axis=0).max() * perimeters
    # Even a small opening may be the mouth of a deep hole. Only a triangle is taken to hide nothing.
    is_triangle = ~is_crack & (sides == 3)
    is_hole = ~is_crack & ~is_triangle
    widths = 2 * np.sqrt(patch_areas / np.pi)

    normals = _unit_vectors(openings)
    surroundings = _sum_by_hole(hole, _unit_vectors(area_vectors(vertices[faces[rim // 3]])) * lengths[:, None])
    in_a_face = (surroundings * normals).sum(axis=1) > MIN_MOUTH_COSINE * perimeters
    mouths = np.flatnonzero(is_hole & in_a_face & (sides >= MIN_MOUTH_SIDES))
    mouths = mouths[np.argsort(-widths[mouths])[:MAX_MOUTHS]]
    if _any_back_to_back(centres[mouths], normals[mouths], widths[mouths]):
        problem = "is an open mesh: the wall of a bore is missing, and a repair would fill the bore."
        raise MissingBoreError("", problem, EXPORT_AGAIN)
    repairs = [
        Repair("cracks", int(is_crack.sum())),
        Repair("triangles", int(is_triangle.sum())),
        Repair("holes", int(is_hole.sum()), float(f"{widths[is_hole].max(initial=0):.3g}")),
    ]
    return vertices, np.concatenate([faces, patches]), repairs
