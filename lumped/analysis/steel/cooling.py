"""Estimate how far the uncertainty in h moves each point's cooling, from the history that was solved."""

from collections.abc import Sequence

import numpy as np

from lumped.analysis.media.heat_transfer import TYPED_H_RANGE
from lumped.analysis.solver.conditions import Conditions
from lumped.model.arrays import Array
from lumped.model.history import History
from lumped.physics.steel.path import Path

MAX_SURFACE_GAIN = 2.0  # the time to a temperature at the very surface is proportional to 1/h² at most
MIN_COOLING_EXCESS = 10  # K above the fluid: a part that is nearer is being held, not cooled (an estimate)


def cooling_uncertainty(history: History, stages: Sequence[Conditions], path: Path) -> Array:
    """Return how much slower and faster each point may cool while it reacts, as natural logarithms [2, points].

    The time is proportional to h^−n, where n is the surface film's fraction of the whole thermal resistance. That
    equals (T_surface − T_fluid)/(T_mean − T_fluid).
    """
    if len(history.joined("time")) < 2:
        return np.zeros((2, 1))
    # The low and high factors on each stage's h. A history may go on cooling in air after its last stage.
    h_ranges = [stage.heat_transfer.range for stage in stages] + [TYPED_H_RANGE]
    step_counts = [len(trace.time) for trace in history.traces]
    log_h_ranges = np.abs(np.log(np.repeat(h_ranges[: len(history.traces)], step_counts, axis=0)))
    fluid = history.joined("fluid")[1:]
    surface_excess, mean_excess = (
        np.maximum(np.abs(history.joined(place)[1:] - fluid), 1e-6) for place in ("surface", "mean")
    )
    # A point that is nearer to the fluid's temperature than the mean is depends more strongly on h.
    gain = np.clip(mean_excess[:, None] / np.maximum(path.temperatures[1:] - fluid[:, None], 1e-6), 1, MAX_SURFACE_GAIN)
    # Each time step counts by how much the steel reacts in it.
    weights = path.by_step.sum(axis=0)
    is_cooling = mean_excess > MIN_COOLING_EXCESS  # in a hold, the clock and not h sets the time
    film_fraction = np.minimum(surface_excess / mean_excess, 1)
    weighted_exponents = weights * film_fraction[:, None] * gain * is_cooling[:, None]
    return log_h_ranges[1:].T @ weighted_exponents / np.maximum(weights.sum(axis=0), 1e-300)
