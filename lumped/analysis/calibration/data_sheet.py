"""Fit a boiling curve to the six values of an oil's data sheet, which describe the standard probe's centre.

Six values cannot fix a curve, so it is given the usual shape: convection, a boiling peak, and a vapour stage.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from itertools import count

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.optimize import least_squares

from lumped.analysis.calibration.rig import Rig
from lumped.analysis.calibration.simulator import Simulation, Simulator, Trial
from lumped.analysis.findings.curve_values import CoolingCurve, mean_capacity
from lumped.analysis.parallel import Progress
from lumped.analysis.solve import solve
from lumped.model.arrays import Array
from lumped.model.curves import Curve
from lumped.model.measures import COOLING_RATE, TEMPERATURE, TIME, Measure
from lumped.model.messages import InputError, Notice, degrees, require_between, warning
from lumped.model.result import Result
from lumped.model.stage import Until

# The settings below are estimates, unless they are part of the data sheet's definition (600, 400, 300 and 200 °C).
FINAL_TEMPERATURE = 190.0  # °C: the run ends a little past the sheet's last value
MAX_SHEET_ERROR = 0.05  # the largest relative error at which a value of the sheet counts as met
PEAK_HALF_WIDTH = 12.0  # K: the cooling rate should be equal this far above and below its maximum
PRIOR_WEIGHT = 0.004  # the relative error that is worth moving a shape parameter by its usual spread
UNUSUAL_PARAMETER = 3.5  # usual spreads: beyond this, the curve is unlike an oil's
PARAMETER_BOUND = 5  # usual spreads
DIFFERENCE_STEP = 0.01  # usual spreads, for the Jacobian
FIT_TOLERANCE = 1e-3
MAX_EVALUATIONS = 40
TABLE_STEP = 20  # K between the points of the fitted curve
GRID_H = 5000  # W/(m²·K): about the highest h of an oil, which the grid must resolve
DURATION_FACTOR = 1.3  # a trial runs for this multiple of the sheet's time to 200 °C
MIN_RATE = 1e-3  # K/s: keeps the logarithm of a trial's cooling rate finite

# The values that are accepted as those of a probe test in oil.
START_RANGE = (700, 1100)  # °C
OIL_RANGE = (0, 170)  # °C
MAX_RATE_RANGE = (5, 400)  # K/s
MIN_PEAK_TEMPERATURE = 350  # °C
MIN_PEAK_BELOW_START = 50  # K
MIN_RATE_AT_300 = 0.5  # K/s
TIME_RANGE = (0.1, 2000)  # s

# The first guess treats the probe as one lump, h = ρ·c·Lc·rate/(T − T_oil), and adjusts that by these estimates.
CAPACITY_RANGE = (300, 700)  # °C, over which ρ·c is averaged
CONVECTION_FACTOR = 0.8  # h at 200 °C, over the mean h from 400 to 200 °C
BOILING_FACTOR = 1.4  # the peak h, over the lumped h at the maximum rate: the surface is colder than the centre
VAPOUR_FACTOR = 0.6  # h under the vapour film, over the mean h from the start to 600 °C
VAPOUR_TEMPERATURE = 750  # °C: a typical temperature between the start and 600 °C
MAX_VAPOUR_OVER_BOILING = 0.5
SURFACE_LAG_AT_PEAK = 70  # K by which the surface is colder than the centre at the maximum rate
FILM_POSITION = 0.55  # where the vapour film collapses, as a fraction of the way from the peak to the start

# The curve's fixed features, in surface temperature.
SURFACE_AT_300 = 290  # °C, when the centre is at 300 °C
LOG_H_DROP_TO_OIL = 0.2  # the fall of ln h from 200 °C to the oil's temperature
PEAK_MARGIN = 20  # K: the peak stays this far above SURFACE_AT_300 and below the start
POSITION_LIMITS = (0.05, 0.95)  # of a first guess at a position, so that it can move either way

# The usual spread of each shape parameter: five values of ln h, then the logits of two positions.
LEVEL_COUNT = 5
PARAMETER_COUNT = LEVEL_COUNT + 2
LOG_H_SPREAD = 0.5
PEAK_SPREAD = 0.4
FILM_SPREAD = 0.5


@dataclass(frozen=True)
class DataSheet:
    """The six values of a data sheet, in K/s, °C and s. The names are those of `CoolingFigures`."""

    max_rate: float
    max_rate_temperature: float
    rate_at_300: float
    time_to_600: float
    time_to_400: float
    time_to_200: float


SHEET_VALUES = tuple(field.name for field in fields(DataSheet))


@dataclass(frozen=True, eq=False)
class SheetFit:
    """A curve `h` fitted to a data sheet. `result` is the probe's run with it, solved like any other case."""

    rig: Rig
    sheet: DataSheet
    h: Curve
    result: Result
    warnings: tuple[Notice, ...] = ()

    def error(self, name: str) -> float:
        """Return the relative error of one of the sheet's values.

        The error in the temperature of the maximum is relative to the quench's whole span.
        """
        wanted, fitted = getattr(self.sheet, name), getattr(self.result.cooling, name)
        return (fitted - wanted) / (self.rig.initial - self.rig.fluid if name == "max_rate_temperature" else wanted)

    @property
    def poor(self) -> bool:
        """Whether any value of the sheet is not met."""
        return any(abs(self.error(name)) > MAX_SHEET_ERROR for name in SHEET_VALUES)


def _require_consistent(rig: Rig, sheet: DataSheet) -> None:
    """Raise InputError if a value is out of range, or a time is shorter than the maximum rate allows."""
    require_between("start", rig.initial, *START_RANGE, TEMPERATURE)
    require_between("oil's temperature", rig.fluid, *OIL_RANGE, TEMPERATURE)
    require_between("maximum rate", sheet.max_rate, *MAX_RATE_RANGE, COOLING_RATE)
    peak_range = (MIN_PEAK_TEMPERATURE, rig.initial - MIN_PEAK_BELOW_START)
    require_between("temperature of the maximum", sheet.max_rate_temperature, *peak_range, TEMPERATURE)
    require_between("the slower rate", sheet.rate_at_300, MIN_RATE_AT_300, sheet.max_rate, COOLING_RATE)
    previous_time = 0.0
    previous_level = rig.initial
    for time, level in ((sheet.time_to_600, 600), (sheet.time_to_400, 400), (sheet.time_to_200, 200)):
        require_between("a time", time, *TIME_RANGE, TIME)
        soonest = previous_time + (previous_level - level) / sheet.max_rate
        if soonest > time * (1 + MAX_SHEET_ERROR):
            cannot = "even at the maximum rate, the probe needs ", Measure(soonest, TIME), " to reach ", degrees(level)
            raise InputError("", *cannot, ", not ", Measure(time, TIME), ". Check the values and their units.")
        previous_time = time
        previous_level = level


class _CurveFamily:
    """The boiling curves of the usual shape, each given by a vector of parameters.

    A vector of zeros is the first guess from the sheet, and 1 is a usual departure from it.
    """

    def __init__(self, rig: Rig, sheet: DataSheet) -> None:
        capacity = mean_capacity(rig.case(1.0, Until("time", 1)), *CAPACITY_RANGE) * rig.shape.volume_over_area
        peak = sheet.max_rate_temperature
        h_400_to_200 = (
            capacity * np.log((400 - rig.fluid) / (200 - rig.fluid)) / (sheet.time_to_200 - sheet.time_to_400)
        )
        at_300 = capacity * sheet.rate_at_300 / (300 - rig.fluid)
        boiling = BOILING_FACTOR * capacity * sheet.max_rate / (peak - rig.fluid)
        vapour = VAPOUR_FACTOR * capacity * (rig.initial - 600) / sheet.time_to_600 / (VAPOUR_TEMPERATURE - rig.fluid)
        vapour = min(vapour, MAX_VAPOUR_OVER_BOILING * boiling)
        convection = min(CONVECTION_FACTOR * h_400_to_200, at_300)
        flank = np.sqrt(at_300 * boiling)  # halfway up to the peak, in ln h
        self.rig = rig
        self.surface_at_peak = peak - SURFACE_LAG_AT_PEAK
        self.log_levels = np.log([convection, at_300, flank, boiling, vapour])

    def curve(self, vector: Array) -> Curve:
        """Return h against surface temperature, from a shape-preserving spline of ln h through seven anchors."""
        convection, at_300, flank, boiling, vapour = self.log_levels + LOG_H_SPREAD * vector[:LEVEL_COUNT]
        peak_shift, film_shift = vector[LEVEL_COUNT:]
        start = self.rig.initial
        fluid = self.rig.fluid
        lowest_peak = SURFACE_AT_300 + PEAK_MARGIN
        peak_span = start - PEAK_MARGIN - lowest_peak
        peak_position = (self.surface_at_peak - lowest_peak) / peak_span
        peak = lowest_peak + peak_span * _shift_logit(peak_position, PEAK_SPREAD * peak_shift)
        film = peak + (start - peak) * _shift_logit(FILM_POSITION, FILM_SPREAD * film_shift)
        anchors = [fluid, 200, SURFACE_AT_300, (SURFACE_AT_300 + peak) / 2, peak, film, start + 1]
        log_h = [convection - LOG_H_DROP_TO_OIL, convection, at_300, flank, boiling, vapour, vapour]
        smooth = PchipInterpolator(anchors, log_h)
        table = np.append(np.arange(start, fluid + TABLE_STEP, -TABLE_STEP), fluid)
        return Curve(zip(table.tolist(), np.exp(smooth(table)).tolist(), strict=True))


def _shift_logit(fraction: float, shift: float) -> float:
    """Add `shift` to the logit of a fraction, so that the result stays between 0 and 1."""
    fraction = min(max(fraction, POSITION_LIMITS[0]), POSITION_LIMITS[1])
    return float(1 / (1 + (1 / fraction - 1) * np.exp(-shift)))


def _log_errors(sheet: DataSheet, simulation: Simulation) -> Array:
    """Return ln(simulated / stated) for the six values.

    The maximum is asked for as a level cooling rate at its temperature. Unlike the position of a highest point, that
    changes smoothly with the parameters.
    """
    core = CoolingCurve.of(simulation.quench.traces)
    falling = np.minimum.accumulate(core.temperature)[::-1]
    beside = sheet.max_rate_temperature + PEAK_HALF_WIDTH * np.array([-1, 0, 1])
    below, peak, above, at_300 = np.maximum(np.interp([*beside, 300], falling, core.rate[::-1]), MIN_RATE)
    times = np.interp([600, 400, 200], falling, core.time[::-1])
    times[2] += max(falling[0] - 200, 0) / max(core.rate[-1], MIN_RATE)  # a slow trial may stop short of it
    wanted: Sequence[float] = [
        sheet.max_rate,
        1,  # the rate above the maximum's temperature, over the rate below it
        sheet.rate_at_300,
        sheet.time_to_600,
        sheet.time_to_400,
        sheet.time_to_200,
    ]
    return np.log(np.array([peak, above / below, at_300, *times]) / wanted)


def fit_data_sheet(rig: Rig, sheet: DataSheet, progress: Progress = lambda _: None) -> SheetFit:
    """Fit a boiling curve by least squares, with a weak pull towards the usual shape.

    Raises InputError if the sheet's values cannot come from one test.
    """
    _require_consistent(rig, sheet)
    shape = _CurveFamily(rig, sheet)
    duration = DURATION_FACTOR * sheet.time_to_200
    rounds = count(1)
    fine = Simulator(rig, GRID_H, duration)
    rough = Simulator(rig, GRID_H, duration, rough=True)

    def trial(vector: Array) -> Trial:
        return Trial(shape.curve(vector), rig.initial)

    def residuals(vector: Array) -> Array:
        return np.append(_log_errors(sheet, fine.run(trial(vector), duration)), PRIOR_WEIGHT * vector)

    def jacobian(vector: Array) -> Array:
        progress(1 - 0.8 ** next(rounds))
        identity = np.eye(len(vector))
        nudged = [trial(vector + DIFFERENCE_STEP * row) for row in identity]
        slopes = rough.slopes(trial(vector), nudged, duration, lambda run: _log_errors(sheet, run)) / DIFFERENCE_STEP
        return np.vstack([slopes, PRIOR_WEIGHT * identity])

    solution = least_squares(
        residuals,
        np.zeros(PARAMETER_COUNT),
        jacobian,
        bounds=(-PARAMETER_BOUND, PARAMETER_BOUND),
        xtol=FIT_TOLERANCE,
        ftol=FIT_TOLERANCE,
        max_nfev=MAX_EVALUATIONS,
    )
    h = Curve((round(x, 1), float(f"{y:.4g}")) for x, y in shape.curve(solution.x).points)
    fit = SheetFit(rig, sheet, h, solve(rig.case(h, Until("core", FINAL_TEMPERATURE))))
    check = "Check them, the start and the oil's temperature."
    if fit.poor:
        return replace(fit, warnings=(warning("poor-fit", f"No curve meets all six values within 5 %. {check}"),))
    if np.abs(solution.x).max() > UNUSUAL_PARAMETER:
        return replace(fit, warnings=(warning("unusual", f"These values need a curve unlike an oil's. {check}"),))
    return fit
