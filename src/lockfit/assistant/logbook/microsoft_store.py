"""Taking the data out of the private folder of the Microsoft Store's Python, which is deleted along with that Python.

The Store's Python redirects whatever is made under %LOCALAPPDATA% into that folder. The user's profile is left alone.
"""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from lockfit.assistant.laptop.data_folder import STORE_PYTHON, DataFolder, is_store_python, safe_from_store, usual_place
from lockfit.assistant.laptop.files import cause_of, replacing
from lockfit.assistant.logbook import locks
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text


def rescue_data() -> Text | None:
    """Moves a data folder that is in danger, and says where to."""
    source, safe = _in_danger(), safe_from_store()
    if source is None:
        return None
    draft = safe.with_name(f"{safe.name}.part")
    try:
        # A copy, not a rename: the Store's Python may see one folder that is really two, laid over each other.
        with locks.alone(DataFolder(source)):
            shutil.rmtree(draft, ignore_errors=True)
            _copy_to_disk(source, draft)
            draft.rename(safe)
    except OSError as error:
        raise LockfitError("error.cannot_write", path=safe, cause=cause_of(error)) from error
    with suppress(OSError):  # so that nothing goes on writing to the copy left behind
        source.rename(source.with_name(f"lockfit-moved-to-{safe.name}"))
    return Text("logbook.rescued", path=safe)


def _in_danger() -> Path | None:
    if os.environ.get("LOCKFIT_HOME") or safe_from_store().exists():
        return None
    usual = usual_place()
    if is_store_python() and usual.is_dir():
        return usual
    logbooks = usual.parent.glob(f"Packages/{STORE_PYTHON}*/LocalCache/Local/{usual.name}/logbook.db")
    latest = max(logbooks, key=lambda logbook: logbook.stat().st_mtime, default=None)
    return latest.parent if latest else None


def _copy_to_disk(source: Path, target: Path) -> None:
    target.mkdir()
    for path in source.iterdir():
        if path.is_dir():
            _copy_to_disk(path, target / path.name)
        elif path.suffix != ".lock":
            with path.open("rb") as original, replacing(target / path.name) as copy:
                shutil.copyfileobj(original, copy)
            shutil.copystat(path, target / path.name)
