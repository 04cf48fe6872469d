"""Read and write the name, notes and sources of a library entry in TOML files."""

from typing import Any

from lumped.formats.toml.codecs import (
    TEXT,
    Codec,
    Record,
    choice,
    listed,
    within,
)
from lumped.model.messages import InputError
from lumped.model.sources import QUALITY_WORDS, Source, Sources

SOURCE = Record(Source, quality=choice(list(QUALITY_WORDS)), citation=TEXT)


def _read_source(raw: Any, carried: Any) -> Source:
    """Read a source from its table, or from the id of a table [sources.ID] that several entries share."""
    if not isinstance(raw, str):
        return SOURCE.read(raw, carried)
    if raw not in carried.sources:
        fix = 'Add that table, or write the source like { quality = "measured", citation = "Lab report 12" }.'
        raise InputError("", f"names [sources.{raw[:40]}], which is missing. {fix}")
    return carried.sources[raw]


_SOURCE_OR_ID = Codec(_read_source, SOURCE.write)


def _read_sources(raw: Any, carried: Any) -> Sources:
    if not isinstance(raw, dict):
        raise InputError("", 'must be a table like { density = { quality = "measured", citation = "Lab report 12" } }.')
    return tuple((field, within(field, _SOURCE_OR_ID, raw[field], carried)) for field in sorted(raw))


DESCRIPTION = {
    "name": TEXT,
    "id": TEXT,
    "family": TEXT,
    "aliases": listed(TEXT),
    "note": TEXT,
    "sources": Codec(
        _read_sources, lambda sources, carried: {key: SOURCE.write(source, carried) for key, source in sources}
    ),
}
