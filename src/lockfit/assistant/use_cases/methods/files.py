"""Method files, as an editor saves them."""

from pathlib import Path

from lockfit.assistant.laptop.files import read_file, typed_path, write_file
from lockfit.assistant.use_cases.methods.decoding import decoded
from lockfit.assistant.use_cases.methods.register import method_id, method_to_follow
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.methods.method import Method
from lockfit.procedures.methods.reading import read_method


def read_method_file(path: Path) -> Method:
    content = read_file(path, limit_mb=1)
    try:
        return read_method(decoded(content))
    except LockfitError as error:
        raise LockfitError("method.in_file", file=path.name, problem=error.text) from error


def named_or_read(workspace: Workspace, name_or_file: str) -> Method | None:
    """A method of the register, or else a file's, which is not added to it. None for the standard."""
    try:
        id = method_id(workspace, name_or_file)
    except LockfitError:
        path = typed_path(name_or_file)
        if not (path.suffix.lower() in (".toml", ".txt") or _is_a_file(path)):
            raise
        return read_method_file(path)
    return method_to_follow(workspace, id)


def write_method_file(path: Path, text: str) -> Path:
    """Never over a file: that may be the one in which someone is writing a method."""
    if _is_a_file(path):
        raise LockfitError("method.file_exists", path=path)
    return write_file(path, text.encode())


def _is_a_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # a name too long to be one
        return False
