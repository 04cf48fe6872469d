"""Read values from a cooling curve: rates, times between temperatures, and the terms of the Biot number."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from lumped.analysis.cycle.roles import compared_stage, stages_with_role
from lumped.analysis.solver.conditions import Conditions
from lumped.analysis.solver.methods import Solution
from lumped.analysis.solver.properties import starting_properties, transforms
from lumped.model.arrays import Array
from lumped.model.case import Case
from lumped.model.curves import Curve, as_curve, constant_of
from lumped.model.history import History, Trace
from lumped.model.result import BiotTerms, CoolingFigures
from lumped.model.unit_sizes import INCH
from lumped.physics import capacitance
from lumped.physics.conduction.record import LOWEST_K

TEMPERATURE_TOLERANCE = 1e-3  # K: a stage that ends at 200 °C has reached 200 °C
MIN_COOLING = 0.01  # K: a curve that changes by less has no cooling values
PEAK_NEIGHBOURS = 4  # points on each side of the highest rate that place its temperature


@dataclass(frozen=True, eq=False)
class CoolingCurve:
    """One point's temperature and cooling rate, closely enough spaced to read linearly."""

    time: Array
    temperature: Array
    rate: Array

    @classmethod
    def of(cls, traces: Sequence[Trace], place: str = "core") -> Self:
        """Join consecutive traces into one curve. Times count from the start of the first trace."""
        times = [trace.finer() for trace in traces]
        pairs = list(zip(traces, times, strict=True))
        return cls(
            np.concatenate([trace.start - traces[0].start + time for trace, time in pairs]),
            np.concatenate([trace.sample(place, time) for trace, time in pairs]),
            np.concatenate([np.interp(time, trace.time, trace.cooling_rate(place)) for trace, time in pairs]),
        )

    def time_to(self, temperature: float) -> float | None:
        """Return when the point first cools through this temperature, or None if it never does."""
        above = self.temperature > temperature + TEMPERATURE_TOLERANCE
        if abs(self.temperature[0] - temperature) <= TEMPERATURE_TOLERANCE:
            return float(self.time[0])
        crossings = np.flatnonzero(above[:-1] & ~above[1:])
        if not len(crossings):
            return None
        pair = [crossings[0] + 1, crossings[0]]
        return float(np.interp(temperature, self.temperature[pair], self.time[pair]))

    def rate_at(self, temperature: float) -> float | None:
        """Return the cooling rate, in K/s, as the point first cools through this temperature."""
        time = self.time_to(temperature)
        return float(np.interp(time, self.time, self.rate)) if time else None  # at the very start it is still nil

    def time_between(self, upper: float, lower: float) -> float | None:
        """Return the time to cool from `upper` to `lower`, or None if the curve does not cover both."""
        first = self.time_to(upper)
        second = self.time_to(lower)
        return None if first is None or second is None or second <= first else second - first

    def mean_rate(self, upper: float, lower: float) -> float | None:
        """Return the mean cooling rate from `upper` to `lower`, in K/s."""
        time = self.time_between(upper, lower)
        return None if time is None else (upper - lower) / time

    def cooling_values(self) -> CoolingFigures:
        """Return the rates and times by which a quench is usually described."""
        peak = int(self.rate.argmax())
        if self.rate[peak] <= 1e-9 or self.temperature.min() > self.temperature.max() - MIN_COOLING:
            return CoolingFigures()
        # The rate's peak falls between steps, so its neighbours are weighed too.
        around = slice(max(peak - PEAK_NEIGHBOURS, 0), peak + PEAK_NEIGHBOURS + 1)
        weights = np.maximum(self.rate[around] - self.rate[around].min(), 1e-12)
        at_start = peak == 0
        return CoolingFigures(
            max_rate=float(self.rate[peak]),
            max_rate_temperature=float(
                self.temperature[0] if at_start else np.average(self.temperature[around], weights=weights)
            ),
            rate_at_300=self.rate_at(300),
            time_to_600=self.time_to(600),
            time_to_400=self.time_to(400),
            time_to_200=self.time_to(200),
            time_800_500=self.time_between(800, 500),
            rate_400_290=self.mean_rate(400, 290),
        )


def _first_cooling_stage(case: Case, history: History) -> int | None:
    """Return the stage from which cooling is measured: the compared one, if the part cools from there on."""
    index = compared_stage(case)
    cools = any(np.any(np.diff(trace.mean) < -1e-9) for trace in history.traces[index:])
    return index if cools else None


def _grossmann(case: Case, stages: Sequence[Conditions], traces: Sequence[Trace]) -> float | None:
    """Return Grossmann's quench severity, H = h/(2k), per inch.

    The h is the constant one that would draw the same heat from the same surface temperatures until the core is halfway
    to the fluid, which is Grossmann's own criterion.
    """
    halfway = (traces[0].core[0] + traces[0].fluid[0]) / 2
    heat = difference_integral = 0.0
    for conditions, trace in zip(stages, traces, strict=True):
        if conditions.stage.station != stages[0].stage.station or trace.core[0] <= halfway:
            break
        time = trace.finer()
        time = time[np.minimum.accumulate(trace.sample("core", time)) >= halfway]
        surface = trace.sample("surface", time)
        fluid = trace.sample("fluid", time)
        heat += float(np.trapezoid(total_h(conditions, surface, fluid) * (surface - fluid), time))
        difference_integral += float(np.trapezoid(surface - fluid, time))
    if difference_integral <= 0:
        return None
    start = float(traces[0].core[0])
    conductivity = as_curve(starting_properties(replace(case, initial=start))[1]).mean(halfway, start)
    return heat / difference_integral * INCH / (2 * conductivity)


def judged_values(case: Case, history: History) -> CoolingFigures:
    """Return only what requirements read: when the quench starts, and the largest core-to-surface difference."""
    first = _first_cooling_stage(case, history) if len(history.traces) > 1 else None
    values = CoolingFigures(start=history.traces[first or 0].start)
    if not history.depths.any():  # a lump has one temperature
        return values
    times = [trace.finer() for trace in history.traces]
    pairs = list(zip(history.traces, times, strict=True))
    by_stage = [np.abs(trace.sample("core", time) - trace.sample("surface", time)) for trace, time in pairs]
    in_quench = max(by_stage[index].max() for index in stages_with_role(case, "quench") or range(len(by_stage)))
    values = replace(values, quench_difference=float(in_quench))
    difference = np.concatenate(by_stage)
    peak = int(difference.argmax())
    when = np.concatenate([trace.start + time for trace, time in pairs])
    return replace(values, largest_difference=float(difference[peak]), largest_difference_time=float(when[peak]))


def cooling_values(case: Case, stages: Sequence[Conditions], history: History) -> CoolingFigures:
    """Return all of the core's cooling values, timed from the start of the quench."""
    judged = judged_values(case, history)
    first = _first_cooling_stage(case, history)
    if first is None:
        return judged
    traces = history.traces[first:]
    return replace(
        CoolingCurve.of(traces).cooling_values(),
        start=judged.start,
        largest_difference=judged.largest_difference,
        largest_difference_time=judged.largest_difference_time,
        quench_difference=judged.quench_difference,
        grossmann=_grossmann(case, stages[first:], traces),
    )


def point_values(case: Case, history: History) -> dict[str, CoolingFigures]:
    """Return the cooling values of each named point."""
    first = _first_cooling_stage(case, history) if case.points else None
    if first is None:
        return {point.name: CoolingFigures() for point in case.points}
    traces = history.traces[first:]
    return {
        point.name: replace(CoolingCurve.of(traces, point.column).cooling_values(), start=traces[0].start)
        for point in case.points
    }


def total_h(conditions: Conditions, surface: Array, fluid: Array) -> Array:
    """Return the sum of the convection and radiation coefficients at these temperatures."""
    surroundings = fluid if conditions.stage.surroundings is None else conditions.stage.surroundings
    radiation = capacitance.radiation_h(conditions.emissivity, surface, surroundings)
    return np.interp(surface, conditions.h.xs, conditions.h.ys) + radiation


def _largest_h(conditions: Conditions, trace: Trace) -> float:
    """Return the largest total h at any step, or at a point of the h table that the surface passes between steps."""
    corners = np.array([x for x, _ in conditions.h.between(trace.surface.min(), trace.surface.max())])
    fluid = trace.fluid[np.abs(trace.surface[:, None] - corners[[0, -1]]).argmin(axis=0)]
    at_corners = total_h(conditions, corners, np.interp(corners, corners[[0, -1]], fluid))
    return float(max(total_h(conditions, trace.surface, trace.fluid).max(), at_corners.max()))


def in_series(case: Case, conductivities: Sequence[float]) -> float:
    """Return the layers' effective conductivity in series: k_eff = L / Σ(Li/ki)."""
    volumes = [volume for _, volume in case.portions]
    return sum(volumes) / sum(volume / k for volume, k in zip(volumes, conductivities, strict=True))


def lowest_conductivities(case: Case, solution: Solution) -> list[float]:
    """Return the lowest conductivity of each of the part's materials over the temperatures of the run."""
    span = solution.history.span()
    curves = [starting_properties(case)[1], *(layer.material.conductivity for layer in case.layers)]
    lowest = [as_curve(curve).extremes(*span)[0] for curve in curves]
    if transforms(case) and solution.run:  # it depends on the phases too
        lowest[0] = min(float(record[:, LOWEST_K].min()) for record in solution.run.records)
    return lowest


def biot_terms(case: Case, stages: Sequence[Conditions], solution: Solution) -> BiotTerms:
    """Return the largest h and the lowest conductivity of the run, which give its worst Biot number."""
    pairs = list(zip(stages, solution.history.traces, strict=True))
    lasting = [(conditions, trace) for conditions, trace in pairs if trace.duration > 0]
    h = max(_largest_h(conditions, trace) for conditions, trace in lasting or pairs)
    conductivities = lowest_conductivities(case, solution)
    return BiotTerms(h, in_series(case, conductivities), tuple(conductivities))


def mean_capacity(case: Case, low: float, high: float) -> float:
    """Return the part's ρ·cp, averaged over its materials and between two temperatures, without latent heat."""
    specific_heats: list[Curve] = [as_curve(starting_properties(case)[0])]
    specific_heats += [as_curve(layer.material.specific_heat) for layer in case.layers]
    portions = zip(case.portions, specific_heats, strict=True)
    capacity = sum(material.density * volume * heat.mean(low, high) for (material, volume), heat in portions)
    return capacity / case.shape.volume_and_area()[0]


def time_constant(case: Case, stages: Sequence[Conditions], history: History) -> float | None:
    """Return τ = ρ·cp·Lc/h, or None unless one constant h acts throughout with no limit on power.

    A varying specific heat enters as its mean.
    """
    coefficients = {constant_of(stage.h) for stage in stages}
    h = coefficients.pop()
    if coefficients or not h or any(stage.emissivity or stage.stage.furnace for stage in stages):
        return None
    mean = history.joined("mean")
    tau = capacitance.time_constant(mean_capacity(case, mean.min(), mean.max()), case.shape.volume_over_area, h)
    return tau if math.isfinite(tau) else None


def radiated_share(conditions: Conditions, trace: Trace) -> float:
    """Return radiation's fraction of the total h, averaged over the stage's time."""
    if not conditions.emissivity:
        return 0.0
    convected = np.interp(trace.surface, conditions.h.xs, conditions.h.ys)
    return (
        1
        - float(np.trapezoid(convected / total_h(conditions, trace.surface, trace.fluid), trace.time)) / trace.duration
    )
