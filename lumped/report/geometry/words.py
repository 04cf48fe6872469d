"""Describe a part in words."""

from lumped.model import measures
from lumped.model.geometry.parts import Cad, Extruded, Hexagon, Revolved, Stepped
from lumped.model.measures import LENGTH, Units, figures
from lumped.model.shapes import Block, Custom, Cylinder, Plate, Shape, Tube, size_kind
from lumped.report.words import (
    given,
)

SHAPE_WORDS = {
    "cylinder": "Bar or disc",
    "sphere": "Sphere",
    "plate": "Plate",
    "cube": "Cube",
    "block": "Block or square bar",
    "tube": "Tube or ring",
    "hexagon": "Hexagon bar",
    "stepped": "Shaft, flange or hub (steps)",
    "extruded": "Gear, angle or profile",
    "revolved": "Turned from an outline",
    "cad": "CAD file",
    "custom": "Any shape (lumped only)",
}
_NOUNS = {
    Hexagon: "hexagon bar",
    Stepped: "stepped part",
    Revolved: "turned part",
    Extruded: "profile",
    Cad: "CAD part",
}


def overall_words(shape: Shape, units: Units) -> str:
    """Write the part's sizes, such as "25 × 100 mm"."""
    unit = LENGTH.unit(units)
    return " × ".join(figures(unit.from_si(size), 4) for size in shape.sizes.values()) + f" {unit.label}"


def part_words(shape: Shape, material: str, units: Units) -> str:
    """Name a part by its sizes, material and form, such as "25 × 100 mm AISI 4140 bar"."""
    name, comma, qualifier = material.partition(", ")
    if comma:  # "Copper, pure" would run into the noun
        return f"{part_words(shape, name, units)} ({qualifier})"
    if isinstance(shape, Custom):
        return f"{material} part"
    noun = _NOUNS.get(type(shape), shape.kind)
    if isinstance(shape, Cylinder):
        noun = "disc" if shape.length and shape.length < shape.diameter / 2 else "bar"
    elif isinstance(shape, Block) and shape.endless:
        noun = "rectangular bar"
    elif isinstance(shape, Tube) and shape.length and shape.length < shape.outer_diameter / 2:
        noun = "ring"
    elif isinstance(shape, Plate) and shape.layers:
        noun = "layered plate"
    return f"{overall_words(shape, units)} {material} {noun}"


def _steps_words(shape: Stepped, units: Units) -> str:
    """List each step of a stepped part by its diameter, length and bore."""
    unit = LENGTH.unit(units)

    def number(size: float) -> str:
        return figures(unit.from_si(size), 4)

    steps = (
        f"Ø{number(step.diameter)} × {number(step.length)}" + (f" (bore {number(step.bore)})" if step.bore else "")
        for step in shape.steps
    )
    return f"Stepped: {', '.join(steps)} {unit.label}"


def shape_words(shape: Shape, units: Units) -> str:
    """Describe the shape, with the name of each size."""
    if isinstance(shape, Stepped):
        return _steps_words(shape, units)
    if isinstance(shape, Cad):
        return f"CAD file {shape.file}: {overall_words(shape, units)} overall"
    parts = [f"{name.replace('_', ' ')} {given(size, size_kind(name), units)}" for name, size in shape.sizes.items()]
    if isinstance(shape, Plate):
        parts.append("cooled on both faces" if shape.cooled_faces == 2 else "cooled on one face")
    elif shape.endless and shape.dimensions:
        parts.append("long")
    return f"{shape.kind.capitalize()}: {', '.join(parts)}"


def per_words(shape: Shape, units: Units) -> tuple[float, str]:
    """Return the factor and the words for the length or area that an endless shape's heat and mass are per."""
    if not shape.endless:
        return 1.0, ""
    metre = measures.CALCULATION_LENGTH.unit(units)
    flat = isinstance(shape, Plate | Custom)
    return metre.scale ** (2 if flat else 1), f" per {metre.label}{'²' if flat else ''}"
