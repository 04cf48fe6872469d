"""Find peaks and first crossings.

A stretch of time is ignored only if a bound proves that it cannot hold the answer, so a brief spike is never missed
between samples.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from lumped.model.arrays import Array
from lumped.physics.network.modes import Indices
from lumped.physics.network.response import Response

PARTS_PER_SPLIT = 2


@dataclass
class _Stretches:
    """Stretches of time, with a row for each and a column for each lump.

    `first` and `last` are the temperatures at their ends. The caller sets `refine` to mark those to split.
    """

    start: Array
    span: Array
    first: Array
    last: Array
    bulge: Array
    refine: NDArray[np.bool_] = field(init=False)

    @property
    def ceiling(self) -> Array:
        """An upper bound on the temperature within each stretch."""
        return np.maximum(self.first, self.last) + self.bulge


def _stretches(response: Response, lumps: Indices, signs: Array) -> Iterator[_Stretches]:
    """Yield every piece, and then the parts of those that were marked, the earliest first.

    Temperatures are multiplied by `signs`.
    """
    spans = np.diff(response.switchings)
    waiting = [(np.arange(len(spans)), np.zeros(len(spans)), spans)]
    while waiting:
        pieces, since, until = waiting.pop()
        batch = response.batch
        if len(pieces) > batch:
            waiting.append((pieces[batch:], since[batch:], until[batch:]))
            pieces = pieces[:batch]
            since = since[:batch]
            until = until[:batch]
        ends = (signs * response.within(pieces, times, lumps) for times in (since, until))
        bulge = response.bulge(pieces, since, until - since, lumps)
        first, last = ends
        stretches = _Stretches(
            start=(response.switchings[pieces] + since)[:, None],
            span=(until - since)[:, None],
            first=first,
            last=last,
            bulge=bulge,
        )
        yield stretches
        marked = stretches.refine.any(axis=1)
        if marked.any():
            cuts = np.linspace(since[marked], until[marked], PARTS_PER_SPLIT + 1, axis=1)
            waiting.append((np.repeat(pieces[marked], PARTS_PER_SPLIT), cuts[:, :-1].ravel(), cuts[:, 1:].ravel()))


def extremes(response: Response, lumps: Indices, sign: float, tolerance: float) -> Array:
    """Return each lump's highest temperature, or with the `sign` −1 its lowest.

    The `tolerance` is a fraction of the lumps' whole span.
    """
    known = sign * response.at(np.union1d(response.switchings, np.linspace(0, response.switchings[-1], 33)), lumps)
    best = known.max(axis=0)
    slack = tolerance * max(np.ptp(known), 1.0)
    for stretches in _stretches(response, lumps, np.full(len(lumps), sign)):
        best = np.maximum(best, stretches.last.max(axis=0))
        stretches.refine = (stretches.ceiling > best + slack) & (stretches.bulge > slack)
    return sign * best


def first_times(response: Response, lumps: Indices, levels: Array, signs: Array, slack: float) -> Array:
    """Return when each lump first rises (sign 1) or falls (−1) to its level, to within `slack` kelvin.

    The time is infinite if it never does.
    """
    levels = signs * levels
    times, latest = np.full(len(lumps), np.inf), np.full(len(lumps), np.inf)
    for stretches in _stretches(response, lumps, signs):
        passed = stretches.last >= levels
        straight = stretches.bulge <= slack
        latest = np.minimum(latest, np.where(passed, stretches.start + stretches.span, np.inf).min(axis=0))
        rise = stretches.last - stretches.first
        share = np.divide(
            levels - stretches.first, rise, out=np.zeros_like(rise), where=passed & (stretches.first < levels)
        )
        times = np.minimum(
            times, np.where(passed & straight, stretches.start + share * stretches.span, np.inf).min(axis=0)
        )
        stretches.refine = ~straight & (stretches.ceiling >= levels) & (stretches.start < latest)
    return np.minimum(times, latest)
