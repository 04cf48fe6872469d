"""Diffusive transformation of austenite, after Li, Niebuhr, Meekisho and Atteridge, Metall. Mater. Trans. B 29
(1998) 661.

At constant T a reaction reaches the extent X after F·S(X) / (2^(g·G)·ΔTⁿ·exp(−27500/(1.987·T_K))) seconds. On
cooling, dt over that time is summed (Scheil) and S inverted, which avoids the zero rate at X = 0.
"""

from functools import cache

import numpy as np

from lumped.model.arrays import Array
from lumped.model.steel import Composition, Steel
from lumped.physics.capacitance import KELVIN
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.refit import FITTED, Refit
from lumped.physics.steel.scope import BORON, TESTED

REACTIONS = ("ferrite", "pearlite", "bainite")
MARTENSITE_RATE = 0.011  # 1/K: Koistinen and Marburger's 1 − exp(−0.011·(Ms − T))
BORON_MAX_CARBON = 0.9  # per cent of carbon, at which boron no longer acts
LOW_CARBON = 0.4  # per cent. Below this, boron has a further effect.
MIN_BORON_CARBON = 0.2  # per cent. Below this, that effect grows no more.
LI_PEARLITE_CARBON = 4.12  # Li's coefficient of carbon in ln F of pearlite
LI_BAINITE_CARBON = 10.18  # the same for bainite
PIVOT_CARBON = 0.3  # per cent, at which the refitted curve for bainite is tied to Li's line
BAINITE_SILICON = 1.0  # Li has none. Too few of the steels differ in it for a fit, so it delays about as chromium does
MIN_SCHEIL_SUM = 0.3  # a smaller sum counts as this in `bainite_yield` (an estimate)
HANDOVER_WIDTH = 20.0  # K around Bs over which ferrite and pearlite give way to bainite (an estimate)
CARBON_IN_FERRITE = 0.02  # per cent
ACTIVATION_ENERGY = 27500  # cal/mol, after Li
GAS_CONSTANT = 1.987  # cal/(mol·K)
REFERENCE_RATE = 30  # K/s, at which `Refit.unreacted_fast` holds
MAX_FERRITE_RATIO = 0.9  # of what would stay undissolved on heating (an estimate)
AE3_PER_CARBON = 323 / 1.8  # K per % carbon, from Grange's Ae3


@cache
def sigmoid() -> tuple[Array, Array]:
    """Return a table of the extent X and of S(X) = ∫₀ˣ dx / (x^(0.4(1−x))·(1−x)^(0.4x)).

    Points crowd at the ends, where the integrand is infinite.
    """
    u = np.linspace(0, 0.5, 501)
    half = u**4 * (35 - 84 * u + 70 * u**2 - 20 * u**3)
    extent = np.concatenate([half, 1 - half[-2::-1]])
    x = (extent[1:] + extent[:-1]) / 2
    return extent, np.concatenate([[0.0], np.cumsum(np.diff(extent) / (x ** (0.4 * (1 - x)) * (1 - x) ** (0.4 * x)))])


def published_delays(c: Composition) -> Array:
    """Return ln F, Li's composition factor on the time, for ferrite, pearlite and bainite."""
    return np.array(
        [
            1.0 + 6.31 * c.C + 1.78 * c.Mn + 0.31 * c.Si + 1.12 * c.Ni + 2.70 * c.Cr + 4.06 * c.Mo,
            -4.25 + LI_PEARLITE_CARBON * c.C + 4.36 * c.Mn + 0.44 * c.Si + 1.71 * c.Ni + 3.33 * c.Cr + 5.19 * c.Mo**0.5,
            -10.23 + LI_BAINITE_CARBON * c.C + 0.85 * c.Mn + 0.55 * c.Ni + 0.90 * c.Cr + 0.36 * c.Mo,
        ]
    )


def further_delays(c: Composition, refit: Refit) -> Array:
    """Return what the refit adds to ln F of ferrite, pearlite and bainite."""
    boron = (c.B >= BORON) * np.maximum(BORON_MAX_CARBON - c.C, 0)
    lean_boron = (c.B >= BORON) * refit.boron_low_carbon * np.clip(LOW_CARBON - c.C, 0, LOW_CARBON - MIN_BORON_CARBON)
    pearlite = refit.pearlite_carbon * c.C + refit.pearlite_manganese * c.Mn + refit.pearlite_chromium * c.Cr
    pearlite -= (LI_PEARLITE_CARBON + refit.pearlite_carbon) * np.maximum(c.C - TESTED["C"][1], 0)  # no more delay
    carbon = refit.bainite_carbon * np.log(c.C / PIVOT_CARBON) - LI_BAINITE_CARBON * (c.C - PIVOT_CARBON)
    molybdenum = refit.bainite_molybdenum * np.minimum(c.Mo, TESTED["Mo"][1]) ** 2  # a square is not to be extrapolated
    return np.array(
        [
            refit.ferrite + refit.boron * boron + lean_boron,
            refit.pearlite + pearlite + refit.boron_pearlite * boron,
            refit.bainite + carbon + BAINITE_SILICON * c.Si + molybdenum + refit.boron * boron + lean_boron,
        ]
    )


def reaction_rates(steel: Steel, temperature: Array, refit: Refit | None = FITTED) -> Array:
    """Return dS/dt of ferrite, pearlite and bainite (rows) at each temperature. With no `refit`, as published."""
    c = steel.composition
    grain = steel.grain_size
    critical = critical_temperatures(steel)
    log_factors = published_delays(c) + (further_delays(c, refit) if refit else 0)
    activation = np.exp(-ACTIVATION_ENERGY / (GAS_CONSTANT * (temperature + KELVIN))) * (temperature > critical.ms)
    starts = (critical.ae3, critical.ae1, critical.bs)
    powers = (3, 3, 2)
    grain_powers = (0.41, 0.32, 0.29)
    rates = np.array(
        [
            2 ** (g * grain) * np.maximum(start - temperature, 0) ** n * activation * np.exp(-log_factor)
            for start, n, g, log_factor in zip(starts, powers, grain_powers, log_factors, strict=True)
        ]
    )
    rates[:2] *= np.clip((temperature - critical.bs) / HANDOVER_WIDTH + 0.5, 0, 1)
    return rates


def bainite_yield(scheil_sum: Array, cooling_rate: Array, refit: Refit = FITTED) -> Array:
    """Return the share of Li's bainite that forms in continuous cooling, from its Scheil sum and the rate in K/s at 700
    °C.

    The reaction stops short as the austenite that is left grows rich in carbon, and that becomes martensite.
    """
    brief = refit.unreacted_brief / np.maximum(scheil_sum, MIN_SCHEIL_SUM)
    return 1 / (
        1 + refit.unreacted + brief + refit.unreacted_fast * (cooling_rate / REFERENCE_RATE) ** refit.unreacted_power
    )


def ferrite_limit(steel: Steel, temperature: Array) -> Array:
    """Return the fraction of ferrite in equilibrium, by the lever rule on the Ae3 line.

    Below Ae1 it is the fraction at Ae1.
    """
    carbon = steel.composition.C
    critical = critical_temperatures(steel)
    enrichment = np.maximum(critical.ae3 - np.maximum(temperature, critical.ae1), 0) / AE3_PER_CARBON
    lever = enrichment / np.maximum(carbon + enrichment - CARBON_IN_FERRITE, enrichment + 1e-9)
    # On heating, all that is not austenite dissolves evenly from Ae1 to Ae3. Ferrite past that line would form and
    # dissolve at once, without end.
    return np.minimum(
        lever, MAX_FERRITE_RATIO * np.maximum(critical.ae3 - temperature, 0) / (critical.ae3 - critical.ae1)
    )


def isothermal_times(steel: Steel, temperature: Array, extent: float) -> Array:
    """Return the seconds that each reaction (rows) takes on its own to reach an extent.

    They are infinite where it does not run.
    """
    with np.errstate(divide="ignore"):
        return np.interp(extent, *sigmoid()) / reaction_rates(steel, temperature)
