"""The closed surface of a CAD part, as triangles."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lumped.model.arrays import Array

MAX_TRIANGLES = 500_000
# These five are estimates.
ASKEW_VOLUME_RATIO = 0.9  # a part lies askew if its own bounding box is less than this fraction of that in its file
PARALLEL_COSINE = 0.9999
PERPENDICULAR_COSINE = 0.01
PRINCIPAL_AXES_PENALTY = 1.05  # on the volume of their bounding box, so that flat faces win a near tie
NORMAL_CANDIDATES = 48  # triangles, chosen by area, whose normals are tried as an axis


@dataclass(frozen=True)
class Surface:
    """A closed surface of triangles, in its file's own unit.

    Each face lists three vertices, anticlockwise as seen from outside. Two surfaces are equal if their digests are.
    """

    vertices: NDArray[np.float32] = field(compare=False, repr=False)
    faces: NDArray[np.int32] = field(compare=False, repr=False)
    digest: str = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "vertices", np.ascontiguousarray(self.vertices, "<f4"))
        object.__setattr__(self, "faces", np.ascontiguousarray(self.faces, "<i4"))
        digest = hashlib.sha256(self.vertices.tobytes() + self.faces.tobytes()).hexdigest()[:16]
        object.__setattr__(self, "digest", digest)

    def triangles(self) -> Array:
        """Return the coordinates of the triangles, indexed [triangle, corner, axis]."""
        return self.vertices.astype(float)[self.faces]

    @cached_property
    def own_axes(self) -> Array:
        """The axes along which the part lies squarely, as rows."""
        return _own_axes(self.triangles())

    @cached_property
    def own_extents(self) -> Array:
        """The part's size along each of its own axes."""
        return np.ptp(self.vertices.astype(float) @ self.own_axes.T, axis=0)

    @cached_property
    def extents(self) -> tuple[float, ...]:
        """The part's sizes along the file's x, y and z.

        If the part lies at an angle in its file, they are along its own axes instead, the shortest first.
        """
        in_file = np.ptp(self.vertices.astype(float), axis=0)
        own = np.sort(self.own_extents)
        return tuple((own if own.prod() < ASKEW_VOLUME_RATIO * in_file.prod() else in_file).tolist())

    @cached_property
    def volume_and_area(self) -> tuple[float, float]:
        """The enclosed volume, by the divergence theorem, and the area. Both are in the file's unit."""
        triangles = self.triangles() - self.vertices[0]
        vectors = area_vectors(triangles)
        return float((triangles[:, 0] * vectors).sum() / 3), float(np.linalg.norm(vectors, axis=1).sum())


def area_vectors(triangles: Array) -> Array:
    """Return each triangle's outward normal, multiplied by its area."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def _dominant_normal(normals: Array, areas: Array) -> Array:
    """Return the direction that the most area faces, counting opposite directions as one."""
    candidates = normals[np.searchsorted(np.cumsum(areas), np.linspace(0.01, 0.99, NORMAL_CANDIDATES) * areas.sum())]
    facing_areas = [areas[np.abs(normals @ candidate) > PARALLEL_COSINE].sum() for candidate in candidates]
    return candidates[int(np.argmax(facing_areas))]


def _own_axes(triangles: Array) -> Array:
    """Return three axes, as rows, along which the part lies squarely.

    With them, the answer does not depend on how the part lies in its file. They are the normals of its flat faces or
    the principal axes of its surface, whichever gives the smaller bounding box.
    """
    vectors = area_vectors(triangles)
    areas = np.linalg.norm(vectors, axis=1)
    normals = vectors / np.maximum(areas, 1e-300)[:, None]
    corners = triangles.reshape(-1, 3)
    centroids = triangles.mean(axis=1)
    # The covariance of the whole surface is a quarter of the corners' plus three quarters of the centroids'.
    covariance = np.cov(corners.T, aweights=np.repeat(areas, 3), ddof=0)
    covariance += 3 * np.cov(centroids.T, aweights=areas, ddof=0)
    principal_axes = np.linalg.eigh(covariance)[1].T
    candidates = [principal_axes]
    for first in (_dominant_normal(normals, areas), principal_axes[0], principal_axes[2]):
        perpendicular_areas = areas * (np.abs(normals @ first) < PERPENDICULAR_COSINE)
        if perpendicular_areas.any():
            third = np.cross(first, _dominant_normal(normals, perpendicular_areas))
            third /= np.linalg.norm(third)
            candidates.append(np.array([first, np.cross(third, first), third]))

    def box_volume(axes: Array) -> float:
        penalty = PRINCIPAL_AXES_PENALTY if axes is principal_axes else 1
        return float(np.ptp(corners @ axes.T, axis=0).prod() * penalty)

    best = min(candidates, key=box_volume)
    return best * np.sign(np.linalg.det(best))  # right-handed
