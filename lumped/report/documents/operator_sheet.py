"""Build the operator sheet: one page with what to set at each step, and room to record what was done and measured."""

import math
from collections.abc import Iterator, Sequence

from lumped.analysis.cycle.roles import REHEATS, stages_with_role
from lumped.analysis.planning.plan import Plan
from lumped.analysis.planning.spread import is_deadline
from lumped.analysis.verdict.cautions import working_limit_of
from lumped.analysis.verdict.hardness import is_case_hardness, predicted_hardness
from lumped.analysis.verdict.practice import CORE_LAG
from lumped.analysis.verdict.ruling import Ruling
from lumped.model import measures as m
from lumped.model.case import Case
from lumped.model.hardening import Structure
from lumped.model.measures import Units
from lumped.model.points import STANDARD_PLACES
from lumped.model.result import Result
from lumped.model.scales import TENSILE_SCALES, HardnessScale
from lumped.model.sources import source_of
from lumped.model.stage import Stage
from lumped.report import words
from lumped.report.blocks import BLANK, Block, Bullets, Cell, Conclusion, Facts, Heading, Paragraph, Table
from lumped.report.compare import inputs
from lumped.report.compare.case_headline import failure_words
from lumped.report.compare.requirement_words import limit_words, value_words
from lumped.report.compare.view import View
from lumped.report.documents.operator_warnings import operator_checks, stop_words
from lumped.report.geometry.words import shape_words
from lumped.report.media.words import setting_list
from lumped.report.steel.words import LOWEST_HRC, hardness_scale, prediction_words, value_in_scale

Line = tuple[str | Cell, ...]

HELD_ROLES = ("heat", "quench", "freeze", *REHEATS)
MAX_LISTED_STOPS = 10
NOT_PREDICTED = "Not predicted"
HAND_BACK = "Take this sheet back to the engineer."


def _status(plan: Plan, units: Units) -> Iterator[Block]:
    """Say so if the cycle must not be run, or only as a trial. A cycle that is in order needs no remark."""
    ruling = plan.ruling
    if stops := ruling.result.stops:
        yield Conclusion("Do not run this cycle.", HAND_BACK, "bad")
        yield Bullets(tuple(dict.fromkeys(stop_words(stop, units) for stop in stops)), tone="bad")
    elif ruling.standing == "fails":
        reason = f"It fails on {failure_words(ruling, units)}. {HAND_BACK}"
        yield Conclusion("This cycle does not meet the specification.", reason, "bad")
    elif ruling.is_marginal:
        yield Conclusion("Trial only: run one piece, and test it before you run a load.", tone="warning")
    elif ruling.standing == "not judged":
        needs_a_case = any(check.window and is_case_hardness(check.window, plan.case.material) for check in plan.checks)
        reason = "The specified hardness needs carburised parts. These steps do not carburise." if needs_a_case else ""
        yield Conclusion(
            "The result is not predicted: test the first piece before you release the load.", reason, "warning"
        )
    elif ruling.standing == "likely":
        yield Conclusion("Test the first piece before you release the load.")


def _part(result: Result, units: Units) -> Facts:
    """Describe the part and its load."""
    case = result.case
    return Facts(
        (
            ("Part", shape_words(case.shape, units)),
            ("Material", case.material.name),
            ("Load", inputs.load_words(result, units) or "One part"),
            ("Parts start at", words.given(case.initial, m.TEMPERATURE, units)),
        )
    )


def _equipment(stage: Stage, units: Units) -> Cell:
    """Name a step's furnace, tank or medium."""
    if stage.medium is None:
        return Cell("Not named", detail=f"h = {words.value_words(stage.h or 0.0, m.HEAT_TRANSFER, units)}")
    details = [stage.medium.name] if stage.equipment and stage.equipment.kind == "tank" else []
    if stage.bath:
        details.append(words.given(stage.bath.volume, m.BATH_VOLUME, units))
    return Cell(stage.place, detail=", ".join(details))


def _set_point(plan: Plan, index: int, units: Units) -> Cell:
    """Give a step's temperature, with its other settings in small print. A bath's working limit is given once."""
    stage = plan.case.stages[index]
    temperature, *others = setting_list(stage, units)
    limit = working_limit_of(plan.case, stage, plan.on_timers.stages[index].role)
    is_first_use = all(earlier.station != stage.station for earlier in plan.case.stages[:index])
    if stage.medium and limit is not None and is_first_use:
        estimated = source_of(stage.medium.sources, "working_limit").quality == "estimate"
        others.insert(0, f"max {words.shown(limit, m.TEMPERATURE, units)}{' (estimate)' if estimated else ''}")
    if stage.power:
        others.append(inputs.power_words(stage.power, units))
    return Cell(temperature, "strong", ", ".join(others))


def counted_from(plan: Plan, index: int) -> str:
    """Say when a step's timer starts. A hold is "at temperature" only if the step before has brought the core there."""
    stages = plan.case.stages
    stage_results = plan.on_timers.stages
    stage = stages[index]
    role = stage_results[index].role
    if index and stages[index - 1].station == stage.station:
        is_hold = stage.until.kind == "time" and abs(stage_results[index - 1].core - stage.set_point) <= CORE_LAG
        return "at temperature" if is_hold and role in HELD_ROLES else f"after step {index}"
    if index and role == stage_results[index - 1].role == "heat" and stages[index - 1].place == stage.place:
        return f"after step {index}"  # the furnace is turned up with the load in it
    if role in ("heat", "freeze", *REHEATS):
        return "from loading"
    return "from immersion" if stage.medium and not stage.medium.is_gas else ""


def _timer(plan: Plan, index: int) -> Cell:
    """Give a step's timer setting, and when it starts."""
    seconds = plan.settings[index]
    if plan.result.stops:
        return Cell("none", "bad")
    if math.isinf(seconds):
        return Cell("By thermocouple", "strong", "No timer is safe.")
    if is_deadline(plan.case, index):
        return Cell(f"at most {m.set_time(seconds)}", "strong")
    return Cell(m.set_time(seconds), "strong", counted_from(plan, index))


def _aim(plan: Plan, index: int, units: Units) -> str:
    """Say what a load thermocouple should show by the end of a step."""
    until = plan.case.stages[index].until
    if plan.result.stops or (is_deadline(plan.case, index) and until.kind == "time"):
        return BLANK
    if until.kind == "time":
        return f"Core at about {words.shown(round(plan.on_timers.stages[index].core), m.TEMPERATURE, units)}"
    watched = until.watched[:1].upper() + until.watched[1:]
    if until.kind == "within":
        return f"{watched} within {words.given(until.value, m.DIFFERENCE, units)} of the set point"
    return f"{watched} {words.goal_words(until, units)}"


def _steps(plan: Plan, units: Units) -> Table:
    """Return the table of steps, with empty cells for the operator to fill in."""
    rows: tuple[Line, ...] = tuple(
        (
            f"{index + 1}. {words.stage_title(plan.result, index)}",
            _equipment(stage, units),
            _set_point(plan, index, units),
            _timer(plan, index),
            _aim(plan, index, units),
            *[""] * 3,
        )
        for index, stage in enumerate(plan.case.stages)
    )
    actual = m.TEMPERATURE.titled("Actual", units), "Actual time", "Initials"
    header = ("Step", "Equipment", "Set point", "Timer", "By the end", *actual)
    return Table(header, rows, (1.5, 1.8, 1.9, 1.7, 2.1, 1.0, 1.2, 0.9), numeric_from=len(header), form=True)


def _total(plan: Plan) -> Iterator[Paragraph]:
    """Yield the sum of the timers, if there are several and each is usable."""
    if len(plan.settings) > 1 and not plan.result.stops and math.inf not in plan.settings:
        tempers = _is_hardened(plan.case) and stages_with_role(plan.case, "temper")
        no_delay = " Temper without delay: steel that waits as quenched can crack." if tempers else ""
        yield Paragraph(f"The timers add up to {m.total_time(sum(plan.settings))}.{no_delay}", small=True)


def _is_hardened(case: Case) -> bool:
    """Return whether the case quenches a material that can harden."""
    material = case.material
    can_harden = material.steel or material.tempering or material.practice
    return bool(can_harden and stages_with_role(case, "quench"))


def _minimum_hardness(points: Sequence[Structure], scale: HardnessScale) -> Cell:
    """Give the low end of the predicted range at the softest of these points, for the check before the temper."""
    lows = [point.hrc_range[0] for point in points if point.hrc_range]
    if not lows:
        return Cell(NOT_PREDICTED)
    lowest = min(lows)
    off_the_scale = scale == "HRC" and round(lowest) < LOWEST_HRC
    return Cell(f"at least {value_in_scale(lowest, 'HV' if off_the_scale else scale)} (predicted)")


def _hardness_lines(plan: Plan, units: Units) -> Iterator[Line]:
    """Give the hardness at the surface, where it is tested, and wherever else the drawing specifies it."""
    run = plan.on_timers
    scale = hardness_scale(plan.requirements)
    specified = [check for check in plan.checks if check.window and check.window.scale not in TENSILE_SCALES]
    if not (specified or run.hardening or _is_hardened(plan.case)):
        return
    reheats = stages_with_role(plan.case, *REHEATS)
    if reheats:
        when = "after ageing" if run.stages[reheats[-1]].role == "age" else "after the temper"
    else:
        when = "as quenched" if stages_with_role(plan.case, "quench") else "after the cycle"
    places = dict.fromkeys(["surface", *(check.window.at for check in specified if check.window)])
    as_quenched_lines = []
    final_lines = []
    for place in places:
        checks = [check for check in specified if check.window and check.window.at == place]
        title = f"{place.capitalize()} hardness" if place in STANDARD_PLACES else f"Hardness at {place}"
        # A carburised case, for one, has a hardness that the model's value for the steel does not describe.
        is_known = not run.stops and all(check.predictable for check in checks)
        quenched = run.hardening.as_quenched.extremes_at(place) if is_known and run.hardening else ()
        final = predicted_hardness(run, place) if is_known else None
        expected = Cell(prediction_words(final, scale).rstrip(",") if final else NOT_PREDICTED)
        if final and final.typical:
            expected = Cell(expected.text, detail="(supplier's table)")
        limits = "; ".join(limit_words(check, units) for check in checks)
        as_quenched_lines.append((f"{title} as quenched", _minimum_hardness(quenched, scale), BLANK))
        final_lines.append((f"{title} {when}", expected, Cell(limits or BLANK, "strong" if limits else "")))
    if when == "after the temper" and stages_with_role(plan.case, "quench"):
        yield from as_quenched_lines
    yield from final_lines


def _measurements(plan: Plan, units: Units) -> Iterator[Block]:
    """List what the shop can measure: hardness, strength, and the warming of each tank."""
    lines = list(_hardness_lines(plan, units))
    stopped = bool(plan.result.stops)
    for check in plan.checks:
        if check.window and check.window.scale in TENSILE_SCALES:
            expected = NOT_PREDICTED if stopped or check.value is None else value_words(check, units)
            lines.append((check.title.show(units), expected, Cell(limit_words(check, units), "strong")))
    hottest = plan.requirements.hottest_bath
    limit = BLANK if hottest is None else f"≤ {words.given(hottest, m.TEMPERATURE, units)}"
    for tank in plan.on_timers.tanks:
        peak = words.shown(round(tank.peak), m.TEMPERATURE, units)
        lines.append((f"Highest bath temperature in step {tank.stage + 1}", peak, limit))
    if lines:
        header = ("Measurement", "Expected (likely range)", "Specification", "Actual", "Initials")
        rows = tuple((*line, "", "") for line in lines)
        yield Table(header, rows, (3.9, 2.9, 1.9, 2.3, 0.9), numeric_from=len(header), form=True)


def _no_cycle(view: View) -> Iterator[Block]:
    """Yield the sheet that says there is nothing to run, with the stops that explain why."""
    reason = f"The study recommends none of its cases, and none was chosen. {HAND_BACK}"
    yield Conclusion("There is no cycle to run.", reason, "bad")
    stops = [
        f"{words.some_of([outcome.name for outcome in outcomes])}: {stop_words(stop, view.units)}"
        for outcomes, stop in view.grouped_notices("stop")
    ]
    if stops:
        yield Heading("Stops", 2)
        yield Bullets(tuple(stops[:MAX_LISTED_STOPS]), tone="bad")


def operator_sheet(view: View, ruling: Ruling | None) -> Iterator[Block]:
    """Give the blocks of the sheet for one case. With no case, the sheet says that there is nothing to run."""
    if ruling is None:
        yield from _no_cycle(view)
        return
    plan = view.plan_of(ruling.result)
    units = view.units
    yield _part(plan.result, units)
    yield from _status(plan, units)
    if not plan.result.stops:
        yield from operator_checks(plan.warnings, units)
    yield Heading(f"Cycle: {plan.case.name}", 2)
    yield _steps(plan, units)
    yield from _total(plan)
    yield from _measurements(plan, units)
