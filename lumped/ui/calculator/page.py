"""Show the Calculator page: one lumped calculation, step by step, in any units."""

from dataclasses import replace
from functools import partial

import streamlit as st

from lumped.analysis.calculator.lumped_error import UNIT_SHAPES, corrections, standing_of
from lumped.analysis.calculator.question import Answer, Question, calculate
from lumped.formats.compare.study import read_study
from lumped.model.case import Case, Study
from lumped.model.measures import figures
from lumped.model.messages import LumpedError
from lumped.model.result import Result
from lumped.report.calculator import answers, charts
from lumped.report.compare import inputs
from lumped.report.compare.view import View
from lumped.report.documents.export import report_bytes
from lumped.report.documents.pdf import Lead, study_pdf
from lumped.report.documents.typesetting import PageSetup
from lumped.report.geometry.words import part_words
from lumped.ui import display, downloads, fields, page_state, session
from lumped.ui.calculator import draft
from lumped.ui.calculator import inputs as editors
from lumped.ui.drafts import EXAMPLES, send_to_compare

STATE = "calculator"  # the session's key for the question
EXAMPLE = "calculator:example"  # the key of the example selector
TABS = ["Curve and values", "Calculation", "How wrong is lumped?"]
TITLE = "Lumped calculation"


def _examples() -> dict[str, Case]:
    """Return the example cases by name."""

    def read() -> dict[str, Case]:
        cases = read_study(EXAMPLES / "calculator.toml", session.catalogue()).cases
        return {case.name: case for case in cases if isinstance(case, Case)}

    return session.kept("calculator:examples", read)


def _load_example() -> None:
    """Mark the chosen example for loading, and clear the selector."""
    st.session_state["calculator:loading"] = st.session_state[EXAMPLE]
    st.session_state[EXAMPLE] = None


def _question() -> Question:
    """Return the open question. It comes from a newly chosen example, the session or the stored draft."""
    name = st.session_state.pop("calculator:loading", None)
    if STATE not in st.session_state:
        restored = draft.restored()
        if restored:
            st.session_state[STATE] = restored
    if name or STATE not in st.session_state:
        with display.progress("Solving"):
            st.session_state[STATE] = Question.of(_examples()[name or next(iter(_examples()))])
        fields.show_afresh()
    return st.session_state[STATE]


def _layout(question: Question) -> object:
    """Return the values that decide which inputs the page has.

    The inputs are drawn before their own edits take effect, so a change in these values needs another run.
    """
    material = question.case.material
    stage = question.case.stages[0]
    return material.id, material.name, material.steel, type(stage.fluid)


def _show_lumped_error(result: Result) -> None:
    """Show the error of the lumped model against the exact series, and its corrections."""
    standing = standing_of(result)
    units = session.units()
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**The lumped time's error**")
        display.note(
            f"For the centre to reach θ = {figures(standing.theta)}, against the exact series. Negative is too short."
        )
        display.chart(charts.error_plot(standing), "error", 400)
    with right:
        part_curvature = standing.axis.curvature if standing.axis else 0
        names = dict(enumerate(UNIT_SHAPES))
        key = f"heisler:{part_curvature}"
        curvature = page_state.remembered(
            key, part_curvature, partial(fields.buttons, "**Heisler chart**", options=names, key=key)
        )
        display.chart(charts.heisler_plot(curvature, standing), "heisler", 390)
    corrected = corrections(result)
    if corrected:
        st.markdown("**The corrected lumped model**")
        display.note(
            "The corrected rate expands the decay rate in Bi, and the composite adds the early-time correction. "
            "They help most from Bi = 0.1 to 0.5 on the radius. The Working tab has the calculation."
        )
        display.chart(charts.corrections_plot(corrected, units), "corrections", 300)


def _details(question: Question, answer: Answer, result: Result) -> None:
    """Show the open tab under the answer."""
    tab, place = page_state.tabs(TABS, "calculator:tab")
    with place:
        if tab == TABS[0]:
            left, right = st.columns([4, 3], gap="medium")
            with left:
                display.chart(charts.curve_plot(result, session.units()), "curve", 400)
            with right:
                display.table(answers.key_values(result, session.units()))
        elif tab == TABS[1]:
            display.steps(answers.steps(question, answer, session.units()))
            display.bullets("Assumptions", inputs.assumptions([result]))
            display.bullets("References", inputs.references([result]))
        else:
            _show_lumped_error(result)


def _buttons(question: Question, answer: Answer, result: Result) -> None:
    """Show the buttons that send the case to Compare and download its reports."""
    units = session.units()
    case = replace(result.case, name=part_words(result.case.shape, result.case.material.name, units))
    if st.button("Send to Compare", icon=":material/compare_arrows:"):
        send_to_compare([case])
    study = Study((case,), title=TITLE)
    lead = Lead(answers.conclusion(question, answer, units), answers.steps(question, answer, units))
    downloads.button(
        "Workbook", TITLE, ".xlsx", lambda: report_bytes(View(study, units, sampled=True), ".xlsx", PageSetup())
    )
    downloads.button(
        "PDF", TITLE, ".pdf", lambda: study_pdf(View(study, units, sampled=True), PageSetup(), lead), primary=True
    )


def show() -> None:
    """Show the page."""
    before = _question()
    with st.sidebar:
        st.selectbox(
            "Load an example", list(_examples()), None, key=EXAMPLE, on_change=_load_example, placeholder="Choose one"
        )
        case = editors.part(before.case)
    buttons = display.header("Calculator")
    answer_place = st.container()
    question = st.session_state[STATE] = editors.question_editor(replace(before, case=case))
    if _layout(question) != _layout(before):
        st.rerun()
    draft.keep(question)
    with answer_place:
        if display.unanswered(fields.refused()):
            return
        try:
            with display.progress("Solving"):
                answer = session.latest("calculator", question, lambda: calculate(question))
        except LumpedError as error:
            display.problem(error)
            return
        conclusion = answers.conclusion(question, answer, session.units())
        display.headline(conclusion.tone, conclusion.text, conclusion.detail)
        if answer.result:
            # The first stop is already in the headline.
            display.warnings(answer.result.warnings[1:] if answer.result.stops else answer.result.warnings)
    if answer.result:
        with buttons:
            _buttons(question, answer, answer.result)
        _details(question, answer, answer.result)
