"""Rank every medium of the library, or the shop's own tanks, for one part."""

from dataclasses import replace
from typing import cast

import streamlit as st

from lumped.analysis.cycle.roles import quench_of
from lumped.analysis.parallel import Progress
from lumped.analysis.planning.trials import NO_WARMING, judge_media
from lumped.analysis.verdict import requirements as judge
from lumped.analysis.verdict.ruling import Recommendation
from lumped.formats.compare.study import free_name
from lumped.model.case import FailedCase
from lumped.model.equipment import Equipment
from lumped.model.medium import Medium
from lumped.report.compare.case_headline import Headline
from lumped.report.compare.headline import headline
from lumped.report.planning import answers as planning_answers
from lumped.report.planning import charts
from lumped.report.steel.words import hardness_scale
from lumped.ui import display, fields, page_state, session
from lumped.ui.drafts import send_to_compare
from lumped.ui.planning.question import Question, worked_out

ALL_MEDIA = ""
OWN_TANKS = "\n"  # no family's name, since those are one line
SUGGESTED_COUNT = 3


def _with_distinct_names(tanks: list[Equipment]) -> list[Equipment]:
    named: dict[str, Equipment] = {}
    for tank in tanks:
        name = free_name(tank.name, named)
        named[name] = replace(tank, name=name)
    return list(named.values())


def _groups() -> dict[str, str]:
    """Return what can be ranked: every medium, the shop's tanks if it has any, or one family."""
    has_tanks = any(row.kind == "tank" for row in session.catalogue().search("equipment"))
    groups = {ALL_MEDIA: "All media"} | ({OWN_TANKS: "Our own tanks"} if has_tanks else {})
    return groups | {family: family for family in session.library().families("media") if family}


def _ranked(question: Question, family: str) -> tuple[Recommendation, list[FailedCase]]:
    """Judge each medium or tank of the chosen group. Return the recommendation and the cases with no answer."""

    def work(progress: Progress) -> tuple[Recommendation, list[FailedCase]]:
        if family == OWN_TANKS:
            equipment = cast(list[Equipment], session.library().entries("equipment"))
            tanks = [tank for tank in equipment if tank.kind == "tank"]
            return judge_media(question.case, _with_distinct_names(tanks), question.limits, progress)
        media = cast(list[Medium], session.library().entries("media"))
        chosen = [medium for medium in media if family in (ALL_MEDIA, medium.family) and not medium.variant_of]
        return judge_media(question.case, chosen, question.limits, progress)

    return worked_out("Ranking the media", (question.case, question.limits, family, session.catalogue()), work)


def _send(verdict: Recommendation) -> None:
    """Offer to send some of the media to Compare. The best usable ones are chosen at first."""
    by_name = {judged.result.name: judged.result for judged in verdict.order}
    passing = [judged.result.name for judged in verdict.order if judged.usable][:SUGGESTED_COUNT]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = f"ranking:send:{passing}"
        chosen = page_state.remembered(
            key,
            passing,
            lambda names: fields.several(
                "Media to compare", [name for name in names if name in by_name], {name: name for name in by_name}, key
            ),
        )
        if st.button("Send to Compare", icon=":material/compare_arrows:", disabled=not chosen):
            send_to_compare(by_name[name].case for name in chosen)


def show(question: Question) -> None:
    """Show the Which medium? tab."""
    answer = st.container()
    units = session.units()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        family = page_state.pick("Rank", _groups(), "ranking:family", width=240)
        with answer:
            verdict, failed = _ranked(question, family)
        results = [candidate.result for candidate in verdict.order]
        needs_hardness = judge.asks_for_hardening(question.limits)
        show_hardness = any(result.hardening for result in results) and page_state.switch(
            "Chart the core's hardness", needs_hardness, f"ranking:hardness:{needs_hardness}"
        )
    with answer:
        summary = headline(verdict, units) if results else Headline("None of these media reaches the target.")
        passing = sum(candidate.standing == "passes" for candidate in verdict.order)
        noun, adjective = ("tanks", "own") if family == OWN_TANKS else ("media", "usual")
        judged = question.limits and any(
            candidate.standing != "not judged" for candidate in verdict.order if candidate.usable
        )
        count = f"{passing} of {len(results) + len(failed)} {noun} pass." if judged else ""
        conditions = f"Each is at its {adjective} temperature and agitation."
        if family == OWN_TANKS and question.case.load_mass(quench_of(question.case)) is None:
            conditions += f" {NO_WARMING}"
        display.headline(summary.tone, summary.text, " ".join(filter(None, [summary.detail, count, conditions])))
    if results:
        display.chart(charts.ranking_plot(verdict.order, show_hardness, units), "ranking", 360)
        _send(verdict)
        table, warnings = planning_answers.ranking_table(verdict.order, units, hardness_scale(question.limits))
        display.table(table)
        if warnings:
            display.callout("warning", *warnings)
    if failed:
        display.bullets("No answer", [f"{case.name}: {case.error.text.show(units)}" for case in failed])
