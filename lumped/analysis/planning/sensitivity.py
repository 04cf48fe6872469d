"""Which input matters most? Each is moved to the ends of its stated range while the others stay."""

import math
from dataclasses import dataclass

from lumped.analysis.parallel import Progress, mapped
from lumped.analysis.planning.sampler import PART_INPUTS, Sampler
from lumped.analysis.solve import solve
from lumped.model.case import Case

MIN_SWING_FRACTION = 1e-9  # of the time: a smaller swing is rounding


@dataclass(frozen=True)
class Sensitivity:
    """The cycle's time with one input at the low and at the high end of its range; infinite if it never ends."""

    input: str
    at_low: float
    at_high: float

    @property
    def swing(self) -> float:
        """The difference between the two times, in seconds."""
        return 0.0 if self.at_low == self.at_high else abs(self.at_high - self.at_low)


def sensitivities(case: Case, *, progress: Progress | None = None) -> list[Sensitivity]:
    """Find how much each input's range changes the cycle's time.

    Args:
        case: The part and its stages, with the inputs' `ranges`.
        progress: A function that is called with the fraction of the work that is done.

    Returns:
        The inputs that change the time, with the times in seconds at both ends. The largest swing comes first.

    Raises:
        LumpedError: The case has no answer.
    """
    result = solve(case)
    sampler = Sampler(result)
    names = list(PART_INPUTS)
    nominal = [0.0] * len(PART_INPUTS)
    for station in range(max(sampler.station_of) + 1):
        stage = case.stages[sampler.station_of.index(station)]
        where = f" ({stage.label})" if any(sampler.station_of) else ""
        names += [f"h{where}", f"Fluid temperature{where}"]
        # The medium's own h need not lie in the middle of its range.
        low, high = sampler.h_ranges[case.stages.index(stage)]
        nominal += [2 * math.log(1 / low) / math.log(high / low) - 1 if high > low else 0.0, 0.0]

    def time(offsets: list[float]) -> float:
        run = sampler.run(offsets)
        return sum(run.durations) if run else math.inf

    moved = [[*nominal[:index], end, *nominal[index + 1 :]] for index in range(len(nominal)) for end in (-1.0, 1.0)]
    unmoved, *times = mapped(time, [nominal, *moved], progress)
    if not 0 < unmoved < math.inf:
        return []
    scaled = [time * result.time / unmoved for time in times]
    effects = (Sensitivity(*row) for row in zip(names, scaled[::2], scaled[1::2], strict=True))
    return sorted(
        (effect for effect in effects if effect.swing > MIN_SWING_FRACTION * result.time),
        key=lambda effect: -effect.swing,
    )
