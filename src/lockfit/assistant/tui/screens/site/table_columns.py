"""Saying what the columns of an imported table hold. Each page closes with an answer for `Options.columns`."""

from collections.abc import Sequence

from textual.app import ComposeResult

from lockfit.assistant.laptop.language import say
from lockfit.assistant.spreadsheet_files import known_columns
from lockfit.assistant.spreadsheet_files.layout import FileColumn
from lockfit.assistant.spreadsheet_files.mapping import answer
from lockfit.assistant.spreadsheet_files.sheet import Ambiguous
from lockfit.assistant.spreadsheet_files.units import conversion
from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.lists import ListPage
from lockfit.assistant.tui.base.rows import Cells, Column
from lockfit.assistant.tui.base.widgets import Words
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import folded

_HELP = Text("table.help.columns")


class ColumnQuestion(ListPage[str]):
    heading = Text("table.ui.which")
    help = _HELP
    columns = (Column(Text("table.ui.answers")),)
    searchable = False
    pick_label = Text("table.ui.choose")

    def __init__(self, question: Ambiguous) -> None:
        super().__init__()
        self._question = question

    def above(self) -> ComposeResult:
        yield Words(self._question.text, classes="intro")

    def items(self) -> list[str]:
        return list(self._question.choices)

    def cells(self, said: str) -> Cells:
        words = say(self._question.choices[said])
        return (words[:1].upper() + words[1:],)

    def pick(self, said: str) -> None:
        self.close(said)


class FileColumns(ListPage[FileColumn]):
    heading = Text("table.ui.columns")
    help = _HELP
    columns = tuple(Column(Text(f"table.ui.{name}")) for name in ("in_file", "example", "read_as"))
    searchable = False
    pick_label = Text("table.ui.change")

    def __init__(self, in_file: Sequence[FileColumn], known: Sequence[known_columns.Column]) -> None:
        super().__init__()
        self._in_file, self._known = in_file, known

    def items(self) -> Sequence[FileColumn]:
        return self._in_file

    def cells(self, item: FileColumn) -> Cells:
        if item.read_as is None:
            return item.heading, item.example, Text("table.ui.unread")
        column, unit = item.read_as.column, item.read_as.rest.strip("()[]【】")
        stated = Text("table.with_unit", name=column.label, unit=unit)
        return item.heading, item.example, stated if unit and column.units else column.heading()

    async def pick(self, item: FileColumn) -> None:
        if said := await self.open(_Meanings(item, self._known)):
            self.close(said)


class _Meanings(ListPage[known_columns.Column | None]):
    help = _HELP
    columns = (Column(Text("table.ui.read_as")),)
    pick_label = Text("table.ui.choose")

    def __init__(self, item: FileColumn, known: Sequence[known_columns.Column]) -> None:
        super().__init__()
        self.heading = Text("table.ui.holds", heading=item.heading)
        self._number, self._known = str(item.place + 1), known

    def items(self) -> list[known_columns.Column | None]:
        return [column for column in (None, *self._known) if folded(self.search) in folded(say(self.cells(column)[0]))]

    def cells(self, column: known_columns.Column | None) -> Cells:
        return (column.label if column else Text("table.ui.unread"),)

    async def pick(self, column: known_columns.Column | None) -> None:
        said = await self.open(self._unit_form(column)) if column and column.units else answer(self._number, column)
        if said:
            self.close(said)

    def _unit_form(self, column: known_columns.Column) -> Form:
        def submit(answers: Answers) -> str:
            unit = answers["unit"].strip()
            if unit and not conversion(unit, column.units):
                raise LockfitError("table.cell.foreign_unit", field=column.label, unit=unit[:40], ours=column.units)
            return answer(self._number, column, unit)

        question = Question("unit", Text("table.column.unit"), hint=Text("table.ui.unit_hint", ours=column.units))
        return Form(column.label, [question], submit, button=Text("table.ui.preview"), help=_HELP)
