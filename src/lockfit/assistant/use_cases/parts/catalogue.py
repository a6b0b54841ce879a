"""The catalogue as this site sees it: the built-in parts, and its own."""

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.stored import from_stored

PART_REGISTER = "part"
"""Keyed by designation. The value is `{"part": to_stored(part)}`; a withdrawn part's is `{"part": null}`."""


def load_catalogue(folder: DataFolder) -> Catalogue:
    """Reads with bare SQLite and creates nothing: opening a workspace would double the time that `show` takes."""
    if not folder.logbook.is_file():
        return Catalogue()
    from lockfit.assistant.logbook.bare import register_values

    stored = (value["part"] for value in register_values(folder, PART_REGISTER))
    return Catalogue(from_stored(part) for part in stored if part)
