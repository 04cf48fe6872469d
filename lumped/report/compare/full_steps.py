"""Write all the steps of a case's calculation.

To the lumped calculation this adds the media's h, the full answer and its checks, the equipment and the hardness.
"""

from collections.abc import Iterator

import numpy as np

from lumped.analysis.findings.furnace import heat_taken_in
from lumped.analysis.solver.conditions import conditions_of
from lumped.analysis.solver.exact import ConstantCase, what_varies
from lumped.analysis.solver.methods import best_method
from lumped.analysis.solver.refinement import plan_for
from lumped.model import measures as m
from lumped.model.measures import figures, shop_time
from lumped.model.result import Result
from lumped.model.stage import PLACES
from lumped.model.unit_sizes import HOUR
from lumped.report import words
from lumped.report.blocks import Step, Table
from lumped.report.calculator.lumped_steps import lumped_steps
from lumped.report.compare import answers
from lumped.report.compare.comparison import heat_words
from lumped.report.media.steps import medium_steps
from lumped.report.notation import Notation
from lumped.report.steel.steps import hardness_steps

_EIGENFUNCTION_NOTES = {
    "core": "At the core, Xn = 1.",
    "surface": "On the first axis Xn is cos ζn (flat), J0(ζn) (radial) or sin ζn/ζn (spherical), and on the others 1.",
    "mean": "Xn is sin ζn/ζn (flat), 2·J1(ζn)/ζn (radial) or 3·(sin ζn − ζn·cos ζn)/ζn³ (spherical).",
}
_AXIS_NAMES = ("flat", "radial", "spherical")


def method_words(result: Result) -> str:
    """Name the method, and say why it was chosen."""
    case = result.case
    stages = conditions_of(case)
    if not case.shape.dimensions:
        return "Lumped, since the shape is known only by its volume and area."
    if result.method != best_method(case, stages):
        return f"{words.METHOD_WORDS[result.method]}, as the case asks."
    if result.method == "series":
        return "The exact series, since there is one stage and everything is constant."
    return f"Numerical conduction in {case.shape.dimensions}-D, since {what_varies(case, stages)}."


def _series(result: Result, notation: Notation) -> Step:
    """Return the step for the exact series, with a table of its terms on each axis."""
    constant = ConstantCase.of(result.case, conditions_of(result.case)[0])
    rows = []
    theta_factors = []
    end_kind = result.case.stages[0].until.kind
    place = end_kind if end_kind in PLACES else "core"
    thetas = constant.thetas(place, np.array([result.time]))
    for axis, (series, fourier_per_second), (theta,) in zip(
        result.case.shape.axes, constant.factors(), thetas, strict=True
    ):
        fourier = fourier_per_second * result.time
        zeta = series.roots(1)
        first_coefficient = float(series.coefficients(zeta)[0][0])
        cells = (
            series.biot,
            fourier,
            float(zeta[0]),
            None if axis.inner else first_coefficient,
            series.terms_needed(fourier),
            theta,
        )
        rows.append(
            (
                _AXIS_NAMES[axis.curvature],
                notation.extent(axis.outer),
                *("–" if cell is None else figures(cell, 4) for cell in cells),
            )
        )
        theta_factors.append(figures(theta, 4))
    start, fluid = (notation.number(value, m.TEMPERATURE) for value in (result.case.initial, constant.fluid))
    return Step(
        "Exact answer",
        formula=f"θ = Σ Cn·Xn·exp(−ζn²·Fo_r) for the {place}, on each axis;  T = T∞ + (Ti − T∞)·Πθ",
        numbers=f"{fluid} + ({start} − {fluid}) × {' × '.join(theta_factors)}",
        result=f"The {place} is at {notation(getattr(result.stages[0], place), m.TEMPERATURE)} after t = "
        f"{notation.seconds(result.time)}",
        note="Here Bi_r = h·r/k and Fo_r = α·t/r² are on the radius or half-thickness r, not on Lc. "
        f"Past Fo_r = 0.2 the first term alone checks θ. {_EIGENFUNCTION_NOTES[place]}",
        table=Table(("Axis", f"r ({notation.metre.label})", "Bi_r", "Fo_r", "ζ1", "C1", "Terms", "θ"), tuple(rows)),
    )


def _numerical(result: Result, notation: Notation) -> Iterator[Step]:
    """Yield the numerical answer and its grid-refinement check."""
    grid = result.grid
    assert grid is not None
    yield Step(
        "Numerical answer",
        formula="∂e/∂t = ∇·(k·∇T) + P/V, with −k·∂T/∂n = h·(Ts − T∞) + ε·σ·(Ts⁴ − Tsur⁴) at the surface",
        numbers=f"{grid.nodes:,} nodes and {grid.steps:,} steps, in enthalpy per volume e",
        result=f"t = {notation.seconds(result.time)}, with the core at "
        f"{words.shown(result.stages[-1].core, m.TEMPERATURE, notation.units, 4)}",
    )
    allowed_error = figures(plan_for(result.case.shape).accuracy * 100)
    cores = (notation(core, m.TEMPERATURE) for core in (grid.coarse_core, grid.core))
    yield Step(
        "Grid-refinement check",
        formula="error ≈ largest relative change in time or temperature / (r² − 1)",
        numbers=f"{grid.coarse_nodes:,} nodes: {figures(grid.coarse_time, 5)} s, {next(cores)};  {grid.nodes:,} nodes: "
        f"{figures(grid.time, 5)} s, {next(cores)}",
        result=f"error ≈ {figures(max(grid.error, 1e-5) * 100, 2)} %, against {allowed_error} % allowed",
        note="The change is that of any stage between the two grids, and r is the ratio of their cell sizes.",
    )


def _energy(result: Result, notation: Notation) -> Iterator[Step]:
    """Yield the energy balance, if the method has one."""
    if balance := result.energy:
        released, generated, lost = (
            heat_words(result, heat, notation.units, 5) for heat in (balance.released, balance.generated, balance.lost)
        )
        mismatch = "under 0.001" if balance.mismatch < 1e-5 else figures(balance.mismatch * 100, 2)
        formula = "fall in enthalpy = heat through the surface"
        numbers = f"{released} against {lost}"
        if balance.generated:
            formula = "fall in enthalpy + heat generated = heat through the surface"
            numbers = f"{released} + {generated} against {lost}"
        yield Step("Energy balance", formula=formula, numbers=numbers, result=f"They differ by {mismatch} %")


def _comparison(result: Result, notation: Notation) -> Step:
    """Return the step that sets the lumped answer against the full one."""
    check = result.lumped
    verdict = answers.lumped_verdict(result, notation.units)
    if check.error is None or check.time is None:
        return Step("Lumped against the full answer", result=verdict)
    full = figures(check.time / (1 + check.error) if check.error > -1 else result.time, 4)
    numbers = f"({figures(check.time, 4)} − {full}) / {full}"
    return Step(
        "Lumped against the full answer",
        formula="error = (t_lumped − t)/t",
        numbers=numbers,
        result=words.signed_percent(check.error),
        note=verdict,
    )


def _tanks(result: Result, notation: Notation) -> Iterator[Step]:
    """Yield each tank's rise in temperature, and the duty that its cooler needs."""
    for tank in result.tanks:
        stage = result.case.stages[tank.stage]
        assert stage.bath is not None
        heat = figures(notation.joule.from_si(tank.heat), 4)
        volume = stage.bath.volume
        liquid = notation.heat_per_volume(stage.bath_capacity / volume * m.DIFFERENCE.unit(notation.units).scale)
        rise = notation(tank.heat / stage.bath_capacity, m.DIFFERENCE)
        yield Step(
            f"Bath of {stage.label}",
            formula="rise = Q_load / ((ρ·cp)_bath·V_bath)",
            numbers=f"{heat} / ({liquid} × {notation.extent(volume, 3)})",
            result=f"rise = {rise}; peak {notation(tank.peak, m.TEMPERATURE)}",
            note="Q_load is the heat of every part and of the fixture.",
        )
        if tank.cooler_duty is not None:
            numbers = f"{heat} / {figures(result.throughput.pace, 4)}{notation.to_seconds}"
            note = "A cooler of this duty, running all the time, restores the bath between loads at full pace."
            yield Step(
                "Cooler duty",
                formula="duty = Q_load / time between loads",
                numbers=numbers,
                result=f"duty = {notation(tank.cooler_duty, m.DUTY)}",
                note=note,
            )


def _furnaces(result: Result, notation: Notation) -> Iterator[Step]:
    """Yield the shortest heat-up time for each stage that the furnace's power limits."""
    for index, (stage, trace) in enumerate(zip(result.case.stages, result.history.traces, strict=True)):
        if stage.furnace is None or not trace.full_power_time:
            continue
        heat = heat_taken_in(result.case, trace)
        power = stage.furnace.power
        yield Step(
            "Furnace power" + (f" in stage {index + 1}" if len(result.stages) > 1 else ""),
            formula="shortest time = Q_load / furnace power",
            numbers=f"{notation(heat, m.ENERGY)} / {notation(power, m.DUTY)}",
            result=f"At least {notation.seconds(heat / power)}; the stage takes {notation.seconds(trace.duration)}",
            note="Q_load is the heat that every part and the fixture take in. While the load takes all of the power, "
            "the furnace runs below its set point.",
        )


def _throughput(result: Result) -> Iterator[Step]:
    """Yield the loads an hour, unless the case is a single stage with no tank or handling."""
    throughput = result.throughput
    if throughput.pace and (len(result.stages) > 1 or throughput.handling or result.tanks):
        numbers = f"3600 / ({figures(throughput.pace - throughput.handling, 4)} + {figures(throughput.handling, 4)})"
        note = (
            f"{result.case.stages[throughput.limiting].label} limits the pace. "
            f"One load takes {shop_time(throughput.cycle)} from end to end."
        )
        yield Step(
            "Throughput",
            formula="loads an hour = 3600 / (time in the slowest station + handling)",
            numbers=numbers,
            result=f"{figures(HOUR / throughput.pace)} loads an hour",
            note=note,
        )


def calculation_steps(result: Result, units: m.Units) -> list[Step]:
    """Return every step of a case's calculation, for both the page and the PDF."""
    notation = Notation(units)
    steps = [*medium_steps(result, notation), *lumped_steps(result, units)]
    if result.method == "series" and result.time > 0:
        steps.append(_series(result, notation))
    elif result.method == "numerical":
        steps += _numerical(result, notation)
    steps += [*_energy(result, notation), _comparison(result, notation)]
    steps += [*_furnaces(result, notation), *_tanks(result, notation)]
    return [*steps, *_throughput(result), *hardness_steps(result, units)]
