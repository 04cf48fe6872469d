"""The temperatures at any time, in closed form between switchings.

A time s after a switching, a mode under the forcing q + q′·s is at
    y = y₀·exp(−x) + q·s·φ₁(x) + q′·s²·φ₂(x),  with x = rate·s, φ₁ = (1 − exp(−x))/x and φ₂ = (1 − φ₁)/x,
which holds for the rate 0 too. A sine adds its own steady swing.
"""

import math
from collections.abc import Mapping

import numpy as np
from scipy.special import exprel

from lumped.model.arrays import Array
from lumped.model.curves import Schedule, Sine
from lumped.physics.network.modes import Indices, Modes
from lumped.physics.network.schedules import line_at

MAX_BATCH_VALUES = 500_000  # times × modes that are calculated together, which bounds the memory


def _second_phi(x: Array) -> Array:
    """Return φ₂(x), by its series near 0, where the formula loses its digits."""
    series = 1 / 2 - x / 6 * (1 - x / 4 * (1 - x / 5 * (1 - x / 6)))
    return np.divide(1 - exprel(-x), x, out=series, where=x > 1e-2)


class Response:
    """A network's temperatures as a function of time.

    `drives` gives, for each schedule, the heat that one unit of it puts into each lump. `switchings` are times from 0
    to the end. A `piece` is the interval that starts at one of them.
    """

    def __init__(self, modes: Modes, initial: Array, drives: Mapping[Schedule, Array], switchings: Array) -> None:
        self.modes = modes
        self.switchings = switchings
        forcing = modes.forcing(np.column_stack(list(drives.values()))).T
        spans = np.diff(switchings)
        # Read in the middle of each piece, where rounding cannot put the time on the wrong side of a jump.
        values, slopes = np.array([line_at(schedule, switchings[:-1] + spans / 2) for schedule in drives]).transpose(
            1, 2, 0
        )
        self._level = (values - slopes * spans[:, None] / 2) @ forcing
        self._slope = slopes @ forcing
        self._ramps = bool(slopes.any())

        sines = [(schedule, row) for schedule, row in zip(drives, forcing, strict=True) if isinstance(schedule, Sine)]
        self._frequencies = np.array([math.tau / sine.period for sine, _ in sines])
        amplitudes = np.array([sine.amplitude * row for sine, row in sines]).reshape(len(sines), len(initial))
        swings = amplitudes / (modes.rates + 1j * self._frequencies[:, None])
        self._swings = swings @ modes.shapes.T

        decays = np.exp(-spans[:, None] * modes.rates)
        gains = self._forced(np.arange(len(spans)), spans)
        self._start = np.empty_like(gains)
        state = modes.state(initial) - swings.imag.sum(axis=0)
        for piece in range(len(spans)):
            self._start[piece] = state
            state = decays[piece] * state + gains[piece]

    @property
    def batch(self) -> int:
        """How many times to calculate together."""
        return max(MAX_BATCH_VALUES // (len(self.modes.rates) + len(self._frequencies)), 1)

    def _forced(self, pieces: Indices, since: Array) -> Array:
        """Return what the forcing has added to each mode, at a time `since` the start of each piece."""
        s = since[:, None]
        x = s * self.modes.rates
        forced = self._level[pieces] * s * exprel(-x)
        return forced + self._slope[pieces] * s**2 * _second_phi(x) if self._ramps else forced

    def within(self, pieces: Indices, since: Array, lumps: Indices) -> Array:
        """Return the lumps' temperatures, a row for each time `since` the start of its piece."""
        states = self._start[pieces] * np.exp(-since[:, None] * self.modes.rates) + self._forced(pieces, since)
        turns = np.exp(1j * (self.switchings[pieces] + since)[:, None] * self._frequencies)
        return states @ self.modes.shapes[lumps].T + (turns @ self._swings[:, lumps]).imag

    def at(self, times: Array, lumps: Indices) -> Array:
        """Return the lumps' temperatures, with a row for each time."""
        pieces = np.searchsorted(self.switchings[1:-1], times, side="right")
        since = times - self.switchings[pieces]
        batches = (slice(first, first + self.batch) for first in range(0, max(len(times), 1), self.batch))
        return np.vstack([self.within(pieces[batch], since[batch], lumps) for batch in batches])

    def bulge(self, pieces: Indices, since: Array, spans: Array, lumps: Indices) -> Array:
        """Return a bound on how far each lump's temperature departs from a straight line over each span.

        Each span starts at the time `since` the start of its piece.

        A mode's curvature decays as exp(−rate·s), so it strays by at most that at the start × min(span²/8, 1/rate²).
        """
        rates = self.modes.rates
        eighth = spans[:, None] ** 2 / 8
        curvature = np.abs(rates * (rates * self._start[pieces] - self._level[pieces]) + self._slope[pieces])
        deviations = curvature * np.exp(-since[:, None] * rates) * eighth / np.maximum(eighth * rates**2, 1)
        swings = np.minimum(eighth * self._frequencies**2, 2) @ np.abs(self._swings[:, lumps])
        return deviations @ np.abs(self.modes.shapes[lumps]).T + swings
