"""A table with a highlighted row. It draws only the rows in view, so a thousand cost no more than ten."""

from collections.abc import Sequence
from typing import NamedTuple

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from lockfit.assistant.language import say
from lockfit.procedures.messages import Text

Cells = Sequence[Text | str]


class Column(NamedTuple):
    label: Text | str
    width: int = 0
    """In cells; columns with 0 share what is left."""


class Rows(Widget):
    """Never has the focus: its page passes it the arrow keys, so that typing can go on in a search box."""

    class Touched(Message):
        pass

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__()
        self._columns = columns
        self._rows: Sequence[Cells] = ()
        self.highlighted = 0
        self._first = 0

    def show(self, rows: Sequence[Cells]) -> None:
        if rows != self._rows:
            self._rows = rows
            self._highlight(self.highlighted)

    def move(self, key: str) -> None:
        page = self._room
        if step := {"up": -1, "down": 1, "pageup": -page, "pagedown": page}.get(key):
            self._highlight(self.highlighted + step)

    def render_line(self, y: int) -> Strip:
        index, width = self._first + y - 1, self.size.width
        if y == 0:
            labels = self._line([column.label for column in self._columns])
            return self._strip(f"  {labels}{'▲' if self._first else ' '}", Style(bold=True, underline=True))
        if index >= len(self._rows):
            return self._strip(" " * width, Style())
        current = index == self.highlighted
        more = "▼" if y == self._room and index < len(self._rows) - 1 else " "
        line = f"{'▶' if current else ' '} {self._line(self._rows[index])}{more}"
        return self._strip(line, Style(bold=current, reverse=current))

    def on_click(self, event: events.Click) -> None:
        index = self._first + event.y - 1
        if event.y and index < len(self._rows):
            # The first touch highlights, for the actions on a row; a second one opens.
            if index == self.highlighted:
                self.post_message(self.Touched())
            self._highlight(index)

    def on_mouse_scroll_down(self) -> None:
        self.move("down")

    def on_mouse_scroll_up(self) -> None:
        self.move("up")

    def on_resize(self) -> None:
        self._highlight(self.highlighted)

    @property
    def _room(self) -> int:
        return max(1, self.size.height - 1)

    def _highlight(self, index: int) -> None:
        self.highlighted = max(0, min(index, len(self._rows) - 1))
        first = min(self._first, self.highlighted, len(self._rows) - self._room)
        self._first = max(0, first, self.highlighted - self._room + 1)
        self.refresh()

    def _line(self, cells: Cells) -> str:
        room = self.size.width - 3
        spare = room - sum(column.width + 1 for column in self._columns) + 1
        share = max(4, spare // max(1, sum(not column.width for column in self._columns)))
        fitted = (_fitted(say(cell), column.width or share) for cell, column in zip(cells, self._columns, strict=True))
        return set_cell_size(" ".join(fitted), max(0, room))

    def _strip(self, line: str, style: Style) -> Strip:
        return Strip([Segment(line, self.rich_style + style)])


def _fitted(text: str, width: int) -> str:
    text = " ".join(text.split())
    return set_cell_size(text, width) if cell_len(text) <= width else set_cell_size(text, width - 1) + "…"
