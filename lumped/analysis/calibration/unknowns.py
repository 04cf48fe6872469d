"""Hold the unknowns of a fit to a log as one vector.

It has ln h at each knot, then the initial temperature, the immersion, the time in air, and ln of the factor on the heat
loss in air.
"""

from dataclasses import dataclass, replace

import numpy as np

from lumped.analysis.calibration.immersion import LONGEST_TRANSFER, MAX_AIR_FACTOR, Onset
from lumped.analysis.calibration.simulator import Trial
from lumped.model.arrays import Array
from lumped.model.curves import Curve

IMMERSION_INDEX = -3  # in the vector of unknowns

# These settings are estimates. The "span" is the part's first difference from the medium's temperature.
KNOTS = 36
FIRST_KNOT = 0.03  # of the span, before crowding
# Knots lie closer near the bath's temperature, where a thick part's surface spends its time.
KNOT_SPACING_EXPONENT = 1.3
MIN_H = 0.01  # W/(m²·K)
MAX_H = 1e6
MIN_AIR_FACTOR = 0.15  # of a scaled part's loss in air
START_LEEWAY = 0.2  # of the span: how far the initial temperature may move
START_SCALE = 0.05  # of the span
IMMERSION_SCALE = 0.2  # of the pace
TRANSFER_SCALE = 0.5  # of the pace
WEAK_PRIOR = 0.03  # an unknown's scale over its prior standard deviation
SLOPE_WEIGHT = 0.12  # of the curve's slope against its bend, so that it levels off where no reading speaks
IMMERSION_SIGMA = 0.2  # of its scale
AIR_SIGMA = 0.25  # in ln of the loss in air


@dataclass(frozen=True, eq=False)
class Unknowns:
    """The first guess and the bounds of each unknown. `scale` is a large change in it. Equal bounds hold it fixed."""

    knots: Array
    first: Array
    low: Array
    high: Array
    scale: Array

    def trial(self, vector: Array) -> Trial:
        """Return the trial that a vector stands for."""
        initial, immersion, transfer, air = vector[len(self.knots) :].tolist()
        h = Curve(zip(self.knots.tolist(), np.exp(vector[: len(self.knots)]).tolist(), strict=True))
        return Trial(h, initial, immersion, transfer, float(np.exp(air)))

    @property
    def free(self) -> list[int]:
        """The indices of the unknowns that are not held fixed."""
        return np.flatnonzero(self.high > self.low).tolist()

    @property
    def roughness(self) -> Array:
        """The matrix whose rows give the second and first differences of ln h from knot to knot."""
        on_knots = np.eye(len(self.knots), len(self.first))
        return np.vstack([np.diff(on_knots, 2, axis=0), SLOPE_WEIGHT * np.diff(on_knots, axis=0)])

    @property
    def prior(self) -> Array:
        """The precision (1/σ²) of each unknown before the readings. It is nearly 0, except for the loss in air."""
        return np.append((WEAK_PRIOR / self.scale[:-1]) ** 2, AIR_SIGMA**-2)

    @property
    def search_prior(self) -> Array:
        """The precision that holds each unknown near its first value during the search.

        A curve's immersion is held firmly, since a smoother curve could be had by passing the vapour stage off as more
        time in air.
        """
        precision = self.prior
        if len(self.knots) > 1:
            precision[IMMERSION_INDEX] = (IMMERSION_SIGMA * self.scale[IMMERSION_INDEX]) ** -2
        return precision

    def with_timing_held(self) -> "Unknowns":
        """Return these unknowns with only h left free."""
        held = np.arange(len(self.first)) >= len(self.knots)
        return replace(self, low=np.where(held, self.first, self.low), high=np.where(held, self.first, self.high))


def knots_between(fluid: float, initial: float) -> Array:
    """Return the surface temperatures at which a curve's h is fitted, in rising order."""
    return np.sort(fluid + (initial - fluid) * np.linspace(FIRST_KNOT, 1, KNOTS) ** KNOT_SPACING_EXPONENT)


def unknowns_of(
    knots: Array, onset: Onset, *, span: float, pace: float, immersion: tuple[float, float], fixed_start: bool
) -> Unknowns:
    """Set up the unknowns from the first guess at the onset.

    `pace` is the time that the first part of the quench takes, and `immersion` has the bounds of that moment.
    """
    leeway = 0.0 if fixed_start else START_LEEWAY * abs(span)
    longest = min(2 * onset.transfer + pace, LONGEST_TRANSFER) if onset.may_transfer else 0.0
    air = np.log([MIN_AIR_FACTOR, MAX_AIR_FACTOR]) if onset.may_transfer else (0.0, 0.0)
    # Each row holds an unknown's first value, lower bound, upper bound and scale.
    rows = [(np.log(onset.h), np.log(MIN_H), np.log(MAX_H), 1.0)] * len(knots)
    rows += [
        (onset.initial, onset.initial - leeway, onset.initial + leeway, START_SCALE * abs(span)),
        (onset.immersion, *immersion, IMMERSION_SCALE * pace),
        (onset.transfer, 0.0, longest, max(TRANSFER_SCALE * pace, onset.transfer)),
        (0.0, air[0], air[1], 1.0),
    ]
    first, low, high, scale = np.array(rows).T
    return Unknowns(knots, first=np.clip(first, low, high), low=low, high=high, scale=scale)
