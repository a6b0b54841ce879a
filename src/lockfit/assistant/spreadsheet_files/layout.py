"""Where the table is in a file: its sheet, its headings, its columns and its rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lockfit.assistant.spreadsheet_files.body import table_body
from lockfit.assistant.spreadsheet_files.doubts import Doubts, shown
from lockfit.assistant.spreadsheet_files.header import Header, HeaderFinder, is_wording
from lockfit.assistant.spreadsheet_files.headings import Column
from lockfit.assistant.spreadsheet_files.mapping import Found, Mapping, split_answer
from lockfit.assistant.spreadsheet_files.sheet import MAX_ROWS, Ambiguous, Sheet, SheetRow, too_many_rows
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

_MOST_CHOICES = 30


class FileColumn(NamedTuple):
    """A column as the file has it, for the user to say what it holds."""

    place: int
    heading: Text | str
    example: str
    read_as: Found | None


@dataclass
class Layout:
    sheet: Sheet
    header: Header
    found: dict[str, Found]
    lines: list[SheetRow]
    notes: list[Text]

    def overflows(self, line: SheetRow) -> bool:
        """In a text file, a cell past the last heading means that a delimiter inside a value has shifted the rest."""
        width = max([*self.header.heads, *(item.place for item in self.found.values())]) + 1
        return bool(self.sheet.delimiter) and any(line.cells[width:])

    def file_columns(self) -> list[FileColumn]:
        examples = {place: cell for line in reversed(self.lines) for place, cell in enumerate(line.cells) if cell}
        read = {item.place: item for item in self.found.values()}
        return [
            FileColumn(place, self.header.head(place).label, shown(examples.get(place, "")), read.get(place))
            for place in sorted({*examples, *read})
        ]


class Finder:
    def __init__(self, columns: Sequence[Column], said: Sequence[str] = ()) -> None:
        """`said` is the user's word on columns, as `mapping` describes it."""
        self._columns, self._said = columns, said
        self._headers = HeaderFinder(columns, [split_answer(answer)[0] for answer in said])
        self.headings_in = self._headers.headings_in

    def layout(self, sheets: Sequence[Sheet], name: str) -> Layout:
        sheet, header = self._table_among(sheets, name)
        mapping = Mapping(self._columns, header, self._said)
        self._require_columns(mapping, name)
        found = mapping.found
        below = [line for line in sheet.lines if line.number > header.lines[-1].number]
        body = table_body(below, header, found.values(), self._headers.headings)
        if not body.lines:
            raise LockfitError("table.no_rows", name=name, row=header.number)
        if len(body.lines) > MAX_ROWS:
            raise too_many_rows()
        used = {item.place for item in found.values()}
        unused = sorted({place for line in body.lines for place, cell in enumerate(line.cells) if cell} - used)
        doubts = Doubts(mapping, body.lines)
        doubts.about_headings()
        around = [*_above(sheet, header, found), *body.left_out]
        doubts.about_surroundings(sheet, around)
        for place in unused:
            # Past the last heading of a text file, the row itself is refused.
            if place not in mapping.ignored and not (sheet.delimiter and place > max(header.heads)):
                doubts.about_unread(place)
        short = [line.number for line in body.lines if sheet.delimiter and len(line.cells) <= max(used)]
        notes = {
            Text("table.note.sheet", sheet=sheet.name): len(sheets) > 1,
            Text("table.note.headings", rows=[line.number for line in header.lines]): header.lines[1:],
            Text("table.note.unused", columns=[header.head(place).label for place in unused]): unused,
            Text("table.note.short_rows", rows=short[:10]): short,
            **dict.fromkeys(doubts.unheeded(sheet, [line for line in around if line.number < header.number]), True),
        }
        return Layout(sheet, header, found, body.lines, [*sheet.notes, *filter(notes.get, notes), *body.notes])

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
