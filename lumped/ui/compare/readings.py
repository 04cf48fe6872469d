"""Enter what was measured on real loads, and see what it changes."""

from dataclasses import replace

import streamlit as st

from lumped.analysis.cycle.roles import roles_of
from lumped.analysis.cycle.tempers import temper_temperature, with_temper
from lumped.analysis.planning.readings.circumstances import tied_to
from lumped.analysis.planning.study import Answer
from lumped.analysis.verdict.windows import window_to_temper_for
from lumped.formats.hardness import parse_hardness
from lumped.model.case import Case
from lumped.model.equipment import LoadTrial
from lumped.model.measures import LONG_TIME, MINUTES, TEMPERATURE, TIME
from lumped.model.messages import InputError, LumpedError
from lumped.model.readings import After, HardnessReading, Reading, TimeReading
from lumped.model.scales import HARDNESS_SCALES
from lumped.report import words
from lumped.report.compare.readings import cause_lists, reading_words, readings_table
from lumped.ui import display, fields, page_state, session
from lumped.ui.open_study import OpenCase, OpenStudy

READING_COUNT_KEY = "readings added"
JUST_ADDED_KEY = "reading just added"
TEMPER_HELP = "The temper of the load that was measured. Readings with the same temper are explained together."


def _value_key() -> str:
    """Return a new key after each reading, since a browser keeps the text of a box whose key stays."""
    return f"reading:value:{page_state.settings().setdefault(READING_COUNT_KEY, 0)}"


def _kinds(case: Case) -> dict[After | int, str]:
    """Return what can be measured: a hardness after the temper or the quench, or the time of a numbered stage."""
    kinds: dict[After | int, str] = {}
    if temper_temperature(case) is not None:
        kinds["temper"] = "Hardness after the temper"
    if case.material.steel:
        kinds["quench"] = "Hardness as quenched"
    for number, (stage, role) in enumerate(zip(case.stages, roles_of(case), strict=True), start=1):
        if stage.until.kind != "time":
            kinds[number] = f"Thermocouple time, stage {number} ({role})"
    return kinds


def _temper_box(open_case: OpenCase, planned: float) -> float:
    """Edit the temper of the measured load. It is the plan's, unless another was typed since the last reading."""
    settings = page_state.settings()
    key = f"reading:temper:{open_case.id}:{settings[READING_COUNT_KEY]}"
    shown = settings.get(key, planned)
    with st.container(width=150):
        typed = fields.number("Tempered at", shown, TEMPERATURE, key, TEMPER_HELP)
    if typed != shown:
        settings[key] = typed
    return typed


def _earlier_temper(open_case: OpenCase, planned: float | None) -> float | None:
    """Return the latest temper that a reading was taken on, other than the plan's."""
    tempers = (reading.taken_on.temper for reading in reversed(open_case.readings) if reading.taken_on)
    return None if planned is None else next((temper for temper in tempers if temper not in (None, planned)), None)


def _hardness_inputs(opened: OpenStudy, open_case: OpenCase, case: Case, after: After) -> Reading | None:
    window = window_to_temper_for(opened.heading.requirements)
    scale = next((name for name in HARDNESS_SCALES if window and name == window.scale), "HRC")
    places = {name: name.capitalize() for name in ("surface", "core", *(point.name for point in case.points))}
    at = page_state.pick("Where", places, "reading:at", width=130)
    typed = st.text_input(f"Reading ({scale})", key=_value_key(), width=130)
    temper = temper_temperature(case)
    earlier = _earlier_temper(open_case, temper)
    if temper is not None and (after == "temper" or earlier):  # as quenched, it tells which load is meant
        temper = _temper_box(open_case, temper)
    pressed = st.button("Add reading", type="primary")
    if earlier and temper == temper_temperature(case):
        with st.container(key="reading-hint"):
            was = words.shown(earlier, TEMPERATURE, session.units(), 4)
            display.note(f"That is the plan's temper now. For an earlier load, type its own, such as {was}.")
    if not pressed or fields.refused():
        return None
    hardness, scale = parse_hardness(typed if any(map(str.isalpha, typed)) else f"{_required(typed)} {scale}")
    return tied_to(case if temper is None else with_temper(case, temper), HardnessReading(hardness, at, after, scale))


def _required(typed: str) -> str:
    if not typed.strip():
        raise InputError("reading", "is empty. Enter what was measured.")
    return typed


def _time_inputs(answer: Answer, stage: int) -> Reading | None:
    unit = MINUTES if answer.plan.to_targets.stages[stage - 1].time > LONG_TIME else TIME.si
    help = "From the start of the stage until a thermocouple in the load met its end."
    typed = st.text_input(f"Reading ({unit.label})", key=_value_key(), width=130, help=help)
    if not st.button("Add reading", type="primary"):
        return None
    time = fields.parse_typed_number(_required(typed), TIME, unit, "reading") or 0.0
    return tied_to(answer.plan.case, TimeReading(stage, time))


def _new_reading(opened: OpenStudy, open_case: OpenCase, answer: Answer) -> None:
    case = answer.plan.case
    if not (kinds := _kinds(case)):
        display.note("This cycle has no hardness, and no stage that ends on a temperature.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = page_state.pick("What was measured", kinds, "reading:kind", width=290)
        if isinstance(kind, int):
            reading = _time_inputs(answer, kind)
        else:
            reading = _hardness_inputs(opened, open_case, case, kind)
    if reading:
        readings = (*open_case.readings, reading)
        open_case.own["readings"] = replace(case, readings=readings).readings  # `Case` refuses too many
        page_state.settings()[READING_COUNT_KEY] += 1
        page_state.settings()[JUST_ADDED_KEY] = True


def _keep_with_equipment(case: Case, reading: TimeReading, factor: float) -> None:
    """Offer to store a fitted load with its furnace or tank, so that like loads in other studies use it."""
    stage = case.stages[reading.stage - 1]
    if stage.equipment is None or (mass := case.load_mass(stage)) is None:
        return
    trial = LoadTrial(mass, case.shape.volume_over_area, factor)
    label = f"Keep stage {reading.stage}'s fit with the {stage.equipment.kind}"
    if st.button(label, type="tertiary", icon=":material/save:", help="It is then used for loads like this one."):
        stored = session.catalogue().equipment(stage.equipment.id)
        others = tuple(old for old in stored.trials if not old.is_like(trial.mass, trial.section))
        session.library().save_all([replace(stored, trials=(*others, trial))], replace=True)
        st.toast("Kept in the library, for loads like this one.")


def _actions(open_case: OpenCase, answer: Answer | None) -> None:
    readings = open_case.readings
    with st.container(horizontal=True):
        for index in range(len(readings)):
            if st.button(f"Remove reading {index + 1}", type="tertiary", icon=":material/delete:"):
                open_case.own["readings"] = readings[:index] + readings[index + 1 :]
        if answer:
            for reading, factor in _fitted_readings(answer):
                _keep_with_equipment(answer.plan.case, reading, factor)


def _fitted_readings(answer: Answer) -> list[tuple[TimeReading, float]]:
    """Return a thermocouple reading for each stage that is fitted to one, with the factor that the stage was given."""
    stages = answer.assessed.case.stages
    by_stage = {}
    for assessment in answer.assessments:
        reading = assessment.reading
        if (
            isinstance(reading, TimeReading)
            and assessment.applied
            and (factor := stages[reading.stage - 1].load_factor)
        ):
            by_stage[reading.stage] = reading, factor
    return list(by_stage.values())


def show_new_outcome(settled: bool) -> None:
    """Scroll to the readings after one is added, since solving again sends the page to its top.

    That happens again with each run, until the answer is `settled` on its sampled timers.
    """
    if page_state.settings().get(JUST_ADDED_KEY):
        display.scroll_to("readings")
        page_state.settings()[JUST_ADDED_KEY] = not settled


def show(opened: OpenStudy, open_case: OpenCase, answer: Answer | None) -> None:
    """Draw the readings of a case. If it has no answer, they can only be removed."""
    count = len(open_case.readings)
    if not (answer or count):
        return
    fold = page_state.fold("Readings from real loads", "fold:Readings", str(count or ""))
    if not fold:
        return
    with fold, st.container(key="readings"):
        try:
            if answer:
                _new_reading(opened, open_case, answer)
        except LumpedError as error:  # nothing was stored, so the page's answer still stands
            display.problem(error)
        if not count:
            return
        if answer:
            display.table(readings_table(answer, session.units()))
            for title, lines in cause_lists(answer, session.units()):
                display.bullets(title, lines)
        else:
            display.bullets("Readings", [reading_words(reading, session.units()) for reading in open_case.readings])
        try:
            _actions(open_case, answer)
        except LumpedError as error:
            display.problem(error)
