"""Keep the inputs of a case that was refused, so that saving its study loses nothing.

`FailedCase.typed` is the TOML text of one case, with the library entries and meshes that it names.
"""

import dataclasses
import tomllib
from collections.abc import Iterator, Mapping
from types import SimpleNamespace
from typing import Any, cast

from lumped.formats.compare.cases import CASE_KEYS, repeated_tables, write_case
from lumped.formats.compare.stages import STAGE
from lumped.formats.notices import noticing
from lumped.formats.toml.codecs import Record
from lumped.formats.toml.entries import CarriedEntries, Lookup
from lumped.formats.toml.text import dump_toml
from lumped.model.case import MAX_STAGES, Case, FailedCase
from lumped.model.messages import InputError

_DEFAULTS = {field.name: field.default for field in dataclasses.fields(Case)}


def text_of_fields(values: Mapping[str, Any]) -> str:
    """Return the text for the fields of a case that `Case` refuses to combine."""
    carried = CarriedEntries()
    case = write_case(cast(Case, SimpleNamespace(**values)), carried)
    return dump_toml({"case": case, **carried.as_tables()})


def _strings(raw: Any) -> Iterator[str]:
    if isinstance(raw, dict | list):
        for item in raw.values() if isinstance(raw, dict) else raw:
            yield from _strings(item)
    else:
        yield str(raw)


def _writable(raw: Any) -> Any:
    """Turn a list that mixes tables and values into text, since a study file has no way to write it."""
    if isinstance(raw, dict):
        return {key: _writable(item) for key, item in raw.items()}
    if isinstance(raw, list):
        mixed = len({isinstance(item, dict) for item in raw}) > 1
        return str(raw) if mixed else [_writable(item) for item in raw]
    return raw


def text_of_table(raw: dict[str, Any], carried: CarriedEntries) -> str:
    """Return the text for a case in a file that could not be read."""
    try:
        words = set(_strings(raw))
        sections = carried.as_tables()
        if "meshes" in sections:  # only these are large enough to be worth leaving out
            sections["meshes"] = {digest: mesh for digest, mesh in sections["meshes"].items() if digest in words}
        return dump_toml({"case": _writable(raw), **sections})
    except RecursionError:
        raise InputError("case", "has tables nested too deeply to be read. Remove them.") from None


def typed_fields(failed: FailedCase, library: Lookup) -> dict[str, Any] | None:
    """Return every field of the refused case, or None if one of them cannot be read by itself."""
    tables = tomllib.loads(failed.typed)
    carried = CarriedEntries(library)
    try:
        with noticing():
            carried.take_from(tables)
            values = Record(dict, **CASE_KEYS).values(tables.get("case"), carried)
            stages = repeated_tables(values.pop("stage", None), "case.stage", MAX_STAGES)
            values = _DEFAULTS | values | {"stages": tuple(STAGE.read(stage, carried) for stage in stages)}
    except InputError:
        return None
    complete = values.keys() == _DEFAULTS.keys() and all(value is not dataclasses.MISSING for value in values.values())
    return values if complete else None


def write_refused(failed: FailedCase, carried: CarriedEntries) -> dict[str, Any]:
    """Return the case's table as it was typed, and add the entries that it brings to those of its study.

    Write refused cases before the others: those can hold an entry inline if its id is taken, and these cannot.
    """
    tables = tomllib.loads(failed.typed)
    own = CarriedEntries()
    own.take_from(tables)
    case = tables["case"] | {"name": failed.name}
    for id, material in own.materials.items():
        carried.materials.setdefault(id, material)
    for id, medium in own.media.items():
        carried.media.setdefault(id, medium)
    for id, equipment in own.equipment_by_id.items():
        carried.equipment_by_id.setdefault(id, equipment)
    carried.sources |= own.sources
    carried.meshes |= own.meshes
    return case
