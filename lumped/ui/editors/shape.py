"""Edit a shape and its sizes."""

import math
from dataclasses import replace

import streamlit as st

from lumped.model.geometry.parts import SIZED_SHAPES, Cad, Extruded, Revolved, Stepped
from lumped.model.material import Material
from lumped.model.measures import LENGTH
from lumped.model.shapes import MAX_LAYERS, Block, Custom, Layer, Meshed, Plate, Shape, Tube, size_kind
from lumped.report import words
from lumped.report.geometry.sketch import sketch
from lumped.report.geometry.words import SHAPE_WORDS, shape_words
from lumped.ui import display, fields, session
from lumped.ui.editors.entries import material_picker
from lumped.ui.geometry.cad import cad_editor, show_size
from lumped.ui.geometry.outlines import drawn_editor, first_drawn

_FACES = {2: "Both", 1: "One"}


def _round(size: float) -> float:
    """Round a size in the page's units to two digits, or to an eighth of an inch, unless it has few digits already."""
    unit = LENGTH.unit(session.units())
    value = unit.from_si(size)
    if math.isclose(value, float(f"{value:.4g}"), rel_tol=1e-9):
        return size
    return unit.to_si(round(8 * value) / 8 if unit == LENGTH.us and 0.2 < value < 4 else float(f"{value:.2g}"))


def _like(kind: str, shape: Shape, key: str) -> Shape:
    """Return a shape of another kind, with about the same section."""
    if kind not in SIZED_SHAPES:
        return first_drawn(kind, key)
    if kind == "custom":
        return Custom(characteristic_length=_round(shape.volume_over_area))
    regular = shape.dimensions and not isinstance(shape, Meshed)
    across = _round(min(shape.sizes.values()) if regular or shape.kind == "hexagon" else 4 * shape.volume_over_area)
    if kind == "tube":
        return Tube(2 * across, across)
    return Block(2 * across, across) if kind == "block" else SIZED_SHAPES[kind](across)  # type: ignore[call-arg]


def _layers(plate: Plate, key: str, default_material: Material) -> Plate:
    """Edit a plate's layers in a menu."""
    details = st.popover(
        f"Layers ({len(plate.layers)})" if plate.layers else "Layers",
        type="tertiary",
        key=f"{key}:layers",
        on_change="rerun",
    )
    if not details.open:
        return plate
    with details, st.container(width=560), fields.guard():
        display.note("Cladding, scale or a coating on the plate, from the inside out.")
        count = fields.select(
            "Number of layers", len(plate.layers), {n: str(n) for n in range(MAX_LAYERS + 1)}, f"{key}:count"
        )
        layers = []
        for index in range(count):
            layer = plate.layers[index] if index < len(plate.layers) else Layer(plate.thickness / 10, default_material)
            left, right = st.columns([1, 2])
            with left:
                thickness = fields.number(f"Layer {index + 1}", layer.thickness, LENGTH, f"{key}:{index}:thickness")
            with right:
                layers.append(
                    Layer(
                        thickness,
                        material_picker(layer.material, f"{key}:{index}:material", f"Material of layer {index + 1}"),
                    )
                )
        faces = plate.layered_faces
        if layers and plate.cooled_faces == 2:
            faces = fields.buttons("Faces with the layers", faces, _FACES, f"{key}:coated")
        return replace(plate, layers=tuple(layers), layered_faces=faces)
    return plate


def _sizes(shape: Shape, key: str, size_input: fields.NumberInput, stacked: bool) -> Shape:
    if isinstance(shape, Custom):
        by_ratio = fields.buttons(
            "Known by", shape.endless, {True: "Lc = V/As", False: "Volume and area"}, f"{key}:known"
        )
        if by_ratio != shape.endless:
            length = shape.volume_over_area
            shape = Custom(characteristic_length=length) if by_ratio else Custom(216 * length**3, 216 * length**2)
    names = list(shape.sizes) if isinstance(shape, Custom) else shape.size_names()
    cells = len(names) + isinstance(shape, Plate)
    if stacked:
        places = [st.container() for _ in range(cells)]
    else:
        places = list(st.columns(min(cells, 2)))
        places += st.columns(2) if cells > 2 else []
    sizes: dict[str, object] = {}
    for name, place in zip(names, places, strict=False):
        title = {"characteristic_length": "Lc", "outer_diameter": "Outer diameter", "inner_diameter": "Bore"}.get(
            name, words.title_of(name)
        )
        with place:
            if name != "length":
                sizes[name] = size_input(title, shape.sizes[name], size_kind(name), f"{key}:{name}")
            elif not stacked:
                sizes[name] = fields.optional_number(title, shape.sizes.get(name), LENGTH, f"{key}:{name}", "long")
            elif fields.toggle("Count the ends", not shape.endless, f"{key}:ends"):
                sizes[name] = size_input(
                    title, shape.sizes.get(name, 4 * max(shape.sizes.values())), LENGTH, f"{key}:{name}"
                )
            else:
                sizes[name] = None
    if isinstance(shape, Plate):
        with places[1]:
            sizes["cooled_faces"] = fields.select("Faces cooled", shape.cooled_faces, _FACES, f"{key}:faces")
    return replace(shape, **sizes)


def shape_editor(
    shape: Shape, key: str, size_input: fields.NumberInput | None = None, material: Material | None = None
) -> Shape:
    """Choose a shape and edit its sizes.

    `size_input` stands in for the plain number box, and then each size gets a line of its own. With its `material`, a
    CAD part shows its mass.
    """
    earlier: dict[str, Shape] = session.kept(f"{key}:earlier", dict)
    kind = fields.select("Shape", shape.kind, SHAPE_WORDS, f"{key}:kind")
    own = f"{key}:{kind}"
    with fields.guard():
        if kind != shape.kind:
            earlier[shape.kind] = shape
            shape = earlier.get(kind) or (shape if kind == Cad.kind else _like(kind, shape, own))
        if kind == Cad.kind:
            part = cad_editor(shape if isinstance(shape, Cad) else None, own, material)
            if part is None:  # the file, its unit or its body is still to come
                return shape
            shape = part
        elif isinstance(shape, Stepped | Revolved | Extruded):
            shape = drawn_editor(shape, own)
        else:
            shape = _sizes(shape, own, size_input or fields.number, stacked=size_input is not None)
    if shape.kind != kind:  # a CAD file was refused
        return shape
    if isinstance(shape, Plate):
        shape = _layers(shape, key, session.catalogue().material("stainless-304"))
    display.picture(sketch(shape, session.units()), shape_words(shape, session.units()))
    if isinstance(shape, Cad):
        show_size(shape, material)
    return shape
