"""The entries that ship in `data/`."""

import hashlib
import tomllib
from collections.abc import Iterator
from pathlib import Path

from lumped.about import DATA_FOLDER, VERSION
from lumped.library.documents import entry_from
from lumped.library.entries import SHELVES, Entry, Shelf


def _files(shelf: Shelf) -> list[Path]:
    return sorted((DATA_FOLDER / shelf).glob("*.toml"))


def digest() -> str:
    """Changes whenever the built-in entries may have."""
    paths = [DATA_FOLDER / "sources.toml", *(path for shelf in SHELVES for path in _files(shelf))]
    return hashlib.sha256(VERSION.encode() + b"".join(path.read_bytes() for path in paths)).hexdigest()


def entries(shelf: Shelf) -> Iterator[Entry]:
    """Each table of a file is an entry, named by its id. Its sources are keys of `sources.toml`."""
    sources = tomllib.loads((DATA_FOLDER / "sources.toml").read_text("utf-8"))
    for path in _files(shelf):
        for id, table in tomllib.loads(path.read_text("utf-8")).items():
            cited = {field: sources[key] for field, key in table["sources"].items()}
            yield entry_from(table | {"id": id, "sources": cited})
