"""Hold the network as the page edits it. Its rows may be incomplete or wrong, so that nothing typed is lost."""

from dataclasses import dataclass, field, replace
from itertools import count

import streamlit as st

from lumped.about import DATA_FOLDER
from lumped.formats.network import read_network
from lumped.model.curves import Schedule, constant_of
from lumped.model.messages import InputError
from lumped.model.network import FixedNode, Link, Network, Node, Solid, link_place, node_place
from lumped.ui import fields, page_state, session

EXAMPLES = {
    "tank": "Parts on a fixture in a tank",
    "chip": "A chip, its case and a heat sink",
    "oven": "A load lags behind its oven",
}
OPEN = "network:draft"
_IDS = count()


@dataclass(frozen=True)
class NodeRow:
    """This is one row of the table of nodes.

    `temperature` is a lump's at the start, or a fixed node's throughout. `id` follows the row when it is renamed.
    """

    name: str = ""
    fixed: bool = False
    temperature: Schedule | None = None
    capacity: float | Solid | None = None
    power: Schedule | None = None
    target: float | None = None
    id: int = field(default_factory=lambda: next(_IDS))

    @classmethod
    def of(cls, node: Node | FixedNode) -> "NodeRow":
        """Return the row that shows a node."""
        if isinstance(node, FixedNode):
            return cls(node.name, fixed=True, temperature=node.temperature)
        return cls(
            node.name, temperature=node.initial, capacity=node.capacity, power=node.power or None, target=node.target
        )

    @property
    def blank(self) -> bool:
        """Return whether nothing has been typed in the row."""
        return self == NodeRow(id=self.id)

    def node(self) -> Node | FixedNode:
        """Build the row's node. Raise InputError if a value is missing or wrong."""
        if self.temperature is None:
            raise InputError("temperature", "is missing. Enter it.")
        if self.fixed:
            return FixedNode(self.name, self.temperature)
        initial = constant_of(self.temperature)
        if initial is None:
            raise InputError("temperature", "follows a schedule, which only a fixed node can. Type one to start from.")
        if self.capacity is None:
            raise InputError("capacity", "is missing. Type it, choose a material and a shape, or tick Fixed.")
        return Node(self.name, self.capacity, initial, power=self.power or 0.0, target=self.target)


@dataclass(frozen=True)
class LinkRow:
    """This is one row of the table of links. `first` and `second` name the nodes at its ends."""

    first: str = ""
    second: str = ""
    conductance: float | None = None
    resistance: float | None = None
    h: float | None = None
    area: float | None = None

    @classmethod
    def of(cls, link: Link) -> "LinkRow":
        """Return the row that shows a link."""
        return cls(*link.between, conductance=link.conductance, resistance=link.resistance, h=link.h, area=link.area)

    def link(self) -> Link:
        """Build the row's link. Raise InputError if a value is missing or wrong."""
        if not (self.first and self.second):
            raise InputError("", "choose the node at each end.")
        return Link((self.first, self.second), self.conductance, resistance=self.resistance, h=self.h, area=self.area)


class Draft:
    """A draft holds the rows of both tables, and the network's title, title block and duration."""

    def __init__(self, network: Network) -> None:
        self.title = network.title
        self.report = network.report
        self.duration = network.duration
        self.nodes = tuple(map(NodeRow.of, network.nodes))
        self.links = tuple(map(LinkRow.of, network.links))
        self._linked_as = {row.id: row.name for row in self.nodes}

    def set_nodes(self, rows: tuple[NodeRow, ...]) -> None:
        """Replace the rows of nodes. Links follow a renamed node as soon as its new name is unique."""
        self.nodes = rows
        names = [row.name for row in rows]
        changed = [row for row in rows if row.name and row.name != self._linked_as.get(row.id)]
        unique = [row for row in changed if names.count(row.name) == 1]
        renamed = {self._linked_as[row.id]: row.name for row in unique if row.id in self._linked_as}
        self._linked_as |= {row.id: row.name for row in unique}
        if renamed:
            self.links = tuple(
                replace(row, first=renamed.get(row.first, row.first), second=renamed.get(row.second, row.second))
                for row in self.links
            )

    def network(self) -> Network:
        """Build the network from the rows that are not blank. Raise an InputError that names the wrong row."""
        nodes = []
        links = []
        place = ""
        try:
            for number, row in enumerate(self.nodes, start=1):
                place = node_place(number, row.name)
                if not row.blank:
                    nodes.append(row.node())
            for number, link in enumerate(self.links, start=1):
                place = link_place(number, (link.first, link.second))
                if link != LinkRow():
                    links.append(link.link())
        except InputError as error:
            raise error.inside(place, ", ") from None
        return Network(tuple(nodes), tuple(links), self.duration, title=self.title, report=self.report)


def example(name: str) -> Network:
    """Read one of the example networks."""
    return read_network(DATA_FOLDER / "networks" / f"{name}.toml", session.catalogue())


def open_network(network: Network) -> None:
    """Replace the page's draft with this network."""
    st.session_state[OPEN] = Draft(network)
    page_state.settings().pop("network:drawn", None)
    fields.show_afresh()
