"""The Help menu. It shows the manual that is installed with the program, so it needs no network."""

import re
from functools import cache

import streamlit as st

from lumped.about import DOCS_FOLDER, VERSION

TOPICS = {
    "guide": "Getting started",
    "cycles": "Cycles",
    "verdict": "The verdict and the timers",
    "reports": "Sheets and reports",
    "warnings": "Warnings",
    "steel": "Hardness",
    "readings": "Readings from real loads",
    "quenchants": "Quenchants",
    "parts": "Real parts",
    "lists": "Parts lists",
    "calibration": "Calibration",
    "networks": "Thermal networks",
    "library": "The library",
    "glossary": "Glossary",
}


@cache
def _text(topic: str) -> str:
    """Return a page of the manual without its pictures and links, which point to files that are not served."""
    text = (DOCS_FOLDER / f"{topic}.md").read_text(encoding="utf-8")
    text = re.sub(r"!\[[^\]]*\]\([^)]*\)", "", text)
    return re.sub(r"\[([^\]]*)\]\([^)]*\)", r"\1", text)


def menu() -> None:
    """Draw the Help menu, with the topics whose pages are installed."""
    popover = st.popover("Help", type="tertiary", key="help:menu", on_change="rerun")
    if popover.open:
        topics = {topic: title for topic, title in TOPICS.items() if (DOCS_FOLDER / f"{topic}.md").is_file()}
        with popover, st.container(width=680):
            topic = st.selectbox(f"Lumped {VERSION}: manual", topics, format_func=TOPICS.__getitem__, key="help:topic")
            st.container(height=400, border=False).markdown(_text(topic) if topic else "The manual is not installed.")
