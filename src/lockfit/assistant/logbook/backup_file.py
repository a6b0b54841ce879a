"""One backup: a zip of the logbook, the keys and the trust file, with a manifest that says what is in it."""

import json
import os
import re
import shutil
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.laptop.files import cause_of, replacing
from lockfit.assistant.logbook.failures import UNREADABLE, explained, require_known_format, writing
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import sha256

FORMAT = 1
DRAFTS = ".*.part*"
_MANIFEST, _LOGBOOK = "backup.json", "logbook.db"
_LARGEST_MANIFEST = 4_000_000
_COMPANION = re.compile(r"preferences\.json|root[\w-]*\.pem|keys/\w[\w. -]*")


class Backup(NamedTuple):
    path: Path
    made_at: str
    """ISO 8601, with the laptop's offset."""
    before: str
    """The change that it was taken ahead of, such as `format-2`. Empty for an ordinary backup."""
    sound: bool
    """False for a copy of a damaged logbook."""
    logbook_format: int
    device: str
    entries: int
    last_entry: str
    files: dict[str, str]
    """The SHA-256 of each file beside the logbook."""

    @property
    def time(self) -> datetime:
        return datetime.fromisoformat(self.made_at)


def write_backup(
    connection: sqlite3.Connection, folder: DataFolder, directory: Path, now: datetime, before: str = ""
) -> Backup:
    """Safe while others write. Uses no space outside `directory`, so that a full laptop can still be backed up."""
    draft = directory / f".{os.urandom(6).hex()}.part"
    try:
        with writing(directory):
            directory.mkdir(parents=True, exist_ok=True)
            draft.touch(0o600)
        with _copying(folder, directory), closing(sqlite3.connect(draft)) as copy:
            connection.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")
            version = copy.execute("PRAGMA user_version").fetchone()[0]
            sound = is_sound(copy)
            device, entries, last = _extent(copy)
        beside = companions(folder)
        # Named after its content, a backup ahead of a change that keeps failing is not piled up.
        name = f"before-{before}" if before else f"{now:%Y%m%d-%H%M%S}"
        path = directory / f"lockfit-{name}-{last[:8] or 'empty'}{'' if sound else '-damaged'}.zip"
        digests = {name: sha256(content) for name, content in beside.items()}
        backup = Backup(path, now.isoformat(timespec="seconds"), before, sound, version, device, entries, last, digests)
        _pack(backup, draft, beside)
        return backup
    finally:
        with suppress(OSError):
            for leftover in directory.glob(f"{draft.name}*"):
                leftover.unlink()


def read_backup(path: Path) -> Backup:
    """What the manifest claims. `unpack` checks it."""
    with _reading(path) as archive, archive.open(_MANIFEST) as file:
        manifest = json.loads(file.read(_LARGEST_MANIFEST))
        if manifest["format"] > FORMAT:
            raise LockfitError("backup.too_new", path=path, found=manifest["format"], known=FORMAT)
        backup = Backup(path, *(manifest[name] for name in Backup._fields[1:]))
        shape = [type(value) for value in backup[1:]] == [str, str, bool, int, str, int, str, dict]
        if not shape or backup.time.tzinfo is None or not all(map(_COMPANION.fullmatch, backup.files)):
            raise ValueError
        return backup


def unpack(backup: Backup, target: DataFolder) -> None:
    """Makes a data folder of the backup. Raises unless every file is whole and the logbook is sound."""
    require_known_format(backup.path, backup.logbook_format)
    with _reading(backup.path) as archive:
        for name in (_LOGBOOK, *backup.files):
            with archive.open(name) as packed, replacing(target.path / name, private=name.startswith("keys/")) as file:
                shutil.copyfileobj(packed, file)
        if any(sha256((target.path / name).read_bytes()) != digest for name, digest in backup.files.items()):
            raise ValueError
    with closing(sqlite3.connect(target.logbook)) as copy:
        if not is_sound(copy) or _extent(copy)[1:] != (backup.entries, backup.last_entry):
            raise LockfitError("backup.holds_damage", path=backup.path)
        require_known_format(backup.path, copy.execute("PRAGMA user_version").fetchone()[0])


def beside_logbook(backup: Backup, name: str) -> bytes:
    with _reading(backup.path) as archive, archive.open(name) as file:
        return file.read(_LARGEST_MANIFEST)


def companions(folder: DataFolder) -> dict[str, bytes]:
    """The small files without which a logbook cannot be worked on, by their names in the data folder."""
    paths = {
        path.relative_to(folder.path).as_posix(): path for path in (*folder.path.glob("*"), *folder.keys.glob("*"))
    }
    try:
        return {
            name: path.read_bytes() for name, path in paths.items() if _COMPANION.fullmatch(name) and path.is_file()
        }
    except OSError as error:
        raise LockfitError("error.cannot_read", path=error.filename, cause=cause_of(error)) from error


def is_sound(connection: sqlite3.Connection) -> bool:
    """SQLite finds no fault, no position is vacant, and every entry and document has the hash it is filed under."""
    try:
        if connection.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
            return False
        written = "SELECT ifnull(max(seq), 0) FROM sqlite_sequence WHERE name = 'entries'"
        if connection.execute(f"SELECT count(*) != ({written}) FROM entries").fetchone()[0]:
            return False
        stored = (
            "SELECT hash, CAST(body AS BLOB) FROM entries UNION ALL SELECT sha256, CAST(content AS BLOB) FROM files"
        )
        return all(sha256(content) == digest for digest, content in connection.execute(stored))
    except UNREADABLE:
        return False


def _extent(copy: sqlite3.Connection) -> tuple[str, int, str]:
    """The device's id, the number of entries, and the hash of the last, as far as they can be read."""
    try:
        device = copy.execute("SELECT max(value) FROM laptop WHERE name = 'device'").fetchone()[0]
        count, last = copy.execute("SELECT max(position), hash FROM entries").fetchone()
    except UNREADABLE:
        return "", 0, ""
    return str(device), count or 0, last if re.fullmatch("[0-9a-f]{64}", str(last)) else ""


def _pack(backup: Backup, logbook: Path, beside: dict[str, bytes]) -> None:
    manifest = {"format": FORMAT, **{name: getattr(backup, name) for name in Backup._fields[1:]}}
    with replacing(backup.path, private=True) as file:
        with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
            archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))
            archive.write(logbook, _LOGBOOK)
            for name, content in beside.items():
                archive.writestr(name, content)
        with ZipFile(file) as written:
            if written.testzip():
                raise LockfitError("backup.unreadable", path=backup.path)


@contextmanager
def _copying(folder: DataFolder, directory: Path) -> Iterator[None]:
    """SQLite does not say which end of a copy failed: damage is the logbook's, and the rest is the target's."""
    try:
        with explained(folder.logbook):
            yield
    except LockfitError as error:
        if error.key in ("logbook.corrupt", "logbook.busy"):
            raise
        raise LockfitError("backup.cannot_copy", path=directory, cause=error.text.params["cause"]) from error


@contextmanager
def _reading(path: Path) -> Iterator[ZipFile]:
    try:
        with ZipFile(path) as archive:
            yield archive
    except OSError as error:
        raise LockfitError("error.cannot_read", path=path, cause=cause_of(error)) from error
    except (BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, RuntimeError) as error:
        raise LockfitError("backup.unreadable", path=path) from error
