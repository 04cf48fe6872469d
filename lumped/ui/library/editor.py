"""Add a library entry, or change one of the user's own."""

from dataclasses import replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lumped.formats.library.columns import SOURCED
from lumped.library import Category, Entry, queries
from lumped.model import measures as m
from lumped.model.equipment import Equipment
from lumped.model.liquids import AGITATIONS, LIQUIDS, USUAL_AGITATION
from lumped.model.material import Material
from lumped.model.medium import GASES, GasFlow, Medium
from lumped.model.messages import InputError, LumpedError
from lumped.model.sources import QUALITY_WORDS, Source
from lumped.report import words
from lumped.report.media.words import MEDIUM_FIELDS
from lumped.ui import display, fields, page_state, session
from lumped.ui.editors.entries import material_changes, property_editor
from lumped.ui.editors.medium import medium_settings
from lumped.ui.library import equipment
from lumped.ui.library.state import Draft, LibraryState

BLANK: dict[Category, Entry] = {"materials": Material(7850, 480, 40, name=""), "media": Medium(1000, 40, name="")}
MAX_LINE_LENGTH = 300
_SOURCE_TITLES = {"h": "h", "h_range": "Range of h", "steel": "Composition", "tempering": "Tempering table"}


def _line(label: str, value: str, key: str, **options: Any) -> str:
    """Edit one line of text. An imported text that is too long is only shown, since the box would cut it."""
    if len(value) <= MAX_LINE_LENGTH and "\n" not in value:
        return fields.text(label, value, key, **options)
    display.note(f"{label}: {value}")
    return value


def _text_fields(entry: Entry, key: str) -> dict[str, Any]:
    """Edit the entry's name, family, aliases and note. Return them by field."""
    name, family, aliases = st.columns(3)
    values: dict[str, Any] = {}
    with name:
        values["name"] = fields.text("Name", entry.name, f"{key}:name")
    with family:
        values["family"] = fields.text("Family", entry.family, f"{key}:family")
    with aliases:
        typed = _line("Other names", "; ".join(entry.aliases), f"{key}:aliases", placeholder="separated by ;")
        values["aliases"] = tuple(filter(None, map(str.strip, typed.split(";"))))
    return values | {"note": st.text_area("Note", entry.note, 68, key=f"{key}:note").strip()}


def _heat_transfer(medium: Medium, key: str) -> Medium:
    """Edit the medium's h, which is either given or computed for a gas."""
    is_gas = isinstance(medium.h, GasFlow)
    if fields.buttons("h is", is_gas, {False: "Given", True: "Computed for a gas"}, f"{key}:computed") != is_gas:
        earlier: dict[bool, Any] = session.kept(f"{key}:earlier", lambda: {False: 100.0, True: GasFlow("air")})
        earlier[is_gas] = medium.h
        medium = replace(medium, h=earlier[not is_gas], transparent=not is_gas)
    if not isinstance(medium.h, GasFlow):
        return replace(medium, h=property_editor("h", medium.h, m.HEAT_TRANSFER, f"{key}:h", "Surface temperature"))
    gas = fields.select("Gas", medium.h.gas, {gas: gas.capitalize() for gas in GASES}, f"{key}:gas")
    return medium_settings(replace(medium, h=replace(medium.h, gas=gas)), key)


def _bath_range(medium: Medium, key: str) -> tuple[float, float] | None:
    """Edit the range of bath temperatures that h holds for. An empty end is the bath's own temperature."""
    ends = []
    for index, (title, place) in enumerate(zip(("Holds from", "Holds up to"), st.columns(2), strict=True)):
        with place:
            given = medium.temperature_range[index] if medium.temperature_range else None
            help = "A result warns when the bath is outside this range."
            ends.append(
                fields.optional_number(
                    title, given, m.TEMPERATURE, f"{key}:holds:{index}", placeholder="any", help=help
                )
            )
    low, high = (medium.temperature if end is None else end for end in ends)
    return None if ends == [None, None] else (low, high)


def _numbers(medium: Medium, names: tuple[str, str], key: str) -> dict[str, Any]:
    """Edit two optional numbers side by side. Return them by field."""
    values = {}
    for name, place in zip(names, st.columns(2), strict=True):
        with place:
            title = words.title_of(name)
            kind = MEDIUM_FIELDS[name]
            values[name] = fields.optional_number(title, getattr(medium, name), kind, f"{key}:{name}", "unknown")
    return values


def _response(medium: Medium, key: str) -> Medium:
    """Edit the values that let a liquid's h follow a study's bath, agitation and section."""
    by_family = replace(medium, liquid=None).kind
    kinds: dict[Any, str] = {"": f"As its family: {by_family}" if by_family else "Not stated"}
    kinds |= {liquid: liquid.capitalize() for liquid in LIQUIDS}
    left, right = st.columns(2)
    with left:
        liquid: Any = fields.select("Kind of liquid", medium.liquid or "", kinds, f"{key}:liquid")
        medium = replace(medium, liquid=liquid or None)
    with right:
        help = "Its volume over its area: a quarter of a long bar's diameter. Other sections are then scaled from it."
        size = fields.optional_number(
            "V/As of the test piece", medium.tested.size, m.LENGTH, f"{key}:size", placeholder="unknown", help=help
        )
    values = _numbers(medium, ("freezing_point", "boiling_point"), key)
    if medium.kind == "polymer":
        values["concentration"] = fields.optional_number(
            "Concentration", medium.concentration, m.FRACTION, f"{key}:strength", "unknown"
        )
    if medium.kind == "salt":
        help = "An oxidiser: it reacts with oil and magnesium, and must not be carried into a high-heat bath."
        values["nitrate"] = fields.toggle("Nitrate or nitrite salt", bool(medium.nitrate), f"{key}:nitrate", help)
    help = "Off: h is used as it stands, whatever the study's bath and part."
    responds = fields.toggle("Follow the bath, agitation and section", medium.responds, f"{key}:responds", help)
    return replace(medium, tested=replace(medium.tested, size=size), responds=responds, **values)


def _conditions(medium: Medium, key: str) -> Medium:
    """Edit the conditions that h holds for, its plausible range, and the medium's properties."""
    values: dict[str, Any] = {}
    places = st.columns(2)
    with places[0]:
        help = "The bath that h holds for. A study may choose another."
        values["temperature"] = fields.number(
            "Bath temperature", medium.temperature, m.TEMPERATURE, f"{key}:bath", help
        )
    with places[1]:
        help = f"The one that h holds for: {', '.join(AGITATIONS)}. Other words count as {USUAL_AGITATION}."
        values["agitation"] = fields.text(
            "Agitation", medium.agitation, f"{key}:stirred", placeholder=USUAL_AGITATION, help=help
        )
    values["temperature_range"] = _bath_range(medium, key)
    factors = []
    for title, factor, place in zip(("Lowest", "Highest"), medium.h_range, st.columns(2), strict=True):
        with place:
            factors.append(
                fields.number(f"{title} plausible h, as a share of it", factor, m.FRACTION, f"{key}:{title}")
            )
    values |= _numbers(medium, ("density", "specific_heat"), key)
    values |= _numbers(medium, ("flash_point", "working_limit"), key)
    help = "For a gas or a vacuum. A liquid's h includes radiation already."
    transparent = fields.toggle("Add radiation to h", medium.transparent, f"{key}:transparent", help)
    return replace(medium, h_range=(factors[0], factors[1]), transparent=transparent, **values)


def _medium(medium: Medium, original: Medium, key: str) -> Medium:
    """Edit a medium. `original` is the medium as it was when the editor opened."""
    left, right = st.columns(2, gap="medium")
    with left, fields.guard():
        medium = _heat_transfer(medium, key)
    with right, fields.guard():
        medium = _conditions(medium, key)
    if not medium.is_gas:
        with st.expander("Kind of liquid, and its test"), fields.guard():
            medium = _response(medium, key)
    # A study picks its h from the levels of agitation, so they would override an h that is changed here.
    same = (medium.h, medium.agitation) == (original.h, original.agitation)
    if original.agitations and not same:
        display.note("With another h or agitation, the other levels of agitation are dropped.")
    return replace(medium, agitations=original.agitations if same else ())


def _sources(draft: Draft, category: Category, key: str) -> None:
    """Edit the basis and the citation of each value."""
    for name in SOURCED[category]:
        if getattr(draft.entry, name) in (None, ()):
            continue
        source = draft.source(name)
        title = _SOURCE_TITLES.get(name, words.title_of(name))
        left, right = st.columns([1, 3])
        with left:
            quality = fields.select(f"{title}: basis", source.quality, QUALITY_WORDS, f"{key}:{name}:basis")
        with right:
            citation = _line(f"{title}: source", source.citation, f"{key}:{name}:source")
        if Source(quality, citation) != source:
            draft.cited[name] = Source(quality, citation)


def _save(state: LibraryState, draft: Draft, confirmed: bool) -> None:
    """Store the draft and open it. Raise the error if an input was refused or a warning is not confirmed."""
    if fields.refused():
        raise fields.refused()[0]
    if not confirmed:
        raise InputError("", "fix the values that have a warning, or tick that they are right.")
    entry = draft.finished()
    session.library().save_all([entry], replace=bool(draft.entry.id))
    state.open(entry.id, f"{entry.name} is saved. Every page can use it now.")
    for name in ("search", "family", "kind"):  # no filter may hide it
        page_state.settings().pop(f"library:{state.category}:{name}", None)
    st.rerun()


def _offer_calibration() -> None:
    """Offer to make the new medium from a data sheet, on the Calibrate page."""
    with st.container(horizontal=True, vertical_alignment="center"):
        display.note("No h at hand? An oil's data sheet or a thermocouple log gives the whole curve.")
        if st.button("From a data sheet", icon=":material/description:"):
            from lumped.ui.calibration.state import current

            current().source = "sheet"
            session.go_to("calibrate")


def show(state: LibraryState, draft: Draft, buttons: DeltaGenerator) -> None:
    """Show the editor for a draft. Save and Cancel go in the container `buttons`."""
    key = f"library:draft:{draft.number}"
    top = st.container()
    if draft.original == BLANK["media"]:
        _offer_calibration()
    draft.entry = replace(draft.entry, **_text_fields(draft.entry, key))
    with fields.guard():
        if isinstance(draft.entry, Medium) and isinstance(draft.original, Medium):
            draft.entry = _medium(draft.entry, draft.original, key)
        elif isinstance(draft.entry, Equipment) and isinstance(draft.original, Equipment):
            draft.entry = equipment.edited(draft.entry, draft.original, key)
        elif isinstance(draft.entry, Material):
            unchanged = tuple((name, source) for name, source in draft.original.sources if draft.source(name) == source)
            changes = material_changes(replace(draft.entry, sources=unchanged), key)
            draft.entry = replace(draft.entry, **changes)  # type: ignore[arg-type]
            if draft.entry.steel is None:
                reacts = bool(draft.entry.reacts_with_nitrate)
                reacts = fields.toggle("Burns in nitrate salt, as magnesium does", reacts, f"{key}:reacts")
                draft.entry = replace(draft.entry, reacts_with_nitrate=reacts)
    with st.expander("Sources"):
        display.note("A value that you change becomes your own, until you give its source here.")
        _sources(draft, state.category, key)
    with buttons:
        saving = st.button("Save", type="primary")
        st.button("Cancel", on_click=state.open, args=(state.chosen,))
    with top:
        warnings = queries(draft.entry)
        display.warnings(warnings)
        # The tick holds for these values only: another mistake is asked about again.
        confirmed = not warnings or st.checkbox("These values are right", key=f"{key}:sure:{hash(warnings)}")
        if saving:
            try:
                _save(state, draft, confirmed)
            except LumpedError as error:
                display.problem(error, "Not saved")
