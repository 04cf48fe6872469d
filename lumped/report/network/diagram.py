"""Draw a network. Nodes are placed so that their distances match the number of links between them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from html import escape

import numpy as np
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist, pdist

from lumped.analysis.network.result import NetworkResult
from lumped.model import measures as m
from lumped.model.arrays import Array
from lumped.model.curves import constant_of
from lumped.model.measures import Units
from lumped.model.network import FixedNode, Node
from lumped.report import words
from lumped.report.drawing.plot import PRINT_FONT
from lumped.report.drawing.specs import GREY

WIDTH = 520
HEIGHT = 310
BOX = 104, 36  # the width and height of a node
MAX_LABELLED = 9  # nodes
MAX_SHOWN = 300
MAX_LABEL_LENGTH = 16
LAYOUT_ITERATIONS = 80
TRIAL_ANGLES = np.radians(np.arange(0, 180, 15))
FIXED_FILL = "#5b6b7f"

Pair = tuple[int, int]


def _fitted(places: Array) -> Array:
    """Stretch the places to fill the drawing, leaving a margin for the boxes."""
    spans = np.ptp(places, axis=0)
    margin = np.array(BOX) / 2 + (2, 6)
    shares = np.where(spans > 0.3, (places - places.min(axis=0)) / np.maximum(spans, 0.3), 0.5)
    return margin + shares * ((WIDTH, HEIGHT) - 2 * margin)


def _clearance(places: Array, pairs: tuple[Pair, ...]) -> float:
    """Return the smallest gap between any two boxes or labels, in box sizes, capped at a gap that is enough."""
    spots = np.vstack([places, *(places[list(pair)].mean(axis=0) for pair in pairs)])
    return float(pdist(spots / BOX, "chebyshev").min(initial=0.95))


@lru_cache(maxsize=8)
def _places(count: int, pairs: tuple[Pair, ...]) -> Array:
    """Lay out the nodes by stress majorisation, starting from classical multidimensional scaling."""
    joined = np.zeros((count, count))
    for pair in pairs:
        joined[pair] = 1
    hops = shortest_path(joined, directed=False, unweighted=True)
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1
    centring = np.eye(count) - 1 / count
    _, axes = np.linalg.eigh(centring @ hops**2 @ centring)
    places = hops.max() * np.resize(axes[:, :2], (count, 2)) + np.random.default_rng(0).normal(0, 0.02, (count, 2))
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    inverse_laplacian = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True, rcond=1e-10)
    for _ in range(LAYOUT_ITERATIONS):
        pulls = weights * hops / np.maximum(cdist(places, places), 1e-9)
        places = inverse_laplacian @ (np.diag(pulls.sum(axis=1)) - pulls) @ places
    places = places @ np.linalg.eigh(places.T @ places)[1][:, ::-1]
    if np.ptp(places[:, 1]) < 0.3 and count > 5:  # a chain is folded into rows, or it would leave no room for words
        per_row = 3 if count <= MAX_LABELLED else int(np.ceil(np.sqrt(2 * count)))
        row, column = np.divmod(np.argsort(np.argsort(places[:, 0])), per_row)
        return _fitted(np.column_stack([np.where(row % 2, per_row - 1 - column, column), row]).astype(float))
    rotated = (places @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]] for angle in TRIAL_ANGLES)
    return (
        max(map(_fitted, rotated), key=lambda fitted: _clearance(fitted, pairs))
        if count <= MAX_LABELLED
        else _fitted(places)
    )


def _text(x: float, y: float, text: str, size: float, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size}" {attributes}>{escape(text)}</text>'


def _box(x: float, y: float, width: float, height: float, fill: str, radius: int) -> str:
    """Draw a rectangle centred on a point."""
    corner = f'x="{x - width / 2:.1f}" y="{y - height / 2:.1f}"'
    return f'<rect {corner} width="{width:.1f}" height="{height}" rx="{radius}" fill="{fill}"/>'


def _caption(result: NetworkResult, node: Node | FixedNode, units: Units) -> str:
    """Return a node's second line: its capacity, or its fixed temperature."""
    if isinstance(node, FixedNode):
        level = constant_of(node.temperature)
        return "scheduled" if level is None else f"fixed, {words.shown(level, m.TEMPERATURE, units)}"
    return words.shown(result.capacities[node.name], m.HEAT_CAPACITY, units) + (", heated" if node.power else "")


def _node(result: NetworkResult, node: Node | FixedNode, place: Array, fill: str, units: Units) -> Iterator[str]:
    """Draw a node as a labelled box, or in a large network as a dot."""
    x, y = place
    fixed = isinstance(node, FixedNode)
    if isinstance(node, FixedNode) and constant_of(node.temperature) is not None:  # it has no curve to match
        fill = FIXED_FILL
    if len(result.network.nodes) > MAX_LABELLED:
        size = 14 if len(result.network.nodes) < 60 else 8
        yield _box(x, y, size, size, fill, 0 if fixed else size)
        if len(result.network.nodes) <= 4 * MAX_LABELLED:
            yield _text(x, y - 10, node.name[:MAX_LABEL_LENGTH], 11, f'fill="{GREY}"')
        return
    name = node.name if len(node.name) <= MAX_LABEL_LENGTH else node.name[: MAX_LABEL_LENGTH - 1] + "…"
    caption = _caption(result, node, units)
    yield _box(x, y, *BOX, fill, 0 if fixed else 12)
    yield _text(x, y - 2, name, 12, 'fill="white" font-weight="bold"')
    yield _text(x, y + 12, caption, min(11, round(185 / len(caption), 1)), 'fill="white"')


def diagram(result: NetworkResult, colours: Mapping[str, str], units: Units, printed: bool = False) -> str | None:
    """Return the drawing as SVG, or None for a network too large to draw. Parallel links are drawn as one."""
    network = result.network
    if len(network.nodes) > MAX_SHOWN:
        return None
    number = {name: index for index, name in enumerate(network.named)}
    joined: dict[Pair, float] = defaultdict(float)
    for link in network.links:
        first, second = sorted(number[name] for name in link.between)
        joined[first, second] += network.conductance_of(link)
    places = _places(len(number), tuple(joined))
    lines = "".join("M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*places[list(pair)].ravel()) for pair in joined)
    parts = [f'<path d="{lines}" stroke="{GREY}" stroke-width="{1.5 if len(joined) < 60 else 0.5}" fill="none"/>']
    for node, place in zip(network.nodes, places, strict=True):
        parts += _node(result, node, place, colours[node.name], units)
    if len(number) <= MAX_LABELLED and len(joined) <= 2 * MAX_LABELLED:
        for pair, conductance in joined.items():
            x, y = places[list(pair)].mean(axis=0)
            label = words.shown(conductance, m.CONDUCTANCE, units)
            parts += [
                _box(x, y, 5.3 * len(label) + 10, 16, "#e9ebee", 8),
                _text(x, y + 3.6, label, 10.5, 'fill="#333"'),
            ]
    font = PRINT_FONT if printed else "sans-serif"
    frame = f'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}"'
    return f'<svg {frame} font-family="{font}" text-anchor="middle">{"".join(parts)}</svg>'
