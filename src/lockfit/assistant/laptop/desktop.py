"""Handing a file to the system's own viewer or printer."""

import os
import subprocess
import sys
from pathlib import Path

from lockfit.assistant.laptop.files import cause_of
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

# A viewer may stay in the foreground until it is closed; one that is going to fail does so at once.
_PATIENCE_SECONDS = 2
_NO_ASSOCIATION = 1155  # Windows knows no program for this kind of file


def open_file(path: Path) -> Text:
    """Returns what to tell the user, as `print_file` does."""
    _hand_over(path, "open", "open" if sys.platform == "darwin" else "xdg-open")
    return Text("ui.file.opened")


def print_file(path: Path) -> Text:
    try:
        _hand_over(path, "print", "lp")
    except LockfitError:
        if sys.platform != "win32":
            raise
        open_file(path)  # Edge, the only PDF viewer on a new Windows, cannot be told to print
        return Text("ui.file.print_it_there")
    return Text("ui.file.printing")


def _hand_over(path: Path, windows_verb: str, program: str) -> None:
    failure = f"ui.file.cannot_{windows_verb}"
    try:
        if sys.platform == "win32":
            os.startfile(path, windows_verb)
        else:
            quiet = subprocess.DEVNULL
            process = subprocess.Popen([program, path.absolute()], stdin=quiet, stdout=quiet, stderr=quiet)
            if status := process.wait(_PATIENCE_SECONDS):
                raise LockfitError(failure, cause=f"{program}: {status}")
    except subprocess.TimeoutExpired:
        return
    except OSError as error:
        if (isinstance(error, FileNotFoundError) and path.exists()) or getattr(error, "winerror", 0) == _NO_ASSOCIATION:
            raise LockfitError(failure, cause=Text("ui.file.no_program")) from error
        raise LockfitError(failure, cause=Text("job.named", name=program, value=cause_of(error))) from error
