"""What the user said about a table's columns and words, kept for the next file with the same headings."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.laptop.files import write_file
from lockfit.assistant.spreadsheet_files.header_rows import Header, is_wording
from lockfit.assistant.spreadsheet_files.known_columns import Column, squeezed
from lockfit.assistant.spreadsheet_files.sheet import Sheet
from lockfit.assistant.spreadsheet_files.units import units_in
from lockfit.procedures.errors import LockfitError

FORMAT = 1
_MOST_TABLES = 100
Choices = dict[str, list[str]]
"""`columns` and `words`, as in `Options`."""


def signature(columns: Sequence[Column], sheet: Sheet, header: Header) -> str:
    """Of the headings, and of the units in titles and notes: what was said under “ft-lb” does not hold under “N·m”."""
    texts = {sheet.name}
    for line in sheet.lines:
        is_note = line.number < header.number or sum(map(bool, line.cells)) <= 2
        texts.update(cell for cell in line.cells if isinstance(cell, str) and (is_note or is_wording(cell)))
    units = sorted({unit for text in texts for unit in units_in(text)}), sorted(sheet.formats)
    headings = [(place, squeezed(head.text), head.qualifier) for place, head in header.heads.items()]
    return hashlib.sha256(json.dumps([[column.key for column in columns], headings, units]).encode()).hexdigest()[:32]


def remembered(folder: DataFolder) -> dict[str, Choices]:
    """By signature. A file that is missing, damaged or newer only means that the questions are asked again."""
    with suppress(OSError, ValueError, TypeError, KeyError, AttributeError):
        stored = json.loads(folder.table_choices.read_bytes())
        if stored["format"] == FORMAT:
            tables = stored["tables"].items()
            return {key: {name: list(map(str, own[name])) for name in ("columns", "words")} for key, own in tables}
    return {}


def remember(folder: DataFolder, key: str, choices: Choices) -> None:
    tables = remembered(folder)
    if tables.pop(key, {"columns": [], "words": []}) != choices:
        kept = dict([*tables.items(), (key, choices)][-_MOST_TABLES:])
        with suppress(LockfitError):  # the import itself is saved, and must not be reported as failed
            write_file(folder.table_choices, json.dumps({"format": FORMAT, "tables": kept}, indent=1).encode())
