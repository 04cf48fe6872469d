"""What the kernel is timed against: a bar with a boiling curve, by SciPy's LSODA and by FiPy."""

import numpy as np
from scipy.integrate import solve_ivp

from lumped.analysis.solver.conditions import conditions_of
from lumped.model.arrays import Array
from lumped.model.case import Case
from lumped.model.curves import Property, as_curve


class Bar:
    """The inputs of a one-stage case of an endless cylinder, as plain numbers and arrays."""

    def __init__(self, case: Case) -> None:
        def table(value: Property) -> tuple[Array, Array]:
            return np.array(as_curve(value).xs), np.array(as_curve(value).ys)

        (stage,) = conditions_of(case)
        self.radius = case.shape.axes[0].outer
        self.density = case.material.density
        self.initial = case.initial
        self.cp, self.k, self.h = map(table, (case.material.specific_heat, case.material.conductivity, stage.h))
        self.fluid = as_curve(stage.fluid).ys[0]
        self.target = stage.until.value


def method_of_lines(bar: Bar, intervals: int, tolerance: float) -> float:
    """Return the seconds until the core reaches its target, by finite volumes and LSODA with a banded Jacobian."""
    width = bar.radius / intervals
    edges = np.concatenate([[0], (np.arange(intervals) + 0.5) * width, [bar.radius]])
    mass = bar.density * np.diff(edges**2) / 2
    link = edges[1:-1] / width
    flow = np.zeros(intervals + 2)

    def rates(_: float, temperature: Array) -> Array:
        flow[1:-1] = link * np.interp((temperature[1:] + temperature[:-1]) / 2, *bar.k) * np.diff(temperature)
        flow[-1] = bar.radius * np.interp(temperature[-1], *bar.h) * (bar.fluid - temperature[-1])
        return np.diff(flow) / (mass * np.interp(temperature, *bar.cp))

    def reached(_: float, temperature: Array) -> float:
        return temperature[0] - bar.target

    reached.terminal = True  # type: ignore[attr-defined]
    start = np.full(intervals + 1, float(bar.initial))
    tolerances = {"rtol": tolerance, "atol": 10 * tolerance}
    return float(
        solve_ivp(rates, (0, 1e6), start, "LSODA", events=reached, lband=1, uband=1, **tolerances).t_events[0][0]
    )


def by_fipy(bar: Bar, cells: int, step: float, sweeps: int = 2) -> float:
    """Return the seconds until the core reaches its target, by FiPy's implicit steps.

    The heat lost at the surface is a source term in the outer cell.
    """
    import fipy

    width = bar.radius / cells
    mesh = fipy.CylindricalGrid1D(nr=cells, dr=width)
    temperature = fipy.CellVariable(mesh=mesh, value=float(bar.initial), hasOld=True)
    capacity, sink = (fipy.CellVariable(mesh=mesh, value=0.0) for _ in range(2))
    conductivity = fipy.FaceVariable(mesh=mesh, value=0.0)
    conduction = fipy.DiffusionTerm(conductivity) - fipy.ImplicitSourceTerm(sink) + sink * bar.fluid
    equation = fipy.TransientTerm(capacity) == conduction
    outer = np.eye(cells)[-1] * bar.radius / mesh.cellVolumes[-1]
    time = 0.0
    core = float(bar.initial)
    surface = float(bar.initial)
    while True:
        temperature.updateOld()
        for _ in range(sweeps):
            half_cell = 2 * np.interp(temperature.value[-1], *bar.k) / width
            h = np.interp(surface, *bar.h)
            capacity.value = bar.density * np.interp(temperature.value, *bar.cp)
            conductivity.value = np.interp(temperature.faceValue.value, *bar.k)
            sink.value = outer * h * half_cell / (h + half_cell)
            equation.sweep(var=temperature, dt=step)
            surface = (half_cell * temperature.value[-1] + h * bar.fluid) / (h + half_cell)
        before = core
        core = (9 * temperature.value[0] - temperature.value[1]) / 8
        if core <= bar.target:
            return float(time + step * (before - bar.target) / (before - core))
        time += step
