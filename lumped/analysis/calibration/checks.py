"""Derive a log's own cooling curves, to compare with those of the fit and of the lumped method."""

from dataclasses import dataclass, replace

import numpy as np

from lumped.analysis.calibration.result import LogFit, Track
from lumped.analysis.calibration.signals import rate_of
from lumped.analysis.calibration.simulator import STILL_AIR_H, TRANSFER_AIR_TEMPERATURE, temperature_at
from lumped.analysis.findings.curve_values import CoolingCurve
from lumped.analysis.solver.conditions import ASSUMED_EMISSIVITY
from lumped.analysis.solver.methods import history_of
from lumped.model.arrays import Array
from lumped.model.case import Case
from lumped.model.stage import Stage, Until

SHORTEST_TRANSFER = 0.05  # s, an estimate: a shorter time in air gets no stage of its own


@dataclass(frozen=True, eq=False)
class Curves:
    """One sensor's curves from the immersion on. `lumped` has one temperature for the whole part, with the fitted h."""

    measured: CoolingCurve
    fitted: CoolingCurve
    lumped: CoolingCurve


def _with_rate(time: Array, temperature: Array) -> CoolingCurve:
    return CoolingCurve(time, temperature, -np.gradient(temperature, time))


def curves_of(fit: LogFit, track: Track) -> Curves:
    """Return the measured, fitted and lumped cooling curves of one sensor."""
    sensor = track.sensor
    quench = fit.simulation.quench
    after = sensor.time >= fit.immersion
    measured = CoolingCurve(
        sensor.time[after] - fit.immersion, sensor.temperature[after], rate_of(sensor, track.scatter)[after]
    )
    time = quench.traces[0].finer()
    entering = replace(fit.rig, initial=float(quench.traces[0].mean[0]))
    lump = history_of(replace(entering.case(fit.h, Until("time", quench.end)), method="lumped"))
    return Curves(measured, _with_rate(time, temperature_at(quench, sensor.depth, time)), CoolingCurve.of(lump.traces))


def replay(fit: LogFit) -> Case:
    """Return the test as an ordinary case: the time in air, then the fitted h."""
    case = fit.rig.case(fit.h, Until("time", fit.end - fit.immersion))
    air = fit.simulation.trial.air
    if fit.transfer < SHORTEST_TRANSFER:
        return case
    until = Until("time", round(fit.transfer, 2))
    emissivity = min(round(ASSUMED_EMISSIVITY * air, 3), 1.0)
    transfer = Stage(
        until, h=round(STILL_AIR_H * air, 2), fluid=TRANSFER_AIR_TEMPERATURE, emissivity=emissivity, name="Transfer"
    )
    return replace(case, stages=(transfer, *case.stages))
