"""Describe one case in words: its outcome, its timers and its lumped answer.

The page, the command and the report all use these.
"""

import math
from collections.abc import Sequence

from lumped.analysis.cycle.outline import outline_of
from lumped.analysis.cycle.roles import compared_stage, stages_with_role, visits
from lumped.analysis.planning.plan import Plan
from lumped.analysis.planning.spread import Spread, is_deadline
from lumped.analysis.verdict.cautions import MAX_LUMPED_ERROR
from lumped.model.case import Case
from lumped.model.measures import (
    DIFFERENCE,
    TEMPERATURE,
    Units,
    figures,
    set_time,
    shop_time,
)
from lumped.model.result import Result
from lumped.model.stage import Stage
from lumped.model.unit_sizes import MINUTE
from lumped.report.geometry.words import part_words
from lumped.report.words import biot_words, goal_words, shown

MAX_OTHER_TIMERS = 2  # in the answer; the sheet and the details have them all
# A target within this share of the way to the medium is often one that must not be passed (an estimate).
EARLY_TARGET_SHARE = 0.4
NO_GUARANTEE = (
    "The range reflects the stated ranges of h, the properties, the size and the temperatures. It is no guarantee."
)


def outcome_words(result: Result, units: Units) -> str:
    """Describe the outcome, such as "the core of the 25 mm AISI 4140 bar reaches 150 °C in 1 min 35 s"."""
    case = result.case
    until = case.stages[-1].until
    part = part_words(case.shape, case.material.name, units)
    time = shop_time(result.time)
    if len(case.stages) > 1:
        time += ", both stages counted" if len(case.stages) == 2 else f", all {len(case.stages)} stages counted"
    if sum(stage.until.kind != "time" for stage in case.stages) > 1:
        time += " (the timers add a margin)"  # the total beside it is their sum
    if until.kind == "time":
        return f"the core of the {part} is at {shown(result.stages[-1].core, TEMPERATURE, units)} after {time}"
    return f"the {until.watched} of the {part} {goal_words(until, units)} in {time}"


def range_words(spread: Spread) -> str:
    """Write the likely range of a time, which may have no upper end."""
    if math.isinf(spread.high):
        return "may never end" if math.isinf(spread.low) else f"{shop_time(spread.low)} or more"
    low = figures(spread.low) if spread.high < MINUTE else shop_time(spread.low)
    return f"{low} to {shop_time(spread.high)}"


def biot_remark(result: Result) -> str:
    """Write the Biot number in brackets, or say that there is none."""
    return f"(Bi {biot_words(result.biot, 2)})" if result.case.material.has_conductivity else "(no Bi without k)"


def lumped_time_words(result: Result, units: Units) -> str:
    """Write the lumped answer and its error, such as "1 min 9 s, 19 % short"."""
    check = result.lumped
    if check.time is None:
        return "never ends"
    if check.error is not None:
        size = figures(abs(check.error) * 100, 2)
        direction = "short" if check.error < 0 else "long"
        return f"{shop_time(check.time)}, {'within 0.1 %' if abs(check.error) < 1e-3 else f'{size} % {direction}'}"
    if check.core_error is not None:
        difference = shown(round(abs(check.core_error), 3), DIFFERENCE, units, 2)
        return f"core {difference} too {'cold' if check.core_error < 0 else 'hot'}"
    return shop_time(check.time)


def lumped_words(result: Result, units: Units) -> str:
    """Write the lumped answer, its error and Bi, such as "1 min 9 s, 19 % short (Bi 0.98)"."""
    return f"{lumped_time_words(result, units)} {biot_remark(result)}"


def lumped_verdict(result: Result, units: Units) -> str:
    """Write the lumped answer, and whether it can be relied on."""
    if not result.case.material.has_conductivity:
        meaning = "Give the conductivity to see whether the formula holds."
    elif not result.lumped.valid:
        meaning = "The formula needs Bi below 0.1" + (", so use the full answer." if result.method != "lumped" else ".")
    elif abs(result.lumped.error or 0) > MAX_LUMPED_ERROR:
        meaning = "Despite the low Bi, do not rely on it here."
    else:
        meaning = "Bi is below 0.1, so the formula holds."
    unchecked = "" if result.case.shape.dimensions else " This shape has no fuller answer to check it against."
    return f"Lumped formula: {lumped_words(result, units)}. {meaning}{unchecked}"


def setting(case: Case, index: int, seconds: float) -> str:
    """Write one stage's timer setting. A deadline is marked "at most"."""
    if math.isinf(seconds):
        return "none is safe"
    return ("at most " if is_deadline(case, index) else "") + set_time(seconds)


def timer_words(case: Case, timers: Sequence[float | None]) -> str:
    """List the setting of each stage that ends on a temperature."""
    return ", ".join(
        setting(case, index, time) + (f" ({case.stages[index].label})" if len(case.stages) > 1 else "")
        for index, time in enumerate(timers)
        if time is not None
    )


def leads_with_the_quench(case: Case) -> bool:
    """Return whether the quench's timer is the one to tell first: among several stages, and not in still air."""
    quench = stages_with_role(case, "quench")
    return len(case.stages) > 1 and bool(quench) and not outline_of(case)[quench[0]].in_still_gas


def quench_times(plan: Plan) -> list[tuple[Stage, float]]:
    """Return each bath or gas of the quench, or the stage that stands for it, with its whole time."""
    groups = visits(plan.case, "quench") or [[compared_stage(plan.case)]]
    return [(plan.case.stages[group[0]], sum(plan.settings[index] for index in group)) for group in groups]


def quench_timer_words(plan: Plan) -> str:
    """Write the quench's timer, or the timer of each of its baths in turn."""
    times = quench_times(plan)
    if any(math.isinf(time) for _, time in times):
        return "none is safe"
    if len(times) == 1:
        return set_time(times[0][1])
    return ", then ".join(f"{set_time(time)} ({stage.label})" for stage, time in times)


def other_timer_words(plan: Plan) -> str:
    """List the timers outside the quench if they are few, and otherwise only those with no safe setting."""
    case = plan.case
    if not leads_with_the_quench(case):
        return ""
    quench = stages_with_role(case, "quench")
    others = [None if index in quench else timer for index, timer in enumerate(plan.timers)]
    if sum(map(bool, others)) > MAX_OTHER_TIMERS:
        others = [timer if timer == math.inf else None for timer in others]
    return f"Other timers: {timer_words(case, others)}." if any(others) else ""


def timer_advice(plan: Plan) -> str:
    """Say in a sentence what to set the timer to, or why no setting is advised."""
    result = plan.result
    case = plan.case
    if result.stops:
        return "No timer is advised."
    if any(math.isinf(time) for _, time in quench_times(plan)):
        return "No timer setting is safe: within the inputs' ranges, the target may never be reached."
    timer = quench_timer_words(plan)
    if leads_with_the_quench(case):
        noun = "timers" if len(quench_times(plan)) > 1 else "timer"
        return f"Set the quench {noun} to {timer}."
    if len(case.stages) > 1:
        noun = "timers" if sum(map(bool, plan.timers)) > 1 else "timer"
        return f"Set the {noun} to {timer_words(case, plan.timers)}."
    near_the_start = EARLY_TARGET_SHARE * abs(case.initial - result.stages[0].fluid)
    if plan.spread and abs(case.initial - result.stages[0].core) < near_the_start:
        stay = f"To stay short of the target, allow at most {shop_time(plan.spread.low)}"
        return f"{stay}; to reach it, set the timer to {timer}."
    return f"Set the timer to {timer}."
