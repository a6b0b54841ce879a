"""Importing and exporting spreadsheets."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from textual.app import ComposeResult

from lockfit.assistant.laptop.files import typed_path
from lockfit.assistant.laptop.language import say
from lockfit.assistant.logbook.planned import TASKS
from lockfit.assistant.spreadsheet_files import known_columns
from lockfit.assistant.spreadsheet_files.layout import FileColumn
from lockfit.assistant.spreadsheet_files.mapping import answer
from lockfit.assistant.spreadsheet_files.reading import Table
from lockfit.assistant.spreadsheet_files.sheet import Ambiguous, Options
from lockfit.assistant.spreadsheet_files.units import conversion
from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.lists import ListPage, Menu, choose
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.reading_page import Notice, ReadingPage, grid, section
from lockfit.assistant.tui.base.rows import Cells, Column
from lockfit.assistant.tui.base.saved_file import SavedFile
from lockfit.assistant.tui.base.widgets import Action, Words
from lockfit.assistant.tui.inspection.new_batch import new_batch
from lockfit.assistant.use_cases.inspection.batches import search_batches
from lockfit.assistant.use_cases.spreadsheets.exporting import REGISTERS, export_register, free_name
from lockfit.assistant.use_cases.spreadsheets.importing import KINDS, import_table, read_kind, write_template
from lockfit.assistant.use_cases.spreadsheets.kind import Report, Target
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.inspection.batch import Batch
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import folded

# Spreadsheets in and out: the menu, exports and templates.

_HELP = Text("table.help.files")


async def show_tables(page: Page) -> None:
    choices = [
        (Text("table.ui.import"), _import_file),
        (Text("table.ui.export"), _export),
        (Text("table.ui.template"), _template),
    ]
    await page.open(Menu(Text("ui.site.files"), choices, [Text("table.ui.intro")], _HELP))


async def _export(page: Page) -> None:
    picked = await choose(page, Text("table.ui.export"), [Text(f"table.kind.{name}") for name in REGISTERS])
    if picked is not None:
        register = list(REGISTERS)[picked]
        name = f"{register}-{page.workspace.clock.now():%Y-%m-%d}"
        hint = Text("table.ui.export_hint")
        await _save(page, register, name, hint, lambda workspace, path: export_register(workspace, register, path))


async def _template(page: Page) -> None:
    if chosen := await _choose_kind(page, Text("table.ui.template")):
        kind, target = chosen
        name, hint = f"{kind}-{target.batch or 'template'}", Text("table.ui.template_hint")
        columns = Text(f"table.about.{kind}")
        await _save(page, kind, name, hint, lambda own, path: write_template(own, kind, path, target), columns)


async def _save(
    page: Page, subject: str, name: str, hint: Text, write: Callable[[Workspace, Path], int], *about: Text
) -> None:
    async def submit(answers: Answers) -> SavedFile:
        path = typed_path(answers["file"])
        if path.is_file():
            raise LockfitError("table.exists", path=path)
        rows = await form.in_background(lambda workspace: write(workspace, path))
        return SavedFile(heading, path, *(about or [Text("table.ui.rows_written", count=rows)]))

    heading, proposed = Text(f"table.kind.{subject}"), free_name(page.workspace, name)
    question = Question("file", Text("table.ui.save_as"), str(proposed), required=True, hint=hint)
    form = Form(heading, [question], submit, button=Text("ui.save"), help=_HELP)
    if saved := await page.open(form):
        await page.open(saved)


# Importing a table: which kind, which file, what the file leaves open, and the preview.

_SHOWN = 200
_MOST_CHOICES = 10


async def _choose_kind(page: Page, heading: Text) -> tuple[str, Target] | None:
    picked = await choose(page, heading, [Text(f"table.kind.{kind}") for kind in KINDS])
    if picked is None:
        return None
    kind = list(KINDS)[picked]
    if kind != "measurements":
        return kind, Target()
    batch = await page.open(_WhichBatch())
    return (kind, Target(batch=batch)) if batch else None


def _for_rows_of_a_plan() -> list[Question]:
    tasks = {"": Text("plan.table.as_the_rows_say"), **{task: Text(f"plan.task.{task}") for task in TASKS}}
    return [
        Question("task", Text("plan.field.task"), choices=tasks, hint=Text("plan.table.task_hint")),
        Question("part", Text("document.part"), hint=Text("plan.table.part_hint")),
    ]


async def _import_file(page: Page) -> None:
    chosen = await _choose_kind(page, Text("table.ui.import"))
    if chosen is None:
        return
    kind, target = chosen

    async def submit(answers: Answers) -> Report | bool:
        options = Options(sheet=answers["sheet"].strip(), encoding=answers["encoding"].strip())
        path, own = typed_path(answers["file"]), target._replace(source=answers.get("source", ""))
        own = own._replace(part=answers["part"], details={"task": answers["task"]}) if kind == "plan" else own
        return await _preview(form, kind, path, own, options)

    source = Question("source", Text("part.entered_from"), hint=Text("table.option.source"))
    questions = [
        Question("file", Text("table.ui.file"), required=True, hint=Text("ui.file.path_hint")),
        *([source] if kind == "parts" else []),
        *(_for_rows_of_a_plan() if kind == "plan" else []),
        Question("sheet", Text("table.ui.sheet"), more=True, hint=Text("table.option.sheet")),
        Question("encoding", Text("table.ui.encoding"), more=True, hint=Text("table.option.encoding")),
    ]
    heading, intro = Text(f"table.kind.{kind}"), [Text(f"table.about.{kind}")]
    form = Form(heading, questions, submit, intro=intro, button=Text("table.ui.preview"), help=Text("table.help.files"))
    report = await page.open(form)
    if report and kind == "serials":
        await new_batch(page, [change.name for change in report.changes.values()])
    elif report:
        await page.open(Notice(heading, [report.summary(), *report.sequel]))


async def _preview(page: Page, kind: str, path: Path, target: Target, options: Options) -> Report | bool:
    """The report once the user goes ahead, or False if they turn back."""
    while read := await _read(page, kind, path, target, options):
        table, options = read
        run = partial(import_table, kind=kind, table=table, target=target, progress=page.progress)
        report = await page.in_background(run)
        while wish := await page.open(Preview(report)):
            if wish == "import":
                report = report if kind == "serials" else await page.in_background(partial(run, apply=True))
                if kind == "serials" or report.applied:
                    return report
            elif said := await page.open(FileColumns(table.columns, KINDS[kind](page.workspace, target).columns())):
                options = options.answered("column", said)
                break
        else:
            break
    return False


async def _read(page: Page, kind: str, path: Path, target: Target, options: Options) -> tuple[Table, Options] | None:
    """Asks about whatever the file leaves open. None if the user backs out of a question."""
    while True:
        try:
            read = partial(read_kind, kind=kind, path=path, target=target, options=options)
            return await page.in_background(read), options
        except Ambiguous as error:
            if (value := await _ask(page, error)) is None:
                return None
            options = options.answered(error.option, value)


async def _ask(page: Page, question: Ambiguous) -> str | None:
    if question.option == "column":
        answer: str | None = await page.open(ColumnQuestion(question))
        return answer
    values = list(question.choices)[:_MOST_CHOICES]
    worded = question.option in ("dates", "decimal")
    labels = [
        Text("job.named", name=Text(f"table.way.{value}") if worded else value, value=question.choices[value])
        for value in values
    ]
    picked = await choose(page, Text("table.ui.which"), labels, question.text, Text("table.ui.for_whole_file"))
    return None if picked is None else values[picked]


class Preview(ReadingPage):
    """Closes with `import` to go ahead, or with `columns` to change how they are read."""

    help = Text("table.help.preview")

    def __init__(self, report: Report) -> None:
        super().__init__()
        self._report = report
        self.heading = Text("job.named", name=Text("table.ui.preview"), value=Text(f"table.kind.{report.kind}"))

    def actions(self) -> list[Action]:
        label = Text("table.ui.make_batch" if self._report.kind == "serials" else "table.ui.apply")
        ahead = Action("1", label, partial(self.close, "import"), guarded=True)
        columns = Action("2", Text("table.ui.columns"), partial(self.close, "columns"))
        return [ahead, columns] if self._report.can_apply else [columns]

    def content(self) -> ComposeResult:
        report = self._report
        yield Words(report.summary(), classes="strong")
        yield from map(Words, report.sequel)
        if report.problems:
            yield from _listed(Text("table.ui.problems"), report.problems)
        else:
            yield from _listed(Text("table.ui.warnings"), report.warnings())
        if report.notes:
            yield section(Text("table.ui.notes"))
            yield from map(Words, report.notes)
        if not report.problems:
            yield from _listed(Text("table.ui.changes"), report.to_save())


class _WhichBatch(ListPage[Batch]):
    heading = Text("table.ui.which_batch")
    help = Text("table.help.files")
    empty = Text("table.ui.no_batch")
    columns = (
        Column(Text("batch.title"), 9),
        Column(Text("ui.column.part")),
        Column(Text("batch.maker")),
        Column(Text("ui.column.date"), 10),
    )

    def items(self) -> list[Batch]:
        return search_batches(self.workspace, self.search)

    def cells(self, batch: Batch) -> Cells:
        return batch.id, batch.part.designation, batch.maker, batch.date

    def pick(self, batch: Batch) -> None:
        self.close(batch.id)


def _listed(title: Text, rows: Sequence[tuple[int, *tuple[Text | str, ...]]]) -> ComposeResult:
    """Each row begins with its number in the file."""
    if rows:
        yield section(title)
        yield grid([(Text("table.row", row=row[0]), *row[1:]) for row in rows[:_SHOWN]])
    if len(rows) > _SHOWN:
        yield Words(Text("table.ui.more", count=len(rows) - _SHOWN))


# Saying what the columns of an imported table hold. Each page closes with an answer for `Options.columns`.

_COLUMNS_HELP = Text("table.help.columns")


class ColumnQuestion(ListPage[str]):
    heading = Text("table.ui.which")
    help = _COLUMNS_HELP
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
    help = _COLUMNS_HELP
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
    help = _COLUMNS_HELP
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
        return Form(column.label, [question], submit, button=Text("table.ui.preview"), help=_COLUMNS_HELP)
