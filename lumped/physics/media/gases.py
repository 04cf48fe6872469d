"""Properties of gases, from CoolProp. The usual states come from a table of its values: it takes seconds to load."""

import csv
import threading
from dataclasses import dataclass
from functools import cache
from typing import Any

from lumped.about import DATA_FOLDER
from lumped.model.curves import Curve
from lumped.model.measures import ABSOLUTE_ZERO
from lumped.model.medium import ATMOSPHERE, Gas

COLDEST, HOTTEST = -100.0, 1700.0  # °C: no gas here condenses above the first, and CoolProp's fits end near the second
TABULATED_ATMOSPHERES = (1, 25)  # atm: between these, and below, each property is almost linear in pressure
_COOLPROP_LOCK = threading.Lock()  # a CoolProp fluid holds its last state
MAX_COLD_ATMOSPHERES = 1.5  # for the table below 0 °C, since a cold, dense gas is far from ideal (an estimate)


@dataclass(frozen=True)
class FluidState:
    """A fluid's properties at one temperature and pressure, in SI units. The viscosity is the dynamic one."""

    density: float
    specific_heat: float
    conductivity: float
    viscosity: float

    @property
    def prandtl(self) -> float:
        """The Prandtl number, Pr = μ·cp/k."""
        return self.viscosity * self.specific_heat / self.conductivity


def gas_state(gas: Gas, pressure: float, temperature: float) -> FluidState:
    """Return a gas's properties at a pressure in Pa and a temperature in °C.

    Outside `COLDEST` to `HOTTEST`, they are those at the nearer end.
    """
    temperature = min(max(temperature, COLDEST), HOTTEST)
    atmospheres = pressure / ATMOSPHERE
    (low, high) = TABULATED_ATMOSPHERES
    if atmospheres > (high if temperature >= 0 else MAX_COLD_ATMOSPHERES):
        return coolprop_state(gas, pressure, temperature)
    share = (atmospheres - low) / (high - low)
    values = [column.at(temperature) for column in _table(gas, low)]
    if share:
        dense = (column.at(temperature) for column in _table(gas, high))
        values = [thin + share * (other - thin) for thin, other in zip(values, dense, strict=True)]
    pressure_over_density, *others = values
    return FluidState(atmospheres / pressure_over_density, *others)


def coolprop_state(gas: Gas, pressure: float, temperature: float) -> FluidState:
    """Return a gas's properties from CoolProp itself, without the table."""
    from CoolProp.CoolProp import PT_INPUTS

    with _COOLPROP_LOCK:
        state = _fluid(gas)
        state.update(PT_INPUTS, pressure, temperature - ABSOLUTE_ZERO)
        return FluidState(state.rhomass(), state.cpmass(), state.conductivity(), state.viscosity())


@cache
def _fluid(gas: Gas) -> Any:
    """Return CoolProp's object for a gas. It is cached, since making one takes far longer than using it."""
    from CoolProp.CoolProp import AbstractState

    return AbstractState("HEOS", gas.capitalize())


@cache
def _table(gas: Gas, atmospheres: int) -> list[Curve]:
    """Return curves against temperature: pressure over density, which is nearly linear, and the other properties."""
    lines = (DATA_FOLDER / "gases.csv").read_text("utf-8").splitlines()
    rows = [row[2:] for row in csv.reader(lines) if row[:2] == [gas, str(atmospheres)]]
    temperatures, densities, *others = ([float(cell) for cell in column] for column in zip(*rows, strict=True))
    columns = [[atmospheres / density for density in densities], *others]
    return [Curve(zip(temperatures, column, strict=True)) for column in columns]
