"""Photos in a folder, such as the one that the laptop's camera saves to."""

import os
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from lockfit.assistant.laptop.files import cause_of
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError

# HEIC is listed although it is refused: to pass over it would make an older photo the newest.
SUFFIXES = (".jpg", ".jpeg", ".jfif", ".png", ".heic", ".heif")
_USUAL_FOLDERS = ("Camera Roll", "Camera", "Webcam")
_REMEMBERED = "camera_folder"

# Unlike Path's methods, these say no to a name that is too long, or that lies in a forbidden folder.
is_folder, is_file = os.path.isdir, os.path.isfile


class Shot(NamedTuple):
    saved: datetime
    path: Path


def pictures_folder() -> Path:
    from platformdirs import user_pictures_path

    return folder if is_folder(folder := user_pictures_path()) else Path.home()


def camera_folder(workspace: Workspace) -> Path | None:
    """The one that was named last on this laptop, or else where Windows' and Linux's camera programs save."""
    if named := workspace.logbook.local(_REMEMBERED):
        return Path(named)
    return next(filter(is_folder, (pictures_folder() / name for name in _USUAL_FOLDERS)), None)


def remember_camera_folder(workspace: Workspace, folder: Path) -> None:
    with suppress(UnicodeError):  # a name that is no text cannot be stored
        workspace.logbook.set_local(_REMEMBERED, str(folder))


def listing(folder: Path) -> tuple[list[Shot], list[Path]]:
    """Its photos, newest first, and its folders by name. Hidden ones are left out."""
    shots, folders = [], []
    try:
        found = [item for item in os.scandir(folder) if not item.name.startswith(".")]
    except OSError as error:
        raise LockfitError("error.cannot_read", path=folder, cause=cause_of(error)) from error
    for item in found:
        with suppress(OSError, ValueError, OverflowError):  # gone meanwhile, or dated beyond the calendar
            if item.is_dir():
                folders.append(Path(item))
            elif item.name.lower().endswith(SUFFIXES):
                shots.append(Shot(datetime.fromtimestamp(item.stat().st_mtime, UTC), Path(item)))
    return sorted(shots, reverse=True), sorted(folders, key=lambda path: path.name.casefold())


def newest_in(folder: Path) -> Shot:
    shots, _ = listing(folder)
    if not shots:
        raise LockfitError("photo.none_in_folder", path=folder)
    return shots[0]
