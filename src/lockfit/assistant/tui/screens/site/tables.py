"""Spreadsheets in and out: the menu, exports and templates."""

from collections.abc import Callable
from pathlib import Path

from lockfit.assistant.laptop.files import typed_path
from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.lists import Menu, choose
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.screens.saved_file import SavedFile
from lockfit.assistant.tui.screens.site.table_import import choose_kind, import_file
from lockfit.assistant.use_cases.spreadsheets.exporting import REGISTERS, export_register, free_name
from lockfit.assistant.use_cases.spreadsheets.importing import write_template
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

_HELP = Text("table.help.files")


async def show_tables(page: Page) -> None:
    choices = [
        (Text("table.ui.import"), import_file),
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
    if chosen := await choose_kind(page, Text("table.ui.template")):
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
