"""Build the tables that set cases side by side, with a row for each value and a column for each case."""

import math
from collections.abc import Callable
from dataclasses import replace

from lumped.analysis.cycle.roles import compared_stage
from lumped.analysis.cycle.tempers import temper_temperature
from lumped.analysis.geometry.equivalent import equivalent_bar
from lumped.analysis.planning.plan import needs_timers
from lumped.analysis.solve import Outcome
from lumped.analysis.verdict import requirements as judge
from lumped.analysis.verdict.hardness import predicted_hardness, uses_its_table
from lumped.analysis.verdict.practice import quench_delay
from lumped.analysis.verdict.ruling import QUENCH_SENSITIVE_RANGE, is_solution_treatment, solution_rate
from lumped.model import measures as m
from lumped.model.measures import figures
from lumped.model.requirements import RateLimit
from lumped.model.result import Result
from lumped.model.warning_codes import Subject
from lumped.report import words
from lumped.report.blocks import Cell, Tone
from lumped.report.compare import answers
from lumped.report.compare.requirement_words import limit_words, standing_cell, value_words
from lumped.report.compare.rows import Row, Rows
from lumped.report.compare.view import View
from lumped.report.geometry.words import per_words
from lumped.report.media.words import basis_words, setting_list
from lumped.report.steel.words import hardness_and_range, hardness_scale, prediction_words

TIMER_HINT = "With every stage on its timer, 95 % of the stated input ranges reach every target."


def _time_label(view: View) -> str:
    """Return the label of the time's row. It names the target if every case has the same one."""
    ends = {result.case.stages[0].until for result in view.results}
    until = ends.pop() if len(ends) == 1 else None
    if until is None or not until.has_target:
        return "Time"
    return f"Time to {words.given(until.value, m.TEMPERATURE, view.units)} ({until.watched})"


def _flagged(cell: Cell, result: Result, about: Subject, units: m.Units) -> Cell:
    """Return the cell, marked with the result's checks on this subject."""
    checks = (
        notice.text.show(units) for notice in result.warnings if notice.severity == "check" and notice.about == about
    )
    return replace(cell, warning=" ".join(checks))


def requirement_rows(view: View) -> list[Row]:
    """Return a row for each requirement, with each case's result and value."""
    rows = Rows(view, stopped=False)
    checks = {plan.result: {check.key: check for check in plan.checks} for plan in view.plans}
    for key, sample in {key: check for by_key in checks.values() for key, check in by_key.items()}.items():

        def read(result: Result, key: str = key) -> Cell | None:
            check = checks[result].get(key)
            if check is None:
                return None
            cell = standing_cell(view.plan_of(result).ruling, check)
            value = value_words(check, view.units)
            if check.standing == "not judged":  # the reason is a sentence, which would swamp the table
                return replace(cell, warning=words.sentence(value))
            return replace(cell, detail=value)

        rows.add(f"{sample.title.show(view.units)} {limit_words(sample, view.units)}", read)
    return rows.rows


def _hardness(view: View, result: Result, place: str) -> Cell | None:
    """Return the predicted hardness at a place, with its range or its source."""
    prediction = predicted_hardness(view.plan_of(result).on_timers, place)
    scale = hardness_scale(view.study.requirements)
    if result.stops or prediction is None:
        return None
    if prediction.typical:
        cell = Cell(prediction_words(prediction, scale), detail="(supplier's table)")
    else:
        hardness, span = hardness_and_range(result.hardening.at(place) if result.hardening else None, scale)
        cell = Cell(hardness, detail=span)
    return _flagged(cell, result, "hardness", view.units)


def _temper(view: View, result: Result) -> Cell | None:
    """Return the case's tempering temperature, or say that none meets the requirement."""
    if result.stops:
        return None
    temperature = temper_temperature(result.case)
    if temperature is None:
        return None
    recipe = view.recipe(result) if view.study.find_temper else None
    if recipe and recipe.temperature is None:
        return Cell("none will do")
    return Cell(words.given(temperature, m.TEMPERATURE, view.units), "strong")


def _solution_rows(view: View) -> list[Row]:
    """Return what a solution treatment's quench is judged by."""
    rows = Rows(view, stopped=False)

    def delay(result: Result) -> Cell | None:
        seconds = quench_delay(result.case, view.plan_of(result).on_timers.history)
        return None if seconds is None else _flagged(Cell(m.shop_time(seconds)), result, "hardness", view.units)

    upper, lower = map(rows.degrees, QUENCH_SENSITIVE_RANGE)
    rows.add("Quench delay", delay, "From the furnace to the quench.")
    sensitive = "The core's, in the range where the alloy is sensitive to the quench."
    rows.measure(f"Cooling rate, {upper} to {lower}", m.COOLING_RATE, solution_rate, sensitive)
    return rows.rows


def _makers_rate_rows(view: View) -> list[Row]:
    """Return the core's cooling rate beside the min that the grade's maker asks for, if there is such a rule."""
    rules = {result.case.material.practice.min_cooling_rate for result in view.results if result.case.material.practice}
    rule = rules.pop() if len(rules) == 1 else None
    if rule is None or view.study.requirements.least_cooling_rate:
        return []
    rows = Rows(view, stopped=False)
    band = RateLimit(*rule)
    kind = m.rate_kind(band.rate)
    rows.measure(
        f"Core cooling rate, {rows.degrees(band.upper)} to {rows.degrees(band.lower)}",
        kind,
        lambda result: judge.rate_in_the_quench(view.plan_of(result).on_timers, band),
        f"The grade's maker asks for at least {words.shown(band.rate, kind, view.units, 2)}.",
    )
    return rows.rows


def _bath(result: Result, units: m.Units) -> Cell:
    """Return the quench medium's temperature, a tank's peak, and the other settings."""
    index = compared_stage(result.case)
    peak = judge.hottest_bath(result)
    start, *settings = setting_list(result.case.stages[index], units, brief=True)
    warms = "" if peak is None else f" → {words.shown(peak, m.TEMPERATURE, units)}"
    tone: Tone = "bad" if any(stop.about == "bath" for stop in result.stops) else ""
    if tank := result.case.stages[index].bath:
        settings.append(words.given(tank.volume, m.BATH_VOLUME, units))
    return _flagged(Cell(start + warms, tone, ", ".join(settings)), result, "bath", units)


def has_long_cycles(view: View) -> bool:
    """Return whether some case is more than a direct quench."""
    return any(len(result.stages) > 1 for result in view.results)


def _time_row(view: View) -> Row:
    """Return the likeliest time and its range for direct quenches, or the sum of the timers for longer cycles."""
    long_cycles = has_long_cycles(view)

    def time(outcome: Outcome) -> Cell:
        if outcome.stops:
            return Cell(outcome.stops[0].title, "bad")
        if not isinstance(outcome, Result):
            return Cell("No answer")
        plan = view.plan_of(outcome)
        if long_cycles:
            cell = Cell(m.total_time(plan.on_timers.time))
        else:
            cell = Cell(
                m.shop_time(outcome.time), detail=f"({answers.range_words(plan.spread)})" if plan.spread else ""
            )
        return _flagged(cell, outcome, "time", view.units)

    cells = tuple(map(time, view.outcomes))
    if long_cycles:
        return Row("Total time", cells, "The sum of the timers.", key="time")
    hint = f"The likeliest time, and its range from 5 to 95 %. {answers.NO_GUARANTEE}"
    return Row(_time_label(view), cells, hint, key="time")


def lumped_rows(view: View) -> list[Row]:
    """Return the row with the lumped answer, its error and Bi."""

    def lumped(result: Result) -> Cell:
        return Cell(answers.lumped_time_words(result, view.units), detail=answers.biot_remark(result))

    rows = Rows(view, stopped=False)
    hint = "The one-temperature formula, and its error. It holds below Bi = 0.1, with Bi = h·Lc/k on Lc = V/As."
    rows.add("Lumped formula", lumped, hint, key="lumped")
    return rows.rows


def main_rows(view: View, waiting: str | None = None) -> list[Row]:
    """Return the few rows that matter. `waiting` stands in for a timer that is still being worked out."""
    rows = Rows(view)
    units = view.units
    limits = view.study.requirements
    long_cycles = has_long_cycles(view)
    quenched = long_cycles and any(stage.role == "quench" for result in view.results for stage in result.stages)

    def timer(result: Result) -> Cell | None:
        plan = view.plan_of(result)
        if result.stops:
            return Cell("none", "bad")
        if plan.spread is None and needs_timers(result):
            return Cell(waiting) if waiting and view.awaits_timers(result) else None
        if quenched:
            return Cell(answers.quench_timer_words(plan), "strong")
        return Cell(answers.timer_words(plan.case, plan.timers), "strong") if plan.spread else None

    def on_timers(read: Callable[[Result], float | None]) -> Callable[[Result], float | None]:
        return lambda result: None if result.stops else read(view.plan_of(result).on_timers)

    if any(map(is_solution_treatment, view.results)):
        rows.rows += _solution_rows(view)
    rows.rows.append(_time_row(view))
    rows.add("Quench timer" if quenched else "Timer setting", timer, TIMER_HINT, key="timer")
    if any(result.case.stages[-1].until.kind != "core" for result in view.results):
        rows.measure("Core at the end", m.TEMPERATURE, on_timers(lambda run: run.stages[-1].core))
    rows.add("Temper", lambda result: _temper(view, result), "The furnace's setting, after this quench.")
    judged = {check.window.at for plan in view.plans for check in plan.checks if check.window and check.value}
    from_a_table = any(uses_its_table(result.case.material) for result in view.results)
    if "core" not in judged and not (judged and from_a_table):
        hint = "After the whole cycle, with its range from 5 to 95 %."
        rows.add("Core hardness", lambda result: _hardness(view, result, "core"), hint, key="hardness")
    rows.rows += requirement_rows(view) + _makers_rate_rows(view)
    if limits.largest_difference is None:
        risk = "At its largest in the quench. The larger it is, the greater the risk of cracking and distortion."
        rows.measure(
            "Core-to-surface difference", m.DIFFERENCE, on_timers(lambda run: run.cooling.quench_difference), risk
        )
    rows.add("Medium", lambda result: _bath(result, units), "Its temperature, a tank's peak, and its other settings.")
    return rows.rows if long_cycles else rows.rows + lumped_rows(view)


def _point_rows(view: View, name: str) -> list[Row]:
    """Return the end temperature and the cooling rates at one named point."""
    rows = Rows(view)

    def add(label: str, kind: m.Kind, read: Callable[[Result], float | None]) -> None:
        rows.measure(f"At {name}: {label}", kind, lambda result: read(result) if name in result.point_cooling else None)

    add("end temperature", m.TEMPERATURE, lambda result: result.at_point(name))
    add("maximum cooling rate", m.COOLING_RATE, lambda result: result.point_cooling[name].max_rate)
    add("t8/5", m.TIME, lambda result: result.point_cooling[name].time_800_500)
    add(
        f"mean rate, {rows.degrees(400)} to {rows.degrees(290)}",
        m.COOLING_RATE,
        lambda result: result.point_cooling[name].rate_400_290,
    )
    return rows.rows


def _rate_kind(view: View) -> m.Kind:
    """Return the kind of cooling rate whose unit suits the fastest case."""
    return m.rate_kind(max((result.cooling.max_rate or math.inf for result in view.results), default=math.inf))


def data_sheet_rows(view: View) -> list[Row]:
    """Return the six values that ISO 9950 asks of a quenchant."""
    rows = Rows(view)
    degrees = rows.degrees
    rate = _rate_kind(view)
    rows.measure("Maximum cooling rate", rate, lambda result: result.cooling.max_rate)
    rows.measure("Temperature of that maximum", m.TEMPERATURE, lambda result: result.cooling.max_rate_temperature)
    rows.measure(f"Cooling rate at {degrees(300)}", rate, lambda result: result.cooling.rate_at_300)
    rows.measure(f"Time to {degrees(600)}", m.TIME, lambda result: result.cooling.time_to_600)
    rows.measure(f"Time to {degrees(400)}", m.TIME, lambda result: result.cooling.time_to_400)
    rows.measure(f"Time to {degrees(200)}", m.TIME, lambda result: result.cooling.time_to_200)
    return rows.rows


def _grossmann_words(result: Result) -> str | None:
    """Write Grossmann's H for a steel that hardens. It is h/2k, so another metal's is unlike the usual tables."""
    severity = result.cooling.grossmann
    material = result.case.material
    is_hardenable = (
        material.steel or material.tempering or (material.practice and material.practice.treatment == "harden")
    )
    return f"{figures(severity, 2)} /in" if severity and is_hardenable else None


def cooling_rows(view: View) -> list[Row]:
    """Return the detailed rows on the cooling: rates, times, ruling section, heat, data and method."""
    rows = Rows(view)
    degrees = rows.degrees
    rate = _rate_kind(view)
    rows.rows += data_sheet_rows(view)
    rows.measure(f"t8/5: {degrees(800)} to {degrees(500)}", m.TIME, lambda result: result.cooling.time_800_500)
    aluminium_hint = "The range in which aluminium alloys are sensitive to the quench."
    rows.measure(
        f"Mean rate, {degrees(400)} to {degrees(290)}", rate, lambda result: result.cooling.rate_400_290, aluminium_hint
    )
    ruling_hint = "The long round bar whose core cools as this part's does."
    rows.measure("Ruling section", m.LENGTH, equivalent_bar, ruling_hint)
    grossmann_hint = "h/2k per inch, from the mean h until the core is halfway to the medium."
    rows.add("Equivalent Grossmann H", _grossmann_words, grossmann_hint)
    net = any(result.cooling.start > 0 for result in view.results)
    rows.add(
        "Heat removed" + (", over all stages" if net else ""),
        lambda result: heat_words(result, result.heat_removed, view.units),
    )
    rows.add(
        "Cooling data",
        lambda result: basis_words(result.stages[compared_stage(result.case)].h_basis),
        "What the quench's h rests on.",
    )
    rows.add("Method", lambda result: words.METHOD_WORDS[result.method])
    if has_long_cycles(view):
        rows.rows += lumped_rows(view)
    return rows.rows + [row for name in view.point_names for row in _point_rows(view, name)]


def heat_words(result: Result, joules: float, units: m.Units, digits: int | None = None) -> str:
    """Write an amount of heat, which for an endless shape is per length or area."""
    factor, per = per_words(result.case.shape, units)
    return words.shown(joules * factor, m.ENERGY, units, digits) + per
