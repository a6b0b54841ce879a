"""Photos as the logbook holds them: an entry names a file by its hash."""

from contextlib import suppress

from lockfit.assistant.logbook.store import Logbook
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry
from lockfit.procedures.job.entry_kinds import Photo
from lockfit.procedures.job.photos import JobPhoto


def read_photo(logbook: Logbook, photo: JobPhoto) -> bytes:
    try:
        return logbook.file(photo.data.sha256)
    except LockfitError as error:
        if error.key != "logbook.file_damaged":
            raise
        raise LockfitError("photo.stored_damaged", number=photo.number) from error


def photo_named_in(body: str) -> str:
    """The SHA-256 of the entry's photo. Empty for any other entry, which is seldom even parsed."""
    if Photo.kind in body or "\\u" in body:  # JSON can spell any letter by its number
        with suppress(LockfitError):
            entry = Entry.parse(body)
            return str(entry.data.get("sha256", "")) if entry.kind == Photo.kind else ""
    return ""
