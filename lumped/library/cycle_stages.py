"""The stages of each ready cycle, with the usual shop values for whatever the grade's practice leaves open."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Protocol

from lumped.analysis.cycle.practice import max_quench_delay, thickness_of
from lumped.model.material import Material
from lumped.model.measures import DIFFERENCE, Units, round_temperature
from lumped.model.medium import Medium
from lumped.model.messages import InputError
from lumped.model.practice import Practice
from lumped.model.shapes import Shape
from lumped.model.stage import Role, Stage, Until
from lumped.model.unit_sizes import HOUR, MINUTE
from lumped.physics.steel.scope import is_for_carburising, martensite_start, why_outside

# These are estimates of shop practice, in °C and seconds. The user can change each of them in the cycle.
SOAK_TIME = 30 * MINUTE
THICK_SOLUTION_SECTION = 0.003  # m: a thicker part takes the longer soak in a solution treatment
THICK_SOLUTION_SOAK_TIME = HOUR
TRANSFER_TIME = 10.0
TRANSFER_FRACTION = 0.7  # of the longest delay that the grade allows
LIQUID_TAKE_OUT = 150.0
MIN_LIQUID_TAKE_OUT = 90.0
TAKE_OUT_BELOW_MS = 40.0
GAS_TAKE_OUT = 70.0
MIN_GAP_TO_BATH = 20.0  # K between a take-out temperature and its bath
WASH_TEMPERATURE = 60.0
WASH_TIME = 10 * MINUTE
HAND_WARM_TEMPERATURE = 60.0
TEMPERING_TIME = 2 * HOUR
LOW_TEMPER = 200.0
HIGH_TEMPER = 600.0  # above the range of temper embrittlement
NARROW_RANGE = 150.0  # K: a tempering range up to this wide is used at its middle
HIGH_CARBON = 0.7  # per cent, from which a steel is usually left hard
PREHEAT_FRACTION = 0.8  # of the hardening temperature in °C
MAX_PREHEAT = 820.0
MARTEMPER_RANGE = (180.0, 230.0)
AUSTEMPER_ABOVE_MS = 40.0
AUSTEMPER_RANGE = (300.0, 400.0)
AUSTEMPER_TIME = 5400.0
# How close the core must come to the medium's temperature for a stage to end, in K. These are estimates too.
HEATING_TOLERANCE = 10
SOLUTION_TOLERANCE = 5  # in a solution treatment and in ageing
PREHEAT_TOLERANCE = 50
SOLUTION_QUENCH_TOLERANCE = 15
HOT_BATH_TOLERANCE = 20


class Media(Hashable, Protocol):
    """The part of a library that a ready cycle needs."""

    def medium(self, id: str, /) -> Medium:
        """Return the medium with this id."""


@dataclass(frozen=True)
class StageBuilder:
    """A maker of the stages that the ready cycles have in common.

    `furnace_temperature` is the hardening, solution or normalising temperature, and `medium` is the quenchant.
    """

    shape: Shape
    material: Material
    practice: Practice | None
    furnace_temperature: float
    medium: Medium
    library: Media
    units: Units

    def rounded(self, celsius: float) -> float:
        """Return the nearest temperature that is a round number in the user's units."""
        return round_temperature(celsius, self.units)

    def within(self, kelvin: float) -> Until:
        """Return the ending "within so many kelvin of the medium". In US units it is twice as many °F."""
        return Until("within", DIFFERENCE.us.to_si(2 * kelvin) if self.units == "US" else kelvin)

    def stage(self, name: str, role: Role, medium: str, until: Until, fluid: float | None = None) -> Stage:
        """Return a stage in the library's medium of this id."""
        return Stage(until, medium=self.library.medium(medium), fluid=fluid, name=name, role=role)

    @property
    def is_solution_treated(self) -> bool:
        """Whether the grade is solution treated and aged, and not hardened and tempered."""
        return self.practice is not None and self.practice.treatment == "solution"

    @property
    def ms(self) -> float:
        """The steel's martensite start temperature. Any other material raises an InputError."""
        if self.material.steel is None:
            raise InputError("cycle", f"{self.material.name} is not a hardenable steel. Choose another cycle.")
        return martensite_start(self.material.steel)

    def heat(self, furnace: str = "furnace") -> list[Stage]:
        """Return the heat-up and the soak."""
        soak = (self.practice and self.practice.soak_time) or SOAK_TIME
        until_heated = self.within(HEATING_TOLERANCE)
        if self.is_solution_treated:
            furnace = "furnace-circulating"
            until_heated = self.within(SOLUTION_TOLERANCE)
            if thickness_of(self.shape) > THICK_SOLUTION_SECTION:
                soak = max(soak, THICK_SOLUTION_SOAK_TIME)
        heat_up = self.stage("Heat", "heat", furnace, until_heated, fluid=self.furnace_temperature)
        return [heat_up, replace(heat_up, name="Soak", until=Until("time", soak))]

    def transfer(self) -> Stage:
        """Return the transfer through the air, short enough for the grade's longest quench delay."""
        allowed = max_quench_delay(self.practice, self.shape) if self.practice else None
        time = TRANSFER_TIME if allowed is None else min(TRANSFER_TIME, round(TRANSFER_FRACTION * allowed))
        return self.stage("Transfer", "transfer", "air-still", Until("time", float(time)))

    def quench(self, until: Until | None = None, fluid: float | None = None) -> Stage:
        """Return the quench. By default it ends at the usual take-out temperature. `fluid` applies only to a salt."""
        if until is None and self.is_solution_treated:
            until = self.within(SOLUTION_QUENCH_TOLERANCE)
        elif until is None:
            below_ms = self.ms - TAKE_OUT_BELOW_MS if self.material.steel else LIQUID_TAKE_OUT
            in_liquid = min(LIQUID_TAKE_OUT, max(below_ms, MIN_LIQUID_TAKE_OUT))
            until = Until("core", self.rounded(GAS_TAKE_OUT if self.medium.is_gas else in_liquid))
            if self.medium.temperature > until.value - MIN_GAP_TO_BATH and not self.medium.is_gas:
                until = self.within(HOT_BATH_TOLERANCE)
        in_salt = self.medium.kind == "salt"  # an oil stays at its own temperature, for fear of fire
        return Stage(until, medium=self.medium, fluid=fluid if in_salt else None, role="quench")

    def wash(self) -> list[Stage]:
        """Return the wash that follows a liquid quench. A gas needs none."""
        if self.medium.is_gas:
            return []
        return [self.stage("Wash", "wash", "water", Until("time", WASH_TIME), fluid=self.rounded(WASH_TEMPERATURE))]

    def cool(self, gas: str = "air-still") -> Stage:
        """Return a stage in the gas of this id, until the part can be handled."""
        return self.stage("Cool", "cool", gas, Until("core", self.rounded(HAND_WARM_TEMPERATURE)))

    def tempering_temperature(self) -> float:
        """Return the usual tempering temperature, which is used unless a required hardness decides it."""
        steel = self.material.steel
        left_hard = steel and (why_outside(steel) or is_for_carburising(steel) or steel.composition.C >= HIGH_CARBON)
        usual = LOW_TEMPER if left_hard else HIGH_TEMPER
        if self.practice is None or self.practice.tempering is None:
            return self.rounded(usual)
        low, high = self.practice.tempering
        return self.rounded((low + high) / 2 if high - low <= NARROW_RANGE else min(max(usual, low), high))

    def tempers(self, at_least: int = 1, gas: str = "air-still") -> list[Stage]:
        """Return the heat-up, the soak and the cooling of each temper, or of the ageing."""
        role: Role = "age" if self.is_solution_treated else "temper"
        until_heated = self.within(SOLUTION_TOLERANCE if self.is_solution_treated else HEATING_TOLERANCE)
        heat_up = self.stage(
            f"Heat to {role}", role, "furnace-circulating", until_heated, fluid=self.tempering_temperature()
        )
        time = (self.practice and self.practice.tempering_time) or TEMPERING_TIME
        hold = replace(heat_up, name=role.capitalize(), until=Until("time", time))
        return [heat_up, hold, self.cool(gas)] * max(self.practice.tempers if self.practice else 1, at_least)


def direct_quench(build: StageBuilder) -> list[Stage]:
    """Return a single stage, for a part that is already hot. Its role is left to be inferred."""
    return [replace(build.quench(), role=None)]


def heat_and_quench(build: StageBuilder) -> list[Stage]:
    """Return the heat-up, the soak, the transfer and the quench."""
    return [*build.heat(), build.transfer(), build.quench()]


def harden_and_temper(build: StageBuilder) -> list[Stage]:
    """Return a cycle that heats, quenches, washes and tempers."""
    return [*heat_and_quench(build), *build.wash(), *build.tempers()]


def vacuum_harden(build: StageBuilder) -> list[Stage]:
    """Return a cycle with a preheat and no transfer. A high-alloy steel is tempered at least twice."""
    preheat = build.rounded(min(PREHEAT_FRACTION * build.furnace_temperature, MAX_PREHEAT))
    steel = build.material.steel
    # Bright steel radiates little, so it would take many hours to cool in still air, and it would not stay bright.
    tempers = build.tempers(at_least=2 if steel and why_outside(steel) else 1, gas="nitrogen-2bar")
    preheating = build.stage("Preheat", "heat", "vacuum", build.within(PREHEAT_TOLERANCE), fluid=preheat)
    return [preheating, *build.heat("vacuum"), build.quench(), *build.wash(), *tempers]


def martemper(build: StageBuilder) -> list[Stage]:
    """Return a cycle that evens out the part's temperature in a bath near Ms, and then cools it in air."""
    bath = build.rounded(min(max(build.ms, MARTEMPER_RANGE[0]), MARTEMPER_RANGE[1]))
    quench = build.quench(build.within(HOT_BATH_TOLERANCE), bath)
    return [*build.heat(), build.transfer(), quench, build.cool(), *build.wash(), *build.tempers()]


def austemper(build: StageBuilder) -> list[Stage]:
    """Return a cycle that holds the part in a bath above Ms, to form bainite. It needs no temper."""
    bath = build.rounded(min(max(build.ms + AUSTEMPER_ABOVE_MS, AUSTEMPER_RANGE[0]), AUSTEMPER_RANGE[1]))
    hold = build.quench(Until("time", AUSTEMPER_TIME), bath)
    return [*build.heat(), build.transfer(), hold, build.cool(), *build.wash()]


def normalise(build: StageBuilder) -> list[Stage]:
    """Return a cycle that heats the part and then lets it cool."""
    return [*build.heat(), replace(build.cool(), medium=build.medium, name="")]


def solution_and_age(build: StageBuilder) -> list[Stage]:
    """Return a solution treatment, followed by its ageing."""
    return [*heat_and_quench(build), *build.tempers()]
