"""The rows under the headings: which of them are the table's, and what their ditto marks stand for."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from lockfit.assistant.spreadsheet_files import dates
from lockfit.assistant.spreadsheet_files.header import Header
from lockfit.assistant.spreadsheet_files.headings import Headings, squeezed
from lockfit.assistant.spreadsheet_files.mapping import Found
from lockfit.assistant.spreadsheet_files.sheet import Cell, SheetRow, Unusable, is_blank
from lockfit.procedures.messages import Text

_FOOTER = re.compile(
    r"((grand |sub)?totals?|[合总小共]\s*计)\s*([:：].*|\d.*)?"
    r"|共\s*\d+\s*[件套台个把只项条页].*|# \D.*|```\w*|[-=_*]{3,}"
    r"|\W*(以\s*下\s*(空\s*白|无正文|无内容)|end( of (the )?(list|table|report))?|nothing follows|blank below)\W*"
    r"|第\s*\d+\s*页.*|page \d+( ?(of|/) ?\d+)?"
    r"|((制表|填表|编制|审核|批准|检验|检查|复核|校对|记录|质检)[人员]?|签[名字]|日期|备注|说明|注|notes?|remarks?|source"
    r"|(prepared|checked|approved|inspected|reviewed) by|inspector|signed|signature|date)\s*[:：].*",
    re.IGNORECASE | re.DOTALL,
)
_LABELLED = re.compile(r"[^\d:：]{2,24}(：|: |:$)")
_DITTO = frozenset(
    ("同上", "同前", "〃", '"', "''", "“", "”", "″", ",,", "ditto", "do.", "-do-", "same as above", "as above")
)


class Body(NamedTuple):
    lines: list[SheetRow]
    left_out: list[SheetRow]
    notes: list[Text]


def table_body(lines: Sequence[SheetRow], header: Header, found: Collection[Found], headings: Headings) -> Body:
    lines = [line for line in lines if all(line.cells != own.cells for own in header.lines)]
    remarks = [line for line in lines if _is_remark(line, found) or _repeats_headings(line, found, headings)]
    unfilled = [line for line in lines if all(is_blank(item.cell(line)) for item in found)]
    numbers = {line.number for line in (*remarks, *unfilled)}
    remarks += _signature_lines([line for line in lines if line.number not in numbers])
    said = {line.number for line in remarks}
    numbers |= said
    kept, dittos = _without_dittos([line for line in lines if line.number not in numbers], found)
    rows = {"remarks": sorted(said), "unfilled": sorted(numbers - said), "dittos": dittos}
    notes = [
        Text(f"table.note.{name}", rows=[*some[:10], *["…"] * (len(some) > 10)]) for name, some in rows.items() if some
    ]
    return Body(kept, [line for line in lines if line.number in numbers], notes)


def _is_remark(line: SheetRow, found: Collection[Found]) -> bool:
    """A total, a signature line or a comment. None of them fills most columns with text, as a real row does."""
    first = next((cell for cell in line.cells if cell), "")
    if not (isinstance(first, str) and _FOOTER.fullmatch(first)):
        return False
    return first.startswith("#") or not any(
        item.column.type in ("date", "choice")
        and item.cell(line) not in ("", first)
        and not _is_labelled(item.cell(line))
        for item in found
    )


def _repeats_headings(line: SheetRow, found: Collection[Found], headings: Headings) -> bool:
    """Further down, perhaps in another language. With another unit the row stays, and is refused."""
    filled = [item for item in found if item.cell(line)]
    return len(filled) > 1 and all(
        (meaning := headings.match(item.cell(line)))
        and meaning.column is item.column
        and squeezed(meaning.rest) in ("", squeezed(item.rest))
        for item in filled
    )


def _signature_lines(lines: list[SheetRow]) -> list[SheetRow]:
    """Last rows such as `Storekeeper: …`, unless the table's own rows look the same."""
    end = len(lines)
    while end and all(_is_labelled(cell) or _is_date(cell) for cell in lines[end - 1].cells if cell):
        end -= 1
    alike = any(_is_labelled(cell) for line in lines[:end] for cell in line.cells[:1])
    return [line for line in lines[end:] if any(map(_is_labelled, line.cells))] if end and not alike else []


def _is_labelled(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_LABELLED.match(cell))


def _is_date(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(dates.readings(cell))


def _without_dittos(lines: list[SheetRow], found: Collection[Found]) -> tuple[list[SheetRow], list[int]]:
    # In a column of units, the same two strokes may mean inches.
    units = {item.place for item in found if item.column.type == "unit"}
    kept: list[SheetRow] = []
    rows = []
    for line in lines:
        places = [
            place
            for place, cell in enumerate(line.cells)
            if isinstance(cell, str) and cell.casefold() in _DITTO and not (place in units and cell in "\"”″''")
        ]
        cells = list(line.cells)
        for place in places:
            above = kept[-1].at(place) if kept else ""
            cells[place] = above or Unusable(Text("table.cell.nothing_above", typed=cells[place]))
        rows += [line.number] * bool(places)
        kept.append(SheetRow(line.number, cells))
    return kept, rows
