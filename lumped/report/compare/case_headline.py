"""Put the verdict on one case into words: a line of advice, a line of reason, and what else is worth knowing."""

from dataclasses import dataclass

from lumped.analysis.cycle.practice import quenchant_of
from lumped.analysis.cycle.roles import quench_of
from lumped.analysis.cycle.tempers import temper_temperature
from lumped.analysis.planning.recipe import Recipe
from lumped.analysis.planning.study import Answer
from lumped.analysis.planning.tank_size import TankSize, has_bath_trouble
from lumped.analysis.verdict.hardness import predicted_hardness, why_not_predicted
from lumped.analysis.verdict.margins import MARGINAL, TOO_HARSH_IF_CARBURISED
from lumped.analysis.verdict.practice import quench_delay
from lumped.analysis.verdict.requirements import Check, Standing
from lumped.analysis.verdict.ruling import QUENCH_SENSITIVE_RANGE, Ruling, is_solution_treatment, solution_rate
from lumped.model.measures import BATH_VOLUME, COOLING_RATE, TEMPERATURE, Units, shop_time
from lumped.model.messages import Notice
from lumped.model.result import Result
from lumped.physics.steel.scope import is_for_carburising
from lumped.report.blocks import Tone
from lumped.report.compare.answers import outcome_words
from lumped.report.compare.requirement_words import limit_words, value_words
from lumped.report.steel.recipe import (
    has_hardness_reading,
    recipe_advice,
    recipe_hardness_words,
    recipe_words,
    temper_words,
)
from lumped.report.steel.words import prediction_words, short_hardness
from lumped.report.words import listing, lower_first, sentence, shown

ASSUMES_FULL_HARDENING = "the supplier's typical value, which assumes full hardening"


@dataclass(frozen=True)
class Headline:
    """A headline has the advice as `text`, and the `reason` that it rests on.

    `details` can wait until they are asked for. `stated_warnings` are those that these lines already state.
    """

    text: str
    reason: str = ""
    tone: Tone = ""
    details: tuple[str, ...] = ()
    stated_warnings: tuple[Notice, ...] = ()

    @property
    def detail(self) -> str:
        """Return everything that follows the first line."""
        return " ".join(filter(None, [self.reason, *self.details]))


def _checks(ruling: Ruling, standing: Standing) -> list[Check]:
    """Return the requirement results that have this standing."""
    return [check for check in ruling.checks if check.standing == standing]


def _against_limits(checks: list[Check], units: Units) -> str:
    """List requirements, each with its value and its limit."""
    return listing(
        [
            f"{lower_first(check.title.show(units))}: {value_words(check, units)}, against {limit_words(check, units)}"
            for check in checks
        ]
    )


def failure_words(ruling: Ruling, units: Units) -> str:
    """List the requirements that a case fails, each with its value and its limit."""
    return _against_limits(_checks(ruling, "fails"), units)


def _has_its_temper(result: Result, recipe: Recipe | None) -> bool:
    """Return whether the case already tempers at the recipe's temperature."""
    return bool(recipe and recipe.temperature is not None and temper_temperature(result.case) == recipe.temperature)


def fix_words(ruling: Ruling, recipe: Recipe | None, units: Units) -> str:
    """Give the temper that would pass a case that fails on its hardness, or the reason that none would."""
    failed = [check for check in _checks(ruling, "fails") if check.window and check.value is not None]
    if not failed or _has_its_temper(ruling.result, recipe):
        return ""
    if recipe is None:
        too_hard = failed[0].most is not None and (failed[0].value or 0) > failed[0].most
        if ruling.has_warning("austempered"):
            return "A hotter bath gives softer bainite." if too_hard else "A cooler bath gives harder bainite."
        return "Add a temper to the cycle." if too_hard else ""
    if recipe.temperature is None:
        return recipe_words(recipe, units)
    aim = "To pass" if recipe.plan.ruling.usable else "For the hardness"
    return f"{aim}, {temper_words(recipe, units)}, for {recipe_hardness_words(recipe)}."


def _bath_cure(size: TankSize, bath: str, start: float, units: Units) -> str:
    """Say what temperature the advised tank keeps a bath below, and what a smaller load in the present tank does."""
    assert size.volume is not None
    volume = shown(size.volume, BATH_VOLUME, units)
    peak = shown(start + size.rise, TEMPERATURE, units)
    if not size.parts:
        return f"A tank of {volume} keeps {bath} below {peak}."
    load = f"{size.parts:,} {'part' if size.parts == 1 else 'parts'}"
    limit = shown(size.limit, TEMPERATURE, units)
    if limit == peak:
        return f"A tank of {volume}, or a load of {load}, keeps {bath} below {limit}."
    return f"A load of {load} keeps {bath} below {limit}. With all the parts, a tank of {volume} keeps it below {peak}."


def tank_advice(answer: Answer, units: Units) -> str:
    """Give the larger tank or the smaller load that cures each bath which the load overheats."""
    plan = answer.plan
    if not has_bath_trouble(plan):
        return ""
    advice = []
    for tank, size in zip(plan.on_timers.tanks, answer.tank_sizes, strict=True):
        too_hot_already = tank.limit_margin is not None and tank.peak + tank.limit_margin <= tank.start
        if size.volume is not None and tank.swing > size.rise and not (too_hot_already and plan.ruling.usable):
            advice.append(_bath_cure(size, plan.case.stages[size.stage].label, tank.start, units))
    return " ".join(advice)


def _solution_words(result: Result, units: Units) -> str:
    """Describe a solution treatment's quench by its cooling rate and its delay, as a clause."""
    upper, lower = (shown(end, TEMPERATURE, units) for end in QUENCH_SENSITIVE_RANGE)
    rate = solution_rate(result)
    delay = quench_delay(result.case, result.history)
    if rate is None:
        return f"the core does not cool from {upper} to {lower}"
    after = "" if delay is None else f", after a delay of {shop_time(delay)}"
    return f"the core cools at {shown(rate, COOLING_RATE, units)} from {upper} to {lower}{after}"


def _outcome(result: Result, units: Units) -> str:
    """Say what the cycle gives, as a clause: a hardness if it is tempered, and otherwise its time."""
    if is_solution_treatment(result):
        return f"{_solution_words(result, units)}. Strength is not predicted"
    core = result.hardening.core if result.hardening else None
    prediction = predicted_hardness(result, "core")
    if prediction and prediction.typical:
        return f"the temper gives {prediction_words(prediction, 'HRC')}, {ASSUMES_FULL_HARDENING}"
    if core and core.hv and any(stage.role == "temper" for stage in result.stages):
        return f"the core has {short_hardness(core)} after the temper"
    return outcome_words(result, units) + (f", at {short_hardness(core)}" if core and core.hv else "")


def _expected(ruling: Ruling, units: Units, recipe: Recipe | None) -> str:
    """Give the values that the requirements are about, as a clause."""
    if recipe:
        expected = f"expect {recipe_hardness_words(recipe)}"
    else:
        checks = [check for check in ruling.checks if check.value is not None]
        values = [f"a {lower_first(check.name)} of {value_words(check, units)}" for check in checks]
        expected = f"expect {listing(values)}"
    return expected + (f": {ASSUMES_FULL_HARDENING}" if any(check.typical for check in ruling.checks) else "")


def _not_judged(ruling: Ruling, units: Units, merit: str) -> Headline:
    """Return the headline of a case with a requirement that cannot be predicted."""
    result = ruling.result
    check = _checks(ruling, "not judged")[0]
    core = result.hardening.core if result.hardening else None
    known = f" The core has {short_hardness(core)}." if check.window and core and core.hv else ""
    chosen = f" {result.name} {merit}." if merit else ""
    details = () if known else (sentence(_outcome(result, units)),)
    return Headline(
        f"Cannot predict the {lower_first(check.name)}.{chosen}", sentence(check.unknown) + known, details=details
    )


def _why_marginal(ruling: Ruling) -> Notice:
    """Return the first of the warnings that make a case marginal."""
    return next(notice for notice in ruling.result.warnings if notice.code in MARGINAL)


def _usable(ruling: Ruling, units: Units, recipe: Recipe | None, merit: str) -> Headline:
    """Return the headline of a case that surely or probably meets its requirements.

    `recipe` is given only if the case already has its temper.
    """
    name = ruling.result.name
    action = f"{name}, then {temper_words(recipe, units)}" if recipe else name
    details = (*([f"{name} {merit}."] if merit else []), *(recipe_advice(recipe, units) if recipe else ()))
    expected = _expected(ruling, units, recipe)
    if ruling.is_marginal:
        why = _why_marginal(ruling)
        details = (sentence(expected), *details)
        return Headline(
            f"Marginal: run a trial of {action}.",
            why.text.show(units),
            tone="warning",
            details=details,
            stated_warnings=(why,),
        )
    if ruling.standing == "likely":
        typical = any(check.typical for check in ruling.checks)
        scatter = "Heats differ by more than the specification allows."
        if has_hardness_reading(ruling.result):
            scatter = "The range still reaches a limit of the specification."
        reason = sentence(expected) + ("" if typical else f" {scatter}")
        return Headline(f"Use {action}, and check the first piece.", reason, details=details)
    if recipe:
        return Headline(f"Use {action}.", f"This meets the specification: {expected}.", details=details)
    return Headline(f"{name} {merit or 'meets the specification'}.", sentence(expected))


def _advice_if_carburised(result: Result) -> str:
    """Warn against water for a grade that is usually carburised. With no specification, that cannot be known."""
    steel = result.case.material.steel
    in_water = quenchant_of(quench_of(result.case)) in TOO_HARSH_IF_CARBURISED
    if steel and is_for_carburising(steel) and in_water and any(stage.role == "quench" for stage in result.stages):
        return "If the part is carburised, use oil: water may crack the case."
    return ""


def case_headline(ruling: Ruling, units: Units, recipe: Recipe | None, merit: str = "") -> Headline:
    """Put one case's verdict into words. `merit` says why it was chosen among others, as words that follow its name."""
    result = ruling.result
    name = result.name
    if result.stops:
        first = result.stops[0]
        return Headline(first.text.show(units), f"No timer is advised for {name}.", "bad", stated_warnings=(first,))
    if ruling.standing == "fails":
        reason = f"It fails on {failure_words(ruling, units)}. {fix_words(ruling, recipe, units)}"
        return Headline(f"{name} does not meet the specification.", reason.strip(), "bad")
    if ruling.standing == "not judged":
        return _not_judged(ruling, units, merit)
    if ruling.checks:
        return _usable(ruling, units, recipe if _has_its_temper(result, recipe) else None, merit)
    hardens = result.case.material.steel and any(stage.role == "quench" for stage in result.stages)
    why = why_not_predicted(result) if hardens and predicted_hardness(result, "core") is None else None
    unknown = f"Hardness is not predicted: {why}." if why else ""
    tone: Tone = "warning" if ruling.is_marginal or ruling.risks_cracks else ""
    outcome = _outcome(result, units)
    text = f"{name} {merit}." if merit else f"{name}: {outcome}."
    remarks = tuple(filter(None, [sentence(outcome) if merit else "", unknown, _advice_if_carburised(result)]))
    if ruling.is_marginal:
        marginal = _why_marginal(ruling)
        return Headline(text, marginal.text.show(units), tone, details=remarks, stated_warnings=(marginal,))
    return Headline(text, " ".join(remarks), tone)
