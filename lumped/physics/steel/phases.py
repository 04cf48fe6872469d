"""The phases' thermal properties and latent heats, and the tables that the conduction kernel takes for a steel."""

import numpy as np
from numpy.typing import NDArray

from lumped.model.curves import Curve
from lumped.model.material import Material
from lumped.model.sources import Source
from lumped.model.steel import Steel
from lumped.physics.conduction.tables import RATE_STEP, SENSIBLE_GAP, Transformation, sensible_enthalpy
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.kinetics import MARTENSITE_RATE, ferrite_limit, reaction_rates, sigmoid
from lumped.physics.steel.refit import FITTED, Refit
from lumped.physics.steel.scope import knows_ms, why_outside

PHASE_SOURCE = Source("handbook", "after the generic steel of a COMSOL quenching example")
SOFT_SPECIFIC_HEAT = Curve([(0, 480), (300, 570), (600, 640), (900, 700)])
SOFT_CONDUCTIVITY = Curve([(0, 50), (300, 42), (600, 35), (900, 26)])
AUSTENITE_SPECIFIC_HEAT = Curve([(0, 520), (300, 560), (600, 590), (900, 620)])
AUSTENITE_CONDUCTIVITY = Curve([(0, 15), (300, 20), (600, 22), (900, 25)])
MARTENSITE_SPECIFIC_HEAT = Curve([(0, 480), (300, 570), (600, 640), (900, 650)])
MARTENSITE_CONDUCTIVITY = Curve([(0, 44), (300, 38), (600, 30), (900, 24)])

# J/m³. Pearlite's and martensite's are the usual values of quenching simulations; the other two are estimates.
LATENT_HEAT = {"ferrite": 5.9e8, "pearlite": 6.4e8, "bainite": 4.4e8, "martensite": 6.4e8}
# A phase's latent heat is taken to hold this many kelvins below its start temperature (an estimate).
TYPICAL_UNDERCOOLING = 60.0
UNREACHABLE_MS = -1e4  # an Ms that no run reaches


def generic_steel(steel: Steel) -> Material:
    """Return a material for a steel that is known by its composition alone."""
    estimate = Source("estimate")
    sources = {"conductivity": PHASE_SOURCE, "density": estimate, "emissivity": estimate, "melting_point": estimate}
    return Material(
        7850.0,
        SOFT_SPECIFIC_HEAT,
        SOFT_CONDUCTIVITY,
        emissivity=0.8,
        melting_point=1400.0,
        steel=steel,
        name="Own steel",
        sources=(*sources.items(), ("specific_heat", PHASE_SOURCE)),
    )


def transformation(steel: Steel, table: NDArray[np.float64], refit: Refit = FITTED) -> Transformation:
    """Return the tables from which the kernel transforms this steel.

    The property `table` has the soft structure first, and austenite and martensite last. A steel that is outside the
    model's scope gets no diffusive reactions.
    """
    critical = critical_temperatures(steel)
    temperature = np.arange(0, 1100, RATE_STEP)
    extent, sums = sigmoid()
    rates = np.zeros((5, len(temperature)))
    rates[SENSIBLE_GAP] = sensible_enthalpy(table[0], temperature) - sensible_enthalpy(table[-2], temperature)
    if why_outside(steel) is None:
        rates[:SENSIBLE_GAP] = [
            *reaction_rates(steel, temperature, refit) / sums[-1],
            ferrite_limit(steel, temperature),
        ]
    even = np.linspace(0, 1, 1025)
    progress = np.array([np.interp(even, sums / sums[-1], extent), np.interp(even, extent, sums / sums[-1])])

    def latent(phase: str, material: int, at: float) -> float:
        return float(LATENT_HEAT[phase] + sensible_enthalpy(table[material], at) - sensible_enthalpy(table[-2], at))

    latents = [
        latent("ferrite", 0, critical.ae3 - TYPICAL_UNDERCOOLING),
        latent("pearlite", 0, critical.ae1 - TYPICAL_UNDERCOOLING),
        latent("bainite", 0, critical.bs - TYPICAL_UNDERCOOLING),
        latent("martensite", -1, critical.ms - TYPICAL_UNDERCOOLING),
        latent("pearlite", 0, critical.ae1 - TYPICAL_UNDERCOOLING),  # the structure as delivered
    ]
    ms = float(critical.ms) if knows_ms(steel) else UNREACHABLE_MS  # an int would make Numba compile the kernel again
    return Transformation(
        active=True,
        rates=rates,
        extent=progress,
        latent=np.array(latents),
        ae1=critical.ae1,
        ae3=critical.ae3,
        ms=ms,
        martensite_rate=MARTENSITE_RATE,
    )
