"""Mesh a CAD part by the cut-cell method.

A lattice of equal, box-shaped cells is laid over the part. A cell that the part's surface passes through is "cut": only
some of it is solid. The mesh is built in five steps:

1. `clipping` cuts the surface's triangles into pieces that each lie in one cell, and sums their integrals by cell.
2. The divergence theorem turns those sums into each cell's solid volume, its centroid, and its "openings", which are
   the solid areas that it shares with its neighbours. These are exact, so a slanted or thin wall has its true mass and
   area, whatever the cells' size.
3. Each cell gets an inner node at its centroid. A cell with very little solid shares the node of a neighbour.
4. A cut cell also gets a surface node for each "facing" of its surface. A facing is the direction, of −x, +x, −y, +y,
   −z and +z, that is nearest to the surface's normal.
5. Neighbouring nodes are linked. A link is a cross-section over a distance, so k times it is a conductance.

The comments give each array's shape in [square brackets]. An `axis` is x, y or z. Until the last step, coordinates are
measured along the lattice, from its lowest corner.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lumped.model.arrays import Array, Indices
from lumped.model.geometry.surface import area_vectors
from lumped.model.messages import InputError
from lumped.physics.geometry import clipping
from lumped.physics.geometry.clipping import AREA, COLUMNS_PER_FACING, FIRST_MOMENT, MIDDLE, NORMAL, SECOND_MOMENTS
from lumped.physics.geometry.mesh import Mesh
from lumped.physics.geometry.view_factors import ViewFactors

MAX_CUT_CELLS = 500_000
FACING_COUNT = 6

# These are estimates.
SLIVER_FRACTION = 0.25  # of a whole cell: a smaller cell joins a neighbour
MIN_HOST_RATIO = 3  # that neighbour must be this many times larger
MAX_OVERLAP_FRACTION = 0.005  # of the volume: if more is counted twice or is negative, the surface crosses itself
MIN_LINK_FRACTION = 0.3  # of a cell's size: the shortest distance between two linked nodes
MAX_SURFACE_FRACTION = 0.8  # of a cell's volume: the most that its surface nodes may take

# These guard against rounding errors.
LATTICE_MARGIN = 1e-6  # of the part's extent: the lattice reaches this much further on each side
MIN_VOLUME_FRACTION = 1e-9  # of a whole cell
MIN_AREA_FRACTION = 1e-7  # of a cell's side: a smaller opening or piece of surface is ignored
AXIS_PREFERENCE = (1.002, 1.001, 1)  # breaks ties, so that all the triangles of a 45° chamfer get the same facing


@dataclass(frozen=True)
class _Lattice:
    """The lattice of cells around a part."""

    origin: Array  # [axis]: its lowest corner
    cell_size: Array  # [axis]
    counts: Indices  # [axis]: the number of cells

    @property
    def cell_volume(self) -> float:
        return self.cell_size.prod()

    def positions(self, flat_indices: Indices) -> Indices:
        """Return the position [cell, axis] of each cell, counted in cells, from its index in the flattened lattice."""
        return np.column_stack(np.unravel_index(flat_indices, self.counts))


@dataclass(frozen=True)
class _SurfaceSums:
    """The integrals over the surface in each cut cell. `clipping` describes the columns."""

    row_of_cell: NDArray[np.int32]  # [x, y, z]: each cell's row in `sums`, or −1 if it is not cut
    sums: Array  # [cut cell, column]


@dataclass(frozen=True)
class _Cells:
    """The cells that hold any of the part."""

    flat_indices: Indices  # [cell], ascending: where each lies in the flattened lattice
    volumes: Array  # [cell]
    centroids: Array  # [cell, axis]
    far_areas: Array  # [cell, axis]: the solid area of the side that lies towards +x, +y or +z


@dataclass(frozen=True)
class _Openings:
    """The solid areas that neighbouring cells share."""

    cell_pairs: Indices  # [2, opening]: the cell before it and the cell beyond it, as indices into `_Cells`
    axes: Indices  # [opening]: the axis along which the two cells are neighbours
    areas: Array  # [opening]


@dataclass(frozen=True)
class _Faces:
    """The cooled faces. Each is all the surface of one facing that lies over one inner node."""

    inner_nodes: Indices  # [face]
    areas: Array  # [face]
    centroids: Array  # [face, axis]
    normals: Array  # [face, axis], of unit length


def _lattice_around(triangles: Array, size: float) -> _Lattice:
    """Fit a lattice with cells of about this size to the triangles' bounding box."""
    extents = np.ptp(triangles, axis=(0, 1))
    cells_on_each_side = np.maximum(np.round((extents / size - 1) / 2), 1).astype(int)
    counts = 2 * cells_on_each_side + 1  # an odd number, so that a node lies in the middle
    return _Lattice(
        origin=triangles.min(axis=(0, 1)) - LATTICE_MARGIN * extents,
        cell_size=extents * (1 + 2 * LATTICE_MARGIN) / counts,
        counts=counts,
    )


def _sum_surface(triangles: Array, lattice: _Lattice) -> _SurfaceSums:
    """Cut the triangles along the lattice's planes, and sum the pieces in each cell."""
    vectors = area_vectors(triangles)
    normals = vectors / np.maximum(np.linalg.norm(vectors, axis=1), 1e-300)[:, None]  # a triangle may have no area
    main_axis = (np.abs(normals) * AXIS_PREFERENCE).argmax(axis=1)
    faces_forwards = normals[np.arange(len(normals)), main_axis] > 0
    facings = 2 * main_axis + faces_forwards

    row_of_cell = np.full(lattice.counts, -1, np.int32)
    sums = np.zeros((min(lattice.counts.prod(), MAX_CUT_CELLS), clipping.COLUMN_COUNT))
    scratch = np.zeros((5, clipping.MAX_CORNERS, 3))
    rows_used = clipping.sum_pieces(triangles, normals, facings, lattice.cell_size, row_of_cell, sums, scratch)
    if rows_used < 0:
        raise InputError("shape", "has too many fine details to be meshed. Leave out threads, mesh and lettering.")
    return _SurfaceSums(row_of_cell, sums[:rows_used])


def _by_facing(sums: Array) -> Array:
    """Rearrange the sums [cut cell, column] as [cut cell, facing, column], without the moments."""
    return sums[:, :FIRST_MOMENT].reshape(-1, FACING_COUNT, COLUMNS_PER_FACING)


def _far_areas(is_cut: NDArray[np.bool_], cut_sums: Array) -> Array:
    """Return the solid area [axis, x, y, z] of each cell's far side along each axis.

    The normals of a closed body integrate to zero. So the far side's solid area is the near side's, less the integral
    of the surface's outward normal in the cell. Along a row of cells, that is a running sum.
    """
    normal_integrals = _by_facing(cut_sums)[..., NORMAL:].sum(axis=1)  # [cut cell, axis]
    areas = np.zeros((3, *is_cut.shape))
    for axis in range(3):
        areas[axis][is_cut] = -normal_integrals[:, axis]
        np.cumsum(areas[axis], axis=axis, out=areas[axis])
    return areas


def _solid_cells(surface: _SurfaceSums, lattice: _Lattice) -> _Cells:
    """Find the cells that hold any of the part, with their volumes and centroids.

    By the divergence theorem, the volume is ∮x·n_x dA and its moment is ∮x²/2·n_x dA, around the solid in the cell.
    With x measured from the cell's near side, only the far side and the part's surface contribute.
    """
    cell_size = lattice.cell_size
    is_cut = surface.row_of_cell >= 0  # [x, y, z]
    cut_sums = surface.sums[surface.row_of_cell[is_cut]]  # in the lattice's order
    all_far_areas = _far_areas(is_cut, cut_sums)
    is_filled = np.abs(all_far_areas[0]) * cell_size[0] > lattice.cell_volume / 2  # an uncut cell is full or empty
    flat_indices = np.flatnonzero(is_cut | is_filled)

    far_areas = all_far_areas.reshape(3, -1)[:, flat_indices].T
    volumes = far_areas[:, 0] * cell_size[0]
    moments = far_areas * cell_size**2 / 2
    has_surface = is_cut.ravel()[flat_indices]
    volumes[has_surface] += cut_sums[:, FIRST_MOMENT]
    moments[has_surface] += cut_sums[:, SECOND_MOMENTS:]

    impossible_volume = np.abs(volumes - np.clip(volumes, 0, lattice.cell_volume)).sum()
    if impossible_volume > MAX_OVERLAP_FRACTION * volumes.sum():
        raise InputError("shape", "its surface passes through itself. Unite it into one solid in your CAD program.")
    volumes = np.maximum(volumes, MIN_VOLUME_FRACTION * lattice.cell_volume)
    centroids = lattice.positions(flat_indices) * cell_size + np.clip(moments / volumes[:, None], 0, cell_size)
    return _Cells(flat_indices=flat_indices, volumes=volumes, centroids=centroids, far_areas=far_areas)


def _openings(cells: _Cells, lattice: _Lattice) -> _Openings:
    """Pair each cell with the neighbours to which its far sides are open."""
    near_cells, axes = np.nonzero(cells.far_areas * lattice.cell_size > MIN_AREA_FRACTION * lattice.cell_volume)
    _, count_y, count_z = lattice.counts
    strides = np.array([count_y * count_z, count_z, 1])  # the step in the flat index to the next cell along each axis
    flat_beyond = cells.flat_indices[near_cells] + strides[axes]
    far_cells = np.minimum(np.searchsorted(cells.flat_indices, flat_beyond), len(cells.flat_indices) - 1)
    has_neighbour = cells.flat_indices[far_cells] == flat_beyond
    return _Openings(
        cell_pairs=np.array([near_cells, far_cells])[:, has_neighbour],
        axes=axes[has_neighbour],
        areas=cells.far_areas[near_cells, axes][has_neighbour],
    )


def _node_of_each_cell(volumes: Array, openings: _Openings, cell_volume: float) -> Indices:
    """Number the inner nodes. A sliver shares the node of the large neighbour to which it is most open."""
    both_ways = np.concatenate([openings.cell_pairs, openings.cell_pairs[::-1]], axis=1)
    smallest_first = np.argsort(np.tile(openings.areas, 2), kind="stable")
    cell, neighbour = both_ways[:, smallest_first]
    is_sliver = volumes[cell] < SLIVER_FRACTION * cell_volume
    can_merge = is_sliver & (volumes[neighbour] > MIN_HOST_RATIO * volumes[cell])
    host = np.arange(len(volumes))
    host[cell[can_merge]] = neighbour[can_merge]  # a sliver's last assignment wins, which is its largest opening
    while (host[host] != host).any():  # a host may itself be a sliver with a host
        host = host[host]
    return np.unique(host, return_inverse=True)[1]


def _sum_rows(groups: Indices, rows: Array) -> Array:
    """Sum the rows [row, column] that belong to each group, giving [group, column]."""
    return np.column_stack([np.bincount(groups, column) for column in rows.T])


def _faces(surface: _SurfaceSums, cells: _Cells, node_of_cell: Indices, lattice: _Lattice) -> _Faces:
    """Collect the pieces of surface into one face for each inner node and facing."""
    rows = surface.row_of_cell.ravel()[cells.flat_indices]
    cut_cells = np.flatnonzero(rows >= 0)
    sums = _by_facing(surface.sums[rows[cut_cells]])
    cut_index, facings = np.nonzero(sums[..., AREA] > MIN_AREA_FRACTION * lattice.cell_size.min() ** 2)
    pieces = sums[cut_index, facings]  # [piece, column]
    cell_of_piece = cut_cells[cut_index]

    # The sums measure a centroid from its own cell's corner. Measure it from the lattice's before adding cells up.
    positions = lattice.positions(cells.flat_indices[cell_of_piece])
    pieces[:, MIDDLE:NORMAL] += pieces[:, [AREA]] * positions * lattice.cell_size

    face_keys, face_of_piece = np.unique(FACING_COUNT * node_of_cell[cell_of_piece] + facings, return_inverse=True)
    totals = _sum_rows(face_of_piece, pieces)  # [face, column]
    areas = totals[:, AREA]
    return _Faces(
        inner_nodes=face_keys // FACING_COUNT,
        areas=areas,
        centroids=totals[:, MIDDLE:NORMAL] / areas[:, None],
        normals=totals[:, NORMAL:] / np.linalg.norm(totals[:, NORMAL:], axis=1, keepdims=True),
    )


def _depths(faces: _Faces, node_places: Array, node_volumes: Array, lattice: _Lattice) -> Array:
    """Return how far below each face its inner node lies, along the face's normal."""
    nodes = faces.inner_nodes
    volume_over_area = node_volumes[nodes] / np.bincount(nodes, faces.areas)[nodes]
    min_depths = MIN_LINK_FRACTION * np.minimum(volume_over_area, lattice.cell_size.min())
    return np.maximum(((faces.centroids - node_places[nodes]) * faces.normals).sum(axis=1), min_depths)


def _surface_volumes(faces: _Faces, depths: Array, node_volumes: Array) -> Array:
    """Return the volume that each surface node takes from its inner node.

    It takes the layer halfway to that node, as on a grid with axes, or less if that would leave the node too little.
    """
    nodes = faces.inner_nodes
    layers = faces.areas * depths / 2
    available = MAX_SURFACE_FRACTION * node_volumes[nodes]
    return layers * np.minimum(available / np.bincount(nodes, layers)[nodes], 1)


def cut_mesh(triangles: Array, axes: Array, size: float, view_factors: ViewFactors) -> Mesh:
    """Mesh the solid inside a closed surface.

    Args:
        triangles: The surface, as [triangle, corner, axis] in m. The mesh's places are in the same coordinates.
        axes: The lattice's three directions, as the rows of a rotation matrix.
        size: The wanted size of a cell, in m.
        view_factors: The samples of this surface. Each face is matched to the nearest one.

    Raises:
        InputError: If the surface passes through itself, or cuts too many cells.
    """
    aligned = triangles @ axes.T
    lattice = _lattice_around(aligned, size)
    surface = _sum_surface(aligned - lattice.origin, lattice)
    cells = _solid_cells(surface, lattice)
    openings = _openings(cells, lattice)

    # The inner nodes, and the links between them.
    node_of_cell = _node_of_each_cell(cells.volumes, openings, lattice.cell_volume)
    node_volumes = np.bincount(node_of_cell, cells.volumes).astype(float)
    node_places = _sum_rows(node_of_cell, cells.centroids * cells.volumes[:, None]) / node_volumes[:, None]
    node_pairs = node_of_cell[openings.cell_pairs]
    distances = node_places[node_pairs[1], openings.axes] - node_places[node_pairs[0], openings.axes]
    inner_links = openings.areas / np.maximum(distances, MIN_LINK_FRACTION * lattice.cell_size[openings.axes])

    # The surface nodes, which are numbered after the inner ones.
    faces = _faces(surface, cells, node_of_cell, lattice)
    depths = _depths(faces, node_places, node_volumes, lattice)
    surface_volumes = _surface_volumes(faces, depths, node_volumes)
    inner_volumes = node_volumes - np.bincount(faces.inner_nodes, surface_volumes, len(node_volumes))
    surface_nodes = len(node_volumes) + np.arange(len(faces.areas))

    places = (np.concatenate([node_places, faces.centroids]) + lattice.origin) @ axes
    return Mesh.ordered(
        places=places,
        volume=np.append(inner_volumes, surface_volumes),
        pairs=np.concatenate([node_pairs, [faces.inner_nodes, surface_nodes]], axis=1),
        link=np.append(inner_links, faces.areas / depths),
        faces=surface_nodes,
        areas=faces.areas,
        view_index=view_factors.nearest(places[surface_nodes], faces.normals @ axes),
    )
