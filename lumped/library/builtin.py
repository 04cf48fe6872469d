"""Reading of the built-in entries from the files in `data/`, which are written as the entries of a study file are."""

import hashlib
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from lumped.about import DATA_FOLDER, VERSION
from lumped.library.entries import CATEGORIES, Category, Entry
from lumped.library.names import Named, Names
from lumped.model.messages import InputError


def _files(folder: str) -> list[Path]:
    return sorted((DATA_FOLDER / folder).glob("*.toml"))


def digest() -> str:
    """Return a fingerprint that changes whenever the built-in entries may have changed."""
    paths = [path for folder in ("sources", *CATEGORIES) for path in _files(folder)]
    return hashlib.sha256(VERSION.encode() + b"".join(path.read_bytes() for path in paths)).hexdigest()


class _EntriesSoFar:
    """A stand-in for the library while the database is still being filled. It finds an entry that has been read."""

    def __init__(self, category: Category) -> None:
        self.category = category
        self.by_id: dict[str, Entry] = {}

    def _find(self, name: str) -> Any:
        known = (Named(entry.id, entry.name, entry.family, entry.aliases) for entry in self.by_id.values())
        names = Names(self.category, known)
        matches = names.fitting(name)
        if len(matches) != 1:
            raise names.refusal(name)
        return self.by_id[matches[0].id]

    def entry(self, category: Category, name: str) -> Any:
        return self._find(name)

    material = medium = _find


class _Table(NamedTuple):
    """One table of a file in `data/`, such as [media.water]."""

    path: Path
    id: str
    values: dict[str, Any]


def _tables(folder: str) -> list[_Table]:
    """Return the tables of all the files in a folder, with each one after any entry that it can refer to."""
    tables: list[_Table] = []
    for path in _files(folder):
        sections = tomllib.loads(path.read_text("utf-8"))
        if others := sorted(sections.keys() - {folder}):
            raise InputError(path.name, f"[{others[0]}] does not belong here. Head each table like [{folder}.my-id].")
        tables += [_Table(path, id, values) for id, values in sections.get(folder, {}).items()]
    return sorted(tables, key=lambda table: ("base" in table.values, "like" in table.values))


def entries(category: Category) -> list[Entry]:
    """Return the built-in entries of a category."""
    # Imported here, since it is needed only when the files have changed, and since it belongs to a higher layer.
    from lumped.formats.toml.entries import CarriedEntries

    so_far = _EntriesSoFar(category)
    carried = CarriedEntries(so_far)
    for section in ("sources", category):
        for table in _tables(section):
            try:
                carried.take_from({section: {table.id: table.values}})
            except InputError as error:
                raise error.inside(table.path.name, ", ") from None
            so_far.by_id = {**carried.materials, **carried.media, **carried.equipment_by_id}
    return list(so_far.by_id.values())
