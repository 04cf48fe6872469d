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
TOO_HARD = 4.0  # HRC over a band's middle, past which a miss counts far more: too hard is the unsafe side
OPEN_BAND = 2.0  # HRC by which the middle must clear the only limit that a band has
# Each constant is drawn weakly to the published model, or to a round guess where that has none, within about this much.
PRIOR = Refit(0, 0, 0, 0, 0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 1, 30, 200, 300, 0, 1, 0.2, 0.2, 0.2, 1)
PRIOR_WIDTH = Refit(1, 1, 1, 1, 1, 1, 1, 4, 1, 1, 2, 10, 10, 1, 1, 20, 100, 100, 100, 1, 0.3, 0.3, 0.3, 1)


class Frozen:
    """The samples' cooling as it is under the constants `about`. Others change it only through the latent heat, so a
    fit holds it still, and is repeated from where it ends."""

    def __init__(self, samples: list[Sample], about: Refit) -> None:
        def spread(read: Callable[[Sample], ArrayLike]) -> Array:
            return np.concatenate([np.broadcast_to(read(sample), sample.hrc.shape) for sample in samples])

        paths = [path for sample in samples for path in sample.paths(about)]
        self.about = about
        amounts = {name: spread(attrgetter(f"steel.composition.{name}")) for name in ELEMENTS}
        self.c = cast(Composition, SimpleNamespace(**amounts))  # the model's sums take arrays as well
        sums, self.most_ferrite, self.formed_at, self.rate = (
            np.concatenate([getattr(path, name) for path in paths], axis=-1)
            for name in ("before_ms", "ferrite_limit", "formed_at", "rate_at_700")
        )
        self.sums = sums * np.exp(further_delays(self.c, about))
        self.undercooling = spread(lambda s: critical_temperatures(s.steel).ae1) - self.formed_at[1]
        self.martensite = spread(lambda s: martensite_share(s.steel, ROOM_TEMPERATURE))
        self.grade, self.hrc = spread(lambda s: s.grade), spread(lambda s: s.hrc)
        self.weight, self.banded = spread(lambda s: WEIGHTS[s.kind]), spread(lambda s: s.limits is not None)
        self.in_atlas = spread(lambda s: s.kind == "atlas")
        self.low, self.high = np.hstack([one.limits or np.full((2, len(one.hrc)), np.nan) for one in samples])
        self.phases = np.hstack([one.phases or np.full((2, len(one.hrc)), np.nan) for one in samples])

    def _misses(self, refit: Refit, atlas_pace: float) -> Array:
        """The atlas records no grain size, so its heats may all react sooner or later. That constant is not kept."""
        sums = self.sums * np.exp(atlas_pace * self.in_atlas) / np.exp(further_delays(self.c, refit))
        soft, bainite = products_after(sums, self.most_ferrite)
        hv = constituent_hardness(self.c, self.rate, self.undercooling, self.formed_at[2], refit)
        hv[2] = self.martensite * hv[2] + (1 - self.martensite) * RETAINED_AUSTENITE_HV
        bainite *= bainite_yield(sums[2], self.rate, refit)
        hard = 1 - soft - bainite
        hrc = in_rockwell((np.minimum(hv, hv[2]) * [soft, bainite, hard]).sum(axis=0))
        outside = np.fmax(hrc - self.high + OPEN_BAND, 0) + np.fmin(hrc - self.low - OPEN_BAND, 0)
        miss = np.where(np.isnan(self.hrc), outside, hrc - self.hrc)
        absolute = np.sign(miss) * 2 * np.sqrt(np.hypot(1, miss) - 1)  # squared, it grows as the miss itself does
        unsafe = 2 * np.maximum(miss - TOO_HARD, 0) * self.banded
        return np.array([(absolute + unsafe) * self.weight, *np.nan_to_num([soft, hard] - self.phases) * PHASE_WEIGHT])

    def fit(self, left_out: str = "") -> Refit:
        prior, width, kept = np.array(astuple(PRIOR)), np.array(astuple(PRIOR_WIDTH)), self.grade != left_out

        def misses(scaled: Array) -> Array:
            found = self._misses(Refit(*(prior + scaled[:-1] * width)), scaled[-1])
            return np.concatenate([found[:, kept].ravel(), scaled])

        found = least_squares(misses, [*(astuple(self.about) - prior) / width, 0.4], ftol=1e-5).x[:-1]
        return Refit(*(float(f"{value:.3g}") for value in prior + found * width))


def refit(samples: list[Sample], start: Refit, rounds: int = 3) -> Refit:
    for _ in range(rounds):
        start = Frozen(samples, start).fit()
    return start
