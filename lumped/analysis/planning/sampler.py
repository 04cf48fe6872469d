"""A case with each input moved within its stated range."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from lumped.analysis.geometry.equivalent import stand_in
from lumped.analysis.media.heat_transfer import HeatTransfer
from lumped.analysis.media.load import FITTED_RANGE, borrowed_factor, heat_transfer_in_load, load_factor_of
from lumped.analysis.solver.conditions import Conditions, conditions_of
from lumped.analysis.solver.marching import Run, run_stages
from lumped.analysis.solver.methods import chosen_method
from lumped.analysis.solver.numerical import grid_for, lump_of, run_on, skin_depth
from lumped.analysis.solver.properties import PartProperties, properties_of
from lumped.analysis.solver.refinement import PLANS, STEP_TOLERANCE
from lumped.model.arrays import Array
from lumped.model.case import Case, Ranges, given_temperatures
from lumped.model.curves import shifted
from lumped.model.measures import ABSOLUTE_ZERO
from lumped.model.messages import LumpedError
from lumped.model.result import Result
from lumped.model.stage import Stage, Until
from lumped.model.warning_codes import WARNING_CODES
from lumped.physics.conduction import nodes
from lumped.physics.conduction.grid import Grid

TEMPERATURE_SHARE = 0.006  # of the case's span: the default range of each temperature, an estimate
BOILING_CURVE_STEPS = 8  # in each half of a bath's range of temperature; the samples in a step share one curve
# A sample's first offsets are for these inputs. Those for h and the fluid's temperature follow, for each station.
PART_INPUTS = ("Conductivity", "Specific heat", "Size", "Start temperature", "Emissivity")


def ranges_of(result: Result) -> Ranges:
    """Return the case's ranges, widened where one of its warnings calls for that."""
    ranges = result.case.ranges
    for notice in result.warnings:
        if notice.severity != "note" and notice.code in WARNING_CODES:
            smallest = WARNING_CODES[notice.code].widens
            ranges = replace(ranges, **{name: max(share, getattr(ranges, name)) for name, share in smallest.items()})
    return ranges


def h_range(case: Case, heat_transfer: HeatTransfer) -> tuple[float, float]:
    """Return the lowest and highest factor on h: the case's stated range, or else the medium's."""
    if case.ranges.h is not None:
        return 1 - case.ranges.h, 1 + case.ranges.h
    return heat_transfer.range


def emissivity_range(case: Case, index: int) -> float:
    """Return the uncertainty of a stage's radiation. A fit settles it, and a borrowed fit leaves it wide."""
    if load_factor_of(case, case.stages[index]) is not None:
        return min(case.ranges.emissivity, FITTED_RANGE[1] - 1)
    if borrowed_factor(case, index) is not None:
        return max(case.ranges.emissivity, WARNING_CODES["packed-load"].widens["emissivity"])
    return case.ranges.emissivity


def temperature_range(case: Case) -> float:
    """Return how far, in kelvin, each given temperature may be off."""
    low, high = given_temperatures(case)
    stated = TEMPERATURE_SHARE * (high - low) if case.ranges.temperature is None else case.ranges.temperature
    return min(stated, low - ABSOLUTE_ZERO)


def _moved(stage: Stage, kelvin: float) -> Stage:
    """Return the stage with its medium and its walls this much hotter."""
    walls = None if stage.surroundings is None else stage.surroundings + kelvin
    return replace(stage, fluid=shifted(stage.fluid_temperature, kelvin), surroundings=walls)


def follows_its_bath(stage: Stage) -> bool:
    """Return whether the stage's h depends on its bath's temperature, as a boiling curve does."""
    return bool(stage.medium and stage.medium.kind and stage.medium.responds)


class Sampler:
    """Runs the case with its inputs moved. It uses the coarsest grid, whose error cancels in the ratio of two runs.

    A sample's `offsets` place each input in its range, from −1 to 1. All but h are spread evenly; h, on a log scale.
    """

    def __init__(self, result: Result) -> None:
        case = stand_in(replace(result.case, ranges=ranges_of(result)))
        durations = [stage.time for stage in result.stages]
        self.case = case
        self.stages = conditions_of(case)
        self.properties = properties_of(case)
        self.lumped = chosen_method(case, self.stages) == "lumped"
        intervals = PLANS[case.shape.dimensions or 1].intervals[0]
        self.tolerance = STEP_TOLERANCE / intervals
        skin = skin_depth(self.properties, self.stages, durations)
        self.grid = lump_of(case) if self.lumped else grid_for(case, skin, intervals)
        stations = list(dict.fromkeys(stage.station for stage in case.stages))
        self.station_of = [stations.index(stage.station) for stage in case.stages]
        self.dimensions = len(PART_INPUTS) + 2 * len(stations)
        self.kelvin = temperature_range(case)
        self.h_ranges = [h_range(case, conditions.heat_transfer) for conditions in self.stages]
        self.emissivity_ranges = [emissivity_range(case, index) for index in range(len(case.stages))]
        # A load that is counted, and not weighed, is heavier when its parts are larger.
        self.mass_exponent = 3 if result.case.load.mass is None and not result.case.shape.endless else 0
        self._in_bath = cache(self._heat_transfer_in_bath)
        self._until_timer = cache(partial(Until, "time"))
        self._stage = cache(lambda index, kelvin: _moved(case.stages[index], kelvin))

    def _heat_transfer_in_bath(self, index: int, kelvin: float) -> HeatTransfer:
        if kelvin == 0:
            return self.stages[index].heat_transfer
        return heat_transfer_in_load(self.case.with_stage(index, self._stage(index, kelvin)), index)

    @property
    def part_key(self) -> Hashable:
        """Everything but the offsets and the stages that decides a sample's run."""
        grid = tuple(np.asarray(field).tobytes() for field in self.grid)
        inputs = self.case.initial, self.case.ranges, self.kelvin, self.mass_exponent
        return grid, self.properties, self.tolerance, inputs

    def stage_key(self, index: int) -> Hashable:
        """Return everything else that decides this stage's `conditions`."""
        # A boiling curve is worked out anew for a moved bath, and may depend on any part of the case.
        case = replace(self.case, name="") if follows_its_bath(self.case.stages[index]) else None
        return self.stages[index], self.station_of[index], self.h_ranges[index], self.emissivity_ranges[index], case

    def part(self, offsets: Sequence[float]) -> tuple[Grid, PartProperties, Array]:
        """Return a sample's grid, its properties and its state at the start."""
        ranges = self.case.ranges
        conductivity, capacity, size, initial, *_ = offsets
        heat = 1 + capacity * ranges.specific_heat
        state = self.properties.uniform_state(self.grid.material, self.case.initial + initial * self.kelvin)
        state[nodes.H] *= heat
        properties = self.properties.scaled(heat, 1 + conductivity * ranges.conductivity)
        return self.grid.scaled(1 + size * ranges.size), properties, state

    def conditions(self, index: int, offsets: Sequence[float], timer: float | None = None) -> Conditions:
        """Return what acts on a sample in one stage. With a `timer`, the stage ends on that."""
        conditions = self.stages[index]
        ranges = self.case.ranges
        station = self.station_of[index]
        _, _, size, _, emissivity, *by_station = offsets
        h_offset = by_station[2 * station]
        fluid_offset = by_station[2 * station + 1]
        kelvin = fluid_offset * self.kelvin
        curve_kelvin = round(fluid_offset * BOILING_CURVE_STEPS) / BOILING_CURVE_STEPS * self.kelvin
        low, high = self.h_ranges[index]
        stage = self._stage(index, kelvin)
        mass_factor = (1 + size * ranges.size) ** self.mass_exponent
        return replace(
            conditions,
            stage=stage,
            until=conditions.until if timer is None else self._until_timer(timer),
            heat_transfer=self._in_bath(index, curve_kelvin if follows_its_bath(stage) else 0.0),
            h_scale=low * (high / low) ** ((h_offset + 1) / 2),
            fluid=stage.fluid_temperature,
            emissivity=min(conditions.emissivity * (1 + emissivity * self.emissivity_ranges[index]), 1.0),
            furnace_power=conditions.furnace_power / mass_factor,
            fixture_capacity=conditions.fixture_capacity / mass_factor,
        )

    def unmoved(self) -> Run:
        """Run the case on the sampler's grid with no input moved."""
        return run_on(self.grid, self.case, self.stages, self.tolerance, self.properties)

    def run(self, offsets: Sequence[float], timers: Sequence[float | None] | None = None) -> Run | None:
        """Run one sample through the cycle. One that never ends gives None.

        With `timers`, the first stages last that long (or to their own ends, for None), and the run stops after the
        one that follows them.
        """
        settings = [None] * len(self.stages) if timers is None else [*timers, None][: len(self.stages)]
        stages = [self.conditions(index, offsets, timer) for index, timer in enumerate(settings)]
        grid, properties, state = self.part(offsets)
        try:
            return run_stages(grid, properties, stages, state, self.tolerance)
        except LumpedError:
            return None
