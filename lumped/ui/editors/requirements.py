"""Edit the limits that cases pass or fail."""

import streamlit as st

from lumped.model import measures as m
from lumped.model.case import RateLimit, Requirements
from lumped.ui import fields

_LIMITS = {
    "least_core_hardness": ("Least core hardness", m.HARDNESS),
    "least_core_martensite": ("Least core martensite", m.FRACTION),
    "longest_cycle": ("Longest cycle", m.TIME),
    "largest_difference": ("Largest core-to-surface difference", m.DIFFERENCE),
    "hottest_bath": ("Hottest bath", m.TEMPERATURE),
}


def requirements_editor(limits: Requirements, across: int = 3) -> Requirements:
    """`across` inputs to a line."""
    places = iter([place for _ in range(-(-8 // across)) for place in st.columns(across)])
    with fields.guard():
        values = {}
        for name, (title, kind) in _LIMITS.items():
            with next(places):
                values[name] = fields.optional_number(title, getattr(limits, name), kind, f"limit:{name}", "no limit")
        band = limits.least_cooling_rate
        with next(places):
            rate = fields.optional_number(
                "Least core cooling rate", band.rate if band else None, m.COOLING_RATE, "limit:rate", "no limit"
            )
        if rate is None:
            return Requirements(**values)  # type: ignore[arg-type]
        band = band or RateLimit(rate)
        with next(places):
            upper = fields.number("That rate from", band.upper, m.TEMPERATURE, "limit:upper")
        with next(places):
            lower = fields.number("Down to", band.lower, m.TEMPERATURE, "limit:lower")
        return Requirements(**values, least_cooling_rate=RateLimit(rate, upper, lower))
    return limits
