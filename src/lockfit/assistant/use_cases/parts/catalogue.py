"""The catalogue as this site sees it: the built-in parts, and its own."""

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.part import SIZE_KEYS, Part
from lockfit.procedures.catalogue.stored import from_stored
from lockfit.procedures.quantities.values import Value

PART_REGISTER = "part"
"""Keyed by designation. The value is `{"part": to_stored(part)}`; a withdrawn part's is `{"part": null}`."""


def load_catalogue(folder: DataFolder) -> Catalogue:
    """Reads with bare SQLite and creates nothing: opening a workspace would double the time that `show` takes."""
    if not folder.logbook.is_file():
        return Catalogue()
    from lockfit.assistant.logbook.bare import register_values

    stored = ((value["part"], in_conflict) for value, in_conflict in register_values(folder, PART_REGISTER))
    return Catalogue(
        _disputed(from_stored(part)) if in_conflict else from_stored(part) for part, in_conflict in stored if part
    )


def _disputed(part: Part) -> Part:
    """The side in force may well be the wrong one, so nothing is looked up or selected by what was entered."""
    entered = (key for key, value in part.values.items() if value.status == "entered" and key not in SIZE_KEYS)
    return part.with_values(dict.fromkeys(entered, Value(None, "unknown", "in_conflict")))
