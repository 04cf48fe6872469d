"""Plot a network's temperatures against time."""

from collections.abc import Sequence

import numpy as np

from lumped.analysis.network.result import NetworkResult
from lumped.model.arrays import Array
from lumped.model.curves import constant_of
from lumped.model.measures import TEMPERATURE, Unit, Units, time_unit
from lumped.model.network import FixedNode, Network
from lumped.physics.network.modes import Indices
from lumped.report import words
from lumped.report.compare import charts
from lumped.report.drawing.colours import PALETTE, colour
from lumped.report.drawing.plot import Plot
from lumped.report.drawing.specs import GREY, Scale
from lumped.report.network.sheet import main_node

MAX_DRAWN = len(PALETTE)
USUALLY_DRAWN = 8
BUCKETS = 250  # along the axis; a line keeps each one's highest and lowest point


def colours(network: Network, drawn: Sequence[str]) -> dict[str, str]:
    """Return each node's colour by name. A node keeps its colour as long as the palette has one for every node."""
    all_names = [node.name for node in sorted(network.nodes, key=lambda node: isinstance(node, FixedNode))]
    coloured = all_names if len(all_names) <= len(PALETTE) else drawn
    return dict.fromkeys(network.named, GREY) | {name: colour(number) for number, name in enumerate(coloured)}


def usually_drawn(result: NetworkResult) -> list[str]:
    """Return the names of the nodes that are drawn by default.

    These are the lumps, or of many the main one and a spread from cool to hot. Up to two fixed nodes that follow a
    schedule are added.
    """
    network = result.network
    names = [node.name for node in network.lumps]
    if len(names) > USUALLY_DRAWN:
        end = result.at(network.duration)
        ranked = sorted(names, key=end.__getitem__)
        spread = [ranked[round(index)] for index in np.linspace(0, len(ranked) - 1, USUALLY_DRAWN - 1)]
        names = list(dict.fromkeys([main_node(result).name, *spread]))
    scheduled = [
        node.name for node in network.nodes if isinstance(node, FixedNode) and constant_of(node.temperature) is None
    ]
    return names + scheduled[:2]


def sample_times(result: NetworkResult, max_count: int) -> Array:
    """Return the time of every switching, and as many times between them as `max_count` allows.

    The times are crowded after each switching, where the fast modes act.
    """
    switchings = result.switchings
    end = result.network.duration
    spans = np.diff(switchings)
    count_per_span = min(max_count // (2 * len(spans)), 100)
    earliest = np.clip(min(result.time_constants, default=end) / 10 / spans, 1e-9, 1e-2)
    shares = np.hstack(
        [
            np.geomspace(earliest, 0.9, count_per_span, axis=1),
            np.linspace(0 * spans, 1, count_per_span + 2, axis=1)[:, 1:-1],
        ]
    )
    return np.union1d(switchings, (switchings[:-1, None] + spans[:, None] * shares).ravel())


def _thinned(positions: Array, values: Array) -> Indices:
    """Return the indices of the points that keep the line's outline."""
    if len(values) <= 4 * BUCKETS:
        return np.arange(len(values))
    buckets = np.floor(BUCKETS * (positions - positions[0]) / np.ptp(positions))
    order = np.lexsort((values, buckets))
    firsts = np.flatnonzero(np.diff(buckets, prepend=-1))
    return np.unique(np.concatenate([[0], order[firsts], order[firsts - 1]]))


def history_plot(result: NetworkResult, names: Sequence[str], units: Units, log_time: bool = False) -> Plot:
    """Plot the temperatures of the named nodes, with their targets."""
    network = result.network
    degrees = TEMPERATURE.unit(units)
    clock = Unit("s") if log_time else time_unit(network.duration)
    times = sample_times(result, min(40_000, 4_000_000 // len(network.nodes)))
    if log_time:
        times = times[1:]  # a log axis has no place for time 0
    by_name = colours(network, names)
    scale = Scale(f"Time ({clock.label})", log=log_time, domain=(clock.from_si(times[0]), clock.from_si(times[-1])))
    plot = Plot(scale, charts.temperature_scale(units), {name: by_name[name] for name in names})
    for name, values in result.history(times, names).items():
        indices = _thinned(np.log(times) if log_time else times, values)
        plot.line(name, clock.from_si(times[indices]), degrees.from_si(values[indices]))
    targets = {node.name: node.target for node in network.lumps if node.name in names and node.target is not None}
    for name, target in targets.items():
        time = result.arrivals[name].time or 0.0
        if 0 < time <= network.duration:
            plot.points(name, clock.from_si(time), degrees.from_si(target), what=f"{name} reaches its target")
    for target in sorted(set(targets.values())):
        plot.level(degrees.from_si(target), f"Target {words.given(target, TEMPERATURE, units)}")
    return plot
