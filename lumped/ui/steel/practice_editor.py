"""Edit a material's practice, and paste a supplier's tempering table."""

from typing import Any

import streamlit as st

from lumped.analysis.cycle.practice import practice_of
from lumped.formats.library.end_quench import MAX_PASTED_LENGTH
from lumped.formats.library.tempering import parse_tempering
from lumped.model import measures as m
from lumped.model.curves import Curve
from lumped.model.material import Material
from lumped.model.practice import MAX_TEMPERS, QUENCHANTS, Practice, Span, Treatment
from lumped.report.steel.practice_values import STEP_NAMES
from lumped.ui import display, fields, page_state, session
from lumped.ui.typed_numbers import number_text

Pairs = tuple[tuple[float, float], ...]

TREATMENT_NAMES: dict[Treatment, str] = {"harden": "Harden and temper", "solution": "Solution treat and age"}
QUENCHANT_NAMES = {kind: kind.capitalize() for kind in QUENCHANTS}
# What the boxes start from, for the user to change.
DEFAULT_PRACTICE = Practice(hardening=(830, 870), quenchants=("oil",))
DEFAULT_SOLUTION_PRACTICE = Practice(treatment="solution", hardening=(500, 530), quenchants=("water",))
DEFAULT_COOLING_RULE = (0.25, 800.0, 500.0)  # K/s, from °C, down to °C
DEFAULT_DELAYS = ((0.002, 10.0), (0.1, 15.0))  # (thickness in m, delay in s)


def _tempering_table(table: Pairs, key: str) -> Pairs:
    """Show the table as text. What was typed is kept for as long as it means what the material holds."""
    unit = m.TEMPERATURE.unit(session.units())
    stored = page_state.settings()
    text, parsed, parsed_unit = stored.get(key, ("", (), unit))
    if (parsed, parsed_unit) != (table, unit):
        text = "\n".join(f"{number_text(temperature, unit)} {unit.label}  {hrc:g} HRC" for temperature, hrc in table)
        st.session_state[f"{key}:text"] = text
    st.session_state.setdefault(f"{key}:text", text)
    typed = st.text_area(
        f"Supplier's tempering table ({unit.label} and HRC)",
        key=f"{key}:text",
        max_chars=MAX_PASTED_LENGTH,
        height=150,
        placeholder="200 °C  61\n300 °C  58\n540 °C  54",
        help="A temperature and its HRC on each line, or a row of each. A range of hardness counts as its middle.",
    )
    if typed != text:
        with fields.guard():
            table = parse_tempering(typed, unit)
            text = typed
    stored[key] = text, table, unit
    return table


def _optional_span(title: str, span: Span | None, key: str) -> Span | None:
    """Edit a range. Its boxes are filled one by one, so a lone end is kept here until the other is typed."""
    stored = page_state.settings()
    ends, parsed = stored.get(key, ((None, None), None))
    if parsed != span:
        ends = span or (None, None)
    typed = []
    for word, end, place in zip(("from", "up to"), ends, st.columns(2), strict=True):
        with place:
            typed.append(fields.optional_number(f"{title} {word}", end, m.TEMPERATURE, f"{key}:{word}"))
    low, high = typed
    span = None if low is None or high is None else (low, high)
    stored[key] = typed, span
    if (low is None) != (high is None):
        display.note("Give both ends. Until then the range is left out.")
    return span


def _quenchants(practice: Practice, key: str) -> tuple[Any, ...]:
    """Edit the quenchants that the grade takes. The usual one comes first."""
    usual, *others = practice.quenchants
    left, right = st.columns([1, 2])
    with left:
        usual = fields.select("Usual quenchant", usual, QUENCHANT_NAMES, f"{key}:usual")
    with right:
        help = "A quenchant that is harsher than all of these is flagged."
        others = fields.several("It also takes", others, QUENCHANT_NAMES, f"{key}:others", help=help)
    return tuple(dict.fromkeys([usual, *others]))


def _steps(practice: Practice, key: str) -> dict[str, Any]:
    """Edit the temperatures and times of the treatment. Return them by field."""
    values: dict[str, Any] = {}
    values["treatment"] = fields.select("Usual treatment", practice.treatment, TREATMENT_NAMES, f"{key}:treatment")
    hot_step, cool_step = STEP_NAMES[values["treatment"]]
    ends = []
    for word, end, place in zip(("from", "up to"), practice.hardening, st.columns(2), strict=True):
        with place:
            ends.append(fields.number(f"{hot_step} {word}", end, m.TEMPERATURE, f"{key}:hardening:{word}"))
    values["hardening"] = tuple(ends)
    values["quenchants"] = _quenchants(practice, key)
    values["tempering"] = _optional_span(cool_step, practice.tempering, f"{key}:tempering")
    values["normalising"] = _optional_span("Normalise", practice.normalising, f"{key}:normalising")
    soak, hold, repeats = st.columns(3)
    with soak:
        values["soak_time"] = fields.optional_number("Usual soak", practice.soak_time, m.TIME, f"{key}:soak")
    with hold:
        time = practice.tempering_time
        values["tempering_time"] = fields.optional_number(f"{cool_step} for", time, m.TIME, f"{key}:hold")
    with repeats:
        counts = {count: str(count) for count in range(1, MAX_TEMPERS + 1)}
        values["tempers"] = fields.select("How many times", practice.tempers, counts, f"{key}:tempers")
    return values


def _cooling_rule(rule: tuple[float, ...] | None, key: str) -> tuple[float, ...] | None:
    """Edit the minimum cooling rate, and the two temperatures between which it applies."""
    if not fields.toggle("The maker gives a minimum cooling rate", rule is not None, key):
        return None
    boxes = (("At least", m.SLOW_RATE), ("Cooling from", m.TEMPERATURE), ("Down to", m.TEMPERATURE))
    typed = []
    for (label, kind), value, place in zip(boxes, rule or DEFAULT_COOLING_RULE, st.columns(3), strict=True):
        with place:
            typed.append(fields.number(label, value, kind, f"{key}:{label}"))
    return tuple(typed)


def _rules(practice: Practice, key: str) -> dict[str, Any]:
    """Edit the limits on section, cooling rate and quench delay. Return them by field."""
    values: dict[str, Any] = {}
    help = "The thickest section that hardens fully in the usual quenchant."
    section = practice.max_section
    values["max_section"] = fields.optional_number(
        "Thickest section", section, m.LENGTH, f"{key}:section", placeholder="any", help=help
    )
    values["min_cooling_rate"] = _cooling_rule(practice.min_cooling_rate, f"{key}:rate")
    if fields.toggle("The quench delay is limited", bool(practice.max_quench_delay), f"{key}:delayed"):
        delays = Curve(practice.max_quench_delay or DEFAULT_DELAYS)
        columns = ("Up to a thickness of", m.LENGTH), ("Longest delay", m.TIME)
        values["max_quench_delay"] = tuple(fields.curve(delays, *columns, f"{key}:delays").points)
    return values


def _practice(material: Material, key: str) -> Practice | None:
    """Edit the material's own practice, or return None if it has none."""
    help = "Without one, a carbon or low-alloy steel's practice is derived from its composition."
    if not fields.toggle("It has a practice of its own", material.practice is not None, key, help):
        return None
    practice = practice_of(material) or (DEFAULT_PRACTICE if material.steel else DEFAULT_SOLUTION_PRACTICE)
    with fields.guard():
        return Practice(**_steps(practice, key), **_rules(practice, key))
    return material.practice


def practice_changes(material: Material, key: str) -> dict[str, object]:
    """Show inputs for the practice and the tempering table, folded away. Returns their values, by field."""
    practice = material.practice
    tempering = material.tempering
    section = st.expander("Practice and tempering table", key=f"{key}:practice:open", on_change="rerun")
    if section.open:
        with section:
            if material.steel or tempering:
                tempering = _tempering_table(tempering, f"{key}:tempering")
            practice = _practice(material, f"{key}:practice")
    return {"practice": practice, "tempering": tempering}
