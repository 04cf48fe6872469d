"""Hold a solved study as it is shown: each case's answer, the reader's units and each case's colour."""

from collections.abc import Iterator, MutableMapping, Sequence
from dataclasses import replace
from itertools import count

from lumped.analysis.parallel import Progress, part_of
from lumped.analysis.planning.plan import Plan, needs_timers
from lumped.analysis.planning.recipe import Recipe
from lumped.analysis.planning.spread import Spread
from lumped.analysis.planning.study import Answer, Question, answer_to
from lumped.analysis.solve import Outcome
from lumped.analysis.verdict.ruling import recommend
from lumped.formats.compare.study import with_distinct_names
from lumped.model.case import Case, FailedCase, Study
from lumped.model.measures import Units
from lumped.model.messages import Notice
from lumped.model.result import Result
from lumped.model.warning_codes import Severity
from lumped.report import words
from lumped.report.compare.answers import other_timer_words, timer_advice
from lumped.report.compare.case_headline import Headline, tank_advice
from lumped.report.compare.headline import headline
from lumped.report.drawing.colours import colour

MAX_SAMPLED_CASES = 50  # each takes about a thousand solves; the others keep their quick timers


class View:
    """A view solves a study, and holds its answers and its verdict.

    The answers start on quick timers, unless they are `sampled`, and `work_out_spreads` moves them to sampled ones.
    `colour_numbers` gives each case its place in the palette; without it they are coloured in order. `finished` is the
    caller's own store of sampled answers, which this view reads and adds to.
    """

    def __init__(
        self,
        study: Study,
        units: Units = "SI",
        colour_numbers: Sequence[int] = (),
        progress: Progress | None = None,
        *,
        sampled: bool = False,
        finished: MutableMapping[Question, Answer] | None = None,
    ) -> None:
        self.study = with_distinct_names(study)  # they label the charts' curves
        self.units = units
        numbered = zip(self.study.cases, colour_numbers or count(), strict=False)
        self.colours = {case.name: colour(number) for case, number in numbered}
        self._finished = {} if finished is None else finished
        cases = self.study.cases
        sampled = sampled and len(cases) <= MAX_SAMPLED_CASES
        self._answers: list[Answer | FailedCase] = []
        for done, case in enumerate(cases):
            share = part_of(progress, done / len(cases), (done + 1) / len(cases))
            self._answers.append(
                self._answer(case, sampled=sampled, progress=share) if isinstance(case, Case) else case
            )
            if progress:
                progress((done + 1) / len(cases))
        self._judge()

    def _answer(self, case: Case, sampled: bool, progress: Progress | None) -> Answer | FailedCase:
        """Answer one case, reusing a sampled answer from the store if there is one."""
        question = Question.of(self.study, case)
        answer = self._finished.get(question) or answer_to(question, sampled, progress)
        if isinstance(answer, Answer) and answer.sampled:
            self._finished[question] = answer
        return answer

    def _judge(self) -> None:
        """Rebuild the outcomes, results, plans and verdict from the answers."""
        self._by_result = {answer.plan.result: answer for answer in self._answers if isinstance(answer, Answer)}
        self.outcomes: list[Outcome] = [
            answer.plan.result if isinstance(answer, Answer) else answer for answer in self._answers
        ]
        self.results = list(self._by_result)
        self.plans = [answer.plan for answer in self._by_result.values()]
        self.verdict = recommend([plan.ruling for plan in self.plans], self.study.requirements)

    def answer_of(self, result: Result) -> Answer:
        """Return the whole answer that a result belongs to."""
        return self._by_result[result]

    def plan_of(self, result: Result) -> Plan:
        """Return the plan that a result belongs to, which has its timers and its verdict."""
        return self.answer_of(result).plan

    def spread_of(self, result: Result) -> Spread | None:
        """Return a case's range of times, if it has been sampled."""
        return self.plan_of(result).spread

    def recipe(self, result: Result) -> Recipe | None:
        """Return the temper that was found for a case, if one was looked for."""
        return self.answer_of(result).recipe

    @property
    def best(self) -> Result | None:
        """Return the recommended case's result, if there is one."""
        return self.verdict.best.result if self.verdict.best else None

    @property
    def point_names(self) -> list[str]:
        """Return the names of the points in all the cases, each once."""
        return list(dict.fromkeys(point.name for result in self.results for point in result.case.points))

    def with_advice(self, base: Headline, result: Result) -> Headline:
        """Add the cure for an overheated bath to a headline, and the case's timers if it can be used and has them."""
        answer = self.answer_of(result)
        cure = tank_advice(answer, self.units)
        if cure and answer.plan.ruling.usable:  # its sheet goes back to the engineer, so it must not read as advice
            later = tuple(filter(None, [f"Once that is put right: {base.text}", base.reason, *base.details]))
            return replace(
                base,
                text=f"{result.name} would do, but this load overheats its bath.",
                reason=cure,
                tone="warning",
                details=later,
            )
        if cure:
            base = replace(base, reason=f"{base.reason} {cure}".strip())
        if not answer.plan.ruling.usable or answer.plan.spread is None:
            return base
        text = f"{base.text} {timer_advice(answer.plan)}"
        return replace(base, text=text, details=tuple(filter(None, [*base.details, other_timer_words(answer.plan)])))

    @property
    def headline(self) -> Headline:
        """Return the study's verdict in words, with the advice for its first case."""
        if not self.verdict.order:
            return headline(self.verdict, self.units)
        first = self.verdict.order[0]
        base = headline(self.verdict, self.units, self.recipe(first.result))
        return self.with_advice(base, first.result) if self.best or not first.usable else base

    @property
    def unsampled(self) -> list[Result]:
        """Return the results that are still waiting for their samples, the recommended one first."""
        answers = self._by_result
        remaining = MAX_SAMPLED_CASES - sum(answer.sampled for answer in answers.values())
        waiting = [
            result for result, answer in answers.items() if not answer.sampled and not answer.plan.to_targets.stops
        ]
        return sorted(waiting, key=lambda result: result is not self.best)[: max(remaining, 0)]

    def awaits_timers(self, result: Result) -> bool:
        """Return whether this result needs timers, and has yet to be sampled for them."""
        return needs_timers(result) and result in self.unsampled

    def work_out_spreads(self, progress: Progress = lambda _: None) -> None:
        """Sample every case that is waiting, so that it has its range and its sampled timers."""
        for _ in self.spreads_in_turn(progress):
            pass

    def spreads_in_turn(self, progress: Progress) -> Iterator[None]:
        """Move one case after another to its sampled timers, and yield after each."""
        waiting = [self.answer_of(result) for result in self.unsampled]
        for done, quick in enumerate(waiting):
            share = part_of(progress, done / len(waiting), (done + 1) / len(waiting))
            self._answers[self._answers.index(quick)] = self._answer(quick.question.case, sampled=True, progress=share)
            self._judge()
            yield

    def grouped_notices(self, *severities: Severity) -> list[tuple[list[Outcome], Notice]]:
        """Return each distinct warning of these severities once, the gravest first, with its cases."""
        groups: dict[str, tuple[list[Outcome], Notice]] = {}
        for severity in severities:
            for outcome in self.outcomes:
                for notice in outcome.warnings if isinstance(outcome, Result) else outcome.stops:
                    if notice.severity == severity:
                        groups.setdefault(notice.text.show(self.units), ([], notice))[0].append(outcome)
        return list(groups.values())

    def notice_lines(self, *severities: Severity, without: Sequence[Notice] = ()) -> list[str]:
        """Put those warnings into words, `without` any that are shown elsewhere. One for every case needs no names."""
        lines = []
        for outcomes, notice in self.grouped_notices(*severities):
            if notice not in without:
                names = words.some_of([outcome.name for outcome in outcomes])
                prefix = "" if len(outcomes) == len(self.outcomes) else f"{names}: "
                lines.append(prefix + notice.text.show(self.units))
        return lines
