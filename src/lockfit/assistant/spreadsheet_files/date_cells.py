"""The dates of a table, each read in the light of the others."""

from datetime import date

from lockfit.assistant.spreadsheet_files import dates
from lockfit.assistant.spreadsheet_files.doubts import shown
from lockfit.assistant.spreadsheet_files.layout import Layout
from lockfit.assistant.spreadsheet_files.mapping import Found
from lockfit.assistant.spreadsheet_files.sheet import DATE_ORDERS, Ambiguous, Cell, SheetRow
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

_EARLIEST = date(1910, 1, 1)
"""A year typed into a date cell counts as so many days from 1900, and so shows as a day in 1905."""
_MONTHS = 12


class DateReader:
    def __init__(self, layout: Layout, order: str, notes: dict[tuple[int, str], Text]) -> None:
        self._order, self._notes = order, notes
        columns = [item for item in layout.found.values() if item.column.type == "date"]
        cells = {item.place: [item.cell(line) for line in layout.lines] for item in columns}
        texts = {place: {cell for cell in own if isinstance(cell, str)} for place, own in cells.items()}
        self._orders = {place: dates.possible_orders(own) for place, own in texts.items()}
        # A spreadsheet that expects the other order converts just those dates that it can read the wrong way round.
        ways = (dates.readings(text) for own in texts.values() for text in own)
        left_as_text = any(0 < len(found) < len(DATE_ORDERS) for found in ways)
        self._half_converted = {
            place
            for place, own in cells.items()
            if left_as_text and all(cell.day <= _MONTHS for cell in own if isinstance(cell, date))
        }

    def read(self, item: Found, cell: Cell, line: SheetRow) -> date:
        day = cell if isinstance(cell, date) else self._from_text(item, shown(cell, 200), line)
        if day < _EARLIEST:
            raise LockfitError("table.cell.too_early", field=item.heading, date=day.isoformat())
        return day

    def warnings(self, item: Found, cell: Cell) -> list[Text]:
        if not (item.place in self._half_converted and isinstance(cell, date)) or cell.day == cell.month:
            return []
        other = cell.replace(month=cell.day, day=cell.month)
        return [Text("table.warning.swapped", field=item.heading, read=cell.isoformat(), other=other.isoformat())]

    def _from_text(self, item: Found, typed: str, line: SheetRow) -> date:
        if day := dates.from_day_number(typed):
            return self._noted("day_number", item, typed, day)
        if day := dates.local_day(typed):
            return day if typed.startswith(day.isoformat()) else self._noted("local_day", item, typed, day)
        ways = dates.readings(typed)
        told = self._order or dates.order_in_heading(item.rest)
        if not ways or (told and told not in ways):
            raise LockfitError("job.bad_date", field=item.heading, typed=typed[:40])
        if told or len(set(ways.values())) == 1:
            return ways[told or next(iter(ways))]
        in_column = self._orders[item.place]
        for orders in (in_column, in_column.intersection(*self._orders.values())):
            if len(days := {ways[order] for order in orders}) == 1:
                return self._noted("settled", item, typed, min(days))
        choices = {order: day.isoformat() for order, day in ways.items() if order in (in_column or ways)}
        raise Ambiguous("table.which_date", "dates", choices, row=line.number, field=item.heading, typed=typed)

    def _noted(self, how: str, item: Found, typed: str, day: date) -> date:
        note = Text(f"table.note.{how}", field=item.heading, typed=typed, read=day.isoformat())
        self._notes.setdefault((item.place, how), note)
        return day
