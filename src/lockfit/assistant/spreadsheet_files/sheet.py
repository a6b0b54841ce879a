"""A file's cells before any of them is understood, and what a user may say about reading them."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.lookalikes import visible
from lockfit.procedures.text.typed import folded

MAX_MB = 10
MAX_UNPACKED_MB = 60
MAX_ROWS = 50_000
MAX_COLUMNS = 200
TITLE_ROWS = 30
"""How many filled rows may stand above the headings."""

DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = ("point", "comma")

_NO_VALUE = frozenset(("-", "--", "---", "–", "—", "——", "－", "/", "／", "\\", "n/a", "n.a.", "无", "00.00.0000"))
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|####+)|Err:[57]\d\d")


class Options(NamedTuple):
    """Each settles something that a file can leave open. Empty means: go by the file."""

    sheet: str = ""
    encoding: str = ""
    dates: str = ""
    decimal: str = ""
    columns: tuple[str, ...] = ()
    """Each is `heading=meaning`, as `mapping` describes."""
    words: tuple[str, ...] = ()
    """Each is `word=meaning`, for a word that is none of its column's choices."""
    rows: tuple[str, ...] = ()
    """Each is `rows=meaning`, such as `3,7-9=skip`."""


class Ambiguous(LockfitError):
    """The file reads more than one way. `choices` are the values of one of the `Options`, and what each would give."""

    def __init__(self, key: str, /, option: str, choices: Mapping[str, Text | str], **params: Any) -> None:
        super().__init__(key, **params)
        self.option, self.choices = option, choices


class Number(NamedTuple):
    """A cell that a spreadsheet holds as a number."""

    value: float
    format: str = "General"
    """Empty where the reader cannot see it."""


class Unusable(NamedTuple):
    """A cell that shows an error, or holds a formula that was never calculated."""

    cause: Text


Cell = str | Number | date | Unusable
"""Text is trimmed, and an empty cell is the empty string."""


class SheetRow(NamedTuple):
    number: int
    """As a spreadsheet numbers its rows."""
    cells: list[Cell]

    def at(self, place: int) -> Cell:
        return self.cells[place] if place < len(self.cells) else ""


@dataclass
class Sheet:
    lines: list[SheetRow]
    """Only those that hold something."""
    name: str = ""
    delimiter: str = ""
    """Empty unless it came from a text file."""
    notes: list[Text] = field(default_factory=list)
    spans: dict[tuple[int, int], int] = field(default_factory=dict)
    """The last place of each cell that is merged across columns, by its row and first place."""
    formats: Sequence[str] = ()
    """The file's number formats, where the reader cannot tell which cell has which."""
    comments: list[tuple[int, str]] = field(default_factory=list)
    """Those on cells, each with its row."""
    struck: set[int] = field(default_factory=set)

    def add(self, number: int, cells: list[Cell]) -> None:
        if any(cells[MAX_COLUMNS:]):
            self.note(Text("table.note.too_wide", limit=MAX_COLUMNS))
        if any(cells := cells[:MAX_COLUMNS]):
            self.lines.append(SheetRow(number, cells))
        if len(self.lines) > MAX_ROWS + TITLE_ROWS + 1:
            raise too_many_rows()

    def note(self, text: Text) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def merge(self, ranges: Iterable[tuple[int, int, int, int]]) -> None:
        """Each is its first row and place, then its last. A cell merged down holds for each of its rows."""
        numbers = [line.number for line in self.lines]
        for top, left, bottom, right in ranges:
            covered = self.lines[bisect_left(numbers, top) : bisect_left(numbers, bottom + 1)]
            if covered and covered[0].number == top and (cell := covered[0].at(left)):
                for line in covered:
                    line.cells.extend([""] * (left + 1 - len(line.cells)))
                    line.cells[left] = cell
                if right > left:
                    self.spans[top, left] = min(right, MAX_COLUMNS)


def text_cell(text: str) -> str | Unusable:
    text = visible(text).strip()
    return Unusable(Text("table.cell.error", shown=text)) if _SPREADSHEET_ERROR.fullmatch(text) else text


def is_blank(cell: Cell) -> bool:
    """Empty, or filled with a stroke or the like to say that there is no value."""
    return not cell or (isinstance(cell, str) and cell.casefold() in _NO_VALUE)


def chosen_sheets(shown: Mapping[str, bool], wanted: str) -> list[str]:
    """The names of the sheets that are shown, or of the one that is wanted."""
    names = [name for name in shown if (folded(name) == folded(wanted) if wanted else shown[name])]
    if wanted and not names:
        raise LockfitError("table.no_such_sheet", sheet=wanted[:40], sheets=list(shown))
    return names


def too_many_rows() -> LockfitError:
    return LockfitError("table.too_many_rows", limit=MAX_ROWS)
