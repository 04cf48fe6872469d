"""Sweep one input, with a line for every case, or two inputs, as a map for one case."""

from collections.abc import Mapping, Sequence
from functools import partial

import streamlit as st

from lumped.analysis.parallel import Progress, part_of
from lumped.analysis.planning.trials import Trial, sweep
from lumped.analysis.planning.variables import VARIABLES, variables_of
from lumped.formats.tables import write_workbook
from lumped.model.case import Case
from lumped.model.messages import InputError
from lumped.report.drawing.colours import colour
from lumped.report.geometry.words import part_words
from lumped.report.planning import answers, charts
from lumped.report.planning.charts import OUTPUTS
from lumped.ui import display, downloads, fields, page_state, session
from lumped.ui.planning.question import Question, worked_out

NO_INPUT = ""
PASSING = "passing"
POINTS_PER_LINE = 17
POINTS_PER_MAP_SIDE = 13
MAX_LINES = 12
MAX_WARNINGS = 3


def _default_span(case: Case, name: str) -> tuple[float, float]:
    """Return round values on either side of the case's own value, for the sweep to start with."""
    variable = VARIABLES[name]
    value = variable.read(case) or 0.0
    lowest, highest = variable.span(case)
    if variable.log:
        low, high = value / 4, value * 4
    else:
        # Go a part of the allowed span each way, but stay clear of its ends.
        low = max(value - (highest - lowest) / 6, lowest + (value - lowest) / 2)
        high = min(value + (highest - lowest) / 4, highest - (highest - value) / 4)
    unit = variable.kind.unit(session.units())
    return unit.to_si(float(f"{unit.from_si(low):.2g}")), unit.to_si(float(f"{unit.from_si(high):.2g}"))


def _axis(case: Case, label: str, options: Mapping[str, str], count: int) -> dict[str, list[float]]:
    """Ask which input to vary, and over what span. Return its values by its name, or nothing if none is chosen."""
    choice, start, end = st.columns([2, 1, 1])
    with choice:
        name = page_state.pick(label, options, f"sweep:{label}")
    if name == NO_INPUT:
        return {}
    if levels := VARIABLES[name].levels:
        return {name: VARIABLES[name].spaced(1, len(levels), count)}
    ends = []
    for place, title, first in zip((start, end), ("From", "To"), _default_span(case, name), strict=True):
        with place:
            key = f"sweep:{name}:{title}"
            ends.append(
                page_state.remembered(key, first, partial(fields.number, title, kind=VARIABLES[name].kind, key=key))
            )
    with fields.guard():
        if ends[0] == ends[1]:
            raise InputError(options[name], "runs from and to the same value. Change one of them.")
    return {name: VARIABLES[name].spaced(min(ends), max(ends), count)}


def _sweeps(question: Question, cases: Sequence[Case], inputs: dict[str, list[float]]) -> dict[str, list[Trial]]:
    """Run the sweep for each case, and return its trials by the case's name."""

    def work(progress: Progress) -> dict[str, list[Trial]]:
        shares = (part_of(progress, done / len(cases), (done + 1) / len(cases)) for done in range(len(cases)))
        return {case.name: sweep(case, inputs, question.limits, progress=next(shares)) for case in cases}

    return worked_out("Sweeping", (cases, inputs, question.limits), work)


def _messages(trials: Sequence[Trial]) -> None:
    """Show one example of each kind of warning and error, since their values differ from point to point."""
    units = session.units()
    errors = {trial.error.code: trial.error.text for trial in trials if trial.error}
    notices = {(notice.code, notice.severity): notice for trial in trials for notice in trial.warnings}.values()
    stops, checks = (
        [notice.text.show(units) for notice in notices if notice.severity == severity] for severity in ("stop", "check")
    )
    if stops:
        display.callout("error", *(f"Some points cannot be used. {text}" for text in stops))
    lines = [f"Some points have no answer. For one: {text.show(units)}" for text in errors.values()]
    lines += [f"At some points: {text}" for text in checks]
    if lines:
        display.callout(
            "warning", *lines[:MAX_WARNINGS], "The workbook has every message." if lines[MAX_WARNINGS:] else ""
        )


def show(question: Question) -> None:
    """Show the What if tab."""
    case = question.case
    opened = question.opened
    units = session.units()
    options = {name: answers.title_of(name, case) for name in variables_of(case)}
    left, right = st.columns([3, 1], gap="medium")
    with left:
        first = _axis(case, "Vary", options, POINTS_PER_LINE)
        (name,) = first
        others = {NO_INPUT: "Nothing else: a line for each case"} | {
            key: text for key, text in options.items() if key != name
        }
        second = _axis(case, "And, for a map of this case", others, POINTS_PER_MAP_SIDE)
    if display.unanswered(fields.refused()):
        return
    colours = {open_case.name: colour(open_case.colour) for open_case in opened.cases}
    if second:
        cases = [case]
        inputs = {name: VARIABLES[name].spaced(first[name][0], first[name][-1], POINTS_PER_MAP_SIDE), **second}
    else:
        valid_cases = [other for other in opened.study().cases if isinstance(other, Case)]
        variable_cases = [other for other in valid_cases if name in variables_of(other)][:MAX_LINES]
        cases = variable_cases if case in variable_cases else [case]
        inputs = first
    sweeps = _sweeps(question, cases, inputs)
    trials = [trial for case_trials in sweeps.values() for trial in case_trials]
    output_titles = {
        key: output.title for key, output in OUTPUTS.items() if key == "time" or any(map(output.read, trials))
    }
    with right:
        passing = {PASSING: "What passes"} if second and question.limits else {}
        output = OUTPUTS.get(page_state.pick("Show", passing | output_titles, f"sweep:show:{bool(passing)}"))
    if second or output is None:
        display.chart(charts.map_plot(case, output, trials, units), "map", 440)
    else:
        display.chart(charts.sweep_plot(case, name, output, sweeps, colours, units), "sweep", 440)
    notes = [f"{part_words(case.shape, case.material.name, units)}, as in Compare but for what varies here."]
    if "size" in inputs and len(case.shape.sizes) > 1:
        notes.append("Its other sizes change in proportion.")
    levels = [f"{number} {level}" for key in inputs for number, level in enumerate(VARIABLES[key].levels, start=1)]
    if levels:
        notes.append(f"Agitation: {', '.join(levels)}.")
    if not second and question.limits:
        notes.append("Dots mark what passes.")
    display.note(" ".join(notes))
    _messages(trials)
    rows = charts.sweep_rows(case, sweeps, bool(question.limits), units)
    downloads.button("Workbook", f"{opened.heading.title} sweep", ".xlsx", lambda: write_workbook({"Sweep": rows}))
