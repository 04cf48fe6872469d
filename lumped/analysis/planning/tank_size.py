"""The tank volume, or the number of parts, that keeps a bath within its limits. Each is solved before it is advised."""

import math
from dataclasses import dataclass, replace

from lumped.analysis.media.cautions import BOILING_MARGIN, FLASH_MARGIN
from lumped.analysis.planning.plan import Plan, plan_of
from lumped.analysis.solve import solve
from lumped.model.case import Case
from lumped.model.measures import tidy
from lumped.model.messages import LumpedError
from lumped.model.result import Tank

MAX_ATTEMPTS = 6
GROWTH_IF_UNSOLVED = 1.5  # on the volume, after an attempt that has no answer
GROWTH_IF_STOPPED = 1.2  # after an attempt that keeps the rise but has a stop
SPARE_VOLUME = 1.005  # on each estimate, so that the next attempt passes instead of only coming nearer


@dataclass(frozen=True)
class TankSize:
    """The `volume` in m³ that lets the bath of a `stage` move by no more than `rise` kelvin. None if none does.

    If the bath passes its `limit` in °C, `parts` is a smaller load that keeps the present tank below that, if any.
    """

    stage: int
    rise: float
    volume: float | None
    limit: float = math.inf
    parts: int | None = None


def has_bath_trouble(plan: Plan) -> bool:
    """Return whether a bath has a stop, passes its working limit, or is hotter than the requirements allow."""
    too_hot = any(check.key == "hottest_bath" and check.standing == "fails" for check in plan.checks)
    return too_hot or plan.ruling.has_warning("bath-limit") or any(stop.about == "bath" for stop in plan.result.stops)


def _limit(plan: Plan, tank: Tank) -> float:
    """Return the highest temperature that the requirements and the liquid allow the bath, which may be infinite."""
    limits = [plan.requirements.hottest_bath]
    medium = plan.case.stages[tank.stage].medium
    if medium and tank.heat > 0:
        limits.append(medium.working_limit if (medium.working_limit or 0) > tank.start else None)
        limits.append(medium.flash_point and medium.flash_point - FLASH_MARGIN)
        limits.append(medium.boils_at and medium.boils_at - BOILING_MARGIN)
    return min((limit for limit in limits if limit is not None), default=math.inf)


def _with_volume(case: Case, index: int, volume: float) -> Case:
    """Give this volume to every stage in the same tank as the stage with this index."""
    station = case.stages[index].station
    stages = (
        replace(stage, bath=replace(stage.bath, volume=volume)) if stage.bath and stage.station == station else stage
        for stage in case.stages
    )
    return replace(case, stages=tuple(stages))


def _rounded_up(volume: float) -> float:
    """Round a volume up to three significant digits."""
    step = 10.0 ** (math.floor(math.log10(volume)) - 2)
    return tidy(math.ceil(volume / step) * step)


def _most_parts(plan: Plan, position: int, limit: float) -> int | None:
    """Shrink a load that takes its bath past the limit, in proportion to the excess, until a solved cycle does not."""
    case = plan.case
    tank = plan.on_timers.tanks[position]
    stage = case.stages[tank.stage]
    parts = case.load.parts
    whole_mass = case.load_mass(stage)
    if tank.peak <= limit or not parts or not whole_mass or (stage.bath and stage.bath.parts):
        return None
    fixture = parts * case.load.fixture_mass / (whole_mass - case.load.fixture_mass)  # counted in parts
    excess = tank.swing * SPARE_VOLUME / (limit - tank.start)
    for _ in range(MAX_ATTEMPTS):
        parts = min(parts - 1, math.floor((parts + fixture) / excess - fixture))
        if parts < 1:
            break
        try:
            tried = plan_of(solve(replace(case, load=replace(case.load, parts=parts))))
        except LumpedError:
            break
        excess = tried.on_timers.tanks[position].swing * SPARE_VOLUME / (limit - tank.start)
        if excess <= 1 and not tried.result.stops:
            return parts
        excess = excess if excess > 1 else GROWTH_IF_STOPPED
    return None


def _tank_size(plan: Plan, position: int) -> TankSize:
    """Start from the heat balance's volume, and enlarge it until a solved cycle keeps within the rise."""
    tank = plan.on_timers.tanks[position]
    limit = _limit(plan, tank)
    rise = min(tank.allowed_rise, limit - tank.start)
    if rise <= 0 or tank.volume_needed <= 0:
        return TankSize(tank.stage, rise, None)
    volume = tank.volume_needed * tank.allowed_rise / rise
    for _ in range(MAX_ATTEMPTS):
        volume = _rounded_up(volume * SPARE_VOLUME)
        try:
            tried = plan_of(solve(_with_volume(plan.case, tank.stage, volume)))
        except LumpedError:  # in so small a tank the part never reaches its target
            volume *= GROWTH_IF_UNSOLVED
            continue
        excess = tried.on_timers.tanks[position].swing / rise
        if excess * SPARE_VOLUME <= 1 and not tried.result.stops:
            return TankSize(tank.stage, rise, volume, limit=limit, parts=_most_parts(plan, position, limit))
        volume *= excess if excess * SPARE_VOLUME > 1 else GROWTH_IF_STOPPED
    return TankSize(tank.stage, rise, None)


def tank_sizes(plan: Plan) -> tuple[TankSize, ...]:
    """Find the volume that each of a plan's tanks needs, with the cycle run on the timers of that volume."""
    return tuple(_tank_size(plan, position) for position in range(len(plan.on_timers.tanks)))
