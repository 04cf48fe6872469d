"""Run the part through air and then the medium, on a grid that stays the same throughout a fit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from lumped.analysis.calibration.rig import Rig
from lumped.analysis.parallel import mapped
from lumped.analysis.solver.conditions import ASSUMED_EMISSIVITY, Conditions, conditions_of
from lumped.analysis.solver.marching import run_stages
from lumped.analysis.solver.numerical import grid_for, lump_of, skin_depth
from lumped.analysis.solver.properties import properties_of
from lumped.analysis.solver.refinement import STEP_TOLERANCE
from lumped.model.arrays import Array
from lumped.model.curves import Curve, as_curve
from lumped.model.history import History
from lumped.model.stage import Until
from lumped.physics.capacitance import radiation_h

# Estimates of the air around the part on its way to the medium.
TRANSFER_AIR_TEMPERATURE = 25.0  # °C
STILL_AIR_H = 10.0  # W/(m²·K)

MAX_STEPS = 9000  # the most forced time steps in one run
FINE_INTERVALS = {0: 100, 1: 32, 2: 16, 3: 10}  # intervals, by the shape's number of axes
ROUGH_INTERVALS = {0: 50, 1: 16, 2: 8, 3: 4}
AIR_STEPS = np.linspace(0, 1, 17) ** 2
MIN_PARALLEL_NODES = 60  # on fewer, threads would only wait for Python's lock
ANY_STEP = 1e9  # a tolerance that refuses no step


@dataclass(frozen=True)
class Trial:
    """One guess at what happened. The part is at `initial` throughout until it spends `transfer` seconds in air.

    `air` multiplies the heat that a scaled part loses there. `capacity` and `conductivity` multiply the material's.
    """

    h: Curve
    initial: float
    immersion: float = 0.0
    transfer: float = 0.0
    air: float = 1.0
    capacity: float = 1.0
    conductivity: float = 1.0


@dataclass(frozen=True, eq=False)
class Simulation:
    """The temperatures that one trial gives, in air and then in the medium."""

    trial: Trial
    quench: History
    air: History | None

    def at(self, depth: float | None, times: Array) -> Array:
        """Return the temperatures at a depth (None is the core) at these times of the log."""
        since = times - self.trial.immersion
        values = temperature_at(self.quench, depth, since)
        before = since < 0
        if self.air and before.any():
            values[before] = temperature_at(self.air, depth, since[before] + self.trial.transfer)
        return values


def temperature_at(history: History, depth: float | None, times: Array) -> Array:
    """Return the temperatures at a depth, or at the core if the depth is None or the part is lumped."""
    return (
        history.at_depth(depth, times) if depth is not None and history.depths.any() else history.sample("core", times)
    )


def air_flux(temperature: float) -> float:
    """Return the heat flux that a scaled part loses in a still room, by convection and radiation, in W/m²."""
    total_h = STILL_AIR_H + float(radiation_h(ASSUMED_EMISSIVITY, temperature, TRANSFER_AIR_TEMPERATURE))
    return total_h * (temperature - TRANSFER_AIR_TEMPERATURE)


def _stepping(times: Array, fluid: float) -> Curve:
    """Return a steady fluid as a schedule with a corner at each time, which forces the kernel to step there."""
    return Curve((time, fluid) for time in np.unique(times).tolist())


class Simulator:
    """Runs trials of one rig on a fixed grid.

    `max_h` is about the largest h that will be tried. A `rough` simulator is for derivatives and first guesses.
    """

    def __init__(self, rig: Rig, max_h: float, duration: float, *, rough: bool = False) -> None:
        case = rig.case(max_h, Until("time", duration))
        (self._medium,) = conditions_of(case)
        self._properties = properties_of(case)
        self._fluid = rig.fluid
        intervals = (ROUGH_INTERVALS if rough else FINE_INTERVALS)[rig.dimensions]
        self._tolerance = STEP_TOLERANCE / intervals
        if rig.dimensions:
            self._grid = grid_for(case, skin_depth(self._properties, [self._medium], [duration]), intervals)
        else:
            self._grid = lump_of(case)
        self._arrival = lru_cache(maxsize=4)(self._through_air)

    def _air(self, transfer: float, factor: float) -> Conditions:
        """Return the conditions in air, with the heat loss multiplied by `factor`."""
        return replace(
            self._medium.with_h(as_curve(STILL_AIR_H * factor)),
            stage=replace(self._medium.stage, surroundings=None),
            until=Until("time", transfer),
            fluid=_stepping(AIR_STEPS * transfer, TRANSFER_AIR_TEMPERATURE),
            emissivity=ASSUMED_EMISSIVITY * factor,
        )

    def _through_air(self, initial: float, transfer: float, factor: float) -> tuple[Array, History | None]:
        """Return the part's state when it meets the medium, and its history in air if it has one."""
        state = self._properties.uniform_state(self._grid.material, initial)
        if transfer < 1e-6:
            return state, None
        return state, run_stages(self._grid, self._properties, [self._air(transfer, factor)], state, ANY_STEP).history

    def steps_at(self, times: Array) -> Curve:
        """Return the `steps` that make `run` step to these times and no others."""
        return _stepping(np.append(times[:: 1 + len(times) // MAX_STEPS], [0, times[-1]]), self._fluid)

    def run(self, trial: Trial, duration: float, steps: Curve | None = None) -> Simulation:
        """Simulate a trial for `duration` seconds from the immersion."""
        state, air = self._arrival(trial.initial, trial.transfer, trial.air)
        # Scaling the whole heat equation: more capacity is less of everything else, and leaves the state valid.
        properties = (
            self._properties.scaled(1, trial.conductivity / trial.capacity)
            if trial.conductivity != trial.capacity
            else self._properties
        )
        medium = replace(
            self._medium.with_h(trial.h.scaled(1 / trial.capacity)),
            until=Until("time", duration),
            fluid=steps or self._fluid,
            emissivity=self._medium.emissivity / trial.capacity,
        )
        run = run_stages(self._grid, properties, [medium], state.copy(), ANY_STEP if steps else self._tolerance)
        return Simulation(trial, run.history, air)

    def slopes(
        self, trial: Trial, nudged: Sequence[Trial], duration: float, read: Callable[[Simulation], Array]
    ) -> Array:
        """Return the change in what `read` takes from a simulation, with a column for each nudged trial.

        Left to choose, the kernel would step differently for each, and that noise would swamp the change.
        """
        steps = self.steps_at(self.run(trial, duration).quench.traces[0].time)
        base = read(self.run(trial, duration, steps))

        def change(other: Trial) -> Array:
            return read(self.run(other, duration, steps)) - base

        heavy = len(self._grid.volume) > MIN_PARALLEL_NODES
        return np.column_stack(mapped(change, nudged) if heavy else [change(other) for other in nudged])
