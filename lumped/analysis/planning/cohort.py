"""Take many samples of a case through its cycle together, one stage at a time.

Each sample carries its state on to the next stage. Cases that begin with the same stages share that work.
"""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

import numpy as np

from lumped.analysis.parallel import Progress, mapped
from lumped.analysis.planning.memo import Memo
from lumped.analysis.planning.sampler import Sampler
from lumped.analysis.solver.marching import run_stages
from lumped.analysis.solver.properties import PartProperties
from lumped.model.arrays import Array
from lumped.model.messages import LumpedError
from lumped.physics.conduction.grid import Grid
from lumped.physics.conduction.record import CORE, TIME

LEVELS = 128  # values that each input takes, so that samples can share their tables
DIMENSION_STEP = 24  # spare dimensions are drawn, so that a cycle with one station more gets the same samples
CACHE_BYTES = 100e6


@dataclass(frozen=True, eq=False, slots=True)
class Sample:
    """One part and its inputs, after some stages. `curves` has the columns TIME and CORE of each of those stages."""

    offsets: list[float]
    grid: Grid
    properties: PartProperties
    state: Array
    last_row: Array | None = None
    baths: Mapping[object, float] = field(default_factory=dict)
    curves: tuple[Array, ...] = ()

    @property
    def size(self) -> int:
        """The bytes of its arrays, of which it shares some with the same sample at other stages."""
        arrays = (self.state, self.grid.link, self.properties.table, *self.curves)
        return sum(array.nbytes for array in arrays)


Samples = tuple[Sample | None, ...]
SAMPLES_AFTER_STAGES: Memo[Samples] = Memo(
    CACHE_BYTES, lambda samples: sum(sample.size if sample else 1 for sample in samples)
)


@dataclass(frozen=True, eq=False)
class Cohort:
    """The samples after the first `stages_done` stages. One that never ended a stage is None from then on.

    `key` holds everything that has decided them so far.
    """

    sampler: Sampler
    key: Hashable
    samples: Samples
    stages_done: int = 0

    @classmethod
    def at_start(cls, sampler: Sampler, count: int) -> "Cohort":
        """Draw the samples by seeded quasi-Monte Carlo."""
        dimensions = DIMENSION_STEP * math.ceil(sampler.dimensions / DIMENSION_STEP)

        def draw() -> Samples:
            from scipy.stats import qmc

            points = qmc.Sobol(dimensions, rng=0).random_base2(math.ceil(math.log2(count)))[:count]
            points = 2 * (np.floor(points * LEVELS) + 0.5) / LEVELS - 1
            return tuple(Sample(offsets, *sampler.part(offsets)) for offsets in points.tolist())

        key = sampler.part_key, dimensions, count
        return cls(sampler, key, SAMPLES_AFTER_STAGES.get(key, draw))

    def advanced(self, timer: float | None = None, progress: Progress | None = None) -> "Cohort":
        """Run the next stage for the time of its `timer`, or else to its own end."""
        sampler = self.sampler
        index = self.stages_done

        def advance(sample: Sample | None) -> Sample | None:
            if sample is None:
                return None
            stages = [sampler.conditions(index, sample.offsets, timer)]
            state = sample.state.copy()
            try:
                run = run_stages(
                    sample.grid,
                    sample.properties,
                    stages,
                    state,
                    sampler.tolerance,
                    sample.last_row,
                    baths=sample.baths,
                )
            except LumpedError:
                return None
            record = run.records[0]
            curves = (*sample.curves, record[:, : CORE + 1].copy())
            return Sample(
                offsets=sample.offsets,
                grid=sample.grid,
                properties=sample.properties,
                state=state,
                last_row=record[-1:].copy(),
                baths=run.baths,
                curves=curves,
            )

        key = self.key, sampler.stage_key(index), timer
        samples = SAMPLES_AFTER_STAGES.get(key, lambda: tuple(mapped(advance, self.samples, progress)))
        if progress:
            progress(1.0)
        return Cohort(sampler, key, samples, index + 1)

    def first(self, count: int) -> "Cohort":
        """Return only the first `count` samples. They are spread evenly too, if `count` is a power of two."""
        if count >= len(self.samples):
            return self
        return Cohort(self.sampler, (self.key, count), self.samples[:count], self.stages_done)

    @property
    def last_durations(self) -> Array:
        """How long the last stage took for each sample. Infinite where it never ended."""
        return np.array([sample.curves[-1][-1, TIME] if sample else math.inf for sample in self.samples])
