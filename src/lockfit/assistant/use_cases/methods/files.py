"""Method files, as an editor saves them."""

from pathlib import Path

from lockfit.assistant.laptop.files import read_file, typed_path, write_file
from lockfit.assistant.spreadsheet_files.decoding import decode
from lockfit.assistant.spreadsheet_files.sheet import Ambiguous
from lockfit.assistant.use_cases.methods.register import method_id, method_to_follow
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.methods.method import Method
from lockfit.procedures.methods.reading import read_method


def read_method_file(path: Path) -> Method:
    content = read_file(path, limit_mb=1)
    try:
        return read_method(_text(content, path.name))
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


def _text(content: bytes, name: str) -> str:
    try:
        return decode(content, name)[0]
    except Ambiguous as unsure:
        # A method has too few words to tell by. In China, what Notepad calls ANSI is GBK.
        if "gb18030" in unsure.choices and _is_plain_chinese(content):
            return content.decode("gb18030")
        raise LockfitError("method.save_as_utf8", line=unsure.text.params["row"]) from unsure
    except LockfitError as error:
        if row := error.text.params.get("row"):
            raise LockfitError("method.save_as_utf8", line=row) from error
        raise LockfitError("method.not_text") from error


def _is_plain_chinese(content: bytes) -> bool:
    """An accented letter before a plain one is valid GBK too, but not GB 2312."""
    try:
        content.decode("gb2312")
    except UnicodeDecodeError:
        return False
    return True
