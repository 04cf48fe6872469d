"""The temper that brings a quenched part to a drawing's hardness, when the cycle is run on its timers."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from lumped.analysis.cycle.roles import visits
from lumped.analysis.cycle.tempers import main_temper_stages, temper_temperature, with_temper
from lumped.analysis.media.cautions import usable_range
from lumped.analysis.parallel import Progress
from lumped.analysis.planning.plan import Plan, plan_of
from lumped.analysis.planning.recipe_curve import TemperCurve, curve_of
from lumped.analysis.solve import solve
from lumped.analysis.verdict.hardness import Prediction, is_case_hardness, predicted_hardness, uses_its_table
from lumped.analysis.verdict.windows import Window, window_to_temper_for
from lumped.model.arrays import Array
from lumped.model.case import Case
from lumped.model.measures import SET_POINT_STEPS, TEMPERATURE, Units
from lumped.model.medium import Medium
from lumped.model.messages import LumpedError
from lumped.model.practice import Span
from lumped.model.requirements import Requirements
from lumped.model.result import Result
from lumped.physics.steel.embrittlement import BrittleRange, brittle_range

Outlook = Literal["sure", "likely", "too soft", "too hard", "uneven", "needs a furnace"]

FIRST_GUESS = 500.0  # °C: always the same, so that the recipe does not depend on the temper that the case has now
# The rest are estimates.
CLOSE_ENOUGH = 6.0  # K: a temper that works is not solved again to move it by one step
MAX_ATTEMPTS = 3
MIN_MARGIN = 0.25  # of the window, which a temper must keep from both ends to be chosen for its toughness
OUTSIDE_PENALTY = 10  # an HRC by which the range passes a lone limit counts as this many HRC to spare
OPEN_WINDOW = 6.0  # HRC that a window with one end counts as wide


@dataclass(frozen=True, eq=False)
class Recipe:
    """The `temperature` to set, and the `span` of those that put the likeliest hardness in the window.

    Both are None unless the `outlook` is "sure" or "likely". The place may be "too soft" or "too hard" at every temper,
    or its surfaces too "uneven" for the window. The temper "needs a furnace" if the case's own `bath` cannot give it.

    `plan` has that temper, or else the one that comes nearest. `hold` is the time of its timed stages in seconds, over
    all its `repeats`. That is time at temperature if the part is `heated_first`, and otherwise includes the heat-up.
    `together` is whether any temper brings surface and core into the window at once. `brittle` is the range that the
    temper lies in, where none outside it would do. `other_side` is a temper across a peak or a dip of the curve that
    gives the same hardness.
    """

    plan: Plan
    limit: Window
    outlook: Outlook
    temperature: float | None
    span: tuple[float, float] | None
    hold: float
    heated_first: bool
    repeats: int
    other_side: float | None
    together: bool
    brittle: BrittleRange | None
    bath: Medium | None
    curve: TemperCurve

    @property
    def case(self) -> Case:
        """The case with the chosen temper."""
        return self.plan.case

    def hardness_at(self, place: str) -> Prediction | None:
        """Return the hardness that the recipe gives at a place, or None if it is not known."""
        return predicted_hardness(self.plan.on_timers, place)


def _margin(hrc: Array, limit: Window) -> Array:
    """Return by how much every row of hardnesses is inside the window, for each column."""
    min_hrc, max_hrc = limit.ends
    return np.minimum(hrc - min_hrc, max_hrc - hrc).min(axis=0)


def _round_temperatures(low: float, high: float, units: Units) -> Array:
    """Return the temperatures in a range, in °C, that are round numbers in the user's units."""
    unit = TEMPERATURE.unit(units)
    step = SET_POINT_STEPS[units]
    counts = range(int(np.ceil(unit.from_si(low) / step)), int(unit.from_si(high) / step) + 1)
    return np.array([unit.to_si(step * count) for count in counts])


def _usable_range(case: Case) -> tuple[float, float]:
    """Return the tempering temperatures at which every bath of the main temper may be run."""
    hottest = temper_temperature(case) or 0.0
    low, high = -np.inf, np.inf
    for stage in (case.stages[index] for index in main_temper_stages(case)):
        if stage.medium:
            coldest_bath, hottest_bath = usable_range(stage.medium)
            below = hottest - stage.set_point
            low = max(low, coldest_bath + below)
            high = min(high, hottest_bath + below)
    return low, high


def _choose(preferred: NDArray[np.bool_], settings: Array, curve: TemperCurve, limit: Window) -> float:
    """Pick the setting that centres the hardness in the window, among the `preferred` ones if any will do."""
    margin = _margin(curve.likeliest(limit.at, settings), limit)
    if margin.max() < 0:
        return float(settings[margin.argmax()])
    if np.isfinite(limit.width):
        merit = margin
        min_margin = MIN_MARGIN * limit.width
    else:  # with one end, as near to it as the whole range allows: harder is less tough, and softer is weaker
        spare = _margin(curve.bounds(limit.at, settings), limit)
        merit = np.where(spare >= 0, -spare, OUTSIDE_PENALTY * spare)
        min_margin = MIN_MARGIN * OPEN_WINDOW
    good = preferred & (margin >= min_margin) & (merit > merit.max() - OPEN_WINDOW)
    return float(settings[np.where(good if good.any() else margin >= 0, merit, -np.inf).argmax()])


def _working_spans(settings: Array, works: NDArray[np.bool_], chosen: float) -> tuple[Span | None, float | None]:
    """Return the unbroken span of working settings around the chosen one, and the middle of any other such span."""
    runs = [run for run in np.split(np.arange(len(works)), np.flatnonzero(np.diff(works)) + 1) if works[run[0]]]
    own = [settings[run] for run in runs if chosen in settings[run]]
    others = [float(settings[run[len(run) // 2]]) for run in runs if chosen not in settings[run]]
    span = (float(own[0][0]), float(own[0][-1])) if own else None
    return span, others[0] if others else None


class _Search:
    """The search for a tempering temperature.

    Each solve gives the whole curve of hardness, exactly at its own temper and nearly at the others. So the search
    solves again at the temper that it chose, until that no longer moves.
    """

    def __init__(self, case: Case, limit: Window, requirements: Requirements, units: Units) -> None:
        self.case = case
        self.limit = limit
        self.requirements = requirements
        self.units = units
        self.coldest, self.hottest = _usable_range(case)

    def solved_at(self, temperature: float) -> Result:
        """Solve the case to its targets with this temper."""
        return solve(with_temper(self.case, temperature))

    def all_settings(self, curve: TemperCurve) -> Array:
        """Return the round temperatures that the curve covers."""
        return _round_temperatures(curve.temperatures[0], curve.temperatures[-1], self.units)

    def usable_settings(self, curve: TemperCurve) -> Array:
        """Return the round temperatures at which the temper's own bath may be run."""
        settings = self.all_settings(curve)
        return settings[(self.coldest <= settings) & (settings <= self.hottest)]

    def best_on(self, curve: TemperCurve) -> float | None:
        """Return the best usable setting on this curve, or None if there is none."""
        settings = self.usable_settings(curve)
        preferred = np.array([self.is_preferred(setting) for setting in settings])
        if uses_its_table(self.case.material):  # of equals, take the hotter: it is past the peak, and tougher
            settings, preferred = settings[::-1], preferred[::-1]
        return _choose(preferred, settings, curve, self.limit) if len(settings) else None

    def brittle_range_at(self, temperature: float) -> BrittleRange | None:
        """Return the range of embrittlement that this temper lies in, if any.

        The rules of thumb are for the low-alloy steels of the model. A tool steel has its practice instead.
        """
        steel = self.case.material.steel
        return brittle_range(steel, temperature) if steel and not uses_its_table(self.case.material) else None

    def is_preferred(self, temperature: float) -> bool:
        """Return whether a temper is within a tool steel's practice, or else outside every brittle range."""
        practice = self.case.material.practice
        if uses_its_table(self.case.material) and practice and practice.tempering:
            return practice.tempering[0] <= temperature <= practice.tempering[1]
        return self.brittle_range_at(temperature) is None

    def margins(self, curve: TemperCurve, settings: Array) -> Array:
        """Return by how many HRC each setting's likeliest hardness is inside the window."""
        return _margin(curve.likeliest(self.limit.at, settings), self.limit)

    def settled(self, temperature: float, *, sampled: bool, progress: Progress | None) -> Recipe | None:
        """Return the recipe that holds on its own timers, starting the search from this temper."""
        tried: list[float] = []
        while True:
            plan = plan_of(self.solved_at(temperature), self.requirements, sampled=sampled, progress=progress)
            curve = curve_of(plan.on_timers, self.limit.at)
            if curve is None:
                return None
            tried.append(temperature)
            best = self.best_on(curve)
            if best is None or best in tried or len(tried) == MAX_ATTEMPTS:
                return self.recipe_of(plan, curve, temperature)
            if abs(best - temperature) < CLOSE_ENOUGH and self.margins(curve, np.array([temperature]))[0] >= 0:
                return self.recipe_of(plan, curve, temperature)
            temperature = best

    def outlook_of(self, plan: Plan, curve: TemperCurve, temperature: float) -> Outlook:
        """Say how surely this temper meets the window, or why no temper does."""
        here = np.array([temperature])
        settings = self.all_settings(curve)
        if self.margins(curve, here)[0] >= 0 and not plan.result.stops:
            whole_range = _margin(curve.bounds(self.limit.at, here), self.limit)[0] >= 0
            return "sure" if whole_range and not uses_its_table(self.case.material) else "likely"
        limited = len(settings) > len(self.usable_settings(curve)) or plan.result.stops
        if limited and self.margins(curve, settings).max() >= 0:
            return "needs a furnace"
        softest, hardest = curve.likeliest(self.limit.at, settings)
        min_hrc, max_hrc = self.limit.ends
        if softest.max() < min_hrc:
            return "too soft"
        return "too hard" if hardest.min() > max_hrc else "uneven"

    def recipe_of(self, plan: Plan, curve: TemperCurve, temperature: float) -> Recipe:
        """Describe the chosen temper as a recipe."""
        outlook = self.outlook_of(plan, curve, temperature)
        works = outlook in ("sure", "likely")
        settings = np.union1d(self.usable_settings(curve), [temperature])
        span, other_side = _working_spans(settings, self.margins(curve, settings) >= 0, temperature)
        both = np.minimum(*(_margin(curve.likeliest(end, settings), self.limit) for end in ("surface", "core")))
        stages = [plan.case.stages[index] for index in main_temper_stages(plan.case)]
        hottest_indices = [
            index
            for index, stage in enumerate(plan.case.stages)
            if stage in stages and abs(stage.set_point - temperature) < 1
        ]
        hottest = [plan.case.stages[index] for index in hottest_indices]
        baths = [stage.medium for stage in stages if stage.medium and not stage.medium.is_gas]
        return Recipe(
            plan=plan,
            limit=self.limit,
            outlook=outlook,
            temperature=temperature if works else None,
            span=span if works else None,
            hold=sum(stage.until.value for stage in hottest if stage.until.kind == "time"),
            repeats=max(sum(set(visit) <= set(hottest_indices) for visit in visits(plan.case, "temper")), 1),
            heated_first=bool(hottest) and hottest[0].until.kind != "time",
            other_side=other_side if works else None,
            together=bool(both.max() >= 0),
            brittle=self.brittle_range_at(temperature) if works else None,
            bath=baths[0] if baths else None,
            curve=curve,
        )


def recipe(
    case: Case,
    requirements: Requirements,
    units: Units = "SI",
    *,
    sampled: bool = False,
    progress: Progress | None = None,
) -> Recipe | None:
    """Find the temper for the case's own quench and holds, as a temperature that is round in these `units`.

    The cycle runs on quick timers, unless they are to be `sampled`. Returns None if no hardness is required, or if the
    case has no temper, no answer, or no hardness at the required place.
    """
    limit = window_to_temper_for(requirements)
    if limit is None or is_case_hardness(limit, case.material) or not main_temper_stages(case):
        return None
    search = _Search(case, limit, requirements, units)
    try:
        curve = curve_of(search.solved_at(min(max(FIRST_GUESS, search.coldest), search.hottest)), limit.at)
        start = search.best_on(curve) if curve else None
        return None if start is None else search.settled(start, sampled=sampled, progress=progress)
    except LumpedError:
        return None
