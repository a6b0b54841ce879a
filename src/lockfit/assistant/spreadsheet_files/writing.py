"""Writes a table as xlsx, CSV or JSON, a row at a time. Text stays text: no cell becomes a formula or a number."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from itertools import chain, islice
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from lockfit.assistant.laptop.files import replacing
from lockfit.assistant.laptop.language import say
from lockfit.assistant.spreadsheet_files.formula_guard import guarded
from lockfit.assistant.spreadsheet_files.known_columns import Column
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

FORMATS = ("xlsx", "csv", "json")
JSON_FORMAT = 1

Record = Mapping[str, str | float | date | None]
"""By column key. A choice is its stored value: JSON keeps it, and the other formats put it into words."""

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# A spreadsheet shows _x0041_ as A, unless its first character is itself written that way.
_READ_AS_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_ROWS_FOR_WIDTHS = 200


class Contents(NamedTuple):
    name: str
    title: Text
    columns: Sequence[Column]
    records: Iterable[Record]


def write_table(path: Path, contents: Contents, formats: Sequence[str] = FORMATS) -> int:
    """In the format that the file's name ends with. Returns the number of rows."""
    format = path.suffix.lower().removeprefix(".")
    if format not in formats:
        raise LockfitError("table.bad_ending", name=path.name, endings=[f".{ending}" for ending in formats])
    count = 0

    def counted() -> Iterator[Record]:
        nonlocal count
        for record in contents.records:
            count += 1
            yield record

    with replacing(path) as file:
        {"xlsx": _write_xlsx, "csv": _write_csv, "json": _write_json}[format](
            file, contents._replace(records=counted())
        )
    return count


def _write_json(file: BinaryIO, contents: Contents) -> None:
    keys = [column.key for column in contents.columns]
    opening = json.dumps({"format": JSON_FORMAT, "register": contents.name, "columns": keys})
    file.write(f'{opening[:-1]}, "rows": ['.encode())
    for index, record in enumerate(contents.records):
        row = {key: None if record.get(key) == "" else record.get(key) for key in keys}
        text = json.dumps(row, ensure_ascii=False, default=lambda moment: moment.isoformat())
        file.write(f"{',' if index else ''}\n{text}".encode())
    file.write(b"\n]}\n")


def _write_csv(file: BinaryIO, contents: Contents) -> None:
    # Without the byte-order mark, Excel reads the file in the machine's code page and garbles the Chinese.
    text = io.TextIOWrapper(file, encoding="utf-8-sig", newline="")
    csv.writer(text).writerows([_csv_cell(value) for value in row] for row in _in_words(contents))
    text.detach()


def _csv_cell(value: object) -> object:
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}"
    if isinstance(value, float):
        return f"{value:.15g}"
    return guarded(value) if isinstance(value, str) else value


def _write_xlsx(file: BinaryIO, contents: Contents) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    book.properties.creator = "Lockfit"
    sheet = book.create_sheet(say(contents.title)[:31])
    sheet.freeze_panes = "A2"
    rows = _in_words(contents)
    first = list(islice(rows, _ROWS_FOR_WIDTHS))
    for place, column in enumerate(contents.columns):
        dimension = sheet.column_dimensions[get_column_letter(place + 1)]
        dimension.width = min(50, max(12, *(len(str(row[place] or "").encode("gb18030")) + 4 for row in first)))
        # For what is typed in later, so that Excel leaves 00123 alone.
        dimension.number_format = {"number": "General", "date": "yyyy-mm-dd"}.get(column.type, "@")
    headings, bold = [_xlsx_cell(sheet, heading, as_text=True) for heading in first[0]], Font(bold=True)
    for cell in headings:
        cell.font = bold
    sheet.append(headings)
    try:
        for row in chain(first[1:], rows):
            sheet.append([_xlsx_cell(sheet, value) for value in row])
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}1"
    finally:
        book.save(file)  # also what removes openpyxl's temporary file


def _xlsx_cell(sheet: Any, value: object, *, as_text: bool = False) -> Any:
    if isinstance(value, datetime):
        return value.replace(tzinfo=None, microsecond=0)
    if not isinstance(value, str):
        return value
    text = _NOT_IN_XML.sub("\ufffd", _READ_AS_ESCAPE.sub("_x005F_", value))
    if not (as_text or text.startswith("#") or text.isdigit() or guarded(text) != text):
        return text or None
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, text)
    cell.data_type, cell.number_format = "s", "@"
    return cell


def _in_words(contents: Contents) -> Iterator[list[Any]]:
    """The headings, then the rows."""
    yield [say(column.heading()) for column in contents.columns]
    words: dict[str, dict[object, str]] = {
        column.key: {value: say(label) for value, label in column.choices} for column in contents.columns
    }
    for record in contents.records:
        yield [choices.get(value := record.get(key), value) for key, choices in words.items()]
