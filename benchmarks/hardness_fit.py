"""Find the as-quenched constants. Every point of every sample is an entry of long arrays, so a fit is quick."""

from collections.abc import Callable
from dataclasses import astuple
from operator import attrgetter
from types import SimpleNamespace
from typing import cast

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from benchmarks.hardness_data import Sample
from lumped.model.arrays import Array
from lumped.model.measures import ROOM_TEMPERATURE
from lumped.model.steel import ELEMENTS, Composition
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.hardness import RETAINED_AUSTENITE_HV, constituent_hardness
from lumped.physics.steel.kinetics import bainite_yield, further_delays
from lumped.physics.steel.path import martensite_share, products_after
from lumped.physics.steel.refit import Refit
from lumped.physics.steel.scales import in_rockwell

WEIGHTS = {"band": 1.0, "boron band": 1.0, "heat": 1.8, "constant rate": 0.5, "atlas": 1.1}
PHASE_WEIGHT = 12.0  # HRC that a wholly wrong phase counts as
UNSAFE_ERROR_HRC = 4.0  # above a band's middle. A larger error counts far more, because too hard is unsafe.
OPEN_BAND_MARGIN_HRC = 2.0  # by which a prediction must clear the limit of a band that has only one
# Each constant's prior value and standard deviation. The value is the published model's, or else an estimate.
PRIORS = {
    "ferrite": (0, 1),
    "pearlite": (0, 1),
    "pearlite_carbon": (0, 1),
    "pearlite_manganese": (0, 1),
    "pearlite_chromium": (0, 1),
    "bainite": (0, 1),
    "bainite_carbon": (3, 1),
    "bainite_molybdenum": (0, 4),
    "boron": (0, 1),
    "boron_pearlite": (0, 1),
    "boron_low_carbon": (0, 2),
    "martensite_hv": (0, 10),
    "soft_hv": (0, 10),
    "fine_pearlite": (0, 1),
    "dissolved_vanadium": (1, 1),
    "silicon_hv": (30, 20),
    "bainite_hv": (200, 100),
    "bainite_hv_carbon": (300, 100),
    "bainite_hv_chromium": (0, 100),
    "bainite_hv_cold": (1, 1),
    "unreacted": (0.2, 0.3),
    "unreacted_brief": (0.2, 0.3),
    "unreacted_fast": (0.2, 0.3),
    "unreacted_power": (1, 1),
}
PRIOR = Refit(**{name: value for name, (value, _) in PRIORS.items()})
PRIOR_WIDTH = Refit(**{name: width for name, (_, width) in PRIORS.items()})


class FixedCooling:
    """The samples' cooling paths under one set of constants.

    Other constants change a path only through the latent heat. A fit therefore keeps the paths fixed, and `refit`
    repeats the fit with new paths.
    """

    def __init__(self, samples: list[Sample], constants: Refit) -> None:
        def per_point(read: Callable[[Sample], ArrayLike]) -> Array:
            return np.concatenate([np.broadcast_to(read(sample), sample.hrc.shape) for sample in samples])

        paths = [path for sample in samples for path in sample.paths(constants)]
        self.constants = constants
        amounts = {name: per_point(attrgetter(f"steel.composition.{name}")) for name in ELEMENTS}
        self.composition = cast(Composition, SimpleNamespace(**amounts))  # the model's sums take arrays as well
        sums, self.ferrite_limit, self.formed_at, self.rate = (
            np.concatenate([getattr(path, name) for path in paths], axis=-1)
            for name in ("before_ms", "ferrite_limit", "formed_at", "rate_at_700")
        )
        self.sums = sums * np.exp(further_delays(self.composition, constants))
        self.undercooling = per_point(lambda sample: critical_temperatures(sample.steel).ae1) - self.formed_at[1]
        self.martensite = per_point(lambda sample: martensite_share(sample.steel, ROOM_TEMPERATURE))
        self.grade = per_point(lambda sample: sample.grade)
        self.hrc = per_point(lambda sample: sample.hrc)
        self.weight = per_point(lambda sample: WEIGHTS[sample.kind])
        self.banded = per_point(lambda sample: sample.limits is not None)
        self.in_atlas = per_point(lambda sample: sample.kind == "atlas")
        self.low, self.high = np.hstack([sample.limits or np.full((2, len(sample.hrc)), np.nan) for sample in samples])
        self.phases = np.hstack([sample.phases or np.full((2, len(sample.hrc)), np.nan) for sample in samples])

    def _residuals(self, refit: Refit, atlas_pace: float) -> Array:
        """Return the weighted residuals of hardness and of two phase fractions, as [3, points].

        The atlas records no grain size, so its heats may all react sooner or later. `atlas_pace` is the logarithm of
        that factor. It is fitted, but not kept.
        """
        sums = self.sums * np.exp(atlas_pace * self.in_atlas) / np.exp(further_delays(self.composition, refit))
        soft, bainite = products_after(sums, self.ferrite_limit)
        hv = constituent_hardness(self.composition, self.rate, self.undercooling, self.formed_at[2], refit)
        hv[2] = self.martensite * hv[2] + (1 - self.martensite) * RETAINED_AUSTENITE_HV
        bainite *= bainite_yield(sums[2], self.rate, refit)
        hard = 1 - soft - bainite
        hrc = in_rockwell((np.minimum(hv, hv[2]) * [soft, bainite, hard]).sum(axis=0))
        outside = np.fmax(hrc - self.high + OPEN_BAND_MARGIN_HRC, 0) + np.fmin(hrc - self.low - OPEN_BAND_MARGIN_HRC, 0)
        error = np.where(np.isnan(self.hrc), outside, hrc - self.hrc)
        absolute = np.sign(error) * 2 * np.sqrt(np.hypot(1, error) - 1)  # its square grows as |error| does
        unsafe = 2 * np.maximum(error - UNSAFE_ERROR_HRC, 0) * self.banded
        return np.array([(absolute + unsafe) * self.weight, *np.nan_to_num([soft, hard] - self.phases) * PHASE_WEIGHT])

    def fit(self, left_out: str = "") -> Refit:
        """Return the constants that fit every grade except `left_out`, to three significant digits."""
        prior = np.array(astuple(PRIOR))
        width = np.array(astuple(PRIOR_WIDTH))
        kept = self.grade != left_out

        def residuals(scaled: Array) -> Array:
            found = self._residuals(Refit(*(prior + scaled[:-1] * width)), scaled[-1])
            return np.concatenate([found[:, kept].ravel(), scaled])

        found = least_squares(residuals, [*(astuple(self.constants) - prior) / width, 0.4], ftol=1e-5).x[:-1]
        return Refit(*(float(f"{value:.3g}") for value in prior + found * width))


def refit(samples: list[Sample], start: Refit, rounds: int = 3) -> Refit:
    """Fit the constants several times, each time with the cooling paths of the fit before."""
    for _ in range(rounds):
        start = FixedCooling(samples, start).fit()
    return start
