"""The result of solving a thermal network, in SI and °C. The page, the command and the report all read it.

A "lump" is a node with a heat capacity, whose temperature is solved for. Any other node has a fixed temperature.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lumped.analysis.network.system import System
from lumped.model.arrays import Array
from lumped.model.curves import LONGEST_TIME
from lumped.model.measures import TIME
from lumped.model.messages import Notice, require_between
from lumped.model.network import FixedNode, Link, Network
from lumped.physics.capacitance import VALID_BIOT
from lumped.physics.network.response import Response
from lumped.physics.network.schedules import value_at


@dataclass(frozen=True)
class SolidCheck:
    """The properties used for a node that is made from a shape.

    Attributes:
        specific_heat: The mean specific heat, in J/(kg·K).
        over: The two temperatures, in °C, between which that mean is taken.
        conductance: The sum of the conductances of the node's links, in W/K.
        conductivity: The material's lowest conductivity in the run, in W/(m·K).
        biot: The Biot number from that conductance and that conductivity.
    """

    specific_heat: float
    over: tuple[float, float]
    conductance: float
    conductivity: float
    biot: float

    @property
    def valid(self) -> bool:
        """Whether the node is small enough to be one lump."""
        return self.biot < VALID_BIOT


@dataclass(frozen=True)
class Arrival:
    """When a node first reaches its target, which may be after the network's duration.

    If `time` is None and `never` is true, it never does. If `never` is false, it does not within the duration, and a
    repeating pattern is not followed past that.
    """

    time: float | None
    never: bool = False


@dataclass(frozen=True, eq=False)
class NetworkResult:
    """A solved network. The mappings are keyed by the nodes' names.

    Attributes:
        network: The network that was solved.
        capacities: Each lump's heat capacity, in J/K.
        steady: Each node's steady temperature in °C, for each table's last value and each repeating pattern's mean.
            It is None for a node with no path to a fixed temperature.
        highest: Each lump's highest temperature within the duration, in °C.
        time_constants: The time constants in seconds, slowest first.
        arrivals: When each node that has a target reaches it.
        solids: The properties and the Biot number of each node that is made from a shape.
        warnings: What to know before relying on the answer, most severe first.
    """

    network: Network
    capacities: dict[str, float]
    steady: dict[str, float | None]
    highest: dict[str, float]
    time_constants: tuple[float, ...]
    arrivals: dict[str, Arrival]
    solids: dict[str, SolidCheck]
    warnings: tuple[Notice, ...]
    _system: System
    _response: Response

    @property
    def repeats(self) -> bool:
        """Whether any power or fixed temperature follows a repeating pattern."""
        return self._system.repeats

    @property
    def switchings(self) -> Array:
        """The times, in seconds, at which a schedule changes its course."""
        return self._response.switchings

    def history(self, times: ArrayLike, names: Sequence[str] | None = None) -> dict[str, Array]:
        """Return the temperatures in °C of the named nodes, or of all, at these times in seconds.

        The times may lie after the duration. Raises InputError for one that is negative or too long.
        """
        times = np.atleast_1d(np.asarray(times, dtype=float))
        for time in (times.min(initial=0), times.max(initial=0)):
            require_between("time", float(time), 0, LONGEST_TIME, TIME)
        response = self._response
        if times.max(initial=0) > self.network.duration:
            response = self._system.response(response.modes, times.max())
        nodes = self.network.nodes if names is None else [self.network.named[name] for name in names]
        lump_names = [node.name for node in nodes if not isinstance(node, FixedNode)]
        solved = response.at(times, self._system.numbers(lump_names))  # [time, lump]
        by_lump = dict(zip(lump_names, solved.T, strict=True))
        return {
            node.name: value_at(node.temperature, times) if isinstance(node, FixedNode) else by_lump[node.name]
            for node in nodes
        }

    @property
    def stops(self) -> tuple[Notice, ...]:
        """The warnings whose severity is "stop"."""
        return tuple(notice for notice in self.warnings if notice.severity == "stop")

    def at(self, time: float) -> dict[str, float]:
        """Return every node's temperature in °C at one time in seconds."""
        return {name: float(values[0]) for name, values in self.history(time).items()}

    def steady_flow(self, link: Link) -> float | None:
        """Return the steady heat flow in watts from the link's first node to its second, or None if there is none."""
        first, second = (self.steady[name] for name in link.between)
        return None if first is None or second is None else self.network.conductance_of(link) * (first - second)

    def leaders(self, count: int) -> list[str]:
        """Return, for each of the `count` slowest modes, the node that holds most of its heat.

        A mode is a pattern of temperatures that decays with one of the `time_constants`.
        """
        modes = self._response.modes
        slowest = np.flatnonzero(modes.rates > 0)[::-1][:count]
        shares = modes.capacities[:, None] * modes.shapes[:, slowest] ** 2  # [lump, mode]
        return [self.network.lumps[index].name for index in shares.argmax(axis=0)]
