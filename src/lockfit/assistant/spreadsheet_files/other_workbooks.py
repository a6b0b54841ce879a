"""The cells of .xls and .ods files, and of the xlsx files that openpyxl refuses, through calamine.

Calamine gives values alone: an error such as #N/A comes as an empty cell, and a number without its format. Both can
change what a cell means, so they are looked for in the file itself.
"""

import html
import io
import re
import struct
import zipfile
from collections.abc import Iterator
from datetime import date, datetime

from openpyxl.utils.cell import column_index_from_string
from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from lockfit.assistant.spreadsheet_files.formula_guard import unguarded
from lockfit.assistant.spreadsheet_files.sheet import Cell, Number, Sheet, Unusable, chosen_sheets, text_cell
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

_MOST_CELLS = 20_000_000
_MAIN_PARTS = ("xl/workbook.xml", "content.xml")
_XLSX_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})([0-9]+)"[^>]*(?<!/)>')
_XLSX_FORMAT = re.compile(rb'formatCode="([^"]*)"')
_XLSX_NO_RESULT = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f [^>]*/>)\s*(?:<v ?/>|<v></v>)?\s*</(?:\w+:)?c>")
_ODS_STYLE = re.compile(rb"<number:number-style\b.*?</number:number-style>", re.DOTALL)
_ODS_ERROR = re.compile(rb' office:string-value=""| calcext:value-type="error"')
_ODS_PIECE = re.compile(rb'<number:text>([^<]*)|min-integer-digits="([0-9]{1,2})"')
# Records of the .xls format: a cell that holds an error, a formula whose result is one, and a number format.
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00(...\x00)...\x01|\x06\x00.[\x00-\x1f](...\x00)..\x02\x00....\xff\xff", re.DOTALL
)
_XLS_FORMAT = re.compile(rb"\x1e\x04(..)..(.)\x00([\x00\x01])", re.DOTALL)


def other_sheets(content: bytes, name: str, wanted: str = "") -> list[Sheet]:
    """The visible sheets, or only the one that is wanted. The size of a zip file has been checked."""
    try:
        errors = set()
        if content.startswith(b"PK"):
            content, formats = _unpacked(content, name)
        else:
            errors = {struct.unpack("<HH", found[1] or found[2]) for found in _XLS_ERROR.finditer(content)}
            formats = list(_xls_formats(content))
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        tables = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        shown = {sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in tables}
        return [_sheet(book.get_sheet_by_name(title), formats, errors) for title in chosen_sheets(shown, wanted)]
    except (LockfitError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        locked = isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in content
        raise LockfitError("table.has_password" if locked else "table.damaged", name=name) from error


def _sheet(source: CalamineSheet, formats: list[str], errors: set[tuple[int, ...]]) -> Sheet:
    sheet = Sheet([], source.name, notes=[Text("table.note.values_only")], formats=formats)
    # Which sheet an error is on is not known, so it counts on each that has an empty cell there.
    unusable, width = Unusable(Text("table.cell.error", shown="#…")), max((place + 1 for _, place in errors), default=0)
    for row, values in enumerate(source.to_python(skip_empty_area=False)):
        cells = [_cell(value) for value in values] + [""] * (width - len(values))
        if any(cells):
            cells = [unusable if not cell and (row, place) in errors else cell for place, cell in enumerate(cells)]
        sheet.add(row + 1, cells)
    sheet.merge((top + 1, left, bottom + 1, right) for (top, left), (bottom, right) in source.merged_cell_ranges or ())
    return sheet


def _cell(value: object) -> Cell:
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Number(value, "")
    cell = text_cell(str(value))
    return unguarded(cell) if isinstance(cell, str) else cell


def _unpacked(content: bytes, name: str) -> tuple[bytes, list[str]]:
    """The file with its errors turned into text, and its number formats."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {member.filename.replace("\\", "/"): archive.read(member) for member in archive.infolist()}
    if not any(part.lower() in _MAIN_PARTS for part in parts) or b".text" in parts.get("mimetype", b""):
        raise LockfitError("table.not_a_table", name=name)
    formats = []
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for part, xml in parts.items():
            _require_compact(xml, name)
            formats += [*map(_text, _XLSX_FORMAT.findall(xml)), *map(_ods_format, _ODS_STYLE.findall(xml))]
            xml = _ODS_ERROR.sub(b"", xml.replace(b' t="e"', b' t="str"'))
            if _lacks_a_result(xml):
                raise LockfitError("job.named", name=name, value=Text("table.cell.formula"))
            archive.writestr(part, xml)
    return packed.getvalue(), formats


def _lacks_a_result(xml: bytes) -> bool:
    """Whether a formula was never calculated. One whose result is text may give an empty one."""
    ends = (found.start() for found in _XLSX_NO_RESULT.finditer(xml))
    return any(b't="str"' not in xml[xml.rfind(b"<c ", 0, end) : end] for end in ends)


def _require_compact(xml: bytes, name: str) -> None:
    """Calamine sets memory aside for every cell up to the last, and ends the whole program if there is too little."""
    cells = _XLSX_CELL.findall(xml)
    width = max(
        (column_index_from_string(letters.decode()) for letters in {letters for letters, _ in cells}), default=0
    )
    if width * max((int(row) for _, row in cells), default=0) > _MOST_CELLS:
        raise LockfitError("table.too_spread", name=name)


def _xls_formats(content: bytes) -> Iterator[str]:
    for found in _XLS_FORMAT.finditer(content):
        wide = found[3][0]
        size = found[2][0] * (1 + wide)
        if int.from_bytes(found[1], "little") == size + 5:
            yield content[found.end() : found.end() + size].decode("utf-16-le" if wide else "latin-1", "replace")


def _ods_format(style: bytes) -> str:
    """As Excel would write it."""
    return "".join("0" * int(digits) if digits else f'"{_text(text)}"' for text, digits in _ODS_PIECE.findall(style))


def _text(xml: bytes) -> str:
    return html.unescape(xml.decode("utf-8", "replace"))
