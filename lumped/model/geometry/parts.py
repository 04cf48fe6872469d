"""Shapes that are solved on a mesh. Every face is cooled, and the core is whichever point lags most."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import ClassVar, Self

import numpy as np

from lumped.model.arrays import Array
from lumped.model.geometry import outlines
from lumped.model.geometry.outlines import Outline
from lumped.model.geometry.repairs import Repair, repair_warnings, size_warnings
from lumped.model.geometry.surface import Surface
from lumped.model.measures import LENGTH, Measure
from lumped.model.messages import InputError, Notice, require_between
from lumped.model.plain_numbers import store_plain_numbers
from lumped.model.shapes import MAX_BORE_RATIO, MAX_SIZE, MIN_SIZE, SHAPES, Meshed, Shape, prism

MAX_STEPS = 50


@dataclass(frozen=True)
class Section(Meshed, ABC):
    """A part that is made from a flat section, by turning or by extruding it."""

    @cached_property
    @abstractmethod
    def rings(self) -> tuple[Array, ...]:
        """The section's outline and then its holes, each running with the material on its left."""


@dataclass(frozen=True)
class Turned(Section):
    """A part that is made by turning a section about the axis r = 0. The section's corners are (r, z)."""

    position_names: ClassVar[tuple[str, ...]] = ("r", "z")

    @cached_property
    def sizes(self) -> dict[str, float]:
        r, z = self.rings[0].T
        return {"diameter": 2 * float(r.max()), "length": float(np.ptp(z))}

    @property
    def dimensions(self) -> int:
        return 2

    def volume_and_area(self) -> tuple[float, float]:
        return self._volume_and_area

    @cached_property
    def _volume_and_area(self) -> tuple[float, float]:
        return outlines.turned_volume_and_area(self.rings[0])


@dataclass(frozen=True)
class Step:
    """One length of a stepped part.

    Args:
        diameter: The outside diameter, in m.
        length: The length along the axis, in m.
        bore: The diameter of the bore in m, or 0 for a solid step.

    Raises:
        InputError: If a size is out of range, or the bore is not smaller than the diameter.
    """

    diameter: float
    length: float
    bore: float = 0.0

    def __post_init__(self) -> None:
        store_plain_numbers(self)
        require_between("diameter", self.diameter, MIN_SIZE, MAX_SIZE, LENGTH)
        require_between("length", self.length, MIN_SIZE, MAX_SIZE, LENGTH)
        require_between("bore", self.bore, 0, MAX_SIZE, LENGTH)
        if self.bore > self.diameter * MAX_BORE_RATIO:
            raise InputError("bore", "must be less than the diameter, ", Measure(self.diameter, LENGTH, 6), ".")


@dataclass(frozen=True)
class Stepped(Turned):
    """A shaft, hub or ring that is made of steps, end to end on one axis.

    A position in it is (r, z), where z counts from the free end of the first step.

    Args:
        steps: From 1 to 50 steps, in order.

    Raises:
        InputError: If two neighbouring steps do not touch, or a bore is closed at both ends.
    """

    kind: ClassVar[str] = "stepped"
    steps: tuple[Step, ...]

    def __post_init__(self) -> None:
        store_plain_numbers(self)
        object.__setattr__(self, "steps", tuple(self.steps))
        if not 1 <= len(self.steps) <= MAX_STEPS:
            raise InputError("steps", f"a part has 1 to {MAX_STEPS} steps, and this has {len(self.steps)}.")
        for number, (step, next_step) in enumerate(pairwise(self.steps), start=1):
            if max(step.bore, next_step.bore) > min(step.diameter, next_step.diameter) * MAX_BORE_RATIO:
                problem = f"steps {number} and {number + 1} do not touch: one fits inside the bore of the other."
                raise InputError("steps", problem, " Make the bore smaller.")
        solid = [number for number, step in enumerate(self.steps, start=1) if not step.bore]
        for before, after in pairwise(solid):
            if after > before + 1:
                problem = f"the bore of step {before + 1} is closed at both ends, so that nothing can cool it."
                raise InputError("steps", problem, " Carry it through to one end, or leave it out.")
        super().__post_init__()

    @cached_property
    def rings(self) -> tuple[Array, ...]:
        spans = list(pairwise(accumulate((step.length for step in self.steps), initial=0.0)))
        outside = [(step.diameter / 2, z) for step, span in zip(self.steps, spans, strict=True) for z in span]
        inside = [(step.bore / 2, z) for step, span in zip(self.steps, spans, strict=True) for z in span]
        ring = np.array(outside + inside[::-1])
        return (ring[outlines.edge_lengths(ring) > outlines.ROUNDING * ring.max()],)

    def scaled(self, factor: float) -> Self:
        steps = (Step(step.diameter * factor, step.length * factor, step.bore * factor) for step in self.steps)
        return replace(self, steps=tuple(steps))


@dataclass(frozen=True)
class Revolved(Turned):
    """A part that is made by turning an outline about the axis r = 0.

    Args:
        outline: The corners (r, z) of half of the section, in m, in order round it.

    Raises:
        InputError: If the outline has no area, crosses itself or the axis, or seals a cavity.
    """

    kind: ClassVar[str] = "revolved"
    outline: Outline

    def __post_init__(self) -> None:
        store_plain_numbers(self)
        outline = outlines.closed_outline("outline", self.outline)
        rounding = outlines.ROUNDING * max(r for r, _ in outline)
        if min(outline)[0] < -rounding:
            place = outlines.place_words(min(outline))
            raise InputError("outline", "crosses the axis, at ", place, ". Draw one half only, with no r below 0.")
        outline = tuple((r if r > rounding else 0.0, z) for r, z in outline)
        if sum(before[0] > 0 and after[0] == 0 for before, after in pairwise([outline[-1], *outline])) > 1:
            raise InputError("outline", "meets the axis in two places, which seals a cavity that nothing can cool.")
        object.__setattr__(self, "outline", outline)
        super().__post_init__()

    @cached_property
    def rings(self) -> tuple[Array, ...]:
        return outlines.with_material_on_left(self.outline)

    def scaled(self, factor: float) -> Self:
        return replace(self, outline=outlines.scaled_outline(self.outline, factor))


@dataclass(frozen=True)
class Prism(Section):
    """A part with the same section all along its length.

    The section's corners are (x, y), and z counts from the middle of the length.
    """

    position_may_omit: ClassVar[int] = 1

    @property
    def height(self) -> float | None:
        """The length along z."""
        return self.sizes.get("length")

    @property
    def dimensions(self) -> int:
        return 2 if self.endless else 3

    def volume_and_area(self) -> tuple[float, float]:
        return prism(*self._area_and_perimeter, self.height)

    @cached_property
    def _area_and_perimeter(self) -> tuple[float, float]:
        perimeter = sum(float(outlines.edge_lengths(ring).sum()) for ring in self.rings)
        return sum(map(outlines.signed_area, self.rings)), perimeter


@dataclass(frozen=True)
class Hexagon(Prism):
    """A hexagonal bar. It is centred on x = y = 0, with two flats along x.

    Args:
        across_flats: The distance between opposite flats, in m.
        length: The length, in m. With None the bar is endless.
    """

    kind: ClassVar[str] = "hexagon"
    across_flats: float
    length: float | None = None

    @cached_property
    def rings(self) -> tuple[Array, ...]:
        angles = np.arange(6) * math.pi / 3
        return (self.across_flats / math.sqrt(3) * np.column_stack([np.cos(angles), np.sin(angles)]),)


@dataclass(frozen=True)
class Extruded(Prism):
    """A part that is made by extruding an outline, such as a gear or a rolled section.

    Args:
        outline: The corners (x, y) of the section, in m, in order round it.
        holes: The outline of each hole, in the same form.
        length: The length, in m. With None the part is endless.

    Raises:
        InputError: If an outline has no area, crosses itself or has too many corners, or a hole is not wholly inside
            the material.
    """

    kind: ClassVar[str] = "extruded"
    outline: Outline
    holes: tuple[Outline, ...] = ()
    length: float | None = None

    def __post_init__(self) -> None:
        store_plain_numbers(self)
        object.__setattr__(self, "outline", outlines.closed_outline("outline", self.outline))
        outlines.require_few("holes", len(self.outline) + 3 * len(self.holes))
        holes = (outlines.closed_outline(f"holes.{n}", hole) for n, hole in enumerate(self.holes, start=1))
        object.__setattr__(self, "holes", tuple(holes))
        if self.holes:
            outlines.require_few("holes", sum(map(len, self.rings)))
            problem = "a hole lies outside the outline, or meets it or another hole"
            outlines.require_simple("holes", self.rings, problem, "Leave material all round each hole.")
        super().__post_init__()

    @cached_property
    def rings(self) -> tuple[Array, ...]:
        return outlines.with_material_on_left(self.outline, self.holes)

    @cached_property
    def sizes(self) -> dict[str, float]:
        width, height = np.ptp(self.rings[0], axis=0).tolist()
        return {"width": width, "height": height} | ({} if self.length is None else {"length": self.length})

    def scaled(self, factor: float) -> Self:
        outline, *holes = (outlines.scaled_outline(ring, factor) for ring in (self.outline, *self.holes))
        return replace(self, outline=outline, holes=tuple(holes), length=self.length and self.length * factor)


@dataclass(frozen=True)
class Cad(Meshed):
    """A part from a CAD file. Use `read_cad` to make one.

    Attributes:
        surface: The part's closed surface, as triangles in the file's unit.
        unit: The length of the file's unit, in m.
        file: The name of the file.
        repairs: What was changed while the file was read.
        body: Which of the file's separate bodies this is, if it has several.
    """

    kind: ClassVar[str] = "cad"
    surface: Surface
    unit: float
    file: str = "part.stl"
    repairs: tuple[Repair, ...] = ()
    body: int | None = None

    @property
    def states_unit(self) -> bool:
        """Whether the file is of a format that states its unit, which STL and OBJ do not."""
        return self.file.lower().endswith((".step", ".stp", ".p21", ".3mf"))

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """The warnings about the file, which every result for this part carries."""
        about_size = () if self.states_unit else size_warnings(max(self.sizes.values()), self.file)
        return (*repair_warnings(self.repairs, self.file, self.unit), *about_size)

    @classmethod
    def size_names(cls) -> tuple[str, ...]:  # type: ignore[override]
        return ()

    @cached_property
    def sizes(self) -> dict[str, float]:
        extents = (extent * self.unit for extent in self.surface.extents)
        return dict(zip(("width", "height", "length"), extents, strict=True))

    @property
    def dimensions(self) -> int:
        return 3

    def volume_and_area(self) -> tuple[float, float]:
        volume, area = self.surface.volume_and_area
        return volume * self.unit**3, area * self.unit**2

    def scaled(self, factor: float) -> Self:
        return replace(self, unit=self.unit * factor)


SIZED_SHAPES: dict[str, type[Shape]] = SHAPES | {Hexagon.kind: Hexagon}
"""The shapes that a few sizes describe, by their kind."""
