"""Convection from a part to a fluid that does not boil, forced and natural together. Radiation is not included."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from lumped.model.curves import Curve
from lumped.model.geometry.outlines import edge_lengths
from lumped.model.geometry.parts import Prism, Turned
from lumped.model.measures import ABSOLUTE_ZERO, LENGTH, Measure, figures
from lumped.model.medium import GasFlow
from lumped.model.messages import Notice, Text, degrees, warning
from lumped.model.shapes import Block, Custom, Cylinder, Plate, Shape, Sphere, Tube
from lumped.model.unit_sizes import STANDARD_GRAVITY
from lumped.physics.media.gases import COLDEST, HOTTEST, FluidState, gas_state

if TYPE_CHECKING:
    from lumped.physics.media.correlations import Body

StandIn = tuple["Body", float, str]

PLATE_LENGTH = 0.5  # m: the height, and the length along the flow, assumed for an endless plate
MAX_VELOCITY = 100.0  # m/s: about Mach 0.3 in air, beyond which a gas no longer flows as if incompressible

# Natural convection is proportional to ΔT^¼, so the points crowd towards the fluid's temperature. Chords between them
# are within 0.2 %.
_OFFSETS = (0.0, *(0.01 * 1.3**step for step in range(51)))


@dataclass(frozen=True)
class Convection:
    """The calculation at one surface temperature: h = Nu·k / length, with properties at the `film` temperature.

    `body` says what the part is taken as. With a flow, Nu³ is the sum of the cubes of its forced and natural parts.
    """

    body: str
    length: float
    film: float
    reynolds: float
    rayleigh: float
    prandtl: float
    nusselt: float
    conductivity: float
    h: float
    correlation: str
    citation: str


def _mean_diameter(shape: Turned) -> float:
    """Return the outer diameter, averaged along the length."""
    r, z = shape.rings[0].T
    rising = np.maximum(np.roll(z, -1) - z, 0)
    return float(np.average(r + np.roll(r, -1), weights=rising))


def stand_in(shape: Shape) -> StandIn:
    """Return the body whose correlations serve for this shape, its length, and its description."""
    from lumped.physics.media.correlations import CYLINDER, PLATE, SPHERE  # loads ht

    if isinstance(shape, Sphere):
        return SPHERE, shape.diameter, "a sphere"
    if isinstance(shape, Plate):
        return PLATE, PLATE_LENGTH, "an upright plate along the flow"
    if isinstance(shape, Custom) and shape.endless:
        return SPHERE, 6 * shape.volume_over_area, "a sphere of the same V/As"
    area = shape.volume_and_area()[1]
    if isinstance(shape, Cylinder | Tube):
        diameter = shape.diameter if isinstance(shape, Cylinder) else shape.outer_diameter
        if shape.length is None or shape.length >= diameter:
            return CYLINDER, diameter, "a level cylinder across the flow"
    if isinstance(shape, Turned):
        diameter = _mean_diameter(shape)
        if shape.sizes["length"] >= diameter:
            return CYLINDER, diameter, "a level cylinder of the mean diameter, across the flow"
    if isinstance(shape, Prism):
        diameter = float(edge_lengths(shape.rings[0]).sum()) / math.pi
        if (shape.height or math.inf) >= diameter:
            return CYLINDER, diameter, "a level cylinder of the same perimeter, across the flow"
    if isinstance(shape, Block):
        thin, wide, long = sorted((shape.width, shape.height, shape.length or math.inf))
        diameter = 2 * (thin + wide) / math.pi
        if long >= diameter:
            return CYLINDER, diameter, "a level cylinder of the same perimeter, across the flow"
    return SPHERE, math.sqrt(area / math.pi), "a sphere of the same area"


def convection(
    part: StandIn, state: FluidState, expansion: float, velocity: float, fluid: float, surface: float
) -> Convection:
    """Calculate h from the fluid's `state` and its thermal `expansion` in 1/K, both at the film temperature.

    Nu = Nu₀ + ∛((Nu_forced − Nu₀)³ + (Nu_natural − Nu₀)³), where Nu₀ is for conduction alone. `correlations` gives each
    one's source and range.
    """
    body, length, description = part
    kinematic_viscosity = state.viscosity / state.density
    reynolds = velocity * length / kinematic_viscosity
    rayleigh = STANDARD_GRAVITY * expansion * abs(surface - fluid) * length**3 / kinematic_viscosity**2 * state.prandtl
    used = [(body.forced, reynolds)] if velocity else []
    used.append((body.natural, rayleigh))
    # Conduction into the fluid is in both correlations, and must count once.
    flowing = (correlation.nusselt(number, state.prandtl) - body.conduction for correlation, number in used)
    nusselt = body.conduction + math.cbrt(sum(part**3 for part in flowing))
    return Convection(
        body=description,
        length=length,
        film=(fluid + surface) / 2,
        reynolds=reynolds,
        rayleigh=rayleigh,
        prandtl=state.prandtl,
        nusselt=nusselt,
        conductivity=state.conductivity,
        h=nusselt * state.conductivity / length,
        correlation=", with ".join(correlation.name for correlation, _ in used),
        citation="; ".join(correlation.citation for correlation, _ in used),
    )


def gas_convection(flow: GasFlow, shape: Shape, fluid: float, surface: float) -> Convection:
    """Calculate a gas's h at one surface temperature."""
    film = (fluid + surface) / 2
    expansion = 1 / (max(film, COLDEST) - ABSOLUTE_ZERO)  # an ideal gas's
    state = gas_state(flow.gas, flow.pressure, film)
    return convection(stand_in(shape), state, expansion, flow.velocity, fluid, surface)


@lru_cache(maxsize=256)
def gas_h(flow: GasFlow, shape: Shape, fluid: float, low: float, high: float) -> tuple[Curve, tuple[Notice, ...]]:
    """Return h against surface temperature from `low` to `high`, with warnings of its limits."""
    inner = {fluid + sign * offset for offset in _OFFSETS for sign in (-1, 1)}
    surfaces = [low, *sorted(surface for surface in inner if low + 1e-3 < surface < high - 1e-3)]
    if high > low + 1e-3:
        surfaces.append(high)
    calculations = [gas_convection(flow, shape, fluid, surface) for surface in surfaces]
    curve = Curve(zip(surfaces, (calculation.h for calculation in calculations), strict=True))
    notices = (
        *(warning("gas-range", text) for text in _beyond_ranges(flow, shape, calculations)),
        *(warning("gas-shape", text) for text in _assumptions(shape)),
    )
    return curve, notices


def _beyond_ranges(flow: GasFlow, shape: Shape, calculations: list[Convection]) -> Iterator[Text]:
    """Describe each way in which the flow leaves the range of its correlation or of the gas's properties."""
    body = stand_in(shape)[0]
    advice = " Treat the time as rough, or type a measured h."
    if flow.velocity:
        name = "Reynolds"
        correlation = body.forced
        numbers = [calculation.reynolds for calculation in calculations]
    else:  # Ra falls to nothing as any part nears the gas's temperature, so only its largest value matters
        name = "Rayleigh"
        correlation = body.natural
        numbers = [max(calculation.rayleigh for calculation in calculations)]
    outside = [n for n in (max(numbers), min(numbers)) if n and not correlation.lowest <= n <= correlation.highest]
    if outside:
        span = f"{figures(correlation.lowest)} to {figures(correlation.highest)}"
        reached = f"The gas's {name} number reaches {figures(outside[0], 2)}"
        yield Text(f"{reached}, outside the {span} of its correlation ({correlation.name}).", advice)
    if not all(COLDEST <= calculation.film <= HOTTEST for calculation in calculations):
        span_known = Text(degrees(COLDEST), " to ", degrees(HOTTEST))
        yield Text("The gas at the surface leaves the range of its properties, ", span_known, ".", advice)
    if flow.velocity > MAX_VELOCITY:
        yield Text("The gas is so fast that it is compressed at the part, which the correlations leave out.", advice)


def _assumptions(shape: Shape) -> Iterator[Text]:
    """Describe the size or form that had to be assumed for this shape."""
    if isinstance(shape, Plate):
        size = Measure(PLATE_LENGTH, LENGTH)
        yield Text("The gas's h is for an upright plate ", size, " high and long. For another size, use a block.")
    elif isinstance(shape, Custom):
        _, length, description = stand_in(shape)
        size = Measure(length, LENGTH)
        yield Text(f"The gas's h is for {description}, ", size, " across. If the part is far from round, type an h.")
