"""Edit what decides how a steel hardens."""

import math
from dataclasses import replace

import streamlit as st

from lumped.formats.library.certificate import parse_certificate
from lumped.formats.library.end_quench import MAX_PASTED_LENGTH, parse_end_quench, stated_unit
from lumped.formats.notices import noticing
from lumped.model import measures as m
from lumped.model.messages import InputError
from lumped.model.plausibility import require_possible_amount
from lumped.model.steel import Composition, Steel, TemperReading, is_same_grade
from lumped.model.unit_sizes import SIXTEENTH
from lumped.ui import display, fields, page_state, session

CERTIFICATE_ELEMENTS = ("C", "Mn", "Si", "Ni", "Cr", "Mo", "V", "B")
DISTANCE_UNITS = {1e-3: "mm", SIXTEENTH: "sixteenths of an inch"}

Readings = tuple[tuple[float, float], ...]


def _end_quench(readings: Readings, key: str) -> Readings:
    """Edit the Jominy readings as text.

    The typed text is kept for as long as it matches the steel's readings. So it is not rewritten while the user types,
    and a change of its unit reads the same numbers again.
    """
    stored = page_state.settings()
    typed, unit, parsed = stored.get(key, ("", 1e-3 if session.units() == "SI" else SIXTEENTH, ()))
    if parsed != readings or f"{key}:text" not in st.session_state:
        if parsed != readings:
            typed = "\n".join(f"{distance / unit:.4g}  {hrc:g}" for distance, hrc in readings)
        st.session_state[f"{key}:text"] = typed
    left, right = st.columns([2, 1])
    typed = left.text_area(
        "End-quench (Jominy) readings",
        key=f"{key}:text",
        max_chars=MAX_PASTED_LENGTH,
        placeholder="1.5  5  9  15  25  40\n57  56  54  48  40  35",
        help="From the mill certificate: the distances on one line and the HRC on the next, or a pair on each line.",
    )
    with right:
        stated = next((known for known in DISTANCE_UNITS if math.isclose(known, stated_unit(typed) or 0)), None)
        unit = fields.select("Distances in", stated or unit, DISTANCE_UNITS, f"{key}:unit", disabled=bool(stated))
    with fields.guard():
        readings = Steel(Composition(C=0.4), jominy=parse_end_quench(typed, unit)).jominy
    stored[key] = typed, unit, readings
    return readings


def _stored_temper_reading(reading: TemperReading | None, key: str) -> TemperReading | None:
    """Show a reading that a file or the library gave for this heat. New readings are entered on the Cycle tab."""
    if reading is None:
        return None
    temper = m.Measure(reading.temperature, m.TEMPERATURE, 4).show(session.units())
    display.note(f"This heat gave {reading.hardness:g} HRC after {m.set_time(reading.time)} at {temper}.")
    return None if st.button("Remove this reading", key=key) else reading


def _take_certificate(steel: Steel, key: str) -> Steel:
    """Replace the steel by a certificate that has just been pasted, and empty the box. A refused text stays in it."""
    text = st.session_state.get(key, "")
    if not text.strip():
        return steel
    with fields.guard():
        try:
            with noticing() as notices:
                heat, notes = parse_certificate(text)
        except InputError as error:
            raise error.inside("Mill certificate", ", ") from None
        st.session_state[key] = ""
        display.callout("success", "The certificate was read.", *notes, *(notice.message for notice in notices))
        # Where carbides stay undissolved, the composition gives no Ms, so a heat keeps its grade's.
        if heat.martensite_start is None and is_same_grade(steel, heat):
            return replace(heat, martensite_start=steel.martensite_start)
        return heat
    return steel


def steel_editor(steel: Steel | None, key: str) -> Steel | None:
    """Edit a steel's composition, grain size, Ms and certificate. Return None if it is not hardenable."""
    help = "Adds the heat of transformation, and gives the phases and hardness."
    if not fields.toggle("Hardenable steel", steel is not None, f"{key}:steel", help):
        return None
    steel = _take_certificate(steel or Steel(Composition(C=0.4, Mn=0.75)), f"{key}:certificate")
    amounts = {}
    for row in (CERTIFICATE_ELEMENTS[:4], CERTIFICATE_ELEMENTS[4:]):
        for element, column in zip(row, st.columns(4), strict=True):
            with column:
                amounts[element] = fields.number(
                    f"{element} (%)", getattr(steel.composition, element), m.NUMBER, f"{key}:{element}"
                )
    left, right = st.columns(2)
    with left:
        grain = fields.number("ASTM grain size", steel.grain_size, m.NUMBER, f"{key}:grain")
    with right:
        ms = fields.optional_number("Ms", steel.martensite_start, m.TEMPERATURE, f"{key}:ms", "from the composition")
    with st.expander("This heat's certificate"):
        jominy = _end_quench(steel.jominy, f"{key}:jominy")
        reading = _stored_temper_reading(steel.temper_reading, f"{key}:reading")
        st.text_area(
            "Paste a mill certificate's row",
            key=f"{key}:certificate",
            max_chars=MAX_PASTED_LENGTH,
            placeholder="C  Mn  Si  Cr  Mo  B  J4  J16\n0.41  0.85  0.25  1.02  0.18  3 ppm  55  42",
            help="The headings over the values, or each symbol with its amount. It replaces the analysis and readings.",
        )
    for element, amount in amounts.items():
        if amount != getattr(steel.composition, element):
            require_possible_amount(element, amount)
    return Steel(replace(steel.composition, **amounts), grain, ms, jominy=jominy, temper_reading=reading)
