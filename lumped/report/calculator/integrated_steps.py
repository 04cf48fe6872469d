"""Write the steps of a lumped answer that has no closed form."""

import numpy as np

from lumped.analysis.cycle.roles import compared_stage
from lumped.analysis.findings.curve_values import mean_capacity, total_h
from lumped.analysis.solver.conditions import conditions_of
from lumped.model import measures as m
from lumped.model.curves import constant_of
from lumped.model.measures import figures
from lumped.model.result import Result
from lumped.report.blocks import Step, Table
from lumped.report.notation import Notation

BANDS = 10


def _by_bands(result: Result, index: int, notation: Notation) -> Step | None:
    """Sum one stage's lumped equation over bands of temperature, so that it can be checked by hand.

    Return None for a stage that cannot be summed so, such as one that is timed or heated from within.
    """
    assert result.lumped.history is not None
    conditions = conditions_of(result.case)[index]
    trace = result.lumped.history.traces[index]
    direction = np.sign(trace.core[-1] - trace.core[0])
    steady_fluid = constant_of(conditions.fluid) is not None and conditions.stage.surroundings is None
    if conditions.until.kind == "time" or conditions.powered or not steady_fluid or not direction:
        return None
    if trace.full_power_time:
        return None
    monotonic_core = np.maximum.accumulate(direction * trace.core)
    edges = np.linspace(trace.core[0], trace.core[-1], BANDS + 1)
    lost, fluid = (np.interp(direction * edges, monotonic_core, column) for column in (trace.lost, trace.fluid))
    excess = edges - fluid
    middle = (edges[1:] + edges[:-1]) / 2
    log_mean_difference = np.diff(excess) / np.log(excess[1:] / excess[:-1])
    h = total_h(conditions, middle, (fluid[1:] + fluid[:-1]) / 2)
    if not h.all():
        return None
    times = np.diff(lost) * result.characteristic_length / (h * log_mean_difference)
    degree = m.TEMPERATURE.unit(notation.units)
    header = (
        m.TEMPERATURE.titled("Band", notation.units),
        f"Δe ({notation.joule.label}/{notation.extent_unit(3)})",
        f"h, {m.HEAT_TRANSFER.unit(notation.units).label}",
        m.DIFFERENCE.titled("ΔT", notation.units),
        "Δt (s)",
    )
    rows = tuple(
        (
            f"{figures(degree.from_si(edges[band]))} to {figures(degree.from_si(edges[band + 1]))}",
            notation.heat_per_volume(abs(lost[band + 1] - lost[band])),
            notation.number(h[band], m.HEAT_TRANSFER),
            notation.number(abs(log_mean_difference[band]), m.DIFFERENCE),
            figures(times[band], 4),
        )
        for band in range(BANDS)
    )
    return Step(
        "Lumped time" + (f" of stage {index + 1}" if len(result.stages) > 1 else ", integrated"),
        formula="ρ·cp(T)·Lc·dT/dt = −h(T)·(T − T∞), so by bands Δt = Δe·Lc/(h·ΔT)",
        numbers=f"Σ Δe × {notation.extent(result.characteristic_length)} / (h × ΔT){notation.to_seconds} "
        f"= {figures(times.sum(), 4)} s in {BANDS} bands",
        result=f"t = {notation.seconds(trace.duration)} in fine steps",
        note="Δe is the heat per volume in the band, latent heat included; h is at its middle, radiation included; "
        "ΔT is the logarithmic mean difference from the fluid.",
        table=Table(header, rows),
    )


def integrated_steps(result: Result, notation: Notation) -> list[Step]:
    """Return the quench summed by bands, and the whole cycle's lumped answer if that adds anything."""
    case = result.case
    history = result.lumped.history
    if history is None:
        return []
    quench_step = _by_bands(result, compared_stage(case), notation)
    steps = [quench_step] if quench_step else []
    if len(case.stages) == 1 and steps:
        return steps
    capacity = mean_capacity(case, *history.span()) / case.material.density
    limited = any(trace.full_power_time for trace in history.traces)
    limit = " The heat that the load takes in is limited to the furnace's power." if limited else ""
    final = notation(float(history.traces[-1].core[-1]), m.TEMPERATURE)
    whole = Step(
        "Lumped answer for the cycle",
        formula="ρ·cp·Lc·dT/dt = −h·(T − T∞) − ε·σ·(T⁴ − Tsur⁴) + (P/V)·Lc, in fine steps",
        numbers=" + ".join(figures(trace.duration, 4) for trace in history.traces) + " s",
        result=f"t = {notation.seconds(history.end)}, ending at {final}",
        note=f"The mean cp over the run is {notation(capacity, m.SPECIFIC_HEAT)}.{limit}",
    )
    return [*steps, whole]
