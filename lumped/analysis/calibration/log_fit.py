"""Fit a constant h or a boiling curve to the sensors of a log."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lumped.analysis.calibration import cautions
from lumped.analysis.calibration.immersion import Onset, onset_of
from lumped.analysis.calibration.inverse import Estimate, Problem, estimate
from lumped.analysis.calibration.record import (
    MIN_READINGS,
    QUENCH_BEGUN_FRACTION,
    UNDER_WAY,
    Record,
    column_of,
    record_of,
    require_readings,
)
from lumped.analysis.calibration.result import LogFit, Model, Track
from lumped.analysis.calibration.rig import Rig
from lumped.analysis.calibration.signals import noise_of, noise_of_means, thinned
from lumped.analysis.calibration.simulator import Simulation, Simulator
from lumped.analysis.calibration.unknowns import knots_between, unknowns_of
from lumped.analysis.findings.curve_values import biot_terms
from lumped.analysis.parallel import Progress
from lumped.analysis.solver.conditions import conditions_of
from lumped.analysis.solver.methods import Solution
from lumped.analysis.solver.numerical import depth_of_core
from lumped.model.arrays import Array
from lumped.model.case import Ranges
from lumped.model.curves import Curve
from lumped.model.log import Sensor
from lumped.model.measures import LENGTH, TIME, Measure
from lumped.model.messages import InputError
from lumped.model.stage import Until
from lumped.physics import capacitance

# These settings are estimates. The "span" is the part's first difference from the medium's temperature, and the
# "pace" is the time from the immersion until the quench is well under way.
POINTS = 400  # of each sensor, after thinning
MAX_RMS_READINGS = 50_000
MIN_CURVE_READINGS = 15
MODEL_ERROR = 3e-4  # of the span: no mean of readings is trusted further than the solver
TIME_ERROR = 0.002  # of the time since the immersion, likewise
LATE_START_SHORTFALL = 0.02  # of the span: a first reading this far short of the stated start may mean a late log
LATE_START_LEAD = 0.05  # of the pace: a late log has less than this before the guessed immersion
MAX_UNLOGGED_PACES = 20  # how long before the log the immersion may lie
PEAK_OVER_MEAN_H = {"boiling": 4, "constant": 2}  # the largest h that the grid resolves, over the first guess
GRID_PACES = 4  # the grid resolves the depth that heat reaches in this many paces
NARROW_CURVE = 200  # K: a narrower curve keeps two decimals in its temperatures
MAX_LOG_UNCERTAINTY = 5  # in ln h: keeps the factor on an undetermined h finite
Z_95 = 1.96  # standard deviations that hold 95 % of a normal distribution


@dataclass(frozen=True)
class Timing:
    """The user's own choices, in the log's time. What is None is found from the log."""

    immersion: float | None = None
    start: float | None = None
    end: float | None = None


def _require_inside(rig: Rig, sensor: Sensor) -> None:
    """Raise InputError if the sensor's depth is not between the surface and the core."""
    if sensor.depth is None or not rig.dimensions:
        return
    deepest = depth_of_core(rig.shape)
    if not 0 <= sensor.depth <= deepest * (1 + 1e-6):
        depths = (
            "a depth of ",
            Measure(sensor.depth, LENGTH, 4),
            " is not between the surface and ",
            Measure(deepest, LENGTH, 4),
        )
        raise InputError(column_of(sensor), *depths, ". Measure it from the nearest cooled face.")


def find_quench(rig: Rig, sensors: Sequence[Sensor]) -> tuple[list[Record], Onset]:
    """Return each sensor's record, and the onset as the first sensor to respond shows it."""
    if rig.initial == rig.fluid:
        raise InputError("start", "is the medium's own temperature, so nothing would happen. Check both.")
    for sensor in sensors:
        _require_inside(rig, sensor)
    records = [record_of(sensor, rig.fluid, cooling=rig.initial > rig.fluid) for sensor in sensors]
    first = min(range(len(sensors)), key=lambda index: records[index].time_at(QUENCH_BEGUN_FRACTION))
    return records, onset_of(rig, sensors[first], records[first])


def _began_before_the_log(rig: Rig, sensors: Sequence[Sensor], onset: Onset, pace: float) -> bool:
    """Return whether the readings change from the first, and are already short of the stated start."""
    span = rig.initial - rig.fluid
    shortfall = max(np.sign(span) * (rig.initial - sensor.temperature[0]) - 3 * noise_of(sensor) for sensor in sensors)
    return onset.immersion - onset.start < LATE_START_LEAD * pace and shortfall > LATE_START_SHORTFALL * abs(span)


def _problem(
    rig: Rig,
    sensors: Sequence[Sensor],
    knots: Array,
    onset: Onset,
    *,
    bounds: tuple[float, float],
    pace: float,
    fixed_start: bool,
) -> Problem:
    """Set up the inverse problem. `bounds` are the earliest and the latest time of the immersion."""
    span = onset.initial - rig.fluid
    points = [thinned(sensor, POINTS) for sensor in sensors]
    variances = [noise_of_means(sensor, counts) ** 2 for sensor, (_, counts) in zip(sensors, points, strict=True)]
    drifts = [
        np.gradient(sensor.temperature, sensor.time) * np.maximum(sensor.time - onset.immersion, 0)
        for sensor, _ in points
    ]
    sigma = np.sqrt(np.concatenate(variances) + (MODEL_ERROR * span) ** 2 + (TIME_ERROR * np.concatenate(drifts)) ** 2)
    unknowns = unknowns_of(knots, onset, span=span, pace=pace, immersion=bounds, fixed_start=fixed_start)
    rig = replace(rig, initial=onset.initial)
    max_h = onset.h * PEAK_OVER_MEAN_H["boiling" if len(knots) > 1 else "constant"]
    fine = Simulator(rig, max_h, GRID_PACES * pace)
    rough = Simulator(rig, max_h, GRID_PACES * pace, rough=True)
    return Problem(unknowns, [sensor for sensor, _ in points], sigma, fine=fine, rough=rough)


def _track(sensor: Sensor, simulation: Simulation) -> Track:
    """Compare one sensor's readings with the simulation."""
    thin, counts = thinned(sensor, POINTS)
    scatter = noise_of_means(sensor, counts)
    quenched = sensor.between(simulation.trial.immersion, None)
    sample = quenched.only(slice(None, None, 1 + len(quenched.time) // MAX_RMS_READINGS))
    rms = np.sqrt(np.mean((simulation.at(sensor.depth, sample.time) - sample.temperature) ** 2))
    return Track(
        sensor=thin,
        fitted=simulation.at(sensor.depth, thin.time),
        rms=float(rms),
        scatter=scatter,
        readings=len(quenched.time),
    )


def _result(model: Model, rig: Rig, sensors: Sequence[Sensor], problem: Problem, solution: Estimate) -> LogFit:
    """Round the fitted curve, simulate it again, and work out its uncertainty and the Biot number."""
    trial = problem.unknowns.trial(solution.vector)
    knots = problem.unknowns.knots
    duration = float(max(sensor.time[-1] for sensor in sensors)) - trial.immersion
    surface = problem.fine.run(trial, duration).quench.traces[0].surface
    # Knots that the surface never came near hold nothing but the penalty's guess.
    reached = slice(max(np.searchsorted(knots, surface.min()) - 1, 0), np.searchsorted(knots, surface.max()) + 1)
    digits = 2 if np.ptp(knots) < NARROW_CURVE else 0
    curve = Curve((round(x, digits), float(f"{h:.4g}")) for x, h in trial.h.points[reached])
    simulation = problem.fine.run(replace(trial, h=curve), duration)

    scatter = Z_95 * np.sqrt(np.diag(solution.covariance))
    usual = Ranges()
    properties = solution.gain @ problem.by_properties(solution.vector) * [usual.specific_heat, usual.conductivity]
    whole = np.sqrt(scatter**2 + (properties**2).sum(axis=1))
    uncertainty, total_uncertainty = (
        np.exp(np.minimum(width[: len(knots)][reached], MAX_LOG_UNCERTAINTY)) for width in (scatter, whole)
    )

    rig = replace(rig, initial=trial.initial)
    case = rig.case(curve, Until("time", duration))
    terms = biot_terms(replace(case, transformation=False), conditions_of(case), Solution(simulation.quench))
    biot = capacitance.biot(terms.h, rig.shape.volume_over_area, terms.conductivity)
    tracks = tuple(_track(sensor, simulation) for sensor in sensors)
    return LogFit(
        model=model,
        rig=rig,
        simulation=simulation,
        tracks=tracks,
        uncertainty=uncertainty,
        total_uncertainty=total_uncertainty,
        biot=biot,
    )


def fit_log(
    rig: Rig, sensors: Sequence[Sensor], model: Model, timing: Timing | None = None, progress: Progress = lambda _: None
) -> LogFit:
    """Fit a constant h or a boiling curve to the sensors' readings.

    The initial temperature is taken from the log, unless the log begins after the immersion. Raises InputError for
    readings that hold no quench.
    """
    timing = timing or Timing()
    sensors = [sensor.between(timing.start, timing.end) for sensor in sensors]
    records, onset = find_quench(rig, sensors)
    first_time = float(min(sensor.time[0] for sensor in sensors))
    under_way = min(record.time_at(UNDER_WAY) for record in records)
    pace = under_way - onset.immersion

    late = _began_before_the_log(rig, sensors, onset, pace)
    earliest = first_time - MAX_UNLOGGED_PACES * pace
    bounds = (earliest if late else max(onset.start - pace, first_time), under_way)
    if timing.immersion is not None:
        if not earliest <= timing.immersion < under_way:
            when = Measure(under_way, TIME, 5)
            raise InputError("immersion", "must come shortly before ", when, ", when the quench is well under way.")
        transfer = max(onset.transfer + min(timing.immersion - onset.immersion, pace), 0.0)
        onset = replace(onset, transfer=transfer)
        bounds = (timing.immersion, timing.immersion)
    if late:
        onset = replace(onset, initial=rig.initial, transfer=0.0, may_transfer=False)

    start = min(onset.start, bounds[1])
    sensors = [sensor.between(start, timing.end or record.end) for sensor, record in zip(sensors, records, strict=True)]
    for sensor in sensors:
        min_count = MIN_CURVE_READINGS if model == "boiling" else MIN_READINGS
        require_readings(sensor.between(onset.immersion, None), " during the quench", min_count)
    knots = knots_between(rig.fluid, onset.initial) if model == "boiling" else np.zeros(1)
    problem = _problem(rig, sensors, knots, onset, bounds=bounds, pace=pace, fixed_start=late)
    solution = estimate(problem, progress)
    fit = _result(model, rig, sensors, problem, solution)
    cautions.require_lumpable(rig, fit.biot)
    return replace(fit, warnings=tuple(cautions.notices(fit, rig, records, late=late, converged=solution.converged)))
