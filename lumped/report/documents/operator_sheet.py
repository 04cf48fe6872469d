"""Build the operator sheet: one page with what to set at each step, and room to record what was done and measured."""

import math
from collections.abc import Iterator

from lumped.analysis.cycle.roles import REHEATS, stages_with_role
from lumped.analysis.planning.plan import Plan
from lumped.analysis.planning.spread import is_deadline
from lumped.analysis.planning.study import Answer
from lumped.analysis.verdict.practice import CORE_LAG
from lumped.analysis.verdict.ruling import Ruling
from lumped.model import measures as m
from lumped.model.case import Case
from lumped.model.measures import Units
from lumped.model.medium import GasFlow
from lumped.report import words
from lumped.report.blocks import BLANK, Block, Bullets, Cell, Conclusion, Facts, Heading, Paragraph, Table
from lumped.report.compare import inputs
from lumped.report.compare.case_headline import failure_words, tank_advice
from lumped.report.compare.view import View
from lumped.report.documents.operator_limits import bath_words, hardening_range_words, hardening_step, tolerance_words
from lumped.report.documents.operator_measurements import Line, is_hardened, measurements, needs_carburising
from lumped.report.documents.operator_warnings import broken_limits, operator_checks, stop_words
from lumped.report.geometry.words import shape_words
from lumped.report.media.words import setting_list

HELD_ROLES = ("heat", "quench", "freeze", *REHEATS)
MAX_LISTED_STOPS = 10
HAND_BACK = "Take this sheet back to the engineer."


def _status(answer: Answer, units: Units) -> Iterator[Block]:
    """Say so if the cycle must go back to the engineer, or be run only as a trial. One in order needs no remark."""
    plan = answer.plan
    ruling = plan.ruling
    reasons = [stop_words(stop, units) for stop in ruling.result.stops] or broken_limits(plan, units)
    if ruling.result.stops:
        yield Conclusion("Do not run this cycle.", HAND_BACK, "bad")
    elif ruling.standing == "fails":
        reason = f"It fails on {failure_words(ruling, units)}. {HAND_BACK}"
        yield Conclusion("This cycle does not meet the specification.", reason, "bad")
    elif reasons:
        yield Conclusion("This cycle breaks a limit.", HAND_BACK, "bad")
    elif ruling.is_marginal:
        yield Conclusion("Trial only: test this load before you run another.", tone="warning")
    elif ruling.standing == "not judged":
        reason = "The specified hardness needs carburised parts. These steps do not carburise."
        yield Conclusion(
            "The result is not predicted: test the first piece before you release the load.",
            reason if needs_carburising(plan) else "",
            "warning",
        )
    elif ruling.standing == "likely":
        yield Conclusion("Test the first piece before you release the load.")
    if items := tuple(dict.fromkeys(filter(None, [*reasons, tank_advice(answer, units)]))):
        yield Bullets(items, tone="bad")


def _part(plan: Plan, units: Units) -> Facts:
    """Describe the part and its load. If it starts hot, the grade's range stands beside that temperature."""
    result = plan.result
    case = result.case
    start = words.given(case.initial, m.TEMPERATURE, units)
    if hardening_step(case) is None and (usual := hardening_range_words(plan, units)):
        start += f"\n{usual}"
    return Facts(
        (
            ("Part", shape_words(case.shape, units)),
            ("Material", case.material.name),
            ("Load", inputs.load_words(result, units) or "One part"),
            ("Parts start at", start),
        )
    )


def _salt_entries(case: Case) -> list[int]:
    """Return the indices of the steps in which the parts enter a molten salt."""
    stages = case.stages
    return [
        index
        for index, stage in enumerate(stages)
        if stage.medium
        and (stage.medium.kind == "salt" or stage.medium.nitrate)
        and (index == 0 or stages[index - 1].station != stage.station)
    ]


def _first_temper(case: Case) -> int | None:
    """Return the index of the step that starts to temper a hardened part, if there is one."""
    if not is_hardened(case):
        return None
    quench = stages_with_role(case, "quench")[0]
    return next((index for index in stages_with_role(case, "temper") if index > quench), None)


def _open_hardening_furnace(case: Case) -> int | None:
    """Return the index of the step that heats a steel for hardening in a gas, and not in a vacuum or a salt."""
    step = hardening_step(case)
    medium = None if step is None else case.stages[step].medium
    return step if case.material.steel and medium and isinstance(medium.h, GasFlow) else None


def _precautions(plan: Plan) -> Iterator[str]:
    """Yield the instructions that go with a hardening furnace, a salt bath, a temper and corrected hardnesses."""
    if (step := _open_hardening_furnace(plan.case)) is not None:
        yield f"Step {step + 1}: protect the parts from scale and decarburisation, which can leave the surface soft."
    if plan.ruling.has_warning("readings-applied"):
        yield "This sheet is corrected by earlier hardness tests. Use it only for the same heat of steel."
    salts = [str(index + 1) for index in _salt_entries(plan.case)]
    if salts and not plan.ruling.has_warning("wet-into-salt", "oil-into-salt"):
        steps = f"{'Step' if len(salts) == 1 else 'Steps'} {words.listing(salts)}"
        yield f"{steps}: the parts and the basket must be dry and free of oil before they enter the salt."
    if (temper := _first_temper(plan.case)) is not None:
        yield f"Step {temper + 1}: temper without delay. Steel that waits as quenched can crack."


def _equipment(case: Case, index: int, units: Units) -> Cell:
    """Name a step's furnace, tank or medium."""
    stage = case.stages[index]
    if stage.medium is None:
        return Cell("Not named", detail=f"h = {words.value_words(stage.h or 0.0, m.HEAT_TRANSFER, units)}")
    details = [stage.medium.name] if stage.equipment and stage.equipment.kind == "tank" else []
    if stage.bath:
        details.append(words.given(stage.bath.volume, m.BATH_VOLUME, units))
    if index in _salt_entries(case):
        details.append("dry parts only")
    return Cell(stage.place, detail=", ".join(details))


def _set_point(plan: Plan, index: int, units: Units) -> Cell:
    """Give a step's temperature, with its other settings in small print. A limit or a range is given once."""
    stage = plan.case.stages[index]
    temperature, *others = setting_list(stage, units)
    if index == hardening_step(plan.case) and (usual := hardening_range_words(plan, units)):
        others.append(usual)
    if all(earlier.station != stage.station for earlier in plan.case.stages[:index]):
        others = [*bath_words(plan, index, units), *others]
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
    urgency = "; load without delay" if index == _first_temper(plan.case) else ""
    return Cell(m.set_time(seconds), "strong", counted_from(plan, index) + urgency)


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
            _equipment(plan.case, index, units),
            _set_point(plan, index, units),
            _timer(plan, index),
            _aim(plan, index, units),
            *[""] * 3,
        )
        for index in range(len(plan.case.stages))
    )
    actual = m.TEMPERATURE.titled("Actual", units), "Actual time", "Initials"
    header = ("Step", "Equipment", "Set point", "Timer", "By the end", *actual)
    return Table(header, rows, (1.4, 1.7, 2.4, 1.7, 2.1, 0.9, 1.0, 0.9), numeric_from=len(header), form=True)


def _total(plan: Plan, units: Units) -> Iterator[Paragraph]:
    """Yield the sum of the timers if there are several, and the set points' tolerance, if each timer is usable."""
    if plan.result.stops or math.inf in plan.settings:
        return
    total = f"The timers add up to {m.total_time(sum(plan.settings))}." if len(plan.settings) > 1 else ""
    if text := f"{total} {tolerance_words(plan, units)}".strip():
        yield Paragraph(text)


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
    answer = view.answer_of(ruling.result)
    plan = answer.plan
    units = view.units
    yield _part(plan, units)
    yield from _status(answer, units)
    if not plan.result.stops:
        yield from operator_checks(plan.warnings, list(_precautions(plan)), units)
    yield Heading(f"Cycle: {plan.case.name}", 2)
    yield _steps(plan, units)
    yield from _total(plan, units)
    yield from measurements(plan, units)
