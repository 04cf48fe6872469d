"""What a part is made of."""

from dataclasses import KW_ONLY, dataclass, fields, replace
from typing import Any

from lumped.model.curves import Property, require_property
from lumped.model.measures import CONDUCTIVITY, DENSITY, SPECIFIC_HEAT, TEMPERATURE
from lumped.model.messages import InputError, require_between, require_temperature
from lumped.model.sources import Sources


@dataclass(frozen=True, kw_only=True)
class Composition:
    """A steel's analysis, in per cent by weight."""

    C: float
    Mn: float = 0.0
    Si: float = 0.2  # plain grades hold about this much even where it is not specified
    Ni: float = 0.0
    Cr: float = 0.0
    Mo: float = 0.0
    V: float = 0.0
    Cu: float = 0.0
    Co: float = 0.0
    W: float = 0.0
    B: float = 0.0
    P: float = 0.0
    S: float = 0.0
    Al: float = 0.0
    Ti: float = 0.0
    Nb: float = 0.0
    N: float = 0.0

    def __post_init__(self) -> None:
        for element in ELEMENTS:
            require_between(element, getattr(self, element), 0, 40)
        if not 0.01 <= self.C <= 2.5:
            raise InputError("C", f"a steel has 0.01 to 2.5 % carbon, not {self.C:g}. Give per cent by weight: 0.4.")


ELEMENTS = tuple(field.name for field in fields(Composition))


@dataclass(frozen=True)
class Steel:
    """What decides how a steel transforms. `martensite_start` overrides the Ms computed from the composition."""

    composition: Composition
    grain_size: float = 7.0  # ASTM number of the austenite
    martensite_start: float | None = None

    def __post_init__(self) -> None:
        require_between("grain_size", self.grain_size, 0, 14)
        if self.martensite_start is not None:
            require_between("martensite_start", self.martensite_start, -100, 600, TEMPERATURE)


@dataclass(frozen=True)
class Material:
    """A solid. `id` is its key in the library that it came from, if any.

    With `steel`, the specific heat and conductivity are those of the soft structure (ferrite, pearlite, bainite) and
    must hold no peak for the heat of transformation: the solver adds that, and the other phases' properties.
    """

    density: float
    specific_heat: Property
    conductivity: Property
    _: KW_ONLY
    emissivity: float | None = None
    melting_point: float | None = None
    steel: Steel | None = None
    name: str = "Own material"
    id: str = ""
    family: str = ""
    aliases: tuple[str, ...] = ()
    note: str = ""
    sources: Sources = ()

    def __post_init__(self) -> None:
        require_between("density", self.density, 1e-2, 1e5, DENSITY)
        require_property("specific_heat", self.specific_heat, 1e-2, 1e7, SPECIFIC_HEAT)
        require_property("conductivity", self.conductivity, 1e-4, 1e9, CONDUCTIVITY)
        if self.emissivity is not None:
            require_between("emissivity", self.emissivity, 0, 1)
        if self.melting_point is not None:
            require_temperature("melting_point", self.melting_point)

    def edited(self, **changes: Any) -> "Material":
        """A material of the user's own: this one with some values changed, which lose their sources."""
        changed = {field for field, value in changes.items() if value != getattr(self, field)}
        if not changed:
            return self
        kept = tuple((field, source) for field, source in self.sources if field not in changed)
        name = f"{self.name}, edited" if self.id else self.name
        return replace(self, **{"id": "", "name": name, "aliases": (), "sources": kept, **changes})
