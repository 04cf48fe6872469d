"""Find a constant h from one reading, such as "from 300 to 200 °F in a minute"."""

import math
from dataclasses import dataclass
from functools import cache

from scipy.optimize import brentq

from lumped.analysis.calibration.cautions import implausible, require_lumpable
from lumped.analysis.calibration.result import MAX_DETERMINED_FACTOR
from lumped.analysis.calibration.rig import Rig
from lumped.analysis.findings.curve_values import mean_capacity
from lumped.analysis.solve import solve
from lumped.analysis.solver.methods import stage_times
from lumped.model.case import Ranges
from lumped.model.curves import LONGEST_TIME
from lumped.model.measures import TIME, Measure
from lumped.model.messages import InputError, Notice, degrees, require_between, warning
from lumped.model.result import Result
from lumped.model.stage import Place, Until

MAX_LOG_FACTOR = 6  # ln of the factor on the lumped method's h that is searched, either way
TIME_UNCERTAINTY = Ranges().specific_heat  # an error in the heat capacity acts exactly like one in the time


@dataclass(frozen=True)
class Reading:
    """One reading: the `place` was at `temperature` (°C) after `time` (s) in the medium."""

    temperature: float
    time: float
    place: Place = "core"


@dataclass(frozen=True, eq=False)
class ReadingFit:
    """The constant h that reproduces one reading.

    `low` and `high` are the h for a time that is TIME_UNCERTAINTY longer and shorter; `high` may be infinite.

    `lumped` is the h that the lumped formula would give.
    """

    rig: Rig
    reading: Reading
    h: float
    low: float
    high: float
    lumped: float
    result: Result
    warnings: tuple[Notice, ...]


def fit_reading(rig: Rig, reading: Reading) -> ReadingFit:
    """Find the h at which the solver meets the reading. Raises InputError if no h does.

    The search starts from the lumped formula, h = ρ·c·Lc·ln((Ti − T∞)/(T − T∞))/t.
    """
    require_between("time", reading.time, 1e-3, LONGEST_TIME / 1000, TIME)
    if not min(rig.initial, rig.fluid) < reading.temperature < max(rig.initial, rig.fluid):
        ends = degrees(rig.initial, 4), ", and the medium's temperature, ", degrees(rig.fluid, 4)
        raise InputError("reading", "must lie between the start, ", *ends, ".")
    until = Until(reading.place, reading.temperature)
    capacity = mean_capacity(rig.case(1.0, until), reading.temperature, rig.initial) * rig.shape.volume_over_area
    lumped = capacity / reading.time * math.log((rig.initial - rig.fluid) / (reading.temperature - rig.fluid))

    @cache
    def time_with(log_factor: float) -> float:
        return max(stage_times(rig.case(lumped * math.exp(log_factor), until))[0], 1e-12)

    def h_for(time: float) -> float:
        """Bracket the h that gives this time, and then solve for it. Return 0 or infinity if there is none."""
        direction = 1 if time_with(0) > time else -1
        for far in range(direction, direction * (MAX_LOG_FACTOR + 1), direction):
            if (time_with(far) - time) * direction <= 0:
                return lumped * math.exp(
                    brentq(lambda x: math.log(time_with(x) / time), far - direction, far, xtol=1e-4)
                )
        return math.inf if direction > 0 else 0.0

    h = h_for(reading.time)
    if math.isinf(h):
        limit = "no h is that quick: conduction inside the part alone takes ", Measure(time_with(MAX_LOG_FACTOR), TIME)
        raise InputError("time", *limit, ". Check the part's size, and where the temperature was read.")
    if h == 0:
        limit = "even with next to no h, the part gets there in ", Measure(time_with(-MAX_LOG_FACTOR), TIME)
        raise InputError("time", *limit, ". Lower the emissivity, or let h include the radiation.")
    result = solve(rig.case(h, until))
    require_lumpable(rig, result.biot)
    low, high = (h_for(reading.time * (1 + sign * TIME_UNCERTAINTY)) for sign in (1, -1))
    warnings = [*implausible(rig, [h]), *result.warnings]
    if high > MAX_DETERMINED_FACTOR * h or low < h / MAX_DETERMINED_FACTOR:
        text = "The reading hardly fixes h, since it depends on h so little. Read a thinner part, or its surface."
        warnings.insert(0, warning("undetermined", text))
    return ReadingFit(rig, reading, h=h, low=low, high=high, lumped=lumped, result=result, warnings=tuple(warnings))
