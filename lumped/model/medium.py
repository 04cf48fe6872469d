"""What a part is heated or cooled in."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal, get_args

from lumped.model.curves import Property, require_property
from lumped.model.measures import DENSITY, HEAT_TRANSFER, PRESSURE, SPECIFIC_HEAT, VELOCITY
from lumped.model.messages import InputError, require_between, require_temperature, suggestion
from lumped.model.sources import Sources

Gas = Literal["air", "nitrogen", "helium", "argon"]
GASES: tuple[Gas, ...] = get_args(Gas)

ATMOSPHERE = 101_325.0
LARGEST_H = 1e12  # far above any real surface, so that a huge h can stand for a fixed surface temperature


@dataclass(frozen=True)
class GasFlow:
    """A gas whose h is computed for the part. The pressure is absolute; no velocity means natural convection."""

    gas: Gas
    pressure: float = ATMOSPHERE
    velocity: float = 0.0

    def __post_init__(self) -> None:
        if self.gas not in GASES:
            raise InputError("gas", f'unknown gas "{self.gas}". {suggestion(self.gas, GASES)}')
        require_between("pressure", self.pressure, 1e3, 1e7, PRESSURE)
        require_between("velocity", self.velocity, 0, 300, VELOCITY)


@dataclass(frozen=True)
class Agitation:
    """One level of agitation that a medium has data for."""

    name: str
    h: Property

    def __post_init__(self) -> None:
        require_property("h", self.h, 0, LARGEST_H, HEAT_TRANSFER)


@dataclass(frozen=True)
class Medium:
    """A quenchant or an atmosphere.

    `h` is a constant, a table against surface temperature, or a gas flow. It holds for the bath `temperature`, which
    is also a stage's default, and for the stated `agitation`; outside `temperature_range` a result warns.
    `h_range` is the plausible span of h, as factors on it. In a `transparent` medium the part also radiates to its
    surroundings; a liquid's h includes that already.
    """

    h: Property | GasFlow
    temperature: float
    _: KW_ONLY
    h_range: tuple[float, float] = (0.75, 1.25)
    temperature_range: tuple[float, float] | None = None
    agitation: str = ""
    agitations: tuple[Agitation, ...] = ()
    transparent: bool = False
    density: float | None = None
    specific_heat: float | None = None
    flash_point: float | None = None
    working_limit: float | None = None
    name: str = "Own medium"
    id: str = ""
    family: str = ""
    aliases: tuple[str, ...] = ()
    note: str = ""
    sources: Sources = ()

    def __post_init__(self) -> None:
        if not isinstance(self.h, GasFlow):
            require_property("h", self.h, 0, LARGEST_H, HEAT_TRANSFER)
        require_temperature("temperature", self.temperature)
        require_between("h_range (its low factor)", self.h_range[0], 0.01, 1)
        require_between("h_range (its high factor)", self.h_range[1], 1, 100)
        if self.temperature_range is not None:
            for limit in self.temperature_range:
                require_temperature("temperature_range", limit)
            if self.temperature_range[0] > self.temperature_range[1]:
                raise InputError("temperature_range", "give the lower temperature first.")
        if self.density is not None:
            require_between("density", self.density, 1e-2, 1e5, DENSITY)
        if self.specific_heat is not None:
            require_between("specific_heat", self.specific_heat, 1e-2, 1e7, SPECIFIC_HEAT)
        for field in ("flash_point", "working_limit"):
            if getattr(self, field) is not None:
                require_temperature(field, getattr(self, field))

    def agitated(self, name: str) -> "Medium":
        """This medium at another of its levels of agitation."""
        levels = {level.name: level for level in self.agitations}
        if not levels:
            raise InputError("agitation", f"{self.name} has no data for other agitations. Leave the key out.")
        if name not in levels:
            raise InputError("agitation", f'{self.name} has no agitation "{name}". {suggestion(name, levels)}')
        return replace(self, h=levels[name].h, agitation=name)

    @property
    def settings(self) -> dict[str, Any]:
        """What a stage may choose about this medium, as `adjusted` takes it."""
        if isinstance(self.h, GasFlow):
            return {"pressure": self.h.pressure, "velocity": self.h.velocity}
        return {"agitation": self.agitation} if any(level.name == self.agitation for level in self.agitations) else {}

    def adjusted(self, agitation: str | None = None, **flow: float) -> "Medium":
        """This medium at another agitation or, for a computed gas, another `pressure` or `velocity`."""
        medium = self if agitation is None else self.agitated(agitation)
        if not flow:
            return medium
        if not isinstance(medium.h, GasFlow):
            raise InputError(next(iter(flow)), f"applies only to a gas whose h is computed, and not to {self.name}.")
        return replace(medium, h=replace(medium.h, **flow))  # type: ignore[arg-type]
