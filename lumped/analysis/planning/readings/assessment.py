"""Apply a case's readings: fit the stages that were timed, and correct the hardness by those that were measured."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from lumped.analysis.cycle.tempers import with_temper
from lumped.analysis.planning.plan import plan_of
from lumped.analysis.planning.readings.circumstances import why_not_applied
from lumped.analysis.planning.readings.diagnosis import Cause, Observation, diagnose, prediction_for
from lumped.analysis.planning.readings.load_fit import as_timed, fitted_factor, predicted_range, with_load_factor
from lumped.analysis.planning.readings.weighing import corrections_from
from lumped.analysis.solve import solve
from lumped.analysis.verdict.hardness import Prediction
from lumped.analysis.verdict.windows import Window, to_hrc, windows_of
from lumped.model.case import Case
from lumped.model.messages import Notice, Text, warning
from lumped.model.readings import AFTERS, Correction, HardnessReading, Reading, TimeReading
from lumped.model.requirements import Requirements
from lumped.model.result import Result

FAR_BELOW_AS_QUENCHED = 6.0  # HRC under the likeliest hardness, from which a quench is suspect: an estimate
SOFTENING_WARNINGS = ("bath-limit",)  # the codes of a run's warnings that point to a cause of a soft load


@dataclass(frozen=True)
class Assessment:
    """What one reading showed. `inside` is whether it lies in the predicted range, or None if there is none.

    A reading is `applied` if it changes the answer. If it does not, `reason` says why. A hardness has its `predicted`
    value and any `causes`. It is `too_soft` if it is `below_specification`, or far below the likeliest hardness as
    quenched. `suspects` are the warnings of its own cycle that could explain a soft reading. A time has its predicted
    `times` (likeliest, low, high) and the fitted `load_factor`.
    """

    reading: Reading
    inside: bool | None = None
    applied: bool = False
    reason: str = ""
    predicted: Prediction | None = None
    causes: tuple[Cause, ...] = ()
    diagnosed: bool = False
    too_soft: bool = False
    below_specification: bool = False
    suspects: tuple[Notice, ...] = ()
    times: tuple[float, float, float] | None = None
    load_factor: float | None = None

    @property
    def observation(self) -> Observation | None:
        """A hardness reading in HRC beside its prediction, if it has one."""
        if not isinstance(self.reading, HardnessReading) or self.predicted is None:
            return None
        return Observation(self.reading, to_hrc(self.reading.hardness, self.reading.scale), self.predicted)


@dataclass(frozen=True)
class Assessed:
    """The `case` with its readings turned into load factors and corrections, and an assessment of each reading."""

    case: Case
    assessments: tuple[Assessment, ...] = ()


def _assess_time(case: Case, reading: TimeReading) -> Assessment:
    timed = as_timed(case, reading)
    times = predicted_range(timed)
    factor = fitted_factor(timed, reading.time)
    return Assessment(
        reading,
        inside=times[1] <= reading.time <= times[2],
        applied=factor is not None,
        reason="" if factor else "no heat transfer gives this time; check the stage, its end and the unit",
        times=times,
        load_factor=factor,
    )


def _is_below_specification(observation: Observation, windows: Sequence[Window]) -> bool:
    """Return whether a reading is below the specified min.

    The min holds as quenched too, since no temper makes up for a part that is already too soft.
    """
    minimums = (window.least for window in windows if window.at == observation.reading.at)
    return any(minimum is not None and observation.hrc < minimum for minimum in minimums)


def _is_too_soft(observation: Observation, windows: Sequence[Window]) -> bool:
    """Return whether a reading is below the specified min, or far below the hardness predicted as quenched."""
    far_below = observation.reading.after == "quench" and observation.residual <= -FAR_BELOW_AS_QUENCHED
    return far_below or _is_below_specification(observation, windows)


def _assess_load(run: Result, readings: Sequence[HardnessReading], windows: Sequence[Window]) -> Iterator[Assessment]:
    """Assess the hardness readings from one cycle together."""
    observations = []
    for reading in readings:
        if (predicted := prediction_for(run, reading)) is None:
            yield Assessment(reading, reason="this hardness is not predicted, so there is nothing to compare it with")
        else:
            observations.append(Observation(reading, to_hrc(reading.hardness, reading.scale), predicted))
    surprising = [seen for seen in observations if not seen.inside or _is_too_soft(seen, windows)]
    causes = diagnose(run, observations) if surprising else ()
    suspects = tuple(notice for notice in run.warnings if notice.code in SOFTENING_WARNINGS)
    quench_failed = any(
        not seen.inside and seen.residual < 0 and seen.reading.after == "quench" for seen in observations
    )
    for observation in observations:
        reason = ""
        if not observation.inside and not causes:
            reason = "no cause that Lumped can solve explains it"
        elif quench_failed:
            reason = "the quench did not go as planned, so that must be put right first"
        elif not observation.inside and observation.reading.after == "quench":
            reason = "as quenched, only a reading inside the range can narrow it"
        yield Assessment(
            observation.reading,
            inside=observation.inside,
            applied=not reason,
            reason=reason,
            predicted=observation.predicted,
            causes=causes if observation in surprising else (),
            diagnosed=observation in surprising,
            too_soft=_is_too_soft(observation, windows),
            below_specification=_is_below_specification(observation, windows),
            suspects=suspects if observation in surprising and observation.residual < 0 else (),
        )


def _corrections(assessments: Sequence[Assessment], runs: dict[float | None, Result]) -> Iterator[Correction]:
    """Yield the corrections that the applied readings give, as quenched and after the temper.

    `runs` has a result for each temper at which readings were taken. The latest reading's temper is used.
    """
    used = [assessment.observation for assessment in assessments if assessment.applied and assessment.observation]
    for after in AFTERS:
        if observations := [observation for observation in used if observation.reading.after == after]:
            latest = observations[-1].reading
            run = runs[_temper_of(latest)]
            places = ("core", "surface", *(point.name for point in run.case.points))
            predictions = {at: found for at in places if (found := prediction_for(run, replace(latest, at=at)))}
            yield from corrections_from(observations, predictions, _temper_of(latest) if after == "temper" else None)


def retest_words(reading: HardnessReading) -> str:
    """Say how to confirm a soft reading. At the surface, it may come from a decarburised skin."""
    return "grind below the skin and test again" if reading.at == "surface" else "test again"


def _cause_text(assessment: Assessment) -> str:
    """Name the likeliest cause, unless a warning of the cycle itself points to one that should be ruled out first."""
    if assessment.suspects:
        return f' As a cause, first rule out the warning "{assessment.suspects[0].title}".'
    return f" The likeliest cause is {assessment.causes[0].name}." if assessment.causes else ""


def _outside_text(assessment: Assessment, observation: Observation) -> Text:
    way = "harder" if observation.residual > 0 else "softer"
    if not assessment.causes:
        return Text(f"{way} than the predicted range. No cause that Lumped can solve explains it, so it is not used.")
    found = f"{way} than the predicted range.{_cause_text(assessment)}"
    if not assessment.applied:
        return Text(found, " The prediction is still for a load without that fault.")
    return Text(
        found,
        f" It is {abs(observation.residual):.0f} HRC from the prediction, and the hardness and the advised temper ",
        "now assume that the fault stays. Remove the reading once the fault is put right.",
    )


def _too_soft_text(assessment: Assessment, observation: Observation) -> str:
    cause = _cause_text(assessment)
    if observation.reading.after == "quench":
        return f"is soft as quenched, so expect that load to be softer after the temper than predicted.{cause}"
    return (
        f"is below the specification. First {retest_words(observation.reading)}: the advised temper holds only if the "
        f"reading is true, and that load must then be hardened again.{cause}"
    )


def _is_put_right(soft: Assessment, later: Sequence[Assessment]) -> bool:
    """Return whether a later load, with another temper, has met the specification where this one was too soft."""
    if not isinstance(reading := soft.reading, HardnessReading):
        return False
    return any(
        isinstance(other.reading, HardnessReading)
        and (other.reading.at, other.reading.after) == (reading.at, reading.after)
        and _temper_of(other.reading) != _temper_of(reading)
        and other.applied
        and not other.too_soft
        for other in later
    )


def _notices(assessments: Sequence[Assessment]) -> Iterator[Notice]:
    for number, assessment in enumerate(assessments, start=1):
        reading = assessment.reading
        observation = assessment.observation
        is_soft = assessment.applied and assessment.too_soft and not _is_put_right(assessment, assessments[number:])
        if observation and is_soft:
            yield warning("reading-soft", f"Reading {number} ", _too_soft_text(assessment, observation))
        if observation and not assessment.inside:
            yield warning("reading-outside", f"Reading {number} is ", _outside_text(assessment, observation))
        elif not assessment.applied:
            yield warning("reading-not-applied", f"Reading {number} is not used: {assessment.reason}.")
        elif isinstance(reading, TimeReading) and assessment.times and reading.time < assessment.times[1]:
            text = f"Reading {number} is quicker than the predicted range, and it shortens the timer. "
            yield warning("reading-outside", text, "Check that the thermocouple was in the core of the slowest part.")
    if any(assessment.applied and assessment.observation for assessment in assessments):
        text = "The hardness is corrected by your readings. That holds for further loads from the same heat of steel."
        yield warning("readings-applied", text)


def _temper_of(reading: HardnessReading) -> float | None:
    return reading.taken_on.temper if reading.taken_on else None


def _fit_times(case: Case, readings: Sequence[TimeReading]) -> tuple[Case, list[Assessment]]:
    """Fit each stage in turn. Of several readings in one furnace or tank, the slowest counts: a timer must cover it."""
    assessments = []
    slowest: dict[tuple[object, ...], float] = {}
    for number in sorted({reading.stage for reading in readings}):
        own = [_assess_time(case, reading) for reading in readings if reading.stage == number]
        assessments += own
        if factors := [assessment.load_factor for assessment in own if assessment.load_factor]:
            station = case.stages[number - 1].station
            slowest[station] = min(*factors, slowest.get(station, factors[0]))
            case = with_load_factor(case, number - 1, slowest[station])
    return case, assessments


@lru_cache(maxsize=32)
def _assess(case: Case, requirements: Requirements) -> Assessed:
    found: list[Assessment] = []
    times: list[TimeReading] = []
    loads: dict[float | None, list[HardnessReading]] = defaultdict(list)
    for reading in case.readings:
        if reason := why_not_applied(case, reading):
            found.append(Assessment(reading, reason=reason))
        elif isinstance(reading, HardnessReading):
            loads[_temper_of(reading)].append(reading)
        else:
            times.append(reading)
    fitted, timed = _fit_times(replace(case, readings=()), times)
    found += timed
    runs = {}
    for temper, readings in loads.items():
        runs[temper] = plan_of(solve(fitted if temper is None else with_temper(fitted, temper))).on_timers
        found += _assess_load(runs[temper], readings, windows_of(requirements))
    by_reading = {assessment.reading: assessment for assessment in found}
    assessments = tuple(by_reading[reading] for reading in case.readings)
    return Assessed(replace(fitted, corrections=tuple(_corrections(assessments, runs))), assessments)


def assess(case: Case, requirements: Requirements) -> Assessed:
    """Compare each reading with its prediction, and work out what it changes. The readings must be tied to a case."""
    if not case.readings:
        return Assessed(case)
    found = _assess(case, requirements)
    return replace(found, case=replace(found.case, notices=(*case.notices, *_notices(found.assessments))))
