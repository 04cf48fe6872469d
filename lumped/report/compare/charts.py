"""Draw the charts that compare a study's cases."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle, takewhile

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lumped.analysis.cycle.roles import LONGEST_TRANSFER, compared_stage, stages_with_role
from lumped.analysis.findings.curve_values import CoolingCurve
from lumped.model.arrays import Array
from lumped.model.history import History
from lumped.model.measures import LENGTH, TEMPERATURE, Unit, Units, rate_kind, shop_time, time_unit
from lumped.model.result import Result
from lumped.report import words
from lumped.report.compare.view import View
from lumped.report.drawing.colours import SHADES
from lumped.report.drawing.plot import Figure, Plot, bars
from lumped.report.drawing.specs import Scale

POINTS_PER_STAGE = 48  # along a stage: enough for a smooth line, few enough to redraw at once
LOG_RATE_RATIO = 30  # between the cases' peak rates, from which the rate axis is logarithmic
LOG_RATE_ENDS = (0.02, 1.5)  # that axis's ends, as factors on the lowest and the highest peak
RATE_POINTS = 70
TIMELINE_CHARACTERS = 130  # about how many fit across the timeline
MIN_NUMBERED_SHARE = 1 / 60  # of the timeline's width: a shorter bar has no room for its number
FIRST_COOLING_FRACTION = 0.15  # of the surface's change in the quench: a log axis starts no later than that
LOG_AXIS_START = 0.004  # of the quickest case's time, where a log axis starts
MAX_DRAWN = 24
MIN_QUENCH_SHARE = 0.5  # of a cycle's time: a shorter quench gets a chart of its own
MAX_NAMED_POINTS = 3  # beside core and surface: more would have no dashes of their own


@dataclass(frozen=True)
class Drawing:
    """The options of the temperature chart. With `quench_only`, time counts from the quench's start."""

    surface: bool = True
    lumped: bool = False
    log_time: bool = True
    quench_only: bool = False
    ranges: bool = False


def temperature_scale(units: Units) -> Scale:
    """Return an axis of temperature in the chosen units."""
    return Scale(TEMPERATURE.titled("Temperature", units))


def prefers_log_time(results: Sequence[Result]) -> bool:
    """Return whether a logarithmic time axis suits these results.

    It fits air and water on one chart, but crushes a quench that follows a long time in the furnace.
    """
    return all(result.cooling.start <= LONGEST_TRANSFER for result in results)


def _quench_stages(result: Result) -> range:
    """Return the stages of the quench. With no quench, they are all those from the start of the cooling."""
    if quench := stages_with_role(result.case, "quench"):
        return range(quench[0], quench[-1] + 1)
    traces = result.history.traces
    return range(min(sum(trace.start < result.cooling.start for trace in traces), len(traces) - 1), len(traces))


def _span(history: History, stages: range) -> tuple[float, float]:
    """Return when the first of these stages starts, and when the last ends."""
    last = history.traces[stages[-1]]
    return history.traces[stages[0]].start, last.start + last.duration


def hides_its_quench(results: Sequence[Result]) -> bool:
    """Return whether a chart of some case's whole cycle would leave too little room for its quench."""
    spans = ((result, *_span(result.history, _quench_stages(result))) for result in results)
    return any(end - start < MIN_QUENCH_SHARE * result.time for result, start, end in spans)


def _spaced_along(count: int, *columns: Array) -> NDArray[np.intp]:
    """Return the indices of points spaced evenly along a curve, with each column scaled to span the chart."""
    steps = np.array([np.diff(values, prepend=values[0]) / (np.ptp(values) or 1) for values in columns])
    travelled = np.cumsum(np.linalg.norm(steps, axis=0))
    return np.unique([*np.searchsorted(travelled, np.linspace(0, travelled[-1], count)), len(travelled) - 1])


def drawn_times(history: History, start: float = 0.0, earliest: float = 0.0) -> Array:
    """Return times from `start + earliest` on, for a line that is smooth in both linear and logarithmic time."""
    times = [np.array([start + earliest])]
    for trace in history.traces:
        if trace.start >= start and trace.duration > 0:
            steps = trace.finer(4, 6000)
            turning_points = int((np.diff(np.sign(np.diff(trace.mean))) != 0).sum())
            core, surface = (np.interp(steps, trace.time, place) for place in (trace.core, trace.surface))
            log_steps = np.log(steps + LOG_AXIS_START * trace.duration)
            times.append(
                trace.start
                + steps[
                    _spaced_along(min(POINTS_PER_STAGE + 24 * turning_points, 1500), steps, log_steps, core, surface)
                ]
            )
    all_times = np.unique(np.concatenate(times))
    return all_times[all_times >= start + earliest]


def _time_of_first_cooling(result: Result) -> float:
    """Return when the surface has made the first part of its change in the quench, which a log axis must still show.

    A hold in the bath, or a thick part, can make the whole quench thousands of times longer than that.
    """
    trace = result.history.traces[compared_stage(result.case)]
    change = np.abs(trace.surface - trace.surface[0])
    time = float(trace.time[np.argmax(change >= FIRST_COOLING_FRACTION * change.max())])
    return time or math.inf


def temperature_plot(view: View, drawing: Drawing, only: Sequence[Result] = ()) -> Plot:
    """Plot temperature against time for the run on the timers, for every result or `only` these.

    The lumped curve and the range are about the time to the target, so with them the run to the targets is drawn.
    """
    plans = [view.plan_of(result) for result in (only or view.results)[:MAX_DRAWN]]
    results = [plan.to_targets if drawing.lumped or drawing.ranges else plan.on_timers for plan in plans]
    degrees = TEMPERATURE.unit(view.units)
    drawn = {result: _quench_stages(result) if drawing.quench_only else range(len(result.stages)) for result in results}
    ends = [_span(result.history, stages) for result, stages in drawn.items()]
    spans = [end - start for start, end in ends if end > start] or [1.0]
    clock = Unit("s") if drawing.log_time else time_unit(max(spans))
    quench_times = (result.stages[compared_stage(result.case)].time for result in results)
    quenches = [time for time in quench_times if time > 0]
    earliest = 0.0
    if drawing.log_time:
        earliest = min([LOG_AXIS_START * min([*spans, *quenches]), *map(_time_of_first_cooling, results)])
    title = f"Time{' in the quench' if drawing.quench_only else ''} ({clock.label})"
    plot = Plot(Scale(title, log=drawing.log_time, zero=True), temperature_scale(view.units), view.colours)

    def draw(result: Result, history: History, place: str, style: str) -> None:
        start, end = _span(history, drawn[result])
        times = drawn_times(history, start, earliest)
        times = times[times <= end * (1 + 1e-9)]
        plot.line(result.name, clock.from_si(times - start), degrees.from_si(history.sample(place, times)), style)

    for plan, result in zip(plans, results, strict=True):
        history = result.history
        draw(result, history, "core", "Core")
        if drawing.surface and result.method != "lumped":
            draw(result, history, "surface", "Surface")
        for point in result.case.points[:MAX_NAMED_POINTS]:
            draw(result, history, point.column, point.name)
        if drawing.lumped and result.lumped.history and result.method != "lumped":
            draw(result, result.lumped.history, "core", "Lumped")
        spread = plan.spread
        if drawing.ranges and not drawing.quench_only and spread:
            late = spread.times >= earliest
            bounds = (degrees.from_si(values[late]) for values in (spread.coolest, spread.hottest))
            plot.band(result.name, clock.from_si(spread.times[late]), *bounds)
        start, _ = _span(history, drawn[result])
        for index in drawn[result][:-1]:
            trace = history.traces[index]
            end = trace.start + trace.duration - start
            if end > earliest:
                position = clock.from_si(end), degrees.from_si(trace.core[-1])
                plot.points(result.name, *position, what=f"{result.name}: end of {result.case.stages[index].label}")
    targets = {result.case.stages[stages[-1]].until for result, stages in drawn.items()}
    for value in sorted({until.value for until in targets if until.has_target}):
        plot.level(degrees.from_si(value), words.given(value, TEMPERATURE, view.units))
    return plot


def rate_plot(view: View) -> Plot:
    """Plot the core's temperature against its cooling rate, as heat treaters draw it.

    A study that only heats gets its heating rate. Rates that differ widely get a logarithmic axis.
    """
    kind = rate_kind(max(result.cooling.max_rate or math.inf for result in view.results))
    degrees = TEMPERATURE.unit(view.units)
    rate = kind.unit(view.units)
    heating = all(result.cooling.max_rate is None for result in view.results)
    title = kind.titled(f"Core {'heating' if heating else 'cooling'} rate", view.units)
    lines = {}
    for result in view.results[:MAX_DRAWN]:
        traces = [trace for trace in result.history.traces if trace.start >= result.cooling.start]
        cooling = list(takewhile(lambda trace: trace.mean[-1] <= trace.mean[0], traces))  # not on into a temper
        curve = CoolingCurve.of(traces if heating else cooling or traces)
        indices = _spaced_along(RATE_POINTS, curve.rate, curve.temperature)
        rates = rate.from_si(curve.rate[indices]) * (-1 if heating else 1)
        lines[result.name] = rates, degrees.from_si(curve.temperature[indices])
    # A case that goes the other way has no peak to show.
    peaks = [
        float(lines[result.name][0].max(initial=0))
        for result in view.results[:MAX_DRAWN]
        if heating or result.cooling.max_rate
    ]
    peaks = [peak for peak in peaks if peak > 0]
    lowest = 0.0
    scale = Scale(title, zero=True)
    if peaks and max(peaks) > LOG_RATE_RATIO * min(peaks):
        lowest = min(peaks) * LOG_RATE_ENDS[0]
        scale = Scale(title, log=True, domain=(lowest, max(peaks) * LOG_RATE_ENDS[1]))
    plot = Plot(scale, temperature_scale(view.units), view.colours)
    for name, (rates, temperatures) in lines.items():
        plot.line(name, np.maximum(rates, lowest), temperatures)
    return plot


def depth_scale(units: Units) -> Scale:
    """Return an axis of depth below the surface, in the chosen units."""
    return Scale(LENGTH.titled("Depth below the surface", units), zero=True)


def section_plot(view: View, time: float) -> Plot:
    """Plot the temperature across each part at one time. A case that has ended by then is left out."""
    plot = Plot(depth_scale(view.units), temperature_scale(view.units), view.colours)
    for result in (plan.on_timers for plan in view.plans[:MAX_DRAWN]):
        history = result.history
        if history.depths.any() and time <= result.time * (1 + 1e-9):
            temperatures = TEMPERATURE.unit(view.units).from_si(history.sample("section", time)[0])
            plot.line(result.name, LENGTH.unit(view.units).from_si(history.depths), temperatures)
    return plot


def depths_plot(result: Result, units: Units) -> Plot:
    """Plot the temperature at the surface, the core and the case's points, or with no points two depths between."""
    history = result.history
    clock = time_unit(result.time)
    times = drawn_times(history)
    deepest = float(history.depths.max())
    between = {point.name: history.sample(point.column, times) for point in result.case.points} or {
        f"{words.shown(depth, LENGTH, units)} deep": history.at_depth(depth, times)
        for depth in (deepest / 4, deepest / 2)
    }
    curves = {"Surface": history.sample("surface", times), **between, "Core": history.sample("core", times)}
    colours = dict(zip(curves, cycle(SHADES), strict=False))
    plot = Plot(Scale(f"Time ({clock.label})", zero=True), temperature_scale(units), colours)
    for name, temperatures in curves.items():
        plot.line(name, clock.from_si(times), TEMPERATURE.unit(units).from_si(temperatures))
    return plot


def timeline(view: View) -> Figure:
    """Draw each case's stages on their timers, end to end. A bar too short for its name gets its number."""
    results = [plan.on_timers for plan in view.plans[:MAX_DRAWN]]
    longest = max(result.throughput.cycle for result in results) or 1.0
    clock = time_unit(longest)
    rows = []
    for result in results:
        spans = [
            (stage.label, trace.duration)
            for stage, trace in zip(result.case.stages, result.history.traces, strict=True)
        ]
        start = 0.0
        for number, (label, time) in enumerate([*spans, ("Handling", result.throughput.handling)], start=1):
            if time / longest * TIMELINE_CHARACTERS > len(label) + 2:
                text = label
            elif time > longest * MIN_NUMBERED_SHARE and number <= len(spans):
                text = str(number)
            else:
                text = ""
            ends = {"x": clock.from_si(start), "end": clock.from_si(start + time)}
            if time > 0:
                rows.append(
                    {"row": result.name, "series": label, "label": text, "what": f"{label}: {shop_time(time)}"} | ends
                )
            start += time
    table = pd.DataFrame(rows, columns=["row", "series", "label", "what", "x", "end"])
    greys = ("#46505c", "#8a939e", "#626d7a", "#a0a7b0", "#545e6a", "#767f8b")  # apart from the cases' own colours
    colours = {label: greys[index % len(greys)] for index, label in enumerate(dict.fromkeys(table["series"]))}
    return bars(Scale(f"Time ({clock.label})", zero=True), table, colours)
