"""The solver's view of a meshed shape: its grids, its core and its view factors."""

import math
from abc import ABC, abstractmethod
from functools import cached_property, lru_cache

import numpy as np
import shapely

from lumped.model.arrays import Array
from lumped.model.geometry.parts import Cad, Prism, Section, Turned
from lumped.model.geometry.surface import area_vectors
from lumped.model.shapes import Meshed
from lumped.physics.conduction.grid import Grid, grading_for, stencil, unit_spacing
from lumped.physics.geometry.cut_cells import cut_mesh
from lumped.physics.geometry.lagging import lagging_place
from lumped.physics.geometry.mesh import Mesh, mesh_grid
from lumped.physics.geometry.perimeter import Perimeter
from lumped.physics.geometry.triangles import section_mesh
from lumped.physics.geometry.view_factors import BAND_BOUNDS, ViewFactors, section_view_factors, surface_view_factors

# The intervals of a section's first two meshes, and of a CAD part's, which must both fit within the limits below.
FIRST_INTERVALS = 4
SECOND_INTERVALS = 7
CAD_FIRST_INTERVALS = 5
CAD_SECOND_INTERVALS = 8
MAX_NODES = 160_000  # of a CAD part
MAX_LATTICE_CELLS = 4e6  # of the lattice around it

# These are estimates.
MIN_CELLS = 20_000  # on a CAD part's second mesh: with fewer, two meshes may agree by luck
MAX_CELLS_PER_LENGTH = 20  # across a length of V/As, on a CAD part's finest mesh
SURFACE_NODES_PER_CELL = 1.8  # the further nodes for each cell-sized square of the surface
CORE_NODE_TOLERANCE = 0.06  # of the core's depth: a node so near the core serves as its node
AXIS_TOLERANCE = 0.2  # of the core's depth: a turned part's core that is so near the axis lies on it
SURFACE_TOLERANCE = 0.02  # of a part's V/As: a point so little outside it counts as on it
MAIN_AREA_FRACTION = 0.97  # of a CAD part's area: the smallest triangles, which are the rest, are fillets and chamfers
MAX_FACES = 24  # places at which the surface's hardness is followed
MIN_FACE_FRACTION = 0.02  # of an outline's length: a shorter face, such as a chamfer, is no place for a hardness test


class Body(ABC):
    """A shape that can be meshed. Places are in the shape's own coordinates.

    In its methods, `skin` is the thickness of the surface layer that must be resolved, and `intervals` says how fine
    the mesh is: about that many cells lie between the surface and the core.
    """

    shape: Meshed
    view_factors: ViewFactors

    @abstractmethod
    def grid(self, skin: float, intervals: int, places: Array) -> Grid:
        """Return the kernel's grid, with a probe at each place."""

    @abstractmethod
    def mesh(self, skin: float, intervals: int) -> Mesh:
        """Return the mesh. For a prism, it is that of the cross-section only."""

    @abstractmethod
    def nearest_surface(self, place: Array) -> Array:
        """Return the nearest point on the cooled surface."""

    @abstractmethod
    def encloses(self, place: Array) -> bool:
        """Return whether the place is inside the part."""

    @abstractmethod
    def _face_middles(self) -> Array: ...

    @cached_property
    def face_middles(self) -> Array:
        """Places that are spread over the surface and keep away from its edges, as hardness tests do."""
        return self._face_middles()

    def holds(self, place: Array) -> bool:
        """Return whether the place is inside the part, or on its surface within a tolerance."""
        near = np.linalg.norm(self.nearest_surface(place) - place) < SURFACE_TOLERANCE * self.shape.volume_over_area
        return bool(near) or self.encloses(place)

    @abstractmethod
    def _lagging(self) -> Array:
        """Return the place that cools last in a typical quench."""

    @cached_property
    def line(self) -> tuple[Array, Array]:
        """The place that lags most in an ordinary quench, and the surface nearest to it."""
        core = self._lagging()
        return core, self.nearest_surface(core)

    @property
    def depth(self) -> float:
        """The distance from the core to the nearest surface."""
        return float(np.linalg.norm(self.line[1] - self.line[0]))

    def _plain_grid(self, mesh: Mesh, places: Array) -> Grid:
        hidden = mesh.face_areas * (1 - self.view_factors.clear[mesh.view_index])
        probes, weights = mesh.stencils(places)
        grid = mesh_grid(mesh.volume, mesh.pairs, mesh.link, mesh.face_nodes, mesh.face_areas, hidden)
        return grid._replace(probes=probes, probe_weights=np.ascontiguousarray(weights))


class SectionBody(Body):
    """A turned or extruded part, which is meshed through its two-dimensional section."""

    shape: Section

    def __init__(self, shape: Section) -> None:
        self.shape = shape
        self.edge = Perimeter(shape.rings, turned=isinstance(shape, Turned))
        self.length = shape.height if isinstance(shape, Prism) else None
        self.view_factors = section_view_factors(shape.rings, self.edge, self.length)
        self._mesh = lru_cache(maxsize=4)(self._new_mesh)

    def _laid_out(self, grading: int, intervals: int, core: Array) -> Mesh:
        volume = self.shape.volume_and_area()[0] / (self.length or 1)
        return section_mesh(self.edge, volume, self.edge.reach * math.exp(1 - grading), intervals, core)

    @cached_property
    def _first_mesh(self) -> Mesh:
        return self._laid_out(1, FIRST_INTERVALS, self.edge.deepest())

    def _new_mesh(self, grading: int, intervals: int) -> Mesh:
        """Lay out a mesh with a node at the core. The first mesh is reused if it has one."""
        core = self.line[0][None, :2]
        if (grading, intervals) == (1, FIRST_INTERVALS):
            off_core = np.linalg.norm(self._first_mesh.places - core, axis=1).min()
            if off_core < CORE_NODE_TOLERANCE * self.edge.reach or (self.edge.turned and core[0, 0] == 0):
                return self._first_mesh
        return self._laid_out(grading, intervals, core)

    def mesh(self, skin: float, intervals: int) -> Mesh:
        reach = self.edge.reach
        return self._mesh(grading_for(reach, min(skin, reach, (self.length or math.inf) / 2)), intervals)

    def grid(self, skin: float, intervals: int, places: Array) -> Grid:
        mesh = self.mesh(skin, intervals)
        if self.length is None:
            return self._plain_grid(mesh, places[:, :2])
        half = self.length / 2
        heights = half * unit_spacing(intervals, grading_for(half, min(skin, half, self.edge.reach)), two_sided=False)
        return _prism_grid(mesh, heights, self.view_factors.clear.reshape(len(BAND_BOUNDS) - 1, -1), places)

    def _lagging(self) -> Array:
        place = lagging_place(self._first_mesh)
        if isinstance(self.shape, Prism):
            return np.append(place, 0.0)
        on_axis = np.array([0.0, place[1]])  # a fit from one side of the axis misses it a little
        return on_axis if place[0] < AXIS_TOLERANCE * self.edge.reach and self.encloses(on_axis) else place

    def nearest_surface(self, place: Array) -> Array:
        side = np.append(self.edge.nearest(place[:2]), place[2:])
        if self.length is None:
            return side
        end = math.copysign(self.length / 2, place[2])
        if abs(place[2]) > abs(end):
            return np.append(place[:2] if self._covers(place) else side[:2], end)
        nearer = abs(end - place[2]) < np.linalg.norm(side - place) and self._covers(place)
        return np.append(place[:2], end) if nearer else side

    def _face_middles(self) -> Array:
        """Return the middle of each face, which runs from one sharp corner to the next.

        A long face, which may be a curve, gets several places.
        """
        edge = self.edge
        starts = edge.corner_arcs[:-1]
        lengths = np.diff(edge.corner_arcs)
        wide = lengths >= min(MIN_FACE_FRACTION * lengths.sum(), lengths.max())
        arcs = []
        for start, length in zip(starts[wide], lengths[wide], strict=True):
            count = max(int(MAX_FACES / 2 * length / lengths.sum()), 1)
            arcs += list(start + length * (np.arange(count) + 0.5) / count)
        pieces = np.searchsorted(edge.arcs, arcs, side="right") - 1
        places = edge.starts[pieces] + edge.directions[pieces] * (arcs - edge.arcs[pieces])[:, None]
        places = places[edge.cooled[pieces]]
        return np.column_stack([places, np.zeros(len(places))]) if isinstance(self.shape, Prism) else places

    def _covers(self, place: Array) -> bool:
        """Return whether the place lies within the section's outline, whatever its height."""
        outline, *holes = self.shape.rings
        return bool(shapely.intersects_xy(shapely.Polygon(outline, holes), *place[:2]))

    def encloses(self, place: Array) -> bool:
        return self._covers(place) and (self.length is None or abs(place[2]) <= self.length / 2)


def _prism_grid(mesh: Mesh, heights: Array, clear: Array, places: Array) -> Grid:
    """Build the grid of half a prism: the section's mesh at each height, from the cooled end down to the middle.

    `clear` holds the view factors of the wall, with a row for each band between BAND_BOUNDS.
    """
    count = len(mesh.volume)
    heights = heights[::-1]
    bounds = np.concatenate([heights[:1], (heights[1:] + heights[:-1]) / 2, [0.0]])
    widths = -np.diff(bounds)
    firsts = count * np.arange(len(heights))
    lower = np.arange(firsts[-1])
    pairs = np.hstack([(mesh.pairs[:, None] + firsts[:, None]).reshape(2, -1), [lower, lower + count]])
    link = np.append(np.outer(widths, mesh.link), np.outer(-1 / np.diff(heights), mesh.volume))
    faces = np.append(np.add.outer(firsts, mesh.face_nodes), np.arange(count))
    walls = np.outer(widths, mesh.face_areas)
    overlap = -np.diff(np.clip(bounds[:, None] / heights[0], BAND_BOUNDS[:-1], BAND_BOUNDS[1:]), axis=0)
    seen = (overlap / overlap.sum(axis=1, keepdims=True)) @ clear[:, mesh.view_index]
    areas = np.append(walls, mesh.volume)
    hidden = np.append(walls * np.maximum(1 - seen, 0), np.zeros(count))
    grid = mesh_grid(np.outer(widths, mesh.volume).ravel(), pairs, link, faces, areas, hidden)

    near, weights = mesh.stencils(places[:, :2])
    zs, z_of = np.unique(np.abs(places[:, 2]), return_inverse=True)
    levels, shares = (np.array(part)[z_of] for part in zip(*(stencil(-heights, -z) for z in zs), strict=True))
    probes = (count * levels[:, :, None] + near[:, None]).reshape(len(places), -1)
    return grid._replace(probes=probes, probe_weights=(shares[:, :, None] * weights[:, None]).reshape(probes.shape))


class CadBody(Body):
    """A part from a CAD file, which is meshed with cut cells. `finest` is the smallest cell that fits the limits."""

    shape: Cad

    def __init__(self, shape: Cad) -> None:
        self.shape = shape
        self.view_factors = surface_view_factors(self._triangles(shape))
        volume, area = shape.volume_and_area()
        box = shape.surface.own_extents * shape.unit
        self.finest = shape.volume_over_area / MAX_CELLS_PER_LENGTH
        while volume / self.finest**3 + SURFACE_NODES_PER_CELL * area / self.finest**2 > MAX_NODES or (
            np.maximum(box / self.finest, 3).prod() > MAX_LATTICE_CELLS
        ):
            self.finest *= 1.05
        self._mesh = lru_cache(maxsize=3)(self._new_mesh)

    @staticmethod
    def _triangles(shape: Cad) -> Array:
        return shape.surface.triangles() * shape.unit

    def cell(self, intervals: int) -> float:
        """Return the cell size for this many intervals. It may be less than the finest that fits."""
        compact = CAD_SECOND_INTERVALS * math.cbrt(self.shape.volume_and_area()[0] / MIN_CELLS)
        return max(min(4 * self.shape.volume_over_area, compact), CAD_SECOND_INTERVALS * self.finest) / intervals

    def _new_mesh(self, cell: float) -> Mesh:
        return cut_mesh(self._triangles(self.shape), self.shape.surface.own_axes, cell, self.view_factors)

    def mesh(self, skin: float, intervals: int) -> Mesh:
        return self._mesh(max(self.cell(intervals), self.finest))

    def grid(self, skin: float, intervals: int, places: Array) -> Grid:
        return self._plain_grid(self.mesh(skin, intervals), places)

    def _lagging(self) -> Array:
        return lagging_place(self.mesh(math.inf, CAD_FIRST_INTERVALS))

    def _face_middles(self) -> Array:
        """Take the centres of triangles that are large for their part, each as far as possible from those before."""
        triangles = self._triangles(self.shape)
        areas = np.linalg.norm(area_vectors(triangles), axis=1)
        by_size = np.argsort(-areas, kind="stable")
        count = int(np.searchsorted(np.cumsum(areas[by_size]), MAIN_AREA_FRACTION * areas.sum())) + 1
        centres = triangles[by_size[:count]].mean(axis=1)
        chosen = [0]
        distances = np.linalg.norm(centres - centres[0], axis=1)
        while len(chosen) < min(MAX_FACES, count):
            chosen.append(int(distances.argmax()))
            distances = np.minimum(distances, np.linalg.norm(centres - centres[chosen[-1]], axis=1))
        return centres[chosen]

    def nearest_surface(self, place: Array) -> Array:
        """Return the nearest point on any triangle, which is either on a side or inside its face."""
        corners = self._triangles(self.shape) - place
        within = np.linalg.norm(corners, axis=2).min()
        corners = corners[np.linalg.norm(np.clip(0, corners.min(axis=1), corners.max(axis=1)), axis=1) <= within]
        sides = np.roll(corners, -1, axis=1) - corners
        normals = area_vectors(corners)
        shares = -(corners * sides).sum(axis=2) / np.maximum((sides**2).sum(axis=2), 1e-300)
        on_sides = corners + sides * np.clip(shares, 0, 1)[..., None]
        over = ((np.cross(corners, sides) * normals[:, None]).sum(axis=2) > 0).all(axis=1)
        normals = normals[over]
        on_faces = normals * ((corners[over, 0] * normals).sum(axis=1) / (normals**2).sum(axis=1))[:, None]
        feet = np.concatenate([on_sides.reshape(-1, 3), on_faces])
        return place + feet[np.linalg.norm(feet, axis=1).argmin()]

    def encloses(self, place: Array) -> bool:
        """Return whether the surface fills the whole solid angle around the place."""
        corners = self._triangles(self.shape) - place
        a, b, c = (corners / np.maximum(np.linalg.norm(corners, axis=2, keepdims=True), 1e-300)).transpose(1, 0, 2)
        halves = np.arctan2((a * np.cross(b, c)).sum(axis=1), 1 + (a * b + b * c + c * a).sum(axis=1))
        return bool(halves.sum() > np.pi)


@lru_cache(maxsize=4)
def _cad_body(shape: Cad) -> CadBody:
    return CadBody(shape)


_section_body = lru_cache(maxsize=16)(SectionBody)


def body_of(shape: Meshed) -> Body:
    """Return the shape's body, which is cached with its meshes."""
    return _cad_body(shape) if isinstance(shape, Cad) else _section_body(shape)


def forget_bodies() -> None:
    """Clear the caches, so that a benchmark can time a shape that is met for the first time."""
    _cad_body.cache_clear()
    _section_body.cache_clear()
