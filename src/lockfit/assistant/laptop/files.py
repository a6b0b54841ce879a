"""Reading and writing whole files, so that a failure names its cause and leaves nothing half written."""

import errno
import os
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

_CAUSES = {
    errno.ENOSPC: "error.cause.disk_full",
    errno.EFBIG: "error.cause.disk_full",
    errno.EACCES: "error.cause.not_allowed",
    errno.EPERM: "error.cause.not_allowed",
    errno.EROFS: "error.cause.read_only",
    errno.ENOENT: "error.cause.missing",
    errno.EISDIR: "error.cause.is_folder",
    errno.ENOTDIR: "error.cause.not_folder",
    errno.EEXIST: "error.cause.not_folder",
}
_SHARING_VIOLATION = 32
_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def cause_of(error: OSError) -> Text | str:
    if isinstance(error, PermissionError) and any(map(is_held, filter(None, (error.filename, error.filename2)))):
        return Text("error.cause.held")
    key = _CAUSES.get(error.errno or 0)
    return Text(key) if key else error.strerror or str(error)


def is_held(path: Path | str) -> bool:
    """Whether a program on Windows has the file open and lets nobody else write. Python calls that “denied”."""
    if sys.platform == "win32":
        import _winapi

        access, share_all = _winapi.GENERIC_READ | _winapi.GENERIC_WRITE, 7
        try:
            _winapi.CloseHandle(_winapi.CreateFile(str(path), access, share_all, 0, _winapi.OPEN_EXISTING, 0, 0))
        except OSError as error:
            return error.winerror == _SHARING_VIOLATION
    return False


@contextmanager
def replacing(path: Path, *, private: bool = False) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is whole and on the disk."""
    draft = path.parent / f".{os.urandom(6).hex()}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.touch(0o600 if private else 0o666)
        with draft.open("r+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
        _sync_folder(path.parent)
    except OSError as error:
        raise LockfitError("error.cannot_write", path=path, cause=cause_of(error)) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write_file(path: Path, content: bytes, *, private: bool = False) -> Path:
    with replacing(path, private=private) as file:
        file.write(content)
    return path


def write_copy(path: Path, content: bytes) -> Path:
    """Leaves a file alone that is right already: Windows refuses to replace one that a viewer has open."""
    with suppress(OSError):
        if path.stat().st_size == len(content) and path.read_bytes() == content:
            return path
    return write_file(path, content)


def read_file(path: Path, limit_mb: int) -> bytes:
    limit = limit_mb * 1_000_000
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise LockfitError("error.cannot_read", path=path, cause=cause_of(error)) from error
    if len(content) > limit:
        raise LockfitError("error.too_large", path=path, limit=limit_mb)
    return content


def typed_path(typed: str) -> Path:
    """A path as it is typed, pasted or dropped on a terminal, which may quote it, escape it or make a URL of it."""
    text = typed.replace("\0", "").strip().strip("\u202a\u202c")  # Windows' file properties add these marks
    plain = _absolute(re.sub(r"^& (?=['\"])", "", text).strip("\"'“”"))
    if os.path.lexists(plain):
        return plain
    if url := re.fullmatch(r"(?i)['\"]?file://(?:localhost)?(.+?)['\"]?", text):
        from urllib.request import url2pathname

        return _absolute(url2pathname(url[1] if url[1].startswith("/") else f"//{url[1]}").replace("\0", ""))
    # On Windows a backslash parts folders; elsewhere a terminal puts it before spaces and brackets.
    with suppress(ValueError):
        if os.sep == "/" and re.search(r"\\\W", text) and len(words := shlex.split(text)) == 1:
            return _absolute(words[0])
    return plain


def _absolute(text: str) -> Path:
    try:
        return Path(text).expanduser().absolute()
    except RuntimeError:  # ~name of nobody
        return Path(text).absolute()


def safe_file_name(text: str) -> str:
    """A user's text as one file name that every platform accepts."""
    name = re.sub(r"[^\w.-]+", "_", text.replace("×", "x")).strip("._")[:60] or "_"
    return f"_{name}" if _WINDOWS_DEVICES.fullmatch(name) else name


def _sync_folder(folder: Path) -> None:
    # Makes the rename itself survive a power cut. Windows cannot open a folder, and some file systems refuse.
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
