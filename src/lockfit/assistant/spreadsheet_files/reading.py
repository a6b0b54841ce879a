"""Reads a table from a file as people save it: the rows of the clean file, or the row and cause of each problem."""

import csv
import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from lockfit.assistant.laptop.files import read_file
from lockfit.assistant.spreadsheet_files.decoding import decode
from lockfit.assistant.spreadsheet_files.formula_guard import unguarded
from lockfit.assistant.spreadsheet_files.known_columns import Column
from lockfit.assistant.spreadsheet_files.layout import Finder, Layout, Recall
from lockfit.assistant.spreadsheet_files.sheet import (
    MAX_COLUMNS,
    MAX_MB,
    MAX_ROWS,
    TITLE_ROWS,
    Ambiguous,
    Cell,
    Number,
    Options,
    Sheet,
    SheetRow,
    text_cell,
    too_many_rows,
)
from lockfit.assistant.spreadsheet_files.values import Row, RowReader
from lockfit.assistant.spreadsheet_files.writing import JSON_FORMAT
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.lookalikes import visible

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"  # .xls, .et, and any workbook with a password
_OTHER_FORMATS = (b"%PDF", b"{\\rtf")


class Problem(NamedTuple):
    row: int
    cause: Text

    @property
    def text(self) -> Text:
        return Text("table.in_row", row=self.row, problem=self.cause)


class Table(NamedTuple):
    name: str
    rows: list[Row]
    problems: list[Problem]
    """Of the rows that could not be read."""
    notes: list[Text]
    """What was converted or settled on the way."""
    layout: Layout


def read_table(path: Path, columns: Sequence[Column], options: Options, recall: Recall = lambda *_: ()) -> Table:
    """Raises `Ambiguous` where an option would help, and `LockfitError` if the file as a whole is no such table."""
    finder = Finder(columns, options.columns, recall)
    layout = finder.layout(_sheets(read_file(path, MAX_MB), path.name, finder, options), path.name)
    reader = RowReader(layout, options)
    rows, problems = [], []
    for line in layout.lines:
        try:
            rows.append(reader.read(line))
        except Ambiguous:
            raise
        except LockfitError as error:
            problems.append(Problem(line.number, error.text))
    for row in rows:
        row.warnings.extend(reader.bare_among_foreign(row))
    return Table(path.name, rows, problems, [*layout.notes, *reader.notes.values()], layout)


def _sheets(content: bytes, name: str, finder: Finder, options: Options) -> list[Sheet]:
    """Goes by what the file holds: its name often misleads."""
    if content.startswith(_ZIP):
        from lockfit.assistant.spreadsheet_files.workbook import workbook_sheets

        if sheets := workbook_sheets(content, name, options.sheet):
            return sheets
    if content.startswith((_ZIP, _OLD_OFFICE)):
        from lockfit.assistant.spreadsheet_files.other_workbooks import other_sheets

        return other_sheets(content, name, options.sheet)
    if content.startswith(_OTHER_FORMATS):
        raise LockfitError("table.not_a_table", name=name)
    text, notes = decode(content, name, options.encoding)
    start = text.lstrip()[:20].lower()
    if start.startswith(("<?xml", "<html", "<!doctype", "<table", "mime-version:")):
        raise LockfitError("table.not_a_table", name=name)
    sheet = _json_sheet(text, name) if start.startswith("{") else _csv_sheet(text, finder.headings_in)
    sheet.notes += notes
    return [sheet]


# The cells of a CSV file, or of a JSON file that Lockfit exported.

_DELIMITERS = ",;\t|，；"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(\r\n|\r|\n)', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*(?:\r*\n|\r)")


def _csv_sheet(text: str, headings_in: Callable[[SheetRow], int]) -> Sheet:
    """Split at the delimiter that a `sep=` line declares, or else at the one that yields the most headings."""
    declared = _DECLARED.match(text)
    # The blank line at the end makes a quote that is never closed run over a line, wherever it opens.
    text = text[declared.end() if declared else 0 :] + "\n\n"

    def headings(delimiter: str) -> tuple[int, int]:
        best = (0, 0)
        with suppress(LockfitError):
            for line in islice(_lines(text, delimiter), TITLE_ROWS + 1):
                best = max(best, (headings_in(line._replace(cells=line.cells[:MAX_COLUMNS])), len(line.cells)))
        return best

    delimiter = declared[1] if declared and declared[1] in _DELIMITERS else max(_DELIMITERS, key=headings)
    sheet = Sheet([], delimiter=delimiter)
    for line in _lines(text, delimiter):
        sheet.add(*line)
    return sheet


def _json_sheet(text: str, name: str) -> Sheet:
    try:
        stored = json.loads(text)
        if stored["format"] > JSON_FORMAT:
            raise LockfitError("table.json_too_new", name=name, found=stored["format"], known=JSON_FORMAT)
        keys, rows = list(stored["columns"])[:MAX_COLUMNS], stored["rows"]
        if len(rows) > MAX_ROWS:
            raise too_many_rows()
        grid = [keys, *([row.get(key) for key in keys] for row in rows)]
        return Sheet([SheetRow(number, [_json_cell(value) for value in row]) for number, row in enumerate(grid)])
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        raise LockfitError("table.not_a_table", name=name) from error


def _lines(text: str, delimiter: str) -> Iterator[SheetRow]:
    taken: list[str] = []

    def source() -> Iterator[str]:
        for found in _LINE.finditer(text):
            taken.append(found[0])
            yield found[0]

    number = 1
    try:
        for fields in csv.reader(source(), delimiter=delimiter, skipinitialspace=True):
            if len(taken) > 1:  # a cell of several lines, unless a stray quote has swallowed the rows after it
                list(csv.reader(taken, delimiter=delimiter, skipinitialspace=True, strict=True))
            cells = [_cell(field) for field in fields]
            if any(cells):
                yield SheetRow(number, cells)
            taken.clear()
            number += 1
    except csv.Error as error:
        raise LockfitError("table.open_quote", row=number) from error


def _cell(field: str) -> Cell:
    cell = text_cell(field)
    return unguarded(cell) if isinstance(cell, str) else cell


def _json_cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Number(value)
    return "" if value is None else visible(str(value)).strip()
