"""The shapes of parts. Each is one to three axes along which heat flows.

A shape with no length is endless: its volume and area are per metre, and a plate's per square metre.
"""

import math
from dataclasses import dataclass, fields, replace
from functools import cache, cached_property
from typing import ClassVar, Self

from lumped.model.material import Material
from lumped.model.measures import AREA, LENGTH, VOLUME, Kind, Measure
from lumped.model.messages import InputError, require_between
from lumped.model.plain_numbers import store_plain_numbers

# The curvature of an axis: the area that the heat crosses is proportional to this power of the radius.
FLAT, CYLINDRICAL, SPHERICAL = 0, 1, 2
MIN_SIZE = 1e-7  # m
MAX_SIZE = 1e3  # m
MAX_LAYERS = 10
_LENGTH_EXPONENTS = {"volume": 3, "area": 2}
MAX_BORE_RATIO = 1 - 1e-5  # of the outer diameter; a larger bore leaves no wall


@dataclass(frozen=True)
class Axis:
    """One direction of heat flow, which ends at a cooled face. It starts at the centre, or at a tube's cooled bore.

    `curvature` is FLAT, CYLINDRICAL or SPHERICAL. `outer` and `inner` are distances from the centre, in m.
    """

    curvature: int
    outer: float
    inner: float = 0.0

    @property
    def span(self) -> float:
        """The length of the axis, in m."""
        return self.outer - self.inner

    @property
    def reach(self) -> float:
        """The distance from the surface to the core."""
        return self.span / 2 if self.inner else self.span


def size_kind(name: str) -> Kind:
    """Return the kind of quantity of a shape's size: a volume, an area or a length."""
    return {"volume": VOLUME, "area": AREA}.get(name, LENGTH)


@dataclass(frozen=True)
class Shape:
    """The base class of every shape.

    Lengths are in m. Making a shape raises an InputError if one is outside 0.1 μm to 1 km.
    """

    kind: ClassVar[str]

    def __post_init__(self) -> None:
        store_plain_numbers(self)
        for name, size in self.sizes.items():
            power = _LENGTH_EXPONENTS.get(name, 1)
            require_between(name, size, MIN_SIZE**power, MAX_SIZE**power, size_kind(name))

    @classmethod
    @cache
    def size_names(cls) -> tuple[str, ...]:
        """Return the names of the fields that are sizes."""
        return tuple(field.name for field in fields(cls) if field.type in (float, float | None))

    @cached_property
    def sizes(self) -> dict[str, float]:
        """The sizes that are given, by name."""
        return {name: getattr(self, name) for name in self.size_names() if getattr(self, name) is not None}

    def scaled(self, factor: float) -> Self:
        """Return the same shape with every length multiplied by a factor. A plate's layers stay as they are."""
        return replace(
            self, **{name: size * factor ** _LENGTH_EXPONENTS.get(name, 1) for name, size in self.sizes.items()}
        )

    @cached_property
    def axes(self) -> tuple[Axis, ...]:
        """The directions of heat flow. The first runs from the core to the point called `surface`."""
        return ()

    @property
    def dimensions(self) -> int:
        """The number of directions in which heat is followed. With none, only the lumped method applies."""
        return len(self.axes)

    @property
    def endless(self) -> bool:
        """Whether the shape has no overall size, so that its volume and area are per metre or per square metre."""
        return getattr(self, "length", 0) is None

    def volume_and_area(self) -> tuple[float, float]:
        """Return the volume in m³, and the area in m² that exchanges heat."""
        raise TypeError("Shape is only a base: use Sphere, Cylinder, Plate, Cube, Block, Tube or Custom")

    @property
    def volume_over_area(self) -> float:
        """The characteristic length Lc of the lumped method, in m."""
        volume, area = self.volume_and_area()
        return volume / area


@dataclass(frozen=True)
class Meshed(Shape):
    """The base of the shapes in `model/geometry`. They have no `axes`, and their `sizes` are the overall ones."""

    position_names: ClassVar[tuple[str, ...]] = ("x", "y", "z")
    position_may_omit: ClassVar[int] = 0  # how many of the last coordinates may be left out, and are then 0


def prism(section: float, perimeter: float, length: float | None) -> tuple[float, float]:
    """Return the volume and the surface area of a prism, from its section's area. With no length they are per metre."""
    return (section, perimeter) if length is None else (section * length, perimeter * length + 2 * section)


def _flat_axes(*sides: float | None) -> tuple[Axis, ...]:
    """Return a flat axis for each side that is given, the thinnest first."""
    return tuple(Axis(FLAT, side / 2) for side in sorted(side for side in sides if side is not None))


@dataclass(frozen=True)
class Sphere(Shape):
    """A solid sphere, whose `diameter` is in m."""

    kind: ClassVar[str] = "sphere"
    diameter: float

    @cached_property
    def axes(self) -> tuple[Axis, ...]:
        return (Axis(SPHERICAL, self.diameter / 2),)

    def volume_and_area(self) -> tuple[float, float]:
        return math.pi * self.diameter**3 / 6, math.pi * self.diameter**2


@dataclass(frozen=True)
class Cylinder(Shape):
    """A round bar or a disc.

    Args:
        diameter: The diameter, in m.
        length: The length, in m. With None the bar is endless, and no heat leaves through its ends.
    """

    kind: ClassVar[str] = "cylinder"
    diameter: float
    length: float | None = None

    @cached_property
    def axes(self) -> tuple[Axis, ...]:
        axes = (Axis(CYLINDRICAL, self.diameter / 2), *_flat_axes(self.length))
        return tuple(sorted(axes, key=lambda axis: axis.outer))

    def volume_and_area(self) -> tuple[float, float]:
        return prism(math.pi * self.diameter**2 / 4, math.pi * self.diameter, self.length)


@dataclass(frozen=True)
class Layer:
    """Cladding, scale or a coating on a plate.

    Args:
        thickness: The layer's thickness, in m.
        material: What the layer is made of.
    """

    thickness: float
    material: Material

    def __post_init__(self) -> None:
        store_plain_numbers(self)
        require_between("thickness", self.thickness, MIN_SIZE, MAX_SIZE, LENGTH)


@dataclass(frozen=True)
class Plate(Shape):
    """An endless plate. Its volume, area and mass are per square metre.

    Args:
        thickness: The thickness of the case's own material, without the layers, in m.
        cooled_faces: 2, or 1 if the other face is insulated.
        layers: The layers on the plate, from the inside out.
        layered_faces: 2 if the layers are on every cooled face, or 1 if they are on only one.

    Raises:
        InputError: If a number of faces is not 1 or 2, or there are more than 10 layers.
    """

    kind: ClassVar[str] = "plate"
    thickness: float
    cooled_faces: int = 2
    layers: tuple[Layer, ...] = ()
    layered_faces: int = 2

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "layers", tuple(self.layers))
        for name in ("cooled_faces", "layered_faces"):
            if getattr(self, name) not in (1, 2):
                raise InputError(name, f"must be 1 or 2, not {getattr(self, name)}.")
        if len(self.layers) > MAX_LAYERS:
            raise InputError("layers", f"a plate takes at most {MAX_LAYERS} layers, and this has {len(self.layers)}.")

    @property
    def coats(self) -> int:
        """The number of faces that carry the layers."""
        return min(self.cooled_faces, self.layered_faces)

    @cached_property
    def axes(self) -> tuple[Axis, ...]:
        return (Axis(FLAT, self.volume_over_area),)

    @property
    def endless(self) -> bool:
        return True

    def volume_and_area(self) -> tuple[float, float]:
        return self.thickness + self.coats * sum(layer.thickness for layer in self.layers), self.cooled_faces


@dataclass(frozen=True)
class Cube(Shape):
    """A solid cube, whose `side` is in m."""

    kind: ClassVar[str] = "cube"
    side: float

    @cached_property
    def axes(self) -> tuple[Axis, ...]:
        return _flat_axes(self.side, self.side, self.side)

    def volume_and_area(self) -> tuple[float, float]:
        return self.side**3, 6 * self.side**2


@dataclass(frozen=True)
class Block(Shape):
    """A rectangular block or bar.

    Args:
        width: The width, in m.
        height: The height, in m.
        length: The length, in m. With None the bar is endless.
    """

    kind: ClassVar[str] = "block"
    width: float
    height: float
    length: float | None = None

    @cached_property
    def axes(self) -> tuple[Axis, ...]:
        return _flat_axes(self.width, self.height, self.length)

    def volume_and_area(self) -> tuple[float, float]:
        return prism(self.width * self.height, 2 * (self.width + self.height), self.length)


@dataclass(frozen=True)
class Tube(Shape):
    """A tube or a ring. The bore has the same h as the outside, and radiates only through its open ends.

    Args:
        outer_diameter: The outside diameter, in m.
        inner_diameter: The diameter of the bore, in m.
        length: The length, in m. With None the tube is endless.

    Raises:
        InputError: If the bore is not smaller than the outside.
    """

    kind: ClassVar[str] = "tube"
    outer_diameter: float
    inner_diameter: float
    length: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.inner_diameter > self.outer_diameter * MAX_BORE_RATIO:
            outer = Measure(self.outer_diameter, LENGTH, 6)
            raise InputError("inner_diameter", "must be less than the outer diameter, ", outer, ".")

    @cached_property
    def axes(self) -> tuple[Axis, ...]:
        return Axis(CYLINDRICAL, self.outer_diameter / 2, self.inner_diameter / 2), *_flat_axes(self.length)

    def volume_and_area(self) -> tuple[float, float]:
        outer, inner = self.outer_diameter, self.inner_diameter
        return prism(math.pi * (outer**2 - inner**2) / 4, math.pi * (outer + inner), self.length)


@dataclass(frozen=True)
class Custom(Shape):
    """Any body, known only by its volume and area or by their ratio. Only the lumped method applies.

    Args:
        volume: The volume, in m³.
        area: The area that exchanges heat, in m².
        characteristic_length: The volume divided by the area in m, in place of both.

    Raises:
        InputError: Unless either the volume and the area, or the characteristic length alone, are given.
    """

    kind: ClassVar[str] = "custom"
    volume: float | None = None
    area: float | None = None
    characteristic_length: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if set(self.sizes) not in ({"volume", "area"}, {"characteristic_length"}):
            raise InputError("", "a custom shape needs volume and area, or else characteristic_length alone.")

    @property
    def endless(self) -> bool:
        return self.volume is None

    def volume_and_area(self) -> tuple[float, float]:
        sizes = self.sizes
        return (sizes["characteristic_length"], 1.0) if self.endless else (sizes["volume"], sizes["area"])


SHAPES: dict[str, type[Shape]] = {shape.kind: shape for shape in (Cylinder, Sphere, Plate, Cube, Block, Tube, Custom)}
