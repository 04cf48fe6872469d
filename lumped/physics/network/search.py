"""Peaks and first crossings. A stretch of time is passed over only if a bound proves that it cannot hold the answer,
so a brief spike is never missed between samples."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from lumped.physics.network.modes import Array, Indices
from lumped.physics.network.response import Response

SPLIT = 2


@dataclass
class _Stretches:
    """A row for each stretch, and a column for each lump. Whoever looks at them marks those to `refine`."""

    start: Array
    span: Array
    first: Array
    last: Array
    bulge: Array
    refine: NDArray[np.bool_] = field(init=False)

    @property
    def ceiling(self) -> Array:
        return np.maximum(self.first, self.last) + self.bulge


def _stretches(response: Response, lumps: Indices, signs: Array) -> Iterator[_Stretches]:
    """Every piece, then the parts of those that were marked, the earliest first. Temperatures carry `signs`."""
    spans = np.diff(response.switchings)
    waiting = [(np.arange(len(spans)), np.zeros(len(spans)), spans)]
    while waiting:
        pieces, since, until = waiting.pop()
        if len(pieces) > (batch := response.batch):
            waiting.append((pieces[batch:], since[batch:], until[batch:]))
            pieces, since, until = pieces[:batch], since[:batch], until[:batch]
        ends = (signs * response.within(pieces, times, lumps) for times in (since, until))
        bulge = response.bulge(pieces, since, until - since, lumps)
        first, last = ends
        found = _Stretches((response.switchings[pieces] + since)[:, None], (until - since)[:, None], first, last, bulge)
        yield found
        if (marked := found.refine.any(axis=1)).any():
            cuts = np.linspace(since[marked], until[marked], SPLIT + 1, axis=1)
            waiting.append((np.repeat(pieces[marked], SPLIT), cuts[:, :-1].ravel(), cuts[:, 1:].ravel()))


def extremes(response: Response, lumps: Indices, sign: float, tolerance: float) -> Array:
    """Each lump's highest temperature, or with the `sign` −1 its lowest, to within a share of the lumps' whole span."""
    known = sign * response.at(np.union1d(response.switchings, np.linspace(0, response.switchings[-1], 33)), lumps)
    best = known.max(axis=0)
    slack = tolerance * max(np.ptp(known), 1.0)
    for found in _stretches(response, lumps, np.full(len(lumps), sign)):
        best = np.maximum(best, found.last.max(axis=0))
        found.refine = (found.ceiling > best + slack) & (found.bulge > slack)
    return sign * best


def first_times(response: Response, lumps: Indices, levels: Array, signs: Array, slack: float) -> Array:
    """When each lump first rises (sign 1) or falls (−1) to its level, to within `slack` kelvin. Infinite if never."""
    levels = signs * levels
    times, latest = np.full(len(lumps), np.inf), np.full(len(lumps), np.inf)
    for found in _stretches(response, lumps, signs):
        passed, straight = found.last >= levels, found.bulge <= slack
        latest = np.minimum(latest, np.where(passed, found.start + found.span, np.inf).min(axis=0))
        rise = found.last - found.first
        share = np.divide(levels - found.first, rise, out=np.zeros_like(rise), where=passed & (found.first < levels))
        times = np.minimum(times, np.where(passed & straight, found.start + share * found.span, np.inf).min(axis=0))
        found.refine = ~straight & (found.ceiling >= levels) & (found.start < latest)
    return np.minimum(times, latest)
