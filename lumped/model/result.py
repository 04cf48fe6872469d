"""The result of solving a case. Pages, commands and reports all read it. A value that does not apply is None."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from lumped.model.case import Case, Method
from lumped.model.curves import Curve
from lumped.model.hardening import Hardening
from lumped.model.history import History, Snapshot
from lumped.model.messages import InputError, Notice
from lumped.model.points import column_of
from lumped.model.sources import Basis
from lumped.model.stage import Role
from lumped.model.unit_sizes import HOUR

Timers = tuple[float | None, ...]
"""The timer of each stage, in seconds. A stage that is timed already has None, and one with no safe timer infinity."""


@dataclass(frozen=True)
class StageResult:
    """The result of one stage.

    Attributes:
        time: The length of the stage, in s.
        core: The core's temperature at its end, in °C.
        surface: The surface's temperature at its end, in °C.
        mean: The part's mean temperature at its end, in °C.
        fluid: The medium's temperature at its end, in °C.
        h: The heat-transfer coefficient at the stage's start in W/(m²·K), against the surface's temperature.
        emissivity: The emissivity that was used.
        h_basis: How far h can be trusted, such as "measured" or "estimate".
        points: The temperature of each of the case's points at the end, in °C.
        role: The stage's role, stated or inferred.
        power_limited: Whether the furnace's power, and not the part's section, sets the heat-up time.
    """

    time: float
    core: float
    surface: float
    mean: float
    fluid: float
    h: Curve
    emissivity: float
    h_basis: Basis = "user"
    points: tuple[float, ...] = ()
    role: Role | None = None
    power_limited: bool = False


@dataclass(frozen=True, eq=False)
class LumpedCheck:
    """The answer of the lumped method, compared with the full answer.

    A custom shape has no full answer, so it has neither of the errors.

    Attributes:
        time: The cycle's time by the lumped method in s, or None if it never ends.
        error: The relative error of that time. It is negative when the lumped time is too short, and None if every
            stage is timed.
        core_error: The error of the core's final temperature in K, where every stage is timed.
        valid: Whether the lumped method is valid for this case.
        history: The temperatures by the lumped method.
    """

    time: float | None
    error: float | None
    core_error: float | None
    valid: bool
    history: History | None


@dataclass(frozen=True)
class BiotTerms:
    """The values that went into the Biot number.

    Attributes:
        h: The run's largest heat-transfer coefficient, radiation included, in W/(m²·K).
        conductivity: The run's lowest conductivity, in W/(m·K). Through layers it is the harmonic mean of `by_layer`.
        by_layer: The conductivity of each layer.
    """

    h: float
    conductivity: float
    by_layer: tuple[float, ...]


@dataclass(frozen=True)
class GridCheck:
    """The answer on the grid that was used, and on a coarser one.

    Times are in s, and the core's final temperatures in °C. `error` is the relative error that follows from them.
    The grid has so many `intervals` on an axis, and is graded for a surface layer that is `skin` metres thick.
    """

    nodes: int
    coarse_nodes: int
    steps: int
    time: float
    coarse_time: float
    core: float
    coarse_core: float
    error: float
    intervals: int = 0
    skin: float = math.inf


@dataclass(frozen=True)
class EnergyBalance:
    """The heat balance of a run in J, per part or per unit of an endless shape.

    Attributes:
        released: The fall in the part's enthalpy, computed from its temperatures.
        generated: The heat that was generated in the part.
        lost: The heat that left through the surface.
    """

    released: float
    generated: float
    lost: float

    @property
    def mismatch(self) -> float:
        """The heat that is not accounted for, as a fraction of the heat that moved."""
        return abs(self.released + self.generated - self.lost) / max(abs(self.lost), abs(self.released), 1e-12)


@dataclass(frozen=True)
class CoolingFigures:
    """The values by which heat treaters compare media. A result's `cooling` has those of the core.

    Rates are in K/s and temperatures in °C. Times are in s, and count from `start`.

    Attributes:
        start: The time at which the quench begins, from the start of the cycle.
        max_rate: The highest cooling rate.
        max_rate_temperature: The temperature at which that rate occurs.
        rate_at_300: The cooling rate at 300 °C.
        time_to_600: The time to reach 600 °C.
        time_to_400: The time to reach 400 °C.
        time_to_200: The time to reach 200 °C.
        time_800_500: The time from 800 to 500 °C, known as t8/5.
        rate_400_290: The mean rate from 400 to 290 °C.
        largest_difference: The largest difference between the core and the surface, in K.
        largest_difference_time: The time at which that difference occurs.
        grossmann: Grossmann's quench severity H, per inch.
        quench_difference: The largest difference between the core and the surface in the quench alone, in K.
    """

    start: float = 0.0
    max_rate: float | None = None
    max_rate_temperature: float | None = None
    rate_at_300: float | None = None
    time_to_600: float | None = None
    time_to_400: float | None = None
    time_to_200: float | None = None
    time_800_500: float | None = None
    rate_400_290: float | None = None
    largest_difference: float | None = None
    largest_difference_time: float | None = None
    grossmann: float | None = None
    quench_difference: float | None = None


@dataclass(frozen=True)
class Tank:
    """The effect of one load on a bath. A margin is negative if its limit is exceeded.

    Attributes:
        stage: The index of the stage in which the load enters the bath.
        start: The bath's temperature before the load, in °C.
        peak: The bath's highest temperature, in °C.
        heat: The heat that the load gives to the bath, in J.
        flash_margin: The margin to the flash point, in K.
        limit_margin: The margin to the working limit, in K.
        allowed_rise: The rise in temperature that is allowed, in K.
        volume_needed: The volume of liquid that keeps to that rise, in m³.
        cooler_duty: The power that a cooler needs, in W.
        swing: The furthest that the bath moves from its start, up or down, in K.
    """

    stage: int
    start: float
    peak: float
    heat: float
    flash_margin: float | None
    limit_margin: float | None
    allowed_rise: float
    volume_needed: float
    cooler_duty: float | None
    swing: float = 0.0


@dataclass(frozen=True)
class Throughput:
    """The output of a line that has a load in every station at once. A station is a furnace or a tank.

    Attributes:
        handling: The time to load and unload a station, in s.
        cycle: One load's time from end to end, handling included, in s.
        pace: The time between one load and the next, in s.
        limiting: The index of a stage in the station that sets the pace.
        parts: The number of parts in a load.
        mass: The mass of those parts, in kg.
        limited_by_cooler: Whether that station's cooler sets the pace.
    """

    handling: float
    cycle: float
    pace: float
    limiting: int
    parts: float | None
    mass: float | None
    limited_by_cooler: bool = False

    def per_hour(self, amount: float | None = 1.0) -> float | None:
        """Convert an amount per load to an amount per hour. By default, return the loads per hour."""
        return None if amount is None or self.pace == 0 else amount * HOUR / self.pace


@dataclass(frozen=True, eq=False)
class Result:
    """A solved case. Do not use a result that has `stops`.

    Attributes:
        case: The case that was solved.
        method: The method that was used.
        time: The time of the whole cycle, in s.
        characteristic_length: The part's volume divided by its surface area, in m.
        biot: The Biot number, h·Lc/k.
        biot_terms: The h and k in that number.
        time_constant: The lumped time constant ρ·cp·Lc/h, in s.
        lumped: The lumped method's answer, and its error.
        stages: The result of each stage.
        history: The temperatures through time.
        heat_removed: The heat that the part gave off in J, per part or per unit of an endless shape.
        cooling: The core's cooling rates and times in the quench.
        tanks: The effect of the load on each bath.
        throughput: The output of the line.
        hardening: The phases and the hardness, for a hardenable steel.
        grid: The check of a numerical answer against a coarser grid.
        energy: The heat balance.
        warnings: The warnings, the most severe first.
        point_cooling: The cooling rates and times of each named point.
        timers: The times in s for which the stages ran, if they ran on timers and not to their own ends.
    """

    case: Case
    method: Method
    time: float
    characteristic_length: float
    biot: float
    biot_terms: BiotTerms
    time_constant: float | None
    lumped: LumpedCheck
    stages: tuple[StageResult, ...]
    history: History
    heat_removed: float
    cooling: CoolingFigures
    tanks: tuple[Tank, ...]
    throughput: Throughput
    hardening: Hardening | None
    grid: GridCheck | None
    energy: EnergyBalance | None
    warnings: tuple[Notice, ...]
    point_cooling: Mapping[str, CoolingFigures] = field(default_factory=dict)
    timers: Timers = ()

    @property
    def name(self) -> str:
        """The name of the case."""
        return self.case.name

    @property
    def stops(self) -> tuple[Notice, ...]:
        """The reasons, if any, for which this answer must not be used."""
        return tuple(notice for notice in self.warnings if notice.severity == "stop")

    def at_point(self, name: str, time: float | None = None) -> float:
        """Return the temperature of a named point, in °C.

        Args:
            name: The name of one of the case's points.
            time: The time from the start of the cycle, in s. By default, and past the end, it is the cycle's end.

        Raises:
            InputError: If the case has no such point.
        """
        if name not in self.point_cooling:
            raise InputError("name", f'the case has no point "{name}". Add it to its points.')
        return float(self.history.sample(column_of(name), self.time if time is None else time)[0])

    def at(self, time: float) -> Snapshot | None:
        """Return the temperatures in °C at a time in s from the start, or None if that is outside the cycle."""
        if not 0 <= time <= self.time * (1 + 1e-9):
            return None
        return Snapshot(time, *(float(self.history.sample(place, time)[0]) for place in ("core", "surface", "mean")))
