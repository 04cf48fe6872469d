"""Edit what a table's cell cannot hold: a node's material and shape, and its schedules."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lumped.model import measures as m
from lumped.model.network import Solid
from lumped.model.shapes import Cylinder, Shape
from lumped.ui import display, fields, page_state, session
from lumped.ui.editors.entries import material_editor
from lumped.ui.editors.shape import shape_editor
from lumped.ui.editors.stage import schedule_editor
from lumped.ui.network.draft import Draft, NodeRow

DEFAULT_MATERIAL = "stainless-304"
DEFAULT_SHAPE = Cylinder(0.025, 0.1)


def _solid(solid: Solid, key: str, shape_place: DeltaGenerator) -> Solid:
    """Edit a node's material, count and shape.

    An endless shape is refused, since it has no volume, but it stays in its editor until it is given a length.
    """
    endless: dict[str, Shape] = session.kept("network:endless", dict)
    material = material_editor(solid.material, f"{key}:material")
    count = round(fields.number("Number of such parts", solid.count, m.NUMBER, f"{key}:count"))
    with shape_place:
        shape = shape_editor(endless.pop(key, solid.shape), f"{key}:shape", material=solid.material)
    if shape.endless:
        endless[key] = shape
    solid = replace(solid, material=material, count=count)
    with fields.guard():
        return replace(solid, shape=shape)
    return solid


def _capacity(row: NodeRow, key: str, shape_place: DeltaGenerator) -> float | Solid | None:
    """Edit a node's heat capacity, either as a number or as a material and a shape."""
    capacity = row.capacity
    is_solid = isinstance(capacity, Solid)
    if fields.toggle("Made from a material and a shape", is_solid, f"{key}:solid") != is_solid:
        earlier: dict[bool, float | Solid | None] = session.kept(f"{key}:earlier", dict)
        earlier[is_solid] = capacity
        default = None if is_solid else Solid(DEFAULT_SHAPE, session.catalogue().material(DEFAULT_MATERIAL))
        capacity = earlier.get(not is_solid, default)
    if isinstance(capacity, Solid):
        return _solid(capacity, key, shape_place)
    return fields.optional_number("Capacity", capacity, m.HEAT_CAPACITY, f"{key}:capacity", "missing")


def show(draft: Draft) -> None:
    """Show the Shape and schedule tab, and store its edits in the draft."""
    names = {index: row.name for index, row in enumerate(draft.nodes) if row.name}
    if not names:
        display.note("Name a node in the table first.")
        return
    left, middle, right = st.columns(3, gap="medium")
    with left:
        index = page_state.pick("Node", names, "network:node")
    row = draft.nodes[index]
    key = f"network:node:{row.id}"
    if row.fixed:
        with middle, fields.guard():
            given = schedule_editor(
                "Temperature",
                m.ROOM_TEMPERATURE if row.temperature is None else row.temperature,
                m.TEMPERATURE,
                f"{key}:given",
            )
            row = replace(row, temperature=given)
    else:
        with left, fields.guard():
            row = replace(row, capacity=_capacity(row, key, middle))
        with right, fields.guard():
            row = replace(row, power=schedule_editor("Power", row.power or 0.0, m.POWER, f"{key}:power") or None)
    draft.set_nodes((*draft.nodes[:index], row, *draft.nodes[index + 1 :]))
