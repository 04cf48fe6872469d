"""The library of materials, media and saved studies: one SQLite file that hands out plain model objects."""

from lumped.library.entries import Entry, Listing, Shelf
from lumped.library.plausibility import queries
from lumped.library.store import Library, open_library
from lumped.library.studies import SavedStudy

__all__ = ["Entry", "Library", "Listing", "SavedStudy", "Shelf", "open_library", "queries"]
