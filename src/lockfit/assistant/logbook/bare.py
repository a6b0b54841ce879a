"""A logbook's file through bare SQLite, where opening it in full is too slow, or it may be damaged or of an old format.

`lockfit show` loads this, so it imports little.
"""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import Any
from urllib.parse import quote

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.logbook.failures import UNREADABLE, explained, require_known_format


def register_values(folder: DataFolder, register: str) -> list[tuple[dict[str, Any], bool]]:
    """Oldest first, each with whether it is in conflict."""
    with explained(folder.logbook), closing(sqlite3.connect(folder.logbook)) as connection:
        found = connection.execute("PRAGMA user_version").fetchone()[0]
        require_known_format(folder.logbook, found)
        sql = f"SELECT value, {'in_conflict' if found > 1 else 0} FROM registers WHERE register = ? ORDER BY at, hash"
        rows = connection.execute(sql, (register,)).fetchall() if found else []
    return [(json.loads(value), bool(in_conflict)) for value, in_conflict in rows]


def knows_person(folder: DataFolder, person: str) -> bool:
    sql = "SELECT 1 FROM registers WHERE register = 'person' AND key = ?"
    with explained(folder.logbook), closing(sqlite3.connect(folder.logbook)) as connection:
        return bool(connection.execute(sql, (person,)).fetchall())


def become_a_new_device(restored: DataFolder) -> None:
    """The old device's chain, and what other laptops know of it, may run on past the end of a backup."""
    with explained(restored.logbook), closing(sqlite3.connect(restored.logbook)) as copy, copy:
        # What it knows of roots, and when merged entries arrived, is still true. What it had exchanged need not be.
        copy.execute("DELETE FROM laptop WHERE name NOT GLOB '*root' AND name NOT GLOB 'arrival:*'")
        copy.execute("INSERT INTO laptop VALUES ('device', lower(hex(randomblob(8))))")


def read_only(folder: DataFolder) -> "closing[sqlite3.Connection]":
    """So that closing does not fold the write-ahead log into a damaged file."""
    return closing(sqlite3.connect(f"file:{quote(str(folder.logbook), safe='')}?mode=ro", uri=True))


def count_entries_beyond(present: sqlite3.Connection, backup: DataFolder) -> int:
    present.execute("ATTACH ? AS backup", (str(backup.logbook),))
    sql = "SELECT count(*) FROM main.entries WHERE hash NOT IN (SELECT hash FROM backup.entries)"
    return int(present.execute(sql).fetchone()[0])


def readable_entries(folder: DataFolder, streams: str) -> Iterator[tuple[str, str]]:
    """The hash and body of each whose stream fits the pattern, in the order of writing, up to any damaged page."""
    sql = "SELECT hash, CAST(body AS BLOB) FROM entries WHERE +stream GLOB ? ORDER BY position"
    with suppress(*UNREADABLE), read_only(folder) as connection:
        for digest, body in connection.execute(sql, (streams,)):
            yield digest, (body or b"").decode(errors="replace")


def file(folder: DataFolder, digest: str) -> bytes:
    """Unchecked, and empty if it cannot be read."""
    with suppress(*UNREADABLE), read_only(folder) as connection:
        for (content,) in connection.execute("SELECT CAST(content AS BLOB) FROM files WHERE sha256 = ?", (digest,)):
            return bytes(content or b"")
    return b""


def accepted_root(folder: DataFolder) -> str:
    with suppress(*UNREADABLE), read_only(folder) as connection:
        return str(connection.execute("SELECT max(value) FROM laptop WHERE name = 'root'").fetchone()[0])
    return ""
