"""Compare the as-quenched hardness and its range with measurements.

With --refit, also find the constants, and predict each grade with constants that were fitted without it.
"""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from benchmarks.hardness_data import Kind, Sample, samples
from lumped.analysis.steel.estimate import estimate
from lumped.model.arrays import Array
from lumped.model.unit_sizes import SIXTEENTH
from lumped.physics.steel.path import Path
from lumped.physics.steel.refit import FITTED, SCATTER, Refit, Scatter
from lumped.physics.steel.scales import in_rockwell

KINDS: tuple[Kind, ...] = ("band", "boron band", "heat", "constant rate", "atlas")
BAND_WIDTH = 4.0  # standard deviations of a grade's heats between its limits: an assumption
# Where 40 typical heats lie in a band, from its middle, as fractions of its width.
HEAT_OFFSETS = np.array([NormalDist().inv_cdf((rank + 0.5) / 40) for rank in range(40)]) / BAND_WIDTH
MEASURED_WEIGHT = 3  # in the fit of the range, a point of a real heat counts as this many points of a band
CERTIFICATE_DISTANCES = np.array([1, 2, 4, 6, 8, 12, 16, 20, 24, 32])  # sixteenths of an inch


@dataclass(frozen=True, eq=False)
class Prediction:
    """A sample with its cooling paths, and the constants that predict its hardness."""

    sample: Sample
    paths: list[Path]
    refit: Refit

    def hrc(self, scatter: Scatter = SCATTER) -> Array:
        """Return three rows of HRC: the likeliest value, and the low and high ends of its range."""
        estimates = [estimate(self.sample.steel, path, refit=self.refit, scatter=scatter) for path in self.paths]
        return in_rockwell(np.hstack([[hardness.hv, hardness.low, hardness.high] for hardness in estimates]))

    @property
    def heats(self) -> Array:
        """The measured HRC, as [heats, points]. For a band, these are typical heats that are spread across it."""
        if self.sample.limits is None:
            return np.broadcast_to(self.sample.hrc, (len(HEAT_OFFSETS), len(self.sample.hrc)))
        low, high = self.sample.limits
        return self.sample.hrc + HEAT_OFFSETS[:, None] * (high - low)


def predictions(kinds: tuple[Kind, ...] = KINDS, by_grade: Mapping[str, Refit] | None = None) -> list[Prediction]:
    """Return a prediction for each sample of these kinds. `by_grade` gives each grade its own constants."""
    chosen = [(sample, by_grade[sample.grade] if by_grade else FITTED) for sample in samples() if sample.kind in kinds]
    return [Prediction(sample, sample.paths(refit), refit) for sample, refit in chosen]


@dataclass(frozen=True)
class Score:
    """The errors on one kind of sample, in HRC.

    `mean_error` is the mean absolute error. `hardest` and `softest` are the extreme errors. `under` and `over` are the
    shares of heats outside the predicted range, and `width` is that range's mean width.
    """

    points: int
    mean_error: float
    bias: float
    hardest: float
    softest: float
    under: float
    over: float
    width: float


def score(predicted: list[Prediction], kind: Kind, scatter: Scatter = SCATTER) -> Score:
    """Compare the predictions for one kind of sample with their measurements."""
    chosen = [prediction for prediction in predicted if prediction.sample.kind == kind]
    measured = np.concatenate([prediction.sample.hrc for prediction in chosen])
    known = np.isfinite(measured)
    middle, low, high = np.hstack([prediction.hrc(scatter) for prediction in chosen])[:, known]
    heats = np.hstack([prediction.heats for prediction in chosen])[:, known]
    errors = middle - measured[known]
    return Score(
        points=len(errors),
        mean_error=np.abs(errors).mean(),
        bias=errors.mean(),
        hardest=errors.max(),
        softest=errors.min(),
        under=(heats < low).mean(),
        over=(heats > high).mean(),
        width=(high - low).mean(),
    )


def martensite_errors(predicted: list[Prediction]) -> Array:
    """Return the errors in the fraction of martensite. It includes retained austenite, as it does in the atlas."""
    return np.array(
        [
            estimate(prediction.sample.steel, path, refit=prediction.refit).shares[2, 0] - measured
            for prediction in predicted
            if prediction.sample.phases
            for path, measured in zip(prediction.paths, prediction.sample.phases[1], strict=True)
        ]
    )


def report(title: str, predicted: list[Prediction], scatter: Scatter = SCATTER) -> None:
    """Print a table of the errors for each kind of sample."""
    print(f"\n{title}\n{'HRC':14}points error   bias  too hard  too soft  under the range  over it  its width")
    for kind in KINDS:
        result = score(predicted, kind, scatter)
        errors = f"{result.points:6}{result.mean_error:6.2f}{result.bias:+7.2f}"
        extremes = f"{result.hardest:10.1f}{-result.softest:10.1f}"
        print(f"{kind:14}{errors}{extremes}{result.under:17.1%}{result.over:9.1%}{result.width:11.1f}")
    martensite = martensite_errors(predicted)
    print(f"the atlas's martensite, {len(martensite)} points: ", end="")
    print(f"error {np.abs(martensite).mean():.1%}, bias {martensite.mean():+.1%}")


def with_certificate(sample: Sample) -> tuple[Array, Array]:
    """Predict a measured heat from the ten end-quench readings that a mill certificate would give.

    Return the HRC that was measured at the other distances, and the likeliest, low and high HRC predicted there.
    """
    assert sample.distances is not None
    given = np.isin(np.rint(sample.distances / SIXTEENTH), CERTIFICATE_DISTANCES)
    readings = tuple(zip(sample.distances[given], np.maximum(sample.hrc[given], 5), strict=True))
    heat = replace(sample, steel=replace(sample.steel, jominy=readings))
    return sample.hrc[~given], Prediction(heat, sample.paths(FITTED), FITTED).hrc()[:, ~given]


def report_certificates() -> None:
    """Print the error on the measured heats when each has a mill certificate."""
    measured, predicted = zip(*(with_certificate(sample) for sample in samples() if sample.kind == "heat"), strict=True)
    hrc = np.concatenate(measured)
    (middle, low, high) = np.hstack(predicted)
    inside = np.mean((low <= hrc) & (hrc <= high))
    print(f"\nThe five heats, each given ten readings, at the {len(hrc)} others: ", end="")
    print(f"error {np.abs(middle - hrc).mean():.2f} HRC; {inside:.0%} in a range {(high - low).mean():.1f} wide")


def fit_scatter(predicted: list[Prediction]) -> Scatter:
    """Return the widths of the range that minimise the quantile loss at 5 % and 95 %."""
    from scipy.optimize import minimize

    names = ("soft_pace", "hard_pace", "soft_martensite", "hard_martensite", "soft_products", "hard_products")
    heats = np.hstack([prediction.heats for prediction in predicted])
    weights = np.concatenate(
        [
            np.full(len(prediction.sample.hrc), 1 if prediction.sample.limits else MEASURED_WEIGHT)
            for prediction in predicted
        ]
    )

    def loss(logarithms: Array) -> float:
        scatter = replace(SCATTER, **dict(zip(names, np.exp(logarithms), strict=True)))
        _, low, high = np.hstack([prediction.hrc(scatter) for prediction in predicted])
        losses = (heats - low) * (0.05 - (heats < low)) + (heats - high) * (0.95 - (heats < high))
        return float(np.nanmean(weights * losses))

    start = np.log([getattr(SCATTER, name) for name in names])
    options = {"initial_simplex": start + 0.2 * np.eye(7, 6, -1), "xatol": 0.03, "fatol": 5e-4}
    best = np.exp(minimize(loss, start, method="Nelder-Mead", options=options).x)
    return replace(SCATTER, **{name: float(f"{value:.2g}") for name, value in zip(names, best, strict=True)})


def cross_validate() -> None:
    """Refit the constants, and print the errors on each grade when it is left out of the fit."""
    from benchmarks.hardness_fit import FixedCooling, refit

    best = refit(samples(), FITTED)
    print(f"\n{best}")
    cooling = FixedCooling(samples(), best)
    unseen = predictions(by_grade={grade: cooling.fit(grade) for grade in {sample.grade for sample in samples()}})
    scatter = fit_scatter(unseen)
    print(scatter)
    report("Each grade left out of the fit", unseen, scatter)


def main() -> None:
    report("With the constants as shipped", predictions())
    report_certificates()
    if "--refit" in sys.argv:
        cross_validate()


if __name__ == "__main__":
    main()
