"""Show and edit a tank or a furnace on the Library page."""

from dataclasses import replace
from typing import Any

import streamlit as st

from lumped.formats.library.equipment import temperature_range
from lumped.formats.toml.media import set_like
from lumped.model import measures as m
from lumped.model.equipment import EQUIPMENT_KINDS, Equipment, EquipmentKind
from lumped.model.medium import Medium
from lumped.model.messages import InputError
from lumped.report.blocks import Table
from lumped.report.media.equipment import EQUIPMENT_FIELDS, equipment_values, trial_words
from lumped.ui import display, fields, page_state, session
from lumped.ui.editors.entries import entry_options
from lumped.ui.editors.medium import medium_settings
from lumped.ui.library.state import LibraryState

_DEFAULT_MEDIA: dict[EquipmentKind, str] = {"tank": "oil-fast", "furnace": "furnace"}
_NUMBER_FIELDS: dict[EquipmentKind, tuple[str, ...]] = {
    "tank": ("volume", "temperature", "cooler", "max_load"),
    "furnace": ("power", "max_load"),
}
_HELP = {
    "volume": "With a volume, the load warms the bath.",
    "cooler": "The heat that the cooler removes. It limits how often a load can be quenched.",
    "power": "The most heat that the load can take in: the furnace's rating less its losses.",
    "max_load": "Parts and fixtures together.",
}


def blank(kind: EquipmentKind) -> Equipment:
    """Return a new, unnamed tank or furnace with its default medium."""
    return Equipment(kind, session.catalogue().medium(_DEFAULT_MEDIA[kind]), name="")


def _current_medium(medium: Medium) -> Medium | None:
    """Return the library's medium of this id at the same settings, or None if the library has none."""
    try:
        stored = session.catalogue().medium(medium.id)
    except InputError:
        return None
    return set_like(stored, medium) if stored.id == medium.id else None


def _offer_update(state: LibraryState, equipment: Equipment) -> None:
    """Offer to replace the equipment's copy of its medium, if the library's medium differs from it."""
    medium = equipment.medium
    current = _current_medium(medium)
    if current is None:
        display.note(f"{medium.name} is not in the library. This {equipment.kind} has its own copy of the values.")
    elif current != medium:
        display.note(f"This {equipment.kind} has its own copy of {medium.name}, which differs from the library's.")
        if st.button("Take the library's medium", icon=":material/sync:"):
            session.library().save_equipment(replace(equipment, medium=current), replace=True)
            state.open(equipment.id, f"{equipment.name} now has the library's values of {current.name}.")
            st.rerun()


def show(state: LibraryState, equipment: Equipment) -> None:
    """Show the equipment's values, their sources and its load trials."""
    units = session.units()
    display.callout("answer", " · ".join(filter(None, [equipment.name, equipment.family])))
    if equipment.note:
        display.note(equipment.note)
    rows = tuple((name, value, str(source or "")) for name, value, source in equipment_values(equipment, units))
    display.table(Table(("", "Value", "Basis and source"), rows, numeric_from=3))
    with fields.guard():
        _offer_update(state, equipment)
    if equipment.trials:
        display.bullets("Load trials", [trial_words(trial, units) for trial in equipment.trials])
    display.note(f'In a study file or a parts list it is "{equipment.id}", or its name.')


def _medium(medium: Medium, key: str) -> Medium:
    """Edit the equipment's medium and its settings."""
    options = entry_options("media", f"{key}:medium", [medium])
    chosen = fields.select("Medium", medium.id, options, f"{key}:medium")
    return medium_settings(medium if chosen == medium.id else session.catalogue().medium(chosen), f"{key}:{chosen}")


def _numbers(equipment: Equipment, key: str) -> dict[str, Any]:
    """Edit the numbers that this kind of equipment has. Return them by field."""
    names = _NUMBER_FIELDS[equipment.kind]
    values = {}
    places = [place for _ in names[::2] for place in st.columns(2)]
    for name, place in zip(names, places, strict=True):
        title, kind = EQUIPMENT_FIELDS[name]
        empty = "the medium's" if name == "temperature" else "no limit"
        with place:
            value = getattr(equipment, name)
            values[name] = fields.optional_number(
                title, value, kind, f"{key}:{name}", placeholder=empty, help=_HELP.get(name)
            )
    return values


def _range(equipment: Equipment, key: str) -> tuple[float, float] | None:
    """Edit the equipment's min and max temperatures."""
    ends = []
    given = equipment.temperature_range or (None, None)
    for title, end, place in zip(("Min temperature", "Max temperature"), given, st.columns(2), strict=True):
        with place:
            ends.append(fields.optional_number(title, end, m.TEMPERATURE, f"{key}:{title}", "no limit"))
    return temperature_range(*ends)


def _kept_trials(original: Equipment, key: str) -> dict[str, Any]:
    """Show a switch for each load trial. Return the field `trials` with those that are left on."""
    if original.trials:
        display.note("Load trials correct the timers of loads like them. Switch one off to remove it.")
    units = session.units()
    trials = enumerate(original.trials)
    kept = (
        trial
        for number, trial in trials
        if page_state.switch(trial_words(trial, units), default=True, key=f"{key}:trial:{number}")
    )
    return {"trials": tuple(kept)}


def edited(equipment: Equipment, original: Equipment, key: str) -> Equipment:
    """Draw the inputs, and return the equipment as they now have it."""
    kinds = {kind: kind.capitalize() for kind in EQUIPMENT_KINDS}
    if not original.name:  # only new equipment can change its kind
        kind = fields.buttons("Kind", equipment.kind, kinds, f"{key}:kind")
        if kind != equipment.kind:
            texts = {name: getattr(equipment, name) for name in ("name", "family", "aliases", "note")}
            equipment = replace(blank(kind), **texts)
    key = f"{key}:{equipment.kind}"
    left, right = st.columns(2, gap="medium")
    with left:
        values: dict[str, Any] = {"medium": _medium(equipment.medium, key)}
    with right:
        values |= _numbers(equipment, key)
        if equipment.kind == "furnace" or original.temperature_range:
            values["temperature_range"] = _range(equipment, key)
    return replace(equipment, **values, **_kept_trials(original, key))
