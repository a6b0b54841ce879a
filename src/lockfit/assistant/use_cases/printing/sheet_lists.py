"""The text file that lists what to print sheets for."""

import codecs
from pathlib import Path

from lockfit.assistant.laptop.files import read_file
from lockfit.assistant.spreadsheet_files.known_columns import Column, Headings
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.lookalikes import visible

_HEADINGS = (
    Column("designation", Text("part.designation"), also="designation"),
    Column("job", Text("ui.column.job")),
)


def listed_lines(path: Path, catalogue: Catalogue) -> list[tuple[int, str]]:
    """Each with its number. A heading, and a line with # in front, are skipped."""
    lines = [(number, line) for number, line in enumerate(_lines(path), 1) if line and not line.startswith("#")]
    has_heading = lines and Headings(_HEADINGS).match(lines[0][1]) and not catalogue.get(lines[0][1])
    return lines[1:] if has_heading else lines


def _lines(path: Path) -> list[str]:
    """As Notepad or a spreadsheet saves them."""
    content = read_file(path, limit_mb=1)
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if is_utf16 else ("utf-8-sig", "gb18030", "cp1252"):
        try:
            text = content.decode(encoding)
        except UnicodeError:
            continue
        if "\0" not in text:
            return [visible(line).strip().rstrip(",;").strip('"') for line in text.splitlines()]
    raise LockfitError("sheet.not_a_list", path=path)
