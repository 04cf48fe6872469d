"""Run a case's stages on one grid."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from lumped.analysis.solver import endings
from lumped.analysis.solver.conditions import Conditions
from lumped.analysis.solver.gauge import WATCHED, Cancelled
from lumped.analysis.solver.properties import PartProperties
from lumped.model.arrays import Array
from lumped.model.curves import Curve, Schedule, as_curve, period_of
from lumped.model.history import History, Trace
from lumped.model.stage import Until
from lumped.physics.conduction import march as kernel
from lumped.physics.conduction.grid import Grid, unsplit
from lumped.physics.conduction.landing import WITHIN
from lumped.physics.conduction.nodes import T
from lumped.physics.conduction.record import CORE, FLUID, FULL_POWER, LINE, LOST, MEAN, SURFACE, TIME
from lumped.physics.conduction.tables import Exposure, as_table

_ENDINGS = {
    "time": TIME,
    "core": CORE,
    "surface": SURFACE,
    "mean": MEAN,
    "within": WITHIN,
}


@dataclass(eq=False, slots=True)
class Run:
    """A cycle solved on one grid: the kernel's record of each stage, each record's last row, and the final state."""

    grid: Grid
    properties: PartProperties
    tolerance: float
    records: list[Array]
    ends: list[list[float]]
    state: Array
    points: tuple[str, ...] = ()  # the columns of the grid's probes
    baths: dict[object, float] = field(default_factory=dict)  # a tank that the load returns to is still warm

    def on_line(self, by_node: Array) -> Array:
        """Return a quantity at the history's depths, from its values at the nodes, which are along the last axis."""
        on_line = self.grid.line_probes
        return self.at_probes(by_node, slice(on_line)) if on_line else by_node[..., : len(self.grid.positions)]

    def at_points(self, by_node: Array) -> Array:
        """Return a quantity at the case's points, from its values at the nodes."""
        return self.at_probes(by_node, slice(self.grid.line_probes, self.grid.line_probes + len(self.points)))

    def at_faces(self, by_node: Array) -> Array:
        """Return a quantity at the middles of a real part's faces, whose probes follow those of the points."""
        return self.at_probes(by_node, slice(self.grid.line_probes + len(self.points), None))

    def at_probes(self, by_node: Array, probes: slice) -> Array:
        """Interpolate a quantity at some probes, within the range of each probe's nodes."""
        near = by_node[..., self.grid.probes[probes]]
        return np.clip((near * self.grid.probe_weights[probes]).sum(axis=-1), near.min(axis=-1), near.max(axis=-1))

    @property
    def durations(self) -> list[float]:
        """Each stage's duration, in s."""
        return [end[TIME] for end in self.ends]

    @property
    def node_steps(self) -> int:
        """The nodes times the time steps, to which the cost of the run is proportional."""
        return len(self.grid.volume) * sum(map(len, self.records))

    @property
    def history(self) -> History:
        """The temperatures of all the stages."""
        starts = np.cumsum([0.0, *self.durations])
        traces = tuple(self.trace(float(start), record) for start, record in zip(starts, self.records, strict=False))
        return History(traces, self.grid.positions[-1] - self.grid.positions)

    def trace(self, start: float, record: Array) -> Trace:
        """Turn the record of a stage that begins at the time `start` into a Trace."""
        time, core, surface, mean, fluid, lost = (record[:, key] for key in (TIME, CORE, SURFACE, MEAN, FLUID, LOST))
        probes = LINE + len(self.grid.positions)
        moves = self.grid.line_probes > 0
        points = dict(zip(self.points, record[:, probes:].T, strict=False))
        faces = record[:, probes + len(self.points) :]
        return Trace(
            start=start,
            time=time,
            core=core,
            surface=surface,
            mean=mean,
            fluid=fluid,
            lost=lost,
            section=record[:, LINE:probes],
            points=points,
            core_moves=moves,
            faces=faces if faces.size else None,
            full_power_time=float(record[-1, FULL_POWER]),
        )

    def ending_of(self, until: Until) -> int:
        """Return the column of the record that ends a stage, or WITHIN."""
        if until.kind == "point":
            return LINE + len(self.grid.positions) + self.points.index(until.column)
        return _ENDINGS[until.kind]


@lru_cache(maxsize=512)
def _table(schedule: Schedule) -> Array:
    return as_table(as_curve(schedule))


@lru_cache(maxsize=512)
def _h_table(h: Curve, by_bath: tuple[tuple[float, Curve], ...]) -> tuple[Array, Array]:
    """Return the kernel's table of h, with a row for each bath temperature, and those temperatures."""
    if not by_bath:
        return as_table(h), np.zeros(1)
    surfaces = np.unique(np.concatenate([curve.xs for _, curve in by_bath]))
    rows = [np.interp(surfaces, curve.xs, curve.ys) for _, curve in by_bath]
    return np.array([surfaces, *rows]), np.array([bath for bath, _ in by_bath], float)


def exposure_of(conditions: Conditions, fluid: Schedule) -> Exposure:
    """Return a stage's conditions in the form that the kernel takes."""
    surroundings = conditions.stage.surroundings
    h, baths = _h_table(conditions.h, conditions.heat_transfer.by_bath)
    if conditions.h_scale != 1:
        h = h.copy()
        h[1:] *= conditions.h_scale
    return Exposure(
        h=h,
        fluid=_table(fluid),
        fluid_period=float(period_of(fluid)),
        power=_table(conditions.power),
        power_period=float(conditions.power_period),
        emissivity=float(conditions.emissivity),
        surroundings=math.nan if surroundings is None else float(surroundings),
        bath_gain=conditions.bath_gain,
        fixture_gain=conditions.fixture_gain,
        baths=baths,
        furnace_power=conditions.furnace_power,
        fixture_capacity=conditions.fixture_capacity,
    )


def _needs_unsplit_steps(grid: Grid, properties: PartProperties, exposure: Exposure, state: Array) -> bool:
    """Return whether solving one axis at a time would force a stage into many short steps.

    A furnace at full power needs steps that are very long beside the part's time constant, where the error of
    splitting is large. And a step that is split three ways hardly damps an error that is confined to a few nodes,
    such as each node of a steel leaves as it is heated through Ae1 and Ae3.
    """
    steel = properties.steel
    axes = len(grid.stride)
    if axes > 1 and exposure.furnace_power < math.inf:
        return True
    return bool(axes == 3 and steel.active and exposure.fluid[1].max() > steel.ae1 and state[T].min() < steel.ae3)


def run_stages(
    grid: Grid,
    properties: PartProperties,
    stages: Sequence[Conditions],
    state: Array,
    tolerance: float,
    record: Array | None = None,
    leeway: Sequence[float] | None = None,
    baths: Mapping[object, float] | None = None,
) -> Run:
    """Take `state` through the stages, in place: from a uniform start, or on from the `record` and `baths` of an
    earlier run. `leeway` has a factor on the tolerance for each stage.

    Raises LumpedError for a stage that cannot end.
    """
    run = Run(
        grid=grid,
        properties=properties,
        tolerance=tolerance,
        records=[],
        ends=[],
        state=state,
        points=stages[0].points,
        baths=dict(baths or {}),
    )
    gauge = WATCHED.get()
    reading = gauge.reading if gauge else np.zeros(2)
    for index, conditions in enumerate(stages):
        if gauge:
            gauge.begin_stage(index, len(stages))
        number = index + 1 if len(stages) > 1 else 0
        until = conditions.until
        tank = conditions.stage.station if conditions.bath_gain else None
        exposure = exposure_of(conditions, run.baths.get(tank, conditions.fluid))
        ending = run.ending_of(until)
        target = float(until.value)
        if until.kind != "time":
            fluid = float(exposure.fluid[1, 0])
            column = CORE if until.kind == "within" else ending
            watched = float(state[T, 0] if record is None else record[-1, column])
            if endings.already_met(conditions, watched, fluid):
                ending = TIME
                target = 0.0
            else:
                coldest, hottest = (watched, watched) if record is None else (state[T].min(), state[T].max())
                endings.require_reachable(conditions, number, float(coldest), float(hottest), fluid)
        stage_tolerance = tolerance * leeway[index] if leeway else tolerance
        stage_grid = unsplit(grid) if _needs_unsplit_steps(grid, properties, exposure, state) else grid
        outcome, record = kernel.march(
            grid=stage_grid,
            table=properties.table,
            steel=properties.steel,
            exposure=exposure,
            ending=ending,
            target=target,
            tolerance=stage_tolerance,
            state=state,
            gauge=reading,
        )
        if outcome == kernel.CANCELLED:
            raise Cancelled
        if outcome == kernel.SETTLED:
            raise endings.never_ends(conditions, number, run.trace(0, record))
        if outcome != kernel.REACHED:
            explain = endings.runs_away if outcome == kernel.RUNAWAY else endings.too_long
            raise explain(number, run.trace(0, record))
        run.records.append(record)
        run.ends.append(record[-1, :LINE].tolist())
        if tank:
            run.baths[tank] = run.ends[-1][FLUID]
    return run
