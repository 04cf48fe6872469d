"""Judge a result against the engineer's limits."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, get_args

from lumped.analysis.cycle.roles import compared_stage
from lumped.analysis.findings.curve_values import CoolingCurve
from lumped.analysis.verdict.hardness import is_case_hardness, predicted_hardness, why_not_predicted
from lumped.analysis.verdict.windows import Window, windows_of
from lumped.model.measures import DIFFERENCE, FRACTION, HARDNESS, TEMPERATURE, TIME, Kind, rate_kind
from lumped.model.messages import Text, degrees
from lumped.model.points import STANDARD_PLACES, column_of
from lumped.model.requirements import RateLimit, Requirements
from lumped.model.result import Result
from lumped.physics.steel.scales import MAX_DUCTILE_HV, rockwell_c_extended

Standing = Literal["passes", "likely", "not judged", "fails", "stop"]
STANDINGS: tuple[Standing, ...] = get_args(Standing)
SOAK_TOLERANCE = 0.04  # an estimate: a quench that starts this fraction short of a rate's span counts from its start


@dataclass(frozen=True)
class Check:
    """The result of one requirement: a value against its minimum, `least`, and its maximum, `most`.

    Where there is no value, `unknown` says why. The requirement then fails, or is not judged if Lumped has no model or
    data for it (`predictable` is false).

    A value with a 5 to 95 % `span` passes on that, and is only likely where its middle alone passes. A supplier's
    `typical` value is never more than likely. A hardness or a tensile strength is in HRC, and has its `window`.
    """

    key: str
    name: str
    kind: Kind
    value: float | None
    least: float | None = None
    most: float | None = None
    unknown: str = ""
    span: tuple[float, float] | None = None
    qualifier: Text = field(default_factory=Text)
    predictable: bool = True
    typical: bool = False
    window: Window | None = None

    @property
    def title(self) -> Text:
        """The requirement's name, with what qualifies it, such as a range of temperature."""
        return Text(self.name, self.qualifier)

    def _margin(self, low: float, high: float) -> float:
        above = math.inf if self.least is None else low - self.least
        return min(above, math.inf if self.most is None else self.most - high)

    @property
    def margin(self) -> float | None:
        """The distance to the nearer limit, which is positive when the value is inside."""
        return None if self.value is None else self._margin(self.value, self.value)

    @property
    def limit(self) -> float:
        """The limit that is nearer to the value."""
        limits = [limit for limit in (self.least, self.most) if limit is not None]
        return min(limits, key=lambda limit: abs(limit - (self.value or 0)))

    @property
    def standing(self) -> Standing:
        """The verdict on this requirement alone."""
        if self.margin is None:
            return "fails" if self.predictable else "not judged"
        if self.margin < 0:
            return "fails"
        return "likely" if self.typical or (self.span and self._margin(*self.span) < 0) else "passes"

    @property
    def passed(self) -> bool:
        """Whether the requirement is met over the value's whole range."""
        return self.standing == "passes"


def hottest_bath(result: Result) -> float | None:
    """Return the highest peak of any tank, or None: a liquid with no stated volume could be at any temperature."""
    return max((tank.peak for tank in result.tanks), default=None)


def _name_at(place: str, quantity: str) -> str:
    """Name a quantity at a place, such as "Core hardness"."""
    return f"{place.capitalize()} {quantity}" if place in STANDARD_PLACES else f"{quantity.capitalize()} at {place}"


def _missing(result: Result, place: str) -> str:
    """Return why a place cannot be judged, or "" if the case has it."""
    known = place in ("core", "surface") or any(point.name == place for point in result.case.points)
    return "" if known else f'the case has no point "{place}"'


def rate_in_the_quench(result: Result, band: RateLimit) -> float | None:
    """Return the mean cooling rate through the band in the quench, or None if the part does not cool through it.

    An earlier cooling does not count. If the part enters the band on its way to the tank, it counts from there.
    """
    traces = result.history.traces
    column = column_of(band.at)
    starts = {index: float(traces[index].column(column)[0]) for index in range(compared_stage(result.case) + 1)}
    hot = [index for index, start in starts.items() if start >= band.upper]
    first = max(hot or [max(starts, key=lambda index: (round(starts[index], 1), index))])
    if starts[first] < band.upper - SOAK_TOLERANCE * (band.upper - band.lower):
        return None
    return CoolingCurve.of(traces[first:], column).mean_rate(min(band.upper, starts[first]), band.lower)


def _rate(result: Result, band: RateLimit) -> Check:
    """Judge a minimum cooling rate."""
    name = _name_at(band.at, "cooling rate")
    between = Text(", ", degrees(band.upper), " to ", degrees(band.lower))
    missing = _missing(result, band.at)
    rate = None if missing else rate_in_the_quench(result, band)
    why = missing or "it does not cool through this range"
    return Check(
        "least_cooling_rate", name, rate_kind(band.rate), value=rate, least=band.rate, unknown=why, qualifier=between
    )


def _hardness(result: Result, window: Window) -> Check:
    """Judge a hardness or a tensile strength.

    A limit at the surface holds for the softest face and the hardest. The value is the one nearer to failing.
    """
    name = _name_at(window.at, "tensile strength" if window.key == "tensile" else "hardness")
    blank = Check(window.key, name, HARDNESS, value=None, least=window.least, most=window.most, window=window)
    if missing := _missing(result, window.at):
        return replace(blank, unknown=missing)
    if is_case_hardness(window, result.case.material):
        why = f"{result.case.material.name} gets that hard only if it is carburised, and carburising is not modelled"
        return replace(blank, unknown=why, predictable=False)
    prediction = predicted_hardness(result, window.at)
    if prediction is None:
        reason = why_not_predicted(result)
        return replace(blank, unknown=reason or "the steel is not fully hardened by this cycle", predictable=not reason)
    if window.key == "tensile" and prediction.hardest > rockwell_c_extended(MAX_DUCTILE_HV) and window.most is None:
        return replace(blank, unknown="steel this hard breaks before it shows its strength", predictable=False)
    known = replace(blank, span=(prediction.low, prediction.high), typical=prediction.typical)
    extremes = (replace(known, value=value) for value in (prediction.softest, prediction.hardest))
    return min(extremes, key=lambda check: check.margin or 0.0)


def checks(result: Result, limits: Requirements, has_timers: bool) -> Iterator[Check]:
    """Judge the run on the timers. A time limit cannot be met unless every stage that needs a timer has one."""
    if limits.longest_cycle is not None:
        value = result.throughput.cycle if has_timers else None
        yield Check("longest_cycle", "Cycle time", TIME, value, most=limits.longest_cycle, unknown="no timer is safe")
    if limits.least_cooling_rate:
        yield _rate(result, limits.least_cooling_rate)
    if limits.largest_difference is not None:
        yield Check(
            "largest_difference",
            "Core-to-surface difference",
            DIFFERENCE,
            value=result.cooling.largest_difference,
            most=limits.largest_difference,
            unknown="a lumped answer has no such difference",
            predictable=False,
        )
    if limits.hottest_bath is not None:
        liquids = [stage for stage in result.case.stages if not (stage.medium and stage.medium.is_gas)]
        if liquids or result.tanks:  # a cycle in gas alone has no bath to overheat
            yield Check(
                "hottest_bath",
                "Bath temperature",
                TEMPERATURE,
                value=hottest_bath(result),
                most=limits.hottest_bath,
                unknown="the tank's volume is not given",
                predictable=False,
            )
    for window in windows_of(limits):
        yield _hardness(result, window)
    if limits.least_core_martensite is not None:
        value = result.hardening.core.martensite if result.hardening else None
        modelled = value is not None or why_not_predicted(result) is None
        why = "the steel does not harden in this cycle" if modelled else "the phases of this material are not modelled"
        yield Check(
            "least_core_martensite",
            "Core martensite",
            FRACTION,
            value,
            least=limits.least_core_martensite,
            unknown=why,
            predictable=modelled,
        )


def asks_for_hardening(limits: Requirements) -> bool:
    """Return whether any requirement is on hardness, tensile strength or martensite."""
    return bool(windows_of(limits)) or limits.least_core_martensite is not None
