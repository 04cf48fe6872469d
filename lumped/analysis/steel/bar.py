"""The bar of the end-quench (Jominy) test, cooled by the same solver as every other quench."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from lumped.analysis.solver.conditions import conditions_of
from lumped.analysis.solver.numerical import run_on
from lumped.analysis.solver.properties import steel_properties
from lumped.model.arrays import Array
from lumped.model.case import Case
from lumped.model.shapes import Cylinder
from lumped.model.stage import Stage, Until
from lumped.model.steel import Steel
from lumped.model.unit_sizes import INCH
from lumped.physics.conduction.grid import end_quench_grid
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.path import Path, path_of
from lumped.physics.steel.phases import generic_steel
from lumped.physics.steel.refit import FITTED, Refit

BAR = Cylinder(INCH, 4 * INCH)
WATER_TEMPERATURE = 24.0  # °C
STILL_AIR_H = 10.0  # W/(m²·K), an estimate
SCALED_EMISSIVITY = 0.8  # of oxidised steel, an estimate
JET_H = 12_000.0  # W/(m²·K), an estimate that gives the bar its published cooling rates; a test holds it to them
INTERVALS = 48
STEP_TOLERANCE = 0.01
# The test's usual austenitising temperatures in °C, each for steels with less than this % of carbon.
AUSTENITISING_BY_CARBON = ((0.26, 925.0), (0.37, 870.0), (np.inf, 845.0))
MIN_ABOVE_AE3 = 30  # K, an estimate


def austenitising_temperature(steel: Steel) -> float:
    """Return the test's usual temperature for the steel's carbon, and in any case well above Ae3."""
    carbon = steel.composition.C
    usual = next(temperature for max_carbon, temperature in AUSTENITISING_BY_CARBON if carbon < max_carbon)
    return max(usual, critical_temperatures(steel).ae3 + MIN_ABOVE_AE3)


@lru_cache(maxsize=32)
def _cooling(steel: Steel, refit: Refit) -> tuple[Array, Array, Array]:
    """Quench the bar. Return the times, the nodes' distances from the quenched end, and their temperatures."""
    material = generic_steel(steel)
    jet = Stage(Until("core", 100), h=JET_H, fluid=WATER_TEMPERATURE, emissivity=SCALED_EMISSIVITY)
    case = Case(BAR, material, austenitising_temperature(steel), (jet,))
    grid = end_quench_grid(BAR.length or 0, BAR.diameter, STILL_AIR_H / JET_H, INTERVALS)
    history = run_on(grid, case, conditions_of(case), STEP_TOLERANCE, steel_properties(material, refit)).history
    return history.joined("time"), history.depths[::-1], history.joined("section")[:, ::-1]


def bar_path(steel: Steel, distances: Array, refit: Refit = FITTED) -> Path:
    """Return what the steel goes through at these distances, in m, from the quenched end."""
    time, nodes, temperatures = _cooling(replace(steel, jominy=(), temper_reading=None), refit)
    place = np.interp(distances, nodes, np.arange(len(nodes)))
    near = np.minimum(place.astype(int), len(nodes) - 2)
    between = temperatures[:, near] + (place - near) * (temperatures[:, near + 1] - temperatures[:, near])
    return path_of(steel, time, between, refit)
