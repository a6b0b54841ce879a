"""The site's logo on its signed documents. It is small, and so lies in its register's item."""

from base64 import b64decode, b64encode
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from lockfit.assistant.laptop.files import write_copy
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import sha256
from lockfit.procedures.messages import Text

_REGISTER, _KEY = "logo", "site"
_NONE = {"file": "", "check": "", "png": ""}


class Logo(NamedTuple):
    file: str
    """The name of the file that it was made from."""
    png: bytes


def site_logo(workspace: Workspace) -> Logo | None:
    item = workspace.registers.get(_REGISTER, _KEY)
    return Logo(item.value["file"], b64decode(item.value["png"])) if item and item.value["png"] else None


def logo_status(workspace: Workspace) -> Text:
    logo = site_logo(workspace)
    return Text("logo.in_use", file=logo.file) if logo else Text("logo.none")


def read_logo(path: Path) -> Logo:
    from lockfit.assistant.use_cases.site.logo_picture import logo_png

    return Logo("".join(filter(str.isprintable, path.name)), logo_png(path))


def write_preview(workspace: Workspace, logo: Logo) -> Path:
    return write_copy(workspace.folder.documents / "photos" / f"logo-{sha256(logo.png)[:8]}.png", logo.png)


def set_logo(workspace: Workspace, logo: Logo) -> None:
    """`check` tells two pictures apart where two laptops have each set one."""
    with workspace.logbook.transaction():
        if logo != site_logo(workspace):
            value = {"file": logo.file, "check": sha256(logo.png)[:8], "png": b64encode(logo.png).decode()}
            workspace.put(_REGISTER, _KEY, value)


def remove_logo(workspace: Workspace) -> None:
    with workspace.logbook.transaction():
        if site_logo(workspace) is None:
            raise LockfitError("logo.none")
        workspace.put(_REGISTER, _KEY, dict(_NONE))


def is_sound_logo(key: str, value: Mapping[str, Any]) -> bool:
    """For an item from another laptop. A picture that cannot be drawn would stop every document from being issued."""
    from lockfit.assistant.use_cases.site.logo_picture import is_kept_logo

    return not value["png"] or is_kept_logo(b64decode(value["png"], validate=True))
