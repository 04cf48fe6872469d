"""Find the library entries that a file names, and keep those that the file carries with it."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from lumped.formats.toml.codecs import (
    Codec,
    within,
)
from lumped.formats.toml.descriptions import SOURCE
from lumped.formats.toml.equipment import EQUIPMENT
from lumped.formats.toml.materials import (
    MATERIAL,
)
from lumped.formats.toml.media import MEDIUM
from lumped.model.equipment import Equipment
from lumped.model.material import Material
from lumped.model.medium import Medium
from lumped.model.messages import InputError
from lumped.model.sources import Source

if TYPE_CHECKING:
    from lumped.library import Category

EntryType = TypeVar("EntryType", Material, Medium, Equipment)


class Lookup(Protocol):
    """The part of a library that is needed to read a file."""

    def material(self, id: str, /) -> Material:
        """Return the material with this id or name."""

    def medium(self, id: str, /) -> Medium:
        """Return the medium with this id or name."""

    def entry(self, category: "Category", id: str, /) -> Any:
        """Return the entry of this category with this id or name."""


def _default_library() -> Lookup:
    from lumped.library import open_library

    return open_library()


def _pop_section(tables: dict[str, Any], key: str) -> dict[str, dict[str, Any]]:
    """Remove the tables [KEY.ID] from a file, and return them by their ids."""
    section = tables.pop(key, {})
    if not isinstance(section, dict) or not all(isinstance(raw, dict) for raw in section.values()):
        raise InputError(key, f"must hold tables that are named by their ids, like [{key}.my-id].")
    return section


class CarriedEntries:
    """The materials, media, equipment and meshes that one file refers to.

    An entry that is written in the file takes priority over the library's, so that the file gives the same answer on
    any computer. The library is opened only if it is needed.
    """

    def __init__(self, library: Lookup | None = None, folder: Path | None = None) -> None:
        self._library = library
        self.folder = folder  # where the file lies, for the CAD files that it names; None for an upload
        self.meshes: dict[str, str] = {}  # CAD surfaces, packed as text, so that each is carried once
        self.sources: dict[str, Source] = {}  # those that entries name by their ids
        self.materials: dict[str, Material] = {}
        self.media: dict[str, Medium] = {}
        self.equipment_by_id: dict[str, Equipment] = {}
        self._looked_up: dict[tuple[str, str], Any] = {}

    @property
    def library(self) -> Lookup:
        """The library, which is opened on first use."""
        self._library = self._library or _default_library()
        return self._library

    def material(self, name: str) -> Material:
        """Return the material with this id or name."""
        return self._named("materials", name, self.materials, lambda: self.library.material(name))

    def medium(self, name: str) -> Medium:
        """Return the medium with this id or name."""
        return self._named("media", name, self.media, lambda: self.library.medium(name))

    def equipment(self, name: str) -> Equipment:
        """Return the tank or furnace with this id or name."""
        return self._named("equipment", name, self.equipment_by_id, lambda: self.library.entry("equipment", name))

    def _named(
        self, category: "Category", name: str, carried: dict[str, EntryType], look_up: Callable[[], EntryType]
    ) -> EntryType:
        """Return the carried entry with this id or name, or else the library's. Each name is looked up once."""
        if name in carried:
            return carried[name]
        if (category, name) not in self._looked_up:
            from lumped.library.names import Named, Names

            names = Names(category, (Named(id, entry.name, entry.family, ()) for id, entry in carried.items()))
            matches = names.exactly(name)
            entry = carried[matches[0].id] if len(matches) == 1 else look_up()
            if "%" not in name:  # a name such as "polymer 12 %" sets a concentration, which the carried copy lacks
                entry = carried.get(entry.id, entry)
            self._looked_up[category, name] = entry
        return self._looked_up[category, name]

    def take_from(self, tables: dict[str, Any]) -> None:
        """Remove the meshes, sources, materials, media and equipment from the tables of a file, and keep them."""
        self.meshes = tables.pop("meshes", {})
        if not isinstance(self.meshes, dict) or not all(isinstance(text, str) for text in self.meshes.values()):
            raise InputError("meshes", "must be left as Lumped wrote it.")
        for id, raw in _pop_section(tables, "sources").items():
            self.sources[id] = within(f"sources.{id}", SOURCE.codec, raw, self)
        for key, by_id, codec in self._sections():
            for id, raw in _pop_section(tables, key).items():
                by_id[id] = replace(within(f"{key}.{id}", codec, raw, self), id=id)

    def as_tables(self) -> dict[str, Any]:
        """Return the carried entries, sources and meshes as the tables to write in a file."""
        tables: dict[str, Any] = {
            key: {id: codec.write(replace(entry, id=""), self) for id, entry in by_id.items()}
            for key, by_id, codec in self._sections()
            if by_id
        }
        if self.sources:  # a refused case is kept as it was typed, and may name them
            tables["sources"] = {id: SOURCE.write(source, self) for id, source in self.sources.items()}
        if self.meshes:
            tables["meshes"] = self.meshes
        return tables

    def _sections(self) -> list[tuple[str, dict[str, Any], Codec]]:
        """Return each category's key in the file, its entries by id, and its codec."""
        return [
            ("materials", self.materials, MATERIAL),
            ("media", self.media, MEDIUM),
            ("equipment", self.equipment_by_id, EQUIPMENT),  # last, since it may name a carried medium
        ]
