"""Conversion between entries and documents.

A document is an entry as plain lists and dictionaries, in SI and °C. This is its form in the database.
"""

from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from typing import Any

from lumped.model.curves import Curve
from lumped.model.equipment import Equipment, LoadTrial
from lumped.model.liquids import Tested
from lumped.model.material import Material
from lumped.model.medium import Agitation, GasFlow, Medium
from lumped.model.practice import Practice
from lumped.model.sources import Source, source_of
from lumped.model.steel import Composition, Steel


def document_of(entry: Material | Medium | Equipment) -> dict[str, Any]:
    """Return an entry's document.

    Equipment holds its medium in full, so that it keeps working when that entry is changed or deleted.
    """
    document = _plain(entry) | {"sources": {field: _plain(source) for field, source in entry.sources}}
    return document | {"medium": document_of(entry.medium)} if isinstance(entry, Equipment) else document


def _plain(value: Any) -> Any:
    """Convert curves, dataclasses and tuples to values that JSON can hold."""
    if isinstance(value, Curve):
        return value.points
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    return [_plain(item) for item in value] if isinstance(value, tuple) else value


def _property(value: Any) -> Any:
    """Read a constant, a table or a gas flow."""
    if isinstance(value, dict):
        return GasFlow(**value)
    return Curve(value) if isinstance(value, list) else float(value)


_READERS: dict[str, Callable[[Any], Any]] = {
    "density": float,
    "temperature": float,
    "specific_heat": _property,
    "conductivity": _property,
    "h": _property,
    "h_range": tuple,
    "temperature_range": tuple,
    "aliases": tuple,
    "steel": lambda steel: Steel(**steel | {"composition": Composition(**steel["composition"])}),
    "practice": lambda practice: Practice(**practice),
    "agitations": lambda levels: tuple(Agitation(level["name"], _property(level["h"])) for level in levels),
    "tested": lambda tested: Tested(**tested),
    "medium": lambda medium: entry_from(medium),
    "trials": lambda trials: tuple(LoadTrial(**trial) for trial in trials),
    "sources": lambda sources: tuple((field, Source(**sources[field])) for field in sorted(sources)),
}


def entry_from(document: dict[str, Any]) -> Material | Medium | Equipment:
    """Build an entry from its document. The keys show whether it is equipment, a material or a medium."""
    values: dict[str, Any] = {key: value for key, value in document.items() if value is not None}
    values |= {key: read(values[key]) for key, read in _READERS.items() if key in values}
    if "medium" in values:
        return Equipment(**values)
    if "h" not in values:
        return Material(**values)
    return Medium(**values) if "responds" in values else _upgrade_old_medium(Medium(**values))


def _upgrade_old_medium(medium: Medium) -> Medium:
    """Complete a medium that an earlier version stored.

    An oil that was made from a data sheet then had none of the values that a tank needs.
    """
    from_a_sheet = source_of(medium.sources, "h").citation.startswith("from a data sheet")
    if from_a_sheet and medium.density is None and not medium.is_gas:
        return replace(medium.as_liquid("oil"), agitation=medium.agitation or "still")
    return medium
