"""Programs that copy a folder to other computers while it is in use, which an open logbook does not survive."""

import os
import re
from contextlib import suppress
from functools import cache
from pathlib import Path

from lockfit.assistant.laptop.data_folder import DataFolder

_NAMES = re.compile(
    r"(OneDrive|Dropbox|Google ?Drive|My Drive|Shared drives|iCloud ?Drive|Mobile Documents|CloudStorage|Nextcloud"
    r"|ownCloud|Box Sync|Nutstore|SynologyDrive|BaiduSyncdisk|WPSDrive|WPS Cloud Files|(我的)?坚果云|百度网盘同步空间"
    r"|我的云端硬盘)( ?[-(].*| Files)?",
    re.IGNORECASE,
)
_MARKERS = (".stfolder", ".dropbox.cache", ".sync/ID")
_VARIABLES = ("OneDrive", "OneDriveCommercial", "OneDriveConsumer")


@cache
def synced_folder_around(folder: DataFolder) -> Path | None:
    """Known by its name, by a file that its program keeps in it, or from OneDrive's own variables."""
    path, announced = folder.path.resolve(), {Path(place) for name in _VARIABLES if (place := os.environ.get(name))}
    for each in (path, *path.parents):
        with suppress(OSError):  # a folder above may be closed to this user
            if each in announced or _NAMES.fullmatch(each.name) or any((each / name).exists() for name in _MARKERS):
                return each
    return None


def conflict_copies(folder: DataFolder) -> list[Path]:
    """Each program names them in its own way, but keeps the logbook's name in it and the ending."""
    with suppress(OSError):
        return sorted(set(folder.path.glob(f"*{folder.logbook.stem}*{folder.logbook.suffix}")) - {folder.logbook})
    return []
