"""The failures of SQLite and of the disk, in the user's words."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lockfit.assistant.laptop.files import cause_of, is_held
from lockfit.assistant.logbook import FORMAT
from lockfit.procedures.errors import LockfitError

_MESSAGES = {
    sqlite3.SQLITE_FULL: "logbook.disk_full",
    sqlite3.SQLITE_IOERR: "logbook.io_error",
    sqlite3.SQLITE_READONLY: "logbook.read_only",
    sqlite3.SQLITE_PERM: "logbook.read_only",
    sqlite3.SQLITE_CANTOPEN: "logbook.read_only",
    sqlite3.SQLITE_BUSY: "logbook.busy",
    sqlite3.SQLITE_LOCKED: "logbook.busy",
    sqlite3.SQLITE_CORRUPT: "logbook.corrupt",
    sqlite3.SQLITE_NOTADB: "logbook.corrupt",
}
_OLDEST_SQLITE = (3, 24, 0)
"""The first with upserts, on which sqlite-utils relies. Our own SQL is older."""
_COMPANIONS = ("", "-wal", "-shm")

UNREADABLE = (sqlite3.DatabaseError, UnicodeDecodeError)
"""The second is raised when SQLite's own message quotes the damaged bytes."""


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        key = _MESSAGES.get(primary_code(error), "logbook.failed")
        if key in ("logbook.read_only", "logbook.io_error") and any(is_held(f"{path}{end}") for end in _COMPANIONS):
            key = "logbook.held"
        raise LockfitError(key, path=path, cause=str(error)) from error
    except UnicodeDecodeError as error:
        if not error.object.startswith(b"malformed database schema"):
            raise
        raise LockfitError("logbook.corrupt", path=path) from error


def primary_code(error: sqlite3.DatabaseError) -> int:
    # Python raises this one itself, with no code, when damage has left bytes that are not text.
    if str(error).startswith("Could not decode to UTF-8"):
        return sqlite3.SQLITE_CORRUPT
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise LockfitError("error.cannot_write", path=path, cause=cause_of(error)) from error


def require_recent_sqlite() -> None:
    """An older one would open the logbook, and fail only in the midst of a job."""
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        needed = ".".join(map(str, _OLDEST_SQLITE))
        raise LockfitError("logbook.old_sqlite", found=sqlite3.sqlite_version, needed=needed)


def require_known_format(path: Path, found: int) -> None:
    if found > FORMAT:
        raise LockfitError("logbook.too_new", path=path, found=found, known=FORMAT)
