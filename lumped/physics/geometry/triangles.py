"""Mesh a section: nodes on its edge and in layers under it, each with the Voronoi cell around it as its volume."""

from itertools import chain

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from lumped.model.arrays import Array, Indices
from lumped.model.messages import InputError
from lumped.physics.conduction.grid import grading_for, unit_spacing
from lumped.physics.geometry.edge_nodes import ANGLE_PER_INTERVAL, EDGE_SPACING_RATIO, edge_node_arcs
from lumped.physics.geometry.layers import inscribed, spread_out
from lumped.physics.geometry.mesh import Mesh
from lumped.physics.geometry.perimeter import SHARP_ANGLE, Perimeter, left_of, turns

# These are estimates.
MIN_NODE_SPACING = 0.62  # of the gap between layers: nodes that would lie closer are left out
MAX_TRIANGLE_SIDE = 2.5  # times the widest such gap: a triangle as long as this lacks nodes
MAX_COLUMN_DEPTH = 1.05  # times the radius of the largest circle inside the section
EDGE_CLEARANCE = 0.495  # of a side's length: just under its half, so that a node exactly on the circle stays
MIN_CELL_FRACTION = 0.02  # of a node's third of its triangles: obtuse triangles could make its volume negative
MAX_VOLUME_ERROR = 0.1  # a mesh whose cells differ from the true volume by this fraction is refused
MIN_CONNECTED_FRACTION = 0.998  # of the volume: a mesh with less in one connected piece is refused

MAX_LATTICE_NODES = 1e6  # bounds the memory for filling gaps
FLAT_TOLERANCE = 1e-9  # twice a triangle's area over its sides squared: below this, its corners are in line
SHEAR = np.array([[1, 1e-7], [0, 1]])  # picks a diagonal of each rectangle, which Qhull is slow to do


def _columns(edge: Perimeter, arcs: Array, following: Indices, intervals: int) -> tuple[Indices, Array]:
    """Return the edge nodes from which a column of nodes runs inwards, and each column's direction.

    An inside corner has a fan of columns.
    """
    places = edge.at(arcs)
    before = np.argsort(following)
    after = places[following] - places
    turn = turns(after[before], after)
    cooled = edge.cooled[edge.piece_at(arcs)]
    fan_size = 2 * np.ceil(-turn * intervals / ANGLE_PER_INTERVAL / 2) + 1  # odd, so that one column halves the corner
    has_column = turn < 2 * SHARP_ANGLE  # a sharp outside corner has none
    counts = np.where(turn < -SHARP_ANGLE, fan_size, has_column).astype(int)
    counts *= cooled & cooled[before]
    node = np.repeat(np.arange(len(arcs)), counts)
    rank = np.arange(len(node)) - (np.cumsum(counts) - counts)[node]
    fan_fraction = np.where(counts[node] > 1, rank / np.maximum(counts[node] - 1, 1), 0.5)
    normal = left_of(after)[node]
    angle = np.arctan2(normal[:, 1], normal[:, 0]) - fan_fraction * turn[node]
    return node, np.column_stack([np.cos(angle), np.sin(angle)])


def _inner_nodes(
    edge: Perimeter, arcs: Array, following: Indices, intervals: int, fractions: Array, core: Array
) -> Array:
    """Return the nodes inside the section, in columns under the edge's nodes.

    Each column ends on a node midway to the next surface, where the part lags most. The layers lie at `fractions` of
    the way there. Where nodes would crowd, the `core` is kept first, and then the deepest ends of columns.
    """
    places = edge.at(arcs)
    pieces = edge.piece_at(arcs)
    node, normals = _columns(edge, arcs, following, intervals)
    cooled = edge.cooled[pieces] | edge.cooled[pieces[np.argsort(following)]]
    midway = np.minimum(
        inscribed(places[node], normals, edge.mirrored(places[cooled]))[0], MAX_COLUMN_DEPTH * edge.reach
    )
    scale = np.maximum(edge.scale[pieces[node]], midway)
    depths = np.outer(fractions[1:], scale)
    gaps = np.outer(np.diff(fractions), scale)
    last_gap = np.minimum(scale * np.interp(midway / scale, fractions[1:], np.diff(fractions)), midway)
    wanted = np.vstack([np.ones(len(node), bool), depths < midway - gaps / 2])
    depths = np.vstack([midway, depths])
    gaps = np.vstack([last_gap, gaps])
    inner = (places[node] + depths[..., None] * normals)[wanted]
    deepest_first = np.append(np.argsort(-midway, kind="stable"), np.arange(len(node), len(inner)))
    inner = np.concatenate([core, inner[deepest_first]])
    spacing = np.append(np.full(len(core), last_gap[midway.argmax()]), gaps[wanted][deepest_first])

    keep = inner[:, 0] > spacing / 2 if edge.turned else np.ones(len(inner), bool)
    # A node within the circle on a piece of the edge would put a Voronoi cell's corner outside the part.
    chords = places[following] - places
    near = KDTree(inner).query_ball_point(places + chords / 2, EDGE_CLEARANCE * np.linalg.norm(chords, axis=1))
    keep[np.fromiter(chain.from_iterable(near), int)] = False
    min_spacing = np.append(np.zeros(len(places)), MIN_NODE_SPACING * spacing[keep])
    candidates = inner[keep]
    spaced = spread_out(np.concatenate([places, candidates]), min_spacing, MIN_NODE_SPACING * spacing.max())
    return candidates[spaced[len(places) :]]


def _triangles(polygon: shapely.Polygon, places: Array) -> Indices:
    """Return the Delaunay triangles of the places that lie inside the polygon."""
    unit = (places - places.mean(axis=0)) / np.ptp(places, axis=0).max()
    frame = [[-3, -3], [3, -3], [3, 3], [-3, 3]]  # keeps slivers from forming along straight edges
    triangles = Delaunay(np.concatenate([unit @ SHEAR, frame])).simplices
    triangles = triangles[triangles.max(axis=1) < len(places)]
    a, b = (unit[triangles[:, corner]] - unit[triangles[:, 0]] for corner in (1, 2))
    flat = np.abs(a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) < FLAT_TOLERANCE * ((a * a).sum(axis=1) + (b * b).sum(axis=1))
    return triangles[~flat & shapely.contains_xy(polygon, *places[triangles].mean(axis=1).T)]


def _filling(polygon: shapely.Polygon, places: Array, triangles: Indices, gap: float) -> Array:
    """Return the nodes of a lattice where no column has reached, as may happen under a toothed edge."""
    corners = places[triangles]
    too_large = corners[
        ((corners - np.roll(corners, 1, axis=1)) ** 2).sum(axis=2).max(axis=1) > (MAX_TRIANGLE_SIDE * gap) ** 2
    ]
    if not len(too_large) or np.ptp(too_large, axis=(0, 1)).prod() > MAX_LATTICE_NODES * gap**2:
        return np.zeros((0, 2))
    bounds = zip(too_large.min(axis=(0, 1)), too_large.max(axis=(0, 1)), strict=True)
    x, y = np.meshgrid(*(np.arange(low, high, gap) for low, high in bounds))
    lattice = np.stack([x, y], axis=2)[shapely.contains_xy(polygon.buffer(-gap), x, y)]
    return lattice[KDTree(places).query(lattice)[0] > MIN_NODE_SPACING * gap]


def _voronoi(edge: Perimeter, places: Array, triangles: Indices) -> tuple[Array, Indices, Array]:
    """Return the volumes of the nodes' Voronoi cells, and a pair of nodes and a link for each side of each triangle.

    A triangle's share of the face between two cells runs from the side's middle to the centre of the circle through the
    triangle. Its length over the side's is half the cotangent of the opposite angle.
    """
    start, end = triangles[:, [1, 2, 0]], triangles[:, [2, 0, 1]]
    to_start, to_end = places[start] - places[triangles], places[end] - places[triangles]
    twice_area = np.abs(to_start[..., 0] * to_end[..., 1] - to_start[..., 1] * to_end[..., 0])
    cotangent = (to_start * to_end).sum(axis=2) / twice_area
    wedge = ((to_start - to_end) ** 2).sum(axis=2) * cotangent / 8
    middles = (places[start] + places[end]) / 2
    fractions = wedge / wedge.sum(axis=1, keepdims=True)
    centres = (fractions[..., None] * places[triangles]).sum(axis=1, keepdims=True)
    volume = sum(
        np.bincount(node.ravel(), (wedge * edge.girth((places[node] + middles + centres) / 3)).ravel(), len(places))
        for node in (start, end)
    )
    thirds = twice_area / 6 * edge.girth(places[triangles].mean(axis=1, keepdims=True))
    volume = np.maximum(volume, MIN_CELL_FRACTION * np.bincount(triangles.ravel(), thirds.ravel(), len(places)))
    link = cotangent / 2 * edge.girth((middles + centres) / 2)
    return volume, np.array([start.ravel(), end.ravel()]), link.ravel()


def section_mesh(edge: Perimeter, volume: float, skin: float, intervals: int, core: Array) -> Mesh:
    """Mesh a section, or raise InputError if its details are too fine.

    The cells are scaled to the true `volume`, since chords across curves lose a little of it. `skin` is the thickness
    of the surface layer to resolve. `core` lists the places, if any, that must have a node.
    """
    arcs = edge_node_arcs(edge, skin, intervals)
    following, ends = edge.next_nodes(arcs)
    rim = edge.at(arcs)
    fractions = 1 - unit_spacing(intervals, grading_for(edge.reach, min(skin, edge.reach)), two_sided=False)[::-1]
    places = np.concatenate([rim, _inner_nodes(edge, arcs, following, intervals, fractions, core)])
    outline, *holes = np.split(rim, np.searchsorted(arcs, edge.ring_arcs[1:-1]))
    polygon = shapely.Polygon(outline, holes)
    shapely.prepare(polygon)
    triangles = _triangles(polygon, places)
    # The edge of a foil has its nodes far apart on purpose.
    gap = max(edge.reach * (fractions[-1] - fractions[-2]), (ends - arcs).max() / EDGE_SPACING_RATIO)
    filling = _filling(polygon, places, triangles, gap)
    if len(filling):
        places = np.concatenate([places, filling])
        triangles = _triangles(polygon, places)

    volumes, pairs, link = _voronoi(edge, places, triangles)
    bounds = edge.area_to(np.concatenate([arcs, (arcs + ends) / 2, ends])).reshape(3, -1)
    # Each side is two faces, one for the node at each end. A face takes the view factor at its own middle.
    faces = np.append(np.arange(len(arcs)), following)
    view_index = edge.piece_at(np.append(0.75 * arcs + 0.25 * ends, 0.25 * arcs + 0.75 * ends))
    if len(link):
        scaled_volumes = volumes * volume / volumes.sum()
        mesh = Mesh.ordered(
            places=places,
            volume=scaled_volumes,
            pairs=pairs,
            link=link,
            faces=faces,
            areas=np.diff(bounds, axis=0).ravel(),
            view_index=view_index,
        )
        volume_error = abs(volumes.sum() / volume - 1)
        if volume_error < MAX_VOLUME_ERROR and mesh.volume.sum() > MIN_CONNECTED_FRACTION * volume:
            return mesh
    problem = "has walls or slots too thin for its size to be meshed."
    raise InputError("shape", problem, " Leave out the finest details, or take its thickest wall as a plate.")
