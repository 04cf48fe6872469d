"""What austenite becomes along given temperature histories, for many points at once.

The conduction kernel runs the same reactions for their heat. Here each point's history is reduced to Scheil's sums,
from which the phases follow in closed form: so a heat that reacts sooner or later costs no further solve.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from lumped.model.arrays import Array
from lumped.model.steel import Steel
from lumped.physics.steel.critical import critical_temperatures
from lumped.physics.steel.kinetics import MARTENSITE_RATE, ferrite_limit, reaction_rates, sigmoid
from lumped.physics.steel.refit import FITTED, Refit

TABLE_STEP = 0.25  # K between the columns of the table of reaction rates
TABLE_TOP = 1000.0  # °C
GAUSS_OFFSET = 0.288675  # 1/(2·√3): the two Gauss points lie this fraction of a step from its middle
RATE_BAND = (725.0, 675.0)  # the mean rate across 700 °C; the rate at 700 °C itself can be nil in recalescence
MIN_COOLING_RATE = 1e-3  # K/s

# These are estimates. `Path.slowing` is described below.
MAX_BAR_SLOWING = 5.0  # the most that an end-quench bar shows
HOLD_SLOWING = (10.0, 40.0)  # across this range, continuous cooling becomes a hold
QUENCH_END_TEMPERATURE = 70.0  # °C
# Tempered steel's measured hardness includes what became of its retained austenite. So a quench that has made this much
# martensite, or has reached QUENCH_END_TEMPERATURE, is complete, and the austenite that it leaves reacts no further.
COMPLETE_FRACTION = 0.85
MIN_COMPLETE_FRACTION = 0.1  # of martensite, below which no quench counts as complete (an estimate)


@dataclass(frozen=True, eq=False)
class Path:
    """The histories of some points, from when each was last fully hot. Points are along the last axis.

    `coldest` is the lowest temperature so far, and infinite before that start. `by_step` is what each step adds to the
    three reactions' sums, which are 1 at their end. `before_ms` sums it until martensite first forms, and `after_ms`
    from then on, for the `unhardened` share of the austenite. `formed_at` are the reactions' mean temperatures.
    `slowing` is how many times slower a point cools through the bainite range than past 700 °C.
    """

    time: Array
    temperatures: Array
    coldest: Array
    by_step: Array
    before_ms: Array
    after_ms: Array
    unhardened: Array
    ferrite_limit: Array
    formed_at: Array
    rate_at_700: Array
    slowing: Array

    @property
    def held(self) -> Array:
        """How far bainite forms in a hold: from 0 in continuous cooling, to 1."""
        return np.log(np.clip(self.slowing, *HOLD_SLOWING) / HOLD_SLOWING[0]) / np.log(
            HOLD_SLOWING[1] / HOLD_SLOWING[0]
        )

    @property
    def bar_rate(self) -> Array:
        """The rate at 700 °C; but for a point that then lingers, that of the end-quench bar which lingers as long."""
        return self.rate_at_700 / np.maximum(self.slowing / MAX_BAR_SLOWING, 1)


@lru_cache(maxsize=64)
def _rate_table(steel: Steel, refit: Refit) -> Array:
    """Tabulate the three reactions' rates against temperature, scaled so that a sum of 1 completes each."""
    return reaction_rates(steel, np.arange(0, TABLE_TOP + TABLE_STEP, TABLE_STEP), refit) / sigmoid()[1][-1]


def martensite_share(steel: Steel, temperature: Array | float) -> Array:
    """Return the fraction of the austenite at Ms that is martensite at this temperature.

    It is 1 − exp(−0.011·(Ms − T)) below Ms, after Koistinen and Marburger.
    """
    return -np.expm1(-MARTENSITE_RATE * np.maximum(critical_temperatures(steel).ms - temperature, 0))


def hardened_share(steel: Steel, coldest: Array) -> Array:
    """Return how complete the quench is, from 0 at Ms to 1, for points that have been this cold."""
    complete = min(
        COMPLETE_FRACTION, max(float(martensite_share(steel, QUENCH_END_TEMPERATURE)), MIN_COMPLETE_FRACTION)
    )
    return np.minimum(martensite_share(steel, coldest) / complete, 1)


def _when_below(time: Array, temperatures: Array, coldest: Array, level: Array) -> Array:
    """Return when each point first falls below its level, or NaN if it never does."""
    below = coldest < level
    points = np.arange(coldest.shape[1])
    after = np.maximum(below.argmax(axis=0), 1)
    hot, cold = temperatures[after - 1, points], temperatures[after, points]
    crossing = time[after - 1] + (time[after] - time[after - 1]) * (hot - level) / np.maximum(hot - cold, 1e-9)
    return np.where(below[-1], crossing, np.nan)


def _rate_at_700(time: Array, temperatures: Array, coldest: Array, peak: Array) -> Array:
    """Return each point's mean cooling rate across RATE_BAND, or just under its peak if that is lower."""
    upper = np.minimum(RATE_BAND[0], peak - 1)
    lower = np.minimum(RATE_BAND[1], upper - 20)
    duration = _when_below(time, temperatures, coldest, lower) - _when_below(time, temperatures, coldest, upper)
    return np.fmax((upper - lower) / np.maximum(duration, 1e-9), MIN_COOLING_RATE)


def _weighted_mean(values: Array, weights: Array, default: Array | float) -> Array:
    """Average over the steps, which are the last axis but one. Where all weights are 0, give the default."""
    total = weights.sum(axis=-2)
    return np.where(total > 0, (values * weights).sum(axis=-2) / np.maximum(total, 1e-300), default)


def path_of(steel: Steel, time: Array, temperatures: Array, refit: Refit = FITTED) -> Path:
    """Sum the reactions along the histories time[steps] and temperatures[steps, points], by Scheil's rule."""
    critical = critical_temperatures(steel)
    peak = temperatures.max(axis=0)
    if len(time) < 2:
        time = time.repeat(2)
        temperatures = temperatures.repeat(2, axis=0)
    hot = temperatures >= np.minimum(critical.ae3 - 1, peak)
    started = np.arange(len(time))[:, None] >= len(time) - 1 - hot[::-1].argmax(axis=0)
    coldest = np.minimum.accumulate(np.where(started, temperatures, np.inf), axis=0)

    middle = (temperatures[1:] + temperatures[:-1]) / 2
    change = np.diff(temperatures, axis=0)
    table = _rate_table(steel, refit)
    first, second = (
        table.take(((middle + side * change) / TABLE_STEP + 0.5).astype(np.intp), axis=1, mode="clip")
        for side in (-GAUSS_OFFSET, GAUSS_OFFSET)
    )
    by_step = (first + second) * (started[:-1] * np.diff(time)[:, None] / 2)
    unhardened = 1 - hardened_share(steel, coldest[:-1])
    by_step *= unhardened > 0
    late = unhardened < 1
    after_ms = (by_step * late).sum(axis=1)
    while_running = np.diff(np.minimum(by_step.cumsum(axis=1), 1), axis=1, prepend=0)
    formed_at = _weighted_mean(middle, while_running, np.array([[critical.ae1], [critical.ae1], [critical.bs]]))
    rate = _rate_at_700(time, temperatures, coldest, peak)
    slowing = rate * by_step[2].sum(axis=0) / max(table[2].sum() * TABLE_STEP, 1e-300)
    return Path(
        time=time,
        temperatures=temperatures,
        coldest=coldest,
        by_step=by_step,
        before_ms=(by_step * ~late).sum(axis=1),
        after_ms=after_ms,
        unhardened=_weighted_mean(unhardened, by_step.sum(axis=0) * late, 0.0),
        ferrite_limit=_weighted_mean(ferrite_limit(steel, middle), by_step[0], 0.0),
        formed_at=formed_at,
        rate_at_700=rate,
        slowing=slowing,
    )


def reheated_into_austenite(steel: Steel, path: Path) -> NDArray[np.bool_]:
    """Return which points cooled, and were then heated past Ae1 but not Ae3."""
    critical = critical_temperatures(steel)
    return np.logical_or.reduce((path.temperatures > critical.ae1 + 1) & (path.coldest < critical.bs))


def extent_after(sums: Array) -> Array:
    """Return the extent X of a reaction, from 0 to 1, from its Scheil sum.

    This inverts S(X) = sum·S(1), where S is Li's sigmoid function in `kinetics`.
    """
    extent, integral = sigmoid()
    return np.interp(sums * integral[-1], integral, extent)


def products_after(sums: Array, max_ferrite: Array) -> Array:
    """Return the shares of ferrite with pearlite, and of bainite, from the three reactions' Scheil sums.

    The first share is 1 − (1 − max_ferrite·X_ferrite)·(1 − X_pearlite), where X is a reaction's extent.
    """
    extent, integral = sigmoid()
    first, second = extent_after(sums[:2])
    soft = 1 - (1 - max_ferrite * first) * (1 - second)
    # Bainite nucleates on ferrite and pearlite, so it goes on from their extent.
    together = extent_after(np.interp(soft, extent, integral) / integral[-1] + sums[2])
    return np.array([soft, np.maximum(together - soft, 0)])


def products(path: Path, pace: Array) -> Array:
    """Return the shares of ferrite with pearlite, and of bainite, as [2, heats, points].

    `pace[3, heats, points]` is the factor on the rate of each reaction in each heat.
    """
    fractions = products_after(path.before_ms[:, None] * pace, path.ferrite_limit)
    if path.unhardened.any():
        later = products_after((path.before_ms + path.after_ms)[:, None] * pace, path.ferrite_limit)
        fractions += path.unhardened * (later - fractions)
    return fractions
