"""A unit that stands outside the columns that are read may still be meant for their numbers."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain

from lockfit.assistant.spreadsheet_files import cell_numbers
from lockfit.assistant.spreadsheet_files.known_columns import Column, has_word
from lockfit.assistant.spreadsheet_files.mapping import Choice, Found, Mapping, our_units
from lockfit.assistant.spreadsheet_files.sheet import Cell, Number, Sheet, SheetRow, is_blank
from lockfit.assistant.spreadsheet_files.units import conversion, is_counting_word, is_other_system, units_in
from lockfit.procedures.messages import Text

_ENDS_IN_UNIT = re.compile(r"\d\W*[^\W\d]\D*2?$")


class UnitDoubts:
    def __init__(self, mapping: Mapping, lines: Sequence[SheetRow]) -> None:
        self._mapping, self._lines, self._found = mapping, lines, list(mapping.found.values())
        self._unit_column = next((item for item in self._found if item.column.type == "unit"), None)
        self._unstated = [item for item in self._found if item.column.units and not (item.rest or item.told)]

    def about_headings(self) -> None:
        for item in self._found:
            column = item.column
            if column.type in ("number", "range") and item.rest and not conversion(item.rest, column.units or ("pcs",)):
                plain = self._mapping.reading(item.place, column, our_units(column) or "pcs")
                choices = [self._mapping.ignoring(item.place), plain]
                problem = foreign_unit(item, item.rest)
                raise self._mapping.ask("table.in_row", choices, row=self._mapping.header.number, problem=problem)

    def about_surroundings(self, sheet: Sheet, around: Sequence[SheetRow]) -> None:
        """A unit in a title or a footnote may be meant for any column that states none."""
        bare = [item for item in self._unstated if any(self._is_bare(item, line) for line in self._lines)]
        for where, unit in chain(_mentions(sheet, around), self._other_systems(around)) if bare else ():
            if item := next((item for item in bare if _is_foreign(unit, item.column)), None):
                choices = [self._mapping.reading(item.place, item.column, u) for u in (unit, our_units(item.column))]
                raise self._mapping.ask("table.stray_unit", choices, where=where, heading=item.heading)

    def _other_systems(self, around: Sequence[SheetRow]) -> Iterator[tuple[Text, str]]:
        """A table that has one column in ft-lb, or calls itself imperial, is unlikely to have the next in N·m."""
        for item in self._found:
            unit = item.rest.strip("()[]【】")
            if (way := conversion(unit, item.column.units)) and is_other_system(way[1]):
                yield Text("table.mention.heading", heading=item.heading, unit=unit), unit
        for line in around:
            if any(isinstance(cell, str) and has_word(cell, "imperial") for cell in line.cells):
                yield from ((Text("table.mention.imperial", row=line.number), unit) for unit in ("ft-lb", "inch"))

    def about_unread(self, place: int) -> None:
        head = self._mapping.header.head(place)
        filled = [line for line in self._lines if not is_blank(line.at(place))]
        if line := next(self._with_unit(place, head.text, filled), None):
            choices = [self._mapping.reading(place, c) for c in self._mapping.columns if c.type == "unit"]
            choices = choices or self._whole_columns({shown(row.at(place)) for row in filled})
            facts = {"heading": head.label, "row": line.number, "typed": shown(line.at(place))}
            raise self._mapping.ask("table.doubt.unit", [*choices, self._mapping.ignoring(place)], **facts)

    def _whole_columns(self, texts: set[str]) -> list[Choice]:
        """Where every row names the same unit, it can be given to a column as a whole."""
        units = units_in(texts.pop()) if len(texts) == 1 else ()
        pairs = ((item, unit) for item in self._unstated for unit in units if _is_foreign(unit, item.column))
        return [self._mapping.reading(item.place, item.column, unit) for item, unit in pairs]

    def _with_unit(self, place: int, heading: str, filled: list[SheetRow]) -> Iterator[SheetRow]:
        is_headed = has_word(heading, "unit_cue") and not has_word(heading, "unit_cue_not")
        for line in filled if self._unstated else ():
            if isinstance(cell := line.at(place), str):
                units = units_in(cell) or (() if re.search(r"\d", cell) else units_in(heading)) or (cell,) * is_headed
                bare = [item.column for item in self._unstated if units and self._is_bare(item, line)]
                unknown = is_headed and not units_in(cell) and not is_counting_word(cell)
                if any(unknown or _is_foreign(unit, column) for unit in units for column in bare):
                    yield line

    def _is_bare(self, item: Found, line: SheetRow) -> bool:
        """Whether the cell holds a number, and neither it nor its row gives a unit."""
        cell, beside = item.cell(line), self._unit_column.cell(line) if self._unit_column else ""
        if is_blank(cell) or not (is_blank(beside) or is_counting_word(str(beside))):
            return False
        return not (cell_numbers.as_formatted(cell)[1] if isinstance(cell, Number) else _ENDS_IN_UNIT.search(str(cell)))


def foreign_unit(item: Found, written: str) -> Text:
    unit = written.strip("()[]【】")[:40]
    if not item.column.units:
        return Text("table.cell.has_no_unit", field=item.heading, unit=unit)
    return Text("table.cell.foreign_unit", field=item.heading, unit=unit, ours=item.column.units)


def shown(cell: Cell, longest: int = 40) -> str:
    if isinstance(cell, Number):
        return cell_numbers.shown_text(cell)
    return " ".join(str(cell).split())[:longest] if isinstance(cell, str | date) else "#…"


def _mentions(sheet: Sheet, around: Sequence[SheetRow]) -> Iterator[tuple[Text, str]]:
    texts = [("row", line.number, cell) for line in around for cell in line.cells if isinstance(cell, str)]
    texts += [("sheet", 0, sheet.name)]
    texts += [("format", 0, cell_numbers.as_formatted(Number(1, format))[1]) for format in sheet.formats]
    for place, row, text in texts:
        yield from ((Text(f"table.mention.{place}", row=row, unit=unit), unit) for unit in units_in(text))


def _is_foreign(unit: str, column: Column) -> bool:
    # “All dimensions in mm” is never meant for a roughness.
    way = conversion(unit, column.units)
    return way is not None and way[1] != 1 and conversion(unit, ("mm",)) != ("mm", Decimal(1))
