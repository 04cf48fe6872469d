"""Place the nodes of a section's mesh along its edge.

Each piece of the `Perimeter` asks for a density of nodes, which is higher on thin walls, on curves and near corners.
The integral of that density along the edge is a running count of nodes. Every sharp corner gets a node, and the nodes
between two corners lie at equal steps of the running count. `perimeter` explains the words "piece" and "arc".
"""

import numpy as np
from scipy.spatial import KDTree

from lumped.model.arrays import Array, Indices
from lumped.physics.geometry.perimeter import Perimeter

# These are estimates.
EDGE_SPACING_RATIO = 1.4  # the nodes' spacing along the edge, over that of the layers under it
ANGLE_PER_INTERVAL = 1.3  # rad, over the intervals: the angle between the normals of neighbouring nodes
MAX_NODES_PER_INTERVAL = 500  # along the whole edge
CORNER_GROWTH = 1.5  # how fast the nodes' spacing grows with the distance from a corner
ROUND_DOWN_BELOW = 0.2  # a face's count of nodes is rounded up, unless its fraction is below this
MIN_RING_NODES = 8  # on a ring that has no sharp corner
OPPOSITE_MARGIN = 1.3  # above 1, a node must lie well within the circle on a chord to need an opposite node
MAX_OPPOSITE_PASSES = 6

CHORD_END_TOLERANCE = 1e-6  # of a chord's length: a node so near one of its ends is that end


def edge_node_arcs(edge: Perimeter, skin: float, intervals: int) -> Array:
    """Return the arcs of the edge's nodes, in ascending order.

    `skin` is the thickness of the surface layer to resolve, in m. About `intervals` cells lie between the surface and
    the core, and the number of nodes is proportional to it.
    """
    running_count = _running_count(edge, skin, intervals)
    count_at_corners = np.interp(edge.corner_arcs, edge.arcs, running_count)

    # A face runs from one sharp corner to the next, and gets a whole number of nodes.
    is_ring_end = np.isin(edge.corner_arcs, edge.ring_arcs)
    is_whole_ring = is_ring_end[1:] & is_ring_end[:-1]  # [face]
    min_nodes = np.where(is_whole_ring, MIN_RING_NODES, 1)
    nodes_on_face = np.maximum(np.ceil(np.diff(count_at_corners) - ROUND_DOWN_BELOW), min_nodes)
    node_at_corner = np.append(0, np.cumsum(nodes_on_face)).astype(int)  # [face + 1]; the last is the total

    count_at_nodes = np.interp(np.arange(node_at_corner[-1]), node_at_corner, count_at_corners)
    arcs = np.interp(count_at_nodes, running_count, edge.arcs)
    arcs[node_at_corner[:-1]] = edge.corner_arcs[:-1]  # exactly, with no rounding error
    return _with_opposite_nodes(edge, arcs)


def _running_count(edge: Perimeter, skin: float, intervals: int) -> Array:
    """Return how many nodes should lie before each of `edge.arcs`. The values are not whole numbers."""
    scale_near_corners = min(skin, edge.reach) / 2 + CORNER_GROWTH * edge.corner_distances
    spacing = np.where(edge.cooled, EDGE_SPACING_RATIO, 1) * np.minimum(edge.scale, scale_near_corners)
    density = np.maximum(1 / spacing, edge.curvature / ANGLE_PER_INTERVAL)  # [piece], per metre and per interval
    count = np.append(0, np.cumsum(density * edge.lengths))
    return count * (intervals * min(1, MAX_NODES_PER_INTERVAL / count[-1]))


def _with_opposite_nodes(edge: Perimeter, arcs: Array) -> Array:
    """Add a node opposite each node that lies close across a thin wall, a slot or a sharp tip.

    Without it the Delaunay triangles would cut across the edge there.
    """
    for _ in range(MAX_OPPOSITE_PASSES):
        following, end_arcs = edge.next_nodes(arcs)
        chords, fractions = _crowded_chords(edge.at(arcs), following)
        if not len(chords):
            break
        arcs = np.union1d(arcs, arcs[chords] + (end_arcs - arcs)[chords] * fractions)
    return arcs


def _crowded_chords(places: Array, following: Indices) -> tuple[Indices, Array]:
    """Find the chords that have another node inside the circle of which they are the diameter.

    Chord i runs from node i to node `following[i]`. Returns the indices of those chords, and the fraction of the way
    along each at which the other node lies.
    """
    chords = places[following] - places  # [chord, 2]
    squared_lengths = (chords**2).sum(axis=1)[:, None]
    _, candidates = KDTree(places).query(places + chords / 2, k=3)  # [chord, 3]; two may be the chord's own ends
    offsets = places[candidates] - places[:, None]  # [chord, 3, 2]

    # In units of the chord's length, a node is inside the circle if across² < along·(1 − along).
    along = (offsets * chords[:, None]).sum(axis=2) / squared_lengths
    across_squared = (offsets**2).sum(axis=2) / squared_lengths - along**2
    is_inside = along * (1 - along) > np.maximum(OPPOSITE_MARGIN * across_squared, CHORD_END_TOLERANCE)
    crowded = np.flatnonzero(is_inside.any(axis=1))
    nearest_inside = is_inside[crowded].argmax(axis=1)
    return crowded, along[crowded, nearest_inside]
