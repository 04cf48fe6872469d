"""Finite volumes around nodes. Nodes lie on the surfaces and at the centre, so those need no extrapolation.

All nodes are in one flat array. Along axis d, node i is linked to node i + stride[d]; a link of zero ends a line.
The first nodes run along the first axis, from the core to the surface. A mesh has no axes: its `pairs` say which
nodes are linked, and its line is read by its first probes.
"""

import math
from collections.abc import Sequence
from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lumped.model.arrays import Array, Indices
from lumped.model.shapes import Axis, Plate
from lumped.physics.conduction.jit import entry
from lumped.physics.geometry.bores import bore_view_factor

Places = tuple[tuple[float, ...], ...]  # each with its position on every axis

# Two materials meet at two nodes in one place, which are linked this many times more tightly than their neighbours.
CONTACT_RATIO = 1e5
LUMP_LINK_RATIO = 1e8  # so tight a link gives the materials of a lump one temperature
MAX_GRADING = 14
# A block's side that is this many times its thinnest carries at most a quarter as much of the core's heat. With three
# axes nodes are costly, so such a minor axis gets fewer.
MINOR_AXIS_RATIO = 2.0
END_QUENCH_SKIN_RATIO = 15  # a bar's length over the layer at its end that is resolved (an estimate)
NODE, AXIS = 0, 1
WETTED, RADIATING, HIDDEN = range(3)  # hidden: so much of the radiating area sees only the part itself
NEAR, FAR = 0, 1


class Grid(NamedTuple):
    """The nodes, links, cooled faces and probes of a part, as the kernel takes them."""

    volume: Array
    link: Array  # [axis, node]: cross-section over distance to the next node. In a mesh, [0, pair]
    stride: Indices
    faces: Indices  # [NODE or AXIS, face]
    areas: Array  # [WETTED, RADIATING or HIDDEN, face]
    material: Indices
    positions: Array  # of the first line's nodes
    two_sided: bool  # the first line is cooled at both ends, so its core must be looked for
    reach: float  # from the surface to the core
    probes: Indices = np.zeros((0, 1), np.int64)  # [probe, node near it]: a probe reads a weighted sum of nodes
    probe_weights: Array = np.zeros((0, 1))
    pairs: NDArray[np.uint32] = np.zeros((2, 0), np.uint32)  # [NEAR or FAR, link]: near < far, in the order of near
    unsplit: bool = False  # a regular grid that is solved by its pairs, like a mesh, and read by its own nodes

    @property
    def line_probes(self) -> int:
        """How many of the probes read the line, and not a point."""
        return 0 if len(self.stride) else len(self.positions)

    def scaled(self, factor: float) -> "Grid":
        """Return the grid of a body with every length multiplied. Only ratios to the volumes matter, so those stay."""
        volume, link, stride, faces, areas, material, positions, two_sided, reach, *rest = self
        link = link / factor**2
        areas = areas / factor
        positions = positions * factor
        return Grid(volume, link, stride, faces, areas, material, positions, two_sided, reach * factor, *rest)  # type: ignore[arg-type]


def unsplit(grid: Grid) -> Grid:
    """Return a regular grid with its links as pairs, so that each step solves all axes at once and not in turn."""
    near, axis = np.nonzero(grid.link.T)
    pairs = np.array([near, near + grid.stride[axis]], np.uint32)
    return grid._replace(link=grid.link[axis, near][None, :], stride=grid.stride[:0], pairs=pairs, unsplit=True)


def grading_for(reach: float, skin: float) -> int:
    """Return how strongly the nodes must crowd to resolve a surface layer of thickness `skin`."""
    return min(max(1, round(math.log(reach / skin) + 1)), MAX_GRADING)


def unit_spacing(intervals: int, grading: int, two_sided: bool, *, minor: bool = False) -> Array:
    """Return positions from 0 to 1 that crowd towards the cooled end or ends.

    Doubling `intervals` halves every cell. A strongly graded axis gets a multiple of them, so that its middle is not
    left bare. A `minor` axis gets the next lower multiple.
    """
    multiple = max(grading // 4 + (0 if minor else 1), 1)
    even = np.linspace(-1 if two_sided else 0, 1, intervals * multiple * (2 if two_sided else 1) + 1)
    graded = np.sign(even) * (1 - np.sinh(grading * (1 - np.abs(even))) / math.sinh(grading))
    return (graded + 1) / 2 if two_sided else graded


def _spacing(span: float, skin: float, intervals: int, two_sided: bool = False) -> Array:
    return span * unit_spacing(intervals, grading_for(span / 2 if two_sided else span, skin), two_sided)


@entry
def _assemble(
    positions: Array, counts: Indices, curvatures: Indices, two_sided: bool
) -> tuple[Array, Array, Indices, Indices, Array]:
    """Return the volumes, links, strides, faces and areas of the product of the axes.

    The axes' node positions follow one another in `positions`.
    """
    axes, total = len(counts), 1
    stride = np.empty(axes, np.int64)
    for d in range(axes):
        stride[d] = total
        total *= counts[d]
    face_count = total // counts[0] if two_sided else 0
    for d in range(axes):
        face_count += total // counts[d]
    volume = np.ones(total)
    link = np.zeros((axes, total))
    faces = np.empty((2, face_count), np.int64)
    areas = np.zeros((3, face_count))
    face = start = 0
    for d in range(axes):
        power = curvatures[d]
        last = counts[d] - 1
        for i in range(total):
            j = i // stride[d] % counts[d]
            r = positions[start + j]
            below = (r + positions[start + j - 1]) / 2 if j > 0 else r
            above = (r + positions[start + j + 1]) / 2 if j < last else r
            cell = (above ** (power + 1) - below ** (power + 1)) / (power + 1)
            volume[i] *= cell
            # Per unit of this node's volume for now; the other axes' widths come in with the volume, below.
            if j < last:
                gap = positions[start + j + 1] - r
                if gap == 0:
                    gap = min(r - positions[start + j - 1], positions[start + j + 2] - r) / CONTACT_RATIO
                link[d, i] = above**power / gap / cell
            if j == last or (j == 0 and d == 0 and two_sided):
                faces[NODE, face] = i
                faces[AXIS, face] = d
                areas[WETTED, face] = r**power / cell
                face += 1
        start += counts[d]
    for i in range(total):
        for d in range(axes):
            link[d, i] *= volume[i]
    for face in range(face_count):
        areas[WETTED, face] *= volume[faces[NODE, face]]
        areas[RADIATING, face] = areas[WETTED, face]
    return volume, link, stride, faces, areas


def stencil(line: Array, position: float) -> tuple[Indices, Array]:
    """Return the nodes around a position on a line, up to four, and their weights in a polynomial through them."""
    first = min(max(int(np.searchsorted(line, position)) - 2, 0), max(len(line) - 4, 0))
    near = line[first : first + 4]
    weights = [math.prod((position - other) / (own - other) for other in near if other != own) for own in near]
    return np.arange(first, first + len(near)), np.array(weights, float)


def _with_probes(grid: Grid, lines: Sequence[Array], places: Places) -> Grid:
    """Return the grid with a probe at each place. `lines` are the nodes' positions along each axis."""
    probes = []
    weights = []
    for place in places:
        stencils = [stencil(line, position) for line, position in zip(lines, place, strict=True)]
        probes.append(
            reduce(np.add.outer, [s * near for s, (near, _) in zip(grid.stride, stencils, strict=True)]).ravel()
        )
        weights.append(reduce(np.multiply.outer, [weight for _, weight in stencils]).ravel())
    return grid._replace(probes=np.array(probes), probe_weights=np.array(weights)) if places else grid


def _hide_bore(grid: Grid, lines: Sequence[Array]) -> None:
    """Set, in place, how much of a tube's bore radiates only to the tube itself."""
    bore = (grid.faces[AXIS] == 0) & (grid.faces[NODE] % len(lines[0]) == 0)
    view_factor: Array | float = 0.0  # an endless bore sees only itself
    if len(lines) > 1:
        along = lines[1]
        bounds = np.concatenate([along[:1], (along[1:] + along[:-1]) / 2, along[-1:]])
        view_factor = bore_view_factor(2 * lines[0][0], 2 * along[-1], bounds)
    grid.areas[HIDDEN, bore] = grid.areas[RADIATING, bore] * (1 - view_factor)


class _UnitAxis(NamedTuple):
    """An axis of a part that is scaled to unit size, and how its nodes are spread."""

    curvature: int
    inner: float
    outer: float
    grading: int
    minor: bool

    def positions(self, intervals: int) -> Array:
        """Return the positions of its nodes."""
        spacing = unit_spacing(intervals, self.grading, two_sided=self.inner > 0, minor=self.minor)
        return self.inner + (self.outer - self.inner) * spacing


@lru_cache(maxsize=32)
def _unit_grid(axes: tuple[_UnitAxis, ...], intervals: int, reach: float, places: Places) -> Grid:
    """Build a grid of unit size. Parts of the same proportions share it."""
    lines = [axis.positions(intervals) for axis in axes]
    counts = np.array([len(line) for line in lines])
    curvatures = np.array([axis.curvature for axis in axes])
    two_sided = axes[0].inner > 0
    parts = _assemble(np.concatenate(lines), counts, curvatures, two_sided)
    grid = Grid(*parts, np.zeros(len(parts[0]), np.int64), lines[0], two_sided, reach)
    if two_sided:
        _hide_bore(grid, lines)
    return _with_probes(grid, lines, places)


def solid_grid(axes: Sequence[Axis], skin: float, intervals: int, places: Places = ()) -> Grid:
    """Return the grid of a body of one material.

    A long axis is graded so that its end is resolved like the thinnest one.
    """
    size = axes[0].outer
    reach = min([axis.reach for axis in axes])
    skin = min(skin, reach)
    unit = [
        _UnitAxis(
            curvature=axis.curvature,
            inner=axis.inner / size,
            outer=axis.outer / size,
            grading=grading_for(axis.reach, skin),
            minor=len(axes) == 3 and axis.reach >= MINOR_AXIS_RATIO * reach,
        )
        for axis in axes
    ]
    places = tuple([tuple([position / size for position in place]) for place in places])
    return _unit_grid(tuple(unit), intervals, reach / size, places).scaled(size)


def layered_grid(plate: Plate, skin: float, intervals: int, places: Places = ()) -> Grid:
    """Return the grid through a plate and its layers.

    Material 0 is the plate's own, and material n its n-th layer's.
    """
    two_sided = plate.cooled_faces == 2 and plate.layered_faces == 1
    body = plate.thickness if two_sided else plate.thickness / plate.cooled_faces
    lines = [_spacing(body, skin, intervals, two_sided)]
    for layer in plate.layers:
        lines.append(lines[-1][-1] + _spacing(layer.thickness, skin, intervals))
    positions = np.concatenate(lines)
    material = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    parts = _assemble(positions, np.array([len(positions)]), np.zeros(1, np.int64), two_sided)
    grid = Grid(*parts, material, positions, two_sided, float(positions[-1]))
    probes, weights = np.zeros((len(places), 4), np.int64), np.zeros((len(places), 4))
    for probe, (position,) in enumerate(places):  # within one material, since the gradient jumps between two
        position += positions[-1] - plate.axes[0].outer
        own = np.flatnonzero(material == material[min(np.searchsorted(positions, position), len(positions) - 1)])
        near, weights[probe] = stencil(positions[own], position)
        probes[probe] = own[near]
    return grid._replace(probes=probes, probe_weights=weights)


def lump_grid(
    volumes: Sequence[float], area: float, probes: int = 0, views: Sequence[tuple[float, float]] = ((1, 1),)
) -> Grid:
    """Return a grid with one node for each material, linked so tightly that they share one temperature.

    `views` are shares of the area, each with its view factor to the surroundings.
    """
    count = len(volumes)
    link = np.zeros((1, count))
    link[0, :-1] = LUMP_LINK_RATIO * area**2 / sum(volumes)
    faces = np.array([[count - 1] * len(views), [0] * len(views)])
    areas = float(area) * np.array(
        [
            [1] + [0] * (len(views) - 1),
            [share for share, _ in views],
            [share * (1 - view_factor) for share, view_factor in views],
        ]
    )
    return Grid(
        volume=np.array(volumes, float),
        link=link,
        stride=np.ones(1, np.int64),
        faces=faces,
        areas=areas,
        material=np.arange(count),
        positions=np.zeros(count),
        two_sided=False,
        reach=0.0,
        probes=np.zeros((probes, 1), np.int64),
        probe_weights=np.ones((probes, 1)),
    )


def end_quench_grid(length: float, diameter: float, side_share: float, intervals: int) -> Grid:
    """Return the grid of a bar that is quenched on one end. Its side radiates, and has `side_share` of the end's h."""
    bar = solid_grid([Axis(0, length)], length / END_QUENCH_SKIN_RATIO, intervals)
    count = len(bar.volume)
    side = bar.volume * 4 / diameter
    wetted = side * side_share
    wetted[-1] += bar.areas[WETTED, 0]
    faces = np.array([np.arange(count), np.zeros(count, np.int64)])
    return bar._replace(faces=faces, areas=np.array([wetted, side, 0 * side]))
