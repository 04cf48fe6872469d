"""Describe the edge of a section in the detail that its mesh needs.

A section is one or more closed rings of corners: its outline, and then its holes. Each ring runs with the part on its
left. A turned part's coordinates are (r, z), and an extruded part's are (x, y). These words are used:

- A **side** is the straight line from one corner of a ring to the next.
- A **piece** is a short length of a side. The pieces are much shorter than the part is thick.
- An **arc** gives a place on the edge as one number: the distance to it along all the rings in turn.

`Perimeter` cuts the sides into pieces. At each piece it measures the curvature, the distance to a sharp corner, and how
thick the part is behind it, which it finds from the largest circle that fits inside the section there. `edge_nodes`
then spaces the mesh's nodes by these measures.

The comments give each array's shape in [square brackets]. Lengths are in m.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from lumped.model.arrays import Array, Indices
from lumped.model.geometry.outlines import edge_lengths, signed_area
from lumped.physics.geometry.layers import inscribed

# These are estimates.
SHARP_ANGLE = 0.3  # rad: a corner that turns by more gets a node, and lesser ones are part of a curve
MAX_PIECES = 2000  # besides the outline's own sides
MIN_WALL_FRACTION = 0.04  # of the thickest wall: thinner ones get no finer mesh than this does
CORNER_CUTS = (1 / 2, 1 / 4, 1 / 10)  # of a piece's length: further cuts beside a sharp corner
MAX_REFINED_CORNERS = 200  # a section with this many sharp corners does not get those cuts
DEEP_FRACTION = 0.9  # of the largest inscribed circle: circles so large mark the deepest region
MAX_CENTRE_SPREAD = 0.3  # of the core's depth: centres that lie further apart are not one place

SAME_CUT_TOLERANCE = 1e-9  # of a piece's length: two cuts that lie closer differ only by rounding


def turns(before: Array, after: Array) -> Array:
    """Return the angle in rad from each direction [direction, 2] to the next. It is negative at an inside corner."""
    cross_products = before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]
    return np.arctan2(cross_products, (before * after).sum(axis=1))


def left_of(directions: Array) -> Array:
    """Return each direction turned left by a right angle, which on an outline points into the part."""
    return np.column_stack([-directions[:, 1], directions[:, 0]])


@dataclass(frozen=True)
class _Sides:
    """The sides of all the rings in turn. Side i starts at corner i."""

    corners: Array  # [side, 2]
    lengths: Array  # [side]
    directions: Array  # [side, 2], of unit length
    previous: Indices  # [side]: the side before it on the same ring
    turns: Array  # [side]: the angle at its first corner
    is_sharp: NDArray[np.bool_]  # [side]: whether its first corner needs a node
    on_axis: NDArray[np.bool_]  # [side]: whether it lies on a turned part's axis
    arcs: Array  # [side + 1]: where each starts, and then where the last one ends
    ring_arcs: Array  # [ring + 1]: the same for the rings


def _sides_of(rings: Sequence[Array], *, turned: bool) -> _Sides:
    """Measure the sides of the rings, and the corners between them."""
    corners = np.concatenate(rings)
    lengths = np.concatenate([edge_lengths(ring) for ring in rings])
    directions = np.concatenate([np.roll(ring, -1, axis=0) - ring for ring in rings]) / lengths[:, None]
    ring_starts = np.cumsum([0, *map(len, rings)])
    previous = np.arange(len(corners)) - 1
    previous[ring_starts[:-1]] = ring_starts[1:] - 1  # a ring's first side follows its last
    angles = turns(directions[previous], directions)
    on_axis = (corners[:, 0] == 0) & (directions[:, 0] == 0) & turned
    arcs = np.append(0, np.cumsum(lengths))
    return _Sides(
        corners=corners,
        lengths=lengths,
        directions=directions,
        previous=previous,
        turns=angles,
        is_sharp=(np.abs(angles) > SHARP_ANGLE) | (on_axis != on_axis[previous]),
        on_axis=on_axis,
        arcs=arcs,
        ring_arcs=arcs[ring_starts],
    )


def _max_piece_length(rings: Sequence[Array], sides: _Sides) -> float:
    """Return half of the section's area over its cooled length, or more if that would give too many pieces."""
    area_over_length = sum(map(signed_area, rings)) / sides.lengths[~sides.on_axis].sum()
    return max(area_over_length / 2, sides.arcs[-1] / MAX_PIECES)


def _cut_into_pieces(sides: _Sides, max_length: float) -> Array:
    """Return the arcs [piece + 1] that cut each side into equal pieces, and into shorter ones beside a sharp corner."""
    counts = np.ceil(sides.lengths / max_length).astype(int)  # [side]
    pieces_before_side = np.append(0, np.cumsum(counts))
    cuts = [sides.arcs, np.interp(np.arange(counts.sum()), pieces_before_side, sides.arcs)]
    if sides.is_sharp.sum() < MAX_REFINED_CORNERS:
        for fraction in CORNER_CUTS:
            offsets = fraction * sides.lengths / counts
            after_corner = sides.arcs[:-1] + offsets
            before_corner = (sides.arcs[1:] - offsets)[sides.previous]
            cuts += [after_corner[sides.is_sharp], before_corner[sides.is_sharp]]
    arcs = np.unique(np.concatenate(cuts))
    is_distinct = np.diff(arcs, append=np.inf) > SAME_CUT_TOLERANCE * max_length
    return arcs[is_distinct | np.isin(arcs, sides.arcs)]


def _curvatures(sides: _Sides) -> Array:
    """Return each side's curvature in rad/m. Half of the turn at a corner that is not sharp goes to each side of it."""
    half_turns = np.abs(sides.turns) * ~sides.is_sharp / 2
    side_turns = half_turns.copy()
    side_turns[sides.previous] += half_turns
    return side_turns / sides.lengths


def _radii_at_inside_corners(sides: _Sides, edge_points: Array) -> Array:
    """Return the radius of the largest circle inside the section that touches each sharp inside corner."""
    between_cooled_sides = ~sides.on_axis & ~sides.on_axis[sides.previous]
    is_inside_corner = sides.is_sharp & (sides.turns < 0) & between_cooled_sides
    bisectors = left_of(sides.directions + sides.directions[sides.previous])[is_inside_corner]
    bisectors /= np.linalg.norm(bisectors, axis=1, keepdims=True)
    radii, _ = inscribed(sides.corners[is_inside_corner], bisectors, edge_points)
    return radii


def _largest_finite(values: Array, *, at_least: float) -> float:
    return float(values[np.isfinite(values)].max(initial=at_least))


class Perimeter:
    """The edge of a section, cut into short straight pieces.

    Attributes:
        turned: Whether the part is turned around the z axis, and not extruded.
        arcs: [piece + 1] Where each piece starts, and then where the last one ends.
        ring_arcs: [ring + 1] The same for the rings.
        corner_arcs: The arcs of the sharp corners, together with `ring_arcs`, in ascending order.
        starts: [piece, 2] The coordinates of each piece's start.
        middles: [piece, 2] The coordinates of its middle.
        directions: [piece, 2] Its direction, of unit length.
        lengths: [piece] Its length.
        areas: [piece] The area of the part's surface that it stands for. For an extruded part, this is per metre.
        cooled: [piece] Whether it is part of the surface. A piece on a turned part's axis is not.
        curvature: [piece] The edge's curvature, in rad/m.
        corner_distances: [piece] The distance to the nearest sharp corner, or infinity if there is none.
        reach: The radius of the largest circle inside the section, which is about the depth of the core.
        scale: [piece] The length to which the cells behind the piece are proportional. It is at most `reach`.
    """

    def __init__(self, rings: Sequence[Array], *, turned: bool) -> None:
        sides = _sides_of(rings, turned=turned)
        max_piece_length = _max_piece_length(rings, sides)
        self.turned = turned
        self.arcs = _cut_into_pieces(sides, max_piece_length)
        self.ring_arcs = sides.ring_arcs
        self.corner_arcs = np.union1d(sides.arcs[:-1][sides.is_sharp], self.ring_arcs)

        side_of_piece = np.searchsorted(sides.arcs, self.arcs[:-1], side="right") - 1
        distance_along_side = self.arcs[:-1] - sides.arcs[side_of_piece]
        self.lengths = np.diff(self.arcs)
        self.directions = sides.directions[side_of_piece]
        self.starts = sides.corners[side_of_piece] + self.directions * distance_along_side[:, None]
        self.middles = self.starts + self.directions * self.lengths[:, None] / 2
        self.areas = self.lengths * self.girth(self.middles)
        self.cooled = ~sides.on_axis[side_of_piece]
        self.curvature = _curvatures(sides)[side_of_piece]
        if sides.is_sharp.any():
            self.corner_distances, _ = KDTree(sides.corners[sides.is_sharp]).query(self.middles)
        else:
            self.corner_distances = np.full(len(self.lengths), np.inf)
        self._measure_thickness(sides, min_reach=max_piece_length / 100)

    def _measure_thickness(self, sides: _Sides, min_reach: float) -> None:
        """Set `reach` and `scale`, from the circles inside the section that touch the edge."""
        edge_points = self.mirrored(self.middles[self.cooled])
        inward = left_of(self.directions)
        radii, half_walls = inscribed(self.middles, inward, edge_points)  # each [piece]

        is_deep = self.cooled & np.isfinite(radii) & (radii > DEEP_FRACTION * _largest_finite(radii, at_least=0))
        self._deep_centres = self.middles[is_deep] + radii[is_deep, None] * inward[is_deep]

        # Under a thread or a knurl, only the circles at the roots reach into the body.
        all_radii = np.append(radii[self.cooled], _radii_at_inside_corners(sides, edge_points))
        self.reach = _largest_finite(all_radii, at_least=min_reach)

        # The axis lies in the middle of the part, so a circle that touches it spans only half of the wall.
        half_walls = np.where(self.cooled, half_walls, 2 * half_walls)
        # A thin wall cools early, and its error matters less: it gets a finer mesh, but not in proportion.
        self.scale = self.reach * np.sqrt(np.clip(half_walls / self.reach, MIN_WALL_FRACTION, 1))

    def deepest(self) -> Array:
        """Return the centre of the largest circle inside, as [1, 2]. If several lie far apart, return [0, 2]."""
        centres = self._deep_centres
        if not len(centres):
            return centres
        middle = centres.mean(axis=0, keepdims=True)
        is_one_place = np.all(np.abs(centres - middle) < MAX_CENTRE_SPREAD * self.reach)
        return middle if is_one_place else middle[:0]

    def girth(self, places: Array) -> Array:
        """Return the factor that turns a length of the section into an area of the part, and an area into a volume.

        For a turned part it is 2πr at each place [..., 2]. For an extruded part it is 1, so the results are per metre.
        """
        return 2 * np.pi * np.maximum(places[..., 0], 0) if self.turned else np.ones(places.shape[:-1])

    def mirrored(self, places: Array) -> Array:
        """Return the places [place, 2] and, for a turned section, their mirror images across the axis."""
        return np.concatenate([places, places * [-1, 1]]) if self.turned else places

    def piece_at(self, arcs: Array) -> Indices:
        """Return the index of the piece on which each arc lies."""
        return np.clip(np.searchsorted(self.arcs, arcs, side="right") - 1, 0, len(self.lengths) - 1)

    def at(self, arcs: Array) -> Array:
        """Return the coordinates [arc, 2] of each arc."""
        pieces = self.piece_at(arcs)
        return self.starts[pieces] + self.directions[pieces] * (arcs - self.arcs[pieces])[:, None]

    def area_to(self, arcs: Array) -> Array:
        """Return the cooled area from the start of the edge up to each arc."""
        pieces = self.piece_at(arcs)
        area_of_earlier_pieces = (np.cumsum(self.areas) - self.areas)[pieces]
        remainders = arcs - self.arcs[pieces]
        remainder_middles = self.starts[pieces] + self.directions[pieces] * remainders[:, None] / 2
        return area_of_earlier_pieces + remainders * self.girth(remainder_middles)

    def next_nodes(self, arcs: Array) -> tuple[Indices, Array]:
        """Return the index and the arc of the next node on the same ring, for nodes at these ascending arcs.

        Each ring must have a node at its start. After its last node comes that one again, with the arc of the ring's
        end.
        """
        ring_starts = np.searchsorted(arcs, self.ring_arcs)
        following = np.arange(1, len(arcs) + 1)
        following[ring_starts[1:] - 1] = ring_starts[:-1]
        return following, np.append(arcs[1:], self.arcs[-1])

    def nearest(self, place: Array) -> Array:
        """Return the cooled point of the edge that is nearest to a place."""
        distances_along = np.clip(((place - self.starts) * self.directions).sum(axis=1), 0, self.lengths)
        candidates = (self.starts + self.directions * distances_along[:, None])[self.cooled]  # one on each piece
        return candidates[np.linalg.norm(candidates - place, axis=1).argmin()]
