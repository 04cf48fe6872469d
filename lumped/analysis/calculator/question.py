"""One lumped calculation, solved for any one unknown: the time, the temperature, h or the size."""

from dataclasses import dataclass, replace
from typing import Literal

from lumped.analysis.planning.backwards import Answers, solve_for
from lumped.analysis.planning.variables import VARIABLES
from lumped.analysis.solve import solve
from lumped.analysis.solver.methods import stage_times
from lumped.model.case import Case
from lumped.model.messages import LumpedError
from lumped.model.result import Result
from lumped.model.stage import Until

Unknown = Literal["time", "temperature", "h", "size"]

SEARCH_RANGES = {"h": (1e-3, 1e7), "size": (1e-6, 30.0)}  # W/(m²·K) and m
# Estimates of how far below and above the lumped answer the full answer can lie, as factors.
FACTOR_BELOW = 300
FACTOR_ABOVE = {"h": 300, "size": 1.5}
SHOWN_TIME_CONSTANTS = 5.5  # the length of the chart's curve
ANY_H = 100.0  # W/(m²·K), for a trial that only asks whether the target can be reached


@dataclass(frozen=True)
class Question:
    """A question for the Calculator page: find the `unknown` at which the core reaches the `target` in the `time`.

    The case has one stage, with a typed h. That stage's own end is not used. `target` is in °C and `time` in s.
    Whichever of the values is the unknown is ignored.
    """

    case: Case
    unknown: Unknown
    target: float
    time: float

    @classmethod
    def of(cls, case: Case) -> "Question":
        """Make the question that the case's own end asks.

        Its answer is kept, to three digits, as the given value for when the user chooses another unknown.
        """
        result = solve(case)
        until = case.stages[0].until
        if until.kind == "time":
            return cls(case, "temperature", target=float(f"{result.stages[0].core:.3g}"), time=result.time)
        return cls(case, "time", target=until.value, time=float(f"{result.time:.3g}"))

    @property
    def posed(self) -> Case:
        """The case, ending at the given time or the given target, whichever is known."""
        until = Until("time", self.time) if self.unknown == "temperature" else Until("core", self.target)
        return ending(self.case, until)


def ending(case: Case, until: Until) -> Case:
    """Return the case's first stage alone, with this end."""
    return replace(case, stages=(replace(case.stages[0], until=until),))


@dataclass(frozen=True)
class Answer:
    """The answer to a question.

    Attributes:
        result: The case solved with the unknown filled in, or None if no value meets the time.
        answers: If the unknown is h or the size, the outcome of the search for it.
        lumped: The value of that h or size by the lumped method.
    """

    result: Result | None
    answers: Answers | None = None
    lumped: float | None = None


def calculate(question: Question) -> Answer:
    """Solve a question for its unknown. Raises LumpedError if the target cannot be reached."""
    case = question.posed
    name = question.unknown
    if name in ("time", "temperature"):
        return Answer(solve(case))
    if not case.stages[0].power:
        # With no heat source, no h or size brings an unreachable target within reach. This trial raises the error
        # that says why, which is more useful than a search that finds nothing.
        stage_times(VARIABLES["h"].write(replace(case, method="lumped"), ANY_H))
    lumped = solve_for(replace(case, method="lumped"), name, question.time, span=SEARCH_RANGES[name])
    if not lumped.values:
        return Answer(None, lumped)
    # The full answer lies near the lumped one, and far from it a large or severe case is slow to solve.
    guess = lumped.values[0]
    answers = solve_for(case, name, question.time, span=(guess / FACTOR_BELOW, guess * FACTOR_ABOVE[name]))
    result = solve(VARIABLES[name].write(case, answers.values[0])) if answers.values else None
    return Answer(result, answers, guess)


def followed_on(result: Result) -> Result:
    """Solve the same case until it has settled, for a curve that shows its time constants."""
    duration = max(SHOWN_TIME_CONSTANTS * (result.time_constant or 0), result.time)
    try:
        return solve(ending(result.case, Until("time", duration)))
    except LumpedError:
        return result
