"""Solve the inverse problem: find the input that meets a time, or the largest section that passes."""

from dataclasses import replace

import streamlit as st

from lumped.analysis.cycle.roles import quench_of
from lumped.analysis.media.distance import has_stages
from lumped.analysis.planning.agitation import at_each_agitation, mildest_within
from lumped.analysis.planning.backwards import largest_section, solve_for
from lumped.analysis.planning.variables import VARIABLES, variables_of
from lumped.analysis.solve import outcome_of
from lumped.analysis.verdict.requirements import asks_for_hardening
from lumped.model.case import Case
from lumped.model.liquids import AGITATIONS
from lumped.model.measures import TIME
from lumped.model.result import Result
from lumped.report import words
from lumped.report.media.agitation import agitation_answer, agitation_table
from lumped.report.media.words import agitation_words
from lumped.report.planning import answers, charts
from lumped.report.steel.tables import HARDNESS_NOTE
from lumped.ui import display, fields, page_state, session
from lumped.ui.drafts import send_to_compare
from lumped.ui.planning.question import Question, worked_out

LARGEST = "largest"
UNKNOWNS = ("h", "agitation", "concentration", "pressure", "velocity", "fluid", "h_factor", "size", "bath_volume")
FIXED_H_NOTE = "The medium's h is kept as its data give it, though a real bath's h changes with its temperature too."


def _answer(question: Question, name: str, value: float | None, *lines: str) -> Case | None:
    """Show the answer with its warnings, or else the reason that it cannot be used.

    Return the case with the variable `name` set to `value`, or None if no value was found.
    """
    if value is None:
        display.callout("answer", *lines)
        return None
    levels = VARIABLES[name].levels
    if levels:
        shown = agitation_words(levels[round(value) - 1])
    else:
        shown = words.shown(value, VARIABLES[name].kind, session.units())
    prefix = "h" if name == "h" else question.case.name
    case = replace(VARIABLES[name].write(question.case, value), name=f"{prefix}, {shown}")
    outcome = outcome_of(case)
    warnings = outcome.warnings if isinstance(outcome, Result) else ()
    stops = [notice.text.show(session.units()) for notice in warnings if notice.severity == "stop"]
    if stops:
        display.callout("error", f"It would take {shown}, which cannot be used.", *stops)
    else:
        display.callout("answer", *lines)
        display.warnings(warnings)
    return case


def _offer(case: Case | None) -> None:
    """Offer to send the case that was found to Compare."""
    if case and st.button("Send to Compare", icon=":material/compare_arrows:"):
        send_to_compare([case])


def _for_a_time(question: Question, name: str, time: float) -> None:
    """Find and show the value of the variable `name` that gives this time."""
    case = question.case
    units = session.units()
    solutions = worked_out(
        "Searching", (case, name, time), lambda progress: solve_for(case, name, time, progress=progress)
    )
    medium = quench_of(case).medium
    h_ignores_bath = medium and medium.kind != "salt" and not (medium.is_gas or has_stages(medium))
    caveat = FIXED_H_NOTE if name == "fluid" and h_ignores_bath else ""
    margin = "That is the likeliest time, with no margin: Compare gives its range." if solutions.values else ""
    first = solutions.values[0] if solutions.values else None
    answer = _answer(question, name, first, answers.answers_words(case, name, time, solutions, units), margin, caveat)
    display.chart(charts.answers_plot(case, name, time, solutions, question.colour, units), "answers")
    _offer(answer)


def _by_agitation(question: Question, time: float) -> None:
    """Find and show the mildest agitation that meets this time."""
    case = question.case
    trials = worked_out("Searching", (case, "agitation"), lambda progress: at_each_agitation(case, progress))
    mildest = mildest_within(trials, time)
    margin = "That is the likeliest time, with no margin: Compare gives its range." if mildest else ""
    number = AGITATIONS.index(mildest) + 1 if mildest else None
    answer = _answer(question, "agitation", number, agitation_answer(trials, time), margin)
    display.table(agitation_table(trials, time))
    _offer(answer)


def _largest(question: Question) -> None:
    """Find and show the largest section that meets the requirements."""
    case = question.case
    limits = question.limits
    units = session.units()
    if not limits:
        display.callout("answer", "Set a requirement on the left, such as a minimum core hardness or a longest cycle.")
        return
    sections = worked_out("Sizing", (case, limits), lambda progress: largest_section(case, limits, progress=progress))
    margin = "It meets them with no margin, for the inputs as they stand." if sections.passing else ""
    size = sections.passing[-1][1] if sections.passing and not sections.trials[-1].passed else None
    answer = _answer(question, "size", size, *answers.sections_words(case, sections, units), margin)
    needs_hardness = asks_for_hardening(limits)
    if needs_hardness:
        output = charts.OUTPUTS["hardness"]
    elif limits.largest_difference:
        output = charts.OUTPUTS["difference"]
    else:
        output = charts.OUTPUTS["time"]
    plot = charts.sweep_plot(case, "size", output, {case.name: sections.trials}, {case.name: question.colour}, units)
    display.chart(plot, "sections")
    display.note(f"Dots mark the sections that pass. {HARDNESS_NOTE if needs_hardness else ''}")
    _offer(answer)


def show(question: Question) -> None:
    """Show the Ask backwards tab."""
    case = question.case
    timed = words.all_timed(case)
    options = {name: answers.title_of(name, case) for name in UNKNOWNS if name in variables_of(case) and not timed}
    options = {
        name: f"{'Mildest agitation' if name == 'agitation' else title} that meets a time"
        for name, title in options.items()
    }
    left, right, _ = st.columns([3, 2, 2])
    with left:
        name = page_state.pick(
            "Find the", options | {LARGEST: "Largest section that meets the requirements"}, "backwards:for"
        )
    if name == LARGEST:
        _largest(question)
        return
    outcome = outcome_of(case)
    default_time = float(f"{0.8 * outcome.time:.2g}") if isinstance(outcome, Result) and outcome.time else 60.0
    with right:
        label = "Wanted time" if len(case.stages) == 1 else "Wanted time of all stages"
        time = page_state.remembered(
            "backwards:time", default_time, lambda value: fields.number(label, value, TIME, "backwards:time")
        )
    if display.unanswered(fields.refused()):
        return
    if name == "agitation":
        _by_agitation(question, time)
    else:
        _for_a_time(question, name, time)
