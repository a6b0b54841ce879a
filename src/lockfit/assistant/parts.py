"""The catalogue as this site sees it: the built-in parts, and its own."""

import json
from contextlib import closing

from lockfit.assistant.folder import DataFolder
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.stored import from_stored

PART_REGISTER = "part"
"""Keyed by designation. The value is `{"part": to_stored(part)}`; a withdrawn part's is `{"part": null}`."""


def load_catalogue(folder: DataFolder) -> Catalogue:
    """Reads with bare SQLite and creates nothing: opening a workspace would double the time that `show` takes."""
    if not folder.logbook.is_file():
        return Catalogue()
    import sqlite3

    from lockfit.assistant.logbook.failures import explained, require_known_format

    with explained(folder.logbook), closing(sqlite3.connect(folder.logbook)) as connection:
        found = connection.execute("PRAGMA user_version").fetchone()[0]
        require_known_format(folder.logbook, found)
        sql = "SELECT value FROM registers WHERE register = ? ORDER BY at, hash"
        rows = connection.execute(sql, (PART_REGISTER,)).fetchall() if found else []
    stored = (json.loads(value)["part"] for (value,) in rows)
    return Catalogue(from_stored(part) for part in stored if part)
