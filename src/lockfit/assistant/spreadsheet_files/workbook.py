"""The cells of an xlsx file, as the spreadsheet shows them."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime
from typing import Any

from openpyxl import load_workbook
from openpyxl.comments.comment_sheet import CommentSheet
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import from_excel
from openpyxl.xml.constants import COMMENTS_NS
from openpyxl.xml.functions import fromstring

from lockfit.assistant.spreadsheet_files.formula_guard import unguarded
from lockfit.assistant.spreadsheet_files.sheet import (
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_UNPACKED_MB,
    TITLE_ROWS,
    Cell,
    Number,
    Sheet,
    Unusable,
    chosen_sheets,
    too_many_rows,
)
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.lookalikes import visible

_EXCEL_ROWS = 1_048_576
# openpyxl's streaming reader tells none of these, and its other reader makes an object of every merged cell.
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^>]*hidden="(?:1|true)"')
_ESCAPED = re.compile("_x(005F|00[01][0-9A-F])_")
# Built-in formats that Chinese, Japanese, Korean and Thai editions of Excel use for dates, unknown to openpyxl.
_ASIAN_DATES = frozenset((*range(27, 37), *range(50, 59), *range(71, 82)))


def workbook_sheets(content: bytes, name: str, wanted: str = "") -> list[Sheet]:
    """The visible sheets, or only the one that is wanted. Empty if openpyxl cannot read the file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about drawings and extensions, which are not read
            _require_whole(content, name)
            return _sheets(content, wanted)
    except LockfitError:
        raise
    except Exception:  # noqa: BLE001 - whatever the XML parser or openpyxl meets first
        return []


def _require_whole(content: bytes, name: str) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            # The test also stops, a piece at a time, at a member that is larger than it claims.
            whole = size > MAX_UNPACKED_MB * 1_000_000 or not archive.testzip()
    except Exception as error:  # a damaged file raises whatever zipfile or zlib meets first
        raise LockfitError("table.damaged", name=name) from error
    if size > MAX_UNPACKED_MB * 1_000_000:
        raise LockfitError("table.unpacks_too_large", name=name, limit=MAX_UNPACKED_MB)
    if not whole:
        raise LockfitError("table.damaged", name=name)


def _sheets(content: bytes, wanted: str) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        never_calculated = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    shown = {sheet.title: sheet.sheet_state == "visible" for sheet in book.worksheets}
    return [_sheet(book[title], content, never_calculated) for title in chosen_sheets(shown, wanted)] if shown else []


def _sheet(source: Any, content: bytes, never_calculated: bool) -> Sheet:
    with source._get_source() as file:
        xml = file.read()
    if sum(b"</v>" in row or b"</is>" in row for row in xml.split(b"</row>")) > MAX_ROWS + TITLE_ROWS + 1:
        raise too_many_rows()
    formulas = _formulas(content, source.title) if _FORMULA.search(xml) else set()
    sheet = Sheet([], source.title, comments=list(_comments(source)))
    for number, row in _rows(source):
        cells = [
            _cell(cell, (number, place) in formulas, never_calculated) for place, cell in enumerate(row[:MAX_COLUMNS])
        ]
        sheet.add(number, cells + ["…" for cell in row[MAX_COLUMNS:] if cell.value is not None])
        if any(cell.value is not None and _is_struck(cell) for cell in row[:MAX_COLUMNS]):
            sheet.struck.add(number)
    bounds = ([bound or 0 for bound in range_boundaries(merged.decode())] for merged in _MERGED.findall(xml))
    sheet.merge((top, left - 1, bottom, right - 1) for left, top, right, bottom in bounds)
    if _HIDDEN_ROW.search(xml):
        sheet.note(Text("table.note.hidden_rows"))
    return sheet


def _comments(source: Any) -> Iterator[tuple[int, str]]:
    archive, path = source.parent._archive, get_rels_path(source._worksheet_path)  # type: ignore[no-untyped-call]
    for part in get_dependents(archive, path).find(COMMENTS_NS) if path in archive.namelist() else ():
        found: Any = CommentSheet.from_tree(fromstring(archive.read(part.target)))
        for cell, comment in found.comments:
            yield coordinate_to_tuple(cell)[0], " ".join(visible(comment.text).split())


def _rows(source: Any) -> Iterator[tuple[int, Any]]:
    source.reset_dimensions()  # some programs declare a wrong size
    for number, row in enumerate(source.iter_rows(), 1):
        if number > _EXCEL_ROWS:
            raise too_many_rows()
        yield number, row


def _formulas(content: bytes, title: str) -> set[tuple[int, int]]:
    rows = _rows(load_workbook(io.BytesIO(content), read_only=True, keep_links=False)[title])
    return {(number, place) for number, row in rows for place, cell in enumerate(row) if cell.data_type == "f"}


def _is_struck(cell: Any) -> bool:
    with suppress(IndexError):  # some programs list no fonts
        return bool(cell.font.strike)
    return False


def _cell(cell: Any, is_formula: bool, never_calculated: bool) -> Cell:
    value = cell.value
    # Programs that cannot calculate leave a formula's result out, or write 0 and ask Excel to work it out.
    if is_formula and cell.data_type != "str" and (value is None or (never_calculated and value == 0)):
        return Unusable(Text("table.cell.formula"))
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unusable(Text("table.cell.error", shown=value))
    if isinstance(value, int | float) and not isinstance(value, bool):
        if cell.style_array.numFmtId not in _ASIAN_DATES or not 1 <= value < _EXCEL_ROWS:
            return Number(value, cell.number_format or "General")
        value = from_excel(value, cell.parent.parent.epoch)
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    text = visible(_ESCAPED.sub(lambda code: chr(int(code[1], 16)), str(value))).replace("\r", "").strip()
    return text if not text.startswith("'") or cell.number_format == "@" else unguarded(text)
