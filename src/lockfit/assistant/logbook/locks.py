"""The two locks beside the logbook: who may write now, and whether anyone has it open."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.logbook.failures import explained, primary_code
from lockfit.procedures.errors import LockfitError

# Lockfits take turns to write the logbook, by a lock of their own. That does two things which SQLite's does not.
#
# Before release 3.51.3, SQLite can lose a commit that one connection makes while another is checkpointing. A checkpoint
# runs inside the commit that sets it off, and so inside a turn.
#
# A writer also says whether its turn is a long one, such as a merge. The others then wait for it rather than give up.

TURN_FILE = "writing.lock"
_POLL_SECONDS = 0.02
_LONGEST_WAIT_SECONDS = 600


class WriteLock:
    """The lock is SQLite's own, on an empty file. An ordinary turn reserves it; a long one bars readers too."""

    def __init__(self, folder: DataFolder) -> None:
        self._folder = folder
        self._lock: sqlite3.Connection | None = None

    @contextmanager
    def taken(self, patience: float, *, long: bool = False) -> Iterator[None]:
        """`patience` is how many seconds to wait for a writer whose turn is not a long one."""
        began = waiting_since = time.monotonic()
        while self._is_refused("PRAGMA journal_mode = MEMORY", "BEGIN EXCLUSIVE" if long else "BEGIN IMMEDIATE"):
            now = time.monotonic()
            if now - began < _LONGEST_WAIT_SECONDS and self._is_refused("PRAGMA user_version"):
                waiting_since = time.monotonic()
            elif now - waiting_since >= patience:
                raise LockfitError("logbook.busy", path=self._folder.logbook)
        try:
            yield
        finally:
            if self._lock:
                self._lock.rollback()

    def close(self) -> None:
        if self._lock:
            self._lock.close()

    def _is_refused(self, *statements: str) -> bool:
        try:
            path = self._folder.path / TURN_FILE
            self._lock = self._lock or sqlite3.connect(path, timeout=_POLL_SECONDS, isolation_level=None)
            for statement in statements:
                self._lock.execute(statement).fetchall()
        except sqlite3.DatabaseError as error:
            # Any other failure, such as a read-only folder, is for the logbook itself to meet and explain.
            return primary_code(error) == sqlite3.SQLITE_BUSY
        return False


# Knowing whether any Lockfit has the logbook open, even when the logbook itself is too damaged to be locked.
#
# The lock is SQLite's own, on an empty file: it works alike on every platform, and ends with its process.

_LOCK_FILE = "in-use.lock"
_PATIENCE_SECONDS = 0.5


@contextmanager
def shared(folder: DataFolder) -> Iterator[None]:
    with ExitStack() as held:
        try:
            lock = held.enter_context(_connect(folder))
            lock.execute("BEGIN")
            lock.execute("SELECT 1 FROM sqlite_master").fetchall()
        except sqlite3.DatabaseError as error:
            # Any other failure, such as a read-only folder, stops a restore as well, and must not stop the work.
            if primary_code(error) == sqlite3.SQLITE_BUSY:
                raise LockfitError("logbook.being_restored", path=folder.logbook) from error
        yield


@contextmanager
def alone(folder: DataFolder) -> Iterator[None]:
    with ExitStack() as held:
        try:
            with explained(folder.path / _LOCK_FILE):
                lock = held.enter_context(_connect(folder))
                lock.execute("PRAGMA journal_mode = MEMORY")
                lock.execute("BEGIN EXCLUSIVE")
        except LockfitError as error:
            if error.key == "logbook.busy":
                raise LockfitError("logbook.in_use", path=folder.logbook) from error
            raise
        yield


def _connect(folder: DataFolder) -> "closing[sqlite3.Connection]":
    return closing(sqlite3.connect(folder.path / _LOCK_FILE, timeout=_PATIENCE_SECONDS, isolation_level=None))
