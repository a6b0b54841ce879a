"""A table's headings: which rows hold them, and what stands over each column."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from lockfit.assistant.spreadsheet_files.dates import order_in_heading
from lockfit.assistant.spreadsheet_files.known_columns import Column, Heading, Headings, squeezed
from lockfit.assistant.spreadsheet_files.sheet import TITLE_ROWS, Cell, Sheet, SheetRow, is_blank
from lockfit.assistant.spreadsheet_files.units import conversion, is_unit, units_in
from lockfit.procedures.messages import Text

_MOST_ROWS = 3
"""A row of groups, a row of names and a row of units."""


class Head(NamedTuple):
    """What stands over one column."""

    place: int
    names: tuple[str, ...] = ()
    """From the top down: its group's, and its own."""
    qualifier: str = ""
    """Its unit or date pattern, from a row of those."""
    meaning: Heading | None = None

    @property
    def text(self) -> str:
        return " ".join(self.names)

    @property
    def label(self) -> Text | str:
        return self.text[:60] or Text("table.nth", n=self.place + 1)

    def rest_for(self, column: Column, rest: str) -> str:
        """What the name left over, with the row of units; or else the unit in the heading of its group."""
        if self.qualifier and squeezed(self.qualifier) != squeezed(rest):
            return rest + self.qualifier
        if rest:
            return rest
        units = (unit for name in self.names for unit in units_in(name))
        return " ".join({way: unit for unit in units if (way := conversion(unit, column.units))}.values())


class Header(NamedTuple):
    number: int
    """Of the row with the most headings."""
    lines: list[SheetRow]
    heads: dict[int, Head]

    @property
    def keys(self) -> set[str]:
        return {head.meaning.column.key for head in self.heads.values() if head.meaning}

    def head(self, place: int) -> Head:
        return self.heads.get(place, Head(place))


class HeaderFinder:
    def __init__(self, columns: Sequence[Column], named: Collection[str] = ()) -> None:
        """`named` are headings that the user has given a meaning."""
        self.headings = Headings(columns)
        self._required = {column.key for column in columns if column.required}
        self._named = {squeezed(name).casefold() for name in named if not name.isdigit()}

    def headings_in(self, line: SheetRow) -> int:
        named = sum(isinstance(cell, str) and squeezed(cell).casefold() in self._named for cell in line.cells if cell)
        return len(self._keys(line)) + named

    def header(self, sheet: Sheet) -> Header:
        """Where no heading is known, the widest row of plain words is taken for them."""
        top = sheet.lines[: TITLE_ROWS + 1]
        index = max(range(len(top)), key=lambda index: self._rank(top[index]))
        main = top[index]
        lines = [main]
        for line in sheet.lines[index + 1 : index + _MOST_ROWS]:
            if not self._continues(main, line):
                break
            lines.append(line)
        groups = self._groups(sheet, top[index - 1], main) if index else {}
        rows = [groups, *(self._texts(sheet, line, spread=line is not lines[-1]) for line in lines)]
        heads = {}
        for place in sorted({place for row in rows for place in row}):
            texts = list(dict.fromkeys(row[place] for row in rows if place in row))
            is_parted = any(line.at(place + 1) and not main.at(place + 1) for line in lines[1:])
            own = "" if is_parted or not main.at(place) else rows[1].get(place, "")
            heads[place] = self._head(place, texts, own)
        return Header(main.number, lines, heads)

    def _keys(self, line: SheetRow) -> set[str]:
        return {found.column.key for cell in line.cells if (found := self.headings.match(cell))}

    def _rank(self, line: SheetRow) -> tuple[bool, int, int]:
        if count := self.headings_in(line):
            return self._required <= self._keys(line), count, 0
        filled = [cell for cell in line.cells if cell]
        return False, 0, len(filled) * all(map(is_wording, filled))

    def _continues(self, main: SheetRow, line: SheetRow) -> bool:
        """Whether the row holds units, the names under a group, or the headings in a second language."""
        # Headings that are merged down stand in both rows.
        own = {place: cell for place, cell in enumerate(line.cells) if not is_blank(cell) and cell != main.at(place)}
        several = sum(map(bool, main.cells)) > 1
        known = [
            place
            for place, cell in own.items()
            if (several and self._qualifies(cell))
            or self.headings.match(cell)
            or (is_wording(cell) and squeezed(str(cell)) and self.headings.match(f"{main.at(place)} {cell}"))
        ]
        others = [cell for place, cell in own.items() if place not in known]
        return not own or (len(known) > len(others) and all(map(is_wording, others)))

    def _groups(self, sheet: Sheet, above: SheetRow, main: SheetRow) -> dict[int, str]:
        """The row above counts as far as it is no title: a title's unit could be meant for any of the columns."""
        first = next(place for place, cell in enumerate(main.cells) if cell)
        if sum(map(bool, above.cells)) == 1 and any(above.cells[: first + 1]):
            return {}
        if not self._keys(above) and not all(map(self._qualifies, filter(None, above.cells))):
            cells = [cell if (above.number, place) in sheet.spans else "" for place, cell in enumerate(above.cells)]
            above = above._replace(cells=cells)
        return self._texts(sheet, above, spread=True)

    def _texts(self, sheet: Sheet, line: SheetRow, *, spread: bool) -> dict[int, str]:
        texts: dict[int, str] = {}
        for place, cell in enumerate(line.cells):
            if isinstance(cell, str) and not is_blank(cell):
                last = sheet.spans.get((line.number, place), place) if spread else place
                texts |= dict.fromkeys(range(place, last + 1), " ".join(cell.split()))
        return texts

    def _head(self, place: int, texts: list[str], own: str) -> Head:
        """`own` is the main row's heading, unless that is a group's."""
        qualifiers = [text for text in texts if self._qualifies(text)] if len(texts) > 1 else []
        names = [text for text in texts if text not in qualifiers]
        # The two together may be a name, as Calibration over Due is, but a group's unit is no part of that.
        together = " ".join([*(re.sub(r"[(\[【（/,].*", "", name) for name in names[:-1]), *names[-1:]])
        meanings = map(self.headings.match, (together, *names[-1:], own))
        return Head(place, tuple(names), "".join(qualifiers), next(filter(None, meanings), None))

    def _qualifies(self, cell: Cell) -> bool:
        if not isinstance(cell, str) or self.headings.is_name(cell):
            return False
        return bool(is_unit(cell) or order_in_heading(cell))


def is_wording(cell: Cell) -> bool:
    """Text without a figure, as most headings are and few rows."""
    return isinstance(cell, str) and not re.search(r"\d", cell)
