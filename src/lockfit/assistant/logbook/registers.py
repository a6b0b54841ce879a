"""Records that are not jobs: people, tools, parts, documents, settings.

Each change is an entry in this laptop's own chain. The `registers` table holds the latest revision of each key; the
order is revision, time, hash, so that laptops agree whatever order they receive the entries in.
"""

import json
from datetime import datetime
from typing import Any, NamedTuple

from lockfit.assistant.logbook.joint_index import JOINT_REGISTER, JointIndex, Listing
from lockfit.assistant.logbook.store import Logbook
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Author, Entry, canonical_json

STREAM_PREFIX = "laptop:"
_SELECT = "SELECT key, ref, revision, at, by, value FROM registers WHERE register = ?"


class Item(NamedTuple):
    key: str
    ref: str
    """What it belongs to, such as a document's job."""
    revision: int
    at: str
    by: str
    value: dict[str, Any]


class Registers:
    def __init__(self, logbook: Logbook) -> None:
        self._logbook = logbook

    def get(self, register: str, key: str) -> Item | None:
        return next(iter(self._items(f"{_SELECT} AND key = ?", register, key)), None)

    def items(self, register: str, *, ref: str | None = None) -> list[Item]:
        """Oldest first."""
        if ref is None:
            return self._items(f"{_SELECT} ORDER BY at, hash", register)
        return self._items(f"{_SELECT} AND ref = ? ORDER BY at, hash", register, ref)

    def put(self, register: str, key: str, value: dict[str, Any], ref: str, author: Author, now: datetime) -> Entry:
        with self._logbook.transaction():
            earlier = self.get(register, key)
            revision = earlier.revision + 1 if earlier else 1
            data = {"register": register, "key": key, "ref": ref, "revision": revision, "value": value}
            # A practice job's documents have a chain of their own, so that they can stay at home when records travel.
            practice = self._logbook.query("SELECT 1 FROM jobs WHERE id = ? AND mode != 'real'", (ref,))
            stream = STREAM_PREFIX + self._logbook.device + (":practice" if practice else "")
            entry = Entry.make(stream, self._logbook.last_entry(stream), "register", data, author, now)
            self._logbook.add(entry)
            self.index(entry)
        return entry

    def index(self, entry: Entry) -> None:
        shape = {"register": str, "key": str, "ref": str, "revision": int, "value": dict}
        if entry.kind != "register" or any(type(entry.data.get(name)) is not kind for name, kind in shape.items()):
            raise LockfitError("job.entry_damaged")
        register, key, ref, revision, value = (entry.data[name] for name in shape)
        self._logbook.query(
            """INSERT INTO registers VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (register, key) DO UPDATE
               SET (ref, revision, at, hash, by, value)
                 = (excluded.ref, excluded.revision, excluded.at, excluded.hash, excluded.by, excluded.value)
               WHERE (excluded.revision, excluded.at, excluded.hash) > (revision, at, hash)""",
            (register, key, ref, revision, entry.at, entry.hash, entry.by, canonical_json(value)),
        )
        if register == JOINT_REGISTER:
            Listing.from_json(value)  # also where a later revision stands, so that the order of arrival cannot matter
            JointIndex(self._logbook).refresh(key)

    def _items(self, sql: str, *params: str) -> list[Item]:
        return [Item._make((*row[:-1], json.loads(row[-1]))) for row in self._logbook.query(sql, params)]
