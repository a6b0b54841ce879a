"""Bringing back a backup. It never opens the logbook as a workspace, which may be damaged or gone."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from lockfit.assistant.laptop.clock import Clock
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.laptop.files import write_file
from lockfit.assistant.laptop.preferences import Preferences
from lockfit.assistant.logbook import bare, locks
from lockfit.assistant.logbook.backup_file import Backup, beside_logbook, companions, is_sound, read_backup, unpack
from lockfit.assistant.logbook.failures import UNREADABLE, writing
from lockfit.assistant.use_cases.keys.people import key_file
from lockfit.assistant.use_cases.site.backups import backups_in
from lockfit.assistant.use_cases.site.kept_decisions import keep_decisions
from lockfit.assistant.workspace import new_id
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.reports.signing.trust import Trust

_STAGING = ".restoring-"
_BAD_BACKUP = ("backup.unreadable", "backup.holds_damage", "logbook.too_new", "error.cannot_read")


class Restored(NamedTuple):
    backup: Backup
    replaced: Path | None
    """A data folder that holds what was there before."""
    newer_entries: int | None
    """How many entries of the replaced logbook the backup lacks. None if there is no telling."""
    skipped: list[Text]
    """Why later backups were passed over."""
    kept: int
    """How many later decisions for safety were copied into it."""


class SeveralLaptops(LockfitError):
    """A folder holds the backups of more than one laptop. `latest` is each one's, to choose from."""

    def __init__(self, source: Path, latest: list[Backup]) -> None:
        super().__init__("backup.several_laptops", path=source)
        self.latest = latest


def restore(
    folder: DataFolder, source: Path | None, clock: Clock, *, replace: bool = False, device: str = ""
) -> Restored:
    """`source` is a backup, or a folder whose latest good backup is wanted; by default the data folder's own.

    `device` says which laptop's. A sound logbook with entries that the backup lacks is set aside only with `replace`.
    """
    source = source or folder.backups
    with writing(folder.path):
        candidates, skipped = _candidates(source, searched=source.is_dir() or source == folder.backups)
        if source.resolve() != folder.backups.resolve():  # its own are all this laptop's, under one id or another
            candidates = _of_one_laptop(source, candidates, device)
        folder.path.mkdir(parents=True, exist_ok=True)
        with locks.alone(folder), _staging(folder) as staged:
            backup = _unpack_first_good(candidates, staged, skipped)
            newer, sound = _compare(folder, staged)
            if newer and sound and not replace:
                raise LockfitError("backup.would_set_aside", count=newer, path=backup.path)
            bare.become_a_new_device(staged)
            kept = keep_decisions(folder, staged, clock)
            return Restored(backup, _swap(folder, staged, clock.now()), newer, skipped, kept)


def key_holders(backup: Backup) -> list[str]:
    """The names of those whose keys it holds, by which people know a laptop."""
    try:
        signers = Trust.from_pem(beside_logbook(backup, "root.pem")).signers
    except LockfitError:
        return []
    place = DataFolder(Path())
    return list(
        dict.fromkeys(who.name for who in signers if key_file(place, who.fingerprint).as_posix() in backup.files)
    )


@contextmanager
def _staging(folder: DataFolder) -> Iterator[DataFolder]:
    """A plain folder. On Windows a file keeps the owner-only rights of a temporary one when it is moved out."""
    for abandoned in folder.path.glob(f"{_STAGING}*"):
        shutil.rmtree(abandoned, ignore_errors=True)
    path = folder.path / f"{_STAGING}{new_id(4)}"
    path.mkdir()
    try:
        yield DataFolder(path)
    finally:
        shutil.rmtree(path, ignore_errors=True)


def _of_one_laptop(source: Path, candidates: list[Backup], device: str) -> list[Backup]:
    """A copy of a logbook that is too damaged to name its laptop is nobody's."""
    latest = {backup.device: backup for backup in reversed(candidates) if backup.device}
    if device in latest:
        return [backup for backup in candidates if backup.device == device]
    if len(latest) > 1:
        raise SeveralLaptops(source, [backup for backup in candidates if latest.get(backup.device) is backup])
    return candidates


def _candidates(source: Path, *, searched: bool) -> tuple[list[Backup], list[Text]]:
    if not searched:
        return [read_backup(source)], []
    found = backups_in(source)
    if not found:
        raise LockfitError("backup.none_in", path=source)
    unreadable = set(source.glob("lockfit-*.zip")) - {backup.path for backup in found}
    return found, [Text("backup.unreadable", path=path) for path in sorted(unreadable)]


def _unpack_first_good(candidates: list[Backup], staged: DataFolder, skipped: list[Text]) -> Backup:
    for backup in candidates[:-1]:
        try:
            unpack(backup, staged)
        except LockfitError as error:
            if error.key not in _BAD_BACKUP:
                raise
            skipped.append(error.text)
            shutil.rmtree(staged.path, ignore_errors=True)
        else:
            return backup
    unpack(candidates[-1], staged)
    return candidates[-1]


def _compare(folder: DataFolder, staged: DataFolder) -> tuple[int | None, bool]:
    """How many entries the present logbook has beyond the backup, and whether it is sound."""
    if not folder.logbook.is_file() or not folder.logbook.stat().st_size:
        return None, False
    try:
        with bare.read_only(folder) as present:
            sound = is_sound(present)
            return bare.count_entries_beyond(present, staged), sound
    except UNREADABLE:
        return None, False


def _swap(folder: DataFolder, staged: DataFolder, now: datetime) -> Path | None:
    aside = folder.path / "replaced" / f"{now:%Y%m%d-%H%M%S}-{new_id(4)}"
    present, restored = companions(folder), companions(staged)
    for name, content in present.items():
        write_file(aside / name, content, private=True)
    # A key that is still here stays: its passphrase may have been changed since the backup.
    for name, content in restored.items():
        if not present.get(name):
            write_file(folder.path / name, content, private=name.startswith("keys/"))
    knows_person = bare.knows_person(staged, Preferences.load(folder).person)
    _move_logbook(folder, staged, aside)
    for path in (staged.trust_file, *([] if knows_person else [staged.preferences])):
        if path.name in restored:
            write_file(folder.path / path.name, restored[path.name])
    return aside if (aside / folder.logbook.name).exists() else None


def _move_logbook(folder: DataFolder, staged: DataFolder, aside: Path) -> None:
    """All or nothing. Windows refuses to move a file that any program has open."""
    names = [folder.logbook.name + ending for ending in ("", "-wal", "-shm", "-journal")]
    moves = [(folder.path / name, aside / name) for name in names if (folder.path / name).exists()]
    done = []
    try:
        for source, target in (*moves, (staged.logbook, folder.logbook)):
            target.parent.mkdir(parents=True, exist_ok=True)
            source.rename(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            with suppress(OSError):
                target.rename(source)
        raise
