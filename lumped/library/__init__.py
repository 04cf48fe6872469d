"""The library of materials, media and saved studies: one SQLite file that hands out plain model objects."""

from lumped.library.entries import Entry, Listing, Shelf
from lumped.library.store import Library, open_library
from lumped.library.studies import SavedStudy
from lumped.model.plausibility import queries

__all__ = ["Entry", "Library", "Listing", "SavedStudy", "Shelf", "open_library", "queries"]
