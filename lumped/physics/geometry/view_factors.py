"""Find the view factors from a part's surface to the surroundings, by casting rays.

A convex surface sees only the surroundings, so its view factor is 1. In a bore or a groove, the rest of the part blocks
some of the view. To measure this, rays are cast from samples of the surface at a copy of the part made of triangles.
The rays are spread as diffuse radiation is (Lambert's cosine law), so the view factor is the fraction that hit nothing.

A turned or extruded part has its samples on the pieces of its section's `Perimeter`. A CAD part has them spread evenly
over its area. The random numbers are seeded, so a part always gets the same values.

The comments give each array's shape in [square brackets]. An `axis` is x, y or z, and lengths are in m.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from lumped.model.arrays import Array, Indices
from lumped.model.geometry.surface import area_vectors

if TYPE_CHECKING:
    from scipy.spatial import KDTree

    from lumped.physics.geometry.perimeter import Perimeter

# These are estimates.
RAY_COUNT = 96  # from each sample
MAX_SAMPLES = 3000
SECTORS = 24  # flat facets around a turned part
BAND_BOUNDS = np.array([0.0, 0.4, 0.65, 0.82, 0.93, 1.0])  # of the bands of a prism's wall, from its middle to its end
FAR_RAY_RATIO = 8  # times the median length of a sample's rays: a longer one has left the sample's own recess
ENDLESS_HALF_LENGTH = 1e3  # times a section's size: half the length of the prism that stands for an endless one
NORMAL_WEIGHT = 3  # times the samples' spacing: the length given to a normal in the search for the nearest sample

# These guard against rounding errors. Each is a fraction of the part's size.
CONVEX_TOLERANCE = 1e-6  # a corner that stands no further in front of a face does not shade it
SECTION_RAY_OFFSET = 1e-7  # a ray starts this far above the surface, so that it does not hit its own triangle
CAD_RAY_OFFSET = 1e-4

GOLDEN_RATIO = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True, eq=False)
class ViewFactors:
    """View factors at samples of the surface. Each array has one row for each sample.

    Attributes:
        area: The area that the sample stands for.
        clear: Its view factor to the surroundings.
        opening: The same, but also counting the view into a much wider space, as from a groove into a bore.
        gap: The mean distance to the walls of the sample's own recess, which in a bore is its diameter.
        search_points: Only for a CAD part. Six columns: the sample's place, and then its normal times a fixed length.
            Samples on the two sides of a thin wall are close in space, but far apart in these six dimensions.
    """

    area: Array
    clear: Array
    opening: Array
    gap: Array
    search_points: Array | None = None

    @cached_property
    def _tree(self) -> "KDTree":
        from scipy.spatial import KDTree

        return KDTree(self.search_points)

    def nearest(self, places: Array, normals: Array) -> Indices:
        """Return, for each place [place, axis] and its unit normal, the nearest sample that faces the same way."""
        assert self.search_points is not None
        normal_length = np.linalg.norm(self.search_points[0, 3:])
        _, samples = self._tree.query(np.hstack([places, normals * normal_length]))
        return samples


def _ray_directions(normals: Array) -> Array:
    """Return the directions [sample, ray, axis] of diffuse rays that leave surfaces with these unit normals.

    A golden-angle spiral covers the unit disc evenly. Lifted onto the hemisphere, its points follow the cosine law.
    Each sample's spiral is turned by a random angle, so that the samples do not all miss the same details.
    """
    sine = np.sqrt((np.arange(RAY_COUNT) + 0.5) / RAY_COUNT)  # of the angle from the normal
    azimuth = 2 * np.pi * GOLDEN_RATIO * np.arange(RAY_COUNT)
    spiral = np.column_stack([sine * np.cos(azimuth), sine * np.sin(azimuth), np.sqrt(1 - sine**2)])  # around +z
    tangents = np.cross(normals, np.random.default_rng(0).normal(size=normals.shape))
    tangents /= np.linalg.norm(tangents, axis=1, keepdims=True)
    local_axes = np.stack([tangents, np.cross(normals, tangents), normals], axis=1)  # [sample, local axis, axis]
    return spiral @ local_axes


def _cast_rays(triangles: Array, places: Array, normals: Array, offset: float) -> tuple[Array, Array, Array]:
    """Return the `clear`, `opening` and `gap` of each sample. Its rays start at `offset` above its place."""
    from lumped.physics.geometry.rays import Obstacle

    distances = Obstacle(triangles).distances(places + offset * normals, _ray_directions(normals))  # [sample, ray]
    hits_part = np.isfinite(distances)
    hits_recess = hits_part & (distances <= FAR_RAY_RATIO * np.median(distances, axis=1, keepdims=True))
    clear = 1 - hits_part.mean(axis=1)
    opening = 1 - hits_recess.mean(axis=1)
    gap = np.where(hits_recess, distances, 0).sum(axis=1) / np.maximum(hits_recess.sum(axis=1), 1)
    return clear, opening, gap


def _swept_triangles(sweep: Array) -> Array:
    """Return the triangles [triangle, corner, axis] of the wall that a closed ring sweeps out.

    `sweep` is [corner, station, axis]: where each corner of the ring lies at each station of its path. Between two
    neighbouring corners and two neighbouring stations lies a quadrilateral, which is split into two triangles.
    """
    next_corner = np.roll(sweep, -1, axis=0)
    first_halves = np.stack([sweep[:, :-1], sweep[:, 1:], next_corner[:, 1:]], axis=2)
    second_halves = np.stack([sweep[:, :-1], next_corner[:, 1:], next_corner[:, :-1]], axis=2)
    return np.concatenate([first_halves.reshape(-1, 3, 3), second_halves.reshape(-1, 3, 3)])


def _turned_triangles(outline: Array) -> Array:
    """Return the surface that an outline of (r, z) makes when it is turned around the z axis.

    The plane y = 0 passes through the middle of a facet. The facets' edges are moved out, so that their middles have
    the true radius.
    """
    angles = (np.arange(SECTORS + 1) - 0.5) * 2 * np.pi / SECTORS
    middle_over_edge = math.cos(np.pi / SECTORS)  # the ratio of their radii
    radii = outline[:, [0]]
    x = radii * np.cos(angles) / middle_over_edge  # [corner, station]
    y = radii * np.sin(angles) / middle_over_edge
    z = np.broadcast_to(outline[:, [1]], x.shape)
    return _swept_triangles(np.stack([x, y, z], axis=2))


def _at_height(points: Array, z: float) -> Array:
    """Add the coordinate z to points [point, 2]."""
    return np.insert(points, 2, z, axis=1)


def _prism_triangles(rings: tuple[Array, ...], half_length: float) -> Array:
    """Return the walls of a prism along the z axis. Its ends are left out, since no wall can see them."""
    sweeps = [np.stack([_at_height(ring, -half_length), _at_height(ring, half_length)], axis=1) for ring in rings]
    return np.concatenate([_swept_triangles(sweep) for sweep in sweeps])


def _may_be_shaded(corners: Array, middles: Array, normals: Array, size: float) -> NDArray[np.bool_]:
    """Return whether any of the corners [corner, 2] lies in front of each sample [sample, 2] of a section."""
    furthest_corner = (corners @ normals.T).max(axis=0)  # measured along each sample's normal
    return furthest_corner - (middles * normals).sum(axis=1) > CONVEX_TOLERANCE * size


def section_view_factors(rings: tuple[Array, ...], edge: "Perimeter", length: float | None) -> ViewFactors:
    """Find the view factors of a turned or extruded part.

    The result has a sample for each piece of the `edge`. A prism with a `length` has such a set of samples for each
    band between BAND_BOUNDS in turn. `rings` are the section's outline and then its holes, each as [corner, 2].
    """
    band_count = 1 if length is None else len(BAND_BOUNDS) - 1
    area = edge.areas if length is None else np.outer(length * np.diff(BAND_BOUNDS), edge.areas).ravel()
    size = float(np.ptp(rings[0], axis=0).max())

    # Rays are cast from only one piece in every `stride`, and only if it is cooled and has something in front of it.
    piece_count = len(edge.lengths)
    stride = math.ceil(piece_count * band_count / MAX_SAMPLES)
    middles = edge.middles[::stride]
    directions = edge.directions[::stride]
    outward = np.column_stack([directions[:, 1], -directions[:, 0]])
    needs_rays = edge.cooled[::stride] & _may_be_shaded(edge.mirrored(rings[0]), middles, outward, size)
    if not needs_rays.any():
        return ViewFactors(area=area, clear=np.ones(len(area)), opening=np.ones(len(area)), gap=np.zeros(len(area)))

    if edge.turned:  # (r, z) becomes (r, 0, z)
        triangles = _turned_triangles(rings[0])
        places = np.insert(middles, 1, 0.0, axis=1)
        normals = np.insert(outward, 1, 0.0, axis=1)
    else:
        half_length = ENDLESS_HALF_LENGTH * size if length is None else length / 2
        triangles = _prism_triangles(rings, half_length)
        band_middles = [0.0] if length is None else half_length * (BAND_BOUNDS[1:] + BAND_BOUNDS[:-1]) / 2
        places = np.concatenate([_at_height(middles, z) for z in band_middles])
        normals = np.tile(_at_height(outward, 0.0), (band_count, 1))

    clear = np.ones(len(places))
    opening = np.ones(len(places))
    gap = np.zeros(len(places))
    cast = np.tile(needs_rays, band_count)
    clear[cast], opening[cast], gap[cast] = _cast_rays(
        triangles, places[cast], normals[cast], SECTION_RAY_OFFSET * size
    )

    # A piece that was skipped takes the values of the last one before it that was not.
    first_of_band = len(middles) * np.arange(band_count)
    source = np.add.outer(first_of_band, np.arange(piece_count) // stride).ravel()
    return ViewFactors(area=area, clear=clear[source], opening=opening[source], gap=gap[source])


def surface_view_factors(triangles: Array) -> ViewFactors:
    """Find the view factors of a CAD part from its surface [triangle, corner, axis].

    Each sample stands for the same area, and lies at a random place on its triangle.
    """
    vectors = area_vectors(triangles)
    areas = np.linalg.norm(vectors, axis=1)
    sample_area = areas.sum() / MAX_SAMPLES
    triangle_of_sample = np.searchsorted(np.cumsum(areas), (np.arange(MAX_SAMPLES) + 0.5) * sample_area)
    corner_weights = np.random.default_rng(0).dirichlet(np.ones(3), MAX_SAMPLES)  # [sample, corner]
    places = (corner_weights[..., None] * triangles[triangle_of_sample]).sum(axis=1)
    normals = vectors[triangle_of_sample] / areas[triangle_of_sample, None]
    clear, opening, gap = _cast_rays(triangles, places, normals, CAD_RAY_OFFSET * math.sqrt(areas.sum()))
    return ViewFactors(
        area=np.full(MAX_SAMPLES, sample_area),
        clear=clear,
        opening=opening,
        gap=gap,
        search_points=np.hstack([places, NORMAL_WEIGHT * math.sqrt(sample_area) * normals]),
    )
