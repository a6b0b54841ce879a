"""Putting an entry, and the file that it names, into a bundle."""

from lockfit.assistant.logbook.declarations import declared
from lockfit.assistant.logbook.store import Logbook
from lockfit.assistant.logbook.transfer import Row
from lockfit.assistant.use_cases.between_laptops.bundle import BundleWriter
from lockfit.assistant.use_cases.between_laptops.item_checks import named_file
from lockfit.assistant.use_cases.photos.stored import photo_named_in
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry, sha256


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
    found = declared(item.data["register"]).holds == "file" or logbook.has_file(digest)
    if found:
        writer.add_file(logbook.file(digest))
    return found
