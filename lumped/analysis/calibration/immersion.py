"""Make a first guess at when the part left the furnace and when it met the medium.

Early on, the part responds linearly to a change of heat flux. So the readings are written as a sum of its responses to
steps of flux, none negative (Duhamel's superposition). The immersion is the step that takes the flux past what air can
draw. This allows for the sensor's lag, which a threshold on the readings would not.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import nnls

from lumped.analysis.calibration.record import QUENCH_BEGUN_FRACTION, UNDER_WAY, Record, column_of
from lumped.analysis.calibration.rig import Rig
from lumped.analysis.calibration.signals import thinned
from lumped.analysis.calibration.simulator import Simulator, Trial, air_flux
from lumped.analysis.findings.curve_values import mean_capacity
from lumped.model.arrays import Array
from lumped.model.curves import as_curve
from lumped.model.log import Sensor
from lumped.model.messages import InputError
from lumped.model.stage import Until

# These settings are estimates. They only shape a first guess and its bounds; the fit then refines it.
LONGEST_TRANSFER = 60.0  # s
MAX_AIR_FACTOR = 1.35  # of a scaled part's loss: a black body in a draught
MIN_TRANSFER_TEMPERATURE = 100.0  # °C: a cooler part loses too little in air to matter
MIN_QUENCH_OVER_AIR = 1.5  # the medium's flux must exceed the most that air draws by this factor to be told from it
ONSET_FLUX_FRACTION = 0.3  # of the typical flux: marks the immersion when there is no time in air
LOOK_BACK = 8  # the search starts this many times the time from QUENCH_BEGUN_FRACTION to UNDER_WAY before BEGUN
MAX_POINTS = 300
MAX_WEIGHT_COUNT = 10  # a mean of more readings than this gets no more weight
PROBING_CHANGE = 0.005  # of the difference from the medium: so small a change leaves the flux constant
STEPS = 120  # steps of flux
FLUX_LIMIT = 1e10  # W/m², a thousand times that of the fiercest boiling


class TooQuick(InputError):
    """The readings could not come from this part under any h."""


@dataclass(frozen=True)
class Onset:
    """A first guess at how the quench began, in the log's time.

    `start` is where the readings that matter begin. `h` is a rough mean for the first part of the quench.
    """

    start: float
    initial: float
    immersion: float
    transfer: float
    h: float
    may_transfer: bool


def _step_response(rig: Rig, depth: float | None, times: Array) -> Array:
    """Return the change of temperature at a depth under 1 W/m², from an h so small that the flux stays constant."""
    longest = float(times.max())
    capacity = mean_capacity(rig.case(1.0, Until("time", 1)), rig.initial, rig.initial)
    h = PROBING_CHANGE * capacity * rig.shape.volume_over_area / longest
    simulator = Simulator(replace(rig, emissivity=0.0, transformation=False), h, longest / 30, rough=True)
    run = simulator.run(
        Trial(as_curve(h), rig.initial), longest, simulator.steps_at(np.geomspace(1e-5, 1, 80) * longest)
    )
    change = rig.initial - run.at(depth, times.ravel()).reshape(times.shape)
    return change / (h * (rig.initial - rig.fluid))


def onset_of(rig: Rig, sensor: Sensor, record: Record) -> Onset:
    """Estimate the onset from one sensor. Raises TooQuick if no flux could change its readings so fast."""
    early = record.time_at(QUENCH_BEGUN_FRACTION)
    late = record.time_at(UNDER_WAY)
    start = max(early - max(LOOK_BACK * (late - early), LONGEST_TRANSFER), float(sensor.time[0]))
    last = sensor.time[min(int(np.searchsorted(sensor.time, late)), len(sensor.time) - 1)]
    readings, counts = thinned(sensor.between(start, last), MAX_POINTS)
    window = last - start
    step_times = last - np.geomspace(window, min((late - early) / 3, window / 4), STEPS)
    rig = replace(rig, initial=rig.fluid + record.span)
    responses = _step_response(rig, sensor.depth, np.maximum(readings.time[:, None] - step_times, 0))
    if responses.max() * FLUX_LIMIT < abs(record.span):
        raise TooQuick(
            column_of(sensor),
            "changes faster than heat can flow to its place in this part. ",
            "Check the unit of time, the part's size and where the sensor sat.",
        )
    # Under a steady h the flux fades as the part nears the medium. Let each step fade, or the onset comes out early.
    fading = np.interp(step_times, record.time, np.clip(record.theta, 0.1, 1)) ** 2
    responses = responses @ (
        np.diag(fading) + np.tril(np.ones((STEPS, STEPS)), -1) * np.diff(fading, prepend=1)[:, None]
    )

    sign = np.sign(record.span)
    scale = responses.max()
    level = np.ones((len(counts), 1))
    weights = np.sqrt(np.minimum(counts, MAX_WEIGHT_COUNT))[:, None]
    change = sign * (rig.initial - readings.temperature)[:, None]
    # The last two columns correct the initial temperature, upwards or downwards.
    design = weights * np.hstack([responses / scale, level, -level])
    coefficients = nnls(design, (weights * change)[:, 0], maxiter=50 * STEPS)[0]
    flux = np.cumsum(coefficients[:STEPS]) / scale
    initial = float(rig.initial - sign * (coefficients[-2] - coefficients[-1]))

    # The last steps hardly show in the readings, so they can be anything. Take one that has shown.
    contributions = coefficients[:STEPS] * responses[-1]
    median_step = np.argmax(np.cumsum(contributions) > contributions.sum() / 2)
    typical = max(float(contributions.sum() / responses[-1].max()), float(flux[median_step]))
    air = air_flux(initial)
    may_transfer = (
        initial > max(MIN_TRANSFER_TEMPERATURE, rig.fluid) and flux.max() > MIN_QUENCH_OVER_AIR * MAX_AIR_FACTOR * air
    )
    threshold = MAX_AIR_FACTOR * air if may_transfer else ONSET_FLUX_FRACTION * typical
    step = int(np.argmax(flux > threshold))
    transfer = float(flux[:step] @ np.diff(step_times)[:step] / air) if may_transfer else 0.0
    immersion = float(step_times[step])
    transfer = min(transfer, immersion - start)
    start = max(start, immersion - 2 * transfer - (late - immersion))
    return Onset(
        start=start,
        initial=initial,
        immersion=immersion,
        transfer=transfer,
        h=typical / abs(record.span),
        may_transfer=may_transfer,
    )
