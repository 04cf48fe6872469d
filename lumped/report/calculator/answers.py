"""Describe a lumped calculation: its answer, its key values, and the step that finds h or the size."""

from lumped.analysis.calculator.lumped_terms import lumped_terms
from lumped.analysis.calculator.question import Answer, Question
from lumped.analysis.planning.variables import VARIABLES, section_of
from lumped.analysis.solve import solve
from lumped.model import measures as m
from lumped.model.curves import Curve, Sine, constant_of, period_of
from lumped.model.measures import Units, figures
from lumped.model.result import Result
from lumped.model.unit_sizes import MINUTE
from lumped.report import words
from lumped.report.blocks import Cell, Conclusion, Step, Table
from lumped.report.calculator.lumped_steps import following
from lumped.report.compare import answers
from lumped.report.compare.comparison import heat_words
from lumped.report.compare.full_steps import calculation_steps
from lumped.report.geometry.words import per_words
from lumped.report.notation import Notation
from lumped.report.planning import answers as planning_answers


def _transient_words(result: Result, units: Units) -> list[str]:
    """Describe what the final temperature does not show when the fluid or the power varies."""
    stage = result.case.stages[0]
    terms = lumped_terms(result)
    core = result.history.joined("core")
    lines = []
    if terms and isinstance(stage.fluid, Curve | Sine):
        lines += [f"{step.title}: {step.result}." for step in following(result, terms, Notation(units))]
    if stage.power and (period_of(stage.power.level) or core.max() > core[-1] + 0.01):
        lines.append(f"Its hottest is {words.shown(float(core.max()), m.TEMPERATURE, units)}.")
    return lines


def conclusion(question: Question, answer: Answer, units: Units) -> Conclusion:
    """Return the answer to the question, or the stop that takes its place."""
    name = question.unknown
    result = answer.result
    if result and result.stops:
        return Conclusion(
            result.stops[0].text.show(units), "The values below are arithmetic only: do not plan by them.", "bad"
        )
    detail = [] if result is None else [*_transient_words(result, units), answers.lumped_verdict(result, units)]
    if answer.answers is None:
        assert result is not None
        return Conclusion(words.sentence(answers.outcome_words(result, units)), " ".join(detail))
    if answer.lumped is not None:
        detail.insert(0, f"The lumped method gives {words.shown(answer.lumped, VARIABLES[name].kind, units)}.")
    return Conclusion(
        planning_answers.answers_words(question.case, name, question.time, answer.answers, units), " ".join(detail)
    )


def _unknown_step(question: Question, value: float, notation: Notation) -> Step | None:
    """Return the closed form that gives h or the size by the lumped method, or None if there is none."""
    case = VARIABLES[question.unknown].write(question.posed, value)
    terms = lumped_terms(solve(case))
    stage = case.stages[0]
    if terms is None or terms.steady is None or stage.power or not constant_of(case.material.specific_heat):
        return None
    start, target, fluid = (
        notation.number(quantity, m.TEMPERATURE) for quantity in (case.initial, question.target, terms.steady)
    )
    log = f"ln(({start} − {fluid}) / ({target} − {fluid}))"
    time = f"{figures(question.time, 4)}{notation.to_hours}"
    capacity = f"{notation.number(terms.density, m.DENSITY)} × {notation.number(terms.specific_heat, m.SPECIFIC_HEAT)}"
    length = case.shape.volume_over_area
    note = "The steps below check the full answer, which takes exactly that time."
    if question.unknown == "h":
        numbers = f"{capacity} × {notation.extent(length)} × {log} / ({time})"
        answer = f"h = {notation(value, m.HEAT_TRANSFER)}"
        return Step(
            "h by the lumped method",
            formula="h = ρ·cp·Lc·ln((Ti − T∞)/(T − T∞))/t",
            numbers=numbers,
            result=answer,
            note=note,
        )
    numbers = f"{notation.number(terms.h, m.HEAT_TRANSFER)} × {time} / ({capacity} × {log})"
    answer = f"Lc = {notation.length(length)}, so the {section_of(case.shape)[0]} is {notation(value, m.LENGTH)}"
    return Step(
        "Size by the lumped method",
        formula="Lc = h·t/(ρ·cp·ln((Ti − T∞)/(T − T∞)))",
        numbers=numbers,
        result=answer,
        note=note,
    )


def steps(question: Question, answer: Answer, units: Units) -> list[Step]:
    """Return the steps that find the unknown, followed by those that check the full answer."""
    first = None if answer.lumped is None else _unknown_step(question, answer.lumped, Notation(units))
    return [*filter(None, [first]), *(calculation_steps(answer.result, units) if answer.result else [])]


def key_values(result: Result, units: Units) -> Table:
    """Tabulate Lc, Bi, the time constant and the other values of the lumped method."""
    terms = lumped_terms(result)
    notation = Notation(units)
    valid = result.lumped.valid
    rows: list[tuple[str, str | Cell]] = [
        ("Lc = V/As", words.shown(result.characteristic_length, m.LENGTH, units, 4)),
        (
            "Effective Bi = h·Lc/k" if result.case.layers else "Bi = h·Lc/k",
            f"{words.biot_words(result.biot)}, {'below' if valid else 'not below'} 0.1",
        ),
    ]
    if result.case.layers:
        rows.insert(
            1, ("Effective k, the harmonic mean", words.shown(result.biot_terms.conductivity, m.CONDUCTIVITY, units))
        )
    if terms:
        per_h = m.HEAT_TRANSFER.unit(units).scale
        resistances = (figures(quantity * per_h) for quantity in (terms.inner_resistance, terms.outer_resistance))
        rows.append(("… as resistances, (Lc/k) / (1/h)", " / ".join(resistances)))
        rows.append(("… as times, (Lc²/α) / τ", f"{figures(terms.diffusion_time)} s / {figures(terms.tau)} s"))
        if terms.conservative_biot is not None:
            rows.append(("Bi on the radius or half-thickness", figures(terms.conservative_biot)))
        rows.append(("τ = ρ·cp·Lc/h", f"{figures(terms.tau, 4)} s = {figures(terms.tau / MINUTE, 4)} min"))
    if terms and terms.time is not None and terms.final is not None:
        factor, per = per_words(result.case.shape, units)
        first, last = (words.shown(rate * factor, m.POWER, units) for rate in terms.heat_rates)
        if words.all_timed(result.case):
            rows.append(("Lumped temperature", notation(terms.final, m.TEMPERATURE)))
        else:
            rows.append(("Lumped time", notation.seconds(terms.time)))
        rows += [
            ("Fo = α·t/Lc²", figures(terms.fourier, 4)),
            ("θ = exp(−Bi·Fo)", figures(terms.theta, 4)),
            ("Heat removed" if terms.heat >= 0 else "Heat taken in", heat_words(result, abs(terms.heat), units)),
            ("Rate of loss, first and last", f"{first}; {last}{per}"),
        ]
    return Table(("Lumped quantity", "Value"), tuple(rows))
