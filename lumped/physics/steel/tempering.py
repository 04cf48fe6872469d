"""Tempering: how much of it a history amounts to, and the hardness that it leaves.

Time and temperature trade by Hollomon and Jaffe's parameter T·(16 + log₁₀ hours). A temper's `severity` is the
temperature, in °C, at which one hour would do the same.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lumped.model.arrays import Array
from lumped.model.steel import Composition, Steel
from lumped.model.unit_sizes import HOUR
from lumped.physics.capacitance import KELVIN
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.path import Path, hardened_share
from lumped.physics.steel.refit import TEMPERING, Tempering

HOLLOMON_JAFFE_CONSTANT = 16.0
CURVE_TEMPERATURES = np.arange(100.0, 701.0, 100.0)
# The severity, in °C, around which each group of elements starts to resist softening, and the width of that onset in K.
SILICON_FROM = 250.0
ALLOY_FROM = 370.0
CARBIDES_FROM = 510.0
ONSET_WIDTH = 55.0
MIN_HRC = -5.0  # extended HRC, or 113 HV: the data end above it
TEMPERS_ABOVE = 100.0  # °C (an estimate)
# What martensite tempers on its way down in the quench is part of its hardness as quenched. So tempering counts from
# when a point is reheated by so many kelvin, or almost stops cooling. Bainite's own heat can reheat it a little.
# These are estimates.
MIN_REHEAT = 5.0  # K
MIN_REHEAT_ABOVE_MS = 40.0  # K
STALLED_RATE = 0.005  # K/s
MIN_FRESH_FRACTION = 0.01  # of martensite that forms after one temper, for the next to count
MAX_TEMPERS = 3


@dataclass(frozen=True, eq=False)
class Temper:
    """One temper, with its severity at each point.

    `share` is the fraction of each point's martensite that has been through this temper and any later one.
    """

    share: Array
    severity: Array


def severity_of(temperature: ArrayLike, seconds: ArrayLike) -> Array:
    """Return the temperature, in °C, at which one hour tempers as much as these seconds at this temperature.

    In kelvin it is T·(1 + log₁₀(hours)/C), where C is Hollomon and Jaffe's constant.
    """
    return np.add(temperature, KELVIN) * (1 + np.log10(np.divide(seconds, HOUR)) / HOLLOMON_JAFFE_CONSTANT) - KELVIN


def _combined_severity(temperature: Array, hours: Array) -> Array:
    """Return the severity of many steps together.

    Each step gives a fraction of the time that its temperature would need alone to reach a severity. The answer is the
    severity at which those fractions add up to 1.
    """
    steepness = HOLLOMON_JAFFE_CONSTANT * np.log(10) / (temperature + KELVIN)
    severity = np.where(hours > 0, temperature, 0).max(axis=0) + KELVIN
    for _ in range(4):  # Newton's method, on a logarithm that is nearly straight
        shares = hours * np.exp(HOLLOMON_JAFFE_CONSTANT * np.log(10) - steepness * severity) + 1e-300
        total = shares.sum(axis=0)
        severity = np.maximum(severity + np.log(total) * total / (shares * steepness).sum(axis=0), KELVIN)
    return severity - KELVIN


def stay_severity(steel: Steel, path: Path) -> Array:
    """Return how much the rest of the cooling tempers each point's bainite, from when it forms until any reheating."""
    temperatures = path.temperatures[1:]
    coldest = path.coldest[1:]
    cooling = (coldest < path.formed_at[2]) & (coldest > critical_temperatures(steel).ms - MIN_REHEAT_ABOVE_MS)
    counted = cooling & ~np.logical_or.accumulate(cooling & (temperatures > coldest + MIN_REHEAT_ABOVE_MS), axis=0)
    steps = counted.any(axis=1)
    if not steps.any():
        return np.zeros_like(path.rate_at_700)
    return _combined_severity(temperatures[steps], (counted * np.diff(path.time)[:, None] / HOUR)[steps])


def tempers_along(steel: Steel, path: Path) -> list[Temper]:
    """Find the tempers in a history.

    The first acts on every constituent. Martensite that forms only after it gets the next one, if there is one.
    """
    critical = critical_temperatures(steel)
    temperatures = path.temperatures[1:]
    coldest = path.coldest[1:]
    seconds = np.diff(path.time)[:, None]
    rise = temperatures - coldest
    change = np.diff(path.temperatures, axis=0)
    resting = (temperatures > TEMPERS_ABOVE) & ((rise > MIN_REHEAT) | (np.abs(change) < STALLED_RATE * seconds))
    begins = (resting & (coldest < critical.ms)) | ((rise > MIN_REHEAT_ABOVE_MS) & (coldest < critical.bs))
    steps = np.arange(len(seconds))[:, None]
    points = np.arange(temperatures.shape[1])
    tempers: list[Temper] = []
    while begins.any() and len(tempers) < MAX_TEMPERS:
        counted = np.logical_or.accumulate(begins, axis=0)
        peak = np.where(counted, temperatures, -np.inf).argmax(axis=0)
        before = coldest[peak, points]
        share = np.where(counted[-1], hardened_share(steel, before) - sum(temper.share for temper in tempers), 0.0)
        active_steps = counted.any(axis=1)
        tempers.append(
            Temper(
                share,
                _combined_severity((temperatures - change / 2)[active_steps], (counted * seconds / HOUR)[active_steps]),
            )
        )
        fresh = hardened_share(steel, coldest) > hardened_share(steel, before) + MIN_FRESH_FRACTION
        begins = resting & fresh & (steps > peak) & counted
    return tempers


def tempered_martensite(c: Composition, severity: Array, fit: Tempering = TEMPERING) -> Array:
    """Return the HRC of martensite after a temper of this severity, on the scale extended below 20.

    It is a fitted curve for iron with 0.4 % C, plus a term in ln C, plus terms for the alloying elements that set in as
    the severity rises. The curve spans 100 to 700 °C, and goes on straight above that.
    """

    def onset(start: float) -> Array:
        return 0.5 + 0.5 * np.tanh((severity - start) / (2 * ONSET_WIDTH))

    plain = np.interp(severity, CURVE_TEMPERATURES, fit.plain)
    plain += np.maximum(severity - CURVE_TEMPERATURES[-1], 0) * (fit.plain[-1] - fit.plain[-2]) / 100
    carbon = np.log(c.C / 0.4) * (fit.carbon + fit.carbon_hot * (severity - 450) / 250)
    alloy = onset(ALLOY_FROM) * (fit.manganese * c.Mn + fit.chromium * c.Cr**0.5)
    alloy += onset(SILICON_FROM) * fit.silicon * c.Si**0.5 + onset(CARBIDES_FROM) * fit.carbides * (c.Mo + c.V) ** 0.5
    return np.maximum(plain + carbon + alloy, MIN_HRC)


def tempered_product(own: Array, fresh: Array, tempered: Array, ratio: float) -> Array:
    """Return the tempered HV of bainite or pearlite, from its `own` HV as quenched and from martensite's, `fresh` and
    `tempered`.

    Its carbides are coarser already, so it softens only once martensite has come down near it, and then keeps below.
    """
    return np.minimum(own, tempered * np.maximum(ratio, own / fresh))
