"""Templates for common parts. Each builds a shape from a few main sizes in m, which the user can then edit."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lumped.model.geometry.outlines import Outline
from lumped.model.geometry.parts import Extruded, Revolved, Step, Stepped
from lumped.model.measures import tidy
from lumped.model.messages import InputError, require_between
from lumped.model.shapes import Shape

PRESSURE_ANGLE = math.radians(20)
DEDENDUM = 1.25  # the depth of a tooth's root below the pitch circle, in modules
MIN_TEETH = 8
MAX_TEETH = 150
BORE_CORNERS = 72
MAX_GEAR_BORE = 1.9  # root radii, which is 95 % of the root diameter (an estimate)


def _tidied(corners: np.ndarray) -> Outline:
    """Return corners as an outline, without rounding noise."""
    return tuple((tidy(x), tidy(y)) for x, y in corners.round(9).tolist())


def spur_gear(outside_diameter: float, teeth: float, face_width: float, bore: float) -> Extruded:
    """Build a spur gear with standard full-depth involute teeth, at a pressure angle of 20°."""
    require_between("teeth", teeth, MIN_TEETH, MAX_TEETH)
    require_between("outside diameter", outside_diameter, 1e-4, 100)
    count = round(teeth)
    module = outside_diameter / (count + 2)
    root_radius = module * (count / 2 - DEDENDUM)
    base_radius = module * count / 2 * math.cos(PRESSURE_ANGLE)
    if not 0 <= bore < MAX_GEAR_BORE * root_radius:
        raise InputError("bore", "must lie well inside the roots of the teeth.")
    radii = np.unique([root_radius, *np.linspace(max(root_radius, base_radius), outside_diameter / 2, 4)])
    # A tooth's half angle at each radius follows from the involute function, inv α = tan α − α.
    pressure_angles = np.arccos(np.minimum(base_radius / radii, 1))
    involutes = np.tan(pressure_angles) - pressure_angles
    half_angles = math.pi / (2 * count) + math.tan(PRESSURE_ANGLE) - PRESSURE_ANGLE - involutes
    angles = np.add.outer(2 * math.pi * np.arange(count) / count, np.append(-half_angles, half_angles[::-1]))
    outline = np.append(radii, radii[::-1]) * np.exp(1j * angles)  # corners as complex numbers, x + iy
    hole = bore / 2 * np.exp(2j * math.pi * np.arange(BORE_CORNERS) / BORE_CORNERS)
    rings = [_tidied(np.column_stack([ring.real.ravel(), ring.imag.ravel()])) for ring in (outline, hole)]
    return Extruded(rings[0], (rings[1],) if bore else (), face_width)


def angle(leg: float, other_leg: float, thickness: float) -> Extruded:
    """Build an endless L section."""
    if not 0 < thickness < min(leg, other_leg):
        raise InputError("thickness", "must be above zero, and less than either leg.")
    inside = (leg, thickness), (thickness, thickness), (thickness, other_leg)
    return Extruded(((0.0, 0.0), (leg, 0.0), *inside, (0.0, other_leg)))


def tee(width: float, height: float, thickness: float) -> Extruded:
    """Build an endless T section."""
    if not 0 < thickness < min(width, height):
        raise InputError("thickness", "must be above zero, and less than the width and the height.")
    half = ((width / 2, 0.0), (width / 2, thickness), (thickness / 2, thickness), (thickness / 2, height))
    return Extruded((*half, *((-x, y) for x, y in half[::-1])))


def cone(diameter: float, small_diameter: float, length: float) -> Revolved:
    """Build a solid cone, cut off at its small diameter."""
    return Revolved(((0.0, 0.0), (diameter / 2, 0.0), (small_diameter / 2, length), (0.0, length)))


def shaft(diameter: float, length: float, end_diameter: float, end_length: float) -> Stepped:
    """Build a shaft with two equal ends. `length` is that of the body between them."""
    return Stepped((Step(end_diameter, end_length), Step(diameter, length), Step(end_diameter, end_length)))


def hub(
    flange_diameter: float, flange_thickness: float, hub_diameter: float, hub_length: float, bore: float
) -> Stepped:
    """Build a flange with a hub on one side, and a bore through both."""
    return Stepped((Step(flange_diameter, flange_thickness, bore), Step(hub_diameter, hub_length, bore)))


def ring(diameter: float, bore: float, width: float) -> Stepped:
    """Build a ring of rectangular section."""
    return Stepped((Step(diameter, width, bore),))


@dataclass(frozen=True)
class Start:
    """A template for a part.

    Attributes:
        title: The name under which it is offered.
        kind: The kind of shape that it builds.
        build: The function that builds the shape.
        sizes: That function's arguments with their first values. A length has a round value in millimetres and another
            in inches. A count has only one value.
    """

    title: str
    kind: str
    build: Callable[..., Shape]
    sizes: dict[str, tuple[float, float] | int]


STARTS = (
    Start(
        "Shaft",
        "stepped",
        shaft,
        {"diameter": (50, 2), "length": (100, 4), "end_diameter": (30, 1.25), "end_length": (50, 2)},
    ),
    Start(
        "Flange or hub",
        "stepped",
        hub,
        {
            "flange_diameter": (120, 5),
            "flange_thickness": (15, 0.625),
            "hub_diameter": (70, 2.75),
            "hub_length": (35, 1.5),
            "bore": (30, 1.25),
        },
    ),
    Start("Ring", "stepped", ring, {"diameter": (150, 6), "bore": (100, 4), "width": (40, 1.5)}),
    Start(
        "Spur gear",
        "extruded",
        spur_gear,
        {"outside_diameter": (104, 4), "teeth": 24, "face_width": (25, 1), "bore": (30, 1.25)},
    ),
    Start("Angle", "extruded", angle, {"leg": (50, 2), "other_leg": (50, 2), "thickness": (6, 0.25)}),
    Start("Tee", "extruded", tee, {"width": (80, 3), "height": (60, 2.5), "thickness": (12, 0.5)}),
    Start("Cone", "revolved", cone, {"diameter": (70, 3), "small_diameter": (20, 1), "length": (70, 3)}),
)
