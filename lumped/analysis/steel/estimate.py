"""The hardness of many points at once, with its 5 to 95 % range, before and after any temper."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lumped.analysis.steel.heat import Heat, heat_of
from lumped.analysis.steel.lingering import bounded_by_the_bar
from lumped.model.arrays import Array
from lumped.model.steel import Steel
from lumped.physics.steel import mixture
from lumped.physics.steel.path import Path
from lumped.physics.steel.refit import FITTED, SCATTER, TEMPERING, Refit, Scatter, Tempering
from lumped.physics.steel.tempering import Temper, tempers_along

# These three are estimates.
# The smallest fraction of its HV that some point must lose for the part to count as tempered.
MIN_TEMPERING_LOSS = 0.015
FULLY_TEMPERED = 0.1  # the loss from which the tempering model's error has replaced the as-quenched one
HELD_UNCERTAINTY = 0.25  # widens the hardness range of bainite that formed in a hold, for which there are no data


@dataclass(frozen=True, eq=False)
class Estimate:
    """The hardness in HV of many points, with its range. Points are along the last axis.

    `shares` and `hardnesses` are those of a Mixture's three constituents as quenched: ferrite with pearlite, bainite
    and martensite. `severity` is the first temper's one-hour equivalent in °C.
    """

    hv: Array
    low: Array
    high: Array
    shares: Array
    hardnesses: Array
    severity: Array | None = None
    before_temper: "Estimate | None" = None


def _rate_factors(heat: Heat, cooling: Array, scatter: Scatter) -> Array:
    """Return the factors on the reaction rates for the likeliest heat, the softest and the hardest.

    The errors of the steel and of h are independent, so they add as squares.
    """
    by_steel = heat.uncertainty[:2, None, None] * np.array([0, scatter.soft_pace, scatter.hard_pace])[:, None]
    by_h = np.concatenate([np.zeros_like(cooling[:1]), cooling])
    return np.exp(heat.offsets[:2, None, None] + np.array([[0], [1], [-1]]) * np.hypot(by_steel, by_h))


def _with_range(hv: Array, level: Array) -> Array:
    """Return the middle, low and high HV, from the three heats' HV and their shared uncertainty [2, points]."""
    down, up = np.hypot(np.log([hv[0] / hv.min(axis=0), hv.max(axis=0) / hv[0]]), level)
    return hv[0] * np.exp([np.zeros_like(up), -down, up])


def ranged(
    steel: Steel,
    quenched: mixture.Mixture,
    held: Array,
    tempers: Sequence[Temper],
    scatter: Scatter = SCATTER,
    fit: Tempering = TEMPERING,
) -> Estimate:
    """Combine the likeliest, softest and hardest heats into a hardness with a range, and apply any tempers.

    `held` is the fraction of each point's bainite that formed in a hold.
    """
    shares, hardnesses = quenched.shares[:, 0], quenched.hardnesses[:, 0]
    soft, bainite, hard = shares * heat_of(steel).uncertainty[2:, None]
    unproven = HELD_UNCERTAINTY * held * shares[1]
    level = np.outer([scatter.soft_products, scatter.hard_products], soft + bainite + unproven)
    level += np.outer([scatter.soft_martensite, scatter.hard_martensite], hard)
    untempered = _with_range(quenched.hv, level)
    middle, low, high = untempered
    before = Estimate(hv=middle, low=low, high=high, shares=shares, hardnesses=hardnesses)
    if not tempers:
        return before
    hv = mixture.tempered(steel, quenched, tempers, fit).hv
    loss = 1 - hv[0] / before.hv
    if loss.max() < MIN_TEMPERING_LOSS:
        return before
    severity = tempers[0].severity
    remaining = mixture.remaining_uncertainty(mixture.reading_correlation(steel, severity, scatter.reading_reach))
    # A reading is of hardened steel, and tells nothing of how the rest tempers.
    after = np.hypot(scatter.tempered_martensite * remaining, scatter.tempered_products * (1 - shares[2] + unproven))
    ends = _with_range(hv, level + np.clip(loss / FULLY_TEMPERED, 0, 1) * (after - level))
    middle, low, high = np.minimum(ends, untempered)
    return Estimate(
        hv=middle, low=low, high=high, shares=shares, hardnesses=hardnesses, severity=severity, before_temper=before
    )


def three_heats(
    steel: Steel, path: Path, cooling: Array | None = None, refit: Refit = FITTED, scatter: Scatter = SCATTER
) -> mixture.Mixture:
    """Return the as-quenched mixtures of the likeliest heat, the softest and the hardest."""
    heat = heat_of(steel)
    rate_factors = _rate_factors(heat, np.zeros((2, 1)) if cooling is None else cooling, scatter)
    return mixture.quenched(
        steel, bounded_by_the_bar(steel, path, refit), rate_factors, np.exp(heat.offsets[2:, None, None]), refit
    )


def estimate(
    steel: Steel, path: Path, cooling: Array | None = None, refit: Refit = FITTED, scatter: Scatter = SCATTER
) -> Estimate:
    """Estimate the hardness of each point of a path.

    `cooling` [2, points] is how much slower and faster the points may have cooled, as natural logarithms.
    """
    quenched = three_heats(steel, path, cooling, refit, scatter)
    return ranged(steel, quenched, path.held, tempers_along(steel, path), scatter)
