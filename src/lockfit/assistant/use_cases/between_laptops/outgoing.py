"""What leaves this laptop, and putting it into a bundle."""

from collections.abc import Iterator
from typing import NamedTuple

from lockfit.assistant.logbook.declarations import declared
from lockfit.assistant.logbook.registers import STREAM_PREFIX
from lockfit.assistant.logbook.store import Logbook
from lockfit.assistant.use_cases.between_laptops.bundle import BundleWriter
from lockfit.assistant.use_cases.between_laptops.item_checks import named_file
from lockfit.assistant.use_cases.photos.stored import photo_named_in
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry, sha256, timestamp

PRACTICE_CHAIN = ":practice"
"""Ends the name of the chain that holds the documents of a laptop's practice and demo jobs."""

TRAVELS = (
    f"stream NOT GLOB '*{PRACTICE_CHAIN}' AND NOT EXISTS (SELECT 1 FROM jobs WHERE id = stream AND mode != 'real')"
)
"""The SQL condition on `entries` that keeps practice and demo jobs at home."""

_ARRIVAL = "arrival:"


class Row(NamedTuple):
    position: int
    stream: str
    hash: str
    body: str

    @property
    def is_item(self) -> bool:
        return self.stream.startswith(STREAM_PREFIX)


def rows_where(logbook: Logbook, condition: str, *params: object) -> Iterator[Row]:
    sql = f"SELECT position, stream, hash, body FROM entries WHERE {condition} ORDER BY stream, seq, position"
    return map(Row._make, logbook.iterate(sql, params))


def pack_entry(writer: BundleWriter, logbook: Logbook, row: Row) -> None:
    """With its photo, if it has one. Refuses to put a signature on what was altered here."""
    if not isinstance(row.body, str) or sha256(row.body.encode()) != row.hash:
        raise LockfitError("job.entry_damaged")
    writer.add_entry(row.hash, row.body)
    if digest := photo_named_in(row.body):
        writer.add_file(logbook.file(digest))


def pack_file(writer: BundleWriter, logbook: Logbook, item: Entry) -> bool:
    """Adds the file that belongs to a register's item, if it has one."""
    digest = named_file(item)
    found = declared(item.data["register"]).holds == "file" or bool(
        logbook.query("SELECT 1 FROM files WHERE sha256 = ?", (digest,))
    )
    if found:
        writer.add_file(logbook.file(digest))
    return found


def note_arrival(workspace: Workspace, first: int, last: int) -> None:
    """Entries from elsewhere are new here on the day they arrive, whenever they were made."""
    workspace.logbook.set_local(f"{_ARRIVAL}{first}-{last}", timestamp(workspace.clock.now()))


def arrivals_since(logbook: Logbook, moment: str) -> list[tuple[int, int]]:
    """The first and last position of each merge since then."""
    rows = logbook.query("SELECT name FROM laptop WHERE name GLOB ? AND value >= ?", (f"{_ARRIVAL}*", moment))
    spans = (name.removeprefix(_ARRIVAL).split("-") for (name,) in rows)
    return [(int(first), int(last)) for first, last in spans]
