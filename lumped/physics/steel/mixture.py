"""A point's hardness from its constituents, mixed by volume: as quenched, tempered, and with its range."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lumped.model.arrays import Array
from lumped.model.measures import ROOM_TEMPERATURE
from lumped.model.steel import Steel
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.hardness import RETAINED_AUSTENITE_HV, constituent_hardness
from lumped.physics.steel.kinetics import bainite_yield
from lumped.physics.steel.path import Path, martensite_share, products
from lumped.physics.steel.refit import FITTED, SCATTER, TEMPERING, Refit, Tempering
from lumped.physics.steel.scales import in_rockwell, in_vickers
from lumped.physics.steel.tempering import Temper, severity_of, stay_severity, tempered_martensite, tempered_product

# Bainite that forms in a hold is about as hard as martensite tempered there when it forms at Ms, and this much softer
# at Bs. An estimate, after the slowly formed bainite of the continuous-cooling atlas.
UPPER_BAINITE_LOSS = 0.3
TEMPERING_ONSET = (80.0, 140.0)  # °C of severity: a milder temper leaves the hardness as quenched (an estimate)
READING_NOISE = 0.5  # of a tempered hardness's range: what is left of it at a reading's own temper (an estimate)


@dataclass(frozen=True, eq=False)
class Mixture:
    """The volume fractions and the HV of three constituents, each indexed by [constituent, heat, point].

    They are ferrite with pearlite, bainite, and martensite with its retained austenite.
    """

    shares: Array
    hardnesses: Array

    @property
    def hv(self) -> Array:
        """The mean hardness, weighted by volume."""
        return (self.shares * self.hardnesses).sum(axis=0)


def with_retained_austenite(steel: Steel, martensite_hv: Array) -> Array:
    """Return the HV of martensite mixed with the austenite that is left at room temperature."""
    share = martensite_share(steel, ROOM_TEMPERATURE)
    return share * martensite_hv + (1 - share) * RETAINED_AUSTENITE_HV


def _held_bainite(steel: Steel, temperature: Array) -> Array:
    """Return the HV of bainite that forms during a hold at this temperature."""
    critical = critical_temperatures(steel)
    height = np.clip((temperature - critical.ms) / max(critical.bs - critical.ms, 1.0), 0, 1)
    return in_vickers(tempered_martensite(steel.composition, temperature)) * (1 - UPPER_BAINITE_LOSS * height)


def quenched(steel: Steel, path: Path, pace: Array, level: Array | float = 1.0, refit: Refit = FITTED) -> Mixture:
    """Return the constituents as quenched along a path, for several heats of the steel.

    `pace[2, heats, points]` is the factor on each heat's rates of reaction, for ferrite with pearlite and for bainite.
    `level` is the factor on its constituents' hardness. A heat that reacts twice as fast is like one that cools half as
    fast.
    """
    soft, bainite = products(path, pace[[0, 0, 1]])
    undercooling = critical_temperatures(steel).ae1 - path.formed_at[1]
    hv = constituent_hardness(steel.composition, path.rate_at_700 / pace[1], undercooling, path.formed_at[2], refit)
    hv[2] = with_retained_austenite(steel, hv[2])
    reacted = bainite_yield((path.before_ms[2] + path.after_ms[2]) * pace[1], path.bar_rate / pace[1], refit)
    hv[1] = np.minimum(hv[1], np.maximum(_held_bainite(steel, stay_severity(steel, path)), hv[0]))
    held = path.held
    if held.any():
        reacted += held * (1 - reacted)
        hv[1] += held * (_held_bainite(steel, path.formed_at[2]) - hv[1])
    hv *= level
    bainite *= reacted
    return Mixture(np.array([soft, bainite, 1 - soft - bainite]), np.minimum(hv, hv[2]))


def reading_offset(steel: Steel, fit: Tempering = TEMPERING) -> float:
    """Return the HRC by which the heat's tempered reading lies above the model."""
    reading = steel.temper_reading
    if reading is None:
        return 0.0
    severity = severity_of(reading.temperature, reading.time)
    return reading.hardness - float(tempered_martensite(steel.composition, severity, fit))


def reading_correlation(steel: Steel, severity: Array, reach: float = SCATTER.reading_reach) -> Array:
    """Return the correlation between the model's errors at a temper and at the heat's tempered reading.

    It is exp(−|difference in severity| / `reach`), or 0 if there is no reading.
    """
    reading = steel.temper_reading
    if reading is None:
        return np.zeros_like(severity)
    return np.exp(-np.abs(severity - severity_of(reading.temperature, reading.time)) / reach)


def remaining_uncertainty(correlation: Array) -> Array:
    """Return the fraction of a tempered hardness's range that is left after a reading with this correlation.

    It is √(1 − (1 − n²)·correlation²), where n is `READING_NOISE`, the fraction left at the reading's own temper.
    """
    return np.sqrt(1 - (1 - READING_NOISE**2) * correlation**2)


def tempered(steel: Steel, before: Mixture, tempers: Sequence[Temper], fit: Tempering = TEMPERING) -> Mixture:
    """Return the mixture after the tempers, corrected by the heat's tempered reading if it has one."""
    soft, bainite, fresh = before.hardnesses
    hv = before.hardnesses.copy()
    offset = reading_offset(steel, fit)
    for temper in tempers:
        hrc = tempered_martensite(steel.composition, temper.severity, fit)
        after = in_vickers(np.minimum(hrc + offset * reading_correlation(steel, temper.severity), in_rockwell(fresh)))
        after = fresh + np.interp(temper.severity, TEMPERING_ONSET, (0, 1)) * (after - fresh)
        hv[2] -= temper.share * (fresh - after)
        if temper is tempers[0]:
            hv[0] = tempered_product(soft, fresh, after, fit.pearlite_ratio)
            hv[1] = tempered_product(bainite, fresh, after, fit.bainite_ratio)
    return Mixture(before.shares, hv)
