"""Warnings about a material: where a run has taken it past its data, or past a limit of the model."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from lumped.model.curves import Curve, Property
from lumped.model.material import LimitKind, Material
from lumped.model.measures import COOLING_RATE, Measure
from lumped.model.messages import Notice, Text, degrees, warning
from lumped.model.plausibility import beyond_table, queries
from lumped.model.sources import source_of
from lumped.model.warning_codes import Severity

HARMS = ("melting", "overheated", "softened", "freezing")  # the codes of warnings about damage to the part

# These thresholds are estimates.
MAX_PROPERTY_DRIFT = 0.05  # the fraction by which a table's last slope may move the value beyond the table
MAX_BEYOND_TABLE = 300  # K: further than this past a table is too far, even if it ends flat
ROOM_VALUE_HOLDS = (-50.0, 300.0)  # °C, over which a room-temperature property is good enough
MAX_SLOW_RATE = 1.0  # K/s: a steel that cools faster transforms well below where it does on heating


@dataclass(frozen=True)
class Reach:
    """The extremes of temperature that a material reaches in a run, in °C.

    `cooling_rate` returns the core's rate as it falls through a temperature, or 0 if it never does.
    """

    low: float
    high: float
    hottest_core: float
    cooling_rate: Callable[[float], float]


def _drift(curve: Curve, temperature: float) -> float:
    """Estimate the relative error of holding a table's end value at a temperature beyond the table."""
    if curve.xs[0] <= temperature <= curve.xs[-1] or len(curve.points) < 2:
        return 0.0
    (x0, y0), (x1, y1) = curve.points[1::-1] if temperature < curve.xs[0] else curve.points[-2:]
    beyond = abs(temperature - x1)
    return max(abs((y1 - y0) / (x1 - x0)) * beyond / y1, MAX_PROPERTY_DRIFT * beyond / MAX_BEYOND_TABLE)


def _limit_notice(name: str, kind: LimitKind, limit: float, reach: Reach) -> Notice | None:
    """Return the warning for one of a material's limits, or None if the run stays within it."""
    at = degrees(limit)
    crossed = reach.low < limit < reach.high
    if kind == "freezes" and reach.low < limit:
        text = Text(f"Freezing and thawing are not modelled: {name} freezes at about ", at, ", and the part is at ")
        fix = ". Its latent heat makes the real time several times as long. Plan this by a trial."
        return warning("freezing", text, degrees(reach.low), fix)
    if kind == "boils" and reach.high > limit:
        text = Text(f"Evaporation is not modelled: the water in {name} boils at ", at, ", and the part reaches ")
        severity: Severity = "stop" if reach.hottest_core > limit else "check"
        return warning("evaporation", text, degrees(reach.high), ". It will heat more slowly.", severity=severity)
    if kind == "overheats" and reach.high > limit:
        text = Text(f"{name} can melt at its grain boundaries above about ", at, ", and the part is at ")
        return warning("overheated", text, degrees(reach.high), ". Check the temperature.")
    if kind == "softens" and reach.high > limit:
        text = Text(f"{name} softens at about ", at, ", and the part is at ", degrees(reach.high), ": it may sag.")
        return warning("softened", text)
    if kind == "transforms" and crossed:
        text = Text(f"{name} transforms near ", at, ", and the heat of that is left out: the real time is longer.")
        return warning("heat-left-out", text)
    if kind == "slow_only" and crossed and reach.cooling_rate(limit) > MAX_SLOW_RATE:
        text = Text(f"The values of {name} are for slow cooling only, and here it passes ", at, " at ")
        rate = Measure(reach.cooling_rate(limit), COOLING_RATE, 2)
        return warning("slow-cooling-only", text, rate, ". For a quench, choose a grade.")
    if kind == "translucent" and reach.high > limit:
        text = Text("Above about ", at, f", radiation also carries heat inside {name}. That is left out, ")
        return warning("translucent", text, "so the real core lags less.")
    if kind == "untested" and reach.high > limit:
        text = Text(f"The values of {name} are known up to ", at, ", and the part reaches ", degrees(reach.high), ".")
        return warning("beyond-table", text, severity="note" if limit > ROOM_VALUE_HOLDS[1] else "check")
    return None


def limit_notices(material: Material, reach: Reach) -> Iterator[Notice]:
    """Warn of each of the material's limits that the run passes."""
    return filter(None, (_limit_notice(material.name, *limit, reach) for limit in material.limits))


def _melting(material: Material, high: float) -> Iterator[Notice]:
    """Warn if the part reaches the material's melting point."""
    if material.melting_point is not None and high >= material.melting_point:
        hot = Text("Melting: the part is at ", degrees(high), f", and {material.name} starts to melt at ")
        yield warning("melting", hot, degrees(material.melting_point), ". Check the temperature.")


def overrun_notices(material: Material, reach: Reach, usual: Reach, quick: Reach) -> Iterator[Notice]:
    """Warn of harm that comes only because a timer leaves a `usual` or a `quick` part in past its target."""

    def harms(reached: Reach) -> dict[str, Notice]:
        notices = (*_melting(material, reached.high), *limit_notices(material, reached))
        return {notice.code: notice for notice in notices if notice.code in HARMS}

    already = harms(reach)
    likely = harms(usual)
    for code, notice in (harms(quick) | likely).items():
        if code not in already:
            when = "the part" if code in likely else "a part that is quicker than most"
            fix = " Set the medium nearer to the target, or end the stage by a thermocouple."
            severity = notice.severity if code in likely else "check"
            overshoot = f"Overshoot: on the timer, {when} goes on past its target. "
            yield replace(warning(code, overshoot, notice.text, fix, severity=severity), about="time")


def material_notices(material: Material, reach: Reach) -> Iterator[Notice]:
    """Warn where the run passes the material's limits, or leaves the range of its data."""
    low, high = reach.low, reach.high
    yield from _melting(material, high)
    yield from limit_notices(material, reach)
    if material.family == "Teaching":
        yield warning("teaching", f"{material.name} has round values for checking a calculation, not for a real cycle.")
    if not material.id:  # the library has asked about its own already
        yield from queries(material)
    from_room = []
    for field in ("specific_heat", "conductivity"):
        value: Property = getattr(material, field)
        if isinstance(value, Curve) and value.xs[0] <= low and high <= value.xs[-1]:
            continue
        words = field.replace("_", " ")
        typed = source_of(material.sources, field).quality == "user"
        if not isinstance(value, Curve):
            from_room += [] if typed else [words]
        elif material.id or not typed:
            drift, farthest = max((_drift(value, temperature), temperature) for temperature in (low, high))
            if drift > MAX_PROPERTY_DRIFT:
                yield beyond_table(f"The {words} of {material.name}", value, farthest)
    if from_room and not ROOM_VALUE_HOLDS[0] <= low <= high <= ROOM_VALUE_HOLDS[1]:
        reached = degrees(high if high > ROOM_VALUE_HOLDS[1] else low)
        known = f"The library has the {' and '.join(from_room)} of {material.name} at room temperature only"
        yield warning("beyond-table", known, ", and the run reaches ", reached, ". Enter values for that range.")
