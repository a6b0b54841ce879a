"""Where the table is in a file: its sheet, its headings, its columns and its rows."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lockfit.assistant.spreadsheet_files import dates
from lockfit.assistant.spreadsheet_files.ambiguities import UnitDoubts
from lockfit.assistant.spreadsheet_files.header_rows import Header, HeaderFinder, is_wording
from lockfit.assistant.spreadsheet_files.known_columns import Column, Headings, squeezed
from lockfit.assistant.spreadsheet_files.mapping import Found, Mapping, split_answer
from lockfit.assistant.spreadsheet_files.sheet import (
    MAX_ROWS,
    Ambiguous,
    Cell,
    Sheet,
    SheetRow,
    Unusable,
    is_blank,
    too_many_rows,
)
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

_MOST_CHOICES = 30
Recall = Callable[[Sheet, Header], Sequence[str]]
"""Gives what the user said about the columns of an earlier file like this one."""


@dataclass
class Layout:
    sheet: Sheet
    header: Header
    found: dict[str, Found]
    lines: list[SheetRow]
    notes: list[Text]
    mapping: Mapping

    def overflows(self, line: SheetRow) -> bool:
        """In a text file, a cell past the last heading means that a delimiter inside a value has shifted the rest."""
        width = max([*self.header.heads, *(item.place for item in self.found.values())]) + 1
        return bool(self.sheet.delimiter) and any(line.cells[width:])


class Finder:
    def __init__(self, columns: Sequence[Column], said: Sequence[str], recall: Recall) -> None:
        """`said` is the user's word on columns, as `mapping` describes it."""
        self._columns, self._said, self._recall = columns, said, recall
        self._headers = HeaderFinder(columns, [split_answer(answer)[0] for answer in said])
        self.headings_in = self._headers.headings_in

    def layout(self, sheets: Sequence[Sheet], name: str) -> Layout:
        sheet, header = self._table_among(sheets, name)
        mapping = Mapping(self._columns, header, self._said, self._recall(sheet, header))
        self._require_columns(mapping, name)
        found = mapping.found
        below = [line for line in sheet.lines if line.number > header.lines[-1].number]
        body = _table_body(below, header, found.values(), self._headers.headings)
        if not body.lines:
            raise LockfitError("table.no_rows", name=name, row=header.number)
        if len(body.lines) > MAX_ROWS:
            raise too_many_rows()
        used = {item.place for item in (*found.values(), *mapping.beside)}
        unused = sorted({place for line in body.lines for place, cell in enumerate(line.cells) if cell} - used)
        doubts = UnitDoubts(mapping, body.lines)
        doubts.about_headings()
        around = [*_above(sheet, header, found), *body.left_out]
        doubts.about_surroundings(sheet, around)
        for place in unused:
            # Past the last heading of a text file, the row itself is refused.
            if place not in mapping.told and not (sheet.delimiter and place > max(header.heads)):
                doubts.about_unread(place)
        short = [line.number for line in body.lines if sheet.delimiter and len(line.cells) <= max(used)]
        notes = {
            Text("table.note.sheet", sheet=sheet.name): len(sheets) > 1,
            Text("table.note.headings", rows=[line.number for line in header.lines]): header.lines[1:],
            Text("table.note.short_rows", rows=short[:10]): short,
            Text("table.note.dittos", rows=[*body.dittos[:10], *["…"] * (len(body.dittos) > 10)]): body.dittos,
        }
        return Layout(sheet, header, found, body.lines, [*sheet.notes, *filter(notes.get, notes)], mapping)

    def _table_among(self, sheets: Sequence[Sheet], name: str) -> tuple[Sheet, Header]:
        tables = [(sheet, self._headers.header(sheet)) for sheet in sheets if sheet.lines]
        if not tables:
            raise LockfitError("table.empty", name=name)
        filled = [(sheet, header) for sheet, header in tables if header.lines[-1] is not sheet.lines[-1]]
        complete = [table for table in filled if self._rank(table)[0]]
        if len(complete) > 1:
            choices = {sheet.name: Text("table.rows", count=len(sheet.lines)) for sheet, _ in complete}
            raise Ambiguous("table.which_sheet", "sheet", choices, name=name)
        return complete[0] if complete else max(tables, key=self._rank)

    def _rank(self, table: tuple[Sheet, Header]) -> tuple[bool, int, int]:
        sheet, header = table
        required = {column.key for column in self._columns if column.required}
        return bool(header.keys) and required <= header.keys, self.headings_in(header.lines[0]), len(sheet.lines)

    def _require_columns(self, mapping: Mapping, name: str) -> None:
        header, found = mapping.header, mapping.found
        missing = [column for column in self._columns if column.required and column.key not in found]
        if found and not missing:
            return
        taken = {item.place for item in found.values()} | mapping.ignored
        # A row with figures and no known heading is more likely the first of the table than its headings.
        plausible = bool(found) or all(map(is_wording, header.lines[0].cells))
        free = [place for place in header.heads if place not in taken and plausible][:_MOST_CHOICES]
        choices = [mapping.reading(place, (missing or self._columns)[0]) for place in free]
        if len(free) == 1:  # being the only spare column does not make remarks or row numbers into ids
            choices.append(mapping.ignoring(free[0]))
        labels = [column.label for column in (missing if found else self._columns[:6])]
        key = "table.missing_columns" if found else "table.no_headings"
        facts = {"name": name, "row": header.number, "columns": labels}
        raise mapping.ask(key, choices, **facts) if choices else LockfitError(key, **facts)


def _above(sheet: Sheet, header: Header, found: dict[str, Found]) -> list[SheetRow]:
    """The title, and any row of groups: where cells are not merged, nothing shows how far a group's unit reaches."""
    last = header.lines[-1].number
    above = [line for line in sheet.lines if line.number < last]
    # A merged group has given its unit to the columns under it, and to no others.
    taken = {name for item in found.values() if item.rest for name in header.head(item.place).names}
    return [
        line._replace(
            cells=[
                cell
                for place, cell in enumerate(line.cells)
                if not (cell in taken and ((line.number, place) in sheet.spans or line.at(place + 1)))
                and not (line.number >= header.number and place + 1 not in header.heads)
            ]
        )
        for line in above
    ]


# The rows under the headings: which of them are the table's, and what their ditto marks stand for.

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
    dittos: list[int]


def _table_body(lines: Sequence[SheetRow], header: Header, found: Collection[Found], headings: Headings) -> Body:
    lines = [line for line in lines if all(line.cells != own.cells for own in header.lines)]
    remarks = [line for line in lines if _is_remark(line, found) or _repeats_headings(line, found, headings)]
    unfilled = [line for line in lines if all(is_blank(item.cell(line)) for item in found)]
    numbers = {line.number for line in (*remarks, *unfilled)}
    numbers |= {line.number for line in _signature_lines([line for line in lines if line.number not in numbers])}
    kept, dittos = _without_dittos([line for line in lines if line.number not in numbers], found)
    return Body(kept, [line for line in lines if line.number in numbers], dittos)


def _is_remark(line: SheetRow, found: Collection[Found]) -> bool:
    """A total, a signature line or a comment. None of them fills most columns with text, as a real row does."""
    first = next((cell for cell in line.cells if cell), "")
    if sum(item.column.required for item in found) > 1 and sum(map(bool, line.cells)) == 1:
        return is_wording(first) or len(str(first).split()) > 2 or bool(_FOOTER.fullmatch(str(first)))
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
