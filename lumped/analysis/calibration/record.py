"""Find the quench in a log: it is where the readings go from their farthest from the medium towards it."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter

from lumped.analysis.calibration.signals import noise_of, thinned
from lumped.model.arrays import Array
from lumped.model.log import Sensor
from lumped.model.measures import DIFFERENCE, Measure
from lumped.model.messages import InputError, degrees

# These thresholds are estimates. The "span" is the part's first difference from the medium's temperature.
MIN_READINGS = 5
OUTLINE_POINTS = 2000
QUENCH_BEGUN_FRACTION = 0.12  # of the whole change: the quench has surely begun
UNDER_WAY = 0.35  # of the whole change: the quench is well under way
MIN_CHANGE = 1.0  # K
NOISE_MULTIPLE = 6  # standard deviations: a smaller change may be noise
MIN_FALL = 0.05  # of the log's range of temperature
MAIN_FALL = 0.6  # of the largest fall: the first fall that is this deep is the quench
SETTLED_FRACTION = 0.02  # of the span; nearer to the medium than that, an error in its temperature dominates
LEVEL_DRIFT = 0.001  # of the span: the log is at rest if it drifts by less
TURNS_BACK = 0.15  # of the span: more than the latent heat of a steel can do
SECOND_QUENCH_FALL = 0.5  # of the span
MIN_LEVEL_READINGS = 4  # to judge whether the end of a log is level (an estimate)


@dataclass(frozen=True, eq=False)
class Record:
    """The quench's outline on one sensor, from the log's start until the part has settled or left the medium.

    `theta` is the fraction of the first difference from the medium that remains, and `peak` is the index at which it is
    1. `repeats` says that another quench follows in the log.
    """

    time: Array
    theta: Array
    peak: int
    span: float  # the first difference: positive for cooling
    settles_at: float | None
    repeats: bool

    def time_at(self, fraction: float) -> float:
        """Return the time by which this fraction of the record's whole change has been made."""
        theta = np.minimum.accumulate(self.theta[self.peak :])
        level = 1 - fraction * (1 - self.theta[-1])
        after = max(int(np.argmax(theta <= level)), 1)
        return float(np.interp(level, theta[[after, after - 1]], self.time[self.peak :][[after, after - 1]]))

    @property
    def end(self) -> float:
        """The time at which the record ends."""
        return float(self.time[-1])


def column_of(sensor: Sensor) -> str:
    """Return the sensor's name as an error message gives it."""
    return f'column "{sensor.name}"'


def require_readings(sensor: Sensor, where: str = "", min_count: int = MIN_READINGS) -> None:
    """Raise InputError if the sensor has too few readings."""
    if len(sensor.time) < min_count:
        problem = f"is too short: it has {len(sensor.time)} usable readings{where}, and this fit needs {min_count}."
        raise InputError(column_of(sensor), problem, " Log more often or for longer, or trim less.")


def _settled_level(time: Array, theta: Array) -> float | None:
    """Return the theta at which the log comes to rest, or None if its last third is not level."""
    half_time = time[np.argmax(theta < (1 + theta.min()) / 2)]
    late = time >= time[-1] - (time[-1] - half_time) / 3
    if late.sum() < MIN_LEVEL_READINGS:
        return None
    first, second = np.array_split(theta[late], 2)
    return float(second.mean()) if abs(first.mean() - second.mean()) < LEVEL_DRIFT else None


def record_of(sensor: Sensor, fluid: float, *, cooling: bool) -> Record:
    """Find the first quench in a sensor's readings. Raises InputError if there is none."""
    require_readings(sensor)
    outline = thinned(sensor, OUTLINE_POINTS)[0]
    noise = noise_of(sensor)
    min_change = max(MIN_CHANGE, NOISE_MULTIPLE * noise)
    level = median_filter(outline.temperature, 5, mode="nearest")
    sign = 1 if cooling else -1
    if np.ptp(level) < min_change:
        flat = "is flat: it stays near ", degrees(float(np.median(level)))
        raise InputError(column_of(sensor), *flat, ". Choose a sensor that was in the part, or trim less.")
    excess = sign * (level - fluid)
    fall = np.maximum.accumulate(excess) - excess
    if fall.max() < max(min_change, MIN_FALL * np.ptp(level)) or excess.max() <= 0:
        runs = "goes from ", degrees(float(level[0])), " to ", degrees(float(level[-1]))
        never = f", and never {'cools' if cooling else 'warms'} towards the medium at ", degrees(fluid)
        raise InputError(column_of(sensor), *runs, *never, ". Check the start, the medium's temperature and the unit.")
    under_way = int(np.argmax(fall > MAIN_FALL * fall.max()))
    peak = int(excess[: under_way + 1].argmax())
    span = float(excess[peak])
    if span < min_change:
        near = "starts only ", Measure(abs(span), DIFFERENCE), " from the medium at ", degrees(fluid)
        raise InputError(column_of(sensor), *near, ". Check the medium's temperature and the unit.")
    theta = excess / span
    after = theta[under_way:]
    turned = np.flatnonzero(after - np.minimum.accumulate(after) > max(TURNS_BACK, NOISE_MULTIPLE * noise / span))
    stop = under_way + (int(after[: turned[0]].argmin()) + 1 if len(turned) else len(after))
    rest = _settled_level(outline.time[peak:stop], theta[peak:stop])
    settled = np.flatnonzero(theta[under_way:stop] <= max(rest or 0.0, 0.0) + SETTLED_FRACTION)
    end = under_way + int(settled[0]) + 1 if len(settled) else stop
    later = theta[stop - 1 :]
    repeats = bool(len(turned)) and (np.maximum.accumulate(later) - later).max() > SECOND_QUENCH_FALL
    settles_at = None if rest is None else fluid + sign * span * rest
    return Record(
        time=outline.time[:end], theta=theta[:end], peak=peak, span=sign * span, settles_at=settles_at, repeats=repeats
    )
