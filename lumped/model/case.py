"""Cases, and the studies that compare them. A case is one part going through one cycle."""

from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Literal, get_args

from lumped.model.curves import LONGEST_TIME, values_of
from lumped.model.material import Material
from lumped.model.measures import DIFFERENCE, FRACTION, MASS, SPECIFIC_HEAT, TIME, Units
from lumped.model.messages import (
    DangerError,
    InputError,
    LumpedError,
    Notice,
    require_between,
    require_temperature,
    suggestion,
)
from lumped.model.plain_numbers import store_plain_numbers
from lumped.model.points import MAX_POINTS, Point, coordinates
from lumped.model.readings import MAX_READINGS, Correction, Reading
from lumped.model.requirements import NO_REQUIREMENTS, Requirements
from lumped.model.shapes import Layer, Plate, Shape
from lumped.model.stage import MAX_PARTS, Stage

Method = Literal["auto", "lumped", "series", "numerical"]
METHODS: tuple[Method, ...] = get_args(Method)
MAX_STAGES = 50
MAX_CASES = 1000


@dataclass(frozen=True, kw_only=True)
class Load:
    """The parts and the fixture that go through the cycle together. By default a load is one part.

    Args:
        parts: The number of parts.
        mass: The total mass of the parts in kg, in place of their number.
        fixture_mass: The mass of the baskets and trays, in kg.
        fixture_specific_heat: Their specific heat, in J/(kg·K).
        handling: The time to load and unload a furnace or tank, in s.
        part_mass: The mass of one part, in kg. It is needed to count parts of an endless shape, such as a plate or a
            bar with no length.

    Raises:
        InputError: If both `parts` and `mass` are given, or a value is out of range.
    """

    parts: int | None = None
    mass: float | None = None
    fixture_mass: float = 0.0
    fixture_specific_heat: float = 600.0  # a heat-resisting steel's mean from 20 to 900 °C: an estimate
    handling: float = 0.0
    part_mass: float | None = None

    def __post_init__(self) -> None:
        store_plain_numbers(self)
        if self.parts is not None and self.mass is not None:
            raise InputError("", "give the number of parts or their mass, not both.")
        if self.parts is not None:
            require_between("parts", self.parts, 1, MAX_PARTS)
        for name in ("mass", "part_mass"):
            if getattr(self, name) is not None:
                require_between(name, getattr(self, name), 1e-9, 1e9, MASS)
        require_between("fixture_mass", self.fixture_mass, 0, 1e9, MASS)
        require_between("fixture_specific_heat", self.fixture_specific_heat, 1, 1e5, SPECIFIC_HEAT)
        require_between("handling", self.handling, 0, LONGEST_TIME, TIME)


@dataclass(frozen=True, kw_only=True)
class Ranges:
    """The uncertainty of a case's inputs, in either direction. It gives the likely range of the answer.

    Args:
        h: That of the heat-transfer coefficient, as a fraction. By default each medium has its own range.
        conductivity: That of the material's conductivity, as a fraction.
        specific_heat: That of the material's specific heat, as a fraction.
        emissivity: That of the emissivity, as a fraction.
        size: That of the part's sizes, as a fraction.
        temperature: That of the temperatures, in K. By default it is 0.6 % of the cycle's span of temperature.

    Raises:
        InputError: If a fraction is outside 0 to 0.9, or the temperature outside 0 to 200 K.
    """

    h: float | None = None
    # The defaults are estimates.
    conductivity: float = 0.10
    specific_heat: float = 0.05
    emissivity: float = 0.15
    size: float = 0.01
    temperature: float | None = None

    def __post_init__(self) -> None:
        store_plain_numbers(self)
        for name in ("h", "conductivity", "specific_heat", "emissivity", "size"):
            require_between(name, getattr(self, name) or 0.0, 0, 0.9, FRACTION)
        require_between("temperature", self.temperature or 0.0, 0, 200, DIFFERENCE)


@dataclass(frozen=True)
class Case:
    """One part going through one cycle. It holds everything that decides an answer.

    A case is hashable, so its result can be cached.

    Args:
        shape: The part's shape and size.
        material: What the part is made of.
        initial: The part's uniform temperature at the start, in °C.
        stages: The stages of the cycle, in order.
        name: The name under which the case is shown.
        method: "lumped", "series" (the exact solution) or "numerical". With "auto", Lumped chooses.
        load: The parts and the fixture that are treated together.
        transformation: Whether a steel's phase changes are modelled.
        ranges: The uncertainty of the inputs.
        points: Named places in the part, at which results are also wanted.
        emissivity: The emissivity of the part's surface, if it differs from the material's.
        readings: What was measured on real loads.
        corrections: The corrections that follow from the readings. Lumped fills them in when it plans the cycle.
        notices: Warnings about how the case's file was read. They are passed on to the result.

    Raises:
        InputError: If a value is out of range, a point lies outside the part, a stage ends on an unknown point, or the
            method needs a conductivity that the material lacks.
    """

    shape: Shape
    material: Material
    initial: float
    stages: tuple[Stage, ...]
    _: KW_ONLY
    name: str = "Case"
    method: Method = "auto"
    load: Load = Load()
    transformation: bool = True
    ranges: Ranges = Ranges()
    points: tuple[Point, ...] = ()
    emissivity: float | None = None
    readings: tuple[Reading, ...] = ()
    corrections: tuple[Correction, ...] = ()
    notices: tuple[Notice, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        store_plain_numbers(self)
        object.__setattr__(self, "stages", tuple(self.stages))
        require_temperature("initial", self.initial)
        if self.method not in METHODS:
            raise InputError("method", f'unknown method "{self.method}". {suggestion(self.method, METHODS)}')
        if self.method != "lumped" and not self.material.has_conductivity:
            raise InputError("material.conductivity", 'is missing. Give it, or use the method "lumped".')
        if not 1 <= len(self.stages) <= MAX_STAGES:
            raise InputError("stage", f"a case has 1 to {MAX_STAGES} stages, and this has {len(self.stages)}.")
        object.__setattr__(self, "points", tuple(self.points))
        self._require_usable_points()
        object.__setattr__(self, "readings", tuple(self.readings))
        if len(self.readings) > MAX_READINGS:
            raise InputError("readings", f"a case takes at most {MAX_READINGS}, and this has {len(self.readings)}.")
        if self.emissivity is not None:
            require_between("emissivity", self.emissivity, 0, 1)

    def _require_usable_points(self) -> None:
        names = [point.name for point in self.points]
        if len(names) > MAX_POINTS:
            raise InputError("points", f"a case takes at most {MAX_POINTS}, and this has {len(names)}.")
        for point in self.points:
            if names.count(point.name) > 1:
                raise InputError("points", f'two are called "{point.name}". Rename one.')
            try:
                coordinates(self.shape, point)
            except InputError as error:
                raise error.inside(f'point "{point.name}"', ", ") from None
        for number, stage in enumerate(self.stages, start=1):
            if stage.until.kind == "point" and stage.until.point not in names:
                advice = suggestion(stage.until.point, names) if names else "Add it to the case's points."
                raise InputError(f"stage {number}, until", f'the case has no point "{stage.until.point}". {advice}')

    @property
    def places(self) -> tuple[tuple[float, ...], ...]:
        """The coordinates of each point in the shape, in m."""
        return tuple([coordinates(self.shape, point) for point in self.points])

    @property
    def layers(self) -> tuple[Layer, ...]:
        """The layers of a plate. Any other shape has none."""
        return self.shape.layers if isinstance(self.shape, Plate) else ()

    @property
    def portions(self) -> tuple[tuple[Material, float], ...]:
        """Each material of the part, from the inside out, with its volume in m³."""
        coats = self.shape.coats if isinstance(self.shape, Plate) else 0
        layers = [(layer.material, coats * layer.thickness) for layer in self.layers]
        base_volume = self.shape.volume_and_area()[0] - sum(volume for _, volume in layers)
        return (self.material, base_volume), *layers

    @property
    def mass(self) -> float:
        """The mass of one part, in kg. For an endless shape it is per metre or per square metre."""
        return sum(material.density * volume for material, volume in self.portions)

    def with_stage(self, index: int, stage: Stage) -> "Case":
        """Return the case with the stage at this index replaced."""
        return replace(self, stages=(*self.stages[:index], stage, *self.stages[index + 1 :]))

    def load_mass(self, stage: Stage) -> float | None:
        """Return the mass in kg of the parts and their fixture in a stage, or None if it is unknown."""
        parts = self.parts_in(stage)
        return None if parts is None else parts * self.mass + self.load.fixture_mass

    def parts_in(self, stage: Stage) -> float | None:
        """Return the number of parts in the load at a stage, or None if it is unknown.

        For an endless shape, this is the number of metres or square metres.
        """
        parts_in_bath = stage.bath.parts if stage.bath else None
        if parts_in_bath is None and self.load.mass is not None:
            return self.load.mass / self.mass
        count = parts_in_bath or self.load.parts or 1
        if self.shape.endless:
            return self.load.part_mass and count * self.load.part_mass / self.mass
        return count


@dataclass(frozen=True)
class FailedCase:
    """A case that could not be read or solved. It keeps its place among the study's other cases.

    Attributes:
        name: The case's name.
        error: What went wrong.
        typed: The TOML text of a case whose inputs were refused, so that saving the study does not lose them.
    """

    name: str
    error: LumpedError
    typed: str = ""

    @property
    def stops(self) -> tuple[Notice, ...]:
        """The stop warning that the case ran into before it failed, if there was one."""
        return (self.error.stop,) if isinstance(self.error, DangerError) else ()


@dataclass(frozen=True, kw_only=True)
class TitleBlock:
    """The texts that identify a report, as in the title block of a drawing. Each may be left empty.

    Args:
        part_number: The number of the part or of its drawing.
        project: The project or the customer.
        document: The report's own number.
        revision: The report's revision.
        objective: What the study is for.
        prepared_by: Who prepared the report.
        checked_by: Who checked the report.
    """

    part_number: str = ""
    project: str = ""
    document: str = ""
    revision: str = ""
    objective: str = ""
    prepared_by: str = ""
    checked_by: str = ""


@dataclass(frozen=True)
class Study:
    """The cases that are compared with each other, and the requirements that they must meet.

    Args:
        cases: The cases. One that could not be read from a file is a `FailedCase`.
        title: The study's title.
        requirements: The limits that every case is judged against.
        report: The title block of the study's report.
        units: "SI" or "US": the units that the study was made in, and is shown in. Its values are always in SI.
        find_temper: Whether each case is tempered at the temperature that gives the required hardness.
        set_aside: Cases that are saved with the study, but not solved.
    """

    cases: tuple[Case | FailedCase, ...]
    _: KW_ONLY
    title: str = "Quench study"
    requirements: Requirements = NO_REQUIREMENTS
    report: TitleBlock = TitleBlock()
    units: Units | None = None
    find_temper: bool = False
    set_aside: tuple["Case | FailedCase", ...] = ()

    def __post_init__(self) -> None:
        store_plain_numbers(self)
        object.__setattr__(self, "cases", tuple(self.cases))


def given_temperatures(case: Case) -> tuple[float, float]:
    """Return the lowest and the highest temperature that a case names, in °C.

    Only heat that is generated in the part can take it outside them.
    """
    named = [case.initial]
    for stage in case.stages:
        named += values_of(stage.fluid_temperature)
        if stage.surroundings is not None:
            named.append(stage.surroundings)
    return min(named), max(named)
