"""Time large networks, from the text of the file to the result: `python -m benchmarks.network`."""

import math
import statistics
import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lumped.analysis.network.solve import _solve, solve_network
from lumped.formats.network import network_text, parse_network
from lumped.model.curves import Pulse
from lumped.model.network import FixedNode, Link, Network, Node

REPEATS = 3


def _network(count: int, reach: int | None, decades: float = 1.0) -> Network:
    """Return a chain of nodes, of which every tenth is cooled.

    Each node has a second link, to the node `reach` places further on, or to a random node if `reach` is None. The
    capacities and conductances are spread over this many `decades`.
    """
    generator = np.random.default_rng(1)

    def size() -> float:
        return float(10 ** generator.uniform(-decades / 2, decades / 2))

    lumps = [Node(str(n), size(), 20, power=0.5 * (n % 7 == 0)) for n in range(count - 1)]
    lumps[0] = replace(lumps[0], target=20.5)
    pairs = [(n, n + 1) for n in range(count - 1)] + [(n, count - 1) for n in range(0, count - 1, 10)]
    pairs += [(n, n + reach if reach else int(generator.integers(count))) for n in range(count - (reach or 0))]
    links = [Link((str(a), str(b)), size()) for a, b in pairs if a != b]
    return Network((*lumps, FixedNode(str(count - 1), 20)), tuple(links), 600)


def _networks() -> Iterator[tuple[str, Network]]:
    grid = _network(1000, math.isqrt(1000))
    yield "1,000 nodes in a grid", grid
    yield "1,000 nodes, linked at random", _network(1000, None)
    yield "1,000 nodes, stiff", _network(1000, math.isqrt(1000), 8)
    pulsed = replace(grid.lumps[0], power=Pulse(2, 6, 6))
    yield "1,000 nodes, 100 switchings", replace(grid, nodes=(pulsed, *grid.nodes[1:]))
    yield "2,000 nodes in a grid", _network(2000, math.isqrt(2000))


def main() -> None:
    print(f"{'median seconds':32}{'read':>8}{'solve':>8}{'its CPU':>9}   slowest over quickest time constant")
    for title, network in _networks():
        text = network_text(network).encode()
        timings = []
        for _ in range(REPEATS):
            _solve.cache_clear()
            started = time.perf_counter()
            parsed = parse_network(text)
            read = time.perf_counter()
            cpu = time.process_time()
            time_constants = solve_network(parsed).time_constants
            timings.append((read - started, time.perf_counter() - read, time.process_time() - cpu))
        reading, solving, processor = map(statistics.median, zip(*timings, strict=True))
        stiffness = time_constants[0] / time_constants[-1]
        print(f"{title:32}{reading:8.2f}{solving:8.2f}{processor:9.2f}   {stiffness:.0e}")


if __name__ == "__main__":
    main()
