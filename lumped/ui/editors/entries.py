"""Pick a material or a medium from the library, and edit a material's properties."""

from collections import Counter
from collections.abc import Iterable

import streamlit as st

from lumped.library import Category, Entry, Listing, queries
from lumped.model import measures as m
from lumped.model.curves import Curve, Property, as_curve
from lumped.model.material import Material
from lumped.model.measures import Kind
from lumped.model.messages import LumpedError
from lumped.report.compare import inputs
from lumped.ui import display, fields, page_state, session
from lumped.ui.steel.editor import steel_editor
from lumped.ui.steel.practice_editor import practice_changes

FAMILY_ORDER = (
    "alloy steel", "carbon steel", "steel", "iron", "alumin", "light", "titan", "nickel", "copper", "metal",
    "oil", "water", "polymer", "salt", "gas", "air",
)  # fmt: skip
MOST_OPTIONS = 300  # a longer list slows every redraw, so a large library is searched first


def _rank(row: Listing) -> tuple[bool, int]:
    """Rank the user's own entries first, and then the families that a heat-treating shop uses most."""
    family = row.family.lower()
    return row.builtin, next((place for place, word in enumerate(FAMILY_ORDER) if word in family), len(FAMILY_ORDER))


def entry_options(category: Category, key: str, in_use: Iterable[Entry] = ()) -> dict[str, str]:
    """Return the entries' names by id. Those in use are always among them, even if the library has lost them."""
    rows = session.catalogue().search(category, limit=MOST_OPTIONS + 1)
    if len(rows) > MOST_OPTIONS:
        search = page_state.remembered(
            f"{key}:search", "", lambda words: fields.text(f"Search the {category}", words, f"{key}:search")
        )
        rows = session.catalogue().search(category, search, limit=MOST_OPTIONS)
    rows = sorted((row for row in rows if not row.variant_of), key=_rank)
    repeats = Counter(row.name for row in rows)
    options = {row.id: row.name if repeats[row.name] == 1 else f"{row.name} [{row.id}]" for row in rows}
    return {entry.id: entry.name for entry in in_use if entry.id not in options} | options


def _look_up(key: str, options: dict[str, str]) -> None:
    """Replace a typed name with its material's id, or keep the error for the picker to show."""
    typed = st.session_state[key]
    if not typed or typed in options:
        return
    try:
        material = session.catalogue().material(typed)
    except LumpedError as error:
        st.session_state[f"{key}:unknown"] = error
    else:
        st.session_state[key] = material.id
        st.session_state[f"{key}:typed"] = [material]  # a large library's list may not have it


def material_picker(material: Material, key: str, label: str = "Material") -> Material:
    """Choose a material. The list has short names, and any other, such as 42CrMo4, can be typed in full."""
    options = entry_options("materials", key, [material, *st.session_state.pop(f"{key}:typed", [])])
    chosen = fields.select(
        label, material.id, options, key, accept_new_options=True, on_change=_look_up, args=(key, options)
    )
    if unknown := st.session_state.pop(f"{key}:unknown", None):
        with fields.guard():
            raise unknown
    return material if chosen == material.id else session.catalogue().material(chosen)


def property_editor(title: str, value: Property, kind: Kind, key: str, against: str = "Temperature") -> Property:
    """Edit a property that is a constant or a table against temperature."""
    is_table = isinstance(value, Curve)
    if fields.toggle(f"{title} varies with {against.lower()}", is_table, f"{key}:varies") != is_table:
        table = as_curve(value)
        if is_table:
            value = float(f"{table.mean(table.xs[0], table.xs[-1]):.3g}")
        else:
            value = Curve([(20, table.ys[0]), (900, table.ys[0])])
    if isinstance(value, Curve):
        return fields.curve(value, (against, m.TEMPERATURE), (title, kind), f"{key}:table")
    return fields.number(title, value, kind, key)


def material_changes(material: Material, key: str) -> dict[str, object]:
    """Draw an input for every property, and return their values by field."""
    steel = steel_editor(material.steel, key)
    values: dict[str, object] = {"steel": steel} | practice_changes(material.edited(steel=steel), key)
    if steel:
        display.note("The properties below are the soft structure's, with no peak for the heat of transformation.")
    density, emissivity, melting = st.columns(3)
    with density:
        values["density"] = fields.number("Density", material.density, m.DENSITY, f"{key}:density")
    with emissivity:
        help = "About 0.8 for scaled steel, and 0.1 to 0.3 for bright metal."
        values["emissivity"] = fields.optional_number(
            "Emissivity", material.emissivity, m.NUMBER, f"{key}:emissivity", "unknown", help
        )
    with melting:
        values["melting_point"] = fields.optional_number(
            "Melts at", material.melting_point, m.TEMPERATURE, f"{key}:melts", "unknown"
        )
    left, right = st.columns(2)
    with left:
        values["specific_heat"] = property_editor("Specific heat", material.specific_heat, m.SPECIFIC_HEAT, f"{key}:cp")
    with right:
        values["conductivity"] = property_editor("Conductivity", material.conductivity, m.CONDUCTIVITY, f"{key}:k")
    return values


def material_editor(material: Material, key: str) -> Material:
    """Choose a material, say how far its values can be trusted, and edit them on request."""
    material = material_picker(material, key)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        summary = st.container()
        details = st.popover("Properties", type="tertiary", key=f"{key}:open", on_change="rerun")
    if details.open:
        with details, st.container(width=640):
            with fields.guard():
                material = material.edited(**material_changes(material, key))
            display.table(inputs.entry_table(material, session.units()))
            display.note(material.note)
    with summary:
        display.note(inputs.trust_words(material))
    if not material.id:
        display.warnings(queries(material))
    return material
