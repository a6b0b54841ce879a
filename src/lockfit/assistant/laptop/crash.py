"""The report that an unexpected error leaves behind."""

import platform
import tempfile
import traceback
from datetime import UTC, datetime
from pathlib import Path

from lockfit import __version__
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.laptop.files import write_file
from lockfit.assistant.laptop.language import t
from lockfit.procedures.errors import LockfitError


def report_crash(error: BaseException, folder: DataFolder) -> str:
    """Writes the report and returns the line to show."""
    lines = [f"Lockfit {__version__}, Python {platform.python_version()}, {platform.platform()}\n"]
    seen: list[BaseException] = []
    link: BaseException | None = error
    while link is not None and link not in seen:
        seen.append(link)
        # Only types and code lines: a variable, an argument or an error's own text could hold a passphrase.
        lines += [f"\n{type(link).__module__}.{type(link).__qualname__}\n", *traceback.format_tb(link.__traceback__)]
        link = link.__cause__ or link.__context__ or getattr(link, "error", None)
    name = f"lockfit-crash-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}.txt"
    for place in (folder.crashes, Path(tempfile.gettempdir())):
        try:
            return t("error.crashed", path=write_file(place / name, "".join(lines).encode()))
        except LockfitError:
            continue
    return t("error.crashed_unreported", kind=type(error).__name__)
