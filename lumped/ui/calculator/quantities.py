"""Edit a number that has a unit selector of its own."""

import streamlit as st

from lumped.formats.units import parse_unit
from lumped.model import measures as m
from lumped.model.measures import Kind
from lumped.ui import fields, page_state, session

# The units that are offered besides each kind's SI and US unit.
OTHER_UNITS: dict[Kind, tuple[str, ...]] = {
    m.LENGTH: ("μm", "cm", "m", "ft"),
    m.AREA: ("mm²", "m²", "ft²"),
    m.VOLUME: ("mm³", "L", "m³", "ft³"),
    m.TEMPERATURE: ("K", "°R"),
    m.TIME: ("ms", "min", "h"),
    m.DENSITY: ("g/cm³", "lb/in³"),
    m.SPECIFIC_HEAT: ("kJ/(kg·K)",),
    m.CONDUCTIVITY: ("W/(cm·K)", "Btu·in/(h·ft²·°F)", "kcal/(h·m·K)"),
    m.HEAT_TRANSFER: ("kW/(m²·K)", "W/(cm²·K)", "Btu/(s·in²·°F)", "kcal/(h·m²·K)"),
    m.POWER: ("mW", "kW"),
    m.POWER_DENSITY: ("W/cm³", "kW/m³"),
}
_KINDS_WITH_LONG_UNITS = (m.SPECIFIC_HEAT, m.CONDUCTIVITY, m.HEAT_TRANSFER, m.POWER_DENSITY)


def units_of(kind: Kind) -> list[str]:
    """Return the labels of the units that are offered for this kind of quantity."""
    return list(dict.fromkeys([kind.si.label, kind.us.label, *OTHER_UNITS.get(kind, ())]))


def quantity(label: str, value: float, kind: Kind, key: str) -> float:
    """Edit a number beside its unit selector, and return it in SI units.

    Choosing another unit converts the number. The SI/US switch sets every selector at once.
    """
    usual = kind.unit(session.units()).label
    options = {unit: unit for unit in [usual, *units_of(kind)]}
    left, right = st.columns(
        [2, 3] if kind in _KINDS_WITH_LONG_UNITS else [1, 1], gap="xsmall", vertical_alignment="bottom"
    )
    with right:
        chosen = page_state.pick(f"Unit of {label}", options, f"{key}:unit:{usual}", label_visibility="collapsed")
    with left:
        return fields.number_in(parse_unit(chosen, kind), label, value, key, kind=kind)
